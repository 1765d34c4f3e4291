//! The outlines of the rock, the water and the tiers. Each is a signed distance, which is positive inside.

use super::curves::{smooth_max, smooth_min};
use super::fields::{fill, noise, symmetric};
use super::outcrops::{self, Outcrop};
use crate::battlefield::arena::{Grid, SEA_DEPTH};
use crate::battlefield::clearance::distances;
use crate::battlefield::graph::{BorderKind, RIDGE};
use crate::battlefield::layout::RegionKind;
use crate::battlefield::plan::Plan;
use crate::battlefield::polygon::nearest_on;
use crate::battlefield::symmetry::dot;
use crate::goal::PinKind;
use crate::math::blur::average_nearby;
use crate::math::line::Point;
use crate::math::{distance, smoothstep, square};

/// The cells to a unit of length on which outlines are drawn, whatever the level's size.
pub(in crate::battlefield) const CELLS: f32 = 26.0;

pub(super) struct Outlines {
    pub grid: Grid,
    pub rock: Vec<f32>,
    pub water: Vec<f32>,
    /// Of the ground that is at least on the second tier, and on the third.
    pub plateaus: [Vec<f32>; 2],
    /// How freely the ground may roll, from 0 to 1.
    pub rolling: Vec<f32>,
    pub outcrops: Vec<Outcrop>,
}

impl Outlines {
    pub fn new(plan: &Plan) -> Self {
        let (arena, grid) = (&plan.arena, plan.arena.grid_of(CELLS));
        let points: Vec<_> = grid.points().map(|point| plan.warp.to_diagram(point)).collect();
        let [water, rock, low, middle, high] = nearest_of_each_kind(plan, &points);
        let floor = |at: usize| low[at].min(middle[at]).min(high[at]);
        // Rock runs on under water, and tiers under both, so that no ledge is left between two obstacles.
        let mut outlines = Self {
            rock: outline(grid, 3, |at| rock[at] < floor(at)),
            water: outline(grid, 5, |at| water[at] < floor(at).min(rock[at])),
            plateaus: [
                outline(grid, 3, |at| middle[at].min(high[at]) < low[at]),
                outline(grid, 3, |at| high[at] < low[at].min(middle[at])),
            ],
            rolling: vec![1.0; grid.count()],
            outcrops: Vec::new(),
            grid,
        };
        outlines.roughen(plan);
        outlines.add_ridges(plan, &points);
        for (kind, field) in [(PinKind::Water, &mut outlines.water), (PinKind::Peak, &mut outlines.rock)] {
            for mark in arena.marked(kind) {
                let radius = if kind == PinKind::Peak { 1.8 * mark.radius } else { mark.radius } + 0.15;
                for (index, point) in grid.around(&[mark.centre], radius + 0.5) {
                    field[index] = smooth_max(field[index], radius - distance(point, mark.centre), 0.1);
                }
            }
        }
        for (centre, radius) in plan.level_places() {
            outlines.level(plan, centre, radius);
        }
        for gate in plan.gates.iter().filter(|gate| gate.kind == BorderKind::Ramp) {
            outlines.calm(gate.centre, 0.5 * arena.ramp_length, 0.3);
        }
        let clearances = (0..grid.count()).map(|index| outlines.clearance(index)).collect();
        outlines.outcrops = outcrops::choose(plan, grid, clearances);
        for outcrop in &outlines.outcrops {
            for (index, point) in grid.around(&outcrop.ends, outcrop.radius + 0.5) {
                outlines.rock[index] = smooth_max(outlines.rock[index], outcrop.depth(point), 0.05);
            }
        }
        outlines
    }

    /// About how far a vertex is from the nearest obstacle. It is negative inside one.
    pub fn clearance(&self, index: usize) -> f32 {
        let cliffs = self.plateaus[0][index].abs().min(self.plateaus[1][index].abs()) - 0.06;
        cliffs.min(-self.rock[index]).min(-self.water[index])
    }

