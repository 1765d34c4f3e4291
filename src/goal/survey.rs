//! The areas of a map that a goal speaks of.

use super::mask::Mask;
use super::precision::Precision;
use super::slopes::Slopes;
use super::terms::buildable::buildable;
use super::{Goal, body};
use crate::heightmap::Heightmap;
use crate::steps::{at_once, pause_if_large};
use crate::surface::Water;

pub(crate) struct Survey {
    pub sea_level: Option<f32>,
    pub water: Water,
    pub precision: Precision,
    /// Infinite under the sea, and under water that is too deep to wade.
    pub slopes: Slopes,
    pub walkable: Mask,
    pub accessible: Mask,
    pub buildable: Mask,
    slope_limit: f64,
}

impl Survey {
    /// Of a map with no rivers or lakes.
    pub fn new(goal: &Goal, map: &Heightmap, sea_level: Option<f32>, precision: Precision) -> Self {
        let water = Water { wading_depth: goal.wading_depth_on(map), ..Water::default() };
        at_once(Self::in_steps(goal, map, sea_level, water, precision))
    }

    pub async fn in_steps(
        goal: &Goal,
        map: &Heightmap,
        sea_level: Option<f32>,
        water: Water,
        precision: Precision,
    ) -> Self {
        let slopes = Slopes::of_ground(map, sea_level, &water).await;
        let walkable = slopes.below(goal.slope);
        let accessible = walkable.largest_area();
        pause_if_large(map.values().len()).await;
        let buildable = buildable(&slopes, &accessible, precision);
        pause_if_large(map.values().len()).await;
        Self { sea_level, water, precision, slopes, walkable, accessible, buildable, slope_limit: goal.slope }
    }

    /// The walkable vertices on which a body of `radius` cells fits. With no radius, that is all of them.
    pub async fn footing(&self, map: &Heightmap, radius: Option<f32>) -> Mask {
        let Some(radius) = radius else { return self.walkable.clone() };
        body::fits(map, self.sea_level, &self.water, self.slope_limit, radius).await.intersection(&self.walkable)
    }
}
