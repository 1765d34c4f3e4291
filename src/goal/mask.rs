//! One bit for each vertex of a map.

use std::ops::Range;

use fearless_simd::{Level as Instructions, dispatch, prelude::*};

use crate::math::simd::widest;
use crate::math::square;

/// A set of a map's vertices.
#[derive(Clone, PartialEq, Eq)]
pub struct Mask {
    width: usize,
    height: usize,
    /// Each row starts a new word, and the bits past its end are 0.
    words: Vec<u64>,
}

/// One row of a shape that is laid over a vertex: how far down it is, and from and to how far right it runs.
pub(super) struct Stroke {
    down: isize,
    across: [isize; 2],
}

impl Stroke {
    /// The rows of a convex shape that lies within `reach` of 0, 0.
    pub fn all(reach: isize, contains: impl Fn([f32; 2]) -> bool) -> Vec<Self> {
        let row = |down: isize| {
            let inside = || (-reach..=reach).filter(|&right| contains([right as f32, down as f32]));
            Some(Self { down, across: [inside().next()?, inside().next_back()?] })
        };
        (-reach..=reach).filter_map(row).collect()
    }
}

impl Mask {
    pub(crate) fn empty(width: usize, height: usize) -> Self {
        Self { width, height, words: vec![0; width.div_ceil(64) * height] }
    }

    /// All but so many columns at each side, and so many rows.
    pub(crate) fn inland([width, height]: [usize; 2], [across, down]: [usize; 2]) -> Self {
        let mut inland = Self::empty(width, height);
        if width > 2 * across {
            (down..height.saturating_sub(down)).for_each(|row| inland.insert_run(row, across, width - across));
        }
        inland
    }

    /// The vertices whose value is below `limit`.
    pub(crate) fn below(values: &[f32], width: usize, limit: f32) -> Self {
        Self::below_with(widest(), values, width, limit)
    }

    fn below_with(instructions: Instructions, values: &[f32], width: usize, limit: f32) -> Self {
        let mut mask = Self::empty(width, values.len() / width);
        dispatch!(instructions, simd => for (row, values) in values.chunks_exact(width).enumerate() {
            mask.set_row_below(simd, row, values, limit);
        });
        mask
    }

    /// Puts in the vertices of one empty row whose value is below `limit`.
    #[inline(always)]
    pub(super) fn set_row_below<S: Simd>(&mut self, simd: S, row: usize, values: &[f32], limit: f32) {
        let (lanes, first) = (S::f32s::LEN, row * self.stride());
        let (words, (whole, rest)) = (&mut self.words[first..], values.as_chunks::<64>());
        for (values, word) in whole.iter().zip(words.iter_mut()) {
            let mut bits = 0;
            for (index, vector) in values.chunks_exact(lanes).enumerate() {
                bits |= S::f32s::from_slice(simd, vector).simd_lt(limit).to_bitmask() << (index * lanes);
            }
            *word = bits;
        }
        for (bit, &value) in rest.iter().enumerate() {
            words[whole.len()] |= u64::from(value < limit) << bit;
        }
    }

    /// Whether a vertex is in the set. One off the map is not.
    #[inline]
    pub fn contains(&self, [column, row]: [usize; 2]) -> bool {
        column < self.width && row < self.height && self.row(row)[column / 64] >> (column % 64) & 1 == 1
    }

    /// How many vertices are in the set.
    pub fn count(&self) -> usize {
        let mut count = 0;
        // The baseline instruction set cannot count bits.
        dispatch!(widest(), _ => for word in &self.words {
            count += word.count_ones() as usize;
        });
        count
    }

