//! A map with what is known of it, and its costs. Lower costs are better.

use super::genome::Genome;
use super::layout::{Layout, twinned_share};
use crate::planet_wars::generator::References;
use crate::planet_wars::{CarefulPlay, Features, Map, PlanetCandidate, Play};

const MISMATCH_WEIGHT: f64 = 1.5;
/// A map with no symmetry looks as if it had one if over this share of its planets seem to have exact twins.
const MOST_TWINNED: f64 = 0.5;

#[derive(Clone)]
pub(super) struct Individual {
    pub genome: Genome,
    pub map: Map,
    features: Features,
    /// To the liked maps and to the disliked ones.
    pub distances: [f64; 2],
    mismatch: f64,
    /// By how much it looks more symmetric than it should.
    excess_symmetry: f64,
    pub play: Play,
    pub careful: CarefulPlay,
}

impl Individual {
    pub fn new(genome: Genome, layout: Layout, references: &References) -> Self {
        let map = genome.map(layout);
        let features = map.features();
        let twinned = if layout == Layout::Scrambled { twinned_share(&map) } else { 0.0 };
        Self {
            excess_symmetry: (twinned - MOST_TWINNED).max(0.0),
            mismatch: genome.mismatch(layout),
            distances: references.distances(&features),
            genome,
            map,
            features,
            play: Play::default(),
            careful: CarefulPlay::default(),
        }
    }

    pub fn paper_objectives(&self) -> [f64; 2] {
        [self.distances[0], -self.distances[1]]
    }

    /// Being unlike the ugly maps counts only up to a point, since the furthest from them are just freaks.
    fn ugliness(&self) -> f64 {
        self.distances[0] + 0.3 * (1.5 - self.distances[1]).max(0.0) + 3.0 * self.excess_symmetry
    }

    /// The part of [`Self::overall`] that takes no games to know.
    pub fn first_impression(&self) -> f64 {
        self.ugliness() + 2.0 * MISMATCH_WEIGHT * self.mismatch
    }

    /// Looks, imbalance and dullness. `doubt` is 1 where the layout does not make the map fair by itself, and a map
    /// then has to earn its balance over many games.
    pub fn objectives(&self, doubt: f64) -> [f64; 3] {
        let error = 1.0 / f64::from(self.play.games.max(1)).sqrt();
        [
            self.ugliness(),
            doubt * (0.6 * self.play.imbalance() + 0.5 * error) + MISMATCH_WEIGHT * self.mismatch,
            1.0 - self.play.dynamism() + 0.1 * error,
        ]
    }

    /// One cost for picking an all-rounder. Where balance is in doubt, play counts for more beside looks.
    pub fn overall(&self, doubt: f64) -> f64 {
        let [ugliness, imbalance, dullness] = self.objectives(doubt);
        ugliness + (2.0 + doubt) * imbalance + 4.0 * (1.0 + doubt) * dullness
    }

    /// The cost of a finalist, which strong bots have played too.
    pub fn verdict(&self, doubt: f64) -> f64 {
        self.overall(doubt) + 8.0 * doubt * self.careful.imbalance() + 0.5 * (1.0 - self.careful.dynamism())
    }

    pub fn candidate(&self) -> PlanetCandidate {
        let ([liked_distance, disliked_distance], play) = (self.distances, (self.play.games > 0).then_some(self.play));
        let (map, careful_play) = (self.map.clone(), (self.careful.pairings > 0).then_some(self.careful));
        PlanetCandidate { map, features: self.features, liked_distance, disliked_distance, play, careful_play }
    }
}
