//! The settings of an automatic search.

use std::sync::Arc;

use super::shape::Bends;
use super::{Blend, Crossover, Genome, PatchDatabase, PatchRecipe, Start, Tiling};
use crate::earthworks::Earthwork;
use crate::error::{Error, Result, check_range};
use crate::finish::{FinishSettings, Frame, shared_setters};
use crate::goal::{Conflict, FitnessTerm, FitnessTerms, Goal, Pin, Taste};
use crate::heightmap::{Erosion, Heightmap};
use crate::landform::Landform;
use crate::surface::Climate;

/// What a [`PatchSearch`](super::PatchSearch) is to breed, and how. With the `plugin` feature it is also the
/// component that starts a run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::patches")]
#[non_exhaustive]
pub struct PatchSettings {
    /// The same settings and samples give the same level on every machine. 0 unless set.
    pub seed: u64,
    /// What the level must be.
    pub goal: Goal,
    /// The vertices and the patches along the map's longer side.
    pub tiling: Tiling,
    /// The length of the map's longer side, in the units of height.
    pub extent: f32,
    /// Individuals in a generation.
    pub population: usize,
    /// Generations to breed. A winner that misses the goal at full size earns the search some more.
    pub generations: u32,
    /// How two parents are mixed.
    pub crossover: Crossover,
    /// What the first generation is made of.
    pub start: Start,
    /// Whether patches may be turned and mirrored.
    pub turns: bool,
    /// What weathers the winner. Its sea level is the level's own, whatever is set here.
    pub erosion: Erosion,
    /// What must be where.
    pub pins: Vec<Pin>,
    /// The designer's own changes. They are made last, in order, and the level is measured after them.
    pub earthworks: Vec<Earthwork>,
    /// What grows and lies on the level, and its colours.
    pub climate: Climate,
    /// What the breeding prefers. `None` draws a taste from the seed.
    pub taste: Option<Taste>,
    /// The samples to cut patches from. If the database has none of these names, any of its samples may be used.
    pub sample_names: Vec<String>,
    pub(crate) proportions: Option<[usize; 2]>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) like: Option<Arc<Heightmap>>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) terms: FitnessTerms,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(super) parents: Vec<Genome>,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone))]
    pub(crate) inherited: Option<Inherited>,
}

/// What children keep of their parents' recipe, so that a locked patch stays where it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Inherited {
    /// The size for which the patches were cut.
    pub size: usize,
    pub bends: Bends,
}

impl Default for PatchSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            goal: Goal::default(),
            tiling: Tiling::default(),
            extent: 512.0,
            population: 48,
            generations: 70,
            crossover: Crossover::TwoPoint,
            start: Start::Random,
            turns: true,
            erosion: Erosion::default(),
            pins: Vec::new(),
            earthworks: Vec::new(),
            climate: Climate::default(),
            taste: None,
            sample_names: Vec::new(),
            proportions: None,
            like: None,
            parents: Vec::new(),
            inherited: None,
            terms: FitnessTerms::default(),
        }
    }
}

impl PatchSettings {
    shared_setters!();

    /// Makes it a square of so many vertices a side.
    pub fn size(self, size: usize) -> Self {
        self.sides([size; 2])
    }

    /// Sets the columns and rows, of which one may be up to four times the other.
    pub fn sides(self, sides: [usize; 2]) -> Self {
        let frame = Frame { sides, extent: self.extent };
        Self { tiling: Tiling { size: frame.size(), ..self.tiling }, proportions: frame.proportions(), ..self }
    }

    /// Sets the patches along the longer side.
    pub fn grid(self, grid: usize) -> Self {
        Self { tiling: Tiling { grid, ..self.tiling }, ..self }
    }

    /// Sets the [overlap](field@Tiling::overlap) between patches.
    pub fn overlap(self, overlap: f32) -> Self {
        Self { tiling: self.tiling.overlap(overlap), ..self }
    }

    /// Sets how patches fade into each other.
    pub fn blend(self, blend: Blend) -> Self {
        Self { tiling: self.tiling.blend(blend), ..self }
    }

    /// Sets the [extent](field@Self::extent).
    pub fn extent(self, extent: f32) -> Self {
        Self { extent, ..self }
    }

