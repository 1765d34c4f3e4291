//! Writing the chosen level for a game or another tool.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy_egui::egui::{self, Ui};

use super::files::Purpose;
use super::notices::Kind;
use super::style::apply_style;
use super::{EvolutionPanel, Tab};
use crate::disk::has_extension;
use crate::error::{Error, Result};
use crate::goal::Level;
use crate::heightmap::{Engine, WriteOptions};
use crate::recipe::Recipe;
use crate::shading::SurfaceMap;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Export {
    /// In the format of the file's extension.
    Heights,
    Recipe,
    For(Engine),
    Surface(SurfaceMap),
    Sketch,
    PlanetMap,
}

const TERRAIN_MENU: [(Export, &str); 13] = [
    (Export::Heights, "Heightmap or mesh"),
    (Export::Recipe, "Recipe, for a game to build it again"),
    (Export::For(Engine::Unity), "For Unity"),
    (Export::For(Engine::Unreal), "For Unreal"),
    (Export::For(Engine::Godot), "For Godot's Terrain3D"),
    (Export::Surface(SurfaceMap::Normal), "Normal map"),
    (Export::Surface(SurfaceMap::DirectXNormal), "Normal map for Unreal"),
    (Export::Surface(SurfaceMap::Slope), "Slope map"),
    (Export::Surface(SurfaceMap::Walkable), "Walkable map"),
    (Export::Surface(SurfaceMap::FirstSplat), "Splat map: sand, grass, forest, scree"),
    (Export::Surface(SurfaceMap::SecondSplat), "Splat map: rock, snow, road"),
    (Export::Surface(SurfaceMap::Moisture), "Moisture map"),
    (Export::Surface(SurfaceMap::Flow), "Flow map"),
];

const HEIGHT_KINDS: &[(&str, &str)] = &[
    ("PNG, 16 bits", "png"),
    ("Raw, 16 bits", "r16"),
    ("Raw, real heights", "r32"),
    ("ESRI ASCII", "asc"),
    ("glTF mesh", "glb"),
    #[cfg(feature = "formats")]
    ("TIFF", "tif"),
    #[cfg(feature = "formats")]
    ("EXR", "exr"),
];

impl Export {
    /// What an extension asks for in a tab.
    pub fn by_name(path: &Path, tab: Tab) -> Self {
        match tab {
            Tab::Planets => Self::PlanetMap,
            Tab::Sketch if has_extension(path, "txt") => Self::Sketch,
            _ if has_extension(path, "ron") => Self::Recipe,
            _ => Self::Heights,
        }
    }

    pub fn file_name_and_kinds(self) -> (&'static str, &'static [(&'static str, &'static str)]) {
        match self {
            Self::Heights => ("level.png", HEIGHT_KINDS),
            Self::Recipe => ("level.ron", &[("Recipe", "ron")]),
            Self::For(Engine::Unity) => ("level.raw", &[("Raw, 16 bits", "raw")]),
            Self::For(Engine::Unreal) => ("level.png", &HEIGHT_KINDS[..2]),
            Self::For(Engine::Godot) => ("level.exr", &[("EXR", "exr")]),
            Self::Surface(SurfaceMap::Normal | SurfaceMap::DirectXNormal) => ("normal.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::Slope) => ("slope.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::Walkable) => ("walkable.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::FirstSplat) => ("splat-1.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::SecondSplat) => ("splat-2.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::Moisture) => ("moisture.png", &[("PNG", "png")]),
            Self::Surface(SurfaceMap::Flow) => ("flow.png", &[("PNG", "png")]),
            Self::Sketch => ("sketch.txt", &[("Sketch", "txt")]),
            Self::PlanetMap => ("map.txt", &[("Contest map", "txt")]),
        }
    }
}

pub(super) fn button(panel: &mut EvolutionPanel, ui: &mut Ui) {
    let button = ui.button("Export").on_hover_text("The chosen level alone, for a game or another tool");
    if panel.tab == Tab::Planets {
        return button
            .clicked()
            .then_some(Export::PlanetMap)
            .into_iter()
            .for_each(|what| panel.tools.dialog.ask(Purpose::Export(what)));
    }
    egui::Popup::menu(&button).show(|ui| {
        apply_style(ui);
        let is_offered = |(what, _): &(Export, _)| cfg!(feature = "formats") || *what != Export::For(Engine::Godot);
        let sketch = (panel.tab == Tab::Sketch).then_some((Export::Sketch, "The sketch, as text"));
        for (what, name) in TERRAIN_MENU.into_iter().filter(is_offered).chain(sketch) {
            if ui.button(name).clicked() {
                panel.tools.dialog.ask(Purpose::Export(what));
            }
        }
    });
}

pub(super) fn export(panel: &mut EvolutionPanel, what: Export, path: PathBuf) {
    let (map, sketch, recipe) =
        (panel.map().cloned(), panel.desks.sketches.bench.settings.sketch().clone(), panel.recipe());
    let (built, samples) =
        (recipe.as_ref().and_then(|recipe| panel.tools.scene.finished(recipe)), panel.tools.shared.samples.clone());
    panel.tools.spawn(move || {
        let (target, no_level) =
            (path.canonicalize().ok(), || Error::file(&path, "was not written: there is no level yet"));
        if samples.samples().flat_map(|sample| sample.files()).any(|file| Some(file) == target.as_ref()) {
            return Err(Error::file(&path, "is one of the samples: choose another name"));
        }
        let detail = match what {
            Export::PlanetMap => map.ok_or_else(no_level)?.write(&path).map(|()| None),
            Export::Sketch => sketch.write(&path).map(|()| None),
            _ => write_terrain(what, &recipe.ok_or_else(no_level)?, built, &path),
        }?;
        let done =
            format!("Exported {}{}", path.display(), detail.map_or_else(String::new, |detail| format!(": {detail}")));
        Ok(move |panel: &mut EvolutionPanel| panel.tools.tell(Kind::Exported, done))
    });
}

/// Gives what the designer needs to know of the file.
fn write_terrain(what: Export, recipe: &Recipe, built: Option<Arc<Level>>, path: &Path) -> Result<Option<String>> {
    let level = || built.map_or_else(|| recipe.build().map(Arc::new), Ok);
    let engine = match what {
        Export::Recipe => return recipe.write(path).map(|()| None),
        Export::Surface(kind) => return kind.write(&*level()?, path).map(|()| None),
        Export::For(engine) => Some(engine),
        _ => None,
    };
    let options = WriteOptions { engine, ..WriteOptions::default() };
    options.check(path)?;
    let level = level()?;
    let sea = level.report().sea_level.map_or_else(String::new, |height| format!(".\nThe sea is at height {height}"));
    Ok(Some(format!("{}{sea}", level.heightmap().write_with(path, &options)?)))
}
