//! Hard beds of rock, which weather into plateaus with cliffs between them.

use super::field::Field;
use crate::heightmap::{Erosion, Heightmap, grid_values, sides_within};
use crate::math::fractal::Fractal;
use crate::math::order::{quantiles, spread_of};
use crate::math::{lerp, smoothstep};

/// The shares of the land that lie below each cliff.
const CLIFFS: [f64; 4] = [0.07, 0.17, 0.3, 0.9];

/// Flattens the land toward the plateau that its topmost bed would make.
pub(super) fn cap(map: &mut Heightmap, erosion: &Erosion) {
    let (sea, kept) = (erosion.sea_level.unwrap_or(f32::MIN), 1.0 - 0.8 * erosion.strata);
    let [plateau] = quantiles(&mut spread_of(map.values()), [0.6]).map(|height| height.max(sea));
    // The coast stays where it is, and only gets steeper.
    let capped = |height: f32| lerp(plateau, height, kept).min(height + 3.0 * (height - sea).max(0.0));
    map.values_mut().iter_mut().for_each(|height| *height = capped(*height));
}

pub(super) async fn expose(map: &mut Heightmap, erosion: &Erosion, seed: u64) {
    let sea = erosion.sea_level.unwrap_or(map.range()[0]);
    let mut land = spread_of(map.values());
    land.retain(|&height| height >= sea);
    if land.is_empty() {
        return;
    }
    let cliffs = quantiles(&mut land, CLIFFS);
    // Each cliff gathers the rise from halfway to the one below up to halfway to the one above.
    let bound = |at: usize| match at {
        0 => sea,
        4 => 2.0 * cliffs[3] - cliffs[2].midpoint(cliffs[3]),
        _ => cliffs[at - 1].midpoint(cliffs[at]),
    };
    let bounds: [f32; 5] = std::array::from_fn(bound);
    let foot = (0.014 * map.longer_side()).max(1e-4 * cliffs[0].abs().max(cliffs[3].abs()));
    let stepped = |height: f32| {
        let gathered = (0..4)
            .map(|at| (bounds[at + 1] - bounds[at]) * smoothstep(cliffs[at] - foot, cliffs[at] + 0.3 * foot, height));
        sea + gathered.sum::<f32>()
    };
    // Here and there the beds have crumbled, which leaves ways up.
    let (noise, grid) = (Fractal::new(seed, 2), sides_within(map.sides(), 65));
    let hardness = |column: usize, row: usize| {
        0.85 * erosion.strata * smoothstep(-0.65, -0.25, noise.at(column as f32 / 12.0, row as f32 / 12.0))
    };
    let hardness = Field::new(grid_values(grid[0], grid[1], hardness), grid, map.sides());
    let expose =
        |height: f32, [hardness]: [f32; 1]| if height < sea { height } else { lerp(height, stepped(height), hardness) };
    Field::change_heights(map, [&hardness], expose).await;
}
