//! Where a map's streams run.

use super::field::Field;
use super::flood::{Basin, Flood};
use crate::heightmap::Heightmap;
use crate::math::random::{derive, unit};
use crate::steps::at_once;

/// Where the rain on `ground` goes.
pub(crate) fn routed(ground: &Heightmap, sea_level: Option<f32>) -> Flood {
    let basin = Basin { heights: ground.values(), width: ground.width(), sea_level };
    // Without some chance in it, rain would run along the grid.
    at_once(basin.flood(&[], |one, other, on_grid| on_grid * (0.4 + unit(derive(one as u64, other as u64)))))
}

/// About how many cells each vertex of `map` is from the sea, or from a stream that drains so many vertices.
pub(crate) fn distance_to_streams(map: &Heightmap, sea_level: Option<f32>, catchment: f32) -> Field {
    let ground = map.sampled_within(171);
    let (width, stride) = (ground.width(), ground.cell_size() / map.cell_size());
    let areas = routed(&ground, sea_level).catchments().into_iter().zip(ground.values());
    let is_stream =
        |(area, &height): (f32, &f32)| area * stride * stride >= catchment || sea_level.is_some_and(|sea| height < sea);
    let mut lengths: Vec<_> = areas.map(|point| if is_stream(point) { 0.0 } else { 1e4_f32 }).collect();
    // One sweep from the top left, and one from the bottom right.
    for _ in 0..2 {
        for index in 0..lengths.len() {
            let (has_left, has_right) = (index % width > 0, index % width + 1 < width);
            let before =
                [(has_left, 1, 1.0), (has_left, width + 1, 1.4), (true, width, 1.0), (has_right, width - 1, 1.4)];
            for (_, back, length) in before.into_iter().filter(|&(is_on_grid, back, _)| is_on_grid && back <= index) {
                lengths[index] = lengths[index].min(lengths[index - back] + length * stride);
            }
        }
        lengths.reverse();
    }
    let rounded = Heightmap::from_valid(width, ground.height(), 1.0, lengths).blurred();
    Field::new(rounded.values().to_vec(), ground.sides(), map.sides())
}
