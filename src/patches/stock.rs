//! The patches that one search draws on, each summed up so that its fit beside another is quick to judge.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::guide::{Guide, POINTS, mean_and_deviation};
use super::makeup::Shares;
use super::patch_set::Offer;
use super::{Gene, Genome, Orientation, PatchSet};
use crate::math::random::Stream;
use crate::math::square;
use crate::parallel;

/// Patches drawn for one search. A large database gives each seed a different few of its patches.
const DRAWS: usize = 512;
/// A search uses at least this many samples, and enough to have [`CHOICE`] patches for each slot.
const FEWEST_SAMPLES: usize = 3;
const CHOICE: usize = 4;
/// Random patches that are tried in a slot for each one that is kept.
const TRIES: usize = 12;
/// Points of a band: 3 across it and 8 along.
const BAND_POINTS: usize = 24;
/// How far a patch may be raised or sunk. More would put peaks in the sea.
const MOST_LIFT: f32 = 0.12;

type Band = [f32; BAND_POINTS];

/// One patch in one orientation.
struct Summary {
    /// Along each axis, the start of the patch, which lies over the previous one's band.
    leading: [Band; 2],
    /// Along each axis, the patch's own band.
    trailing: [Band; 2],
    points: [f32; POINTS * POINTS],
    /// The variance of the heights.
    ruggedness: f32,
    is_mirrored: bool,
    shares: Shares,
}

pub(super) struct Stock {
    /// Patch numbers, repeated as often as they are favoured.
    draws: Vec<usize>,
    summaries: BTreeMap<usize, Vec<Summary>>,
    orientations: usize,
    grid: usize,
    /// The mean and the deviation of the patches' heights, which puts the guide on their scale.
    spread: (f32, f32),
}

impl Stock {
    /// Draws patches from a few of the samples, so that a level has a character. Those of `needed` are summed up too.
    pub fn new(drafts: &PatchSet, turns: bool, needed: &[Genome], use_all: bool, random: &mut Stream) -> Self {
        let mut samples: Vec<_> = (0..drafts.sample_count()).collect();
        samples.shuffle(random);
        let (mut offers, mut on_offer) = (drafts.offers(&samples, Shares::is_usable), 0);
        offers.retain(|offer| offer.len() > 0);
        let is_enough = |offer: &Offer| {
            on_offer += offer.len();
            on_offer >= CHOICE * drafts.slots()
        };
        if let Some(last) = offers.iter().position(is_enough).filter(|_| !use_all) {
            offers.truncate(FEWEST_SAMPLES.max(last + 1));
        }
        Self::of_offers(drafts, offers, turns, needed, random)
    }

    /// Draws them from these samples, of which there is at least one.
    pub fn of_samples(
        drafts: &PatchSet,
        samples: &[usize],
        turns: bool,
        needed: &[Genome],
        random: &mut Stream,
    ) -> Self {
        Self::of_offers(drafts, drafts.offers(samples, Shares::is_usable), turns, needed, random)
    }

    fn of_offers(
        drafts: &PatchSet,
        mut offers: Vec<Offer>,
        turns: bool,
        needed: &[Genome],
        random: &mut Stream,
    ) -> Self {
        offers.retain(|offer| offer.len() > 0);
        let draw = |index: usize| {
            let offer = &offers[index % offers.len()..];
            Offer::nth(offer, random.random_range(0..offer[0].len()))
        };
        let draws: Vec<usize> = (0..DRAWS.max(2 * drafts.slots())).map(draw).collect();
        let mut patches: Vec<_> = needed.iter().flat_map(Genome::genes).map(|gene| gene.patch).collect();
        patches.extend(&draws);
        patches.sort_unstable();
        patches.dedup();
        let summarise = |patch: usize| {
            let gene = |number| Gene::new(patch).oriented(Orientation::from_number(number));
            (patch, (0..8).map(|number| Summary::of(drafts, &gene(number))).collect::<Vec<_>>())
        };
        let summaries: BTreeMap<_, _> = parallel::map(patches, summarise).into_iter().collect();
        let heights: Vec<f32> = draws.iter().flat_map(|patch| summaries[patch][0].points).collect();
        let (grid, orientations) = (drafts.tiling().grid, if turns { 8 } else { 1 });
        Self { draws, summaries, orientations, grid, spread: mean_and_deviation(&heights) }
    }

