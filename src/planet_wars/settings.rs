//! The settings of a map search.

use serde::{Deserialize, Serialize};

use super::FeatureSet;
use crate::error::{Error, Result, check_range};

/// How the two sides of a map relate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::planet_wars")]
#[non_exhaustive]
pub enum Symmetry {
    /// The same after half a turn about the middle.
    #[default]
    Point,
    /// Left and right are mirror images.
    Mirror,
    /// Neither.
    None,
}

/// What a [`PlanetSearch`](super::PlanetSearch) is to breed, and how. With the `plugin` feature it is also the
/// component that starts a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::planet_wars")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PlanetSettings {
    /// The same settings and reference maps give the same map on every machine. 0 unless set.
    pub seed: u64,
    /// How the two sides relate.
    pub symmetry: Symmetry,
    /// The features by which a map is compared with the reference maps.
    pub features: FeatureSet,
    /// Generations to breed. With 0 the map is a random legal one.
    pub generations: u32,
    /// Whether to breed as the paper does: for looks alone, with no normalising, and on one set of features.
    /// [`Self::paper()`] sets the rest to match.
    pub paper: bool,
    /// How many planets there are, from 2 to 50. Unless it is set, the seed draws from 15 to 30.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub planets: Option<usize>,
    /// How far apart the homes are, to within 10%, from 3 to 30. Unless it is set, the seed draws from 6 to 28.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub home_distance: Option<f64>,
}

impl Default for PlanetSettings {
    fn default() -> Self {
        Self {
            seed: 0,
            symmetry: Symmetry::Point,
            features: FeatureSet::Both,
            generations: 24,
            paper: false,
            planets: None,
            home_distance: None,
        }
    }
}

impl PlanetSettings {
    /// Homes that are nearer than this have no room for a planet between them.
    pub(super) const ROOM_FOR_A_MIDDLE: f64 = 6.0;

    /// The paper's search: a (10 + 100) evolution strategy for 100 generations, on the geometric features.
    pub fn paper() -> Self {
        Self {
            symmetry: Symmetry::None,
            features: FeatureSet::Geometric,
            generations: 100,
            paper: true,
            ..Self::default()
        }
    }

    /// Sets the [seed](field@Self::seed).
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the [symmetry](field@Self::symmetry).
    pub fn symmetry(self, symmetry: Symmetry) -> Self {
        Self { symmetry, ..self }
    }

    /// Sets the [features](field@Self::features).
    pub fn features(self, features: FeatureSet) -> Self {
        Self { features, ..self }
    }

    /// Sets the [generations](field@Self::generations).
    pub fn generations(self, generations: u32) -> Self {
        Self { generations, ..self }
    }

    /// Sets the count of [planets](field@Self::planets).
    pub fn planets(self, planets: impl Into<Option<usize>>) -> Self {
        Self { planets: planets.into(), ..self }
    }

    /// Sets the [distance between the homes](field@Self::home_distance).
    pub fn home_distance(self, home_distance: impl Into<Option<f64>>) -> Self {
        Self { home_distance: home_distance.into(), ..self }
    }

    /// Refuses values that are out of range.
    pub fn validate(&self) -> Result<()> {
        if self.paper && self.features == FeatureSet::Both {
            return Err(Error::setting(
                "features",
                "both",
                "geometric or topological for the paper's search, which has one set a run",
            ));
        }
        let lets_evolve = "left out for the paper's search, which lets it evolve";
        if let Some(count) = self.planets {
            check_range("the number of planets", count, 2..=50)?;
            if self.paper {
                return Err(Error::setting("the number of planets", count, lets_evolve));
            }
        }
        if let Some(distance) = self.home_distance {
            let name = "the distance between the homes";
            check_range(name, distance, 3.0..=30.0)?;
            if self.paper {
                return Err(Error::setting(name, distance, lets_evolve));
            }
            let has_middle = self.symmetry == Symmetry::Point && self.planets.is_some_and(|count| count % 2 == 1);
            if has_middle && distance < Self::ROOM_FOR_A_MIDDLE {
                let why = "with point symmetry an odd number of planets puts one between them";
                return Err(Error::setting(
                    name,
                    distance,
                    format!("{} or more, since {why}", Self::ROOM_FOR_A_MIDDLE),
                ));
            }
        }
        check_range("generations", self.generations, 0..=1_000_000)
    }
}
