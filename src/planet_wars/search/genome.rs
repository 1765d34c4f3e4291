//! A list of genes that always makes a legal map. The first gene is a home.

use rand::RngExt;

use super::gene::{Gene, REACH, normal};
use crate::math::random::Stream;
use crate::planet_wars::{Map, Planet, Player};

const PLANETS: std::ops::RangeInclusive<usize> = 15..=30;
/// Between planets as they are drawn. It also makes every trip 2 turns or more.
const GAP: f64 = 0.6;
const HOMES_APART: f64 = 12.0;
/// The contest keeps distances this clear of a whole number, so that no engine's rounding changes a trip.
const CLEARANCE: f64 = 0.002;
/// A gene this near to its own twin becomes one planet that the sides share.
const SHARED_WITHIN: f64 = 1.4;

/// How genes become planets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A planet for each gene, as in the paper.
    Free,
    Point,
    Mirror,
    /// Each planet has a twin that is as far from each home as it is from the other. There are two such places, and
    /// twins take either, a little adrift, so the map has no symmetry but each side has the same openings.
    Scrambled,
}

#[derive(Clone)]
pub(super) struct Genome {
    genes: Vec<Gene>,
}

impl Genome {
    pub fn random(layout: Layout, random: &mut Stream) -> Self {
        let count = random.random_range(PLANETS);
        Self { genes: Vec::new() }.settled(layout, count, random)
    }

    /// Cut and splice: the start of this one and the end of the other, each cut anywhere, so the length changes too.
    pub fn spliced(&self, other: &Self, random: &mut Stream) -> Self {
        let (own, others) = (random.random_range(1..self.genes.len()), random.random_range(1..other.genes.len()));
        Self { genes: [&self.genes[..own], &other.genes[others..]].concat() }
    }

    /// Mutates each gene with the chance `rate`, and makes the result legal.
    pub fn mutated(mut self, layout: Layout, rate: f64, random: &mut Stream) -> Self {
        let (shared, count) = (normal(random), 4.0 * self.genes.len() as f64);
        for gene in &mut self.genes {
            if random.random_bool(rate) {
                *gene = gene.mutated(shared, count, random);
            }
        }
        if rate < 1.0 && random.random_bool(0.3) {
            self.genes.push(Gene::random(random));
        }
        self.settled(layout, *PLANETS.start(), random)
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
        differences / weights
    }

    /// Keeps each gene that fits beside those before it, if need be after a nudge, and adds random ones up to `least`
    /// planets.
    fn settled(self, layout: Layout, least: usize, random: &mut Stream) -> Self {
        let (mut kept, mut planets, mut given) =
            (Vec::<Gene>::new(), Vec::<Planet>::with_capacity(32), self.genes.into_iter());
        // Pairs cannot make an odd count, and a crowded field may have no room for the last few.
        for attempt in 0.. {
            let is_short = planets.len() < if attempt < 200 { least } else { *PLANETS.start() };
            let Some(mut gene) = given.next().or_else(|| is_short.then(|| Gene::random(random))) else { break };
            if layout == Layout::Scrambled {
                // Twins of nearly all one kind would look like a symmetric map.
                let mirrored = kept.iter().skip(1).filter(|gene| gene.is_mirrored).count() as isize;
                let lean = 2 * mirrored - kept.len().saturating_sub(1) as isize;
                gene.is_mirrored = if lean.abs() > 1 { lean < 0 } else { gene.is_mirrored };
            }
            for nudge in 0..6 {
                let added = layout.planets(&gene, kept.len(), kept.first().unwrap_or(&gene));
                if fits(&planets, added, layout) {
                    planets.extend(added.into_iter().flatten());
                    kept.push(gene);
                    break;
                }
                gene.place = gene
                    .place
                    .map(|part| (part + 0.4 * f64::from(nudge) * random.random_range(-1.0..1.0)).clamp(-REACH, REACH));
                gene.drift = [(); 2].map(|()| random.random_range(-1.0..1.0) / f64::from(1 + nudge));
            }
        }
        Self { genes: kept }
    }
}

impl Layout {
    /// The planet of the gene at `index`, and its twin if it has one.
    fn planets(self, gene: &Gene, index: usize, home: &Gene) -> [Option<Planet>; 2] {
        let planet = |[x, y]: [f64; 2], seat: usize| {
            let owner = Player::BOTH.get(seat).copied();
            let (ships, growth) = if owner.is_some() { (100, 5) } else { (gene.ships, gene.growth) };
            Some(Planet { position: [x + Map::FIELD / 2.0, y + Map::FIELD / 2.0], owner, ships, growth })
        };
        let [x, y] = gene.place;
        let twin = match self {
            Self::Free => return [planet(gene.place, index), None],
            Self::Mirror => [-x, y],
            Self::Scrambled if index > 0 && gene.is_mirrored => {
                let [across, down] = home.place;
                let share = 2.0 * (x * across + y * down) / (across * across + down * down);
                [x - share * across, y - share * down]
            }
            Self::Point | Self::Scrambled => [-x, -y],
        };
        if index > 0 && (x - twin[0]).abs().max((y - twin[1]).abs()) < 2.0 * SHARED_WITHIN {
            return [planet([x.midpoint(twin[0]), y.midpoint(twin[1])], 2), None];
        }
        let drift = if self == Self::Scrambled && index > 0 { gene.drift } else { [0.0; 2] };
        [planet(gene.place, 2 * index), planet([twin[0] + drift[0], twin[1] + drift[1]], 2 * index + 1)]
    }
}

fn fits(planets: &[Planet], added: [Option<Planet>; 2], layout: Layout) -> bool {
    let are_apart = |one: &Planet, other: &Planet| {
        let distance = one.distance(other);
        let least = if one.owner.is_some() && other.owner.is_some() {
            HOMES_APART
        } else {
            one.radius() + other.radius() + GAP
        };
        distance >= least && (distance - distance.round()).abs() > CLEARANCE
    };
    let is_inside =
        |planet: &Planet| planet.position.iter().all(|part| (part - Map::FIELD / 2.0).abs() <= REACH + 1e-9);
    let twins_match = match (added, planets) {
        ([Some(one), Some(other)], [first, second, ..]) if layout == Layout::Scrambled => {
            let trip = |from: &Planet, to: &Planet| from.distance(to).ceil();
            are_apart(&one, &other)
                && trip(&one, first) == trip(&other, second)
                && trip(&one, second) == trip(&other, first)
        }
        ([Some(one), Some(other)], _) => are_apart(&one, &other),
        _ => true,
    };
    planets.len() + added.iter().flatten().count() <= *PLANETS.end()
        && twins_match
        && added.iter().flatten().all(|new| is_inside(new) && planets.iter().all(|old| are_apart(old, new)))
}
