//! Carves the valley of each stream into the ground. Where valleys overlap, the deepest holds.

use fearless_simd::dispatch;

use super::field::Field;
use super::network::Network;
use super::scale::Scale;
use crate::heightmap::Heightmap;
use crate::math::simd::widest;
use crate::math::{lattice, lerp, smoothstep, square};
use crate::parallel;
use crate::steps::{VERTICES_A_STEP, pause};

/// Rows that are carved together, and vertices of a row that are.
const ROWS: usize = 32;
const LANES: usize = 8;
/// How far valleys wander from the straight lines between their points, in spacings.
const WANDER: f32 = 0.22;

/// The valley of the stream between two points. Each pair is at its upper and its lower end.
struct Valley {
    ends: [[f32; 2]; 2],
    grounds: [f32; 2],
    depths: [f32; 2],
    /// In cells: the half width of its flat floor, and the width of each of its sides.
    floors: [f32; 2],
    sides: [f32; 2],
    /// How much of the ground's own tilt and unevenness is planed off at its bottom.
    planing: f32,
}

pub(super) async fn carve(map: &mut Heightmap, network: &Network, scale: &Scale, seed: u64) {
    let (width, cell_size) = (map.width(), map.cell_size());
    let uplift = scale.uplift * scale.spacing * cell_size;
    let mut bands: Vec<Vec<Valley>> = (0..map.height().div_ceil(ROWS)).map(|_| Vec::new()).collect();
    let cut = |point: usize| network.points[point].ground - network.beds[point];
    let valley = |point: usize| Section::at(point, network, scale, uplift, cell_size);
    for part in network.flood.order.chunks(VERTICES_A_STEP / 8) {
        for (from, to) in network.flood.links_of(part) {
            let (upper, lower) = (valley(from), valley(to));
            let new = || Valley {
                ends: [from, to].map(|point| network.points[point].place),
                grounds: [from, to].map(|point| network.points[point].ground),
                depths: [upper.depth, lower.depth],
                floors: [upper.floor, lower.floor.min(upper.floor + 0.1 * scale.spacing)],
                sides: [upper.side, lower.side],
                planing: 0.7 * smoothstep(1.0, 4.0, network.areas[from].sqrt()) * (10.0 * scale.power).min(1.0),
            };
            let [first, last] = new().span(1, scale).map(|row| (row / ROWS).min(bands.len() - 1));
            bands[first..=last].iter_mut().for_each(|band| band.push(new()));
        }
        pause().await;
    }
    // The land rises by about as much as is taken off it, so that it keeps the heights that it was bred for.
    let rebound = network.field(|point| 0.7 * cut(point).max(0.0) + uplift).blurred(1);
    let carver = Carver { scale, rebound, width, seed: seed as u32 };
    let together = (VERTICES_A_STEP / (ROWS * width)).max(1);
    for (step, heights) in map.values_mut().chunks_mut(together * ROWS * width).enumerate() {
        parallel::for_each(heights.chunks_mut(ROWS * width).enumerate(), |(number, heights)| {
            let number = step * together + number;
            carver.carve_band(heights, number * ROWS, &bands[number]);
        });
        pause().await;
    }
}

/// A valley's shape at one point.
struct Section {
    depth: f32,
    floor: f32,
    side: f32,
}

impl Section {
    fn at(index: usize, network: &Network, scale: &Scale, uplift: f32, cell_size: f32) -> Self {
        let (point, size) = (network.points[index], network.areas[index].sqrt());
        let glacier = scale.ice * smoothstep(1.5, 4.5, size);
        let depth = point.ground - network.beds[index]
            + uplift * smoothstep(scale.keeping_pace[0], scale.keeping_pace[1], size)
            + 0.3 * glacier * scale.spacing * cell_size;
        let side = depth / (scale.walls * (point.rise + 0.12 * cell_size));
        let floor =
            if scale.number == 0 { (0.1 * smoothstep(2.0, 8.0, size) + 0.1 * glacier) * scale.spacing } else { 0.0 };
        Self { depth, floor, side: side.clamp(0.6 * scale.spacing, scale.widest * scale.spacing) }
    }
}

impl Valley {
    /// The first and the last column or row that it may touch.
    fn span(&self, axis: usize, scale: &Scale) -> [usize; 2] {
        let reach = [0, 1].map(|end| self.floors[end] + self.sides[end] + WANDER * scale.spacing);
        let (one, other) = (self.ends[0][axis], self.ends[1][axis]);
        [((one - reach[0]).min(other - reach[1]) + 1.0) as usize, (one + reach[0]).max(other + reach[1]) as usize]
    }
}

