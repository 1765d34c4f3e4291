//! All of the panel's work as one file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::bench::{Bench, Breeder};
use super::desk::Desk;
use super::history::History;
use super::patches::Patches;
use super::planets::Planets;
use super::programs::Programs;
use super::tools::Look;
use super::{Desks, EvolutionPanel, Tab};
use crate::error::{Error, Result};
use crate::files::folder_of;
use crate::patches::PatchDatabase;
use crate::recipe::samples::SavedSample;
use crate::recipe::versioned::Versioned;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Panel")]
pub(super) struct Session {
    version: u32,
    tab: Tab,
    look: Look,
    patches: History<Bench<Patches>>,
    programs: History<Bench<Programs>>,
    planets: History<Bench<Planets>>,
    /// Whole, so that the work outlives the files that they came from.
    samples: Vec<SavedSample>,
}

impl Versioned for Session {
    const KIND: &str = "Panel";
    const DESCRIPTION: &str = "a panel's saved work";
    const VERSION: u32 = 1;
    const DEPTH: usize = 3;
}

/// Takes the panel's work as it is now. What it returns does the slow part, on any thread.
pub(super) fn writer(panel: &EvolutionPanel) -> impl FnOnce(&Path) -> Result<()> + Send + Sync + use<> {
    let Desks { patches, programs, planets } = &panel.desks;
    let session = Session {
        version: Session::VERSION,
        tab: panel.tab,
        look: panel.tools.look,
        patches: patches.saved(),
        programs: programs.saved(),
        planets: planets.saved(),
        samples: Vec::new(),
    };
    let samples = panel.tools.shared.samples.clone();
    move |path| Session { samples: samples.samples().map(SavedSample::whole).collect(), ..session }.write(path)
}

pub(super) fn save(panel: &mut EvolutionPanel, path: PathBuf) {
    let (write, revision) = (writer(panel), panel.revision());
    panel.tools.spawn(move || {
        write(&path)?;
        Ok(move |panel: &mut EvolutionPanel| {
            panel.note_saved(revision);
            panel.tools.tell(format!("Saved all the work as {}", path.display()));
        })
    });
}

/// Work that has been read, and is ready to take the place of the panel's.
pub(super) struct Reopened(Session, PatchDatabase);

impl Reopened {
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        let mut session = Session::parse(text, path)?;
        if !(is_sound(&session.patches) && is_sound(&session.programs) && is_sound(&session.planets)) {
            return Err(Error::file(path, "is damaged: it has NaN where a number must be"));
        }
        let samples = SavedSample::load(std::mem::take(&mut session.samples), folder_of(path));
        let samples = samples.map_err(|error| Error::file(path, error))?;
        samples.identify();
        Ok(Self(session, samples))
    }

    pub fn replace(self, panel: &mut EvolutionPanel) {
        let Self(Session { tab, look, patches, programs, planets, .. }, samples) = self;
        panel.set_aside_work();
        panel.desks = Desks {
            patches: Desk::resumed(patches),
            programs: Desk::resumed(programs),
            planets: Desk::resumed(planets),
        };
        panel.tools.shared.samples.merge(&samples);
        panel.tools.look = look;
        panel.set_tab(tab);
    }
}

/// A state with NaN in it is unequal to itself, and would count as a new edit in every frame.
fn is_sound<B: Breeder>(history: &History<Bench<B>>) -> bool {
    history.states().all(|state| *state == state.clone())
}
