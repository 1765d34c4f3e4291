//! Room to build, by Olsen's measure: ground that lies in a flat square.

use super::rule::{Bound, Rule, gentle};
use crate::error::check_range;
use crate::goal::mask::Mask;
use crate::goal::precision::Precision;
use crate::goal::slopes::Slopes;

/// 7°, in percent.
pub(crate) const FLAT: f64 = 12.28;

pub(super) const RULE: Rule = Rule {
    name: "buildable",
    label: "Room to build",
    validate: |goal| check_range("buildable", goal.buildable.unwrap_or(0.0), 0.0..=1.0),
    wanted: |goal, _| goal.buildable,
    measured: |report| Some(report.buildable),
    bound: Bound::AtLeast,
    tolerance: |_| 0.01,
    cost: |trial| {
        let has = trial.report.buildable * trial.gains.buildable;
        let lacking = trial.goal.buildable.map_or(0.0, |wanted| (1.1 * wanted - has).max(0.0));
        // Where ground can be levelled, a shape need only come near, and keeps more of its character.
        gentle(lacking / if trial.moves_ground { 0.06 } else { 0.02 })
    },
};

/// The vertices of `area` that lie in a square of 9×9 flat ones, wholly on the map. On a draft, 3×3 stand for those.
pub(crate) fn buildable(slopes: &Slopes, area: &Mask, precision: Precision) -> Mask {
    let radius = if precision == Precision::Exact { 4 } else { 1 };
    let flat = slopes.below(FLAT).intersection(area);
    let middles =
        (0..radius).fold(flat, |mask, _| mask.interior()).intersection(&Mask::inland(area.size(), [radius; 2]));
    (0..radius).fold(middles.complement(), |mask, _| mask.interior()).complement()
}
