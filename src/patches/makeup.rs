//! Which parts of a sample are real ground, and which are filled holes or flat sea.

use super::Tiling;
use crate::heightmap::{HeightFile, Heightmap, Window, grid_values, sides_within};

/// The most points a side at which a sample is looked at.
const POINTS: usize = 193;
/// Those at which a patch is.
const PATCH_POINTS: usize = 12;
/// How far, in patches, the ground beside a patch shows in its bands.
const MARGIN: f32 = 0.3;
/// A patch with no more than this share of holes or of sea counts as having none.
const TRACE: f32 = 0.08;
/// Of more patches than this, only some are looked at.
const MOST_PATCHES: usize = 1 << 14;

/// The shares of some part of a sample that are not real ground.
#[derive(Clone, Copy, Default)]
pub(super) struct Shares {
    pub filled: f32,
    pub sea: f32,
}

impl Shares {
    /// Whether its heights are the file's own, and not made up.
    pub fn is_surveyed(self) -> bool {
        self.filled <= TRACE
    }

    pub fn is_inland(self) -> bool {
        self.is_surveyed() && !self.is_coast()
    }

    /// Whether it has a shore, so that it must lie low enough for its sea to be under water.
    pub fn is_coast(self) -> bool {
        self.sea > TRACE
    }

    /// Whether a search may draw it.
    pub fn is_usable(self) -> bool {
        self.is_surveyed() && self.sea <= 0.5
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Ground,
    Filled,
    Sea,
}

/// A coarse picture of a sample that is not all ground.
pub(super) struct Makeup {
    /// Of the sample.
    sides: [usize; 2],
    points: [usize; 2],
    cells: Vec<Cell>,
}

/// The vertex of a grid with `to` along a side that is nearest to vertex `index` of one with `from`.
fn nearest(index: usize, from: usize, to: usize) -> usize {
    (index * (to - 1) + (from - 1) / 2) / (from - 1)
}

/// A coarse map that is 1 in a file's wide holes and 0 elsewhere, if it has any. A narrow hole is filled well enough.
pub(super) fn wide_holes(file: &HeightFile) -> Option<Heightmap> {
    let ([width, height], [across, down]) = (file.heightmap.sides(), sides_within(file.heightmap.sides(), POINTS));
    let values = grid_values(across, down, |column, row| {
        let is_hole = |[right, below]: [isize; 2]| {
            let column = nearest(column, across, width).saturating_add_signed(right).min(width - 1);
            let row = nearest(row, down, height).saturating_add_signed(below).min(height - 1);
            file.holes.binary_search(&((row * width + column) as u32)).is_ok()
        };
        let around = [[-2, 0], [2, 0], [0, -2], [0, 2], [-1, -1], [1, -1], [-1, 1], [1, 1]];
        f32::from(u8::from(is_hole([0, 0]) && around.into_iter().filter(|&step| is_hole(step)).count() >= 7))
    });
    values.contains(&1.0).then(|| Heightmap::from_valid(across, down, 1.0, values))
}

/// The range of the sea's heights: one height at the foot of the ground, which far more cells have than any other.
fn sea_among(mut heights: Vec<f32>) -> Option<[f32; 2]> {
    heights.sort_unstable_by(f32::total_cmp);
    // Resampling leaves a plane uneven in its last bits.
    let slack = 4e-7 * heights.first()?.abs().max(heights.last()?.abs());
    let mut runs: Vec<_> = heights.chunk_by(|low, high| high - low <= slack).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let (sea, next) = (runs[0], runs.get(1)?);
    let below = heights.partition_point(|&height| height < sea[0]);
    let is_sea =
        50 * sea.len() >= heights.len() && sea.len() >= 4 * next.len() && 10 * below <= heights.len() - sea.len();
    is_sea.then(|| [sea[0], sea[sea.len() - 1]])
}

impl Makeup {
    /// `None` for a sample that is all ground. `holes` are its [wide ones](wide_holes).
    pub fn of(sample: &Heightmap, holes: Option<&Heightmap>) -> Option<Self> {
        let (sides, points @ [across, down]) = (sample.sides(), sides_within(sample.sides(), POINTS));
        let on = |map: &Heightmap, column, row| {
            map.at(nearest(column, across, map.width()), nearest(row, down, map.height()))
        };
        let heights = grid_values(across, down, |column, row| {
            Some(on(sample, column, row)).filter(|_| holes.is_none_or(|holes| on(holes, column, row) == 0.0))
        });
        let sea = sea_among(heights.iter().flatten().copied().collect());
        let cell = |height: &Option<f32>| match height {
            None => Cell::Filled,
            Some(height) if sea.is_some_and(|[low, high]| (low..=high).contains(height)) => Cell::Sea,
            Some(_) => Cell::Ground,
        };
        (holes.is_some() || sea.is_some()).then(|| Self { sides, points, cells: heights.iter().map(cell).collect() })
    }