    /// Sets the [population](field@Self::population).
    pub fn population(self, population: usize) -> Self {
        Self { population, ..self }
    }

    /// Sets the [generations](field@Self::generations).
    pub fn generations(self, generations: u32) -> Self {
        Self { generations, ..self }
    }

    /// Sets the [crossover](field@Self::crossover).
    pub fn crossover(self, crossover: Crossover) -> Self {
        Self { crossover, ..self }
    }

    /// Sets the [first generation](field@Self::start).
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Allows or forbids [turned and mirrored patches](field@Self::turns).
    pub fn turns(self, turns: bool) -> Self {
        Self { turns, ..self }
    }

    /// Takes the goal, the erosion, the climate, the taste and the samples of a landform.
    pub fn landform(self, landform: &Landform) -> Self {
        let settings = Self { taste: Some(landform.taste), sample_names: landform.samples.clone(), ..self };
        settings.goal(landform.goal).erosion(landform.erosion).climate(landform.climate)
    }

    /// Breeds toward the shape of `target`, which may have any size and unit. The goal still holds.
    pub fn like(self, target: impl Into<Arc<Heightmap>>) -> Self {
        Self { like: Some(target.into()), ..self }
    }

    /// Goes on from genomes of [`PatchDatabase::cut`](super::PatchDatabase::cut) at this tiling, and stays near the
    /// broad shape of the first. A gene that is locked in any of them is in every terrain of the search.
    pub fn parents(self, parents: impl IntoIterator<Item = Genome>) -> Self {
        Self { parents: parents.into_iter().collect(), ..self }
    }

    /// Goes on from a bred terrain as from a [parent](Self::parents), with its grid and its bends. The search's samples
    /// must begin with those that it was bred from.
    pub fn continuing(self, recipe: &PatchRecipe) -> Self {
        let cut = recipe.tiling;
        let inherited = Some(Inherited { size: cut.size, bends: recipe.bends() });
        Self { tiling: Tiling { size: self.tiling.size, ..cut }, inherited, ..self }.parents([recipe.genome.clone()])
    }

    /// The recipe that bends and finishes a genome of `database` at this tiling, such as one that was bred by hand.
    pub fn finishing(&self, database: &PatchDatabase, genome: Genome) -> PatchRecipe {
        let own = Bends { seed: self.seed, grid: self.tiling.grid };
        let Bends { seed, grid: bends } = self.inherited.map_or(own, |inherited| inherited.bends);
        let (samples, tiling, finishing) = (database.clone(), self.parents_tiling(), self.finish_settings().seed(seed));
        PatchRecipe { samples, tiling, genome, bends, attempt: 0, frame: self.frame(), finishing }
    }

    pub(super) fn parents_tiling(&self) -> Tiling {
        Tiling { size: self.inherited.map_or(self.tiling.size, |inherited| inherited.size), ..self.tiling }
    }

    pub(super) fn frame(&self) -> Frame {
        Frame::new(self.tiling.size, self.proportions, self.extent)
    }

    fn finish_settings(&self) -> FinishSettings {
        FinishSettings::of(self.seed, self.goal, self.erosion, &self.pins, &self.earthworks).climate(self.climate)
    }

    /// Adds a wish of the game's own to the fitness.
    pub fn term(mut self, term: impl FitnessTerm) -> Self {
        self.terms.push(term);
        self
    }

    /// Refuses values that are out of range.
    pub fn validate(&self) -> Result<()> {
        self.finish_settings().validate_in(self.frame())?;
        self.tiling.validate()?;
        self.taste.iter().try_for_each(Taste::validate)?;
        if self.like.as_ref().is_some_and(|like| like.range()[0] == like.range()[1]) {
            return Err(Error::setting("like", "flat", "a heightmap whose heights differ"));
        }
        self.crossover.validate()?;
        check_range("population", self.population, 2..=10_000)?;
        check_range("generations", self.generations, 1..=1_000_000)
    }

    /// The terms that contradict one another. Settings that are not valid have none.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.validate().map_or_else(|_| Vec::new(), |()| self.finish_settings().conflicts_in(self.frame(), true))
    }
}
