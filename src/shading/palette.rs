//! The colour of the ground, from its height, its slope and how hollow it is.

use std::sync::LazyLock;

use super::Overlay;
use crate::goal::Level;
use crate::heightmap::{Heightmap, grid_values};
use crate::math::fractal::Fractal;
use crate::math::{lerp, smoothstep};

/// Red, green and blue in linear light, from 0 to 1.
pub(crate) type Linear = [f32; 3];

/// The colours of a landscape, in sRGB. With the `render` feature it is a component of a terrain.
#[derive(Clone, Copy, Debug, PartialEq)]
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
}

pub(crate) fn to_linear(colour: [u8; 3]) -> Linear {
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

/// Two parabolas, as good as a sine to the eye, with a period of 1.
fn wave(turns: f32) -> f32 {
    let phase = 2.0 * (turns - (turns + 0.5).floor());
    4.0 * phase * (1.0 - phase.abs())
}

/// Vertices a side of the coarse fields that vary the colours.
const FIELD: usize = 96;

static MOTTLING: LazyLock<Heightmap> = LazyLock::new(|| {
    let noise = Fractal::new(1, 3);
    let mottling = grid_values(FIELD, FIELD, |column, row| noise.at(column as f32 / 13.0, row as f32 / 13.0));
    Heightmap::from_valid(FIELD, FIELD, 1.0, mottling)
});

/// Colours the vertices of one level.
pub(crate) struct Painter<'a> {
    level: &'a Level,
    colours: [Linear; 9],
    snow_line: f32,
    overlay: Overlay,
    /// The height of the sea, or of the lowest ground.
    datum: f32,
    side: f32,
    /// The ground with its gullies and ridges averaged away.
    smoothed: Heightmap,
}

impl<'a> Painter<'a> {
    pub fn new(level: &'a Level, palette: &Palette, overlay: Overlay) -> Self {
        let map = level.heightmap();
        let Palette { sand, lush, grass, heath, rock, strata, snow, shallows, depths, snow_line } = *palette;
        Self {
            level,
            colours: [sand, lush, grass, heath, rock, strata, snow, shallows, depths].map(to_linear),
            snow_line,
            overlay,
            datum: level.report().sea_level.unwrap_or_else(|| map.range().0),
            side: map.extent()[0].max(map.extent()[1]),
            smoothed: map.resized(map.width().min(FIELD / 2), map.height().min(FIELD / 2)),
        }
    }

    /// The ground's own colour, darker in hollows that see less of the sky.
    pub fn ground(&self, column: usize, row: usize) -> Linear {
        let [sand, lush, grass, heath, rock, strata, snow, ..] = self.colours;
        let map = self.level.heightmap();
        let field = |field: &Heightmap| {
            let x = column as f32 * (field.width() - 1) as f32 / (map.width() - 1) as f32;
            field.bicubic(x, row as f32 * (field.height() - 1) as f32 / (map.height() - 1) as f32)
        };
        let (height, mottle) = (map.at(column, row), field(&MOTTLING));
        let altitude = (height - self.datum) / self.side;
        let hollow = (field(&self.smoothed) - height) / self.side;
        let steepness = map.slope(column, row).unwrap_or(0.0) / self.level.report().slope_limit as f32;

        let damp = 0.5 * mottle + 220.0 * hollow - 9.0 * altitude + 0.3;
        let turf = mix(mix(grass, heath, smoothstep(0.0, -0.9, damp)), lush, smoothstep(0.0, 0.9, damp));
        let beach = if self.level.report().sea_level.is_some() {
            smoothstep(0.0022, 0.0006, altitude + 0.0008 * mottle)
        } else {
            0.0
        };
        let layers = 0.5 + 0.5 * wave(altitude * 66.8 + 0.48 * mottle) * wave(altitude * 20.7);
        // Rock begins at the slope limit, so that a player can see where they may go.
        let bare = mix(mix(turf, sand, beach), mix(rock, strata, layers), smoothstep(0.85, 1.15, steepness));
        let snowy = smoothstep(-0.008, 0.008, altitude - self.snow_line + 0.012 * mottle + 2.5 * hollow);
        let colour = mix(bare, snow, snowy * smoothstep(2.8, 1.8, steepness));
        let colour = colour.map(|channel| channel * (1.0 - 0.3 * smoothstep(0.0, 0.014, hollow)));
        self.overlay.over(colour, self.level, column, row)
    }

    /// The colour of the water over a vertex, and how much of the bed it hides.
    pub fn water(&self, column: usize, row: usize) -> (Linear, f32) {
        let [.., shallows, depths] = self.colours;
        let depth = ((self.datum - self.level.heightmap().at(column, row)) / self.side).max(0.0);
        (mix(shallows, depths, depth / (depth + 0.004)), 0.3 + 0.7 * depth / (depth + 0.0012))
    }
}
