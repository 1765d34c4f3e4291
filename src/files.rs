//! What a file holds, and the options for reading and writing heightmaps.
//!
//! Most files need none of this: [`Heightmap`](crate::Heightmap), [`Recipe`](crate::Recipe), [`Sketch`] and
//! [`Map`](crate::planet_wars::Map) each have `read` and `write`.

mod scale;

use std::path::Path;

pub use scale::ToScale;

use crate::disk::{extension_of, read_opening};
use crate::error::Result;
pub use crate::heightmap::{
    DecimalMark, Encoding, Engine, HeightFile, MapUnits, ReadOptions, WriteOptions, Written, is_sidecar,
};
use crate::heightmap::{OPENING, is_picture, is_raw_extension};
use crate::recipe::versioned::heading;
pub use crate::shading::SurfaceMap;
use crate::sketch::Sketch;
use crate::text::{decode_text, is_text};

/// What a file holds, by its content first and its extension second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// For [`HeightFile::read`], which says so if it is none after all.
    Heightmap,
    /// For [`Recipe::read`](crate::Recipe::read).
    Recipe,
    /// The saved work of the evolution panel.
    Panel,
    /// For [`Sketch::read`]. One with separators and no wildcard is also a heightmap, and is taken for that.
    Sketch,
    /// For [`Map::read`](crate::planet_wars::Map::read).
    PlanetMap,
    /// For [`Replay::read`](crate::planet_wars::Replay::read).
    Replay,
}

impl FileKind {
    /// Looks at the start of a file.
    pub fn of(path: impl AsRef<Path>) -> Result<Self> {
        let (opening, extension) = (read_opening(path.as_ref(), OPENING)?, extension_of(path.as_ref()));
        // Raw heights can all be letters.
        if !is_text(&opening) || is_picture(&opening) || is_raw_extension(&extension) {
            return Ok(Self::Heightmap);
        }
        let text = decode_text(&opening);
        let lines = || {
            text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()).filter(|line| !line.is_empty())
        };
        let is_planet = |line: &str| line.split_whitespace().next() == Some("P");
        let is_playback =
            |line: &str| line.split_once('|').is_some_and(|(planets, _)| planets.matches(',').count() >= 4);
        let is_drawn = lines().next().is_some()
            && lines().all(|line| line.chars().all(|sign| sign.is_ascii_digit() || sign == '?'));
        Ok(match heading(&text) {
            Some(("Panel", _)) => Self::Panel,
            Some(("Recipe", _)) => Self::Recipe,
            _ if extension == "ron" => Self::Recipe,
            _ if lines().any(is_planet) => Self::PlanetMap,
            _ if lines().next().is_some_and(is_playback) => Self::Replay,
            _ if is_drawn || (text.contains('?') && Sketch::parse(&text, Some(Sketch::MAX_ZONES)).is_ok()) => {
                Self::Sketch
            }
            _ => Self::Heightmap,
        })
    }
}

impl std::fmt::Display for FileKind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Heightmap => "a heightmap",
            Self::Recipe => "a recipe",
            Self::Panel => "a panel's saved work",
            Self::Sketch => "a sketch",
            Self::PlanetMap => "a Planet Wars map",
            Self::Replay => "a Planet Wars playback",
        })
    }
}
