//! The broad shape that a search is drawn toward.
//!
//! A goal alone has much the same answer every time. A shape drawn from the seed makes each level another place,
//! and a target heightmap takes the same role with more weight.

use rand::RngExt;

use crate::heightmap::{Heightmap, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::Stream;
use crate::math::square;

/// Points a side at which a patch, and so the guide under it, is summed up.
pub(super) const POINTS: usize = 4;

pub(super) struct Guide {
    /// [`POINTS`] a side for each slot of the grid, with a mean of 0 and a deviation of 1.
    heights: Vec<f32>,
    side: usize,
    /// How much unlikeness counts in the fitness.
    pub weight: f64,
}

impl Guide {
    pub fn like(target: &Heightmap, grid: usize, weight: f64) -> Self {
        let side = grid * POINTS;
        Self::new(at_points(&target.resized(2 * side + 1, 2 * side + 1), side), side, weight)
    }

    /// Noise, over a tilt and a dome or a bowl of random strengths.
    pub fn random(grid: usize, random: &mut Stream) -> Self {
        let (side, noise) = (grid * POINTS, Fractal::new(random.random(), 2));
        let cycles = random.random_range(1.4..3.4);
        let [east, south, dome] = [-0.4..0.4, -0.4..0.4, -1.0..1.6_f32].map(|range| random.random_range(range));
        let heights = grid_values(side, side, |column, row| {
            let [x, y] = [column, row].map(|index| (index as f32 + 0.5) / side as f32 - 0.5);
            noise.at(x * cycles, y * cycles) + 2.0 * (east * x + south * y) - 2.0 * dome * (x * x + y * y)
        });
        Self::new(heights, side, 0.7)
    }

    fn new(heights: Vec<f32>, side: usize, weight: f64) -> Self {
        Self { heights: standardised(heights), side, weight }
    }

    /// The guide's heights over one slot of the grid, row by row.
    pub fn over(&self, slot: usize) -> impl Iterator<Item = f32> {
        let grid = self.side / POINTS;
        let first = slot / grid * POINTS * self.side + slot % grid * POINTS;
        (0..POINTS * POINTS).map(move |point| self.heights[first + point / POINTS * self.side + point % POINTS])
    }

    /// One less the correlation with the guide: 0 for the same shape at any scale, and 2 for its inverse.
    pub fn unlikeness(&self, shape: &Heightmap) -> f64 {
        let heights = standardised(at_points(shape, self.side));
        let agreement: f32 = heights.iter().zip(&self.heights).map(|(own, guide)| own * guide).sum();
        1.0 - f64::from(agreement) / heights.len() as f64
    }
}

/// The heights at the middles of `side` × `side` equal squares.
fn at_points(map: &Heightmap, side: usize) -> Vec<f32> {
    let place = |index: usize| (index as f32 + 0.5) / side as f32 * (map.width() - 1) as f32;
    grid_values(side, side, |column, row| map.bilinear(place(column), place(row)))
}

/// The mean of `values` and their standard deviation, which is never 0.
pub(super) fn mean_and_deviation(values: &[f32]) -> (f32, f32) {
    let mean = values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64;
    let variance = values.iter().map(|&value| square(f64::from(value) - mean)).sum::<f64>() / values.len() as f64;
    (mean as f32, (variance.sqrt() as f32).max(1e-12))
}

fn standardised(mut values: Vec<f32>) -> Vec<f32> {
    let (mean, deviation) = mean_and_deviation(&values);
    values.iter_mut().for_each(|value| *value = (*value - mean) / deviation);
    values
}
