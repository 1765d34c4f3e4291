//! Which chunks to draw: a quadtree that is split wherever a chunk looks largest from a viewer.

use std::collections::{BTreeSet, BinaryHeap};

use crate::heightmap::Window;

/// Cells a side of a chunk, at every level.
pub(super) const CELLS: usize = 64;
/// A terrain of no more chunks than this is always drawn in full.
const ALWAYS_FULL: usize = 81;
/// A chunk is not split once it is this many of its own sides away.
const FAR_ENOUGH: f64 = 3.5;

/// A square of the grid, of `CELLS << level` cells a side. `at` counts such squares from column 0, row 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tile {
    pub level: u32,
    pub at: [i64; 2],
}

/// Something that is meshed by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Chunk {
    /// With how many levels coarser its neighbour is, to the left, above, to the right and below.
    Ground(Tile, [u32; 4]),
    Sea(Tile),
}

impl Chunk {
    /// Whether it is ground that reaches into any of these windows of a level.
    pub fn touches(self, windows: &[Window]) -> bool {
        let Self::Ground(tile, _) = self else { return false };
        windows.iter().any(|window| {
            let mut axes = window.ranges().into_iter().zip(tile.first());
            axes.all(|(range, first)| first < range.end as i64 && range.start as i64 <= first + tile.side())
        })
    }
}

/// A viewer's column and row, and its height above the ground in cells.
pub(super) type Eye = [f64; 3];

impl Tile {
    pub fn side(self) -> i64 {
        (CELLS as i64) << self.level
    }

    pub fn first(self) -> [i64; 2] {
        self.at.map(|at| at * self.side())
    }

    fn children(self) -> [Self; 4] {
        [0, 1, 2, 3]
            .map(|child| Self { level: self.level - 1, at: [2 * self.at[0] + child % 2, 2 * self.at[1] + child / 2] })
    }

    /// In cells. With no viewer it is the same for all, and detail is spread evenly.
    fn distance(self, eyes: &[Eye]) -> f64 {
        let from = |eye: &Eye| {
            let [x, z] = [0, 1].map(|axis| {
                (self.first()[axis] as f64 - eye[axis])
                    .max(eye[axis] - (self.first()[axis] + self.side()) as f64)
                    .max(0.0)
            });
            (x * x + z * z + eye[2] * eye[2]).sqrt()
        };
        eyes.iter().map(from).reduce(f64::min).unwrap_or(0.0)
    }
}

/// How much of the grid there is.
#[derive(Clone, Copy)]
pub(super) enum Bounds {
    /// The last column and row.
    Finite([i64; 2]),
    /// How many cells from a viewer it is drawn.
    Endless(f64),
}

impl Bounds {
    fn has(self, tile: Tile, eyes: &[Eye]) -> bool {
        match self {
            Self::Finite(last) => tile.first()[0] < last[0] && tile.first()[1] < last[1],
            Self::Endless(reach) => eyes.iter().any(|eye| tile.distance(&[[eye[0], eye[1], 0.0]]) < reach),
        }
    }

    fn roots(self, eyes: &[Eye]) -> BTreeSet<Tile> {
        let level_of = |cells: f64| (cells as u64).div_ceil(CELLS as u64).next_power_of_two().ilog2();
        let (level, middles): (_, Vec<_>) = match self {
            Self::Finite(last) => (level_of(last[0].max(last[1]) as f64), vec![[0; 2]]),
            Self::Endless(reach) => {
                let level = level_of(reach);
                (
                    level,
                    eyes.iter()
                        .map(|eye| [0, 1].map(|axis| (eye[axis] / ((CELLS as u64) << level) as f64).floor() as i64))
                        .collect(),
                )
            }
        };
        let around = |[x, z]: [i64; 2]| (0..9).map(move |at| Tile { level, at: [x + at % 3 - 1, z + at / 3 - 1] });
        let is_there = |tile: &Tile| self.has(*tile, eyes) && (matches!(self, Self::Endless(_)) || tile.at == [0; 2]);
        middles.into_iter().flat_map(around).filter(is_there).collect()
    }
}

/// The chunks that cover the ground once, about `most` of them at most, the nearest first.
pub(super) fn lay_out(bounds: Bounds, eyes: &[Eye], most: usize) -> Vec<Chunk> {
    let is_small = matches!(bounds, Bounds::Finite(last) if last.map(|cells| (cells as usize).div_ceil(CELLS)).iter().product::<usize>() <= ALWAYS_FULL.min(most));
    // The bits of a positive number sort as it does.
    let ranked = |tile: Tile| ((tile.side() as f64 / (tile.distance(eyes) + 1.0)).to_bits(), tile);
    let roots = bounds.roots(eyes);
    let (mut open, mut tiles): (BinaryHeap<_>, _) = (roots.iter().copied().map(ranked).collect(), BTreeSet::new());
    while let Some((size, tile)) = open.pop() {
        let is_worth_it = is_small || (f64::from_bits(size) > 1.0 / FAR_ENOUGH && open.len() + tiles.len() + 4 <= most);
        if tile.level > 0 && is_worth_it {
            open.extend(tile.children().into_iter().filter(|&child| bounds.has(child, eyes)).map(ranked));
        } else {
            tiles.insert(tile);
        }
    }
    let seams = |tile: Tile| {
        [[-1, 0], [0, -1], [1, 0], [0, 1]].map(|[x, z]| {
            let coarser =
                |up: u32| Tile { level: tile.level + up, at: [(tile.at[0] + x) >> up, (tile.at[1] + z) >> up] };
            (1..=CELLS.ilog2()).find(|&up| tiles.contains(&coarser(up))).unwrap_or(0)
        })
    };
    let mut grounds: Vec<_> = tiles.iter().copied().collect();
    grounds.sort_by(|one, other| one.distance(eyes).total_cmp(&other.distance(eyes)));
    roots.into_iter().map(Chunk::Sea).chain(grounds.into_iter().map(|tile| Chunk::Ground(tile, seams(tile)))).collect()
}
