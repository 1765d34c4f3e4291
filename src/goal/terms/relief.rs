//! The spread of heights, over the map's longer side.

use super::rule::{Bound, Rule, gentle};
use crate::error::check_range;
use crate::goal::Goal;
use crate::goal::precision::Precision;
use crate::heightmap::Heightmap;
use crate::math::order::quantiles;

pub(super) const RULE: Rule = Rule {
    name: "relief",
    label: "Relief",
    validate: |goal| check_range("relief", goal.relief.unwrap_or(1.0), 0.001..=1.0),
    wanted: |goal, _| goal.relief,
    measured: |report| Some(report.relief),
    bound: Bound::Near,
    tolerance,
    cost: |trial| {
        let relief = trial.report.relief * trial.gains.relief;
        let tall = trial.taste.relief * trial.goal.slope / Goal::default().slope;
        match trial.goal.relief {
            Some(wanted) => gentle((relief - wanted) / tolerance(wanted)),
            None => trial.taste_weight * gentle(2.0 * (relief / tall - 1.0)),
        }
    },
};

fn tolerance(wanted: f64) -> f64 {
    wanted / 5.0
}

/// The 2nd to the 98th percentile of height, over the longer side.
pub(crate) fn height_spread(map: &Heightmap, precision: Precision) -> f64 {
    let [low, high] = quantiles(&mut precision.sample(map.values()), [0.02, 0.98]);
    f64::from(high - low) / f64::from(map.longer_side())
}
