//! Frade's Table 2: every combination of terminals, slope, accessible share, edge share and weight.

use bevy_landrace::programs::ProgramSettings;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use crate::commands::program::TerminalsName;

#[derive(Clone, Copy)]
pub struct Trial {
    pub terminals: TerminalsName,
    pub slope: f64,
    pub accessible: f64,
    pub edges: f64,
    pub weight: f64,
    pub seed: u64,
    pub paper: bool,
}

impl Trial {
    pub fn settings(&self) -> ProgramSettings {
        let settings = self.terminals.settings(self.paper).seed(self.seed).weight(self.weight);
        let goal = settings.goal.slope(self.slope).accessible(self.accessible).edges(self.edges);
        settings.goal(goal)
    }

    /// The setting, and then the seed.
    pub fn key(&self) -> ((u8, [u64; 4]), u64) {
        ((self.terminals as u8, [self.slope, self.accessible, self.edges, self.weight].map(f64::to_bits)), self.seed)
    }
}

/// Seed by seed, in a fixed shuffle of the settings, so that a shard or an unfinished sweep is a fair sample of them.
/// More seeds add to the end, and move no run to another shard.
pub fn trials(seeds: u64, paper: bool) -> impl Iterator<Item = Trial> {
    let mut settings: Vec<usize> = (0..891).collect();
    settings.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));
    (1..=seeds).flat_map(move |seed| {
        settings.clone().into_iter().map(move |number| Trial {
            terminals: [TerminalsName::T1, TerminalsName::T2, TerminalsName::T3][number % 3],
            slope: [18.0, 27.0, 36.0][number / 3 % 3],
            accessible: [0.7, 0.8, 0.9][number / 9 % 3],
            edges: [0.2, 0.25, 0.3][number / 27 % 3],
            weight: (number / 81) as f64 / 10.0,
            seed,
            paper,
        })
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn each_seed_has_891_different_valid_settings() {
        assert_eq!(trials(2, true).map(|trial| trial.key()).collect::<BTreeSet<_>>().len(), 2 * 891);
        assert!(trials(1, true).all(|trial| trial.settings().validate().is_ok()));
    }
}
