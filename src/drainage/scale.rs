//! What the settings of erosion come to at each scale.

use crate::heightmap::{Erosion, Heightmap};
use crate::math::lerp;

/// The points across a map at the first scale. Each later scale has twice as many,
const FIRST_POINTS: f32 = 22.0;
/// until they would be fewer cells apart than this.
const FINEST: f32 = 2.6;

pub(super) struct Scale {
    /// 0 for the main valleys.
    pub number: u32,
    /// The distance between its points, in cells.
    pub spacing: f32,
    /// K in K × √area × slope, for lengths in spacings.
    pub power: f32,
    /// Streams that drain more points than this cut no harder. A coarser scale has cut those.
    pub catchment: f32,
    /// How steeply the ground between its streams rises, however flat it was.
    pub uplift: f32,
    /// The slope of its valleys' sides, over that of the ground that they are cut into.
    pub walls: f32,
    /// How rounded its divides are, from 0 to 1.
    pub rounding: f32,
    pub ice: f32,
    pub sea_level: Option<f32>,
    /// Whether strata are laid bare after it, and whether floodplains and fans are then laid down.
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
        // Soil that creeps smooths the finest valleys away first.
        let kept = 0.6 * (1.0 - erosion.creep).sqrt();
        let scale = |number: u32| {
            let (faded, is_main) = ((0..number.min(3)).fold(1.0, |share, _| share * kept), number < 2);
            Self {
                number,
                spacing: first / (1 << number) as f32,
                power: 0.22 * amount * faded * if number == 0 { 1.0 + 3.0 * erosion.ice } else { 1.0 },
                catchment: (erosion.catchment / 3.0).max(1.0),
                uplift: if is_main { 0.15 * amount.min(1.0) * erosion.uplift * faded } else { 0.0 },
                walls: 0.55 * (erosion.talus / usual.talus).clamp(0.2, 10.0),
                rounding: lerp(0.1, 1.0, erosion.creep),
                ice: if number == 0 { erosion.ice } else { 0.0 },
                sea_level: erosion.sea_level,
                has_strata: erosion.strata > 0.0 && number == count.min(2) - 1,
                has_deposits: erosion.deposition > 0.0 && number == count.min(3) - 1,
            }
        };
        (0..count).map(scale).collect()
    }
}
