//! The spread of heights, over the map's longer side.

use super::rule::{Bound, Rule, gentle};
use crate::error::check_range;
use crate::goal::Goal;
use crate::goal::precision::Precision;
use crate::heightmap::Heightmap;
use crate::math::order::{quantiles, spread_of};
use crate::steps::{VERTICES_A_STEP, is_large, pause};

const PERCENTILES: [f64; 2] = [0.02, 0.98];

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
    let [low, high] = quantiles(&mut precision.sample(map.values()), PERCENTILES);
    f64::from(high - low) / f64::from(map.longer_side())
}

/// About the same, and quick at any size.
pub(crate) fn rough_relief(map: &Heightmap) -> f64 {
    let [low, high] = quantiles(&mut spread_of(map.values()), PERCENTILES);
    f64::from(high - low) / f64::from(map.longer_side())
}

/// [`height_spread`] to the bit. A large map's two percentiles are each looked for only among the heights that are near them.
pub(crate) async fn height_spread_in_steps(map: &Heightmap, precision: Precision) -> f64 {
    let heights = map.values();
    if precision == Precision::Draft || !is_large(heights.len()) {
        return height_spread(map, precision);
    }
    let mut found = [0.0; 2];
    for (found, share) in found.iter_mut().zip(PERCENTILES) {
        let [from, to] = quantiles(&mut spread_of(heights), [share - 0.012, share + 0.012]);
        let (mut below, mut near) = (0, Vec::new());
        for part in heights.chunks(8 * VERTICES_A_STEP) {
            pause().await;
            below += part.iter().filter(|&&height| height < from).count();
            near.extend(part.iter().filter(|&&height| (from..=to).contains(&height)));
        }
        let rank = ((share * (heights.len() - 1) as f64).round() as usize).checked_sub(below);
        // Ground that repeats in step with the sample can mislead it.
        let Some(rank) = rank.filter(|&rank| rank < near.len()) else { return height_spread(map, precision) };
        *found = *near.select_nth_unstable_by(rank, f32::total_cmp).1;
    }
    pause().await;
    f64::from(found[1] - found[0]) / f64::from(map.longer_side())
}
