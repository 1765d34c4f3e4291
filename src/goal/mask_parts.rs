//! Windows of a mask.

use super::mask::Mask;
use crate::heightmap::Window;

impl Mask {
    pub(super) fn cropped(&self, window: Window) -> Self {
        let mut part = Self::empty(window.size[0], window.size[1]);
        part.copy(self, window, [0; 2]);
        part
    }

    /// Takes the vertices of `window` from `part`, whose top left vertex lies at `origin`.
    pub(super) fn paste(&mut self, part: &Self, origin: [usize; 2], window: Window) {
        let within_part = Window { origin: [0, 1].map(|axis| window.origin[axis] - origin[axis]), ..window };
        self.copy(part, within_part, window.origin);
    }

    /// Copies a window of `source` so that its top left vertex lands at `to`.
    fn copy(&mut self, source: &Self, Window { origin: from, size: [width, height] }: Window, to: [usize; 2]) {
        for down in 0..height {
            let (words, first, mut done) = (source.row(from[1] + down), (to[1] + down) * self.stride(), 0);
            // Each piece lies within one word on both sides.
            while done < width {
                let (read, write) = (from[0] + done, to[0] + done);
                let count = (width - done).min(64 - read % 64).min(64 - write % 64);
                let (ones, word) = (u64::MAX >> (64 - count), &mut self.words_mut()[first + write / 64]);
                *word = *word & !(ones << (write % 64)) | (words[read / 64] >> (read % 64) & ones) << (write % 64);
                done += count;
            }
        }
    }

    /// The 4-connected areas of the set that have a vertex of `seeds`. It is quick if those are most of the set.
    pub(super) fn joined_to(&self, seeds: &Self) -> Self {
        let mut joined = self.clone().intersection(seeds);
        let neighbours = |[x, y]: [usize; 2]| [[x.wrapping_sub(1), y], [x + 1, y], [x, y.wrapping_sub(1)], [x, y + 1]];
        let rest = joined.clone().complement().intersection(self);
        let touches = |cell: &[usize; 2]| neighbours(*cell).into_iter().any(|other| joined.contains(other));
        let mut open: Vec<_> = rest.cells().filter(touches).collect();
        while let Some(cell) = open.pop() {
            if rest.contains(cell) && !joined.contains(cell) {
                joined.insert(cell);
                open.extend(neighbours(cell));
            }
        }
        joined
    }
}
