//! What the gates ask of the ground round them. Outlines give way to a gate, so that its sides are cliffs and shores
//! like any other.

use super::cliff::{self, Easing};
use super::curves::{hinge, smooth_max, smooth_min};
use super::outlines::Outlines;
use crate::battlefield::arena::{Arena, Grid};
use crate::battlefield::graph::BorderKind;
use crate::battlefield::plan::{Gate, Plan};
use crate::math::{distance, lerp, smoothstep, soft_clamp, square};

/// Further than this from a gate's way, nothing is changed.
const REACH: f32 = 0.75;
/// Beside a ramp, its cliff is whole again after so far.
const FAN: f32 = 0.165;

pub(super) struct Gateways {
    grid: Grid,
    /// The outlines of the two upper tiers, and how far each one's cliff is eased into a ramp.
    pub plateaus: [Vec<f32>; 2],
    pub easing: [Vec<Easing>; 2],
    /// The furthest that each vertex may lie inside rock, and the least that it lies inland.
    pub most_rock: Vec<f32>,
    pub least_inland: Vec<f32>,
}

impl Gateways {
    pub fn new(plan: &Plan, outlines: &Outlines, grid: Grid, plateaus: [Vec<f32>; 2]) -> Self {
        let (arena, count) = (&plan.arena, grid.count());
        let easing = [(); 2].map(|()| vec![Easing::NONE; count]);
        let mut ways = Self { grid, plateaus, easing, most_rock: vec![9.0; count], least_inland: vec![-9.0; count] };
        // An outcrop on an open border has ways round it.
        let is_free = |gate: &&Gate| outlines.outcrops.iter().all(|outcrop| outcrop.depth(gate.centre) < -0.2);
        for gate in plan.gates.iter().filter(|gate| gate.kind == BorderKind::Open).filter(is_free) {
            ways.clear(gate, arena, 0.55 * arena.gap_width, 0.2);
        }
        for gate in plan.narrow_gates() {
            let (width, length) = match gate.kind {
                BorderKind::Ramp => (arena.ramp_width, arena.ramp_length),
                _ => (arena.gap_width, 0.56),
            };
            // A vertex's slope takes in its neighbours, so the last one before a bank is lost.
            let half_width = 0.5 * (width + grid.spacing());
            ways.clear(gate, arena, half_width, 0.5 * length);
            if gate.kind == BorderKind::Ramp {
                // Beside a long, gentle ramp it takes further for the ground to grow too steep.
                ways.ease(gate, arena, half_width - 0.17 * (length - 0.49).max(0.0));
            }
        }
        ways
    }

    /// Keeps rock, water and the cliffs of other tiers off the way through a gate.
    fn clear(&mut self, gate: &Gate, arena: &Arena, half_width: f32, half_length: f32) {
        let (low, high) = (gate.tiers[0].min(gate.tiers[1]), gate.tiers[0].max(gate.tiers[1]));
        let cliff = cliff::width(arena.tier_height);
        for (index, point) in self.grid.around(&[gate.centre], half_length + half_width + REACH) {
            let (along, aside) = gate.local(point);
            let beside = distance([(along.abs() - half_length).max(0.0), aside], [0.0; 2]) - half_width;
            // Rock stands back toward both ends, so that the way is narrowest in its middle.
            let flare = 1.2 * square(soft_clamp(along, 0.2));
            // Each limit eases off steeply with distance, so that the edge of this window leaves no step.
            self.most_rock[index] = self.most_rock[index].min(beside - flare + hinge(beside - 0.3, 0.1) * 3.0);
            let inland = 0.08 + cliff * f32::from(high) - beside - hinge(beside - 0.4, 0.1) * 3.0;
            self.least_inland[index] = self.least_inland[index].max(inland);
            let room = beside - 0.6 * cliff + hinge(beside - 0.4, 0.1) * 9.0;
            for (tier, plateau) in (1..).zip(&mut self.plateaus) {
                if tier > high {
                    plateau[index] = smooth_min(plateau[index], room, 0.06);
                } else if tier <= low {
                    plateau[index] = smooth_max(plateau[index], -room, 0.06);
                }
            }
        }
    }

    /// Fans a cliff out into a ramp.
    fn ease(&mut self, gate: &Gate, arena: &Arena, half_width: f32) {
        let (step, half_length) = (usize::from(gate.tiers[0].min(gate.tiers[1])), 0.5 * arena.ramp_length);
        let (upward, cliff) = (if gate.tiers[0] < gate.tiers[1] { 1.0 } else { -1.0 }, cliff::width(arena.tier_height));
        for (index, point) in self.grid.around(&[gate.centre], half_length + half_width + REACH) {
            let (along, aside) = gate.local(point);
            let (beside, near) = (aside - half_width, smoothstep(0.3, 0.08, along.abs() - half_length));
            let plateau = &mut self.plateaus[step][index];
            *plateau = lerp(*plateau, upward * along, near * smoothstep(0.22, 0.0, beside));
            let fan = smooth_max(lerp(arena.ramp_length, cliff, hinge(beside + 0.025, 0.05) / FAN), cliff, 0.08);
            let own = &mut self.easing[step][index];
            own.stretch = own.stretch.max(lerp(1.0, fan / cliff, near));
            own.crags = own.crags.min(1.0 - near * smoothstep(0.07, -0.015, beside));
        }
    }
}
