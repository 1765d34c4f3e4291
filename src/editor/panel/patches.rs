//! The Patches tab: Raffe's two-level selection, of parents and of the patches in them.

mod controls;
mod locks;
mod samples;

use bevy_egui::egui::{Pos2, Ui};
pub(super) use samples::{add_sample, breed_from_own_samples, offer_samples, use_as_sample_button};
use serde::{Deserialize, Serialize};

use super::bench::{Bench, Breeder, CANDIDATES};
use super::desk::Desk;
use super::land::Land;
use super::terrain_tab::ByEye;
use super::tools::{Shared, Tools};
use super::{EvolutionPanel, PanelSettings, Tab};
use crate::error::{Error, Result};
use crate::finish::Version;
use crate::heightmap::Erosion;
use crate::landform::Landform;
use crate::patches::{
    self, Bends, Blend, Crossover, Genome, Inherited, PatchDatabase, PatchRecipe, PatchSearch, PatchSettings, SampleId,
    Tiling,
};
use crate::recipe::Recipe;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Patches {
    land: Land,
    /// The samples and the grid of new terrains. A candidate keeps its own, which give its genes their meaning.
    samples: Vec<SampleId>,
    grid: usize,
    overlap: f32,
    blend: Blend,
    erosion: Erosion,
    /// An evolution strategy only mutates. The crossover is kept for when the designer goes back to it.
    is_strategy: bool,
    crossover: Crossover,
    mutation_rate: f64,
    turns: bool,
    matches_seams: bool,
    generations: u32,
    /// The name of the built-in landform whose taste the breeding has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    landform: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Candidate {
    genome: Genome,
    samples: Vec<SampleId>,
    /// The size for which the samples were cut.
    size: usize,
    seed: u64,
    bends: usize,
    attempt: u32,
    #[serde(default)]
    version: Version,
}

impl From<PatchRecipe> for Candidate {
    fn from(recipe: PatchRecipe) -> Self {
        let PatchRecipe { samples, tiling, genome, bends, attempt, finishing, .. } = recipe;
        Self {
            genome,
            samples: samples.ids(),
            size: tiling.size,
            seed: finishing.seed,
            bends,
            attempt,
            version: finishing.version,
        }
    }
}

impl Patches {
    pub fn new(settings: &PanelSettings, samples: &PatchDatabase) -> Self {
        let usual = PatchSettings::default();
        Self {
            land: Land::new(settings),
            samples: samples.ids(),
            grid: usual.tiling.grid,
            overlap: usual.tiling.overlap,
            blend: usual.tiling.blend,
            erosion: usual.erosion,
            is_strategy: false,
            crossover: usual.crossover,
            mutation_rate: 0.2,
            turns: true,
            landform: None,
            matches_seams: true,
            generations: settings.generations.unwrap_or(usual.generations),
        }
    }

    fn tiling(&self, size: usize, grid: usize) -> Tiling {
        Tiling::new(size, grid).overlap(self.overlap).blend(self.blend)
    }

    fn crossover(&self) -> Crossover {
        if self.is_strategy { Crossover::None } else { self.crossover }
    }

    /// The samples to breed from: a parent's own first, so that its genes keep their meaning.
    fn database(&self, shared: &Shared, parent: Option<&Candidate>) -> Result<PatchDatabase> {
        let own = parent.map_or(&[][..], |parent| &parent.samples);
        let ids: Vec<_> = own.iter().chain(self.samples.iter().filter(|id| !own.contains(id))).copied().collect();
        if ids.is_empty() {
            return Err(Error::Search("There is nothing to breed from: tick a sample under Samples".to_owned()));
        }
        shared.samples.select(&ids)
    }
}

impl Bench<Patches> {
    /// Whether a sample is chosen, or is one that a terrain was cut from.
    pub fn names(&self, sample: SampleId) -> bool {
        let mut terrains = self.candidates.iter().chain(self.run.iter().flat_map(|plan| &plan.parents));
        self.settings.samples.contains(&sample) || terrains.any(|terrain| terrain.samples.contains(&sample))
    }
}

impl Breeder for Patches {
    type Candidate = Candidate;
    type Search = PatchSearch;
    type View = View;

    const MOST_PARENTS: usize = 2;

