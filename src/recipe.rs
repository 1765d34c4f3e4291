//! What is saved: small, versioned files that rebuild a level bit for bit.

mod file;
pub(crate) mod samples;
mod saved;
pub(crate) mod versioned;

#[cfg(feature = "plugin")]
pub(crate) use file::Unresolved;

use crate::earthworks::Earthwork;
use crate::error::Result;
use crate::finish::{FinishSettings, Version};
use crate::goal::{Build, Level, Pin};
use crate::patches::PatchRecipe;
use crate::programs::ProgramRecipe;
use crate::search::{Progress, Search, Step};
use crate::sketch::SketchRecipe;

/// All that it takes to build one terrain again, with no search. It gives the same heights in every later release.
///
/// Besides its file, it prints and parses as text, and is serialised as that, for a saved game or the network.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let settings = PatchSettings::default().size(65).generations(3);
/// let bred = PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?;
/// assert_eq!(Recipe::from(bred.recipe).build()?, bred.level);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Recipe {
    /// Stitched from patches.
    Patches(PatchRecipe),
    /// A formula.
    Program(ProgramRecipe),
    /// A network that was fitted to a drawing.
    Sketch(SketchRecipe),
}

impl From<PatchRecipe> for Recipe {
    fn from(recipe: PatchRecipe) -> Self {
        Self::Patches(recipe)
    }
}

impl From<ProgramRecipe> for Recipe {
    fn from(recipe: ProgramRecipe) -> Self {
        Self::Program(recipe)
    }
}

impl From<SketchRecipe> for Recipe {
    fn from(recipe: SketchRecipe) -> Self {
        Self::Sketch(recipe)
    }
}

impl Recipe {
    /// Builds the level, and waits for it. In a game, spawn `Evolve::recipe` instead.
    pub fn build(&self) -> Result<Level> {
        self.rebuild().finish()
    }

    /// Builds the level in short steps.
    pub(crate) fn rebuild(&self) -> Rebuild {
        match self.clone() {
            Self::Patches(recipe) => Rebuild::of(recipe.into_build()),
            Self::Program(recipe) => Rebuild::of(recipe.into_build()),
            Self::Sketch(recipe) => Rebuild::of(recipe.into_build()),
        }
    }

    /// The same level with another number of vertices along its longer side, built at that size.
    pub fn sized(mut self, size: usize) -> Self {
        match &mut self {
            Self::Patches(recipe) => recipe.frame = recipe.frame.sized(size),
            // Version 1 made a square of any view.
            Self::Program(recipe) if recipe.finishing.version == Version::First => recipe.view.size = [size; 2],
            Self::Program(recipe) => recipe.view = recipe.view.framed(recipe.view.frame().sized(size)),
            Self::Sketch(recipe) => recipe.frame = recipe.frame.sized(size),
        }
        self
    }

    /// The same level with one more earthwork, which is made after all the rest. The sites stay where they are, and the
    /// level is measured again.
    pub fn with_earthwork(mut self, earthwork: Earthwork) -> Self {
        let (Self::Patches(PatchRecipe { finishing, .. })
        | Self::Program(ProgramRecipe { finishing, .. })
        | Self::Sketch(SketchRecipe { finishing, .. })) = &mut self;
        finishing.earthworks.push(earthwork);
        self
    }

    /// The designer's own earthworks, in order. Those that meet the goal are worked out again when it is built.
    pub fn earthworks(&self) -> &[Earthwork] {
        &self.finishing().earthworks
    }

    /// What it was asked to have where.
    pub fn pins(&self) -> &[Pin] {
        &self.finishing().pins
    }

    pub(crate) fn finishing(&self) -> &FinishSettings {
        let (Self::Patches(PatchRecipe { finishing, .. })
        | Self::Program(ProgramRecipe { finishing, .. })
        | Self::Sketch(SketchRecipe { finishing, .. })) = self;
        finishing
    }

    /// A quick likeness of the level, with at most `side` vertices a side (8 at least) and no erosion.
    pub fn draft(&self, side: usize) -> Result<Level> {
        match self {
            Self::Patches(recipe) => recipe.draft(side.max(8)),
            Self::Program(recipe) => recipe.draft(side.max(8)),
            Self::Sketch(recipe) => recipe.draft(side.max(8)),
        }
    }
}

/// A [`Recipe`] on its way to its level.
pub(crate) struct Rebuild {
    build: Box<dyn Build>,
    level: Option<Level>,
}

impl Rebuild {
    pub(crate) fn of(build: impl Build) -> Self {
        Self { build: Box::new(build), level: None }
    }
}

impl Search for Rebuild {
    type Output = Level;

    fn step(&mut self) -> Result<Step> {
        if self.level.is_none() {
            self.level = self.build.step()?;
        }
        Ok(if self.level.is_some() { Step::Finished } else { Step::Working })
    }

    fn best(&self) -> Option<Level> {
        self.level.clone()
    }

    fn progress(&self) -> Progress {
        let is_done = self.level.is_some();
        Progress { fraction: f32::from(u8::from(is_done)), finishing: !is_done, ..Progress::default() }
    }
}
