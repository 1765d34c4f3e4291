//! The streams of one scale: scattered points, where each drains to, and how far down it is cut.

use super::field::Field;
use super::flood::{Basin, Flood, with_lip};
use super::scale::Scale;
use crate::heightmap::Heightmap;
use crate::math::blur::average_nearby_in_steps;
use crate::math::order::extremes;
use crate::math::random::{derive, scramble, unit};
use crate::math::{distance, lerp, square};
use crate::parallel;
use crate::steps::{VERTICES_A_STEP, bands, pause, pause_if_large};

/// Each point is the most sunken of so many, so that it finds the valleys that are there already.
const TRIES: usize = 4;
/// The least that a stream falls in a cell, as a share of the cell's size.
const LEAST_FALL: f32 = 0.006;

pub(super) struct Network {
    /// There is a point in each square of a grid with these columns and rows.
    grid: [usize; 2],
    sides: [usize; 2],
    pub points: Vec<Point>,
    /// The height of the stream at each point.
    pub beds: Vec<f32>,
    /// The number of points that drain through each.
    pub areas: Vec<f32>,
    pub flood: Flood,
}

#[derive(Clone, Copy)]
pub(super) struct Point {
    /// In cells.
    pub place: [f32; 2],
    pub ground: f32,
    /// The height that the ground round it gains in a cell.
    pub rise: f32,
}

impl Network {
    pub async fn solve(map: &Heightmap, scale: &Scale, seed: u64) -> Self {
        let grid = map.sides().map(|side| (((side - 1) as f32 / scale.spacing).round() as usize).max(2) + 1);
        let points = scatter(map, grid, seed).await;
        let (sea_level, width) = (scale.sea_level, grid[0]);
        // A smooth slope would have parallel streams that never join.
        let roughened = |(index, point): (usize, &Point)| {
            let dip = 0.5 * scale.power.min(0.3) * point.rise * scale.spacing * unit(derive(!seed, index as u64));
            (point.ground - dip).max(sea_level.map_or(f32::MIN, |sea| sea.min(point.ground)))
        };
        let mut beds: Vec<_> = points.iter().enumerate().map(roughened).collect();
        pause_if_large(beds.len()).await;
        let (lowest, highest) = extremes(&beds);
        let closeness = |one: usize, other: usize, _| 1.0 / distance(points[one].place, points[other].place).max(0.01);
        let least_fall = LEAST_FALL * map.cell_size();
        // With no sea, even the lowest ground must be able to drain across the whole map.
        let base = sea_level.unwrap_or(lowest - least_fall * map.width().max(map.height()) as f32);
        let mut round = 1;
        loop {
            let lipped = (scale.number == 0).then(|| with_lip(&beds, width, sea_level, 0.2 * (highest - lowest), 2.5));
            let flood =
                Basin { heights: lipped.as_ref().unwrap_or(&beds), width, sea_level }.flood(&[], closeness).await;
            pause().await;
            let areas = flood.catchments();
            pause_if_large(4 * beds.len()).await;
            // A hollow's rim is cut through. At first that is only done in part, and the rest of the hollow silts up.
            let breached = if round == 1 && scale.number == 0 { 0.6 } else { 1.0 };
            for (from, to) in flood.links().rev() {
                let sill = (beds[from] - 0.5 * least_fall * scale.spacing).max(base);
                beds[to] = lerp(beds[to], beds[to].min(sill), breached);
            }
            pause_if_large(4 * beds.len()).await;
            let stream = Streams { points: &points, areas: &areas, scale, base };
            stream.cut(&flood, &mut beds, least_fall).await;
            if round == scale.rounds {
                return Self { grid, sides: map.sides(), points, beds, areas, flood };
            }
            round += 1;
        }
    }

    /// A quantity that has a value at each point.
    pub fn field(&self, value_of: impl Fn(usize) -> f32) -> Field {
        Field::new((0..self.points.len()).map(value_of).collect(), self.grid, self.sides)
    }
}

struct Streams<'a> {
    points: &'a [Point],
    areas: &'a [f32],
    scale: &'a Scale,
    /// No stream is cut below this height.
    base: f32,
}

impl Streams<'_> {
    /// Braun and Willett's implicit step, which is stable at any strength because it works upstream from the outlets.
    async fn cut(&self, flood: &Flood, beds: &mut [f32], least_fall: f32) {
        let Self { points, areas, scale, base } = *self;
        for (count, from) in flood.order.iter().map(|&from| from as usize).enumerate() {
            if count.is_multiple_of(VERTICES_A_STEP / 2) {
                pause().await;
            }
            let to = flood.receivers[from] as usize;
            // How far upstream a step in the bed would wander, in cells.
            let retreat = scale.power * (areas[from].min(scale.catchment).sqrt() - 1.0) * scale.spacing;
            if from == to {
                // A stream that leaves by the rim goes on downhill beyond it.
                beds[from] = (beds[from] - 0.5 * retreat * points[from].rise).max(base.min(beds[from]));
                continue;
            }
            let (length, below) = (distance(points[from].place, points[to].place).max(0.01), beds[to].max(base));
            beds[from] = lerp(below, beds[from], length / (length + retreat)).max(below + least_fall * length);
        }
    }
}

async fn scatter(map: &Heightmap, grid: [usize; 2], seed: u64) -> Vec<Point> {
    let mut points = Vec::with_capacity(grid[0] * grid[1]);
    for rows in bands(grid, 1 << 16) {
        let point = |index: usize| point_in(map, grid, [index % grid[0], index / grid[0]], derive(seed, index as u64));
        points.extend(parallel::map_range(rows.start * grid[0]..rows.end * grid[0], 1024, point));
        pause().await;
    }
    let mut rises: Vec<_> = points.iter().map(|point| point.rise).collect();
    average_nearby_in_steps(&mut rises, grid[0], 1).await;
    points.iter_mut().zip(rises).for_each(|(point, rise)| point.rise = rise);
    points
}

fn point_in(map: &Heightmap, grid: [usize; 2], square_at: [usize; 2], mut hash: u64) -> Point {
    let last = map.sides().map(|side| (side - 1) as f32);
    let step = [0, 1].map(|axis| last[axis] / (grid[axis] - 1) as f32);
    let middle = [0, 1].map(|axis| square_at[axis] as f32 * step[axis]);
    let place = |shift: [f32; 2]| [0, 1].map(|axis| (middle[axis] + shift[axis] * step[axis]).clamp(0.0, last[axis]));
    let height = |shift: [f32; 2]| map.bilinear(place(shift)[0], place(shift)[1]);
    let tilt = [height([0.5, 0.0]) - height([-0.5, 0.0]), height([0.0, 0.5]) - height([0.0, -0.5])];
    // Points of the rim stay on it.
    let leeway = [0, 1].map(|axis| if square_at[axis].is_multiple_of(grid[axis] - 1) { 0.0 } else { 0.9 });
    let mut best = (f32::MAX, [0.0; 2]);
    for _ in 0..TRIES {
        hash = scramble(hash);
        let shift = [(unit(hash) - 0.5) * leeway[0], (unit(hash << 24) - 0.5) * leeway[1]];
        let level = height(shift) - tilt[0] * shift[0] - tilt[1] * shift[1];
        best = if level < best.0 { (level, shift) } else { best };
    }
    let rise = (square(tilt[0] / step[0]) + square(tilt[1] / step[1])).sqrt();
    Point { place: place(best.1), ground: height(best.1), rise }
}
