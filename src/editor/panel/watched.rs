//! A breeder's search as the panel follows it: by its leaders, generation by generation.

use super::bench::Breeder;
use crate::error::Result;
use crate::search::{Progress, Search, Step};

pub(super) struct Snapshot<C> {
    pub candidates: Vec<C>,
    pub generations: u32,
    pub fitness: Vec<(u32, f32)>,
}

pub(super) struct Watched<B: Breeder> {
    search: B::Search,
    /// The generations that the panel has shown before, which are bred again in silence.
    seen: u32,
    fitness: Vec<(u32, f32)>,
}

impl<B: Breeder> Watched<B> {
    pub fn new(search: B::Search, seen: u32) -> Self {
        Self { search, seen, fitness: Vec::new() }
    }

    /// A level stretch needs only its two ends.
    fn plot(&mut self, generation: u32, fitness: f32) {
        if matches!(self.fitness[..], [.., (_, one), (_, other)] if one == fitness && other == fitness) {
            self.fitness.pop();
        }
        self.fitness.push((generation, fitness));
    }
}

impl<B: Breeder> Search for Watched<B> {
    type Output = Snapshot<B::Candidate>;

    fn step(&mut self) -> Result<Step> {
        let before = self.search.progress().generations;
        let (step, Progress { generations, fitness, .. }) = (self.search.step()?, self.search.progress());
        if let Some(fitness) = fitness.filter(|&fitness| generations > before && (fitness as f32).is_finite()) {
            self.plot(generations, fitness as f32);
        }
        Ok(match step {
            Step::Finished => Step::Finished,
            _ if generations > before && generations <= self.seen => Step::Working,
            _ if generations > before => Step::Improved,
            _ if generations < self.seen => Step::Working,
            _ => step,
        })
    }

    fn best(&self) -> Option<Self::Output> {
        let (candidates, generations) = (B::leaders(&self.search), self.search.progress().generations);
        Some(Snapshot { candidates, generations, fitness: self.fitness.clone() })
    }

    fn progress(&self) -> Progress {
        let progress = self.search.progress();
        Progress { generations: progress.generations.max(self.seen), ..progress }
    }
}
