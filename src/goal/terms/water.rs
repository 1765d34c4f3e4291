//! The share of the map below sea level.

use super::rule::{Bound, Rule};
use crate::error::check_range;
use crate::goal::mask::Mask;
use crate::heightmap::Heightmap;

pub(super) const RULE: Rule = Rule {
    name: "water",
    label: "Water",
    validate: |goal| check_range("water", goal.water, 0.0..=0.99),
    wanted: |goal, _| Some(goal.water),
    measured: |report| Some(report.water),
    bound: Bound::Near,
    tolerance: |_| 0.01,
    // Any shape can be flooded.
    cost: |_| 0.0,
};

pub(crate) fn wet_share(map: &Heightmap, sea_level: Option<f32>) -> f64 {
    sea_level.map_or(0.0, |sea| Mask::below(map.values(), map.width(), sea).share())
}
