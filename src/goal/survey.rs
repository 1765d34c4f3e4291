//! The areas of a map that a goal speaks of.

use super::mask::Mask;
use super::precision::Precision;
use super::slopes::Slopes;
use super::terms::buildable::buildable;
use super::{Goal, body};
use crate::heightmap::Heightmap;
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
    pub fn new(goal: &Goal, map: &Heightmap, sea_level: Option<f32>, precision: Precision) -> Self {
        Self::with_water(
            goal,
            map,
            sea_level,
            Water { wading_depth: goal.wading_depth_on(map), ..Water::default() },
            precision,
        )
    }

    pub fn with_water(
        goal: &Goal,
        map: &Heightmap,
        sea_level: Option<f32>,
        water: Water,
        precision: Precision,
    ) -> Self {
        let slopes = Slopes::of(map).drown(map, sea_level).closed_by(&water);
        let walkable = slopes.below(goal.slope);
        let accessible = walkable.largest_area();
        let buildable = buildable(&slopes, &accessible, precision);
        Self { sea_level, water, precision, slopes, walkable, accessible, buildable, slope_limit: goal.slope }
    }

    /// The walkable vertices on which a body of `radius` cells fits. With no radius, that is all of them.
    pub fn footing(&self, map: &Heightmap, radius: Option<f32>) -> Mask {
        let fits = |radius| {
            body::fits(map, self.sea_level, &self.water, self.slope_limit, radius).intersection(&self.walkable)
        };
        radius.map_or_else(|| self.walkable.clone(), fits)
    }
}
