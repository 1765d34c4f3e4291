//! A list of genes that always makes a legal map. The first gene is a home.

use rand::RngExt;

use super::gene::{Gene, REACH, normal};
use super::layout::Layout;
use super::outline::Outline;
use crate::math::random::Stream;
use crate::planet_wars::{Map, Planet};

/// After so many genes a field that is still short of planets counts as crowded.
const CROWDED_AFTER: usize = 200;

#[derive(Clone)]
pub(super) struct Genome {
    genes: Vec<Gene>,
}

impl Genome {
    pub fn random(outline: &Outline, random: &mut Stream) -> Self {
        let count = random.random_range(outline.planets.clone());
        Self { genes: Vec::new() }.settled(outline, count, random)
    }

    /// Cut and splice: the start of this one and the end of the other, each cut anywhere, so the length changes too.
    pub fn spliced(&self, other: &Self, random: &mut Stream) -> Self {
        let [own, others] = [self, other].map(|genome| random.random_range(1..genome.genes.len().max(2)));
        Self { genes: [&self.genes[..own], &other.genes[others..]].concat() }
    }

    /// Mutates each gene with the chance `rate`, and makes the result legal.
    pub fn mutated(mut self, outline: &Outline, rate: f64, random: &mut Stream) -> Self {
        let (shared, count) = (normal(random), 4.0 * self.genes.len() as f64);
        for gene in &mut self.genes {
            if random.random_bool(rate) {
                *gene = gene.mutated(shared, count, random);
            }
        }
        if rate < 1.0 && random.random_bool(0.3) {
            // The count of planets is fixed, so the last gene makes way for it.
            self.genes.insert(random.random_range(1..=self.genes.len()), Gene::random(random));
        }
        self.settled(outline, *outline.planets.start(), random)
    }

    pub fn map(&self, layout: Layout) -> Map {
        let planets =
            self.genes.iter().enumerate().flat_map(|(index, gene)| layout.planets(gene, index, &self.genes[0]));
        Map { planets: planets.flatten().collect(), fleets: Vec::new() }
    }

    /// How much the trips between planets differ from those between their twins, as a share of their length. Short
    /// trips between planets that are worth taking count most. It is 0 for a symmetric map.
    ///
    /// Careful players notice such differences long before erratic ones do, so games alone would miss them.
    pub fn mismatch(&self, layout: Layout) -> f64 {
        if layout != Layout::Scrambled {
            return 0.0;
        }
        let pairs = self.genes.iter().enumerate().map(|(index, gene)| layout.planets(gene, index, &self.genes[0]));
        let both_ways = pairs.skip(1).flat_map(|[own, twin]| [own.zip(twin.or(own)), twin.zip(own)]);
        let planets: Vec<_> =
            both_ways.flatten().map(|(own, twin)| (own, twin, own.growth as f64 / (own.ships as f64 + 25.0))).collect();
        let (mut differences, mut weights) = (0.0, 0.0);
        for (index, one) in planets.iter().enumerate() {
            for other in &planets[..index] {
                let (trip, twins_trip) = (one.0.distance(&other.0).ceil(), one.1.distance(&other.1).ceil());
                let weight = one.2 * other.2 / trip.min(twins_trip);
                (differences, weights) =
                    (differences + weight * (trip - twins_trip).abs() / trip.max(twins_trip), weights + weight);
            }
        }
        if differences > 0.0 { differences / weights } else { 0.0 }
    }

    /// Keeps each gene that fits beside those before it, if need be after a nudge, and adds random ones up to `least`
    /// planets.
    fn settled(self, outline: &Outline, least: usize, random: &mut Stream) -> Self {
        let layout = outline.layout;
        let (mut kept, mut planets, mut given) =
            (Vec::<Gene>::new(), Vec::<Planet>::with_capacity(32), self.genes.into_iter());
        // Pairs cannot make an odd count, and a crowded field may have no room for the last few.
        for attempt in 0.. {
            let is_short = planets.len() < if attempt < CROWDED_AFTER { least } else { *outline.planets.start() };
            if is_short && attempt % (10 * CROWDED_AFTER) == 10 * CROWDED_AFTER - 1 {
                // The planets so far leave no room for the rest, so it begins again.
                (kept, planets) = Default::default();
            }
            let Some(mut gene) = given.next().or_else(|| is_short.then(|| Gene::random(random))) else { break };
            for nudge in 0..6 {
                outline.steer(&mut gene, &kept, planets.len());
                let added = layout.planets(&gene, kept.len(), kept.first().unwrap_or(&gene));
                if outline.fits(&planets, added) {
                    planets.extend(added.into_iter().flatten());
                    kept.push(gene);
                    break;
                }
                gene.place = gene
                    .place
                    .map(|part| (part + 0.4 * f64::from(nudge) * random.random_range(-1.0..1.0)).clamp(-REACH, REACH));
                gene.drift = [(); 2].map(|()| random.random_range(-1.0..1.0));
            }
        }
        Self { genes: kept }
    }
}
