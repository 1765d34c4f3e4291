//! Walks over a level's accessible ground as it is seen from above, and the figures that strategy maps are compared by.

use serde::Serialize;

use super::clearance::distances;
use crate::goal::{Corners, Distances, Mask, evenness};
use crate::heightmap::{Cell, Window, sides_within};
use crate::parallel;

/// A larger map is walked on a copy of this size.
const LARGEST: usize = 1025;

/// How a battlefield's accessible ground is laid out. Lengths are shares of the side, or of the square root of an
/// oblong map's area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LayoutReport {
    /// The share of the map.
    pub accessible: f64,
    /// The least ground that a start is the nearest to by walk, over the most.
    pub territory: f64,
    /// The shortest walk between two starts.
    pub walk: f64,
    /// The width of the largest empty disc.
    pub openness: f64,
    /// The obstacles that can be walked round, and that cover a thousandth of the map or more.
    pub obstacles: usize,
}

pub(super) struct Field {
    open: Mask,
    /// Of the level, which may have more vertices.
    sides: [usize; 2],
}

/// The walks from one vertex.
pub(super) struct Walks<'a>(&'a Field, Distances);

impl Walks<'_> {
    /// In the level's cells. It is infinite where there is none.
    #[inline]
    pub fn to(&self, cell: Cell) -> f32 {
        let Self(field, distances) = self;
        let stretch = (field.sides[0] - 1) as f32 / (field.open.size()[0] - 1) as f32;
        distances.nearest(field.on_copy(cell)).map_or(f32::INFINITY, |nearest| stretch * nearest.1)
    }
}

fn moved(cell: Cell, from: [usize; 2], to: [usize; 2]) -> Cell {
    if from == to { cell } else { [0, 1].map(|axis| (2 * cell[axis] * (to[axis] - 1) / (from[axis] - 1)).div_ceil(2)) }
}

impl Field {
    pub fn new(accessible: &Mask) -> Self {
        let (sides, size) = (accessible.size(), sides_within(accessible.size(), LARGEST));
        let mut open = Mask::empty(size[0], size[1]);
        let cells = Window { origin: [0; 2], size }.cells();
        cells.filter(|&cell| accessible.contains(moved(cell, size, sides))).for_each(|cell| open.insert(cell));
        Self { open, sides }
    }

    /// The square root of the level's area, in cells.
    pub fn side(&self) -> f64 {
        ((self.sides[0] * self.sides[1]) as f64).sqrt()
    }

    fn on_copy(&self, cell: Cell) -> Cell {
        moved(cell, self.sides, self.open.size())
    }

    pub fn walks_from(&self, cells: &[Cell]) -> Vec<Walks<'_>> {
        let from = |&cell: &Cell| Distances::new(&self.open, &[self.on_copy(cell)], Corners::Cut, |_, _, level| level);
        parallel::map(cells, |cell| Walks(self, from(cell)))
    }

    /// For each vertex of a map that is not large, its distance in cells from the nearest that is closed or off the map.
    pub fn clearances(&self) -> Vec<f32> {
        let [width, height] = self.open.size();
        let mut found = distances([width, height], |index| !self.open.contains([index % width, index / width]));
        for (free, [column, row]) in found.iter_mut().zip(self.cells()) {
            *free = free.min((column + 1).min(row + 1).min(width - column).min(height - row) as f32);
        }
        found
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        Window { origin: [0; 2], size: self.open.size() }.cells()
    }

    /// `walks` are those from `starts`.
    pub fn report(&self, starts: &[Cell], walks: &[Walks]) -> LayoutReport {
        let mut lands = vec![0.0; starts.len()];
        for cell in self.open.cells() {
            let lengths = walks.iter().enumerate().filter_map(|(seat, walks)| Some((seat, walks.1.nearest(cell)?.1)));
            lengths.min_by(|one, other| one.1.total_cmp(&other.1)).into_iter().for_each(|(seat, _)| lands[seat] += 1.0);
        }
        let between = walks.iter().enumerate().flat_map(|(seat, walks)| starts[..seat].iter().map(|&to| walks.to(to)));
        let shortest = Some(between.fold(f32::INFINITY, f32::min)).filter(|walk| walk.is_finite()).unwrap_or(0.0);
        let (widest, obstacles) =
            parallel::join(|| self.clearances().into_iter().fold(0.0, f32::max), || self.obstacles());
        LayoutReport {
            accessible: self.open.share(),
            territory: evenness(lands.into_iter()),
            walk: f64::from(shortest) / self.side(),
            openness: 2.0 * f64::from(widest) / (self.open.size().iter().product::<usize>() as f64).sqrt(),
            obstacles,
        }
    }

    /// Closed vertices that touch at a corner are one obstacle.
    fn obstacles(&self) -> usize {
        let ([width, height], mut seen, mut count) = (self.open.size(), self.open.clone(), 0);
        for first in self.cells() {
            if seen.contains(first) {
                continue;
            }
            seen.insert(first);
            let (mut waiting, mut size, mut meets_rim) = (vec![first], 0, false);
            while let Some([column, row]) = waiting.pop() {
                size += 1;
                for [x, y] in (0..9).map(|step| [(column + step % 3).wrapping_sub(1), (row + step / 3).wrapping_sub(1)])
                {
                    meets_rim |= x >= width || y >= height;
                    if x < width && y < height && !seen.contains([x, y]) {
                        seen.insert([x, y]);
                        waiting.push([x, y]);
                    }
                }
            }
            count += usize::from(!meets_rim && 1000 * size >= width * height);
        }
        count
    }
}
