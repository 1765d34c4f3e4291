//! One tab at work: its bench, the bench's history, and what the workers are doing for it.

use bevy_egui::egui::Ui;

use super::bench::{Bench, Breeder, Plan};
use super::history::{History, Way};
use super::tools::{Shared, Tools};
use super::watched::{Snapshot, Watched};
use crate::error::Result;
use crate::plugin::{Pace, Pending, Task};
use crate::recipe::Recipe;
use crate::search::Progress;

pub(super) struct Desk<B: Breeder> {
    /// Widgets edit this freely. It goes into the history when the designer lets go.
    pub bench: Bench<B>,
    pub view: B::View,
    pub progress: Progress,
    history: History<Bench<B>>,
    /// The search of the bench's run. A paused run that was reopened or undone to has none until it is resumed.
    task: Option<Task<Snapshot<B::Candidate>>>,
    brood: Option<Pending<Result<Vec<B::Candidate>>>>,
    /// Counts the changes to the history, so that saving knows when there is something new.
    revision: u64,
    /// The bench as it last was in the middle of an edit, which is worth saving too.
    half_edited: Option<Bench<B>>,
    has_started: bool,
}

impl<B: Breeder> Desk<B> {
    pub fn new(seed: u64, settings: B) -> Self {
        Self::resumed(History::new(Bench::new(seed, settings)))
    }

    pub fn resumed(history: History<Bench<B>>) -> Self {
        let (bench, (view, progress, task, brood)) = (history.present().clone(), Default::default());
        let has_started = !bench.candidates.is_empty() || bench.run.is_some();
        Self { bench, view, progress, history, task, brood, revision: 0, half_edited: None, has_started }
    }

    /// The history, with the bench as it is now.
    pub fn saved(&self) -> History<Bench<B>> {
        let mut history = self.history.clone();
        if self.has_unrecorded_edit() {
            // A run cannot go on from settings that it did not start with.
            history.record(Bench {
                run: self.bench.run.clone().filter(|_| !self.is_run_outdated()),
                ..self.bench.clone()
            });
        }
        history
    }

    pub fn is_running(&self) -> bool {
        self.task.as_ref().is_some_and(|task| task.pace() != Pace::Held)
    }

    /// Starts an automatic run from `parents`, or afresh with none.
    pub fn start(&mut self, shared: &Shared, parents: Vec<B::Candidate>) {
        self.make_way();
        (self.bench.run, self.bench.fitness) = (Some(Plan { parents, generations: 0 }), Vec::new());
        self.record();
        self.drive(shared, Pace::Free);
    }

    /// Pauses, steps or resumes the run.
    pub fn set_pace(&mut self, shared: &Shared, pace: Pace) {
        self.settle(shared);
        if pace != Pace::Held && self.bench.run.is_some() {
            self.record();
        }
        self.drive(shared, pace);
    }

    /// Ends the run, and keeps its candidates.
    pub fn stop(&mut self) {
        (self.task, self.brood, self.bench.run, self.progress) = Default::default();
    }

    /// Replaces the candidates with those that `breed` makes on the workers, from the bench as it is now.
    pub fn breed(
        &mut self,
        shared: &Shared,
        breed: impl FnOnce(&Bench<B>, &Shared) -> Result<Vec<B::Candidate>> + Send + 'static,
    ) {
        self.make_way();
        let (bench, own_shared) = (self.bench.clone(), shared.clone());
        self.brood = Some(shared.workers.spawn(move || breed(&bench, &own_shared)));
    }

    /// Changes the settings, knowing whether the tab has started. Before it has, that is no step to undo.
    pub fn prepare(&mut self, change: impl FnOnce(&mut B, bool)) {
        change(&mut self.bench.settings, self.has_started);
        if !self.has_started {
            self.history.amend(self.bench.clone());
        }
    }

    /// Stops, and records a candidate that was edited by hand, since new ones are about to replace it.
    fn make_way(&mut self) {
        self.stop();
        if self.bench.candidates != self.history.present().candidates {
            self.record();
        }
    }

    fn drive(&mut self, shared: &Shared, pace: Pace) {
        let Bench { seed, settings, run: Some(plan), .. } = &self.bench else { return };
        let new_task = || {
            let search = settings.search(shared, *seed, &plan.parents);
            Task::new(search.map(|search| Watched::<B>::new(search, settings, shared, plan.generations)), |snapshot| {
                snapshot
            })
        };
        self.task.get_or_insert_with(new_task).set_pace(pace);
    }

    /// The empty bench of a new tab is nothing to go back to.
    fn record(&mut self) {
        if self.history.present().candidates.is_empty() && !self.history.can_go(Way::Back) {
            self.history.amend(self.bench.clone());
        } else {
            self.history.record(self.bench.clone());
        }
        self.revision += 1;
        self.has_started |= self.bench.run.is_some() || !self.bench.candidates.is_empty();
    }

    fn amend(&mut self) {
        self.history.amend(self.bench.clone());
        self.revision += 1;
    }

    fn is_run_outdated(&self) -> bool {
        let present = self.history.present();
        self.bench.run.is_some() && (self.bench.seed, &self.bench.settings) != (present.seed, &present.settings)
    }

