//! The paper's twelve measures of how a map looks.

use serde::{Deserialize, Serialize};

use super::Map;
use super::influence::Influence;
use crate::math::square;

/// Words of bits that hold any map's planets. Most maps need one.
const MOST_WORDS: usize = Map::MAX_PLANETS.div_ceil(64);

/// Which features maps are compared by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::planet_wars")]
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
#[serde(deny_unknown_fields)]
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

impl Map {
    /// The edges of the sphere-of-influence graph: planets whose circles meet, each circle reaching the nearest planet.
    pub fn influence_graph(&self) -> Vec<[usize; 2]> {
        Influence::<MOST_WORDS>::new(&self.distances(), self.planets.len()).edges()
    }

    /// The map's features. All are finite, whatever the map.
    pub fn features(&self) -> Features {
        if self.planets.len() <= 64 { self.features_in::<1>() } else { self.features_in::<MOST_WORDS>() }
    }

    fn features_in<const WORDS: usize>(&self) -> Features {
        let (count, distances) = (self.planets.len(), self.distances());
        let graph = Influence::<WORDS>::new(&distances, count);
        let sizes: Vec<_> = self.planets.iter().map(|planet| planet.growth as f64).collect();
        let ships: Vec<_> = self.planets.iter().map(|planet| planet.ships as f64).collect();
        let (degrees, edges) = (graph.degrees(), graph.edges());
        // Each edge counts both ways round.
        let ends = |first: usize| {
            edges
                .iter()
                .map(|edge| sizes[edge[first]])
                .chain(edges.iter().map(|edge| sizes[edge[1 - first]]))
                .collect::<Vec<_>>()
        };
        let ((distance_mean, distance_deviation), (size_mean, size_deviation)) = (moments(&distances), moments(&sizes));
        let (betweenness, components) = graph.betweenness_and_components();
        Features {
            distance_mean,
            distance_deviation,
            size_mean,
            size_deviation,
            size_ships_correlation: correlation(&sizes, &ships),
            components,
            degree_mean: 2.0 * edges.len() as f64 / count as f64,
            density: 2.0 * edges.len() as f64 / (count * (count - 1)) as f64,
            clustering: graph.clustering(&edges, &degrees),
            size_betweenness_correlation: correlation(&sizes, &betweenness),
            size_degree_correlation: correlation(&sizes, &degrees),
            size_assortativity: correlation(&ends(0), &ends(1)),
        }
    }

    fn distances(&self) -> Vec<f64> {
        let mut distances = Vec::with_capacity(square(self.planets.len()));
        self.planets.iter().for_each(|from| distances.extend(self.planets.iter().map(|to| from.distance(to))));
        distances
    }
}

/// The mean and the standard deviation.
pub(super) fn moments(values: &[f64]) -> (f64, f64) {
    let count = values.len().max(1) as f64;
    let mean = sum(values, |value| value) / count;
    (mean, (sum(values, |value| square(value - mean)) / count).sqrt())
}

/// In eight fixed lanes, so that no addition waits for the last.
fn sum(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let ((whole, rest), mut lanes) = (values.as_chunks::<8>(), [0.0; 8]);
    whole.iter().for_each(|values| lanes.iter_mut().zip(values).for_each(|(lane, &value)| *lane += term(value)));
    lanes.into_iter().chain(rest.iter().map(|&value| term(value))).sum()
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
