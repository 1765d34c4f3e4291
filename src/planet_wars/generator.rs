//! The reference maps that define a taste, and a map's distance from them.

use super::features::moments;
use super::{FeatureSet, Features, Map, PlanetCandidate, PlanetSettings};
use crate::error::{Error, Result};
use crate::math::square;

macro_rules! embedded {
    ($folder:literal: $($name:literal),*) => {
        [$(include_str!(concat!("../../assets/planet_wars/", $folder, "/", $name, ".txt"))),*]
    };
}

const LIKED: [&str; 10] = embedded!("liked": "rings", "spiral", "honeycomb", "sunflower", "crescents", "wreath", "butterfly", "compass", "archipelago", "lens");
const DISLIKED: [&str; 10] = embedded!("disliked": "huddle", "string", "corners", "lopsided", "dust", "giants", "strays", "barbell", "pile", "sorted");

/// The maps that bred ones should be like and unlike. With the `plugin` feature it is a resource, and a run works on
/// the maps that it holds when the run starts.
///
/// The default has ten of each. They were made by this project's code, and are model-labelled.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PlanetWarsGenerator {
    /// Pleasing maps. There must be at least one.
    pub liked: Vec<Map>,
    /// Ugly maps. There may be none.
    pub disliked: Vec<Map>,
}

impl Default for PlanetWarsGenerator {
    fn default() -> Self {
        let parsed = |texts: [&str; 10]| texts.iter().filter_map(|text| text.parse().ok()).collect();
        Self { liked: parsed(LIKED), disliked: parsed(DISLIKED) }
    }
}

impl PlanetWarsGenerator {
    /// A map that no search has bred, measured as one of a search with these settings would be, but for its games.
    pub fn appraise(&self, settings: &PlanetSettings, map: Map) -> PlanetCandidate {
        let features = map.features();
        let [liked_distance, disliked_distance] =
            References::new(self, settings.features, settings.paper).distances(&features);
        PlanetCandidate { map, features, liked_distance, disliked_distance, play: None, careful_play: None }
    }

    pub(super) fn validate(&self) -> Result<()> {
        if self.liked.is_empty() { Err(Error::setting("the number of liked maps", 0, "1 or more")) } else { Ok(()) }
    }
}

/// The reference maps as points among the chosen features.
pub(super) struct References {
    set: FeatureSet,
    is_paper: bool,
    /// What each feature is divided by.
    scales: Vec<f64>,
    /// The liked and the disliked.
    pub points: [Vec<Vec<f64>>; 2],
}

impl References {
    pub fn new(generator: &PlanetWarsGenerator, set: FeatureSet, is_paper: bool) -> Self {
        let raw = |maps: &[Map]| maps.iter().map(|map| map.features().of_set(set, is_paper)).collect::<Vec<_>>();
        let mut points = [raw(&generator.liked), raw(&generator.disliked)];
        // The scales come from the built-in maps, since a user's may be too few or too alike to have a spread.
        let built_in = PlanetWarsGenerator::default();
        let spread = [raw(&built_in.liked), raw(&built_in.disliked)].concat();
        let count = spread[0].len();
        let scale = |feature: usize| {
            moments(&spread.iter().map(|point| point[feature]).collect::<Vec<_>>()).1 * (count as f64).sqrt()
        };
        let scales: Vec<_> = (0..count).map(|feature| if is_paper { 1.0 } else { scale(feature) }).collect();
        points
            .iter_mut()
            .flatten()
            .for_each(|point| point.iter_mut().zip(&scales).for_each(|(value, scale)| *value /= scale));
        Self { set, is_paper, scales, points }
    }

    pub fn point(&self, features: &Features) -> Vec<f64> {
        features
            .of_set(self.set, self.is_paper)
            .into_iter()
            .zip(&self.scales)
            .map(|(value, scale)| value / scale)
            .collect()
    }

    /// The median distance to the liked maps, and to the disliked ones.
    pub fn distances(&self, features: &Features) -> [f64; 2] {
        let own = self.point(features);
        self.points.each_ref().map(|points| {
            let mut distances: Vec<_> = points.iter().map(|point| squared_distance(point, &own).sqrt()).collect();
            distances.sort_by(f64::total_cmp);
            distances.get(distances.len() / 2).map_or(0.0, |upper| upper.midpoint(distances[(distances.len() - 1) / 2]))
        })
    }
}

pub(super) fn squared_distance(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| square(one - other)).sum()
}