    /// Takes the designer's edits into the history. New settings start a run again, or end it if it was paused.
    fn settle(&mut self, shared: &Shared) {
        if self.is_run_outdated() {
            match self.bench.run.take().filter(|_| self.is_running()) {
                Some(plan) => return self.start(shared, plan.parents),
                None => self.stop(),
            }
        }
        if self.has_unrecorded_edit() {
            let ended_only = Bench { run: self.history.present().run.clone(), ..self.bench.clone() };
            if ended_only.differs_from(self.history.present()) { self.record() } else { self.amend() }
        }
    }

    fn follow_run(&mut self, shared: &Shared) -> Result<()> {
        let Some(news) = self.task.as_ref().map(|task| task.poll(&shared.workers)) else { return Ok(()) };
        self.progress = news.progress;
        if news.best.is_none() && news.outcome.is_none() {
            return Ok(());
        }
        let was_recorded = !self.has_unrecorded_edit();
        if let (Some(snapshot), Some(plan)) = (news.best, &mut self.bench.run) {
            (plan.generations, self.bench.fitness) = (snapshot.generations, snapshot.fitness);
            if !snapshot.candidates.is_empty() {
                self.bench.set_candidates(snapshot.candidates);
            }
        }
        if news.outcome.is_some() {
            self.stop();
        }
        if was_recorded {
            self.amend();
        }
        news.outcome.unwrap_or(Ok(()))
    }

    fn collect_brood(&mut self) -> Result<()> {
        let Some(brood) = self.brood.as_ref().and_then(Pending::take) else { return Ok(()) };
        self.brood = None;
        self.bench.set_candidates(brood??);
        (self.bench.generation, self.bench.fitness) = (self.bench.generation.wrapping_add(1), Vec::new());
        self.record();
        Ok(())
    }
}

/// A [`Desk`] of any breeder.
pub(super) trait AnyDesk {
    /// With `is_being_edited`, an edit is not yet taken into the history.
    fn update(&mut self, shared: &Shared, is_being_edited: bool) -> Result<()>;
    fn start_if_empty(&mut self, shared: &Shared);
    fn next_seed(&mut self, shared: &Shared);
    fn can_go(&self, way: Way) -> bool;
    fn go(&mut self, shared: &Shared, way: Way);
    /// Whether the candidates are about to change.
    fn is_at_work(&self) -> bool;
    fn is_breeding_by_eye(&self) -> bool;
    fn has_unrecorded_edit(&self) -> bool;
    /// Whether the designer has done anything, beyond looking at what the tab bred by itself.
    fn has_work(&self) -> bool;
    fn revision(&self) -> u64;
    fn shown(&self) -> usize;
    fn recipe(&self, shared: &Shared, index: usize) -> Option<Result<Recipe>>;
    fn controls(&mut self, ui: &mut Ui, tools: &mut Tools);
    fn details(&mut self, ui: &mut Ui, tools: &mut Tools);
    fn inspector(&mut self, ui: &mut Ui, tools: &mut Tools);
}

impl<B: Breeder> AnyDesk for Desk<B> {
    fn update(&mut self, shared: &Shared, is_being_edited: bool) -> Result<()> {
        // An edit that led to a brood is one step with it.
        if !is_being_edited && self.brood.is_none() {
            self.settle(shared);
        } else if self.has_unrecorded_edit() && self.half_edited.as_ref() != Some(&self.bench) {
            (self.half_edited, self.revision) = (Some(self.bench.clone()), self.revision + 1);
        }
        self.follow_run(shared).and(self.collect_brood())
    }

    fn start_if_empty(&mut self, shared: &Shared) {
        if !self.has_started && self.brood.is_none() {
            self.start(shared, Vec::new());
        }
    }

    fn next_seed(&mut self, shared: &Shared) {
        self.bench.seed = self.bench.seed.wrapping_add(1);
        self.start(shared, Vec::new());
    }

    fn can_go(&self, way: Way) -> bool {
        self.history.can_go(way)
    }

    fn go(&mut self, shared: &Shared, way: Way) {
        self.settle(shared);
        if self.history.can_go(way) {
            self.stop();
            self.history.go(way);
            (self.bench, self.revision) = (self.history.present().clone(), self.revision + 1);
        }
    }

    fn is_at_work(&self) -> bool {
        self.brood.is_some() || self.task.as_ref().is_some_and(|task| !task.is_at_rest())
    }

    fn is_breeding_by_eye(&self) -> bool {
        self.brood.is_some()
    }

    fn has_unrecorded_edit(&self) -> bool {
        self.bench != *self.history.present()
    }

    fn has_work(&self) -> bool {
        self.can_go(Way::Back) || self.can_go(Way::Forward) || self.bench.differs_from(self.history.present())
    }

    fn revision(&self) -> u64 {
        self.revision
    }

    fn shown(&self) -> usize {
        self.bench.shown
    }

    fn recipe(&self, shared: &Shared, index: usize) -> Option<Result<Recipe>> {
        self.bench.settings.recipe(shared, self.bench.candidates.get(index)?)
    }

    fn controls(&mut self, ui: &mut Ui, tools: &mut Tools) {
        B::controls(self, ui, tools);
    }

    fn details(&mut self, ui: &mut Ui, tools: &mut Tools) {
        B::details(self, ui, tools);
    }

    fn inspector(&mut self, ui: &mut Ui, tools: &mut Tools) {
        B::inspector(self, ui, tools);
    }
}
