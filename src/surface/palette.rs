//! The colours of a landscape, and how colours are mixed.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::math::lerp;

/// Red, green and blue in linear light, from 0 to 1.
pub(crate) type Linear = [f32; 3];

/// The colours of a landscape, in sRGB. With the `render` feature it is a component of a terrain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Palette {
    /// Beaches and the sea bed.
    pub sand: [u8; 3],
    /// Hollows and valley floors.
    pub lush: [u8; 3],
    /// Open ground.
    pub grass: [u8; 3],
    /// Rises and high ground.
    pub heath: [u8; 3],
    /// Ground that is too steep to walk on.
    pub rock: [u8; 3],
    /// The layers in that rock.
    pub strata: [u8; 3],
    /// The peaks.
    pub snow: [u8; 3],
    /// Shallow water.
    pub shallows: [u8; 3],
    /// Deep water.
    pub depths: [u8; 3],
    /// The height above the sea at which snow begins, as a share of the map's side.
    pub snow_line: f32,
}

impl Default for Palette {
    fn default() -> Self {
        Self::TEMPERATE
    }
}

impl Palette {
    /// Meadows under grey crags.
    pub const TEMPERATE: Self = Self {
        sand: [206, 190, 146],
        lush: [58, 104, 48],
        grass: [112, 142, 72],
        heath: [164, 160, 100],
        rock: [156, 146, 130],
        strata: [132, 124, 116],
        snow: [240, 243, 248],
        shallows: [72, 166, 172],
        depths: [22, 72, 118],
        snow_line: 0.12,
    };
    /// Red rock and dry grass, with green only where water gathers.
    pub const ARID: Self = Self {
        sand: [226, 204, 158],
        lush: [112, 126, 66],
        grass: [192, 166, 108],
        heath: [204, 164, 112],
        rock: [190, 122, 82],
        strata: [156, 94, 68],
        snow: [232, 212, 180],
        shallows: [70, 182, 176],
        depths: [20, 92, 128],
        snow_line: 0.2,
    };
    /// Moor, dark rock and low snow.
    pub const NORTHERN: Self = Self {
        sand: [158, 154, 140],
        lush: [48, 84, 58],
        grass: [96, 120, 74],
        heath: [142, 128, 90],
        rock: [126, 128, 132],
        strata: [100, 102, 110],
        snow: [240, 244, 250],
        shallows: [72, 136, 152],
        depths: [20, 52, 86],
        snow_line: 0.085,
    };

    /// In the order of the fields.
    pub(crate) fn linear(&self) -> [Linear; 9] {
        let Self { sand, lush, grass, heath, rock, strata, snow, shallows, depths, .. } = *self;
        [sand, lush, grass, heath, rock, strata, snow, shallows, depths].map(to_linear)
    }

    /// Unlike `==`, true of a palette and itself even if its snow line is NaN.
    #[cfg(feature = "render")]
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let colours = |palette: &Self| Self { snow_line: 0.0, ..*palette };
        colours(self) == colours(other) && self.snow_line.to_bits() == other.snow_line.to_bits()
    }
}

fn to_linear(colour: [u8; 3]) -> Linear {
    colour.map(|level| libm::powf(f32::from(level) / 255.0, 2.2))
}

/// By a table over the square root, in which the curve is nearly straight.
pub(crate) fn from_linear(colour: Linear) -> [u8; 3] {
    const STEPS: usize = 1024;
    static LEVELS: LazyLock<[u8; STEPS + 1]> = LazyLock::new(|| {
        std::array::from_fn(|step| (255.0 * libm::powf(step as f32 / STEPS as f32, 2.0 / 2.2) + 0.5) as u8)
    });
    colour.map(|channel| LEVELS[((channel.sqrt() * STEPS as f32 + 0.5) as usize).min(STEPS)])
}

pub(crate) fn mix(from: Linear, to: Linear, share: f32) -> Linear {
    [0, 1, 2].map(|channel| lerp(from[channel], to[channel], share))
}
