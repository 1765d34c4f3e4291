//! Heights from outlines: floors, cliffs with scree at their feet, ramps, mountains and shores.
//!
//! All lengths are the arena's, and the slope limit is 58%.

use rayon::prelude::*;

use super::curves::{hinge, smooth_max, smooth_min};
use super::fields::{enlarged, symmetric};
use super::outlines::Outlines;
use super::texture::Texture;
use crate::battlefield::arena::{Arena, Grid, LOWLAND};
use crate::battlefield::graph::{BorderKind, CLIFF};
use crate::battlefield::plan::{Gate, Plan};
use crate::battlefield::symmetry::Group;
use crate::goal::PinKind;
use crate::math::blur::average_nearby;
use crate::math::{distance, lerp, smoothstep, soft_clamp, square};

pub(super) const SLOPE_LIMIT: f32 = 0.58;
/// The width of the beaches.
const BEACH: f32 = 0.3;
/// The slopes of scree and of the rock above it.
const SCREE: f32 = 0.78;
const FACE: f32 = 2.4;
/// The sides of a ramp.
const BANK: f32 = 1.2;

/// What is set by trial, until the ground has its shares.
#[derive(Clone)]
pub(super) struct Trim {
    /// How far the rock's outline is pushed out, at each vertex, and the water's.
    pub rock: Vec<f32>,
    pub water: f32,
    /// The height of the mountains, over their usual one. Low ones go with a shallow sea.
    pub mountains: f32,
    /// The same for the swells of the open ground.
    pub swells: f32,
}

/// All that the heights are made from, at the level's own vertices.
pub(super) struct Relief {
    pub grid: Grid,
    rock: Vec<f32>,
    water: Vec<f32>,
    plateaus: [Vec<f32>; 2],
    rolling: Vec<f32>,
    texture: Texture,
    /// How far each vertex is outside the ground that the gates keep clear.
    beside_gates: Vec<f32>,
    /// The least and the greatest height that the gates and their banks allow each vertex.
    ways: Vec<[f32; 2]>,
    /// The least height of a mountain, where a peak is pinned.
    peaks: Vec<f32>,
    /// What erosion has done to the mountains, and a symmetric likeness of its rills for the rest.
    erosion: Vec<f32>,
    rills: Vec<f32>,
}

impl Relief {
    pub fn new(plan: &Plan, outlines: &Outlines, grid: Grid, texture: Texture) -> Self {
        let fields = [&outlines.rock, &outlines.water, &outlines.plateaus[0], &outlines.plateaus[1], &outlines.rolling];
        let mut fields = fields.map(Vec::clone);
        fields.par_iter_mut().for_each(|field| *field = enlarged(std::mem::take(field), outlines.grid, grid));
        let ([rock, water, middle, high, rolling], count) = (fields, grid.count());
        let (beside_gates, ways, peaks) = (vec![9.0; count], vec![[-9.0, 9.0]; count], vec![0.0; count]);
        let (plateaus, erosion, rills) = ([middle, high], vec![0.0; count], vec![0.0; count]);
        let mut relief =
            Self { grid, rock, water, plateaus, rolling, texture, beside_gates, ways, peaks, erosion, rills };
        plan.narrow_gates().for_each(|gate| relief.open(gate, &plan.arena));
        // An outcrop on an open border has ways round it.
        let is_free = |gate: &&Gate| outlines.outcrops.iter().all(|outcrop| outcrop.depth(gate.centre) < -0.2);
        for gate in plan.gates.iter().filter(|gate| gate.kind == BorderKind::Open).filter(is_free) {
            for (index, point) in grid.around(&[gate.centre], plan.arena.gap_width + 0.4) {
                let beside = distance(point, gate.centre) - 0.55 * plan.arena.gap_width;
                relief.clear(index, beside, f32::from(gate.tiers[0]) * plan.arena.tier_height);
            }
        }
        for mark in plan.arena.marked(PinKind::Peak) {
            let top = 0.55 + 1.2 * mark.radius;
            for (index, point) in grid.around(&[mark.centre], top) {
                relief.peaks[index] = relief.peaks[index].max(top - 1.3 * distance(point, mark.centre));
            }
        }
        relief
    }

    fn open(&mut self, gate: &Gate, arena: &Arena) {
        // A vertex's slope takes in its neighbours, so the last one before a bank is lost.
        let half_width = 0.5 * if gate.kind == BorderKind::Ramp { arena.ramp_width } else { arena.gap_width }
            + 0.5 * self.grid.spacing();
        let half_length = 0.5 * arena.ramp_length;
        let [from, to] = gate.tiers.map(|tier| f32::from(tier) * arena.tier_height);
        for (index, point) in self.grid.around(&[gate.centre], half_length + half_width + 0.5) {
            let (along, aside) = gate.local(point);
            // The way flares toward both ends, which rounds the cliffs or the rock beside it.
            let beside = smooth_max(aside - half_width - 1.2 * square(along), along.abs() - half_length - 0.08, 0.08);
            let run = 0.5 + (along + 0.01 * self.texture.bays[index]) / arena.ramp_length;
            self.clear(index, beside, lerp(from, to, hinge(run, 0.25) - hinge(run - 1.0, 0.25)));
        }
    }

