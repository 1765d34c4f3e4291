//! A heightfield as a shape of Avian's geometry library.

use avian3d::parry::shape::{HeightField, HeightFieldCellStatus, HeightFieldFlags, SharedShape};
use avian3d::parry::utils::Array2;

use crate::heightmap::Heightfield;

/// Avian's own constructor swaps the sides of an oblong grid. It also drops the sign of a scale, so the mirror image
/// along x has to be a shape of its own.
pub(crate) fn shape_of(
    Heightfield { heights, rows, columns, scale, .. }: Heightfield,
    is_mirrored: bool,
) -> SharedShape {
    let heights = if is_mirrored { heights.rchunks(rows).flatten().copied().collect() } else { heights };
    let mut field = HeightField::with_flags(
        Array2::new(rows, columns, heights),
        scale.into(),
        HeightFieldFlags::FIX_INTERNAL_EDGES,
    );
    if is_mirrored {
        field.cells_statuses_mut().data_mut().fill(HeightFieldCellStatus::ZIGZAG_SUBDIVISION);
    }
    SharedShape::new(field)
}
