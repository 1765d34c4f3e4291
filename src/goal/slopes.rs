//! Horn's 3×3 slope at every vertex.

use fearless_simd::{Level as Instructions, dispatch};

use super::Mask;
use crate::heightmap::Heightmap;
use crate::math::simd::widest;
use crate::math::square;

/// Slopes as the squared length of Horn's two weighted sums, which orders them with no root and no division.
pub(crate) struct Slopes {
    squares: Vec<f32>,
    width: usize,
    cell_size: f32,
}

impl Slopes {
    pub fn of(map: &Heightmap) -> Self {
        Self::with(widest(), map)
    }

    fn with(instructions: Instructions, map: &Heightmap) -> Self {
        let mut squares = vec![0.0; map.values().len()];
        dispatch!(instructions, _ => fill(map, &mut squares));
        Self { squares, width: map.width(), cell_size: map.cell_size() }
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
    /// Horn's 3×3 estimate of the slope at a vertex, in percent, or `None` off the map.
    pub fn slope(&self, column: usize, row: usize) -> Option<f32> {
        self.get(column, row)?;
        let [across, down] = self.gradient(column, row);
        Some(100.0 * (across * across + down * down).sqrt())
    }

    /// The rise over the run along the columns and along the rows, by Horn's estimate.
    #[inline]
    pub(crate) fn gradient(&self, column: usize, row: usize) -> [f32; 2] {
        sums(window(self, column, row)).map(|sum| sum / (8.0 * self.cell_size()))
    }
}

#[inline(always)]
fn window(map: &Heightmap, column: usize, row: usize) -> [[f32; 3]; 3] {
    let (column, row) = (column as isize, row as isize);
    [row - 1, row, row + 1].map(|row| [column - 1, column, column + 1].map(|column| map.at_clamped(column, row)))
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
fn fill(map: &Heightmap, squares: &mut [f32]) {
    let (width, inner) = (map.width(), map.width() - 2);
    for (row, squares) in squares.chunks_exact_mut(width).enumerate() {
        let (above, own, below) =
            (map.row(row.saturating_sub(1)), map.row(row), map.row((row + 1).min(map.height() - 1)));
        let at = |left: usize, middle: usize, right: usize| {
            squared([
                [above[left], above[middle], above[right]],
                [own[left], own[middle], own[right]],
                [below[left], below[middle], below[right]],
            ])
        };
        (squares[0], squares[width - 1]) = (at(0, 0, 1), at(inner, width - 1, width - 1));
        // Slices of one known length let the loop run on vectors with no bounds checks.
        let (a, b, c) = (&above[..inner], &above[1..][..inner], &above[2..][..inner]);
        let (d, f) = (&own[..inner], &own[2..][..inner]);
        let (g, h, i) = (&below[..inner], &below[1..][..inner], &below[2..][..inner]);
        let squares = &mut squares[1..][..inner];
        for x in 0..inner {
            squares[x] = squared([[a[x], b[x], c[x]], [d[x], 0.0, f[x]], [g[x], h[x], i[x]]]);
        }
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
        for width in [2, 3, 77] {
            let map = Heightmap::from_fn(width, 5, |column, row| unit(derive(column as u64, row as u64))).unwrap();
            let singly = grid_values(width, 5, |column, row| squared(window(&map, column, row)));
            for instructions in every_level() {
                assert_eq!(Slopes::with(instructions, &map).squares, singly);
            }
        }
    }

    #[test]
    fn a_slope_exactly_at_the_limit_is_not_below_it() {
        let ramp = Heightmap::from_fn(5, 3, |column, _| 3.0 * column as f32).unwrap().with_cell_size(10.0).unwrap();
        assert!((ramp.slope(2, 1).unwrap() - 30.0).abs() < 1e-4);
        assert!(!Slopes::of(&ramp).below(30.0).contains(2, 1));
        assert!(Slopes::of(&ramp).below(30.001).contains(2, 1));
    }
}
