//! The colour of the ground, from its covers.

use super::Overlay;
use crate::goal::Level;
use crate::math::smoothstep;
use crate::surface::palette::{Linear, mix};
use crate::surface::{Cover, Covers, Lie, Palette};
use std::borrow::Borrow;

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
    pub fn ground(&self, lie: &Lie) -> Linear {
        let ([sand, lush, grass, _, rock, strata, snow, ..], Lie { altitude, hollow, mottle, .. }) =
            (self.colours, *lie);
        let turf = self.turf(lie);
        let layers = 0.5 + 0.5 * wave(altitude * 66.8 + 0.48 * mottle) * wave(altitude * 20.7);
        let (covers, mut colour) = (self.covers(lie), [0.0; 3]);
        for &cover in Cover::ALL {
            let own = match cover {
                Cover::Sand => sand,
                Cover::Grass => turf,
                Cover::Forest => lush.map(|channel| 0.62 * channel),
                Cover::Scree => mix(rock, sand, 0.3),
                Cover::Rock => mix(rock, strata, layers),
                Cover::Snow => snow,
                // A road is pale across green country, and dark across pale.
                Cover::Road if grass[0] > 0.35 => strata,
                Cover::Road => mix(sand, snow, 0.15),
            };
            (0..3).for_each(|channel| colour[channel] += covers[cover] * own[channel]);
        }
        colour.map(|channel| channel * (1.0 - 0.3 * smoothstep(0.0, 0.014, hollow)))
    }

    pub fn turf(&self, lie: &Lie) -> Linear {
        let ([_, lush, grass, heath, ..], damp) = (self.colours, lie.lushness());
        mix(mix(grass, heath, smoothstep(0.0, -0.9, damp)), lush, 0.6 * smoothstep(0.0, 1.0, damp))
    }

    pub fn covers(&self, lie: &Lie) -> Covers {
        Covers::of(lie, self.snow_line, self.has_sea)
    }

    /// The colour of the water over a point and how much of the bed it hides, if there is any.
    pub fn water_over(&self, lie: &Lie) -> Option<(Linear, f32)> {
        let under_sea = if self.has_sea { -lie.altitude } else { 0.0 };
        // A river is far shallower than the sea, and would not be seen if it were as clear.
        let depth = if lie.depth > 0.0 { 0.0005 + 1.5 * lie.depth } else { 0.0 }.max(under_sea);
        (depth > 0.0).then(|| self.water(-depth))
    }

    /// The colour of the water over a bed at this altitude, and how much of the bed it hides.
    pub fn water(&self, altitude: f32) -> (Linear, f32) {
        let ([.., shallows, depths], depth) = (self.colours, (-altitude).max(0.0));
        (mix(shallows, depths, depth / (depth + 0.004)), 0.3 + 0.7 * depth / (depth + 0.0012))
    }

    /// Ground of this colour as it is seen through whatever water is over it.
    #[cfg(feature = "render")]
    pub fn submerged(&self, ground: Linear, lie: &Lie) -> Linear {
        self.water_over(lie).map_or(ground, |(water, opacity)| mix(ground, water, opacity))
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
}

impl<L: Borrow<Level>> Painter<L> {
    pub fn new(level: L, palette: &Palette, overlay: Overlay) -> Self {
        // The first look at a level's layers works them out, and the other threads that paint it would have to wait.
        level.borrow().lie([0, 0]);
        Self { paint: Paint::new(palette, level.borrow().report().sea_level.is_some()), overlay, level }
    }

    pub fn level(&self) -> &Level {
        self.level.borrow()
    }

    /// How much of a point is forest, unless an overlay hides it.
    pub fn canopy(&self, lie: &Lie) -> f32 {
        if self.overlay == Overlay::None && lie.forest > 0.0 { self.paint.covers(lie)[Cover::Forest] } else { 0.0 }
    }

    /// The colour of a vertex that has this `lie`, with the overlay.
    pub fn ground(&self, lie: &Lie, column: usize, row: usize) -> Linear {
        self.overlay.over(self.paint.ground(lie), self.level(), column, row)
    }
}
