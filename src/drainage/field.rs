//! A smooth quantity over a map, kept on a coarser grid.

use crate::heightmap::Heightmap;
use crate::math::blur::average_nearby;
use crate::math::lerp;
use crate::parallel;
use crate::steps::{VERTICES_A_STEP, pause};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Field {
    values: Vec<f32>,
    grid: [usize; 2],
    /// Points of the grid for each cell of the map.
    density: [f32; 2],
}

impl Field {
    /// The corners of `grid` lie on those of a map with these `sides`.
    pub fn new(values: Vec<f32>, grid: [usize; 2], sides: [usize; 2]) -> Self {
        Self { values, grid, density: [0, 1].map(|axis| (grid[axis] - 1) as f32 / (sides[axis] - 1) as f32) }
    }

    /// Averaged over `reach` points each way, three times, which leaves no corners.
    pub fn blurred(mut self, reach: usize) -> Self {
        (0..3).for_each(|_| average_nearby(&mut self.values, self.grid[0], reach));
        self
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The point before a place on an axis, and how far past it the place is.
    #[inline]
    fn locate(&self, axis: usize, place: f32) -> (usize, f32) {
        let point = place * self.density[axis];
        let before = (point as u32 as usize).min(self.grid[axis] - 2);
        (before, point - before as f32)
    }

    /// At a column and row of the map.
    #[inline]
    pub fn at(&self, [column, row]: [f32; 2]) -> f32 {
        let ((left, across), (top, down)) = (self.locate(0, column), self.locate(1, row));
        let along = |row: usize| {
            lerp(self.values[row * self.grid[0] + left], self.values[row * self.grid[0] + left + 1], across)
        };
        lerp(along(top), along(top + 1), down)
    }

    /// Gives each height of `map` to `changed`, with the values of `fields` at its vertex.
    pub async fn change_heights<const N: usize>(
        map: &mut Heightmap,
        fields: [&Self; N],
        changed: impl Fn(f32, [f32; N]) -> f32 + Sync,
    ) {
        /// The rows that a thread takes at a time.
        const RUN: usize = 32;
        let width = map.width();
        let rows = (VERTICES_A_STEP / width).max(1);
        for (step, heights) in map.values_mut().chunks_mut(rows * width).enumerate() {
            parallel::for_each(heights.chunks_mut(RUN * width).enumerate(), |(run, heights)| {
                let mut values = [(); N].map(|()| vec![0.0; width]);
                for (heights, row) in heights.chunks_mut(width).zip(step * rows + run * RUN..) {
                    fields.iter().zip(&mut values).for_each(|(field, values)| field.fill_row(row, values));
                    let values = values.each_ref().map(|values| &values[..heights.len()]);
                    for (column, height) in heights.iter_mut().enumerate() {
                        *height = changed(*height, std::array::from_fn(|field| values[field][column]));
                    }
                }
            });
            pause().await;
        }
    }

    /// Along a whole row of the map.
    pub fn fill_row(&self, row: usize, values: &mut [f32]) {
        let (top, down) = self.locate(1, row as f32);
        let point = |column: usize| {
            lerp(self.values[top * self.grid[0] + column], self.values[(top + 1) * self.grid[0] + column], down)
        };
        let mut first = 0;
        for left in 0..self.grid[0] - 1 {
            let next = if left + 2 == self.grid[0] {
                values.len()
            } else {
                (((left + 1) as f32 / self.density[0]) as usize + 1).min(values.len())
            };
            let (from, to) = (point(left), point(left + 1));
            for (column, value) in (first as i32..).zip(&mut values[first..next]) {
                *value = lerp(from, to, column as f32 * self.density[0] - left as f32);
            }
            first = next;
        }
    }
}