    /// The vertices of the set as `[column, row]`, row by row.
    pub fn cells(&self) -> impl Iterator<Item = [usize; 2]> {
        let stride = self.stride();
        self.words.iter().enumerate().flat_map(move |(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let bits = rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize);
            bits.map(move |bit| [index % stride * 64 + bit, index / stride])
        })
    }

    /// The share of the map's vertices that are in the set.
    pub(crate) fn share(&self) -> f64 {
        self.count() as f64 / (self.width * self.height) as f64
    }

    /// Each unbroken run of the set along a row, as its row and its columns, in reading order.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        (0..self.height).flat_map(move |row| {
            let (words, mut from) = (self.row(row), 0);
            // The first column, from a given one on, whose bit differs from those of `skipped`.
            let next = move |from: usize, skipped: u64| {
                (from / 64..words.len()).find_map(|word| {
                    let bits = (words[word] ^ skipped) & u64::MAX << if word == from / 64 { from % 64 } else { 0 };
                    (bits != 0).then(|| 64 * word + bits.trailing_zeros() as usize)
                })
            };
            std::iter::from_fn(move || {
                let start = next(from, 0)?;
                from = next(start, u64::MAX).unwrap_or(self.width);
                Some((row, start..from))
            })
        })
    }

    /// The columns and rows of the map.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.width.div_ceil(64)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.stride()..][..self.stride()]
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub(crate) fn insert(&mut self, [column, row]: [usize; 2]) {
        let word = row * self.stride() + column / 64;
        self.words[word] |= 1 << (column % 64);
    }

    pub(crate) fn insert_run(&mut self, row: usize, start: usize, end: usize) {
        let first = row * self.stride();
        for word in start / 64..end.div_ceil(64) {
            let (from, to) = (start.max(word * 64), end.min(word * 64 + 64));
            self.words[first + word] |= u64::MAX >> (64 - (to - from)) << (from % 64);
        }
    }

    pub(crate) fn intersection(mut self, other: &Self) -> Self {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= other);
        self
    }

    pub(crate) fn union(mut self, other: &Self) -> Self {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
        self
    }

    pub(crate) fn complement(mut self) -> Self {
        let all = Self::inland(self.size(), [0; 2]);
        self.words.iter_mut().zip(&all.words).for_each(|(word, all)| *word ^= all);
        self
    }

    /// Takes away what `shape` covers when it is laid over each vertex of `obstacles`.
    pub(super) fn without_near(self, obstacles: &Self, shape: &[Stroke]) -> Self {
        let mut covered = Self::empty(self.width, self.height);
        let is_bare: Vec<_> = (0..self.height).map(|row| self.row(row).iter().all(|&word| word == 0)).collect();
        for (row, columns) in obstacles.runs() {
            for Stroke { down, across } in shape {
                let start = columns.start.saturating_add_signed(across[0]);
                let end = columns.end.saturating_add_signed(across[1]).min(self.width);
                let row = row.wrapping_add_signed(*down);
                if start < end && is_bare.get(row) == Some(&false) {
                    covered.insert_run(row, start, end);
                }
            }
        }
        self.intersection(&covered.complement())
    }

    /// The vertices round which a whole disc of `radius` is in the set.
    pub(crate) fn eroded(&self, radius: f32) -> Self {
        let inland = self.clone().intersection(&Self::inland(self.size(), [radius as usize; 2]));
        if inland.count() == 0 {
            return inland;
        }
        let disc = Stroke::all(radius as isize, |[x, y]| square(x) + square(y) <= square(radius));
        inland.without_near(&self.clone().complement(), &disc)
    }

    /// The vertices whose 8 neighbours are all in the set too. Those past the border repeat the border.
    pub(crate) fn interior(&self) -> Self {
        let stride = self.stride();
        let last_bit = 1 << ((self.width - 1) % 64);
        let mut inner = Self::empty(self.width, self.height);
        for (row, words) in inner.words.chunks_mut(stride).enumerate() {
            let [above, own, below] =
                [row.saturating_sub(1), row, (row + 1).min(self.height - 1)].map(|at| self.row(at));
            let column = |word: usize| above[word] & own[word] & below[word];
            for (word, inner) in words.iter_mut().enumerate() {
                let middle = column(word);
                let left = middle << 1 | if word == 0 { 1 } else { column(word - 1) >> 63 };
                let right = middle >> 1 | if word + 1 == stride { last_bit } else { column(word + 1) << 63 };
                *inner = left & middle & right;
            }
        }
        inner
    }

    /// How many vertices of the set have a neighbour, of 8, that is not in it.
    pub(crate) fn edge_count(&self) -> usize {
        self.count() - self.interior().count()
    }
}

impl std::fmt::Debug for Mask {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Mask({} of {}×{})", self.count(), self.width, self.height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::{scramble, unit};
    use crate::math::simd::every_level;

    #[test]
    fn every_instruction_set_marks_exactly_the_lower_values() {
        for width in [2, 63, 64, 65, 200] {
            let values: Vec<_> = (0..width * 3).map(|index| unit(scramble(index as u64))).collect();
            let lower: Vec<_> =
                (0..width * 3).filter(|&at| values[at] < 0.6).map(|at| [at % width, at / width]).collect();
            for instructions in every_level() {
                assert_eq!(Mask::below_with(instructions, &values, width, 0.6).cells().collect::<Vec<_>>(), lower);
            }
        }
    }
}
