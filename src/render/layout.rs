//! Which chunks to draw: a quadtree that is split wherever a chunk looks largest from a viewer.

use std::collections::{BTreeSet, BinaryHeap};

use crate::heightmap::Window;

/// Cells a side of a chunk, at every level.
pub(super) const CELLS: usize = 64;
/// A map of no more chunks than this is small enough to be drawn finely all over.
const SMALL: usize = 81;
/// Round such a map, a chunk is split if it is within so many of its own sides of the rim.
const BY_THE_RIM: f64 = 0.6;

/// A square of the grid, of `CELLS << level` cells a side. `at` counts such squares from column 0, row 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tile {
    pub level: u32,
    pub at: [i64; 2],
}

/// Something that is meshed by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Chunk {
    pub tile: Tile,
    /// How many levels coarser its neighbour is, to the left, above, to the right and below.
    pub seams: [u32; 4],
}

impl Chunk {
    /// Whether it reaches into any of these windows of a level.
    pub fn touches(self, windows: &[Window]) -> bool {
        let tile = self.tile;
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

    /// Whether any of its cells is on a map with this last column and row.
    pub fn is_on(self, last: [i64; 2]) -> bool {
        (0..2).all(|axis| (0..last[axis]).contains(&self.first()[axis]))
    }

    /// In cells.
    pub fn distance_from_map(self, last: [i64; 2]) -> f64 {
        let apart = |axis: usize| (self.first()[axis] - last[axis]).max(-self.first()[axis] - self.side()).max(0);
        apart(0).max(apart(1)) as f64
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
    /// The same, how many cells beyond them it is drawn, and how many beyond them it is not level.
    Surrounded { last: [i64; 2], reach: f64, relief: f64 },
    /// How many cells from a viewer it is drawn.
    Endless(f64),
}

impl Bounds {
    fn has(self, tile: Tile, eyes: &[Eye]) -> bool {
        match self {
            Self::Finite(last) => tile.is_on(last),
            Self::Surrounded { last, reach, .. } => tile.distance_from_map(last) < reach,
            Self::Endless(reach) => eyes.iter().any(|eye| tile.distance(&[[eye[0], eye[1], 0.0]]) < reach),
        }
    }

    pub fn roots(self, eyes: &[Eye]) -> BTreeSet<Tile> {
        let level_of = |cells: f64| (cells as u64).div_ceil(CELLS as u64).next_power_of_two().ilog2();
        let (level, middles): (_, Vec<_>) = match self {
            Self::Finite(last) => (level_of(last[0].max(last[1]) as f64), vec![[0; 2]]),
            Self::Surrounded { reach, .. } => (level_of(reach), vec![[0; 2]]),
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
        middles.into_iter().flat_map(around).filter(|&tile| self.has(tile, eyes)).collect()
    }

    /// Whether a tile is split wherever the viewers are, on a small map whose own chunks are no coarser than this.
    fn always_splits(self, tile: Tile, coarsest: u32) -> bool {
        match self {
            Self::Surrounded { last, .. } if !tile.is_on(last) => {
                coarsest == 0 && tile.level > 1 && tile.distance_from_map(last) < BY_THE_RIM * tile.side() as f64
            }
            _ => tile.level > coarsest,
        }
    }

    pub fn is_level(self, tile: Tile) -> bool {
        matches!(self, Self::Surrounded { last, relief, .. } if tile.distance_from_map(last) >= relief)
    }
}

/// Whether a map of so many vertices a side is small enough to be drawn finely all over.
pub(super) fn is_small(sides: [usize; 2], most: usize) -> bool {
    sides.map(|side| (side - 1).div_ceil(CELLS)).iter().product::<usize>() <= SMALL.min(most)
}

/// What a layout is made for.
#[derive(Clone, Default)]
pub(super) struct View {
    pub eyes: Vec<Eye>,
    pub most_chunks: usize,
}

pub(super) struct Layout {
    /// They cover the ground once, the nearest first.
    pub chunks: Vec<Chunk>,
    /// Every tile that is within so many of its own sides of a viewer has been split.
    pub range: f32,
}

/// No tile is split for a viewer once it is `far_enough` of its own sides away.
pub(super) fn lay_out(bounds: Bounds, view: &View, far_enough: f64, coarsest: Option<u32>) -> Layout {
    let eyes = &view.eyes;
    let ranked = |tile: Tile| {
        let is_forced = coarsest.is_some_and(|coarsest| bounds.always_splits(tile, coarsest));
        // The bits of a positive number sort as it does.
        (is_forced, (tile.side() as f64 / (tile.distance(eyes) + 1.0)).to_bits(), tile)
    };
    let mut open: BinaryHeap<_> = bounds.roots(eyes).into_iter().map(ranked).collect();
    let (mut tiles, mut range) = (BTreeSet::new(), far_enough);
    while let Some((is_forced, size, tile)) = open.pop() {
        let (can_split, away) = (tile.level > 0 && !bounds.is_level(tile), 1.0 / f64::from_bits(size));
        let is_worth_it = coarsest != Some(0) && away < far_enough && open.len() + tiles.len() + 4 <= view.most_chunks;
        if can_split && (is_forced || is_worth_it) {
            open.extend(tile.children().into_iter().filter(|&child| bounds.has(child, eyes)).map(ranked));
        } else {
            range = if can_split { range.min(away) } else { range };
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
    Layout { chunks: grounds.into_iter().map(|tile| Chunk { tile, seams: seams(tile) }).collect(), range: range as f32 }
}
