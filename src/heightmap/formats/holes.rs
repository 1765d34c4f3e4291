//! Fills the cells for which a file has no height.

use super::Grid;

/// Grows the ground into the `holes` a ring at a time, each cell taking the mean of its known neighbours.
pub(super) fn fill(grid: &mut Grid, holes: &[usize]) {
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
