//! Shortest walks over a level's walkable vertices.
//!
//! A step goes to any of the 8 neighbours, but never between two that cannot be walked on, so that walks join exactly
//! the vertices that the report counts as connected. Its length includes the climb.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::level::Level;
use super::mask::Mask;
use crate::heightmap::{Cell, Heightmap};
use crate::math::square;

/// A walk between two vertices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Walk {
    /// Each vertex on the way as `[column, row]`, both ends included.
    pub cells: Vec<[usize; 2]>,
    /// Its length along the ground, in the units of height.
    pub length: f32,
}

/// The vertices that have been reached from some starts, nearest first.
pub(crate) struct Spread<'a> {
    map: &'a Heightmap,
    walkable: &'a Mask,
    /// For each vertex, the length of the shortest walk to it so far, and one more than the vertex before it on that
    /// walk. Zeros are vertices that have not been reached, so memory is touched only where the walks go.
    lengths: Vec<f32>,
    previous: Vec<u32>,
    /// By the bits of a length, which sort as it does.
    open: BinaryHeap<Reverse<(u32, u32)>>,
    target: Option<Cell>,
    /// Whether a diagonal step needs both of the vertices that it passes, as a body's does, or only one.
    is_wide: bool,
}

impl<'a> Spread<'a> {
    /// With a `target`, vertices come in the order of the shortest walk that could pass through them on the way to it.
    pub fn new(map: &'a Heightmap, walkable: &'a Mask, starts: &[Cell], target: Option<Cell>) -> Self {
        let cells = map.values().len();
        let mut spread = Self {
            map,
            walkable,
            lengths: vec![0.0; cells],
            previous: vec![0; cells],
            open: BinaryHeap::new(),
            target,
            is_wide: false,
        };
        starts.iter().for_each(|&start| spread.offer(start, start, 0.0));
        spread
    }

    pub fn index(&self, [column, row]: Cell) -> usize {
        row * self.map.width() + column
    }

    fn cell(&self, index: u32) -> Cell {
        [index as usize % self.map.width(), index as usize / self.map.width()]
    }

    pub fn length(&self, cell: Cell) -> f32 {
        self.lengths[self.index(cell)]
    }

    /// The vertex before `cell` on its walk. A start is its own.
    pub fn before(&self, cell: Cell) -> Cell {
        self.cell(self.previous[self.index(cell)] - 1)
    }

    /// The vertices a step away from `cell`, each with the length of that step.
    pub fn steps(&self, [column, row]: Cell) -> impl Iterator<Item = (Cell, f32)> + use<'a> {
        let (map, walkable, is_wide) = (self.map, self.walkable, self.is_wide);
        [0, 1, 2, 3, 5, 6, 7, 8].into_iter().filter_map(move |place: usize| {
            let [x, y] = [(column + place % 3).wrapping_sub(1), (row + place / 3).wrapping_sub(1)];
            let (one, other) = (walkable.contains([x, row]), walkable.contains([column, y]));
            (walkable.contains([x, y]) && if is_wide { one && other } else { one || other }).then(|| {
                let level = square(map.cell_size()) * if x != column && y != row { 2.0 } else { 1.0 };
                ([x, y], (level + square(map.at(x, y) - map.at(column, row))).sqrt())
            })
        })
    }

    fn rank(&self, cell: Cell, length: f32) -> u32 {
        let [across, down] =
            [0, 1].map(|axis| self.target.map_or(0, |target| cell[axis].abs_diff(target[axis])) as f32);
        (length + self.map.cell_size() * (across.max(down) + 0.414 * across.min(down))).to_bits()
    }

    fn offer(&mut self, cell: Cell, from: Cell, length: f32) {
        let index = self.index(cell);
        if self.previous[index] == 0 || length < self.lengths[index] {
            (self.lengths[index], self.previous[index]) = (length, self.index(from) as u32 + 1);
            self.open.push(Reverse((self.rank(cell, length), index as u32)));
        }
    }

    /// The next vertex whose shortest walk is known.
    pub fn advance(&mut self) -> Option<Cell> {
        loop {
            let Reverse((rank, index)) = self.open.pop()?;
            let (cell, length) = (self.cell(index), self.lengths[index as usize]);
            if rank == self.rank(cell, length) {
                self.steps(cell).for_each(|(next, step)| self.offer(next, cell, length + step));
                return Some(cell);
            }
        }
    }
}

impl Level {
    /// The shortest walk between two vertices, given as `[column, row]`. `None` unless both are in one walkable area.
    ///
    /// A walk across a 513×513 level takes some milliseconds, so a game that needs many should ask off its main thread.
    pub fn walk(&self, from: [usize; 2], to: [usize; 2]) -> Option<Walk> {
        self.walk_over(self.walkable(), self.accessible(), false, [from, to])
    }

    /// The shortest walk on which the goal's [body](field@super::Goal::body) touches nothing but dry triangles below the
    /// slope limit. `None` unless it fits at both ends, and can get from one to the other.
    pub fn body_walk(&self, from: [usize; 2], to: [usize; 2]) -> Option<Walk> {
        self.walk_over(&self.footing, self.reachable(), true, [from, to])
    }

    /// `main` is the area of `open` that most walks are in, which saves a search for many that do not exist.
    fn walk_over(&self, open: &Mask, main: &Mask, is_wide: bool, [from, to]: [Cell; 2]) -> Option<Walk> {
        let [start, end] = [from, to].map(|cell| (open.contains(cell), main.contains(cell)));
        (start.0 && start == end).then_some(())?;
        let mut spread = Spread { is_wide, ..Spread::new(self.heightmap(), open, &[to], Some(from)) };
        while spread.advance()? != from {}
        let cells = std::iter::successors(Some(from), |&cell| (cell != to).then(|| spread.before(cell))).collect();
        Some(Walk { cells, length: spread.length(from) })
    }
}
