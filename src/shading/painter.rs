//! The colour of the ground, from its height, its slope and how hollow it is.

use std::borrow::Borrow;
use std::sync::LazyLock;

use super::palette::{Linear, mix};
use super::{Overlay, Palette};
use crate::goal::Level;
use crate::heightmap::{Heightmap, grid_values};
use crate::math::fractal::Fractal;
use crate::math::smoothstep;

/// Vertices a side of the coarse fields that vary the colours.
const FIELD: usize = 96;

static MOTTLING: LazyLock<Heightmap> = LazyLock::new(|| {
    let noise = Fractal::new(1, 3);
    let mottling = grid_values(FIELD, FIELD, |column, row| noise.at(column as f32 / 13.0, row as f32 / 13.0));
    Heightmap::from_valid(FIELD, FIELD, 1.0, mottling)
});

/// What the colour of a point depends on.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// Above the sea, and below the ground around it, as shares of the map's side.
    pub altitude: f32,
    pub hollow: f32,
    /// Noise, from about −1 to 1.
    pub mottle: f32,
    /// As a share of the slope limit.
    pub steepness: f32,
}

/// A palette, ready to be blended.
pub(crate) struct Paint {
    colours: [Linear; 9],
    snow_line: f32,
    has_sea: bool,
}

/// Two parabolas, as good as a sine to the eye, with a period of 1.
fn wave(turns: f32) -> f32 {
    let phase = 2.0 * (turns - (turns + 0.5).floor());
    4.0 * phase * (1.0 - phase.abs())
}

impl Paint {
    pub fn new(palette: &Palette, has_sea: bool) -> Self {
        Self { colours: palette.linear(), snow_line: palette.snow_line, has_sea }
    }

    /// The ground's own colour, darker in hollows that see less of the sky.
    pub fn ground(&self, Site { altitude, hollow, mottle, steepness }: Site) -> Linear {
        let [sand, lush, grass, heath, rock, strata, snow, ..] = self.colours;
        let damp = 0.5 * mottle + 220.0 * hollow - 9.0 * altitude + 0.3;
        let turf = mix(mix(grass, heath, smoothstep(0.0, -0.9, damp)), lush, smoothstep(0.0, 0.9, damp));
        let beach = if self.has_sea { smoothstep(0.0022, 0.0006, altitude + 0.0008 * mottle) } else { 0.0 };
        let layers = 0.5 + 0.5 * wave(altitude * 66.8 + 0.48 * mottle) * wave(altitude * 20.7);
        // Rock begins at the slope limit, so that a player can see where they may go.
        let bare = mix(mix(turf, sand, beach), mix(rock, strata, layers), smoothstep(0.85, 1.15, steepness));
        let snowy = smoothstep(-0.008, 0.008, altitude - self.snow_line + 0.012 * mottle + 2.5 * hollow);
        let colour = mix(bare, snow, snowy * smoothstep(2.8, 1.8, steepness));
        colour.map(|channel| channel * (1.0 - 0.3 * smoothstep(0.0, 0.014, hollow)))
    }

    /// The colour of the water over a bed at this altitude, and how much of the bed it hides.
    pub fn water(&self, altitude: f32) -> (Linear, f32) {
        let ([.., shallows, depths], depth) = (self.colours, (-altitude).max(0.0));
        (mix(shallows, depths, depth / (depth + 0.004)), 0.3 + 0.7 * depth / (depth + 0.0012))
    }

    /// Ground of this colour as it is seen through whatever water is over it.
    #[cfg(feature = "render")]
    pub fn submerged(&self, ground: Linear, altitude: f32) -> Linear {
        let (water, opacity) = self.water(altitude);
        if self.has_sea && altitude < 0.0 { mix(ground, water, opacity) } else { ground }
    }

    #[cfg(feature = "render")]
    pub fn strata(&self) -> Linear {
        self.colours[5]
    }
}

/// Colours the vertices of one level.
pub(crate) struct Painter<L> {
    pub paint: Paint,
    level: L,
    overlay: Overlay,
    /// The height of the sea, or of the lowest ground.
    datum: f32,
    side: f32,
    /// The ground with its gullies and ridges averaged away.
    smoothed: Heightmap,
}

impl<L: Borrow<Level>> Painter<L> {
    pub fn new(level: L, palette: &Palette, overlay: Overlay) -> Self {
        let (map, sea_level) = (level.borrow().heightmap(), level.borrow().report().sea_level);
        Self {
            paint: Paint::new(palette, sea_level.is_some()),
            overlay,
            datum: sea_level.unwrap_or_else(|| map.range()[0]),
            side: map.extent()[0].max(map.extent()[1]),
            smoothed: map.resized(map.width().min(FIELD / 2), map.height().min(FIELD / 2)),
            level,
        }
    }

    pub fn level(&self) -> &Level {
        self.level.borrow()
    }

    pub fn site(&self, column: usize, row: usize) -> Site {
        let level = self.level();
        let (map, height) = (level.heightmap(), level.heightmap().at(column, row));
        let share = [column as f32 / (map.width() - 1) as f32, row as f32 / (map.height() - 1) as f32];
        let place = |field: &Heightmap| (share[0] * (field.width() - 1) as f32, share[1] * (field.height() - 1) as f32);
        let (smoothed, mottled) = (place(&self.smoothed), place(&MOTTLING));
        Site {
            altitude: (height - self.datum) / self.side,
            hollow: (self.smoothed.bicubic(smoothed.0, smoothed.1) - height) / self.side,
            mottle: MOTTLING.bilinear(mottled.0, mottled.1),
            steepness: map.slope([column, row]).unwrap_or(0.0) / level.report().slope_limit as f32,
        }
    }

    /// The colour of a vertex at its [`Self::site`], with the overlay.
    pub fn ground(&self, site: Site, column: usize, row: usize) -> Linear {
        self.overlay.over(self.paint.ground(site), self.level(), column, row)
    }
}
