//! Finds the ways of the roads on a coarse grid.
//!
//! A search keeps its heading, and pays for each turn as well as for each steep step. So it climbs a slope in long
//! traverses with hairpins between them, and not in a staircase of tiny zigzags.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::finish::branches::{Branches, cells_a_unit};
use crate::finish::worksite::Worksite;
use crate::heightmap::{Heightmap, Window, grid_values, sides_within};
use crate::math::blur::average_nearby;
use crate::math::line::{Point, evenly, rounded};
use crate::math::{distance, lattice, smoothstep, square};
use crate::steps::pause;

/// The most points a side.
const SIZE: usize = 171;
/// The steps from a point, in order round the compass.
const STEPS: [[isize; 2]; 16] = [
    [1, 0],
    [2, 1],
    [1, 1],
    [1, 2],
    [0, 1],
    [-1, 2],
    [-1, 1],
    [-2, 1],
    [-1, 0],
    [-2, -1],
    [-1, -1],
    [-1, -2],
    [0, -1],
    [1, -2],
    [1, -1],
    [2, -1],
];
/// What it costs to turn by so many of those, beside 1 for a level step to a neighbour.
const TURNS: [f32; 4] = [0.0, 0.4, 3.5, 10.0];
/// The share of the grade that a way may climb at for no more than its length. Rounding its bends shortens it.
const EASY_CLIMB: f32 = 0.75;
/// What a step costs in a river and on its banks, and in water that has no fords.
const RIVER: f32 = 20.0;
const OPEN_WATER: f32 = 400.0;

/// Joins each of `places`, which are in cells, to the first. The nearest goes first, and each ends on the roads so far.
pub(super) async fn join(worksite: &Worksite, places: &[Point], half_width: f32, grade: f32) -> Branches {
    pause().await;
    let (grid, mut branches) = (Grid::new(worksite, half_width, grade), Branches::default());
    let spacing = (1.5 * cells_a_unit(&worksite.map)).max(1.0);
    let mut waiting: Vec<_> = places.iter().skip(1).copied().collect();
    while !waiting.is_empty() {
        pause().await;
        let ends = if branches.places.is_empty() { &places[..1] } else { &branches.places };
        let rests = grid.costs_to(ends.iter().map(|&place| grid.point_at(place)));
        let rest = |&at: &usize| rests[grid.point_at(waiting[at])];
        let start =
            waiting.remove((0..waiting.len()).min_by(|one, other| rest(one).total_cmp(&rest(other))).unwrap_or(0));
        let mut line: Vec<_> =
            grid.way_from(grid.point_at(start), &rests).await.into_iter().map(|point| grid.place(point)).collect();
        let last = line[line.len() - 1];
        let end = ends.iter().copied().min_by(|&one, &other| distance(one, last).total_cmp(&distance(other, last)));
        line.pop();
        line.splice(..line.len().min(1), [start]);
        line.extend(end);
        let line = rounded(&evenly(&line, spacing, f32::MAX).0, (0.8 * grid.stride[0] / spacing).ceil() as usize);
        branches.add(&line, |_, _| half_width + spacing);
    }
    branches
}

struct Grid {
    sides: [usize; 2],
    /// Cells from one point to the next.
    stride: [f32; 2],
    /// What each of the [`STEPS`] from each point costs. It is infinite if it leaves the grid.
    costs: Vec<[f32; 16]>,
}

impl Grid {
    fn new(worksite: &Worksite, half_width: f32, grade: f32) -> Self {
        let map = &worksite.map;
        let sides @ [width, height] = sides_within(map.sides(), SIZE);
        let stride = [0, 1].map(|axis| (map.sides()[axis] - 1) as f32 / (sides[axis] - 1) as f32);
        let mut grid = Self { sides, stride, costs: Vec::new() };
        let mut ground = map.point_sampled(width, height);
        // A road crosses a river at its surface.
        worksite.waters.levels().step_by(grid.sampling()).for_each(|(index, level)| {
            let point = grid.point_at([(index % map.width()) as f32, (index / map.width()) as f32]);
            ground.values_mut()[point] = ground.values()[point].max(level);
        });
        let tolls = grid.tolls(worksite, &ground, half_width, grade);
        let (heights, steepest) = (ground.values(), grade / 100.0 * ground.cell_size());
        grid.costs = grid_values(width, height, |column, row| {
            STEPS.map(|[right, down]| {
                let index = |[right, down]: [isize; 2]| {
                    let (x, y) = (column.wrapping_add_signed(right), row.wrapping_add_signed(down));
                    (x < width && y < height).then(|| y * width + x)
                };
                let (from, Some(to)) = (row * width + column, index([right, down])) else { return f32::INFINITY };
                let passed =
                    [[right / 2, down / 2], [right - right / 2, down - down / 2]].map(|step| index(step).unwrap_or(to));
                let length = ((right * right + down * down) as f32).sqrt();
                let middle = heights[passed[0]].midpoint(heights[passed[1]]);
                let climb = ((heights[from] - middle).abs() + (middle - heights[to]).abs()) / (length * steepest);
                let toll = 0.25 * (tolls[from] + tolls[to] + tolls[passed[0]] + tolls[passed[1]]);
                length * (1.0 + toll + 0.8 * square(climb.min(1.0)) + 32.0 * (climb - EASY_CLIMB).max(0.0))
            })
        });
        grid
    }

