//! Damped least squares on small dense matrices. Sums run in sixteen fixed lanes, so any vector width gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

pub const LANES: usize = 16;

/// Rows that are padded with zeros to whole lanes.
#[derive(Clone, Default)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    values: Vec<f32>,
}

impl Matrix {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: vec![0.0; rows * columns.next_multiple_of(LANES)] }
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        self.columns.next_multiple_of(LANES)
    }

    /// With its padding.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.stride()..][..self.stride()]
    }

    /// With its padding.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        let stride = self.stride();
        &mut self.values[row * stride..][..stride]
    }

    /// Two rows, of which the first comes before the second.
    #[inline(always)]
    pub fn rows_mut(&mut self, earlier: usize, later: usize) -> [&mut [f32]; 2] {
        let stride = self.stride();
        let (before, after) = self.values.split_at_mut(later * stride);
        [&mut before[earlier * stride..][..stride], &mut after[..stride]]
    }

    fn transposed(&self) -> Self {
        let mut turned = Self::zeros(self.columns, self.rows);
        for column in 0..self.columns {
            turned.row_mut(column).iter_mut().zip(0..self.rows).for_each(|(value, row)| *value = self.row(row)[column]);
        }
        turned
    }

    /// The lower triangle of the dot products of its rows.
    #[inline(always)]
    fn gram<S: Simd>(&self, simd: S) -> Self {
        let mut gram = Self::zeros(self.rows, self.rows);
        for first in (0..self.rows).step_by(4) {
            let block = [0, 1, 2, 3].map(|next| (first + next).min(self.rows - 1));
            let rows = block.map(|row| self.row(row));
            for other in (0..=block[3]).step_by(3) {
                let others = [0, 1, 2].map(|next| (other + next).min(self.rows - 1));
                let sums = dots(simd, rows, [self.row(others[0]), self.row(others[1]), self.row(others[2])]);
                for (row, sums) in block.into_iter().zip(sums) {
                    others.into_iter().zip(sums).for_each(|(other, sum)| gram.row_mut(row)[other] = sum);
                }
            }
        }
        gram
    }

    #[inline(always)]
    fn times<S: Simd>(&self, simd: S, vector: &[f32]) -> Vec<f32> {
        let mut padded = vector.to_vec();
        padded.resize(self.stride(), 0.0);
        let mut products = vec![0.0; self.rows];
        for (row, product) in products.iter_mut().enumerate() {
            *product = dot(simd, self.row(row), &padded);
        }
        products
    }
}

