//! A recipe's RON file.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Recipe;
use super::samples::{Fetch, SavedSample};
use super::saved::Saved;
use super::versioned::{self, Versioned};
use crate::battlefield::BattlefieldRecipe;
use crate::disk::folder_of;
use crate::earthworks::Earthwork;
use crate::error::{Error, Result};
use crate::finish::{FinishSettings, Version};
use crate::goal::Pin;
use crate::heightmap::StoredFile;
use crate::patches::{PatchRecipe, Sample};
use crate::surface::Climate;
use crate::text::serde_as_text;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Recipe")]
struct RecipeFile {
    version: u32,
    /// The version of each step that rebuilds the level. A step that would give another level takes a new number, and
    /// the old one is kept.
    steps: BTreeMap<String, u32>,
    level: Saved,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pins: Vec<Pin>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earthworks: Vec<Earthwork>,
    #[serde(default, skip_serializing_if = "Climate::is_default")]
    climate: Climate,
}

impl RecipeFile {
    fn of(recipe: &Recipe, saved: impl Fn(&Sample) -> SavedSample) -> Self {
        let (level, FinishSettings { pins, earthworks, climate, version, .. }) =
            (Saved::of(recipe, saved), recipe.finishing().clone());
        let mut steps = steps(&level, version);
        if !earthworks.is_empty() {
            steps.insert(EARTHWORKS.to_owned(), 1);
        }
        Self { version: Self::VERSION, steps, level, pins, earthworks, climate }
    }
}

impl Versioned for RecipeFile {
    const KIND: &str = "Recipe";
    const DESCRIPTION: &str = "a recipe";
    const VERSION: u32 = 1;
    const DEPTH: usize = 3;
}

/// Samples with more cells than this would make a recipe of over 10 MB.
const MOST_CELLS_WHOLE: usize = 1 << 22;

/// The step that tells the versions of the finish apart, and the one that a recipe of either may have.
const SITES: &str = "sites";
const EARTHWORKS: &str = "earthworks";

fn steps(level: &Saved, version: Version) -> BTreeMap<String, u32> {
    let finishing: &[_] = match version {
        Version::First => &[(SITES, 1)],
        Version::Second => &[
            (SITES, 2),
            ("pins", 1),
            ("erode", 2),
            ("water", 1),
            ("construct", 1),
            ("roads", 1),
            ("covers", 1),
            (EARTHWORKS, 1),
        ],
    };
    // A step that is in both lists takes its version from the second.
    level.steps().iter().chain(finishing).map(|&(name, version)| (name.to_owned(), version)).collect()
}

impl Recipe {
    /// Writes the recipe as RON. A sample that was read from a file is named by the way to it from the recipe. Any other
    /// is written out whole, and so are small ones to which that way would spell out their absolute paths.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let cells: usize = self.samples().filter_map(Sample::fixed_size).map(|[width, height]| width * height).sum();
        RecipeFile::of(self, |sample| SavedSample::named(sample, folder_of(path), cells > MOST_CELLS_WHOLE)).write(path)
    }

    /// Reads a recipe, and the sample files that it names.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Unresolved::parse(&versioned::read(path)?, path)?.resolve(path, &|place| {
            Some(folder_of(path).join(place)).filter(|file| file.is_file()).map(StoredFile::OnDisk)
        })
    }

    /// The files that its samples were read from, with their headers and the like, which it needs to be read again.
    pub fn sample_files(&self) -> Vec<PathBuf> {
        self.samples().flat_map(Sample::files).cloned().collect()
    }

    fn samples(&self) -> impl Iterator<Item = &Sample> {
        let database = match self {
            Self::Patches(PatchRecipe { samples, .. }) | Self::Battlefield(BattlefieldRecipe { samples, .. }) => {
                Some(samples)
            }
            _ => None,
        };
        database.into_iter().flat_map(|database| database.samples())
    }
}

/// The file's text, but with every sample that is not built in written out whole, so that it needs no other file.
impl fmt::Display for Recipe {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&RecipeFile::of(self, SavedSample::whole).text().map_err(|_| fmt::Error)?)
    }
}

/// It opens no file, whatever the text names. [`Recipe::read`] finds the samples that a file names.
impl FromStr for Recipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = Path::new("the recipe's text");
        Unresolved::parse(text.trim_start_matches('\u{feff}'), name)?.resolve(name, &|_| None)
    }
}

serde_as_text!(Recipe);

/// A recipe whose sample files are still to be read.
pub(crate) struct Unresolved(Saved, FinishSettings);

impl Unresolved {
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        let RecipeFile { steps: named, level, pins, earthworks, climate, .. } = RecipeFile::parse(text, path)?;
        let version = if named.get(SITES).is_none_or(|&sites| sites == 1) { Version::First } else { Version::Second };
        let mut known = steps(&level, version);
        known.insert(EARTHWORKS.to_owned(), 1);
        if let Some((step, version)) = named.iter().find(|&(step, version)| known.get(step) != Some(version)) {
            let problem = match known.get(step).filter(|&known| known > version) {
                Some(known) => {
                    format!("has version {version} of the step {step:?}, but its other steps go with version {known}")
                }
                None => format!("needs version {version} of the step {step:?}: use a newer bevy_landrace"),
            };
            return Err(Error::file(path, problem));
        }
        Ok(Self(level, FinishSettings { pins, earthworks, climate, version, ..FinishSettings::default() }))
    }

    /// The places that are relative to the recipe's own folder.
    #[cfg(feature = "plugin")]
    pub fn sample_places(&self) -> Vec<String> {
        self.0.samples().iter().flat_map(SavedSample::places).filter(|place| Path::new(place).is_relative()).collect()
    }

    pub fn resolve(self, path: &Path, fetch: &Fetch) -> Result<Recipe> {
        let recipe = self.0.into_recipe(self.1, |samples| SavedSample::load(samples, folder_of(path), fetch));
        // A draft meets whatever is out of range, and the fault is then laid at the file's door.
        recipe.and_then(|recipe: Recipe| recipe.draft(8).map(|_| recipe)).map_err(|error| Error::file(path, error))
    }
}
