//! The paper's twelve measures of how a map looks.

use serde::{Deserialize, Serialize};

use super::Map;
use crate::math::square;

/// Circles that touch count as meeting. Symmetric maps have many such ties, and rounding must not decide them.
const TOUCHING: f64 = 1.0 + 1e-6;

/// Which features maps are compared by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum FeatureSet {
    /// The five of distances and sizes.
    Geometric,
    /// The seven of the sphere-of-influence graph. The paper's search uses three of them: density, the correlation of
    /// size with betweenness, and size assortativity.
    Topological,
    /// All twelve.
    #[default]
    Both,
}

/// A map's features. A planet's size is its growth, and a correlation is 0 where either side does not vary.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Features {
    /// The mean distance over all ordered pairs of planets, a planet and itself included.
    pub distance_mean: f64,
    /// The standard deviation of those distances.
    pub distance_deviation: f64,
    /// The mean size.
    pub size_mean: f64,
    /// The standard deviation of size.
    pub size_deviation: f64,
    /// Pearson's correlation of size with ships.
    pub size_ships_correlation: f64,
    /// The connected parts of the [graph](Map::influence_graph).
    pub components: usize,
    /// The mean number of a planet's neighbours.
    pub degree_mean: f64,
    /// The share of all pairs that are joined.
    pub density: f64,
    /// The mean share of the pairs of a planet's neighbours that are joined.
    pub clustering: f64,
    /// The correlation of size with betweenness centrality.
    pub size_betweenness_correlation: f64,
    /// The correlation of size with degree.
    pub size_degree_correlation: f64,
    /// The correlation of size between the two ends of each edge.
    pub size_assortativity: f64,
}

impl Features {
    /// The features of a set, in order. `is_paper` keeps to the paper's three topological ones.
    pub(super) fn of_set(&self, set: FeatureSet, is_paper: bool) -> Vec<f64> {
        let geometric = [
            self.distance_mean,
            self.distance_deviation,
            self.size_mean,
            self.size_deviation,
            self.size_ships_correlation,
        ];
        let chosen = [self.density, self.size_betweenness_correlation, self.size_assortativity];
        let others = [self.components as f64, self.degree_mean, self.clustering, self.size_degree_correlation];
        match set {
            FeatureSet::Geometric => geometric.to_vec(),
            FeatureSet::Topological if is_paper => chosen.to_vec(),
            FeatureSet::Topological => [&chosen[..], &others].concat(),
            FeatureSet::Both => [&geometric[..], &chosen, &others].concat(),
        }
    }
}

/// Each planet's neighbours, all in one list.
struct Graph {
    starts: Vec<usize>,
    neighbours: Vec<usize>,
}

impl Map {
    /// The edges of the sphere-of-influence graph: planets whose circles meet, each circle reaching the nearest planet.
    pub fn influence_graph(&self) -> Vec<[usize; 2]> {
        Graph::new(&self.distances(), self.planets.len()).ends().filter(|[one, other]| one < other).collect()
    }

    /// The map's features. All are finite, whatever the map.
    pub fn features(&self) -> Features {
        let (count, distances) = (self.planets.len(), self.distances());
        let graph = Graph::new(&distances, count);
        let sizes: Vec<_> = self.planets.iter().map(|planet| planet.growth as f64).collect();
        let ships: Vec<_> = self.planets.iter().map(|planet| planet.ships as f64).collect();
        let degrees: Vec<_> = (0..count).map(|planet| graph.around(planet).len() as f64).collect();
        let (near, far): (Vec<_>, Vec<_>) = graph.ends().map(|[one, other]| (sizes[one], sizes[other])).unzip();
        let ((distance_mean, distance_deviation), (size_mean, size_deviation)) = (moments(&distances), moments(&sizes));
        let (betweenness, components) = graph.betweenness_and_components();
        Features {
            distance_mean,
            distance_deviation,
            size_mean,
            size_deviation,
            size_ships_correlation: correlation(&sizes, &ships),
            components,
            degree_mean: graph.neighbours.len() as f64 / count as f64,
            density: graph.neighbours.len() as f64 / (count * (count - 1)) as f64,
            clustering: graph.clustering(),
            size_betweenness_correlation: correlation(&sizes, &betweenness),
            size_degree_correlation: correlation(&sizes, &degrees),
            size_assortativity: correlation(&near, &far),
        }
    }

