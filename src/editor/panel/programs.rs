//! The Programs tab: formulas bred to a goal or by eye, and edited by hand.

mod controls;
mod formula;
mod viewfinder;

use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::bench::{Breeder, CANDIDATES};
use super::desk::Desk;
use super::land::Land;
use super::notices::Kind;
use super::terrain_tab::ByEye;
use super::tools::{Shared, Tools};
use super::{EvolutionPanel, PanelSettings, Tab};
use crate::error::Result;
use crate::finish::Version;
use crate::heightmap::Erosion;
use crate::programs::{Program, ProgramRecipe, ProgramSearch, ProgramSettings, Terminals, View, moves_ground};
use crate::recipe::Recipe;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Programs {
    land: Land,
    /// The point of the endless ground at the map's top left, and how much the ground is magnified.
    origin: [f64; 2],
    zoom: f64,
    terminals: Terminals,
    /// The fractals' land and generations, while one of Frade's sets is in use with his.
    set_aside: Option<(Land, u32)>,
    wants_front: bool,
    generations: u32,
    /// It comes with a recipe that is opened.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    erosion: Option<Erosion>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Candidate {
    program: Program,
    needs_fitting: bool,
    /// Its two costs, if a search has scored it.
    objectives: Option<[f64; 2]>,
    #[serde(default)]
    version: Version,
}

impl Programs {
    pub fn new(settings: &PanelSettings) -> Self {
        Self {
            land: Land::new(settings),
            origin: [0.0; 2],
            zoom: 1.0,
            terminals: Terminals::Fractal,
            set_aside: None,
            wants_front: false,
            erosion: None,
            generations: settings.generations.unwrap_or(ProgramSettings::default().generations),
        }
    }

    fn view(&self) -> View {
        View::default().framed(self.land.frame()).origin(self.origin).zoom(self.zoom)
    }

    fn settings(&self, seed: u64) -> ProgramSettings {
        let mut settings = ProgramSettings::new(self.terminals).seed(seed).goal(self.land.goal).view(self.view());
        (settings.pins, settings.earthworks) = (self.land.pins.clone(), self.land.earthworks.clone());
        (settings.erosion, settings.climate) = (self.erosion.unwrap_or(settings.erosion), self.land.climate);
        settings.generations(self.generations).front(if self.wants_front { CANDIDATES } else { 0 })
    }

    fn recipe_of(&self, candidate: &Candidate) -> ProgramRecipe {
        let Candidate { program, needs_fitting, version, .. } = candidate.clone();
        let finishing = self.land.finishing(0, self.erosion.unwrap_or_else(Erosion::none), version);
        let moves_ground = moves_ground(&finishing);
        ProgramRecipe { program, view: self.view(), finishing, moves_ground, needs_fitting, endless: false }
    }
}

impl Breeder for Programs {
    type Candidate = Candidate;
    type Search = ProgramSearch;
    type View = formula::Draft;

    const MOST_PARENTS: usize = 4;

    fn search(&self, shared: &Shared, seed: u64, parents: &[Candidate]) -> Result<ProgramSearch> {
        let parents = parents.iter().map(|parent| parent.program.clone());
        ProgramSearch::new(&shared.evaluator, self.settings(seed).parents(parents))
    }

    fn leaders(search: &ProgramSearch) -> Vec<Candidate> {
        let candidate = |(ProgramRecipe { program, needs_fitting, .. }, objectives): (_, [f64; 2])| Candidate {
            program,
            needs_fitting,
            objectives: objectives.iter().all(|cost| cost.is_finite()).then_some(objectives),
            version: Version::LATEST,
        };
        search.leaders(CANDIDATES).into_iter().map(candidate).collect()
    }

    fn needs_variety(&self) -> bool {
        !self.wants_front
    }

    fn recipe(&self, _: &Shared, candidate: &Candidate) -> Option<Result<Recipe>> {
        Some(Ok(self.recipe_of(candidate).into()))
    }

    fn controls(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::controls(desk, ui, tools);
    }

    fn details(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::details(desk, ui, tools);
    }

    fn inspector(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        viewfinder::inspector(desk, ui, tools);
    }
}

impl ByEye for Programs {
    fn next_generation(
        &self,
        shared: &Shared,
        seed: u64,
        generation: u64,
        parents: &[Candidate],
    ) -> Result<Vec<Candidate>> {
        let programs: Vec<_> = parents.iter().map(|parent| parent.program.clone()).collect();
        let programs = self.settings(seed).next_generation(&shared.evaluator, &programs, generation, CANDIDATES)?;
        let candidate = |(index, program)| Candidate {
            program,
            needs_fitting: parents.get(index).is_none_or(|parent: &Candidate| parent.needs_fitting),
            objectives: None,
            version: parents.get(index).map_or(Version::LATEST, |parent: &Candidate| parent.version),
        };
        Ok(programs.into_iter().enumerate().map(candidate).collect())
    }
}

/// Goes on from a recipe, with its goal and its view.
pub(super) fn adopt(panel: &mut EvolutionPanel, recipe: ProgramRecipe) {
    panel.set_tab(Tab::Programs);
    let (desk, ProgramRecipe { program, view, finishing, needs_fitting, endless, .. }) =
        (&mut panel.desks.programs, recipe);
    if endless {
        panel.tools.tell(
            Kind::Done,
            "This is an endless world's home view. What you export from here ends at its edges.".to_owned(),
        );
    }
    let (version, frame) = (finishing.version, view.frame());
    let erosion = Some(finishing.erosion).filter(|erosion| *erosion != Erosion::none());
    let land = Land::of(frame.sized(frame.size().max(8)), finishing);
    let (origin, zoom, terminals) = (view.point([0, 0]), view.zoom[0], Terminals::Fractal);
    desk.bench.settings = Programs { land, origin, zoom, terminals, erosion, set_aside: None, ..desk.bench.settings };
    desk.breed_from(&panel.tools.shared, vec![Candidate { program, needs_fitting, objectives: None, version }]);
}
