//! Horn's 3×3 slope at every vertex.

use fearless_simd::{Level as Instructions, dispatch};

use super::Mask;
use super::ranks::Ranks;
use crate::heightmap::Heightmap;
use crate::math::simd::widest;
use crate::math::square;
use crate::steps::{VERTICES_A_STEP, bands, pause_if_large};
use crate::surface::Water;

/// Slopes as the squared length of Horn's two weighted sums, which orders them with no root and no division.
pub(crate) struct Slopes {
    squares: Vec<f32>,
    width: usize,
    cell_size: f32,
}

impl Slopes {
    pub fn of(map: &Heightmap) -> Self {
        Self::of_values(map.values(), map.width(), map.cell_size())
    }

    pub fn of_values(heights: &[f32], width: usize, cell_size: f32) -> Self {
        Self::with(widest(), heights, width, cell_size)
    }

    fn with(instructions: Instructions, heights: &[f32], width: usize, cell_size: f32) -> Self {
        let mut squares = vec![0.0; heights.len()];
        dispatch!(instructions, _ => for (row, squares) in squares.chunks_exact_mut(width).enumerate() {
            fill_row(heights, row, squares);
        });
        Self { squares, width, cell_size }
    }

    /// Those of a map, in steps. They are infinite under the sea, and under water that is too deep to wade.
    pub async fn of_ground(map: &Heightmap, sea_level: Option<f32>, water: &Water) -> Self {
        let (heights, width) = (map.values(), map.width());
        let mut squares = vec![0.0; heights.len()];
        for rows in bands(map.sides(), 4 * VERTICES_A_STEP) {
            dispatch!(widest(), _ => for row in rows.clone() {
                fill_row(heights, row, &mut squares[row * width..][..width]);
            });
            pause_if_large(heights.len()).await;
        }
        let mut slopes = Self { squares, width, cell_size: map.cell_size() }.drown(map, sea_level);
        water.deep().for_each(|index| slopes.squares[index] = f32::INFINITY);
        pause_if_large(heights.len()).await;
        slopes
    }

    /// The vertices below a slope of `percent`, in one pass that keeps only a row of slopes.
    pub fn walkable(heights: &[f32], width: usize, cell_size: f32, percent: f64) -> Mask {
        let mut one_row = Self { squares: vec![0.0; width], width, cell_size };
        let (limit, mut mask) = (one_row.square_of(percent), Mask::empty(width, heights.len() / width));
        dispatch!(widest(), simd => for row in 0..heights.len() / width {
            fill_row(heights, row, &mut one_row.squares);
            mask.set_row_below(simd, row, &one_row.squares, limit);
        });
        mask
    }

    pub fn ranks(&self) -> Ranks<'_> {
        Ranks::new(&self.squares)
    }

    /// The steepest square below `limit`, and the gentlest that is not.
    pub fn gap_around(&self, limit: f32) -> [f32; 2] {
        // As whole numbers, which are in the same order, this runs on vectors.
        let (limit, mut below, mut above) = (limit.to_bits(), 0, f32::MAX.to_bits());
        dispatch!(widest(), _ => for square in &self.squares {
            let bits = square.to_bits();
            (below, above) = (below.max(if bits < limit { bits } else { 0 }), above.min(if bits < limit { u32::MAX } else { bits }));
        });
        [below, above].map(f32::from_bits)
    }

    /// Makes the ground below `sea_level` count as infinitely steep.
    pub fn drown(mut self, map: &Heightmap, sea_level: Option<f32>) -> Self {
        if let Some(sea_level) = sea_level {
            for (square, &height) in self.squares.iter_mut().zip(map.values()) {
                *square = if height < sea_level { f32::INFINITY } else { *square };
            }
        }
        self
    }

    pub fn squares(&self) -> &[f32] {
        &self.squares
    }

    /// What a slope of `percent` is among [`Self::squares`].
    pub fn square_of(&self, percent: f64) -> f32 {
        square(percent * 8.0 * f64::from(self.cell_size) / 100.0) as f32
    }

    pub fn below_square(&self, limit: f32) -> Mask {
        Mask::below(&self.squares, self.width, limit)
    }

    pub fn below(&self, percent: f64) -> Mask {
        self.below_square(self.square_of(percent))
    }
}

impl Heightmap {
    /// The unit normal that goes with Horn's slope, with y up.
    pub(crate) fn vertex_normal(&self, column: usize, row: usize) -> [f32; 3] {
        let [across, down] = self.gradient(column, row);
        let (across, down) = (f64::from(across), f64::from(down));
        let length = (1.0 + across * across + down * down).sqrt();
        [(-across / length) as f32, (1.0 / length) as f32, (-down / length) as f32]
    }

