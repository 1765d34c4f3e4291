//! The surface of a road.

use super::corridor::Near;
use crate::math::smoothstep;

/// How far past its edge a road's surface fades out, in cells.
pub(super) const FADE: f32 = 0.6;

/// The index of each vertex of a corridor that a road of `half_width` cells covers, and how much of it.
pub(crate) fn paving(corridor: &[Near], half_width: f32) -> impl Iterator<Item = (usize, f32)> {
    let covered = move |near: &Near| (near.index, smoothstep(half_width + FADE, half_width - FADE, near.away));
    corridor.iter().map(covered).filter(|paved| paved.1 > 0.0)
}
