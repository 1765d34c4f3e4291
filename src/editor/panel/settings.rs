//! How the panel starts.

use std::path::PathBuf;

use bevy::prelude::KeyCode;
use serde::{Deserialize, Serialize};

use crate::goal::Goal;

/// A tab of the panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Tab {
    /// Terrain stitched from samples.
    #[default]
    Patches,
    /// Terrain as a formula.
    Programs,
    /// Terrain from a coarse drawing.
    Sketch,
    /// Planet Wars maps.
    Planets,
}

impl Tab {
    pub(super) const ALL: [Self; 4] = [Self::Patches, Self::Programs, Self::Sketch, Self::Planets];

    pub(super) fn name_and_tip(self) -> (&'static str, &'static str) {
        match self {
            Self::Patches => ("Patches", "Terrain stitched from pieces of sample heightmaps"),
            Self::Programs => ("Programs", "Terrain as a formula, which goes on past the map's edge"),
            Self::Sketch => ("Sketch", "Terrain from a coarse map that you paint"),
            Self::Planets => ("Planet Wars", "Maps for the strategy game"),
        }
    }
}

/// What an [`EvolutionPanel`](super::EvolutionPanel) starts with. The designer can change most of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PanelSettings {
    /// The tab that is open.
    pub tab: Tab,
    /// Every tab's first seed.
    pub seed: u64,
    /// What terrains must be.
    pub goal: Goal,
    /// A terrain's vertices a side.
    pub size: usize,
    /// The length of a terrain's side, in the units of height.
    pub extent: f32,
    /// The generations of an automatic run. With `None`, each breeder has its own default.
    pub generations: Option<u32>,
    /// The key that hides and shows the panel. F1 unless set.
    pub key: Option<KeyCode>,
    /// Whether it is shown at first.
    pub is_visible: bool,
    /// The folder in which work is saved automatically, or `None` for no such saving. The default is named for the
    /// game's program, under `landrace` in the user's local data folder.
    pub autosave: Option<PathBuf>,
}

impl Default for PanelSettings {
    fn default() -> Self {
        let own_folder = || {
            let (folders, program) = (directories::BaseDirs::new()?, std::env::current_exe().ok()?);
            Some(folders.data_local_dir().join("landrace").join(program.file_stem()?))
        };
        Self {
            tab: Tab::default(),
            seed: 0,
            goal: Goal::default(),
            size: 513,
            extent: 512.0,
            generations: None,
            key: Some(KeyCode::F1),
            is_visible: true,
            autosave: own_folder(),
        }
    }
}

impl PanelSettings {
    /// Sets the [tab](field@Self::tab).
    pub fn tab(self, tab: Tab) -> Self {
        Self { tab, ..self }
    }

    /// Sets the [seed](field@Self::seed).
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the [goal](field@Self::goal).
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets the [size](field@Self::size).
    pub fn size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    /// Sets the [extent](field@Self::extent).
    pub fn extent(self, extent: f32) -> Self {
        Self { extent, ..self }
    }

    /// Sets the [generations](field@Self::generations).
    pub fn generations(self, generations: impl Into<Option<u32>>) -> Self {
        Self { generations: generations.into(), ..self }
    }

    /// Sets the [key](field@Self::key).
    pub fn key(self, key: impl Into<Option<KeyCode>>) -> Self {
        Self { key: key.into(), ..self }
    }

    /// Starts with the panel hidden.
    pub fn hidden(self) -> Self {
        Self { is_visible: false, ..self }
    }

    /// Sets the folder for [automatic saving](field@Self::autosave).
    pub fn autosave(self, folder: Option<PathBuf>) -> Self {
        Self { autosave: folder, ..self }
    }
}
