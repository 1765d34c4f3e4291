//! The profile of the step from one tier to the next: scree, a face of rock, and a brow.

use super::curves::{hinge, smooth_min};
use crate::math::{lerp, smoothstep};

/// The share of a cliff's height that its face has.
const FACE: f32 = 0.3;

/// How far a cliff has been made into a ramp.
#[derive(Clone, Copy)]
pub(super) struct Easing {
    /// Its width, over that of a whole cliff.
    pub stretch: f32,
    /// What is left of its face and its gullies, from 0 to 1.
    pub crags: f32,
}

impl Easing {
    pub const NONE: Self = Self { stretch: 1.0, crags: 1.0 };
}

/// Of a cliff of this height, from above. It leaves the scree too steep to climb.
pub(super) fn width(height: f32) -> f32 {
    0.76 * height
}

/// The share of its height that a cliff has, so many of its widths `inside` its outline and `from_shore`. A gully cuts
/// the face back, and the scree runs up into it.
#[inline]
pub(super) fn rise(inside: f32, from_shore: f32, gully: f32, Easing { stretch, crags }: Easing) -> f32 {
    // The face stays steep right up to a ramp, which gives that a clear edge.
    let [inside, in_face] = [stretch, stretch.sqrt()].map(|stretch| smooth_min(inside / stretch, from_shore, 0.2));
    let run = 0.5 + inside + crags * (0.035 - 0.11 * smoothstep(-0.3, 0.4, inside)) * gully;
    let slope = hinge(run, 0.25) - hinge(run - 1.0, lerp(0.25, 0.12, crags));
    lerp(slope, smoothstep(-0.14, 0.14, in_face - 0.12 - 0.15 * gully), FACE * crags)
}
