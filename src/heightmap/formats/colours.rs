//! What the colours and the transparency of a picture say of its heights.

use super::{Encoding, Grid, Problem};

/// How the pixels of a picture with three or more channels become heights.
#[derive(Clone, Copy)]
pub(super) struct Colouring {
    /// The level that stands for one of 255.
    step: f32,
    coloured: usize,
    pixels: usize,
}

impl Colouring {
    /// Channels of a grey picture differ by a level or two after colour management or lossy compression.
    const GREY_TOLERANCE: f32 = 4.0;

    pub fn new(bits: usize) -> Self {
        Self { step: if bits == 16 { 257.0 } else { 1.0 }, coloured: 0, pixels: 0 }
    }

    pub fn count(&mut self, [red, green, blue]: [f32; 3]) {
        self.coloured += usize::from((red - green).abs().max((red - blue).abs()) > Self::GREY_TOLERANCE * self.step);
        self.pixels += 1;
    }

    fn is_grey(self) -> bool {
        self.coloured * 100 <= self.pixels
    }

    /// Colours encode metres, and shades of grey have no unit.
    pub fn height_unit(self) -> Option<f64> {
        (!self.is_grey()).then_some(1.0)
    }

    /// Once every pixel is counted, what gives a pixel's height.
    pub fn reader(self, encoding: Option<Encoding>) -> Result<impl Fn([f32; 3]) -> f32, Problem> {
        let is_grey = self.is_grey();
        if !is_grey && encoding.is_none() {
            return Err("is a coloured picture, not a grey heightmap. If its colours encode heights, \
                        say how with --encoding terrain-rgb or --encoding terrarium"
                .to_owned());
        }
        Ok(move |pixel: [f32; 3]| {
            let code = || pixel.iter().fold(0.0, |code, level| 256.0 * code + f64::from((level / self.step).round()));
            match encoding.filter(|_| !is_grey) {
                None => pixel[0],
                Some(Encoding::TerrainRgb) => (code() / 10.0 - 10_000.0) as f32,
                Some(Encoding::Terrarium) => (code() / 256.0 - 32_768.0) as f32,
            }
        })
    }
}

/// The cells that an alpha channel or a mask hides. As in GDAL, those are the ones that are wholly transparent.
#[derive(Default)]
pub(super) struct Transparency {
    /// A bit for each cell, up to the last that is hidden.
    hidden: Vec<u64>,
    shown: usize,
    /// The least and the greatest alpha above 0.
    range: Option<[f32; 2]>,
}

impl Transparency {
    pub fn set(&mut self, cell: usize, alpha: f32) {
        if alpha > 0.0 {
            self.shown += 1;
            self.range = Some(self.range.map_or([alpha; 2], |[least, most]| [least.min(alpha), most.max(alpha)]));
        } else {
            self.hidden.resize(self.hidden.len().max(cell / 64 + 1), 0);
            self.hidden[cell / 64] |= 1 << (cell % 64);
        }
    }

    /// Many programs fill an alpha channel that they do not use with zeros, so one that hides everything hides nothing.
    pub fn hides(&self, cell: usize) -> bool {
        self.shown > 0 && self.hidden.get(cell / 64).is_some_and(|bits| bits >> (cell % 64) & 1 == 1)
    }

    pub fn apply(&self, grid: &mut Grid) {
        let cells = grid.values.iter_mut().take(64 * self.hidden.len()).enumerate();
        cells.filter(|cell| self.hides(cell.0)).for_each(|cell| *cell.1 = f32::NAN);
        if self.shown == 0 && !self.hidden.is_empty() {
            grid.notes.push("ignored its transparency, which hides every cell".to_owned());
        } else if self.range.is_some_and(|[least, most]| least < 0.98 * most) {
            grid.notes.push("took its partly transparent cells for ground".to_owned());
        }
    }
}