    /// Gives every outline headlands and bays, and the arena its rim.
    fn roughen(&mut self, plan: &Plan) {
        let (arena, grid) = (&plan.arena, self.grid);
        let wave = |length: f32, number: u32| {
            fill(grid, |point| {
                noise(point, length, plan.seed, number) + 0.5 * noise(point, 0.43 * length, plan.seed, !number)
            })
        };
        let [spurs, coves, bends, rim] =
            symmetric([wave(0.6, 11), wave(0.9, 12), wave(0.8, 13), wave(1.3, 14)], &arena.group, grid, 0.5);
        let mut held = vec![1.0_f32; grid.count()];
        for gate in plan.narrow_gates() {
            let near = grid.around(&[gate.centre], 0.5);
            near.for_each(|(at, point)| held[at] = held[at].min(smoothstep(0.15, 0.5, distance(point, gate.centre))));
        }
        for (at, point) in grid.points().enumerate() {
            self.rock[at] += 0.15 * spurs[at];
            self.water[at] += 0.26 * coves[at];
            self.plateaus.iter_mut().for_each(|plateau| plateau[at] += 0.1 * held[at] * bends[at]);
            let sides = arena.rim.iter().map(|&(normal, offset)| offset - dot(normal, point));
            // A square map needs no wall round it, so there the rock may thin out to nothing.
            let (field, depth, mean, sway) = match (arena.is_island, arena.is_round()) {
                (true, false) => {
                    (&mut self.water, sides.fold(99.0, |all, side| smooth_min(all, side, 0.9)), SEA_DEPTH, 0.3)
                }
                (true, true) => (&mut self.water, arena.depth(point), SEA_DEPTH, 0.3),
                (false, true) => (&mut self.rock, arena.depth(point), 0.07, 0.3),
                (false, false) => (&mut self.rock, arena.depth(point), -0.03, 0.55),
            };
            let reach = mean + sway * held[at] * rim[at];
            let reach = if arena.is_round() || arena.is_island { smooth_max(reach, 0.02, 0.05) } else { reach };
            field[at] = smooth_max(field[at], reach - depth, 0.16);
        }
        // Land that is left between two waters would end in a spike.
        (0..2).for_each(|_| average_nearby(&mut self.water, grid.sides[0], 3));
    }

    /// `points` are the vertices' places in the diagram.
    fn add_ridges(&mut self, plan: &Plan, points: &[Point]) {
        let (graph, mut ridges) = (plan.graph(), vec![-9.0_f32; points.len()]);
        for (edge, _) in plan.diagram.edges.iter().zip(graph.ridges).filter(|edge| edge.1) {
            for (index, _) in self.grid.around(&edge.ends, 0.9) {
                let (along, away) = nearest_on(edge.ends, points[index]);
                let belly = 1.15 - 0.3 * smoothstep(0.3, 0.8, edge.length) * square(2.0 * along - 1.0);
                ridges[index] = ridges[index].max(belly * RIDGE - away);
            }
        }
        self.rock.iter_mut().zip(ridges).for_each(|(rock, ridge)| *rock = smooth_max(*rock, ridge, 0.12));
    }

    /// Clears a disc of obstacles, and puts all of it on one tier.
    fn level(&mut self, plan: &Plan, centre: Point, radius: f32) {
        let tier = plan.graph().regions[plan.room_at(centre)].tier().unwrap_or(0);
        for (index, point) in self.grid.around(&[centre], radius + 1.0) {
            let outside = distance(point, centre) - radius;
            self.rock[index] = smooth_min(self.rock[index], outside, 0.08);
            self.water[index] = smooth_min(self.water[index], outside - 0.1 * f32::from(tier), 0.08);
            for (step, plateau) in (1..).zip(&mut self.plateaus) {
                let own = plateau[index];
                plateau[index] = if step <= tier { own.max(-outside) } else { own.min(outside) };
            }
        }
        self.calm(centre, radius, 0.15);
    }

    fn calm(&mut self, centre: Point, radius: f32, least: f32) {
        for (index, point) in self.grid.around(&[centre], radius + 0.5) {
            let rolling = least + (1.0 - least) * smoothstep(radius, radius + 0.5, distance(point, centre));
            self.rolling[index] = self.rolling[index].min(rolling);
        }
    }
}

/// For water, rock and each tier, each point's distance from the nearest room of that kind.
fn nearest_of_each_kind(plan: &Plan, points: &[Point]) -> [Vec<f32>; 5] {
    let mut nearest = [(); 5].map(|()| vec![f32::MAX; points.len()]);
    for (room, kind) in plan.graph().regions.into_iter().enumerate() {
        let (power, kind) =
            (plan.power(room), kind.tier().map_or(usize::from(kind == RegionKind::Rock), |tier| 2 + usize::from(tier)));
        nearest[kind].iter_mut().zip(points).for_each(|(least, &point)| *least = least.min(power(point)));
    }
    nearest
}

/// The outline of some vertices, with its corners rounded over so many cells.
fn outline(grid: Grid, rounding: usize, is_inside: impl Fn(usize) -> bool) -> Vec<f32> {
    let inside: Vec<_> = (0..grid.count()).map(is_inside).collect();
    let [to_inside, to_outside] = [true, false].map(|side| distances(grid.sides, |index| inside[index] == side));
    let signed = |(out, depth): (f32, f32)| grid.spacing() * (depth - out - 0.5_f32.copysign(depth - out));
    let mut field: Vec<_> = to_inside.into_iter().zip(to_outside).map(signed).collect();
    (0..2).for_each(|_| average_nearby(&mut field, grid.sides[0], rounding));
    field
}
