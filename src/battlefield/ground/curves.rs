//! Corners with their edge taken off.

use crate::math::square;

/// 0 up to 0 and `value` beyond, with the corner rounded for `rounding` to either side.
#[inline]
pub(super) fn hinge(value: f32, rounding: f32) -> f32 {
    value.max(0.0) + square((rounding - value.abs()).max(0.0)) / (4.0 * rounding)
}

#[inline]
pub(super) fn smooth_max(one: f32, other: f32, rounding: f32) -> f32 {
    one + hinge(other - one, rounding)
}

#[inline]
pub(super) fn smooth_min(one: f32, other: f32, rounding: f32) -> f32 {
    one - hinge(one - other, rounding)
}
