//! The Planet Wars tab: a front of maps to choose from, and a taste that the designer teaches.

mod controls;
mod inspector;

use bevy_egui::egui::Ui;
pub(super) use inspector::board;
use serde::{Deserialize, Serialize};

use super::bench::Breeder;
use super::desk::Desk;
use super::tools::{Shared, Tools};
use super::{EvolutionPanel, PanelSettings, Tab};
use crate::error::{Error, Result};
use crate::planet_wars::{Map, PlanetCandidate, PlanetSearch, PlanetSettings, PlanetWarsGenerator};
use crate::recipe::Recipe;
use crate::search::Search;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Planets {
    search: PlanetSettings,
    liked: Vec<Map>,
    disliked: Vec<Map>,
    /// Whether the game's reference maps count beside the designer's.
    uses_references: bool,
}

impl Planets {
    pub fn new(settings: &PanelSettings) -> Self {
        let usual = PlanetSettings::default();
        let search = usual.clone().generations(settings.generations.unwrap_or(usual.generations));
        Self { search, liked: Vec::new(), disliked: Vec::new(), uses_references: true }
    }

    /// The distance to a set is a median, which one map among ten would hardly move. So with `is_weighted` the
    /// designer's maps are repeated until they are the majority.
    fn generator(&self, shared: &Shared, is_weighted: bool) -> Result<PlanetWarsGenerator> {
        let mixed = |own: &[Map], references: &[Map]| {
            let references = if self.uses_references { references } else { &[] };
            let times = if is_weighted { references.len() / own.len().max(1) + 1 } else { 1 };
            references.iter().chain(own.iter().cycle().take(times * own.len())).cloned().collect::<Vec<_>>()
        };
        let liked = mixed(&self.liked, &shared.references.liked);
        if liked.is_empty() {
            return Err(Error::Search(
                "There is no map to be like: like one, or tick the examples under Taste".to_owned(),
            ));
        }
        Ok(PlanetWarsGenerator { liked, disliked: mixed(&self.disliked, &shared.references.disliked) })
    }
}

impl Breeder for Planets {
    type Candidate = PlanetCandidate;
    type Search = PlanetSearch;
    type View = inspector::View;

    const MOST_PARENTS: usize = 0;

    fn search(&self, shared: &Shared, seed: u64, _: &[PlanetCandidate]) -> Result<PlanetSearch> {
        PlanetSearch::new(&self.generator(shared, true)?, self.search.clone().seed(seed))
    }

    fn leaders(search: &PlanetSearch) -> Vec<PlanetCandidate> {
        search.best().map_or_else(Vec::new, |bred| bred.front.0)
    }

    fn recipe(&self, _: &Shared, _: &PlanetCandidate) -> Option<Result<Recipe>> {
        None
    }

    fn controls(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::controls(desk, ui, tools);
    }

    fn details(desk: &mut Desk<Self>, ui: &mut Ui, _: &mut Tools) {
        controls::details(&mut desk.bench.settings, ui);
    }

    fn inspector(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        inspector::inspector(desk, ui, tools);
    }
}

/// Puts a map from a file first among the candidates, where it can be liked, disliked or played.
pub(super) fn adopt(panel: &mut EvolutionPanel, map: Map) {
    panel.set_tab(Tab::Planets);
    panel.desks.planets.breed(&panel.tools.shared, move |bench, shared| {
        let generator = bench.settings.generator(shared, true).unwrap_or_default();
        let others = bench.candidates.iter().filter(|other| other.map != map).cloned();
        Ok([generator.appraise(&bench.settings.search, map.clone())].into_iter().chain(others).collect::<Vec<_>>())
    });
}