    /// Notes that a vertex is so far `beside` a way of this height.
    fn clear(&mut self, index: usize, beside: f32, height: f32) {
        let ([low, high], bank) =
            (self.ways[index], BANK * hinge(beside - 0.006 * self.texture.gullies[index].max(0.0), 0.03));
        self.ways[index] = [low.max(height - bank), high.min(height + bank)];
        self.beside_gates[index] = self.beside_gates[index].min(beside);
    }

    /// Takes in the change of height that erosion has made at each vertex.
    pub fn weather(&mut self, erosion: Vec<f32>, group: &Group) {
        let mut broad = erosion.clone();
        (0..2).for_each(|_| average_nearby(&mut broad, self.grid.sides[0], (0.09 / self.grid.spacing()) as usize + 1));
        let rills = erosion.iter().zip(broad).map(|(all, broad)| soft_clamp(all - broad, 0.004)).collect();
        ([self.rills], self.erosion) = (symmetric([rills], group, self.grid, 0.2), erosion);
    }

    pub fn heights(&self, arena: &Arena, trim: &Trim, has_sea: bool) -> Vec<f32> {
        let height = |index: usize| self.height(index, arena.tier_height, trim, has_sea);
        (0..self.grid.count()).into_par_iter().with_min_len(4096).map(height).collect()
    }

    #[inline]
    fn height(&self, at: usize, tier_height: f32, trim: &Trim, has_sea: bool) -> f32 {
        let Texture { mountains, swells, grain, bays, gullies } = &self.texture;
        let (bay, gully, beside_gate) = (bays[at], gullies[at], self.beside_gates[at]);
        let inland = if has_sea { (0.012 * bay - self.water[at] - trim.water).max(0.08 - beside_gate) } else { 9.0 };
        let rolling = self.rolling[at]
            * trim.swells
            * (0.015 * soft_clamp(swells[at], 1.5) + 0.0009 * grain[at] + 0.4 * self.rills[at]);
        let floor = if inland < 0.0 {
            0.3 * soft_clamp(inland, 0.3 * trim.mountains.min(1.0))
        } else {
            (LOWLAND + rolling) * (1.0 - square(1.0 - (inland / BEACH).min(1.0)))
        };
        // Cliffs and mountains stand with their feet in the water, so that no beach leads round them.
        let cliff = |step: usize| {
            let outline = self.plateaus[step][at] + 0.016 * bay;
            cliff(smooth_min(outline, inland - 0.02 - CLIFF * 0.8 * step as f32, 0.03), gully, tier_height)
        };
        let [low, high] = self.ways[at];
        let terrace = if low < high { (cliff(0) + cliff(1)).clamp(low, high) } else { low.midpoint(high) };

        let depth = (self.rock[at] + trim.rock[at] + 0.02 * bay)
            .min(beside_gate + 0.005 - 0.006 * (gully + 1.0))
            .min(inland + 0.04);
        if depth < -0.07 {
            return floor + terrace;
        }
        let foot = SCREE * hinge(depth + 0.012 + 0.007 * gully, 0.035);
        let (inside, sample) = (smoothstep(0.04, 0.16, depth), mountains[at]);
        // A band of crags stands above the scree. Above that the sample has the say, as far as the rock is deep.
        let crags = smooth_min(1.3 * hinge(depth - 0.05 - 0.022 * gully, 0.01), 0.05, 0.02);
        let slopes = (foot + crags) * (1.0 + 0.17 * inside * sample) + 0.25 * hinge(depth - 0.25, 0.1);
        let summit =
            0.075 + 0.7 * depth - 0.2 * hinge(depth - 0.4, 0.2) + sample * (0.01 * inside + 0.17 * depth.min(0.5));
        let mountain = smooth_min(slopes, summit.max(0.075), 0.04);
        let mountain = (mountain + (trim.mountains - 1.0) * hinge(mountain - 0.07, 0.02)).max(inside * self.peaks[at]);
        // A cliff that runs under a mountain would saw through it.
        let eased = |step: usize| smoothstep(-0.2, 0.2, self.plateaus[step][at].min(inland - 0.1));
        let terrace = lerp(terrace, tier_height * (eased(0) + eased(1)), smoothstep(0.05, 0.2, depth));
        floor + terrace + (mountain + (inside * self.erosion[at]).max(-0.3 * mountain)).max(foot.min(0.06))
    }
}

/// The height of a cliff at a distance inside its outline. Where a gully cuts its face back, the scree runs up into it.
#[inline]
fn cliff(inside: f32, gully: f32, height: f32) -> f32 {
    let scree = SCREE * hinge(inside + 0.07 + 0.01 * gully, 0.045);
    smooth_min(height, scree + FACE * hinge(inside - 0.018 - 0.026 * gully, 0.006), 0.016)
}
