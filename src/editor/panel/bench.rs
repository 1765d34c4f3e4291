//! What one tab saves and undoes, and what a breeder must provide to be a tab.

use std::fmt::Debug;

use bevy_egui::egui::Ui;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::desk::Desk;
use super::tools::{Shared, Tools};
use crate::error::Result;
use crate::recipe::Recipe;
use crate::search::Search;

/// The terrains that a tab shows at once.
pub(super) const CANDIDATES: usize = 8;

/// Data that is saved, compared, and handed to the workers.
pub(super) trait Saved:
    Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
}

impl<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static> Saved for T {}

/// A tab's settings, which know how to breed and how to draw their tab.
pub(super) trait Breeder: Saved {
    type Candidate: Saved;
    type Search: Search;
    /// What the tab keeps between frames but does not save.
    type View: Default + Send + Sync;

    /// How many candidates can be picked as parents.
    const MOST_PARENTS: usize;

    /// An automatic search that goes on from `parents`, or starts afresh if there are none.
    fn search(&self, shared: &Shared, seed: u64, parents: &[Self::Candidate]) -> Result<Self::Search>;

    /// The candidates to show of a search, best first.
    fn leaders(search: &Self::Search) -> Vec<Self::Candidate>;

    /// Whether a search's leaders tend to be one terrain over and over, as those of a front do not.
    fn needs_variety(&self) -> bool {
        false
    }

    /// `None` where a candidate is no terrain.
    fn recipe(&self, shared: &Shared, candidate: &Self::Candidate) -> Option<Result<Recipe>>;

    /// What is in view from the start.
    fn controls(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools);

    /// What is folded away under the controls.
    fn details(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools);

    /// The chosen candidate, close up.
    fn inspector(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, bound = "")]
pub(super) struct Bench<B: Breeder> {
    pub seed: u64,
    pub settings: B,
    pub candidates: Vec<B::Candidate>,
    /// Indices of candidates, in the order in which they were picked.
    pub picked: Vec<usize>,
    pub shown: usize,
    /// The generations that have been bred by eye, which gives each its own random numbers.
    pub generation: u64,
    /// The automatic run that is under way or paused.
    pub run: Option<Plan<B::Candidate>>,
    /// The last run's best fitness, as of each generation in which it changed.
    pub fitness: Vec<(u32, f32)>,
}

/// Searches are deterministic, so this and the settings are all that it takes to bring a run back to where it was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Plan<C> {
    pub parents: Vec<C>,
    pub generations: u32,
}

impl<B: Breeder> Bench<B> {
    pub fn new(seed: u64, settings: B) -> Self {
        let (candidates, picked, fitness) = Default::default();
        Self { seed, settings, candidates, picked, shown: 0, generation: 0, run: None, fitness }
    }

    pub fn shown(&self) -> Option<&B::Candidate> {
        self.candidates.get(self.shown)
    }

    pub fn shown_mut(&mut self) -> Option<&mut B::Candidate> {
        self.candidates.get_mut(self.shown)
    }

    /// The picked candidates, or else the one on show.
    pub fn parents(&self) -> Vec<B::Candidate> {
        let indices = if self.picked.is_empty() { std::slice::from_ref(&self.shown) } else { &self.picked };
        indices.iter().filter_map(|&index| self.candidates.get(index).cloned()).collect()
    }

    /// Picks a candidate and shows it. With too many picked, the earliest makes way.
    pub fn pick(&mut self, index: usize) {
        if !self.picked.contains(&index) {
            self.picked.push(index);
            self.picked.drain(..self.picked.len().saturating_sub(B::MOST_PARENTS));
        }
        self.shown = index;
    }

    /// A click picks a candidate or brings a picked one into view. A click on the one in view lets it go.
    pub fn click(&mut self, index: usize) {
        if self.shown == index && self.picked.contains(&index) {
            self.picked.retain(|&picked| picked != index);
            self.shown = self.picked.last().copied().unwrap_or(index);
        } else {
            self.pick(index);
        }
    }

    pub fn set_candidates(&mut self, candidates: Vec<B::Candidate>) {
        (self.candidates, self.picked, self.shown) = (candidates, Vec::new(), 0);
    }

    /// Whether the two differ in more than what is picked and shown, which is not worth a step of undo.
    pub fn differs_from(&self, other: &Self) -> bool {
        *other != Self { picked: other.picked.clone(), shown: other.shown, ..self.clone() }
    }
}
