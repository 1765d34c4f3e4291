//! Kinds of country, as data.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::goal::{Goal, Taste};
use crate::heightmap::Erosion;
use crate::surface::{Climate, Palette};

/// A kind of country. Any terrain's settings take one with their `landform` method.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let mut moor = Landform::rolling_hills();
/// (moor.climate.woods, moor.climate.palette) = (0.1, Palette::NORTHERN);
/// let settings = PatchSettings::default().landform(&moor).goal(moor.goal.players(4).roads(15.0));
/// assert!(settings.validate().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landform {
    /// What it is called.
    pub name: String,
    /// The names of the samples that patches are cut from. If the database has none of them, all of its own are used.
    pub samples: Vec<String>,
    /// What the breeding prefers.
    pub taste: Taste,
    /// The goal that suits it.
    pub goal: Goal,
    /// What carves it.
    pub erosion: Erosion,
    /// Its covers and its palette.
    pub climate: Climate,
}

impl Landform {
    /// The default country under a new name, to be changed field by field.
    pub fn new(name: impl Into<String>) -> Self {
        let (taste, goal, erosion, climate) = Default::default();
        Self { name: name.into(), samples: Vec::new(), taste, goal, erosion, climate }
    }

    /// Those that come with the crate.
    pub fn built_in() -> Vec<Self> {
        vec![
            Self::alpine(),
            Self::rolling_hills(),
            Self::canyonlands(),
            Self::archipelago(),
            Self::fjords(),
            Self::river_plain(),
        ]
    }

    fn cut_from(name: &str, samples: &[&str]) -> Self {
        Self { samples: samples.iter().map(|&sample| sample.to_owned()).collect(), ..Self::new(name) }
    }

    /// Sharp ranges under snow, with wooded valleys between them.
    pub fn alpine() -> Self {
        Self {
            taste: Taste { relief: 0.28, edges: 0.1, flat: 0.2, hills: Some(2.2), dome: Some(0.0), ..Taste::default() },
            goal: Goal::default().accessible(0.45).water(0.0).rivers(2),
            erosion: Erosion { strength: 0.035, uplift: 1.6, creep: 0.15, deposition: 0.92, ..Erosion::default() },
            climate: Climate {
                rain: 0.55,
                woods: 0.62,
                tree_line: 0.065,
                heath_line: None,
                palette: Palette { snow_line: 0.1, ..Palette::TEMPERATE },
            },
            ..Self::cut_from("alpine", &["ranges", "highlands"])
        }
    }

    /// Round hills with copses, nearly all of it walkable.
    pub fn rolling_hills() -> Self {
        Self {
            taste: Taste {
                relief: 0.08,
                edges: 0.04,
                flat: 0.15,
                hills: Some(4.0),
                dome: Some(0.0),
                ..Taste::default()
            },
            goal: Goal::default().accessible(0.9).water(0.0).rivers(1),
            erosion: Erosion { uplift: 2.5, creep: 0.8, talus: 110.0, deposition: 0.6, ..Erosion::default() },
            climate: Climate {
                woods: 0.4,
                tree_line: 0.3,
                palette: Palette { snow_line: 0.5, ..Palette::TEMPERATE },
                ..Climate::default()
            },
            ..Self::cut_from("rolling-hills", &["hills", "plains"])
        }
    }

    /// Dry plateaus that step down in cliffs to branching canyons.
    pub fn canyonlands() -> Self {
        Self {
            taste: Taste { relief: 0.1, flat: 0.4, hills: Some(1.6), dome: Some(-0.3), ..Taste::default() },
            goal: Goal::default().accessible(0.58).water(0.0).rivers(1).lakes(0),
            erosion: Erosion {
                strength: 0.035,
                uplift: 4.0,
                strata: 1.0,
                talus: 220.0,
                deposition: 0.5,
                creep: 0.1,
                ..Erosion::default()
            },
            climate: Climate {
                rain: 0.16,
                woods: 0.45,
                tree_line: 0.3,
                heath_line: None,
                palette: Palette { snow_line: 0.5, ..Palette::ARID },
            },
            ..Self::cut_from("canyonlands", &["mesas", "plains", "hills"])
        }
    }

    /// Islands in an open sea. The sites are on the largest.
    pub fn archipelago() -> Self {
        Self {
            taste: Taste {
                relief: 0.14,
                edges: 0.12,
                one_sea: 1.0,
                islands: 0.16,
                hills: Some(7.0),
                dome: Some(1.3),
                ..Taste::default()
            },
            goal: Goal::default().accessible(0.11).water(0.7),
            erosion: Erosion { ice: 0.2, deposition: 0.6, ..Erosion::default() },
            climate: Climate {
                rain: 0.6,
                woods: 0.6,
                tree_line: 0.2,
                heath_line: None,
                palette: Palette { snow_line: 0.5, ..Palette::TEMPERATE },
            },
            ..Self::cut_from("archipelago", &["volcano", "hills", "ranges"])
        }
    }

    /// High ground, with the sea far up its steep troughs.
    pub fn fjords() -> Self {
        Self {
            taste: Taste { relief: 0.16, one_sea: 1.0, hills: Some(2.0), dome: Some(1.2), ..Taste::default() },
            goal: Goal::default().accessible(0.33).water(0.21).rivers(1).lakes(0),
            erosion: Erosion {
                ice: 1.0,
                strata: 0.25,
                uplift: 3.0,
                talus: 260.0,
                deposition: 0.2,
                creep: 0.15,
                ..Erosion::default()
            },
            climate: Climate {
                rain: 0.6,
                woods: 0.6,
                tree_line: 0.04,
                heath_line: None,
                palette: Palette { snow_line: 0.065, ..Palette::NORTHERN },
            },
            ..Self::cut_from("fjords", &["highlands", "hills"])
        }
    }

    /// Winding rivers on wide, level floors, between low hills.
    pub fn river_plain() -> Self {
        Self {
            taste: Taste {
                relief: 0.06,
                edges: 0.04,
                flat: 0.6,
                one_sea: 1.0,
                hills: Some(1.5),
                dome: Some(-1.0),
                ..Taste::default()
            },
            goal: Goal::default().accessible(0.88).water(0.03).rivers(3),
            erosion: Erosion { deposition: 1.0, uplift: 0.4, creep: 0.3, ..Erosion::default() },
            climate: Climate {
                rain: 0.55,
                woods: 0.45,
                tree_line: 0.3,
                heath_line: None,
                palette: Palette { snow_line: 0.5, ..Palette::TEMPERATE },
            },
            ..Self::cut_from("river-plain", &["plains", "hills"])
        }
    }
}

/// A built-in one by its name, in any case, and with spaces or underscores for hyphens.
impl FromStr for Landform {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let (all, plain) = (Self::built_in(), name.trim().to_lowercase().replace([' ', '_'], "-"));
        let names = all.iter().map(|landform| landform.name.as_str()).collect::<Vec<_>>().join(", ");
        all.into_iter()
            .find(|landform| landform.name == plain)
            .ok_or_else(|| Error::setting("landform", format!("{name:?}"), format!("one of {names}")))
    }
}