    /// What it costs to pass each point, besides the climb.
    fn tolls(&self, worksite: &Worksite, ground: &Heightmap, half_width: f32, grade: f32) -> Vec<f32> {
        let (map, [width, height], sea) = (&worksite.map, self.sides, worksite.sea_level().unwrap_or(f32::MIN));
        let reach = (half_width + 1.0) / self.stride[0];
        let mut wet: Vec<_> =
            ground.values().iter().map(|&height| if height < sea { OPEN_WATER } else { 0.0 }).collect();
        let water = worksite.waters.water(None);
        let dry = worksite.dry_height();
        for (index, &depth) in water.depths.iter().step_by(self.sampling()) {
            let point = self.point_at([(index % map.width()) as f32, (index / map.width()) as f32]);
            let has_ford = worksite.waters.can_ford(index, dry);
            // A ford across a torrent would lean with it.
            let lean = ground.slope([point % width, point / width]).unwrap_or(0.0) / grade;
            let toll = RIVER * (if depth > water.wading_depth { 2.0 } else { 1.0 } + square(lean));
            wet[point] = wet[point].max(if has_ford { toll } else { OPEN_WATER });
        }
        for reserve in worksite.spared_by_ways() {
            let centre = [0, 1].map(|axis| reserve.centre[axis] / self.stride[axis]);
            Window::disc(centre, reserve.radius / self.stride[0] + 1.0, self.sides)
                .for_each(|[column, row]| wet[row * width + column] += OPEN_WATER);
        }
        average_nearby(&mut wet, width, reach.round().max(1.0) as usize);
        let limit = worksite.goal().slope as f32;
        grid_values(width, height, |column, row| {
            let from_rim = column.min(row).min(width - 1 - column).min(height - 1 - row) as f32;
            let side_slope = ground.slope([column, row]).unwrap_or(0.0) / limit;
            // On a plain, this is all that keeps a road from running dead straight along the grid.
            let whim =
                0.8 * (1.0 + (2.2 * lattice::gradient(column as f64 / 11.3, row as f64 / 11.3, 5)[0]).clamp(-1.0, 1.0));
            let rim = if from_rim <= reach + 0.5 { OPEN_WATER } else { 1.5 * smoothstep(9.0, 0.0, from_rim) };
            wet[row * width + column] + whim + rim + 1.5 * square(side_slope)
        })
    }

    /// To look at one in so many of the wet vertices is enough to find all the points that are wet.
    fn sampling(&self) -> usize {
        (self.stride[0] / 3.0) as usize | 1
    }

    fn point_at(&self, place: Point) -> usize {
        let [column, row] =
            [0, 1].map(|axis| ((place[axis] / self.stride[axis] + 0.5) as usize).min(self.sides[axis] - 1));
        row * self.sides[0] + column
    }

    fn place(&self, point: usize) -> Point {
        [(point % self.sides[0]) as f32 * self.stride[0], (point / self.sides[0]) as f32 * self.stride[1]]
    }

    fn after(&self, point: usize, heading: usize) -> usize {
        point.wrapping_add_signed(STEPS[heading][1] * self.sides[0] as isize + STEPS[heading][0])
    }

    /// The cost of the cheapest way from each point to one of `ends`, if turns were free.
    fn costs_to(&self, ends: impl Iterator<Item = usize>) -> Vec<f32> {
        // The bits of a cost sort as it does.
        let (mut rests, mut open) = (vec![f32::INFINITY; self.costs.len()], BinaryHeap::new());
        for end in ends {
            rests[end] = 0.0;
            open.push(Reverse((0, end as u32)));
        }
        while let Some(Reverse((bits, from))) = open.pop() {
            let (rest, from) = (f32::from_bits(bits), from as usize);
            if rest > rests[from] {
                continue;
            }
            for heading in (0..16).filter(|&heading| self.costs[from][heading].is_finite()) {
                let (to, total) = (self.after(from, heading), rest + self.costs[from][heading]);
                if total < rests[to] {
                    rests[to] = total;
                    open.push(Reverse((total.to_bits(), to as u32)));
                }
            }
        }
        rests
    }

    /// The points of the cheapest way from `start` to where `rests` is 0, turns and all.
    async fn way_from(&self, start: usize, rests: &[f32]) -> Vec<usize> {
        // A state is a point, with the heading that it was reached on.
        let (mut costs, mut previous) = (vec![f32::INFINITY; 16 * rests.len()], vec![0_u8; 16 * rests.len()]);
        costs[16 * start..][..16].fill(0.0);
        // Turns will add about this much, and to count on it makes the search far narrower.
        let rank = |cost: f32, point: usize| (cost + 1.08 * rests[point]).to_bits();
        let mut open: BinaryHeap<_> =
            (0..16).map(|heading| Reverse((rank(0.0, start), 16 * start + heading))).collect();
        let mut taken = 0_u32;
        while let Some(Reverse((bits, state))) = open.pop() {
            let (from, cost) = (state / 16, costs[state]);
            if rests[from] == 0.0 {
                let back = |&state: &usize| {
                    (costs[state] > 0.0)
                        .then(|| 16 * self.after(state / 16, (state + 8) % 16) + usize::from(previous[state]))
                };
                let mut way: Vec<_> = std::iter::successors(Some(state), back).map(|state| state / 16).collect();
                way.reverse();
                return way;
            }
            for turn in (-3..=3_isize).filter(|_| bits == rank(cost, from)) {
                let heading = (state + 16).wrapping_add_signed(turn) % 16;
                let (to, total) =
                    (self.after(from, heading), cost + self.costs[from][heading] + TURNS[turn.unsigned_abs()]);
                if total.is_finite() && total < costs[16 * to + heading] {
                    (costs[16 * to + heading], previous[16 * to + heading]) = (total, (state % 16) as u8);
                    open.push(Reverse((rank(total, to), 16 * to + heading)));
                }
            }
            taken += 1;
            if taken.is_multiple_of(1 << 16) {
                pause().await;
            }
        }
        vec![start]
    }
}
