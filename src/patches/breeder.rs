//! Crossover, mutation, and generations bred from parents that a person picks.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::guide::Guide;
use super::makeup::Shares;
use super::patch_set::Offer;
use super::stock::Stock;
use super::{Gene, Genome, Orientation, PatchSet};
use crate::error::{Error, Result, check_range};
use crate::math::random::{Stream, stream};
use crate::parallel;

/// How two parents' genes are mixed. Genes are counted row by row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::patches")]
#[non_exhaustive]
pub enum Crossover {
    /// The child starts as either parent, and takes each gene from the other with this probability.
    Uniform(f64),
    /// The genes after one cut come from the other parent.
    OnePoint,
    /// The genes between two cuts come from the other parent.
    TwoPoint,
    /// The child starts as either parent and only mutates, which makes an evolution strategy.
    None,
}

impl Default for Crossover {
    fn default() -> Self {
        Self::Uniform(0.5)
    }
}

impl Crossover {
    pub(super) fn validate(self) -> Result<()> {
        match self {
            Self::Uniform(rate) => check_range("crossover rate", rate, 0.0..=1.0),
            _ => Ok(()),
        }
    }

    /// A child of two genomes of one grid. A gene that is locked in just one of them always comes from that one.
    pub(super) fn cross(self, parents: [&Genome; 2], random: &mut Stream) -> Genome {
        let [base, other] = if random.random() { parents } else { [parents[1], parents[0]] };
        let count = base.genes.len();
        let swapped = match self {
            Self::TwoPoint if count > 2 => {
                let (one, another) = (random.random_range(1..count), random.random_range(1..count - 1));
                if another < one { another..one } else { one..another + 1 }
            }
            Self::OnePoint | Self::TwoPoint if count > 1 => random.random_range(1..count)..count,
            _ => 0..0,
        };
        let gene = |slot: usize| {
            let (own, others) = (base.genes[slot], other.genes[slot]);
            let swaps = if let Self::Uniform(rate) = self { random.random_bool(rate) } else { swapped.contains(&slot) };
            if (own.locked == others.locked && swaps) || (others.locked && !own.locked) { others } else { own }
        };
        Genome { genes: (0..count).map(gene).collect() }
    }
}

/// What the first generation is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::patches")]
#[non_exhaustive]
pub enum Start {
    /// Random patches.
    #[default]
    Random,
    /// The samples themselves, then random terrains if there is room for more.
    Samples,
}

/// Breeds generations from the parents that a person picks. The defaults are those of Raffe's tool.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatchBreeder {
    /// The same seed, parents and generation number give the same generation.
    pub seed: u64,
    /// Terrains in a generation, parents included.
    pub population: usize,
    /// How two parents are mixed.
    pub crossover: Crossover,
    /// The chance that a gene gets another patch, when none is locked.
    pub mutation_rate: f64,
    /// Whether patches may be turned and mirrored.
    pub turns: bool,
    /// Whether a new patch is the best match for its neighbours among several, and is lifted to meet them, as in a
    /// [`PatchSearch`](super::PatchSearch). Otherwise it is any patch that is not a filled hole, as in the papers.
    pub matches_seams: bool,
}

impl PatchBreeder {
    /// Eight terrains a generation, uniform crossover at 0.5 and mutation at 0.1.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            population: 8,
            crossover: Crossover::default(),
            mutation_rate: 0.1,
            turns: true,
            matches_seams: false,
        }
    }

    /// Generation 0.
    pub fn first_generation(&self, patches: &PatchSet, start: Start) -> Result<Vec<Genome>> {
        let mut genomes = self.next_generation(patches, &[], 0)?;
        if start == Start::Samples {
            let samples = (0..).map_while(|sample| patches.genome_of(sample));
            genomes.iter_mut().zip(samples).for_each(|(genome, sample)| *genome = sample);
        }
        Ok(genomes)
    }

    /// The parents, unchanged, and then their children: random terrains for no parent, mutants for one, and mutated
    /// offspring for two.
    pub fn next_generation(&self, patches: &PatchSet, parents: &[&Genome], generation: u64) -> Result<Vec<Genome>> {
        check_range("population", self.population, 1..=100_000)?;
        check_range("mutation rate", self.mutation_rate, 0.0..=1.0)?;
        check_range("the number of parents", parents.len(), 0..=2)?;
        self.crossover.validate()?;
        if self.population <= parents.len() {
            return Err(Error::setting("population", self.population, "more than the number of parents"));
        }
        parents.iter().try_for_each(|parent| patches.check(parent))?;
        let stock = (self.matches_seams && !parents.is_empty()).then(|| {
            let needed: Vec<_> = parents.iter().copied().cloned().collect();
            Stock::new(patches, self.turns, &needed, true, &mut stream(self.seed, generation, u64::MAX))
        });
        let offers = patches.offers(&(0..patches.sample_count()).collect::<Vec<_>>(), Shares::is_surveyed);
        let mutant = |genome, random: &mut Stream| self.mutant(&offers, stock.as_ref(), genome, random);
        let individual = |index: usize| {
            let random = &mut stream(self.seed, generation, index as u64);
            match parents {
                _ if index < parents.len() => parents[index].clone(),
                // A stock of its own gives each new terrain a character of its own.
                [] if self.matches_seams => Stock::new(patches, self.turns, &[], false, random)
                    .matching_genome(&Guide::random(patches.tiling().grid, random), random),
                [] => Genome { genes: (0..patches.slots()).map(|_| self.random_gene(&offers, random)).collect() },
                [parent] => mutant((*parent).clone(), random),
                _ => mutant(self.crossover.cross([parents[0], parents[1]], random), random),
            }
        };
        Ok(parallel::map(0..self.population, individual))
    }

    /// The chance that a free gene of `genome` mutates. It rises with the locked share, so that the last few free
    /// patches still change often.
    fn mutation_rate_for(&self, genome: &Genome) -> f64 {
        (self.mutation_rate + (1.0 - self.mutation_rate) * genome.locked_share()).min(1.0)
    }

    fn mutant(&self, offers: &[Offer], stock: Option<&Stock>, mut genome: Genome, random: &mut Stream) -> Genome {
        let rate = self.mutation_rate_for(&genome);
        let matcher = stock.map(|stock| (stock, Guide::random(genome.grid(), random)));
        for slot in 0..genome.genes.len() {
            if !genome.genes[slot].locked && random.random_bool(rate) {
                genome.genes[slot] = match &matcher {
                    Some((stock, guide)) => stock.matching_gene(&genome, slot, guide, random),
                    None => self.random_gene(offers, random),
                };
            }
        }
        genome
    }

    fn random_gene(&self, offers: &[Offer], random: &mut Stream) -> Gene {
        let orientation = Orientation::from_number(if self.turns { random.random_range(0..8) } else { 0 });
        Gene::new(Offer::nth(offers, random.random_range(0..offers.iter().map(Offer::len).sum()))).oriented(orientation)
    }
}
