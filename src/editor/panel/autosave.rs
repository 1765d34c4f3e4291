//! Saves the work as it goes, and offers it again at the next start.
//!
//! Each spell of work has a file of its own, so that two games, or a start after a crash, overwrite nothing.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bevy::platform::time::Instant;
use bevy_egui::egui::Ui;

use super::{EvolutionPanel, session};
use crate::error::{Error, Result};

/// The least time between two saves.
const GAP: Duration = Duration::from_secs(1);
/// The files of earlier spells that are kept.
const KEPT: usize = 10;
const PREFIX: &str = "autosave-";
/// An empty file, written when the designer saves by hand. What is older than it is not offered.
const MARKER: &str = "saved-by-hand";

pub(super) struct Autosave {
    folder: Option<PathBuf>,
    file: Option<PathBuf>,
    /// Earlier work, until the designer takes it or turns it down.
    offer: Option<PathBuf>,
    /// The panel's revision when it was last saved.
    saved: u64,
    last_save: Option<Instant>,
    has_failed: bool,
}

impl Autosave {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let written = |file: &Path| file.metadata().and_then(|file| file.modified()).ok();
        let latest =
            |folder: &Path| saves_in(folder).pop().filter(|save| written(save) > written(&folder.join(MARKER)));
        let offer = folder.as_deref().and_then(latest);
        Self { folder, file: None, offer, saved: 0, last_save: None, has_failed: false }
    }

    fn file(&mut self) -> Option<PathBuf> {
        let folder = self.folder.as_ref()?;
        let name = || {
            let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
            folder.join(format!("{PREFIX}{now:020}-{}.ron", std::process::id()))
        };
        Some(self.file.get_or_insert_with(name).clone())
    }
}

/// Least recently written first.
fn saves_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let is_save = |name: &str| name.starts_with(PREFIX) && name.ends_with(".ron");
    let saves = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_save));
    let mut saves: Vec<_> =
        saves.map(|entry| (entry.metadata().and_then(|file| file.modified()).ok(), entry.path())).collect();
    saves.sort();
    saves.into_iter().map(|save| save.1).collect()
}

impl EvolutionPanel {
    pub(super) fn revision(&self) -> u64 {
        self.desks.all().iter().map(|desk| desk.revision()).sum()
    }

    /// What the panel breeds by itself at the start is no work of the designer's.
    pub(super) fn is_autosave_due(&self) -> bool {
        self.autosave.folder.is_some()
            && self.revision() != self.autosave.saved
            && self.desks.all().iter().any(|desk| desk.has_work())
    }

    fn autosave_job(&mut self) -> Option<impl FnOnce() -> Result<()> + Send + Sync + use<>> {
        let file = self.is_autosave_due().then(|| self.autosave.file())??;
        (self.autosave.saved, self.autosave.last_save) = (self.revision(), Some(Instant::now()));
        let write = session::writer(self, false);
        Some(move || {
            let folder = crate::disk::folder_of(&file);
            std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, format!("cannot be made: {error}")))?;
            write(&file)?;
            // One that cannot be removed does no harm.
            saves_in(folder).iter().rev().skip(KEPT + 1).for_each(|old| _ = std::fs::remove_file(old));
            Ok(())
        })
    }

    fn autosave_later(&mut self) {
        let Some(job) = self.autosave_job() else { return };
        self.tools.spawn(|| {
            let outcome = job();
            // A full disk is reported once, and not at every change.
            Ok(move |panel: &mut Self| {
                if !std::mem::replace(&mut panel.autosave.has_failed, outcome.is_err())
                    && let Err(error) = outcome
                {
                    panel.tools.fail(&Error::Search(format!("The work is not being saved automatically. {error}")));
                }
            })
        });
    }

    pub(super) fn autosave_if_due(&mut self) {
        if !self.tools.has_jobs() && self.autosave.last_save.is_none_or(|last| last.elapsed() >= GAP) {
            self.autosave_later();
        }
    }

    /// Saves at once, on this thread, what has not been saved automatically yet. The plugin does so as the app exits.
    pub fn autosave_now(&mut self) -> Result<()> {
        for desk in self.desks.all_mut() {
            // An error of a run is of no account by now.
            _ = desk.update(&self.tools.shared, false);
        }
        // A save that is waiting or under way may never end, and one that failed may work now.
        if self.tools.has_jobs() || self.autosave.has_failed {
            self.autosave.saved = u64::MAX;
        }
        self.autosave_job().map_or(Ok(()), |job| job())
    }

    /// Leaves the present work in its file, since other work is about to take its place.
    pub(super) fn set_aside_work(&mut self) {
        self.autosave_later();
        (self.autosave.file, self.autosave.offer, self.autosave.saved) = (None, None, 0);
    }

    /// Work that the designer has saved need not be offered again.
    pub(super) fn note_saved(&mut self, revision: u64) {
        if revision == self.revision() && !self.tools.has_jobs() {
            self.autosave.saved = revision;
            self.autosave.file.take().into_iter().for_each(|file| _ = std::fs::remove_file(file));
            self.autosave.folder.iter().for_each(|folder| _ = std::fs::write(folder.join(MARKER), ""));
        }
    }

    pub(super) fn is_autosave(&self, file: &Path) -> bool {
        self.autosave.folder.as_deref().is_some_and(|folder| file.parent() == Some(folder))
    }

    pub(super) fn has_earlier_work(&self) -> bool {
        self.autosave.offer.is_some()
    }

    pub(super) fn offer_earlier_work(&mut self, ui: &mut Ui) {
        let Some(file) = self.autosave.offer.clone() else { return };
        ui.horizontal_wrapped(|ui| {
            ui.label("Your last work was kept.");
            if ui.button("Restore").on_hover_text(format!("Go on with {}", file.display())).clicked() {
                self.open([file]);
            }
            if ui.button("Not now").on_hover_text("The file stays, and Open can read it").clicked() {
                self.autosave.offer = None;
            }
        });
    }
}