/// The dot product of each of `rows` with each of `others`, over the length of the first of `others`.
#[inline(always)]
fn dots<S: Simd, const N: usize, const M: usize>(simd: S, rows: [&[f32]; N], others: [&[f32]; M]) -> [[f32; M]; N] {
    let length = others[0].len() / LANES;
    let (mut sums, mut totals) = ([[f32x16::splat(simd, 0.0); M]; N], [[0.0; M]; N]);
    for chunk in (0..length).map(|chunk| chunk * LANES..(chunk + 1) * LANES) {
        for row in 0..N {
            let own = f32x16::from_slice(simd, &rows[row][chunk.clone()]);
            for other in 0..M {
                sums[row][other] += own * f32x16::from_slice(simd, &others[other][chunk.clone()]);
            }
        }
    }
    for row in 0..N {
        for other in 0..M {
            let (low, high) = sums[row][other].split();
            let (low, high) = (low + high).split();
            let quarters: [f32; 4] = (low + high).into();
            totals[row][other] = (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
        }
    }
    totals
}

#[inline(always)]
fn dot<S: Simd>(simd: S, row: &[f32], other: &[f32]) -> f32 {
    dots(simd, [row], [other])[0][0]
}

/// Finds the change to some unknowns that best cancels some errors, for any damping.
pub struct LeastSquares {
    instructions: Level,
    /// A row for each unknown: how each error moves with it.
    slopes: Matrix,
    errors: Vec<f32>,
    /// Of the unknowns or of the errors, whichever are fewer. The answer is the same either way.
    gram: Matrix,
}

impl LeastSquares {
    pub fn new(instructions: Level, slopes: Matrix, errors: Vec<f32>) -> Self {
        let turned = (slopes.columns < slopes.rows).then(|| slopes.transposed());
        let gram = dispatch!(instructions, simd => turned.as_ref().unwrap_or(&slopes).gram(simd));
        Self { instructions, slopes, errors, gram }
    }

    /// The multiplications that it took to set up, and that one change takes.
    pub fn costs(&self) -> [u64; 2] {
        let (side, cells) = (self.gram.rows as u64, (self.slopes.rows * self.slopes.columns) as u64);
        [cells * side / 2, side * side * side / 6]
    }

    /// `None` if rounding has swamped so slight a damping.
    pub fn change(&self, damping: f32) -> Option<Vec<f32>> {
        dispatch!(self.instructions, simd => {
            let factor = cholesky(simd, &self.gram, damping)?;
            Some(if self.slopes.columns < self.slopes.rows {
                self.slopes.times(simd, &solve(simd, &factor, self.errors.clone()))
            } else {
                solve(simd, &factor, self.slopes.times(simd, &self.errors))
            })
        })
    }
}

/// The lower triangle whose product with its transpose is `gram` with `damping` added along its diagonal.
#[inline(always)]
fn cholesky<S: Simd>(simd: S, gram: &Matrix, damping: f32) -> Option<Matrix> {
    let mut factor = Matrix::zeros(gram.rows, gram.rows);
    // By columns, so that no sum waits for the one before it. What is not yet worked out is 0, and adds nothing.
    for column in 0..gram.rows {
        let known = factor.row(column)[..column.next_multiple_of(LANES)].to_vec();
        let square = gram.row(column)[column] + damping - dot(simd, &known, &known);
        let pivot = Some(square.sqrt()).filter(|pivot| pivot.is_normal())?;
        factor.row_mut(column)[column] = pivot;
        for first in (column + 1..gram.rows).step_by(4) {
            let block = [0, 1, 2, 3].map(|next| (first + next).min(gram.rows - 1));
            let sums = dots(simd, block.map(|row| factor.row(row)), [&known]);
            for (row, [sum]) in block.into_iter().zip(sums) {
                factor.row_mut(row)[column] = (gram.row(row)[column] - sum) / pivot;
            }
        }
    }
    Some(factor)
}

#[inline(always)]
fn solve<S: Simd>(simd: S, factor: &Matrix, wanted: Vec<f32>) -> Vec<f32> {
    let mut values = vec![0.0; factor.stride()];
    for (row, wanted) in wanted.into_iter().enumerate() {
        values[row] = (wanted - dot(simd, factor.row(row), &values)) / factor.row(row)[row];
    }
    values.truncate(factor.rows);
    for row in (0..factor.rows).rev() {
        let value = values[row] / factor.row(row)[row];
        values[..row].iter_mut().zip(factor.row(row)).for_each(|(earlier, share)| *earlier -= share * value);
        values[row] = value;
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::{derive, unit};
    use crate::math::simd::every_level;

    #[test]
    fn the_change_solves_the_damped_normal_equations_with_the_same_bits_at_every_level() {
        for (unknowns, count) in [(21, 50), (50, 21), (1, 1), (33, 33)] {
            let slope = |unknown: usize, error: usize| unit(derive(unknown as u64, error as u64)) - 0.5;
            let mut slopes = Matrix::zeros(unknowns, count);
            (0..unknowns * count).for_each(|at| slopes.row_mut(at / count)[at % count] = slope(at / count, at % count));
            let errors: Vec<_> = (0..count).map(|error| slope(99, error)).collect();
            let solved = |level| LeastSquares::new(level, slopes.clone(), errors.clone()).change(0.1).unwrap();
            let changes: Vec<_> = every_level().into_iter().map(solved).collect();
            assert!(changes.iter().all(|change| *change == changes[0]));
            let left =
                |error: usize| errors[error] - (0..unknowns).map(|at| slope(at, error) * changes[0][at]).sum::<f32>();
            for (unknown, change) in changes[0].iter().enumerate() {
                let pull: f32 = (0..count).map(|error| slope(unknown, error) * left(error)).sum();
                assert!((pull - 0.1 * change).abs() < 1e-4);
            }
        }
    }
}
