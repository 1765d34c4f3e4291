//! A heightmap as a shape of Avian's geometry library.

use avian3d::parry::shape::{HeightFieldFlags, SharedShape};
use avian3d::parry::utils::Array2;

use crate::heightmap::{Heightmap, grid_values};

/// Parry's rows run along z and its columns along x, it stores column by column, and it splits a cell as we do.
/// Avian's own constructor swaps the sides of an oblong grid.
pub(crate) fn heightfield(map: &Heightmap) -> SharedShape {
    let ([across, down], by_columns) =
        (map.extent(), grid_values(map.height(), map.width(), |row, column| map.at(column, row)));
    let heights = Array2::new(map.height(), map.width(), by_columns);
    SharedShape::heightfield_with_flags(heights, [across, 1.0, down].into(), HeightFieldFlags::FIX_INTERNAL_EDGES)
}
