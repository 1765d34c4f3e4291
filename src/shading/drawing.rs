//! Dots, lines and numbers on a [`Preview`].

use super::Preview;
use crate::math::{lerp, square};

/// Each digit as 5 rows of 3 bits, top first.
const DIGITS: [u16; 10] = [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717];
const DOT: usize = 2;

impl Preview {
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

    /// Writes a number, centred.
    pub(crate) fn number(&mut self, [x, y]: [f32; 2], number: u64, colour: [u8; 3]) {
        let text = number.to_string();
        let (left, top) =
            ((x as usize).saturating_sub((4 * text.len() - 1) * DOT / 2), (y as usize).saturating_sub(5 * DOT / 2));
        for (place, digit) in text.bytes().enumerate() {
            for (across, down) in (0..15 * DOT * DOT).map(|pixel| (pixel % (3 * DOT), pixel / (3 * DOT))) {
                let (column, row) = (left + 4 * DOT * place + across, top + down);
                if DIGITS[usize::from(digit - b'0')] >> (14 - down / DOT * 3 - across / DOT) & 1 == 1
                    && column < self.size[0]
                    && row < self.size[1]
                {
                    self.pixels[row * self.size[0] + column] = colour;
                }
            }
        }
    }
}
