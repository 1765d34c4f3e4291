//! The evolution panel: its state, and what a game can ask of it.

mod autosave;
mod bench;
mod chrome;
mod controls;
mod desk;
mod export;
mod files;
mod gallery;
mod history;
mod keyboard;
mod land;
mod notices;
mod opening;
mod patches;
mod planets;
mod plots;
mod programs;
mod scene;
mod session;
mod settings;
mod sketches;
mod style;
mod terrain_tab;
mod tools;
mod watched;

use std::path::PathBuf;
use std::sync::Arc;

use autosave::Autosave;
use bevy::prelude::*;
use bevy_egui::egui;
use desk::{AnyDesk, Desk};
pub use settings::{PanelSettings, Tab};
pub use style::apply_style;
use tools::Tools;

use crate::goal::Level;
use crate::patches::PatchDatabase;
use crate::planet_wars::{Map, PlanetWarsGenerator};
use crate::plugin::{Terrain, Workers};
use crate::recipe::Recipe;
use crate::shading::Overlay;
use crate::surface::Palette;

/// The designer has pressed Play, and the panel has hidden itself. [`PanelPlugin`](super::PanelPlugin) triggers it.
#[derive(Event, Clone, Debug)]
#[non_exhaustive]
pub enum PlayLevel {
    /// A finished terrain, the one on the [`PanelStage`](super::PanelStage).
    Terrain(Terrain),
    /// A Planet Wars map.
    Planets(Map),
}

/// A tab for each breeder, with undo, saving and export. [`PanelPlugin`](super::PanelPlugin) makes it a resource.
///
/// With no plugin, call [`Self::update`] and [`Self::show`] every frame. All that takes time is done on the workers.
#[derive(Resource)]
pub struct EvolutionPanel {
    desks: Desks,
    tools: Tools,
    tab: Tab,
    autosave: Autosave,
    key: Option<KeyCode>,
    is_visible: bool,
    wants_play: bool,
    /// A level that was opened only to be played.
    opened: Option<PlayLevel>,
    /// Where it was last drawn.
    covered: Vec<egui::Rect>,
    covered_layers: Vec<egui::LayerId>,
    /// Whether the last click in the window was on it.
    was_clicked_last: bool,
    /// The work that opening a file has put aside.
    displaced: Option<Box<session::Session>>,
    room: Option<egui::Rect>,
    has_keyboard: bool,
    /// A slider is held or a field is being typed in, so the edit is not yet one to undo.
    is_being_edited: bool,
}

struct Desks {
    patches: Desk<patches::Patches>,
    programs: Desk<programs::Programs>,
    sketches: Desk<sketches::Sketches>,
    planets: Desk<planets::Planets>,
}

impl Desks {
    /// In the order of [`Tab::ALL`].
    fn all(&self) -> [&dyn AnyDesk; Tab::ALL.len()] {
        [&self.patches, &self.programs, &self.sketches, &self.planets]
    }

    fn all_mut(&mut self) -> [&mut dyn AnyDesk; Tab::ALL.len()] {
        [&mut self.patches, &mut self.programs, &mut self.sketches, &mut self.planets]
    }

    fn of(&self, tab: Tab) -> &dyn AnyDesk {
        self.all()[tab as usize]
    }

    fn of_mut(&mut self, tab: Tab) -> &mut dyn AnyDesk {
        self.all_mut().into_iter().nth(tab as usize).expect("every tab has a desk")
    }
}

impl EvolutionPanel {
    /// A panel with the built-in samples and reference maps. Each tab starts to breed when it is first shown.
    pub fn new(settings: PanelSettings, workers: &Workers) -> Self {
        let tools = Tools::new(workers);
        Self {
            desks: Desks {
                patches: Desk::new(settings.seed, patches::Patches::new(&settings, &tools.shared.samples)),
                programs: Desk::new(settings.seed, programs::Programs::new(&settings)),
                sketches: Desk::new(settings.seed, sketches::Sketches::new(&settings)),
                planets: Desk::new(settings.seed, planets::Planets::new(&settings)),
            },
            tools,
            tab: settings.tab,
            autosave: Autosave::new(settings.autosave),
            key: settings.key,
            is_visible: settings.is_visible,
            wants_play: false,
            opened: None,
            covered: Vec::new(),
            covered_layers: Vec::new(),
            was_clicked_last: false,
            displaced: None,
            room: None,
            has_keyboard: false,
            is_being_edited: false,
        }
    }

    /// Collects what the workers have done and gives them more. Returns the level once, after Play is pressed or a
    /// battlefield's recipe is opened.
    pub fn update(&mut self) -> Option<PlayLevel> {
        // A change may breed, which would cancel the brood of the one before it.
        if !self.desks.all().iter().any(|desk| desk.is_breeding_by_eye())
            && let Some(change) = self.tools.finished_job()
        {
            change(self);
        }
        if self.is_visible && !self.tools.has_jobs() {
            self.desks.of_mut(self.tab).start_if_empty(&self.tools.shared);
        }
        let is_being_edited = self.is_being_edited || self.tools.is_in_gesture();
        for desk in self.desks.all_mut() {
            if let Err(error) = desk.update(&self.tools.shared, is_being_edited) {
                self.tools.fail(&error);
            }
        }
        let desk = self.desks.of(self.tab);
        self.tools.update_pictures(desk, self.is_visible, is_being_edited);
        self.autosave_if_due();

        let play = (self.wants_play && !self.desks.of(self.tab).is_at_work()).then(|| self.playable()).flatten();
        let play = self.opened.take().or(play);
        self.wants_play &= self.tools.scene.error().is_none() || self.tab == Tab::Planets;
        if play.is_some() {
            self.set_visible(false);
        }
        play
    }

