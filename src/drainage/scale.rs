//! What the settings of erosion come to at each scale.

use crate::heightmap::{Erosion, Heightmap};
use crate::math::lerp;

/// The points across a map at the first scale. Each later scale has twice as many,
const FIRST_POINTS: f32 = 22.0;
/// until they would be fewer cells apart than this.
const FINEST: f32 = 2.6;

/// The first scale's [power](Scale::power) and [uplift](Scale::uplift) with the default settings.
const USUAL_POWER: f32 = 0.22;
const USUAL_UPLIFT: f32 = 0.15;
/// Creep that is slower than this only takes the edge off the divides.
pub(super) const SLOW_CREEP: f32 = 0.5;

pub(super) struct Scale {
    /// 0 for the main valleys.
    pub number: u32,
    /// The distance between its points, in cells.
    pub spacing: f32,
    /// How often the rain is routed and the streams are cut. Each time, deep streams capture their neighbours.
    pub rounds: u32,
    /// K in K × √area × slope, for lengths in spacings.
    pub power: f32,
    /// Streams that drain more points than this cut no harder. A coarser scale has cut those.
    pub catchment: f32,
    /// How steeply the ground between its streams rises, however flat it was.
    pub uplift: f32,
    /// The square roots of the areas at which streams begin to keep pace with that, and at which they wholly do.
    pub keeping_pace: [f32; 2],
    /// The slope of its valleys' sides, over that of the ground that they are cut into.
    pub walls: f32,
    /// The most spacings that a valley's side is wide.
    pub widest: f32,
    /// How rounded its divides are, from 0 to 1.
    pub rounding: f32,
    pub ice: f32,
    pub sea_level: Option<f32>,
    /// Whether the hills are rounded after it, whether strata are laid bare, and whether floodplains and fans are laid.
    pub has_creep: bool,
    pub has_strata: bool,
    pub has_deposits: bool,
}

impl Scale {
    /// From coarse to fine.
    pub fn all(map: &Heightmap, erosion: &Erosion) -> Vec<Self> {
        let usual = Erosion::default();
        let amount = (erosion.strength / usual.strength * erosion.passes as f32 / usual.passes as f32).sqrt().min(4.0);
        let first = ((map.values().len() as f32).sqrt() / FIRST_POINTS).max(FINEST);
        let count = (0..).take_while(|&number| first / (1 << number) as f32 >= FINEST).count() as u32;
        // Each scale cuts less deeply than the one before, and soil that creeps smooths the finest valleys away first.
        let kept = 0.6 * (1.0 - erosion.creep).sqrt();
        // Glaciers and caprock both leave a few deep valleys, with high ground between them.
        let gorges = erosion.ice.max(erosion.strata);
        let scale = |number: u32| {
            let faded = (0..number.min(3)).fold(1.0, |share, _| share * kept);
            let first_only = |value: f32| if number == 0 { value } else { 0.0 };
            let (rounds, effort) = if number < 3 { (3, 1.0) } else { (2, 1.4) };
            let uplift = if number < 2 { USUAL_UPLIFT * amount.min(1.0) * erosion.uplift * faded } else { 0.0 };
            Self {
                number,
                spacing: first / (1 << number) as f32,
                rounds,
                power: USUAL_POWER * effort * amount * faded * (1.0 + first_only(3.0 * erosion.ice)),
                catchment: (erosion.catchment / 3.0).max(1.0),
                uplift: uplift * (1.0 + first_only(3.0 * gorges)),
                keeping_pace: [
                    1.0 + erosion.strata + 0.3 * erosion.ice,
                    3.0 + 3.0 * erosion.strata + 1.5 * erosion.ice,
                ],
                walls: 0.55 * (erosion.talus / usual.talus).clamp(0.2, 10.0),
                widest: lerp(2.0, 1.35, gorges),
                rounding: lerp(0.1, 1.0, erosion.creep),
                ice: first_only(erosion.ice),
                sea_level: erosion.sea_level,
                has_creep: erosion.creep > SLOW_CREEP && number == count.min(2) - 1,
                has_strata: erosion.strata > 0.0 && number == count.min(2) - 1,
                has_deposits: erosion.deposition > 0.0 && number == count.min(3) - 1,
            }
        };
        (0..count).map(scale).collect()
    }
}
