//! What the tabs share: the workers and their jobs, the pictures, and the notices.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use bevy::platform::time::Instant;
use serde::{Deserialize, Serialize};

use super::EvolutionPanel;
use super::bench::CANDIDATES;
use super::desk::AnyDesk;
use super::files::Dialog;
use super::gallery::Gallery;
use super::notices::{Kind, Notice};
use super::scene::Scene;
use crate::error::{Error, Result};
use crate::patches::PatchDatabase;
use crate::planet_wars::PlanetWarsGenerator;
use crate::plugin::{Pending, Workers};
use crate::programs::ProgramEvaluator;
use crate::shading::Overlay;
use crate::surface::Palette;

const MOST_NOTICES: usize = 3;
/// Scrolling has no release, so it is over when it has rested this long.
const GESTURE_REST: Duration = Duration::from_millis(400);

/// What breeding needs besides a tab's own settings. It is cheap to clone.
#[derive(Clone)]
pub(super) struct Shared {
    pub workers: Workers,
    /// Every sample that the panel has been given. It only grows, so undo never comes to one that is gone.
    pub samples: PatchDatabase,
    pub evaluator: ProgramEvaluator,
    pub references: Arc<PlanetWarsGenerator>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Look {
    pub colours: Colours,
    pub overlay: Overlay,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Colours {
    #[default]
    Temperate,
    Arid,
    Northern,
    /// Those of a landform.
    Own(Palette),
}

impl Colours {
    pub fn palette(self) -> Palette {
        match self {
            Self::Temperate => Palette::TEMPERATE,
            Self::Arid => Palette::ARID,
            Self::Northern => Palette::NORTHERN,
            Self::Own(palette) => palette,
        }
    }
}

/// What a job does to the panel when it is done.
pub(super) type Change = Box<dyn FnOnce(&mut EvolutionPanel) + Send>;
type Job = Box<dyn FnOnce() -> Result<Change> + Send + Sync>;

pub(super) struct Tools {
    pub shared: Shared,
    pub look: Look,
    pub gallery: Gallery,
    pub scene: Scene,
    pub dialog: Dialog,
    pub notices: Vec<Notice>,
    hovered: Option<usize>,
    last_gesture: Option<Instant>,
    /// Jobs run one at a time and in order, so that a save is never overtaken by an earlier one.
    waiting: VecDeque<Job>,
    job: Option<Pending<Result<Change>>>,
}

impl Tools {
    pub fn new(workers: &Workers) -> Self {
        let (samples, evaluator, references) = Default::default();
        let shared = Shared { workers: workers.clone(), samples, evaluator, references };
        let (look, gallery, scene, dialog, notices, waiting) = Default::default();
        Self { shared, look, gallery, scene, dialog, notices, hovered: None, last_gesture: None, waiting, job: None }
    }

    /// Does `work` on the workers, and then changes the panel as it says, or shows its error.
    pub fn spawn<C: FnOnce(&mut EvolutionPanel) + Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<C> + Send + Sync + 'static,
    ) {
        self.waiting.push_back(Box::new(|| Ok(Box::new(work()?) as Change)));
        self.start_job();
    }

    fn start_job(&mut self) {
        if self.job.is_none() {
            self.job = self.waiting.pop_front().map(|job| self.shared.workers.spawn(job));
        }
    }

    pub fn finished_job(&mut self) -> Option<Change> {
        let outcome = self.job.as_ref()?.take()?;
        self.job = None;
        self.start_job();
        outcome.flatten().inspect_err(|error| self.fail(error)).ok()
    }

    pub fn has_jobs(&self) -> bool {
        self.job.is_some()
    }

    pub fn is_busy(&self, is_visible: bool) -> bool {
        self.has_jobs() || self.scene.is_busy() || (is_visible && self.gallery.is_busy())
    }

    pub fn fail(&mut self, error: &Error) {
        self.post(Notice { text: error.to_string(), kind: Kind::Error });
    }

    /// Says what has been done.
    pub fn tell(&mut self, kind: Kind, text: String) {
        self.clear_news();
        self.post(Notice { text, kind });
    }

    pub fn clear_news(&mut self) {
        self.notices.retain(|notice| notice.kind == Kind::Error);
    }

    fn post(&mut self, notice: Notice) {
        self.notices.retain(|known| *known != notice);
        self.notices.push(notice);
        self.notices.drain(..self.notices.len().saturating_sub(MOST_NOTICES));
    }

    /// Puts a candidate in the scene in place of the chosen one.
    pub fn hover(&mut self, index: Option<usize>) {
        self.hovered = index;
    }

    pub fn hovered(&self) -> Option<usize> {
        self.hovered
    }

    /// Makes a scroll one edit with those just before and after it.
    pub fn note_gesture(&mut self) {
        self.last_gesture = Some(Instant::now());
    }

    pub fn is_in_gesture(&self) -> bool {
        self.last_gesture.is_some_and(|last| last.elapsed() < GESTURE_REST)
    }

    pub fn update_pictures(&mut self, desk: &dyn AnyDesk, is_visible: bool, is_being_edited: bool) {
        let workers = &self.shared.workers;
        if is_visible {
            let recipes = (0..CANDIDATES).map_while(|index| desk.recipe(&self.shared, index));
            self.gallery.update(workers, recipes.collect(), self.look.colours);
        }
        let recipe = self.hovered.and_then(|index| desk.recipe(&self.shared, index));
        let recipe = recipe.or_else(|| desk.recipe(&self.shared, desk.shown()));
        let is_changing = desk.is_at_work() || (is_being_edited && desk.has_unrecorded_edit());
        self.scene.update(workers, recipe, is_changing, &self.gallery);
        if is_visible {
            self.scene.update_picture(workers, self.look);
        }
    }
}
