//! The generations of a search, scored on drafts.

use rand::RngExt;
use rayon::prelude::*;

use super::guide::Guide;
use super::stock::Stock;
use crate::goal::{Aim, DRAFT_SIZE, Report, Taste};
use crate::heightmap::Heightmap;
use crate::math::random::{Stream, stream};
use crate::patches::{Crossover, Genome, PatchSet, PatchSettings, Start};
use crate::search::tournament;

const INDIVIDUALS_A_STEP: usize = 48;
/// Random patches that are tried in a slot for each one that is kept.
const TRIES: usize = 12;
const SEAM_WEIGHT: f64 = 2.0;
/// The generation number of the stream that draws the guide and the stock.
const SETUP: u64 = u64::MAX;

#[derive(Clone)]
struct Individual {
    genome: Genome,
    fitness: f64,
}

pub(super) struct Population {
    drafts: PatchSet,
    extent: f32,
    stock: Stock,
    guide: Guide,
    aim: Aim,
    /// Genomes that enter the generation being scored as they are.
    given: Vec<Genome>,
    /// Best first.
    parents: Vec<Individual>,
    children: Vec<Individual>,
    generations: u32,
    evaluations: u64,
}

impl Population {
    pub fn new(patches: &PatchSet, settings: &PatchSettings) -> Self {
        let grid = settings.tiling.grid;
        let drafts = patches.resized(patches.tiling().size.min(DRAFT_SIZE));
        let random = &mut stream(settings.seed, SETUP, 0);
        let (guide, taste) = match &settings.like {
            Some(target) => (Guide::like(target, grid), 0.2),
            None => (Guide::random(grid, random), 1.0),
        };
        let samples = if settings.start == Start::Samples { settings.population } else { 0 };
        let given: Vec<_> = (0..samples).map_while(|sample| drafts.genome_of(sample)).collect();
        let is_demanding = settings.like.is_some() || settings.goal.edges.or(settings.goal.relief).is_some();
        let stock = Stock::new(&drafts, settings.turns, &given, is_demanding, random);
        let aim = Aim::new(settings.goal, settings.terms.clone(), Taste::drawn(taste, random));
        let (parents, children, extent) = (Vec::new(), Vec::new(), settings.extent);
        Self { drafts, extent, stock, guide, aim, given, parents, children, generations: 0, evaluations: 0 }
    }

    pub fn generations(&self) -> u32 {
        self.generations
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    pub fn best(&self) -> Option<&Genome> {
        self.parents.first().map(|best| &best.genome)
    }

    pub fn best_fitness(&self) -> Option<f64> {
        self.parents.first().map(|best| best.fitness)
    }

    /// Breeds and scores some of a generation, and says whether that gave a new best.
    pub fn step(&mut self, settings: &PatchSettings) -> bool {
        let indices = self.children.len()..(self.children.len() + INDIVIDUALS_A_STEP).min(settings.population);
        self.evaluations += indices.len() as u64;
        let scored: Vec<_> = indices.into_par_iter().map(|index| self.scored(self.child(index, settings))).collect();
        self.children.extend(scored);
        if self.children.len() < settings.population {
            return false;
        }
        let before = self.best_fitness();
        // Parents compete with their children, unless they have just been scored again as children themselves.
        if !std::mem::take(&mut self.given).is_empty() {
            self.parents.clear();
        }
        self.parents.append(&mut self.children);
        self.parents.sort_by(|a, b| a.fitness.total_cmp(&b.fitness));
        self.parents.dedup_by(|a, b| a.genome == b.genome);
        self.parents.truncate(settings.population.div_ceil(3));
        self.generations += 1;
        self.best_fitness() != before
    }

    /// Takes in how the best genome turned out at full size, and has the parents scored again in that light.
    pub fn learn_from_miss(&mut self, finished: &Report) {
        let Some(best) = self.best() else { return };
        let is_spoilt = self.aim.learn(self.shape(best), finished);
        let spoilt = usize::from(is_spoilt && self.parents.len() > 1);
        self.given = self.parents[spoilt..].iter().map(|parent| parent.genome.clone()).collect();
    }

    fn child(&self, index: usize, settings: &PatchSettings) -> Genome {
        let random = &mut stream(settings.seed, self.generations.into(), index as u64);
        if let Some(given) = self.given.get(index) {
            return given.clone();
        }
        if self.parents.is_empty() {
            return Genome { genes: (0..self.drafts.slots()).map(|_| self.stock.random_gene(random)).collect() };
        }
        let parents = [(); 2].map(|()| &tournament(&self.parents, 2, random).genome);
        let crossover = if random.random_bool(0.4) { settings.crossover } else { Crossover::None };
        self.mutant(crossover.cross(parents, random), random)
    }

    /// Changes many patches while the search is young, and one or two once it has settled.
    fn mutant(&self, mut genome: Genome, random: &mut Stream) -> Genome {
        let slots = genome.genes.len();
        let most = 2 + 2 * slots / (3 + self.generations as usize);
        for _ in 0..random.random_range(1..=most) {
            let slot = random.random_range(0..slots);
            genome.genes[slot] = self.stock.matching_gene(&genome, slot, &self.guide, TRIES, random);
        }
        genome
    }

    fn shape(&self, genome: &Genome) -> Heightmap {
        self.drafts.stitched(genome).spanning(self.extent)
    }

    fn scored(&self, genome: Genome) -> Individual {
        let shape = self.shape(&genome);
        let form = self.guide.weight * self.guide.unlikeness(&shape) + SEAM_WEIGHT * self.stock.patchiness(&genome);
        Individual { fitness: form + self.aim.score(shape).0.total(), genome }
    }
}
