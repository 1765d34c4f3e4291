//! The generations of a search, scored on drafts.

use rand::RngExt;

use crate::finish::Frame;
use crate::goal::{Aim, DRAFT_SIZE, Report, Taste};
use crate::heightmap::Heightmap;
use crate::math::random::{Stream, stream};
use crate::parallel;
use crate::patches::guide::Guide;
use crate::patches::shape::cut_to;
use crate::patches::stock::Stock;
use crate::patches::{Crossover, Genome, PatchSet, PatchSettings, Start};
use crate::search::tournament;

const INDIVIDUALS_A_STEP: usize = 48;
/// How much it counts to stay like a target, and like the first of the parents that a person has handed over.
const TARGET_WEIGHT: f64 = 12.0;
const PARENT_WEIGHT: f64 = 2.5;
const SEAM_WEIGHT: f64 = 2.0;
/// Flat ground is walkable, so the goal would favour a dry sea bed if that did not cost this much.
const UNREAL_WEIGHT: f64 = 30.0;
/// The generation number of the stream that draws the guide and the stock.
const SETUP: u64 = u64::MAX;

#[derive(Clone)]
struct Individual {
    genome: Genome,
    fitness: f64,
}

pub(super) struct Population {
    drafts: PatchSet,
    /// Of the drafts.
    frame: Frame,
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
    /// It draws on the samples that are `named`, by their numbers, if there are any.
    pub fn new(patches: &PatchSet, settings: &PatchSettings, named: &[usize]) -> Self {
        let grid = settings.tiling.grid;
        let drafts = patches.resized(patches.tiling().size.min(DRAFT_SIZE));
        let random = &mut stream(settings.seed, SETUP, 0);
        let frame = settings.frame().at_most(drafts.tiling().size);
        let (guide, taste_weight) = match (&settings.like, settings.parents.first()) {
            (Some(target), _) => (Guide::like(target, grid, frame.sides, TARGET_WEIGHT), 0.2),
            (None, Some(parent)) => {
                (Guide::like(&cut_to(drafts.stitched(parent), frame), grid, frame.sides, PARENT_WEIGHT), 1.0)
            }
            (None, None) => (
                Guide::to_taste(grid, &settings.taste.unwrap_or_default(), random)
                    .with_pins(frame.sides, &settings.pins),
                1.0,
            ),
        };
        let samples = if settings.start == Start::Samples { settings.population } else { 0 };
        let mut given = settings.parents.clone();
        given.extend((0..samples).map_while(|sample| drafts.genome_of(sample)));
        Genome::share_locks(&mut given);
        let is_demanding = settings.like.is_some()
            || !settings.parents.is_empty()
            || settings.goal.edges.or(settings.goal.relief).is_some();
        let stock = match named.is_empty() {
            true => Stock::new(&drafts, settings.turns, &given, is_demanding, random),
            false => Stock::of_samples(&drafts, named, settings.turns, &given, random),
        };
        let taste = settings.taste.unwrap_or_else(|| Taste::drawn(random));
        let aim = Aim::new(settings.goal, settings.terms.clone(), taste)
            .with_taste_weight(taste_weight)
            .with_earthworks(&settings.pins);
        let (parents, children) = (Vec::new(), Vec::new());
        Self { drafts, frame, stock, guide, aim, given, parents, children, generations: 0, evaluations: 0 }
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

    /// The survivors, best first.
    pub fn leaders(&self) -> impl Iterator<Item = &Genome> {
        self.parents.iter().map(|parent| &parent.genome)
    }

    pub fn best_fitness(&self) -> Option<f64> {
        self.parents.first().map(|best| best.fitness)
    }

    /// Breeds and scores some of a generation, and says whether that gave a new best.
    pub fn step(&mut self, settings: &PatchSettings) -> bool {
        let indices = self.children.len()..(self.children.len() + INDIVIDUALS_A_STEP).min(settings.population);
        self.evaluations += indices.len() as u64;
        let scored = parallel::map(indices, |index| self.scored(self.child(index, settings), settings.goal.water));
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
        if self.parents.is_empty() && !settings.parents.is_empty() {
            return self.mutant(self.given[index % self.given.len()].clone(), random);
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
        let is_free = |&slot: &usize| !genome.genes[slot].locked && self.guide.shows(slot);
        let free: Vec<_> = (0..genome.genes.len()).filter(is_free).collect();
        let most = 2 + 2 * free.len() / (3 + self.generations as usize);
        for _ in (0..random.random_range(1..=most)).filter(|_| !free.is_empty()) {
            let slot = free[random.random_range(0..free.len())];
            genome.genes[slot] = self.stock.matching_gene(&genome, slot, &self.guide, random);
        }
        genome
    }

    fn shape(&self, genome: &Genome) -> Heightmap {
        cut_to(self.drafts.stitched(genome), self.frame)
    }

    fn scored(&self, genome: Genome, water: f64) -> Individual {
        let shape = self.shape(&genome);
        let form = self.guide.weight * self.guide.unlikeness(&shape)
            + SEAM_WEIGHT * self.stock.patchiness(&genome)
            + UNREAL_WEIGHT * self.stock.unreal_share(&genome, water);
        Individual { fitness: form + self.aim.score(shape).0.total(), genome }
    }
}
