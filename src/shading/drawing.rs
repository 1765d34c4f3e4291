//! Dots, lines and words on a [`Preview`].

use font8x8::legacy::BASIC_LEGACY;

use super::Preview;
use crate::math::{lerp, square};

impl Preview {
    pub(crate) const LETTER: usize = 8;

    pub(crate) fn blank(size: [usize; 2], colour: [u8; 3]) -> Self {
        Self { size, pixels: vec![colour; size[0] * size[1]] }
    }

    /// Paints all that is within `radius` of the line between two points, with a soft edge.
    pub(crate) fn stroke(&mut self, [from, to]: [[f32; 2]; 2], radius: f32, colour: [u8; 3]) {
        let span = |axis: usize| {
            (from[axis].min(to[axis]) - radius - 1.0) as usize
                ..((from[axis].max(to[axis]) + radius + 2.0) as usize).min(self.size[axis])
        };
        let (columns, rows, along) = (span(0), span(1), [to[0] - from[0], to[1] - from[1]]);
        for (column, row) in rows.flat_map(|row| columns.clone().map(move |column| (column, row))) {
            let [x, y] = [column as f32 + 0.5 - from[0], row as f32 + 0.5 - from[1]];
            let share = ((x * along[0] + y * along[1]) / (square(along[0]) + square(along[1]) + 1e-9)).clamp(0.0, 1.0);
            let cover =
                (radius + 0.5 - (square(x - share * along[0]) + square(y - share * along[1])).sqrt()).clamp(0.0, 1.0);
            let pixel = &mut self.pixels[row * self.size[0] + column];
            *pixel = [0, 1, 2].map(|channel| lerp(pixel[channel].into(), colour[channel].into(), cover) as u8);
        }
    }

    /// Writes a line of ASCII from its top left corner. Each letter is [`Self::LETTER`] pixels square.
    fn text(&mut self, corner: [f32; 2], text: &str, colour: [u8; 3]) {
        let [left, top] = corner.map(|at| at as usize);
        for (place, glyph) in text.bytes().filter_map(|code| BASIC_LEGACY.get(usize::from(code))).enumerate() {
            for (across, down) in (0..square(Self::LETTER)).map(|dot| (dot % Self::LETTER, dot / Self::LETTER)) {
                let (column, row) = (left + Self::LETTER * place + across, top + down);
                if glyph[down] >> across & 1 == 1 && column < self.size[0] && row < self.size[1] {
                    self.pixels[row * self.size[0] + column] = colour;
                }
            }
        }
    }

    pub(crate) fn centred_text(&mut self, [x, y]: [f32; 2], text: &str, colour: [u8; 3]) {
        let half = Self::LETTER as f32 / 2.0;
        self.text([x + 1.0 - half * text.len() as f32, y + 1.0 - half], text, colour);
    }

    /// Writes a row of a legend, centred at the height `y`. `mark` draws the sign of the entry with that index.
    pub(crate) fn legend(&mut self, y: f32, entries: &[&str], mut mark: impl FnMut(&mut Self, usize, [f32; 2])) {
        let width = |entry: &str| (Self::LETTER * entry.len()) as f32 + 44.0;
        let mut x = (self.size[0] as f32 + 18.0 - entries.iter().map(|entry| width(entry)).sum::<f32>()) / 2.0;
        for (index, entry) in entries.iter().enumerate() {
            mark(self, index, [x + 10.0, y]);
            self.text([x + 26.0, y - 3.0], entry, [200, 206, 220]);
            x += width(entry);
        }
    }
}
