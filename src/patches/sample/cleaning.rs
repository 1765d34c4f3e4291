//! Puts a sample's heights on the common scale, without their spikes and terraces.

use crate::heightmap::{Heightmap, grid_values};
use crate::math::order::quantiles;

/// Puts all but the outer thousandths of the heights between 0 and 1, so that bytes mix with metres and a few
/// spikes do not flatten the rest. Those spikes are cut down.
pub(super) fn normalised(mut map: Heightmap) -> Heightmap {
    let [least, low, high, most] = quantiles(&mut map.values().to_vec(), [0.0, 0.001, 0.999, 1.0]);
    let (low, high) = if low < high { (low, high) } else { (least, most) };
    map.rescale(low, (1.0 / (high - low)).min(f32::MAX));
    map.values_mut().iter_mut().for_each(|height| *height = height.clamp(-0.25, 1.25));
    map
}

/// Smooths away the steps of a file with few whole levels. No height moves by more than the half level that
/// rounding could have moved it. The cells at the indices `holes` were filled, so they need not be whole.
pub(super) fn without_terraces(stepped: Heightmap, holes: &[u32]) -> Heightmap {
    let [low, high] = stepped.range();
    let is_fine = |(index, height): (u32, &f32)| height.fract() != 0.0 && holes.binary_search(&index).is_err();
    if high - low > 1024.0 || (0..).zip(stepped.values()).any(is_fine) {
        return stepped;
    }
    let (width, height) = (stepped.width(), stepped.height());
    let mut smooth = stepped.clone();
    for _ in 0..6 {
        let values = grid_values(width, height, |column, row| {
            let near = |right: isize, down: isize| smooth.at_clamped(column as isize + right, row as isize + down);
            let mean = (near(0, 0) + near(-1, 0) + near(1, 0) + near(0, -1) + near(0, 1)) / 5.0;
            mean.clamp(stepped.at(column, row) - 0.5, stepped.at(column, row) + 0.5)
        });
        smooth = Heightmap::from_valid(width, height, 1.0, values);
    }
    smooth
}
