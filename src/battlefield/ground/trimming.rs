//! Moves the outlines by a few cells, until the ground has its shares of water, of walkable land and of territory.

use super::fields::enlarged;
use super::heights::Trim;
use super::outlines::Outlines;
use crate::battlefield::arena::Grid;
use crate::battlefield::plan::Plan;
use crate::goal::{Corners, Distances, Goal, Mask, Slopes, evenness, rough_relief, territories, wet_share};
use crate::heightmap::{Heightmap, Window};
use crate::math::blur::average_nearby;

/// The least and the most that the rock is pushed out. Any less, and a ridge would be breached.
const ROCK: [f32; 2] = [-0.06, 0.13];
/// Territories that are this even are left alone. A round arena's differ by the grid alone, which is not worth its symmetry.
const EVEN: f64 = 0.985;
const EVEN_WHEN_ROUND: f64 = 0.93;

pub(super) struct Trimming<'a> {
    plan: &'a Plan,
    outlines: &'a Outlines,
    grid: Grid,
    /// The push for all, and what is added to it for each player.
    rock: f32,
    own_rock: Vec<f32>,
    /// The player whom each vertex of the outlines would belong to.
    owners: Vec<usize>,
    pub trim: Trim,
}

impl<'a> Trimming<'a> {
    pub fn new(plan: &'a Plan, outlines: &'a Outlines, grid: Grid, goal: &Goal) -> Self {
        // However steep a slope may be walked on, building needs the same level ground.
        let swells = (58.0 / goal.slope as f32).min(1.0)
            * goal.buildable.map_or(1.0, |share| (1.2 - 2.0 * share as f32).clamp(0.1, 1.0));
        let trim = Trim { rock: vec![0.0; grid.count()], water: 0.0, mountains: 1.0, swells };
        Self { plan, outlines, grid, rock: 0.0, own_rock: vec![0.0; plan.starts.len()], owners: Vec::new(), trim }
    }

    /// Measures ground that was made with the trim, and corrects that. Gives how far out the ground was, where up to 1
    /// will do.
    pub fn correct(&mut self, ground: &Heightmap, goal: &Goal) -> f64 {
        let (arena, sea_level) = (&self.plan.arena, goal.sea_level());
        let accessible = Slopes::of(ground).drown(ground, sea_level).below(goal.slope).largest_area();
        let (too_wet, too_open) =
            (wet_share(ground, sea_level) - goal.water, accessible.share() - f64::from(arena.accessible));
        let (shore, foot) =
            (self.length_of(&self.outlines.water, self.trim.water), self.length_of(&self.outlines.rock, self.rock));
        let ebb = (too_wet as f32 * arena.map_area() / shore).clamp(-0.1, 0.1);
        self.trim.water = (self.trim.water - ebb).clamp(-0.2, 0.3);
        self.rock = (self.rock + (too_open + 0.6 * too_wet) as f32 * arena.map_area() / foot).clamp(ROCK[0], ROCK[1]);
        let uneven = if arena.is_even_by_symmetry() { 0.0 } else { self.even_out(&accessible, foot) };
        self.spread_rock();
        let too_low = goal.relief.map_or(0.0, |wanted| wanted / rough_relief(ground).max(1e-6) - 1.0);
        self.trim.mountains = (self.trim.mountains * (1.0 + 1.3 * too_low as f32)).clamp(0.2, 6.0);
        let leeway = if goal.accessible.is_some() { 0.005 } else { 0.015 };
        (too_wet.abs() / 0.005).max(too_open.abs() / leeway).max(uneven).max(too_low.abs() / 0.12)
    }

    /// About how long an outline is, once it has been pushed out.
    fn length_of(&self, outline: &[f32], push: f32) -> f32 {
        const BAND: f32 = 0.06;
        let near = outline.iter().filter(|&&inside| (inside + push).abs() < BAND).count() as f32;
        (near * self.plan.arena.map_area() / outline.len() as f32 / (2.0 * BAND)).max(2.0)
    }

    /// Thickens the rock of those who have too much land, and thins that of the rest.
    fn even_out(&mut self, accessible: &Mask, foot: f32) -> f64 {
        let plan = self.plan;
        let lands =
            territories(accessible, &plan.starts.iter().map(|&start| self.grid.cell(start)).collect::<Vec<_>>());
        let even = if plan.arena.is_round() { EVEN_WHEN_ROUND } else { EVEN };
        let uneven = (1.0 - evenness(lands.iter().map(|&land| land as f64))) / (1.0 - even);
        if uneven > 1.0 {
            let (all, gene) =
                (lands.iter().sum::<usize>().max(1), |seat: usize| plan.diagram.rooms[plan.bases[seat]].gene);
            for (seat, own) in self.own_rock.iter_mut().enumerate() {
                // Players whose ground is the same keep it so.
                let is_twin = |&other: &usize| other == seat || (gene(other) == gene(seat) && !plan.arena.is_round());
                let twins: Vec<_> = (0..lands.len()).filter(is_twin).map(|twin| lands[twin]).collect();
                let surplus = (twins.iter().sum::<usize>() * lands.len()) as f32 / (twins.len() * all) as f32 - 1.0;
                let land = accessible.share() as f32 * plan.arena.map_area();
                *own = (*own + surplus * land / foot).clamp(ROCK[0] - self.rock, ROCK[1] - self.rock);
            }
        }
        uneven
    }

    fn spread_rock(&mut self) {
        if self.own_rock.iter().all(|&own| own == 0.0) {
            return self.trim.rock.fill(self.rock);
        }
        let coarse = self.outlines.grid;
        if self.owners.is_empty() {
            let starts: Vec<_> = self.plan.starts.iter().map(|&start| coarse.cell(start)).collect();
            let price =
                |_, to: usize, level: f32| if self.outlines.clearance(to) > -0.05 { level } else { 6.0 * level };
            let spread = Distances::new(&Mask::inland(coarse.sides, [0; 2]), &starts, Corners::Cut, price);
            let cells = Window { origin: [0; 2], size: coarse.sides }.cells();
            self.owners = cells.map(|cell| spread.nearest(cell).map_or(0, |nearest| nearest.0)).collect();
        }
        let push = |&owner: &usize| (self.rock + self.own_rock[owner]).clamp(ROCK[0], ROCK[1]);
        let mut pushes: Vec<_> = self.owners.iter().map(push).collect();
        average_nearby(&mut pushes, coarse.sides[0], 6);
        self.trim.rock = enlarged(pushes, coarse, self.grid);
    }
}
