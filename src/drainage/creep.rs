//! Soil that creeps downhill, and rounds the hills.

use super::field::Field;
use super::scale::SLOW_CREEP;
use crate::heightmap::{Heightmap, sides_within};
use crate::math::{lerp, smoothstep};

pub(super) async fn round(map: &mut Heightmap, creep: f32) {
    let grid @ [width, height] = sides_within(map.sides(), 513);
    let rounded = Field::new(map.point_sampled(width, height).values().to_vec(), grid, map.sides());
    let (rounded, share) = (rounded.blurred(width.midpoint(height).div_ceil(130)), smoothstep(SLOW_CREEP, 1.0, creep));
    Field::change_heights(map, [&rounded], |height, [rounded]| lerp(height, rounded, share)).await;
}
