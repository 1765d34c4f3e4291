//! A time of low seas. The valleys that are cut meanwhile are drowned afterwards, as fjords and sounds.

use crate::heightmap::Heightmap;
use crate::math::order::{quantiles, spread_of};

pub(super) struct IceAge {
    pub sea_level: f32,
    /// The sea's level and its share of the map, before and after.
    usual_level: f32,
    usual_share: f64,
}

impl IceAge {
    pub fn begin(map: &Heightmap, usual_level: f32, ice: f32) -> Self {
        let mut heights = spread_of(map.values());
        let usual_share = heights.iter().filter(|&&height| height < usual_level).count() as f64 / heights.len() as f64;
        let [low] = quantiles(&mut heights, [usual_share * (1.0 - 0.88 * f64::from(ice))]);
        Self { sea_level: low.min(usual_level), usual_level, usual_share }
    }

    /// Sinks the ground until as much of it is under water as was before.
    pub fn end(&self, map: &mut Heightmap) {
        if self.usual_share > 0.0 {
            let [shore] = quantiles(&mut spread_of(map.values()), [self.usual_share]);
            map.rescale(shore - self.usual_level, 1.0);
        }
    }
}
