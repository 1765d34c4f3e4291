//! Fills the cells for which a file or a program has no height.

use super::{Heightmap, is_height};

impl Heightmap {
    /// A map of `values`, and the indices of those that were `nodata` or no height. `None` if all of them were.
    pub(crate) fn filling_holes(
        [width, height]: [usize; 2],
        cell_size: f32,
        values: Vec<f32>,
        nodata: Option<f32>,
    ) -> Option<(Self, Vec<usize>)> {
        let holes: Vec<_> =
            (0..values.len()).filter(|&index| !is_height(values[index]) || Some(values[index]) == nodata).collect();
        let mut map = (holes.len() < values.len()).then(|| Self::from_valid(width, height, cell_size, values))?;
        fill(&mut map, &holes);
        Some((map, holes))
    }
}

/// Grows the ground into the `holes` a ring at a time, each cell taking the mean of its known neighbours.
fn fill(grid: &mut Heightmap, holes: &[usize]) {
    if holes.is_empty() {
        return;
    }
    let (width, height) = (grid.width, grid.height);
    let neighbours = move |index: usize| {
        let (column, row) = (index % width, index / width);
        (row.saturating_sub(1)..(row + 2).min(height))
            .flat_map(move |row| (column.saturating_sub(1)..(column + 2).min(width)).map(move |at| row * width + at))
    };
    let values = &mut grid.values;
    holes.iter().for_each(|&hole| values[hole] = f32::NAN);
    let mut ring: Vec<_> =
        holes.iter().copied().filter(|&hole| neighbours(hole).any(|at| !values[at].is_nan())).collect();
    while !ring.is_empty() {
        let mean_around = |hole: usize| {
            let known = neighbours(hole).map(|at| values[at]).filter(|value| !value.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            sum / count
        };
        let means: Vec<f32> = ring.iter().map(|&hole| mean_around(hole)).collect();
        ring.iter().zip(means).for_each(|(&hole, mean)| values[hole] = mean);
        ring = ring.iter().flat_map(|&hole| neighbours(hole)).filter(|&at| values[at].is_nan()).collect();
        ring.sort_unstable();
        ring.dedup();
    }
}