    fn playable(&self) -> Option<PlayLevel> {
        match self.tab {
            Tab::Planets => self.map().cloned().map(PlayLevel::Planets),
            _ => self.tools.scene.finished(&self.recipe()?).map(|level| PlayLevel::Terrain(Terrain::new(level))),
        }
    }

    /// Whether there is work under way or still to be saved. A hidden panel that is not busy needs no updates.
    pub fn is_busy(&self) -> bool {
        self.desks.all().iter().any(|desk| desk.is_at_work() || desk.has_unrecorded_edit())
            || self.tools.is_busy(self.is_visible)
            || self.is_autosave_due()
    }

    /// Whether the panel is drawn.
    pub fn is_visible(&self) -> bool {
        self.is_visible
    }

    /// Shows or hides the panel. A run goes on while it is hidden.
    pub fn set_visible(&mut self, is_visible: bool) {
        self.is_visible = is_visible;
        if !is_visible {
            (self.has_keyboard, self.is_being_edited, self.wants_play) = (false, false, false);
            self.covered.clear();
            self.tools.hover(None);
        }
    }

    /// The part of the window that it leaves for the scene, in egui's points. `None` while it is hidden.
    pub fn room(&self) -> Option<egui::Rect> {
        self.room.filter(|_| self.is_visible)
    }

    /// The tab that is open.
    pub fn tab(&self) -> Tab {
        self.tab
    }

    /// Opens a tab.
    pub fn set_tab(&mut self, tab: Tab) {
        if tab != self.tab {
            self.tools.clear_news();
        }
        (self.tab, self.wants_play) = (tab, false);
        self.tools.hover(None);
    }

    /// The terrain that the scene should show: a draft at first, and then the finished level.
    pub fn level(&self) -> Option<&Arc<Level>> {
        self.tools.scene.level()
    }

    pub(super) fn shows_a_draft(&self) -> bool {
        self.tools.scene.is_draft()
    }

    /// The recipe of the open tab's chosen terrain.
    pub fn recipe(&self) -> Option<Recipe> {
        let desk = self.desks.of(self.tab);
        desk.recipe(&self.tools.shared, desk.shown())?.ok()
    }

    /// The recipes of all the open tab's terrains, in the order of their thumbnails.
    pub fn candidates(&self) -> Vec<Recipe> {
        let desk = self.desks.of(self.tab);
        (0..).map_while(|index| desk.recipe(&self.tools.shared, index)?.ok()).collect()
    }

    /// The chosen map of the Planet Wars tab.
    pub fn map(&self) -> Option<&Map> {
        self.desks.planets.bench.shown().map(|candidate| &candidate.map)
    }

    /// The colours that the designer has chosen.
    pub fn palette(&self) -> Palette {
        self.tools.look.colours.palette()
    }

    /// The overlay that the designer has chosen.
    pub fn overlay(&self) -> Overlay {
        self.tools.look.overlay
    }

    /// Chooses an overlay.
    pub fn set_overlay(&mut self, overlay: Overlay) {
        self.tools.look.overlay = overlay;
    }

    /// Presses Play. A level that is still being bred or built is played when it is ready.
    pub fn play(&mut self) {
        self.wants_play = true;
    }

    /// Breeds a new level in the open tab, from the next seed.
    pub fn next_seed(&mut self) {
        self.desks.of_mut(self.tab).next_seed(&self.tools.shared);
    }

    /// Opens saved work, a recipe, a sketch or a Planet Wars map, or adds heightmaps and folders of them as samples. What goes
    /// wrong is shown in the panel.
    pub fn open(&mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) {
        opening::open(&mut self.tools, paths.into_iter().map(Into::into).collect(), self.tab);
    }

    /// Saves all the work, with its samples and its undo history, in one file.
    pub fn save(&mut self, path: impl Into<PathBuf>) {
        session::save(self, path.into());
    }

    /// Writes the chosen level: a heightmap by its extension, a recipe as `.ron`, or a Planet Wars map.
    pub fn export(&mut self, path: impl Into<PathBuf>) {
        let path = path.into();
        export::export(self, export::Export::by_name(&path, self.tab), path);
    }

    /// Lists a game's samples in the Patches tab, and breeds from just those.
    pub fn offer_samples(&mut self, samples: &PatchDatabase) {
        patches::offer_samples(&mut self.tools, samples.clone());
    }

    /// Sets the reference maps to which the designer's likes and dislikes are added.
    pub fn set_references(&mut self, references: &PlanetWarsGenerator) {
        self.tools.shared.references = Arc::new(references.clone());
    }

    pub(super) fn key(&self) -> Option<KeyCode> {
        self.key
    }

    pub(super) fn covers(&self, point: egui::Pos2) -> bool {
        self.covered.iter().any(|area| area.contains(point))
    }

    pub(super) fn has_keyboard(&self) -> bool {
        self.has_keyboard
    }
}