    pub fn random_gene(&self, random: &mut Stream) -> Gene {
        let orientation = Orientation::from_number(random.random_range(0..self.orientations));
        let mut gene = Gene::new(self.draws[random.random_range(0..self.draws.len())]).oriented(orientation);
        gene.lift = self.summary(&gene).allowed_lift(0.0);
        gene
    }

    /// A genome whose patches follow `guide` and meet one another.
    pub fn matching_genome(&self, guide: &Guide, random: &mut Stream) -> Genome {
        let slots = self.grid * self.grid;
        let mut genome = Genome { genes: (0..slots).map(|_| self.random_gene(random)).collect() };
        // The first pass has only random neighbours to go by.
        for slot in (0..slots).chain((0..slots).rev()) {
            genome.genes[slot] = self.matching_gene(&genome, slot, guide, random);
        }
        genome
    }

    /// The best of some random patches for a slot, each lifted to meet its neighbours.
    pub fn matching_gene(&self, genome: &Genome, slot: usize, guide: &Guide, random: &mut Stream) -> Gene {
        let neighbours: Vec<_> = self
            .neighbours(slot)
            .map(|(at, axis)| (at < slot, axis, genome.genes[at], self.summary(&genome.genes[at])))
            .collect();
        let pull = guide.weight as f32 * 0.5;
        let candidate = |_| {
            let mut gene = self.random_gene(random);
            let own = self.summary(&gene);
            let bands = neighbours.iter().map(|&(is_before, axis, neighbour, other)| match is_before {
                true => (&other.trailing[axis], &own.leading[axis], neighbour.lift, other),
                false => (&other.leading[axis], &own.trailing[axis], neighbour.lift, other),
            });
            let steps: f32 = bands.clone().map(|(theirs, ours, lift, _)| mean_difference(theirs, ours) + lift).sum();
            let wanted = || guide.over(slot).map(|height| self.spread.0 + self.spread.1 * height).zip(own.points);
            let rise = wanted().map(|(wanted, point)| wanted - point).sum::<f32>() / own.points.len() as f32;
            gene.lift = own.allowed_lift((steps + pull * rise) / (neighbours.len() as f32 + pull));
            let seams: f32 =
                bands.map(|(theirs, ours, lift, other)| self.clash(theirs, ours, lift - gene.lift, [own, other])).sum();
            let strays: f32 =
                wanted().map(|(wanted, point)| square((wanted - point - gene.lift) / self.spread.1)).sum();
            (seams + pull * strays / own.points.len() as f32 + f32::from(u8::from(own.is_mirrored)), gene)
        };
        (0..TRIES).map(candidate).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(genome.genes[slot], |best| best.1)
    }

    /// How much the grid would show: the mean clash across its seams, with a toll for ground that is seen twice.
    pub fn patchiness(&self, genome: &Genome) -> f64 {
        let summaries: Vec<_> = genome.genes.iter().map(|gene| self.summary(gene)).collect();
        let (mut clashes, mut seams) = (0.0, 0_u32);
        for (slot, own) in summaries.iter().enumerate() {
            for (next, axis) in self.neighbours(slot).filter(|neighbour| neighbour.0 > slot) {
                let (other, step) = (summaries[next], genome.genes[slot].lift - genome.genes[next].lift);
                // A sample's own continuation is a perfect seam, but a map of those is only a copy of the sample.
                let clash = self.clash(&own.trailing[axis], &other.leading[axis], step, [own, other]);
                clashes += if clash < 0.01 { 0.25 } else { clash };
                seams += 1;
            }
        }
        let mut patches: Vec<_> = genome.genes.iter().map(|gene| gene.patch).collect();
        patches.sort_unstable();
        let repeats = patches.windows(2).filter(|pair| pair[0] == pair[1]).count();
        let mirrored = summaries.iter().filter(|summary| summary.is_mirrored).count();
        f64::from(clashes) / f64::from(seams.max(1)) + (2 * repeats + mirrored) as f64 / patches.len() as f64
    }

