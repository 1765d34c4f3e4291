//! The broad shape that a search is drawn toward.
//!
//! A goal alone has much the same answer every time. A shape drawn from the seed makes each level another place,
//! and a target heightmap takes the same role with more weight.

use rand::RngExt;

use crate::goal::{Pin, PinKind, Taste};
use crate::heightmap::{Heightmap, Window, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::Stream;
use crate::math::{distance, lerp, smoothstep, square};

/// Points a side at which a patch, and so the guide under it, is summed up.
pub(super) const POINTS: usize = 4;

pub(super) struct Guide {
    /// [`POINTS`] a side for each slot of the grid, with a mean of 0 and a deviation of 1.
    heights: Vec<f32>,
    side: usize,
    /// The columns and rows of those points that are on the level, which is less than all if it is oblong.
    shown: [usize; 2],
    /// How much unlikeness counts in the fitness.
    pub weight: f64,
}

impl Guide {
    /// `target`, stretched over a level of these sides.
    pub fn like(target: &Heightmap, grid: usize, sides: [usize; 2], weight: f64) -> Self {
        let (side, shown) = (grid * POINTS, points_on(sides, grid * POINTS));
        let points = at_points(&target.resized(2 * shown[0] + 1, 2 * shown[1] + 1), shown);
        let heights =
            grid_values(side, side, |column, row| points[row.min(shown[1] - 1) * shown[0] + column.min(shown[0] - 1)]);
        Self::new(heights, side, shown, weight)
    }

    /// Noise, over a tilt and a dome or a bowl of random strengths.
    pub fn random(grid: usize, random: &mut Stream) -> Self {
        Self::to_taste(grid, &Taste::default(), random)
    }

    /// The same, with as many hills and as much of a dome as `taste` has, if it says.
    pub fn to_taste(grid: usize, taste: &Taste, random: &mut Stream) -> Self {
        let (side, noise) = (grid * POINTS, Fractal::new(random.random(), 2));
        let cycles = taste.hills.map_or(random.random_range(1.4..3.4), |hills| hills as f32);
        let [east, south, dome] = [-0.4..0.4, -0.4..0.4, -1.0..1.6_f32].map(|range| random.random_range(range));
        let dome = taste.dome.map_or(dome, |dome| dome as f32);
        let heights = grid_values(side, side, |column, row| {
            let [x, y] = [column, row].map(|index| (index as f32 + 0.5) / side as f32 - 0.5);
            noise.at(x * cycles, y * cycles) + 2.0 * (east * x + south * y) - 2.0 * dome * (x * x + y * y)
        });
        Self::new(heights, side, [side; 2], if taste.hills.is_some() { 1.5 } else { 0.7 })
    }

    /// The same guide on a level of these sides, and drawn to the height that suits each pin.
    pub fn with_pins(self, sides: [usize; 2], pins: &[Pin]) -> Self {
        let Self { mut heights, side, shown, weight } =
            Self::new(self.heights, self.side, points_on(sides, self.side), self.weight);
        for pin in pins {
            let wanted = match pin.kind {
                PinKind::Water => -1.9,
                PinKind::Start | PinKind::Flat => -0.3,
                PinKind::Peak => 2.4,
            };
            let centre = [0, 1].map(|axis| pin.place[axis] as f32 * shown[axis] as f32 - 0.5);
            let reach = 0.16 * side as f32 + 1.5 * pin.radius as f32 * shown[0].min(shown[1]) as f32;
            for cell in Window::disc(centre, reach, [side; 2]) {
                let height = &mut heights[cell[1] * side + cell[0]];
                *height =
                    lerp(*height, wanted, smoothstep(reach, 0.2 * reach, distance(cell.map(|at| at as f32), centre)));
            }
        }
        Self::new(heights, side, shown, weight)
    }

    fn new(mut heights: Vec<f32>, side: usize, shown: [usize; 2], weight: f64) -> Self {
        let on_level: Vec<_> = heights.chunks(side).take(shown[1]).flat_map(|row| &row[..shown[0]]).copied().collect();
        let (mean, deviation) = mean_and_deviation(&on_level);
        heights.iter_mut().for_each(|height| *height = (*height - mean) / deviation);
        Self { heights, side, shown, weight }
    }

    /// Whether any of a slot of the grid is on the level.
    pub fn shows(&self, slot: usize) -> bool {
        let grid = self.side / POINTS;
        slot % grid * POINTS < self.shown[0] && slot / grid * POINTS < self.shown[1]
    }

    /// The guide's heights over one slot of the grid, row by row.
    pub fn over(&self, slot: usize) -> impl Iterator<Item = f32> {
        let grid = self.side / POINTS;
        let first = slot / grid * POINTS * self.side + slot % grid * POINTS;
        (0..POINTS * POINTS).map(move |point| self.heights[first + point / POINTS * self.side + point % POINTS])
    }

    /// One less the correlation with the guide: 0 for the same shape at any scale, and 2 for its inverse.
    pub fn unlikeness(&self, shape: &Heightmap) -> f64 {
        let heights = at_points(shape, self.shown);
        let (mean, deviation) = mean_and_deviation(&heights);
        let guide = self.heights.chunks(self.side).flat_map(|row| &row[..self.shown[0]]);
        let agreement: f32 = heights.iter().zip(guide).map(|(own, guide)| (own - mean) / deviation * guide).sum();
        1.0 - f64::from(agreement) / heights.len() as f64
    }
}

/// How many columns and rows of points are on a level of these sides, if its longer one has `most`.
fn points_on(sides: [usize; 2], most: usize) -> [usize; 2] {
    sides.map(|side| (most * (side - 1)).div_ceil(sides[0].max(sides[1]) - 1))
}

/// The heights at the middles of so many columns and rows of equal rectangles.
fn at_points(map: &Heightmap, counts: [usize; 2]) -> Vec<f32> {
    let place = |index: usize, axis: usize| (index as f32 + 0.5) / counts[axis] as f32 * (map.sides()[axis] - 1) as f32;
    grid_values(counts[0], counts[1], |column, row| map.bilinear(place(column, 0), place(row, 1)))
}

/// The mean of `values` and their standard deviation, which is never 0.
pub(super) fn mean_and_deviation(values: &[f32]) -> (f32, f32) {
    let mean = values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64;
    let variance = values.iter().map(|&value| square(f64::from(value) - mean)).sum::<f64>() / values.len() as f64;
    (mean as f32, (variance.sqrt() as f32).max(1e-12))
}
