//! Generations bred from programs that a person picks.

use super::judge::Judge;
use super::variation::Variation;
use crate::error::{Result, check_range};
use crate::math::correlation;
use crate::math::random::stream;
use crate::parallel;
use crate::programs::view::at_most;
use crate::programs::{Program, ProgramEvaluator, ProgramSettings};

/// Children are compared on a grid of this side, which is enough to tell a landscape from a freak.
const SIDE: usize = 64;
/// Children that are bred for each one that is shown.
const TRIES: usize = 8;
/// Ground that correlates more than this with other ground looks the same.
const LOOKS_THE_SAME: f64 = 0.97;

impl ProgramSettings {
    /// `count` programs: the parents, unchanged, and then their children, or new programs if there are no parents.
    ///
    /// Each child is the fittest of a few that look unlike the programs before it. The same settings, parents and
    /// generation number give the same programs.
    pub fn next_generation(
        &self,
        evaluator: &ProgramEvaluator,
        parents: &[Program],
        generation: u64,
        count: usize,
    ) -> Result<Vec<Program>> {
        self.validate()?;
        check_range("the number of programs", count, parents.len()..=1000)?;
        let judge = Judge::new(&self.clone().view(at_most(self.view, SIDE)));
        let (variation, cells) = (Variation::new(self), judge.view.cells());
        let breed = |index: usize| {
            let random = &mut stream(self.seed, generation, index as u64);
            let parent = |turn: usize| &parents[(index / TRIES + turn) % parents.len()];
            if parents.is_empty() { variation.first(random) } else { variation.child(parent(0), parent(1), random) }
        };
        let programs: Vec<_> = parents.iter().cloned().chain((0..(count - parents.len()) * TRIES).map(breed)).collect();
        let mut heights = vec![0.0; programs.len() * cells];
        evaluator.fill(&programs.iter().collect::<Vec<_>>(), &judge.view, 0, &mut heights);
        let ground = |index: usize| &heights[index * cells..][..cells];
        let fitness = |index: usize| judge.verdict(ground(index), programs[index].node_count()).fitness;
        let fitnesses = parallel::map(0..programs.len(), fitness);

        let mut chosen: Vec<_> = (0..parents.len()).collect();
        for first in (parents.len()..programs.len()).step_by(TRIES) {
            let rank = |index: usize| {
                let is_seen = chosen.iter().any(|&other| correlation(ground(index), ground(other)) > LOOKS_THE_SAME);
                (fitnesses[index] + if is_seen { 1e9 } else { 0.0 }, index)
            };
            chosen.extend((first..first + TRIES).map(rank).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
        }
        Ok(chosen.into_iter().map(|index| programs[index].clone()).collect())
    }
}