    /// The share of the map that would be filled holes, or flat sea beyond the `water` that can cover it.
    pub fn unreal_share(&self, genome: &Genome, water: f64) -> f64 {
        let mean = |part: fn(Shares) -> f32| {
            genome.genes.iter().map(|gene| f64::from(part(self.summary(gene).shares))).sum::<f64>()
                / genome.genes.len() as f64
        };
        // The bands and the erosion make shores of some of the water.
        mean(|shares| shares.filled) + (mean(|shares| shares.sea) - 0.6 * water).max(0.0)
    }

    /// The squared difference of two bands. A small one counts by the ruggedness that would hide it, and a large one
    /// in itself, since it fades a mountain into a smooth, straight bank.
    fn clash(&self, one: &Band, other: &Band, step: f32, patches: [&Summary; 2]) -> f32 {
        let squares: f32 = one.iter().zip(other).map(|(one, other)| square(one - other + step)).sum();
        let cover = patches[0].ruggedness + patches[1].ruggedness + 0.02 * square(self.spread.1);
        let difference = squares / BAND_POINTS as f32;
        difference / cover / (1.0 + 0.5 * difference / cover) + 0.6 * difference / square(self.spread.1)
    }

    fn summary(&self, gene: &Gene) -> &Summary {
        &self.summaries[&gene.patch][gene.orientation.number()]
    }

    /// The slots beside `slot`, each with the axis along which it lies.
    fn neighbours(&self, slot: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (grid, column, row) = (self.grid, slot % self.grid, slot / self.grid);
        let sides = [
            (column > 0).then(|| (slot - 1, 0)),
            (column + 1 < grid).then_some((slot + 1, 0)),
            (row > 0).then(|| (slot - grid, 1)),
            (row + 1 < grid).then_some((slot + grid, 1)),
        ];
        sides.into_iter().flatten()
    }
}

fn mean_difference(one: &Band, other: &Band) -> f32 {
    one.iter().zip(other).map(|(one, other)| one - other).sum::<f32>() / BAND_POINTS as f32
}

impl Summary {
    fn of(drafts: &PatchSet, gene: &Gene) -> Self {
        let (view, side, band) = (drafts.view(gene), drafts.tiling().patch_side(), drafts.tiling().band());
        // A patch gives way to the next halfway across the band, so that is where its part of the map begins and ends.
        let band_at = |start: usize| {
            [0, 1].map(|axis| {
                std::array::from_fn(|point| {
                    let (across, along) =
                        (start + band * (point % 3 + 1) / 4, band / 2 + side * (2 * (point / 3) + 1) / 16);
                    if axis == 0 { view.at(across, along) } else { view.at(along, across) }
                })
            })
        };
        let place = |index: usize| band / 2 + side * (2 * index + 1) / (2 * POINTS);
        let points = std::array::from_fn(|point| view.at(place(point % POINTS), place(point / POINTS)));
        Self {
            leading: band_at(0),
            trailing: band_at(side),
            points,
            ruggedness: square(mean_and_deviation(&points).1),
            is_mirrored: !(0..2).all(|axis| view.is_inside(axis, side + band * 3 / 4)),
            shares: drafts.shares(gene.patch),
        }
    }

    /// The lift nearest to `wanted`. A coast is sunk as far as any patch can be, which makes its sea the lowest ground.
    fn allowed_lift(&self, wanted: f32) -> f32 {
        if self.shares.is_coast() { -MOST_LIFT } else { wanted.clamp(-MOST_LIFT, MOST_LIFT) }
    }
}