struct Carver<'a> {
    scale: &'a Scale,
    rebound: Field,
    width: usize,
    seed: u32,
}

/// Some vertices of a row: where each lies once it has wandered, its height, and the deepest cut that it has had.
#[derive(Clone, Copy, Default)]
struct Block {
    x: [f32; LANES],
    y: [f32; LANES],
    heights: [f32; LANES],
    cuts: [f32; LANES],
}

impl Carver<'_> {
    fn carve_band(&self, heights: &mut [f32], first_row: usize, valleys: &[Valley]) {
        let (stride, rows) = (self.width.div_ceil(LANES), heights.len() / self.width);
        let mut blocks = vec![Block::default(); stride * rows];
        dispatch!(widest(), _ => {
            for (row, (blocks, heights)) in blocks.chunks_exact_mut(stride).zip(heights.chunks_exact(self.width)).enumerate() {
                self.load_row(blocks, heights, first_row + row);
            }
            for valley in valleys {
                let ([left, right], [top, bottom]) = (valley.span(0, self.scale), valley.span(1, self.scale));
                for row in top.max(first_row) - first_row..(bottom + 1 - first_row).min(rows) {
                    for block in &mut blocks[row * stride..][(left / LANES).min(stride - 1)..(right / LANES + 1).min(stride)] {
                        self.cut(block, valley);
                    }
                }
            }
        });
        let (mut rebounds, sea) = (vec![0.0; self.width], self.scale.sea_level.unwrap_or(f32::MIN));
        for (row, (blocks, heights)) in
            blocks.chunks_exact(stride).zip(heights.chunks_exact_mut(self.width)).enumerate()
        {
            self.rebound.fill_row(first_row + row, &mut rebounds);
            for ((block, heights), rebounds) in blocks.iter().zip(heights.chunks_mut(LANES)).zip(rebounds.chunks(LANES))
            {
                for ((height, cut), rebound) in heights.iter_mut().zip(block.cuts).zip(rebounds) {
                    // The change fades out toward the shore, which keeps its place.
                    let (change, above) = (rebound - cut, (*height - sea).max(0.0));
                    *height += change * (above / (above + change.abs()).max(f32::MIN_POSITIVE));
                }
            }
        }
    }

    #[inline(always)]
    fn load_row(&self, blocks: &mut [Block], heights: &[f32], row: usize) {
        let (frequency, wander) = (1.0 / f64::from(self.scale.spacing), WANDER * self.scale.spacing);
        for (number, (block, heights)) in blocks.iter_mut().zip(heights.chunks(LANES)).enumerate() {
            block.heights[..heights.len()].copy_from_slice(heights);
            for lane in 0..LANES {
                let (column, row) = (f64::from((number * LANES + lane) as i32), f64::from(row as i32));
                let (x, y) = ((0.8 * column + 0.6 * row) * frequency, (0.8 * row - 0.6 * column) * frequency);
                let push = |seed: u32| wander * lattice::gradient(x, y, seed)[0].clamp(-1.0, 1.0);
                block.x[lane] = column as f32 + push(self.seed);
                block.y[lane] = row as f32 + push(!self.seed);
            }
        }
    }

    #[inline(always)]
    fn cut(&self, block: &mut Block, valley: &Valley) {
        let [[from_x, from_y], [to_x, to_y]] = valley.ends;
        let (run_x, run_y) = (to_x - from_x, to_y - from_y);
        let (per_length, rounding, ice) =
            (1.0 / (square(run_x) + square(run_y)).max(1e-6), self.scale.rounding, self.scale.ice);
        // Unlike `max` and `min`, these are one instruction each.
        let (greater, lesser) =
            (|a: f32, b: f32| if a > b { a } else { b }, |a: f32, b: f32| if a < b { a } else { b });
        for lane in 0..LANES {
            let (x, y) = (block.x[lane] - from_x, block.y[lane] - from_y);
            let along = lesser(greater((x * run_x + y * run_y) * per_length, 0.0), 1.0);
            let between = |[upper, lower]: [f32; 2]| lerp(upper, lower, along);
            let away = (square(x - along * run_x) + square(y - along * run_y)).sqrt();
            let up_side = lesser(greater(away - between(valley.floors), 0.0) / between(valley.sides), 1.0);
            // A river leaves a V, and a glacier a U. Both ease off at the top.
            let inside = 1.0 - lerp(up_side, square(up_side), ice);
            let share = square(inside) * (1.0 + rounding) / (inside + rounding);
            let depth = between(valley.depths) + valley.planing * (block.heights[lane] - between(valley.grounds));
            block.cuts[lane] = greater(share * depth, block.cuts[lane]);
        }
    }
}
