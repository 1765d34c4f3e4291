//! The file dialog, and exporting.

use std::path::PathBuf;

use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog};

use super::{EvolutionPanel, Tab};
use crate::error::{Error, Result};
use crate::files::has_extension;
use crate::heightmap::{Written, check_writable};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Open,
    AddSamples,
    Save,
    ExportTerrain,
    ExportMap,
    ExportSketch,
}

#[derive(Default)]
pub(super) struct Dialog {
    open: Option<(Purpose, Box<FileDialog>)>,
    /// Where the last file was, which is where the next dialog starts.
    folder: Option<PathBuf>,
}

impl Dialog {
    pub fn ask(&mut self, purpose: Purpose) {
        let dialog = FileDialog::new().anchor(egui::Align2::CENTER_CENTER, [0.0; 2]).id("landrace files");
        let saving = |dialog: FileDialog, name: &str, kinds: &[(&str, &str)]| {
            let dialog =
                kinds.iter().fold(dialog, |dialog, (kind, extension)| dialog.add_save_extension(kind, extension));
            dialog.default_save_extension(kinds[0].0).default_file_name(name)
        };
        let mut dialog = match purpose {
            Purpose::Open => dialog.title("Open saved work, a recipe, a sketch, a heightmap or a map"),
            Purpose::AddSamples => dialog.title("Add heightmaps, or folders of them, as samples"),
            Purpose::Save => saving(dialog.title("Save all the work"), "work.ron", &[("Panel (.ron)", "ron")]),
            Purpose::ExportMap => saving(dialog.title("Export the map"), "map.txt", &[("Contest map (.txt)", "txt")]),
            Purpose::ExportSketch => saving(dialog.title("Save the sketch"), "sketch.txt", &[("Sketch (.txt)", "txt")]),
            Purpose::ExportTerrain => saving(dialog.title("Export the terrain"), "level.png", TERRAIN_FORMATS),
        };
        if let Some(folder) = &self.folder {
            dialog = dialog.initial_directory(folder.clone());
        }
        match purpose {
            Purpose::Open => dialog.pick_file(),
            Purpose::AddSamples => dialog.pick_multiple(),
            _ => dialog.save_file(),
        }
        self.open = Some((purpose, Box::new(dialog)));
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    fn show(&mut self, context: &egui::Context) -> Option<(Purpose, Vec<PathBuf>)> {
        let (purpose, dialog) = self.open.as_mut()?;
        if matches!(dialog.update(context).state(), DialogState::Open) {
            return None;
        }
        let (purpose, paths) =
            (*purpose, dialog.take_picked().map(|path| vec![path]).or_else(|| dialog.take_picked_multiple()));
        self.open = None;
        self.folder = paths.as_ref()?.first()?.parent().map(Into::into);
        Some((purpose, paths?))
    }
}

const TERRAIN_FORMATS: &[(&str, &str)] = &[
    ("16-bit heightmap (.png)", "png"),
    ("Recipe, to build it again (.ron)", "ron"),
    ("16-bit raw (.r16)", "r16"),
    ("Real heights, raw (.r32)", "r32"),
];

pub(super) fn show_dialog(panel: &mut EvolutionPanel, context: &egui::Context) {
    let Some((purpose, mut paths)) = panel.tools.dialog.show(context) else { return };
    match purpose {
        Purpose::Open | Purpose::AddSamples => panel.open(paths),
        Purpose::Save => panel.save(paths.remove(0)),
        Purpose::ExportTerrain | Purpose::ExportMap | Purpose::ExportSketch => panel.export(paths.remove(0)),
    }
}

pub(super) fn export(panel: &mut EvolutionPanel, path: PathBuf) {
    let (map, recipe) = (panel.map().filter(|_| panel.tab == Tab::Planets).cloned(), panel.recipe());
    let level = recipe.as_ref().and_then(|recipe| panel.tools.scene.finished(recipe));
    let sketch = (panel.tab == Tab::Sketch && has_extension(&path, "txt"))
        .then(|| panel.desks.sketches.bench.settings.sketch().clone());
    let write = move || -> Result<String> {
        let detail = match (map, recipe) {
            _ if let Some(sketch) = sketch => sketch.write(&path).map(|()| String::new())?,
            (Some(map), _) => map.write(&path).map(|()| String::new())?,
            (_, Some(recipe)) if has_extension(&path, "ron") => recipe.write(&path).map(|()| String::new())?,
            (_, Some(recipe)) => {
                check_writable(&path)?;
                match level.map_or_else(|| recipe.build().map(Into::into), Ok)?.heightmap().write(&path)? {
                    Written::Stretched { low, high, top } => {
                        format!(": 0 is height {low:.3} and {top} is height {high:.3}")
                    }
                    Written::RealHeights => String::new(),
                }
            }
            (None, None) => return Err(Error::file(&path, "was not written: there is no level yet")),
        };
        Ok(format!("Exported {}{detail}", path.display()))
    };
    panel.tools.spawn(|| write().map(|done| move |panel: &mut EvolutionPanel| panel.tools.tell(done)));
}
