//! A breeder's search as the panel follows it: by its leaders, generation by generation.

use super::bench::{Breeder, CANDIDATES};
use super::tools::Shared;
use crate::error::Result;
use crate::math::correlation;
use crate::search::{Progress, Search, Step};

/// Terrains are told apart on drafts of this side, and look alike if those correlate more than this.
const LIKENESS_SIDE: usize = 20;
const ALIKE: f64 = 0.88;

pub(super) struct Snapshot<C> {
    pub candidates: Vec<C>,
    pub generations: u32,
    pub fitness: Vec<(u32, f32)>,
}

pub(super) struct Watched<B: Breeder> {
    search: B::Search,
    settings: B,
    shared: Shared,
    /// The generations that the panel has shown before, which are bred again in silence.
    seen: u32,
    fitness: Vec<(u32, f32)>,
    /// A population soon settles on one terrain, and eight of it are no choice. So these are the best that the run has
    /// had of each kind of terrain, with their heights.
    kinds: Vec<(B::Candidate, Vec<f32>)>,
}

impl<B: Breeder> Watched<B> {
    pub fn new(search: B::Search, settings: &B, shared: &Shared, seen: u32) -> Self {
        Self {
            search,
            settings: settings.clone(),
            shared: shared.clone(),
            seen,
            fitness: Vec::new(),
            kinds: Vec::new(),
        }
    }

    /// A level stretch needs only its two ends.
    fn plot(&mut self, generation: u32, fitness: f32) {
        if matches!(self.fitness[..], [.., (_, one), (_, other)] if one == fitness && other == fitness) {
            self.fitness.pop();
        }
        self.fitness.push((generation, fitness));
    }

    fn sort_into_kinds(&mut self) {
        let earlier = std::mem::take(&mut self.kinds);
        let with_heights = |leader: B::Candidate| {
            let draft = self.settings.recipe(&self.shared, &leader)?.and_then(|recipe| recipe.draft(LIKENESS_SIDE));
            Some((leader, draft.ok()?.heightmap().values().to_vec()))
        };
        for (candidate, heights) in B::leaders(&self.search).into_iter().filter_map(with_heights).chain(earlier) {
            if self.kinds.len() < CANDIDATES && self.kinds.iter().all(|kind| correlation(&kind.1, &heights) < ALIKE) {
                self.kinds.push((candidate, heights));
            }
        }
    }

    /// The best, the other kinds, and as many runners-up as there is room for.
    fn candidates(&self) -> Vec<B::Candidate> {
        let mut leaders = B::leaders(&self.search).into_iter();
        let mut candidates = Vec::from_iter(leaders.next());
        for other in self.kinds.iter().skip(1).map(|kind| kind.0.clone()).chain(leaders) {
            if !candidates.contains(&other) && (self.kinds.is_empty() || candidates.len() < CANDIDATES) {
                candidates.push(other);
            }
        }
        candidates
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
        if generations > before && self.settings.needs_variety() {
            self.sort_into_kinds();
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
        let generations = self.search.progress().generations;
        Some(Snapshot { candidates: self.candidates(), generations, fitness: self.fitness.clone() })
    }

    fn progress(&self) -> Progress {
        let progress = self.search.progress();
        Progress { generations: progress.generations.max(self.seen), ..progress }
    }
}
