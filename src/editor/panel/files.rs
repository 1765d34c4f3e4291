//! The file dialog.

use std::path::PathBuf;

use bevy_egui::egui;
use egui_file_dialog::{DialogState, FileDialog};

use super::EvolutionPanel;
use super::export::{Export, export};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Open,
    AddSamples,
    Save,
    Export(Export),
}

impl Purpose {
    /// 0 for reading, and 1 for writing.
    fn side(self) -> usize {
        usize::from(matches!(self, Self::Save | Self::Export(_)))
    }
}

#[derive(Default)]
pub(super) struct Dialog {
    open: Option<(Purpose, Box<FileDialog>)>,
    /// Where the last file was read and where the last was written, which is where the next such dialog starts.
    folders: [Option<PathBuf>; 2],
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
            Purpose::Export(what) => {
                let (name, kinds) = what.file_name_and_kinds();
                saving(dialog.title("Export"), name, kinds)
            }
        };
        if let Some(folder) = &self.folders[purpose.side()] {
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
        self.folders[purpose.side()] = paths.as_ref()?.first()?.parent().map(Into::into);
        Some((purpose, paths?))
    }
}

pub(super) fn show_dialog(panel: &mut EvolutionPanel, context: &egui::Context) {
    let Some((purpose, mut paths)) = panel.tools.dialog.show(context) else { return };
    match purpose {
        Purpose::Open | Purpose::AddSamples => panel.open(paths),
        Purpose::Save => panel.save(paths.remove(0)),
        Purpose::Export(what) => export(panel, what, paths.remove(0)),
    }
}