    /// Horn's 3×3 estimate of the slope at a vertex, in percent, or `None` off the map.
    pub fn slope(&self, [column, row]: [usize; 2]) -> Option<f32> {
        self.get([column, row])?;
        Some(Self::slope_amid(window(self, column, row), self.cell_size()))
    }

    /// The same in the middle of three rows of three heights.
    pub(crate) fn slope_amid(window: [[f32; 3]; 3], cell_size: f32) -> f32 {
        let [across, down] = gradient(window, cell_size);
        100.0 * (across * across + down * down).sqrt()
    }

    /// The rise over the run along the columns and along the rows, by Horn's estimate.
    #[inline]
    pub(crate) fn gradient(&self, column: usize, row: usize) -> [f32; 2] {
        gradient(window(self, column, row), self.cell_size())
    }
}

#[inline(always)]
fn gradient(window: [[f32; 3]; 3], cell_size: f32) -> [f32; 2] {
    let [across, down] = sums(window);
    [across / (8.0 * cell_size), down / (8.0 * cell_size)]
}

#[inline(always)]
fn window(map: &Heightmap, column: usize, row: usize) -> [[f32; 3]; 3] {
    let (left, right) = (column.saturating_sub(1), (column + 1).min(map.width() - 1));
    let three = |heights: &[f32]| [heights[left], heights[column], heights[right]];
    [three(map.row(row.saturating_sub(1))), three(map.row(row)), three(map.row((row + 1).min(map.height() - 1)))]
}

/// Differences come first, so that high ground loses no precision.
#[inline(always)]
fn sums([[a, b, c], [d, _, f], [g, h, i]]: [[f32; 3]; 3]) -> [f32; 2] {
    [(c - a) + 2.0 * (f - d) + (i - g), (g - a) + 2.0 * (h - b) + (i - c)]
}

#[inline(always)]
fn squared(window: [[f32; 3]; 3]) -> f32 {
    let [across, down] = sums(window);
    across * across + down * down
}

#[inline(always)]
fn fill_row(heights: &[f32], row: usize, squares: &mut [f32]) {
    const LANES: usize = 16;
    let (width, last_row) = (squares.len(), heights.len() / squares.len() - 1);
    let (above, own, below) = (row.saturating_sub(1) * width, row * width, (row + 1).min(last_row) * width);
    let (above, own, below) = (&heights[above..][..width], &heights[own..][..width], &heights[below..][..width]);
    macro_rules! at {
        ($above:ident, $own:ident, $below:ident, $left:expr, $middle:expr, $right:expr) => {
            squared([
                [$above[$left], $above[$middle], $above[$right]],
                [$own[$left], 0.0, $own[$right]],
                [$below[$left], $below[$middle], $below[$right]],
            ])
        };
    }
    squares[0] = at!(above, own, below, 0, 0, 1);
    squares[width - 1] = at!(above, own, below, width - 2, width - 1, width - 1);
    if width < LANES + 2 {
        return (1..width - 1).for_each(|x| squares[x] = at!(above, own, below, x - 1, x, x + 1));
    }
    // Whole vectors only: the last one overlaps the one before.
    for block in 0..(width - 2).div_ceil(LANES) {
        let left = (block * LANES).min(width - 2 - LANES);
        let (above, own, below) = (&above[left..][..LANES + 2], &own[left..][..LANES + 2], &below[left..][..LANES + 2]);
        let mut vector = [0.0; LANES];
        for x in 0..LANES {
            vector[x] = at!(above, own, below, x, x + 1, x + 2);
        }
        squares[left + 1..][..LANES].copy_from_slice(&vector);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heightmap::grid_values;
    use crate::math::random::{derive, unit};
    use crate::math::simd::every_level;

    #[test]
    fn every_instruction_set_gives_the_bits_of_one_vertex_at_a_time() {
        for width in [2, 3, 17, 18, 77] {
            let map = Heightmap::from_fn(width, 5, |column, row| unit(derive(column as u64, row as u64))).unwrap();
            let singly = grid_values(width, 5, |column, row| squared(window(&map, column, row)));
            for instructions in every_level() {
                assert_eq!(Slopes::with(instructions, map.values(), width, 1.0).squares, singly);
            }
        }
    }

    #[test]
    fn a_slope_exactly_at_the_limit_is_not_below_it() {
        let ramp = Heightmap::from_fn(5, 3, |column, _| 3.0 * column as f32).unwrap().with_cell_size(10.0).unwrap();
        assert!((ramp.slope([2, 1]).unwrap() - 30.0).abs() < 1e-4);
        assert!(!Slopes::of(&ramp).below(30.0).contains([2, 1]));
        assert!(Slopes::of(&ramp).below(30.001).contains([2, 1]));
    }
}
