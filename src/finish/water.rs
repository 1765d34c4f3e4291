//! Rivers and lakes.
//!
//! They are laid once, on fitted ground, and from then on the ground gives way to them. Their surface follows any change
//! that keeps the order of heights, their depth stays, and earthworks fade out along their banks. So no later step can
//! tilt a lake or make a river run uphill.

mod channels;
mod courses;
mod lakes;
mod rivers;

pub(super) use courses::Reserve;
use rivers::Rivers;

use crate::earthworks::Waters;
use crate::goal::Goal;
use crate::heightmap::Heightmap;
use crate::math::random::derive;
use crate::steps::pause;

/// Carves as many of the goal's rivers and lakes into `map` as it can carry. They keep out of the `reserves`.
pub(super) async fn lay(
    map: &mut Heightmap,
    goal: &Goal,
    sea_level: Option<f32>,
    reserves: &[Reserve],
    seed: u64,
) -> Waters {
    let mut rivers = Rivers::new(map, sea_level);
    for (number, course) in (0..).zip(courses::choose(map, sea_level, goal.rivers, reserves, seed).await) {
        rivers.add(&course, map, reserves, derive(seed, number));
        pause().await;
    }
    rivers.find_levels(map);
    let mut lakes = Vec::new();
    // Unless they are counted out, there is a lake for every other river, where a valley is flat enough for one.
    for number in 0..goal.lakes.unwrap_or(rivers.branches.lines.len().div_ceil(2)) {
        let seed = derive(!seed, number as u64);
        lakes.extend(lakes::dig(map, &mut rivers, reserves, goal.lakes.is_some(), seed).await);
        pause().await;
    }
    rivers.find_levels(map);
    rivers.find_depths(map, goal);
    channels::carve(map, &rivers, &lakes, goal.wading_depth_on(map)).await
}
