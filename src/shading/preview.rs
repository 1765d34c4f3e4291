//! A level seen from above, lit from the top left.

use std::borrow::Borrow;
use std::path::Path;

use super::Overlay;
use super::painter::Painter;
use crate::error::Result;
use crate::goal::Level;
use crate::heightmap::{Heightmap, Pixels, write_picture};
use crate::math::random::{derive, unit};
use crate::math::{smoothstep, square};
use crate::parallel;
use crate::surface::Palette;
use crate::surface::palette::{Linear, from_linear, mix};

/// The unit vector to the sun: x, y (up), z.
const SUN: [f32; 3] = [-0.56, 0.61, -0.56];
const SUNLIGHT: Linear = [1.22, 1.14, 1.0];
const SKYLIGHT: Linear = [0.3, 0.34, 0.42];

/// A picture that is drawn with no GPU.
#[derive(Clone, PartialEq, Eq)]
pub struct Preview {
    pub(super) size: [usize; 2],
    pub(super) pixels: Vec<[u8; 3]>,
}

impl Preview {
    /// A level, shaded, with a pixel for each vertex.
    pub fn new(level: &Level, palette: &Palette) -> Self {
        Self::overlaid(level, palette, Overlay::None)
    }

    /// The same, with a measurement painted over the ground.
    pub fn overlaid(level: &Level, palette: &Palette, overlay: Overlay) -> Self {
        let mut canvas = Canvas::new(level, palette, overlay);
        canvas.paint_rows(usize::MAX);
        canvas.picture
    }

    /// Draws a ring at each `[column, row]`, such as those of [`Report::sites`](crate::Report::sites).
    pub fn marked(mut self, cells: &[[usize; 2]]) -> Self {
        let [width, height] = self.size;
        cells.iter().filter(|cell| cell[0] < width && cell[1] < height).for_each(|&cell| self.ring(cell));
        self
    }

    /// Draws a smaller, yellow dot at each `[column, row]`, such as a battlefield's resources.
    pub fn dotted(mut self, cells: &[[usize; 2]]) -> Self {
        let radius = (self.size[0].max(self.size[1]) as f32 / 130.0).max(1.0);
        for place in cells.iter().map(|cell| cell.map(|at| at as f32 + 0.5)) {
            self.stroke([place; 2], 1.3 * radius, [40, 32, 20]);
            self.stroke([place; 2], radius, [255, 214, 64]);
        }
        self
    }

    /// The columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The sRGB pixels, row by row.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// Writes the picture as a PNG.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        write_picture(path.as_ref(), self.size, Pixels::Colour(&self.pixels))
    }

    fn ring(&mut self, [column, row]: [usize; 2]) {
        let [width, height] = self.size;
        let radius = (width.max(height) / 85).max(2);
        for y in row.saturating_sub(radius)..(row + radius + 1).min(height) {
            for x in column.saturating_sub(radius)..(column + radius + 1).min(width) {
                let distance = square(x.abs_diff(column)) + square(y.abs_diff(row));
                if distance <= square(radius) + radius / 2 {
                    self.pixels[y * width + x] =
                        if distance * 5 <= square(radius) * 2 { [224, 62, 48] } else { [255; 3] };
                }
            }
        }
    }
}

impl std::fmt::Debug for Preview {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Preview({}×{})", self.size[0], self.size[1])
    }
}

/// A preview that is painted some rows at a time.
pub(crate) struct Canvas<L> {
    painter: Painter<L>,
    shade: Vec<f32>,
    /// Its pixels are those of the rows that are done.
    picture: Preview,
}

impl<L: Borrow<Level> + Sync> Canvas<L> {
    pub fn new(level: L, palette: &Palette, overlay: Overlay) -> Self {
        let map = level.borrow().heightmap();
        let picture = Preview { size: [map.width(), map.height()], pixels: Vec::with_capacity(map.values().len()) };
        let shade = shadow_heights(map, sea_or_none(level.borrow()));
        Self { painter: Painter::new(level, palette, overlay), shade, picture }
    }

    pub fn paint_rows(&mut self, most: usize) {
        let Self { painter, shade, picture: Preview { size: [width, height], pixels } } = self;
        let (map, sea_level, first) =
            (painter.level().heightmap(), sea_or_none(painter.level()), pixels.len() / *width);
        pixels.resize(first.saturating_add(most).min(*height) * *width, [0; 3]);
        parallel::for_each(pixels.chunks_mut(*width).enumerate().skip(first), |(row, pixels)| {
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let height = map.at(column, row);
                let sunny =
                    smoothstep(3.0 * map.cell_size(), 0.0, shade[row * map.width() + column] - height.max(sea_level));
                let lie = painter.level().lie([column, row]);
                // Each tree has its own light and shade.
                let canopy = 1.0 + painter.canopy(&lie) * (0.7 * unit(derive(column as u64, row as u64)) - 0.35);
                let ground = painter.ground(&lie, column, row).map(|channel| canopy * channel);
                let mut colour = lit(ground, map.gradient(column, row), sunny);
                if let Some((water, opacity)) = painter.paint.water_over(&lie) {
                    colour = mix(colour, lit(water, [0.0; 2], 0.5 + 0.5 * sunny), opacity);
                }
                *pixel = from_linear(colour);
            }
        });
    }

    #[cfg(feature = "editor")]
    pub fn finished(&self) -> Option<&Preview> {
        (self.picture.pixels.len() == self.shade.len()).then_some(&self.picture)
    }
}

fn sea_or_none(level: &Level) -> f32 {
    level.report().sea_level.unwrap_or(f32::MIN)
}

fn lit(colour: Linear, [across, down]: [f32; 2], sunny: f32) -> Linear {
    let length = (1.0 + across * across + down * down).sqrt();
    let sun = sunny * ((SUN[1] - across * SUN[0] - down * SUN[2]) / length).max(0.0);
    [0, 1, 2].map(|channel| colour[channel] * (sun * SUNLIGHT[channel] + (0.6 + 0.4 / length) * SKYLIGHT[channel]))
}

/// The height below which each vertex is in shadow. The sun shines along the diagonals, so one sweep finds it.
fn shadow_heights(map: &Heightmap, sea_level: f32) -> Vec<f32> {
    let (width, fall) = (map.width(), map.cell_size() * SUN[1] / -SUN[0]);
    let mut shade: Vec<f32> = map.values().iter().map(|height| height.max(sea_level)).collect();
    for index in (width..shade.len()).filter(|index| index % width > 0) {
        shade[index] = shade[index].max(shade[index - width - 1] - fall);
    }
    shade
}
