//! All of the panel's work as one file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::bench::{Bench, Breeder};
use super::desk::Desk;
use super::history::History;
use super::notices::Kind;
use super::patches::Patches;
use super::planets::Planets;
use super::programs::Programs;
use super::sketches::Sketches;
use super::tools::Look;
use super::{Desks, EvolutionPanel, Tab};
use crate::disk::folder_of;
use crate::error::{Error, Result};
use crate::patches::{PatchDatabase, Sample};
use crate::planet_wars::PlanetWarsGenerator;
use crate::recipe::samples::SavedSample;
use crate::recipe::versioned::Versioned;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Panel")]
pub(super) struct Session {
    version: u32,
    tab: Tab,
    look: Look,
    patches: History<Bench<Patches>>,
    programs: History<Bench<Programs>>,
    sketches: History<Bench<Sketches>>,
    planets: History<Bench<Planets>>,
    references: Arc<PlanetWarsGenerator>,
    /// Whole, so that the work outlives the files that they came from.
    samples: Vec<SavedSample>,
}

impl Versioned for Session {
    const KIND: &str = "Panel";
    const DESCRIPTION: &str = "a panel's saved work";
    const VERSION: u32 = 1;
    const DEPTH: usize = 3;
}

impl Session {
    /// The panel's work as it is now, but for the samples. It shares nearly all of it with the panel.
    fn of(panel: &EvolutionPanel) -> Self {
        let Desks { patches, programs, sketches, planets } = &panel.desks;
        Self {
            version: Self::VERSION,
            tab: panel.tab,
            look: panel.tools.look,
            patches: patches.saved(),
            programs: programs.saved(),
            sketches: sketches.saved(),
            planets: planets.saved(),
            references: panel.tools.shared.references.clone(),
            samples: Vec::new(),
        }
    }

    /// Takes the place of the panel's work, which stays in its autosave file and can be gone back to.
    fn replace(self, panel: &mut EvolutionPanel) {
        panel.set_aside_work();
        let has_work = panel.desks.all().iter().any(|desk| desk.has_work());
        panel.displaced = has_work.then(|| Box::new(Self::of(panel)));
        panel.desks = Desks {
            patches: Desk::resumed(self.patches),
            programs: Desk::resumed(self.programs),
            sketches: Desk::resumed(self.sketches),
            planets: Desk::resumed(self.planets),
        };
        (panel.tools.look, panel.tools.shared.references) = (self.look, self.references);
        panel.set_tab(self.tab);
    }
}

impl EvolutionPanel {
    pub(super) fn offer_displaced_work(&mut self, ui: &mut Ui) {
        let Some(work) = self.displaced.take() else { return };
        ui.horizontal_wrapped(|ui| {
            ui.label("Your earlier work was put aside.");
            if ui.button("Go back to it").clicked() {
                work.replace(self);
            } else if !ui.button("Dismiss").clicked() {
                self.displaced = Some(work);
            }
        });
    }
}

/// Takes the panel's work as it is now. What it returns does the slow part, on any thread.
///
/// Samples that no step has ever bred from can be large, and are left out unless it is to be `whole`.
pub(super) fn writer(panel: &EvolutionPanel, whole: bool) -> impl FnOnce(&Path) -> Result<()> + Send + Sync + use<> {
    let (session, samples) = (Session::of(panel), panel.tools.shared.samples.clone());
    move |path| {
        let is_kept = |sample: &&Sample| whole || session.patches.states().any(|bench| bench.names(sample.id()));
        let samples = samples.samples().filter(is_kept).map(SavedSample::whole).collect();
        Session { samples, ..session }.write(path)
    }
}

pub(super) fn save(panel: &mut EvolutionPanel, path: PathBuf) {
    let (write, revision) = (writer(panel, true), panel.revision());
    panel.tools.spawn(move || {
        write(&path)?;
        Ok(move |panel: &mut EvolutionPanel| {
            panel.note_saved(revision);
            panel.tools.tell(Kind::Done, format!("Saved all the work as {}", path.display()));
        })
    });
}

/// Work that has been read, and is ready to take the place of the panel's.
pub(super) struct Reopened(Session, PatchDatabase);

impl Reopened {
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        let mut session = Session::parse(text, path)?;
        if !(is_sound(&session.patches)
            && is_sound(&session.programs)
            && is_sound(&session.sketches)
            && is_sound(&session.planets))
        {
            return Err(Error::file(path, "is damaged: it has NaN where a number must be"));
        }
        let samples = SavedSample::load(std::mem::take(&mut session.samples), folder_of(path), &|_| None);
        let samples = samples.map_err(|error| Error::file(path, error))?;
        samples.identify();
        Ok(Self(session, samples))
    }

    pub fn replace(self, panel: &mut EvolutionPanel) {
        panel.tools.shared.samples.merge(&self.1);
        self.0.replace(panel);
    }
}

/// A state with NaN in it is unequal to itself, and would count as a new edit in every frame.
fn is_sound<B: Breeder>(history: &History<Bench<B>>) -> bool {
    history.states().all(|state| *state == state.clone())
}
