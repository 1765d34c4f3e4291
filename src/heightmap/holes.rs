//! Fills the cells for which a file or a program has no height.

use super::{Heightmap, grid_values, is_height};

/// Times that each hole is set to the mean of its neighbours, at the finest scale and at most. Coarser scales have
/// a quarter of the cells, and get twice the sweeps.
const SWEEPS: [usize; 2] = [12, 384];

impl Heightmap {
    /// A map of `values`, and the indices of those that were `nodata` or no height. `None` if all of them were.
    pub(crate) fn filling_holes(
        [width, height]: [usize; 2],
        cell_size: f32,
        mut values: Vec<f32>,
        nodata: Option<f32>,
    ) -> Option<(Self, Vec<u32>)> {
        values
            .iter_mut()
            .filter(|value| !is_height(**value) || Some(**value) == nodata)
            .for_each(|hole| *hole = f32::NAN);
        values.iter().any(|value| !value.is_nan()).then_some(())?;
        let holes = fill([width, height], &mut values, SWEEPS[0]);
        Some((Self::from_valid(width, height, cell_size, values), holes))
    }
}

/// Stretches a membrane over the NaNs, and gives their indices. Each starts from a filled copy of half the size, so
/// that a wide hole takes no more sweeps than a narrow one.
fn fill([width, height]: [usize; 2], values: &mut [f32], sweeps: usize) -> Vec<u32> {
    let count = values.iter().filter(|value| value.is_nan()).count();
    if count == 0 {
        return Vec::new();
    }
    let half = [width, height].map(|side| side.div_ceil(2));
    let mut coarse = grid_values(half[0], half[1], |column, row| {
        let block = [0, 1, 2, 3].map(|corner| {
            values[(2 * row + corner / 2).min(height - 1) * width + (2 * column + corner % 2).min(width - 1)]
        });
        let (sum, known) = block
            .iter()
            .filter(|value| !value.is_nan())
            .fold((0.0, 0.0), |(sum, known), value| (sum + value, known + 1.0));
        sum / known
    });
    fill(half, &mut coarse, (2 * sweeps).min(SWEEPS[1]));

    let mut holes = Vec::with_capacity(count);
    for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
        *value = coarse[index / width / 2 * half[0] + index % width / 2];
        holes.push(index as u32);
    }
    let mut relax = |&hole: &u32| {
        let (hole, column, row) = (hole as usize, (hole % width as u32) as usize, (hole / width as u32) as usize);
        let beside = |is_there: bool, index: usize| values[if is_there { index } else { hole }];
        let across = beside(column > 0, hole.wrapping_sub(1)) + beside(column + 1 < width, hole + 1);
        values[hole] =
            0.25 * (across + (beside(row > 0, hole.wrapping_sub(width)) + beside(row + 1 < height, hole + width)));
    };
    for _ in 0..sweeps / 2 {
        holes.iter().chain(holes.iter().rev()).for_each(&mut relax);
    }
    holes
}
