//! Room to build, by Olsen's measure: ground that lies in a flat square.

use super::Mask;
use super::slopes::Slopes;

/// 7°, in percent.
const FLAT: f64 = 12.28;
/// A square of 9×9 vertices.
pub(super) const RADIUS: usize = 4;
/// On a draft, 3×3 vertices stand for such a square.
pub(super) const DRAFT_RADIUS: usize = 1;

/// The accessible vertices that lie in a square of flat ones, `radius` either side of its middle and wholly on the map.
pub(super) fn buildable(slopes: &Slopes, accessible: &Mask, radius: usize) -> Mask {
    let ([width, height], flat) = (accessible.size(), slopes.below(FLAT).intersection(accessible));
    let middles =
        (0..radius).fold(flat, |mask, _| mask.interior()).intersection(&Mask::inland([width, height], [radius; 2]));
    (0..radius).fold(middles.complement(), |mask, _| mask.interior()).complement()
}
