//! Player starts: on gentle ground, spread round the map, within the body's reach, and as fair as is asked.
//!
//! Walks over the whole map are too slow to try many sets of sites. So sets are tried on a coarse [graph](graph) of
//! it, the best is measured for real, and the next search allows for how far the graph was out.

mod graph;
mod merit;
mod places;
mod planner;
mod rough;

pub(crate) use places::{Pads, pad_radius};
use planner::Planner;
pub(super) use rough::rough_sites;

use super::Goal;
use super::fairness::Fairness;
use super::survey::Survey;
use crate::heightmap::{Cell, Heightmap};
use crate::steps::pause;

/// Earthworks can easily make territories this much more even.
const RESHAPED: f64 = 0.04;
/// After so many rounds of small moves, the sites are planned afresh.
const ROUNDS_A_PLAN: u64 = 3;

/// A choice of sites, in short steps.
pub(crate) struct Siting {
    planner: Planner,
    pads: Pads,
    /// The fairness that ends the search.
    enough: Option<f64>,
    /// The set that is to be measured next.
    proposed: Option<Vec<Cell>>,
    fairest: Option<(f64, Vec<Cell>)>,
    round: u64,
    /// The sets that are measured before the fairest is settled for.
    rounds: u64,
}

impl Siting {
    /// The `pinned` sites come first, and stay where they are. Another `seed` gives other sites.
    pub fn new(goal: &Goal, map: &Heightmap, survey: &Survey, pinned: &[Cell], pads: Pads, seed: u64) -> Self {
        // Earthworks that come later shift the figures a little.
        let spare = |wanted: f64| if pads == Pads::Levelled { (0.2 * (1.0 - wanted)).min(0.015) } else { 0.0 };
        let enough = goal.fairness.filter(|_| goal.players > 1).map(|wanted| (wanted + spare(wanted)).min(0.995));
        let planner = Planner::new(goal, map, survey, pinned, pads, seed);
        Self {
            planner,
            pads,
            enough,
            proposed: None,
            fairest: None,
            round: 0,
            rounds: ROUNDS_A_PLAN * if pads == Pads::Levelled { 2 } else { 4 },
        }
    }

    /// Makes only small moves from `sites`, if they are a whole set for this ground.
    pub fn adjusting(self, sites: &[Cell]) -> Self {
        if self.planner.can_adjust(sites) {
            Self { proposed: Some(sites.to_vec()), rounds: ROUNDS_A_PLAN, ..self }
        } else {
            self
        }
    }

    /// At the last step, gives as many of the goal's sites as there is room for.
    fn step(&mut self, map: &Heightmap, survey: &Survey) -> Option<Vec<Cell>> {
        let Some(sites) = self.proposed.take() else {
            let sites = self.planner.plan(self.round);
            if self.enough.is_none() || !self.planner.can_adjust(&sites) {
                return Some(self.fairest.take().map_or(sites, |fairest| fairest.1));
            }
            self.proposed = Some(sites);
            return None;
        };
        let (fairness, _) = Fairness::measure(map, &survey.accessible, &survey.buildable, &sites);
        let score = match self.pads {
            Pads::Levelled => fairness.by_walk().min(fairness.by_territory() + RESHAPED),
            Pads::Found => fairness.overall(),
        };
        if self.fairest.as_ref().is_none_or(|fairest| score > fairest.0) {
            self.fairest = Some((score, sites.clone()));
        }
        self.round += 1;
        if self.enough.is_none_or(|enough| score >= enough) || self.round == self.rounds {
            return self.fairest.take().map(|fairest| fairest.1);
        }
        if !self.round.is_multiple_of(ROUNDS_A_PLAN) {
            self.proposed = Some(self.planner.adjust(&sites, &fairness, self.round));
        }
        None
    }

    pub async fn choose(mut self, map: &Heightmap, survey: &Survey) -> Vec<Cell> {
        loop {
            pause().await;
            if let Some(sites) = self.step(map, survey) {
                return sites;
            }
        }
    }
}
