//! The Sketch tab: Sentient World's loop of painting, choosing and refining.

mod canvas;
mod controls;

use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::bench::{Breeder, CANDIDATES};
use super::desk::Desk;
use super::land::Land;
use super::tools::{Shared, Tools};
use super::{EvolutionPanel, PanelSettings, Tab};
use crate::error::Result;
use crate::finish::Version;
use crate::heightmap::Erosion;
use crate::math::random::derive;
use crate::recipe::Recipe;
use crate::search::Search;
use crate::sketch::{Network, Refinement, Sketch, SketchCandidate, SketchRecipe, SketchSettings};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sketches {
    land: Land,
    /// What is on the canvas.
    sketch: Sketch,
    erosion: Erosion,
    paper: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Candidate {
    network: Network,
    /// What it was fitted to. The canvas may have moved on.
    sketch: Sketch,
    /// Of its detail and erosion.
    seed: u64,
    /// Its map at the next level of detail, and its conformity. A finished terrain has neither.
    suggestion: Option<(Sketch, f64)>,
    #[serde(default)]
    version: Version,
}

impl Sketches {
    pub fn new(settings: &PanelSettings) -> Self {
        let land = Land { goal: settings.goal.accessible(None), ..Land::new(settings) };
        Self { land, sketch: controls::first_sketch(), erosion: Erosion::default(), paper: false }
    }

    pub fn sketch(&self) -> &Sketch {
        &self.sketch
    }
}

impl Breeder for Sketches {
    type Candidate = Candidate;
    type Search = Refinement;
    type View = canvas::Brush;

    const MOST_PARENTS: usize = 0;

    fn search(&self, _: &Shared, seed: u64, parents: &[Candidate]) -> Result<Refinement> {
        let mut settings = SketchSettings::new(self.sketch.clone()).seed(seed);
        (settings.paper, settings.parent) = (self.paper, parents.first().map(|parent| parent.network.clone()));
        Refinement::new(settings)
    }

    fn leaders(search: &Refinement) -> Vec<Candidate> {
        let SketchSettings { sketch, seed, .. } = search.settings();
        let suggestions = search.best().map_or_else(Vec::new, |suggestions| suggestions.candidates).into_iter();
        let candidate = |(index, suggestion): (usize, SketchCandidate)| Candidate {
            network: suggestion.network,
            sketch: sketch.clone(),
            seed: derive(*seed, index as u64),
            suggestion: Some((suggestion.map, suggestion.conformity)),
            version: Version::LATEST,
        };
        suggestions.enumerate().map(candidate).collect()
    }

    fn recipe(&self, _: &Shared, candidate: &Candidate) -> Option<Result<Recipe>> {
        let Candidate { sketch, network, seed, version, .. } = candidate.clone();
        let (frame, finishing) = (self.land.frame(), self.land.finishing(seed, self.erosion, version));
        Some(Ok(SketchRecipe { sketch, network, frame, finishing }.into()))
    }

    fn controls(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::controls(desk, ui, tools);
    }

    fn details(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::details(desk, ui, tools);
    }

    fn inspector(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        canvas::inspector(desk, ui, tools);
    }
}

/// Eight terrains of one network, each with other detail. The first is the one that was chosen.
fn finish(desk: &mut Desk<Sketches>, shared: &Shared, chosen: Candidate) {
    desk.bench.settings.sketch = chosen.sketch.clone();
    desk.breed(shared, move |bench, _| {
        let seed = |index: u64| if index == 0 { chosen.seed } else { derive(chosen.seed ^ bench.generation, index) };
        let version = |index: u64| if index == 0 { chosen.version } else { Version::LATEST };
        Ok((0..CANDIDATES as u64)
            .map(|index| Candidate { seed: seed(index), version: version(index), suggestion: None, ..chosen.clone() })
            .collect())
    });
}

/// Puts a sketch on the canvas, and has it refined.
pub(super) fn start_on(panel: &mut EvolutionPanel, sketch: Sketch) {
    panel.set_tab(Tab::Sketch);
    panel.desks.sketches.bench.settings.sketch = sketch;
    panel.desks.sketches.start(&panel.tools.shared, Vec::new());
}

/// Goes on from a recipe, with its settings.
pub(super) fn adopt(panel: &mut EvolutionPanel, recipe: SketchRecipe) {
    panel.set_tab(Tab::Sketch);
    let (desk, SketchRecipe { sketch, network, frame, finishing }) = (&mut panel.desks.sketches, recipe);
    let (seed, erosion, version) = (finishing.seed, finishing.erosion, finishing.version);
    (desk.bench.settings.land, desk.bench.settings.erosion) = (Land::of(frame, finishing), erosion);
    finish(desk, &panel.tools.shared, Candidate { network, sketch, seed, suggestion: None, version });
}