    fn search(&self, shared: &Shared, seed: u64, parents: &[Candidate]) -> Result<PatchSearch> {
        let first = parents.first();
        let mut settings = PatchSettings::default()
            .seed(seed)
            .goal(self.land.goal)
            .pins(self.land.pins.iter().copied())
            .extent(self.land.extent)
            .erosion(self.erosion)
            .crossover(self.crossover())
            .turns(self.turns)
            .generations(self.generations)
            .parents(parents.iter().map(|parent| parent.genome.clone()));
        settings.tiling = self.tiling(self.land.size, first.map_or(self.grid, |first| first.genome.grid()));
        settings.inherited =
            first.map(|&Candidate { size, seed, bends, .. }| Inherited { size, bends: Bends { seed, grid: bends } });
        (settings.proportions, settings.earthworks) = (self.land.proportions, self.land.earthworks.clone());
        let landform = self.landform.as_deref().map(str::parse::<Landform>).transpose()?;
        (settings.climate, settings.taste) = (self.land.climate, landform.map(|landform| landform.taste));
        PatchSearch::new(&self.database(shared, first)?, settings)
    }

    fn leaders(search: &PatchSearch) -> Vec<Candidate> {
        search.leaders(CANDIDATES).into_iter().map(Candidate::from).collect()
    }

    fn needs_variety(&self) -> bool {
        true
    }

    fn recipe(&self, shared: &Shared, candidate: &Candidate) -> Option<Result<Recipe>> {
        let &Candidate { seed, bends, attempt, version, .. } = candidate;
        let (frame, finishing) = (self.land.frame(), self.land.finishing(seed, self.erosion, version));
        // Locks change no height, and a lock that made another recipe would have the level built again.
        let mut genome = candidate.genome.clone();
        genome.set_all_locked(false);
        let tiling = self.tiling(candidate.size, genome.grid());
        let samples = shared.samples.select(&candidate.samples);
        Some(samples.map(|samples| PatchRecipe { samples, tiling, genome, bends, attempt, frame, finishing }.into()))
    }

    fn controls(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::controls(desk, ui, tools);
    }

    fn details(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        controls::details(desk, ui, tools);
    }

    fn inspector(desk: &mut Desk<Self>, ui: &mut Ui, tools: &mut Tools) {
        locks::inspector(desk, ui, tools);
    }
}

impl ByEye for Patches {
    fn next_generation(
        &self,
        shared: &Shared,
        seed: u64,
        generation: u64,
        parents: &[Candidate],
    ) -> Result<Vec<Candidate>> {
        let (first, fresh) = (parents.first(), self.tiling(self.land.size, self.grid));
        let database = self.database(shared, first)?;
        let tiling = match first {
            Some(first) => self.tiling(first.size, first.genome.grid()),
            None => database.check(fresh).map(|()| database.best_cut(fresh))?,
        };
        let mut breeder = patches::PatchBreeder::new(seed);
        (breeder.population, breeder.crossover, breeder.mutation_rate) =
            (CANDIDATES, self.crossover(), self.mutation_rate);
        (breeder.turns, breeder.matches_seams) = (self.turns, self.matches_seams);
        let genomes: Vec<_> = parents.iter().map(|parent| &parent.genome).collect();
        let patches = database.cut_for_drafts(tiling, super::gallery::SIDE)?;
        let candidate = |(index, genome)| Candidate {
            genome,
            samples: database.ids(),
            size: tiling.size,
            seed: first.map_or(seed, |first| first.seed),
            bends: first.map_or(tiling.grid, |first| first.bends),
            attempt: parents.get(index).map_or(0, |parent: &Candidate| parent.attempt),
            version: parents.get(index).map_or(Version::LATEST, |parent: &Candidate| parent.version),
        };
        Ok(breeder.next_generation(&patches, &genomes, generation)?.into_iter().enumerate().map(candidate).collect())
    }
}

#[derive(Default)]
pub(super) struct View {
    /// Where the drag over the patch grid last was, and whether it locks or frees.
    stroke: Option<Pos2>,
    is_locking: bool,
    sample_pictures: samples::Pictures,
}

/// Goes on from a recipe, with its settings.
pub(super) fn adopt(panel: &mut EvolutionPanel, recipe: PatchRecipe) {
    panel.set_tab(Tab::Patches);
    panel.tools.shared.samples.merge(&recipe.samples);
    let (desk, erosion) = (&mut panel.desks.patches, recipe.finishing.erosion);
    let (Tiling { grid, overlap, blend, .. }, samples) = (recipe.tiling, recipe.samples.ids());
    let land = Land::of(recipe.frame, recipe.finishing.clone());
    desk.bench.settings =
        Patches { land, samples, grid, overlap, blend, erosion, landform: None, ..desk.bench.settings };
    desk.breed_from(&panel.tools.shared, vec![recipe.into()]);
}