    fn shares_of(cells: impl ExactSizeIterator<Item = Cell>) -> Shares {
        let (share, mut shares) = (1.0 / cells.len() as f32, Shares::default());
        cells.for_each(|cell| match cell {
            Cell::Filled => shares.filled += share,
            Cell::Sea => shares.sea += share,
            Cell::Ground => {}
        });
        shares
    }

    pub fn whole(&self) -> Shares {
        Self::shares_of(self.cells.iter().copied())
    }

    /// Of the patch with this number in the sample, with the ground around it that its bands show.
    pub fn patch(&self, tiling: Tiling, number: usize) -> Shares {
        let columns = tiling.patches_along(self.sides[0]).max(1);
        let point = |axis: usize, index: usize| {
            let share = (index as f32 + 0.5) / PATCH_POINTS as f32 * (1.0 + 2.0 * MARGIN) - MARGIN;
            let start = tiling.start([number % columns, number / columns][axis]);
            let vertex = (start as f32 + share * tiling.patch_side() as f32).abs() as usize;
            nearest(vertex.min(self.sides[axis] - 1), self.sides[axis], self.points[axis])
        };
        let cell = |at: usize| self.cells[point(1, at / PATCH_POINTS) * self.points[0] + point(0, at % PATCH_POINTS)];
        Self::shares_of((0..PATCH_POINTS * PATCH_POINTS).map(cell))
    }

    /// The numbers of its patches, with their shares.
    pub fn patches(&self, tiling: Tiling) -> impl Iterator<Item = (usize, Shares)> {
        let count = tiling.patches_along(self.sides[0]) * tiling.patches_along(self.sides[1]);
        (0..count).step_by(count.div_ceil(MOST_PATCHES).max(1)).map(move |number| (number, self.patch(tiling, number)))
    }

    /// The largest square of the sample that is all ground, give or take a speck.
    pub fn largest_square(&self) -> Window {
        let (across, mut sizes) = (self.points[0], vec![0_usize; self.cells.len()]);
        let is_speck = |at: usize| [1, across].iter().all(|&step| at >= step && self.cells[at - step] == Cell::Ground);
        for at in (0..self.cells.len()).filter(|&at| self.cells[at] == Cell::Ground || is_speck(at)) {
            let is_inside = at % across > 0 && at >= across;
            sizes[at] =
                1 + if is_inside { sizes[at - 1].min(sizes[at - across]).min(sizes[at - across - 1]) } else { 0 };
        }
        let (last, size) = sizes.into_iter().enumerate().max_by_key(|square| square.1).unwrap_or_default();
        let vertex = |axis: usize, back: usize| {
            nearest([last % across, last / across][axis] - back, self.points[axis], self.sides[axis])
        };
        let origin = [0, 1].map(|axis| vertex(axis, size.max(1) - 1));
        Window { origin, size: [0, 1].map(|axis| vertex(axis, 0) + 1 - origin[axis]) }
    }
}
