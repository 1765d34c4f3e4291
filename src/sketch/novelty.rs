//! The paper's novelty search, which makes networks differ before they are trained.

use rand::RngExt;

use super::grid::midpoints;
use super::{Network, SketchSettings};
use crate::math::random::{Stream, stream};

const POPULATION: usize = 20;
pub(super) const GENERATIONS: u32 = 20;
const NEIGHBOURS: usize = 5;
const ARCHIVED_A_GENERATION: usize = 5;

/// The paper's Eq. 2: the mean difference of two maps' heights.
pub(super) fn distance(one: &[f32], other: &[f32]) -> f64 {
    let mut sums = [0.0_f32; 8];
    for (one, other) in one.chunks(8).zip(other.chunks(8)) {
        sums.iter_mut().zip(one.iter().zip(other)).for_each(|(sum, (one, other))| *sum += (one - other).abs());
    }
    f64::from(sums.iter().sum::<f32>()) / one.len() as f64
}

#[derive(Default)]
pub(super) struct Novelty {
    /// Each network with its novelty, the most novel first.
    population: Vec<(Network, f64)>,
    /// The heights of the most novel of each generation.
    archive: Vec<Vec<f32>>,
    pub generations: u32,
}

impl Novelty {
    pub fn evaluations(&self) -> u64 {
        u64::from(self.generations) * POPULATION as u64
    }

    pub fn leaders(&self) -> impl Iterator<Item = &Network> {
        self.population.iter().map(|individual| &individual.0)
    }

    /// Breeds and scores one generation.
    pub fn step(&mut self, settings: &SketchSettings) {
        let child = |index: usize| {
            let random = &mut stream(settings.seed, self.generations.into(), index as u64);
            match self.roulette(random) {
                Some(parent) => parent.clone().mutated(random),
                None => settings.first_network(random),
            }
        };
        let networks: Vec<_> = (0..POPULATION).map(child).collect();
        let points = midpoints(settings.sketch.size());
        let heights: Vec<_> = networks.iter().map(|network| network.heights(&points)).collect();
        let mut ranks: Vec<_> = (0..POPULATION).map(|index| (index, novelty(index, &heights, &self.archive))).collect();
        ranks.sort_by(|one, other| other.1.total_cmp(&one.1));
        self.archive.extend(ranks[..ARCHIVED_A_GENERATION].iter().map(|rank| heights[rank.0].clone()));
        self.population = ranks.into_iter().map(|(index, novelty)| (networks[index].clone(), novelty)).collect();
        self.generations += 1;
    }

    /// Picks with chances in proportion to novelty.
    fn roulette(&self, random: &mut Stream) -> Option<&Network> {
        let mut left = random.random::<f64>() * self.population.iter().map(|individual| individual.1).sum::<f64>();
        let is_hit = |individual: &&(Network, f64)| {
            left -= individual.1;
            left <= 0.0
        };
        self.population.iter().find(is_hit).or(self.population.last()).map(|individual| &individual.0)
    }
}

/// The paper's Eq. 1: the mean distance to the nearest few, in the population and in the archive.
fn novelty(own: usize, population: &[Vec<f32>], archive: &[Vec<f32>]) -> f64 {
    let others = population[..own].iter().chain(&population[own + 1..]).chain(archive);
    let mut distances: Vec<_> = others.map(|other| distance(&population[own], other)).collect();
    distances.sort_unstable_by(f64::total_cmp);
    distances[..NEIGHBOURS].iter().sum::<f64>() / NEIGHBOURS as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn novelty_is_the_mean_distance_to_the_five_nearest_others_archive_included() {
        let flat = |heights: &[f32]| heights.iter().map(|&height| vec![height; 9]).collect::<Vec<_>>();
        let found = novelty(1, &flat(&[0.0, 0.5, 0.5, 1.0, 0.75]), &flat(&[0.375, 0.0, 0.25]));
        assert_eq!(found, (0.0 + 0.125 + 0.25 + 0.25 + 0.5) / 5.0);
    }
}
