//! What a map search gives.

use serde::{Deserialize, Serialize};

use super::{CarefulPlay, Features, Map, Play};

/// A bred map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredPlanets {
    /// The best all-rounder. Planets 0 and 1 are the homes.
    pub map: Map,
    /// The maps to choose from. That one is among them.
    pub front: PlanetFront,
}

/// The best all-rounder, and then maps of which none beats another in every objective. With the `plugin` feature it is
/// a component.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct PlanetFront(pub(crate) Vec<PlanetCandidate>);

impl std::ops::Deref for PlanetFront {
    type Target = [PlanetCandidate];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// One map of a [`PlanetFront`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PlanetCandidate {
    /// The map.
    pub map: Map,
    /// Its features.
    pub features: Features,
    /// Its median distance to the liked maps.
    pub liked_distance: f64,
    /// Its median distance to the disliked maps.
    pub disliked_distance: f64,
    /// The games that erratic bots played on it. The paper's search plays none.
    pub play: Option<Play>,
    /// Those that strong bots played on it, if it was a finalist.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub careful_play: Option<CarefulPlay>,
}
