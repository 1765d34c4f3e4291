//! Rectangles and discs of a map's vertices.

use std::ops::Range;

use super::Heightmap;
use crate::math::square;

/// A rectangle of vertices that lies on its map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    /// The top left column and row.
    pub origin: [usize; 2],
    pub size: [usize; 2],
}

impl Window {
    /// The vertices within `reach` of the box that holds `points`, on a map of `sides`. There is at least one.
    pub fn around(points: &[[f32; 2]], reach: f32, sides: [usize; 2]) -> Self {
        let ends = |axis: usize| {
            let along = || points.iter().map(|point| point[axis]);
            let (low, high) = (along().fold(f32::MAX, f32::min) - reach, along().fold(f32::MIN, f32::max) + reach);
            [low.floor(), high.ceil()].map(|end| (end as usize).min(sides[axis] - 1))
        };
        let [[left, right], [top, bottom]] = [ends(0), ends(1)];
        Self { origin: [left, top], size: [right + 1 - left, bottom + 1 - top] }
    }

    /// The vertices within `radius` of `centre`, row by row.
    pub fn disc(centre: [f32; 2], radius: f32, sides: [usize; 2]) -> impl Iterator<Item = [usize; 2]> + use<> {
        Self::around(&[centre], radius, sides).cells().filter(move |cell| {
            square(cell[0] as f32 - centre[0]) + square(cell[1] as f32 - centre[1]) <= square(radius)
        })
    }

    /// The least window that holds `window`, if there is one, and `cell`.
    pub fn joining(window: Option<Self>, cell: [usize; 2]) -> Self {
        let ranges = window.unwrap_or(Self { origin: cell, size: [1; 2] }).ranges();
        Self::between([0, 1].map(|axis| ranges[axis].start.min(cell[axis])..ranges[axis].end.max(cell[axis] + 1)))
    }

    /// With a margin all round, as far as a map of `sides` goes.
    #[cfg(feature = "plugin")]
    pub fn grown(self, margin: usize, sides: [usize; 2]) -> Self {
        let ranges = self.ranges();
        Self::between(
            [0, 1].map(|axis| ranges[axis].start.saturating_sub(margin)..(ranges[axis].end + margin).min(sides[axis])),
        )
    }

    #[cfg(feature = "avian")]
    pub fn overlaps(self, other: Self) -> bool {
        self.ranges().into_iter().zip(other.ranges()).all(|(own, other)| own.start < other.end && other.start < own.end)
    }

    fn between(ranges: [Range<usize>; 2]) -> Self {
        Self { origin: ranges.each_ref().map(|range| range.start), size: ranges.map(|range| range.len()) }
    }

    /// Its columns and its rows.
    pub fn ranges(self) -> [Range<usize>; 2] {
        [0, 1].map(|axis| self.origin[axis]..self.origin[axis] + self.size[axis])
    }

    pub fn area(&self) -> usize {
        self.size[0] * self.size[1]
    }

    /// Its vertices as `[column, row]` of the map, row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> {
        let [columns, rows] = self.ranges();
        rows.flat_map(move |row| columns.clone().map(move |column| [column, row]))
    }
}

impl Heightmap {
    pub(crate) fn whole(&self) -> Window {
        Window { origin: [0; 2], size: self.sides() }
    }

    /// A part of the map, with the same cell size.
    pub(crate) fn cropped(&self, window: Window) -> Self {
        let Window { origin: [left, top], size: [width, height] } = window;
        let mut values = Vec::with_capacity(window.area());
        (top..top + height).for_each(|row| values.extend_from_slice(&self.row(row)[left..][..width]));
        Self::from_valid(width, height, self.cell_size, values)
    }

    /// Puts back a part that was [cropped](Self::cropped).
    pub(crate) fn paste(&mut self, part: &Self, Window { origin: [left, top], .. }: Window) {
        for row in 0..part.height {
            self.values[(top + row) * self.width + left..][..part.width].copy_from_slice(part.row(row));
        }
    }
}