    fn distances(&self) -> Vec<f64> {
        let mut distances = Vec::with_capacity(square(self.planets.len()));
        self.planets.iter().for_each(|from| distances.extend(self.planets.iter().map(|to| from.distance(to))));
        distances
    }
}

impl Graph {
    fn new(distances: &[f64], count: usize) -> Self {
        let nearest =
            |(own, row): (usize, &[f64])| row[..own].iter().chain(&row[own + 1..]).copied().fold(f64::MAX, f64::min);
        let radii: Vec<_> = distances.chunks(count).enumerate().map(nearest).collect();
        let (mut starts, mut neighbours, mut end) = (vec![0; count + 1], vec![0; count * count + 1], 0);
        for (own, row) in distances.chunks(count).enumerate() {
            for other in 0..count {
                neighbours[end] = other;
                end += usize::from((other != own) & (row[other] <= (radii[own] + radii[other]) * TOUCHING));
            }
            starts[own + 1] = end;
        }
        neighbours.truncate(end);
        Self { starts, neighbours }
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    fn around(&self, planet: usize) -> &[usize] {
        &self.neighbours[self.starts[planet]..self.starts[planet + 1]]
    }

    /// Each edge, both ways round.
    fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.count()).flat_map(|one| self.around(one).iter().map(move |&other| [one, other]))
    }

    fn clustering(&self) -> f64 {
        let mut beside = vec![usize::MAX; self.count()];
        let share = |planet: usize| {
            let around = self.around(planet);
            around.iter().for_each(|&neighbour| beside[neighbour] = planet);
            let joined: usize = around
                .iter()
                .map(|&one| self.around(one).iter().filter(|&&other| beside[other] == planet).count())
                .sum();
            joined as f64 / (around.len() * around.len().saturating_sub(1)).max(1) as f64
        };
        (0..self.count()).map(share).sum::<f64>() / self.count() as f64
    }

    /// Brandes's algorithm, scaled from 0 to 1.
    fn betweenness_and_components(&self) -> (Vec<f64>, usize) {
        let count = self.count();
        let (mut betweenness, mut components) = (vec![0.0; count], 0);
        let (mut depths, mut paths, mut shares, mut order) =
            (vec![0; count], vec![0.0; count], vec![0.0; count], Vec::with_capacity(count));
        for source in 0..count {
            depths.fill(usize::MAX);
            order.clear();
            order.push(source);
            (depths[source], paths[source]) = (0, 1.0);
            let mut next = 0;
            while let Some(&planet) = order.get(next) {
                next += 1;
                for &neighbour in self.around(planet) {
                    if depths[neighbour] == usize::MAX {
                        (depths[neighbour], paths[neighbour]) = (depths[planet] + 1, 0.0);
                        order.push(neighbour);
                    }
                    paths[neighbour] += f64::from(u8::from(depths[neighbour] > depths[planet])) * paths[planet];
                }
            }
            components += usize::from(order.iter().all(|&planet| planet >= source));
            for &planet in order[1..].iter().rev() {
                let onward = self
                    .around(planet)
                    .iter()
                    .map(|&next| f64::from(u8::from(depths[next] > depths[planet])) * shares[next]);
                let dependency = paths[planet] * onward.sum::<f64>();
                shares[planet] = (1.0 + dependency) / paths[planet];
                betweenness[planet] += dependency / ((count - 1) * (count - 2)).max(1) as f64;
            }
        }
        (betweenness, components)
    }
}

/// The mean and the standard deviation.
pub(super) fn moments(values: &[f64]) -> (f64, f64) {
    let count = values.len().max(1) as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, (values.iter().map(|value| square(value - mean)).sum::<f64>() / count).sqrt())
}

fn correlation(one: &[f64], other: &[f64]) -> f64 {
    let ((one_mean, one_deviation), (other_mean, other_deviation)) = (moments(one), moments(other));
    if one_deviation <= 1e-12 || other_deviation <= 1e-12 {
        return 0.0;
    }
    let covariance = one.iter().zip(other).map(|(one, other)| (one - one_mean) * (other - other_mean)).sum::<f64>()
        / one.len() as f64;
    (covariance / (one_deviation * other_deviation)).clamp(-1.0, 1.0)
}
