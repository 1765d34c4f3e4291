//! A recipe's RON file.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Recipe;
use super::samples::SavedSample;
use super::versioned::{self, Versioned};
use crate::error::{Error, Result};
use crate::files::folder_of;
use crate::patches::{Finishing, Genome, PatchRecipe, Tiling};
use crate::programs::ProgramRecipe;
use crate::sketch::SketchRecipe;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Recipe")]
struct RecipeFile {
    version: u32,
    /// The version of each step that rebuilds the level. A step that would give other heights takes a new number, and
    /// the old one is kept.
    steps: BTreeMap<String, u32>,
    level: Saved,
}

#[derive(Serialize, Deserialize)]
enum Saved {
    Patches { samples: Vec<SavedSample>, tiling: Tiling, finishing: Finishing, genome: Genome },
    Program(ProgramRecipe),
    Sketch(SketchRecipe),
}

impl Versioned for RecipeFile {
    const KIND: &str = "Recipe";
    const DESCRIPTION: &str = "a recipe";
    const VERSION: u32 = 1;
    const DEPTH: usize = 3;
}

impl Saved {
    fn steps(&self) -> BTreeMap<String, u32> {
        let steps: &[_] = match self {
            Self::Patches { .. } => &[("stitch", 1), ("erode", 1), ("fit", 1)],
            Self::Program(_) => &[("evaluate", 1), ("fit", 1)],
            Self::Sketch(_) => &[("detail", 1), ("erode", 1), ("fit", 1)],
        };
        steps.iter().map(|&(name, version)| (name.to_owned(), version)).collect()
    }
}

impl Recipe {
    /// Writes the recipe as RON. A sample that was read from a file is named, and any other is written out whole.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let level = match self.clone() {
            Self::Patches(PatchRecipe { samples, tiling, genome, finishing }) => {
                let samples = samples.samples().map(|sample| SavedSample::named(sample, folder_of(path))).collect();
                Saved::Patches { samples, tiling, finishing, genome }
            }
            Self::Program(recipe) => Saved::Program(recipe),
            Self::Sketch(recipe) => Saved::Sketch(recipe),
        };
        RecipeFile { version: RecipeFile::VERSION, steps: level.steps(), level }.write(path)
    }

    /// Reads a recipe, and the sample files that it names.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::parse(&versioned::read(path.as_ref())?, path.as_ref())
    }

    pub(crate) fn parse(text: &str, path: &Path) -> Result<Self> {
        let RecipeFile { steps, level, .. } = RecipeFile::parse(text, path)?;
        let known = level.steps();
        if let Some((step, version)) = steps.iter().find(|&(step, version)| known.get(step) != Some(version)) {
            let problem = format!("needs version {version} of the step {step:?}: use a newer bevy_landrace");
            return Err(Error::file(path, problem));
        }
        Ok(match level {
            Saved::Patches { samples, tiling, finishing, genome } => {
                let samples = SavedSample::load(samples, folder_of(path)).map_err(|error| Error::file(path, error))?;
                Self::Patches(PatchRecipe { samples, tiling, genome, finishing })
            }
            Saved::Program(recipe) => Self::Program(recipe),
            Saved::Sketch(recipe) => Self::Sketch(recipe),
        })
    }
}
