//! What is saved: small, versioned files that rebuild a level bit for bit.

mod file;
mod packing;
pub(crate) mod samples;
mod saved;
pub(crate) mod versioned;

#[cfg(feature = "plugin")]
pub(crate) use file::Unresolved;

use crate::battlefield::BattlefieldRecipe;
use crate::earthworks::Earthwork;
use crate::error::Result;
use crate::finish::{FinishSettings, TerrainRecipe};
use crate::goal::{Build, Level, Pin};
use crate::patches::PatchRecipe;
use crate::programs::ProgramRecipe;
use crate::search::{Search, Stepped};
use crate::shapes::ShapeRecipe;
use crate::sketch::SketchRecipe;

/// Makes [`Recipe`] of one line for each breeder.
macro_rules! recipes {
    ($(#[$doc:meta])* pub enum Recipe { $($(#[$variant_doc:meta])* $variant:ident($recipe:ty),)* }) => {
        $(#[$doc])*
        pub enum Recipe {
            $($(#[$variant_doc])* $variant($recipe),)*
        }

        $(impl From<$recipe> for Recipe {
            fn from(recipe: $recipe) -> Self {
                Self::$variant(recipe)
            }
        })*

        impl Recipe {
            fn inner(&self) -> &dyn TerrainRecipe {
                match self {
                    $(Self::$variant(recipe) => recipe,)*
                }
            }

            fn inner_mut(&mut self) -> &mut dyn TerrainRecipe {
                match self {
                    $(Self::$variant(recipe) => recipe,)*
                }
            }
        }
    };
}

recipes! {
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
        /// A layout of regions.
        Battlefield(BattlefieldRecipe),
        /// Heights that the game has made itself.
        Shape(ShapeRecipe),
    }
}

impl Recipe {
    /// Builds the level, and waits for it. In a game, spawn `Evolve::recipe` instead.
    pub fn build(&self) -> Result<Level> {
        self.rebuild().finish()
    }

    /// Builds the level in short steps.
    pub(crate) fn rebuild(&self) -> Rebuild {
        Rebuild::of(self.inner().begin_build())
    }

    /// The same level with another number of vertices along its longer side, built at that size.
    pub fn sized(mut self, size: usize) -> Self {
        self.inner_mut().resize(size);
        self
    }

    /// The same level with one more earthwork, which is made after all the rest. The sites stay where they are, and the
    /// level is measured again.
    pub fn with_earthwork(mut self, earthwork: Earthwork) -> Self {
        self.push(earthwork);
        self
    }

    pub(crate) fn push(&mut self, earthwork: Earthwork) {
        self.inner_mut().finishing_mut().earthworks.push(earthwork);
    }

    /// The designer's own earthworks and a game's edits, in order. Those that meet the goal are worked out again when it is built.
    pub fn earthworks(&self) -> &[Earthwork] {
        &self.finishing().earthworks
    }

    /// What it was asked to have where.
    pub fn pins(&self) -> &[Pin] {
        &self.finishing().pins
    }

    pub(crate) fn finishing(&self) -> &FinishSettings {
        self.inner().finishing()
    }

    /// A quick likeness of the level, with at most `side` vertices a side (8 at least) and no erosion.
    pub fn draft(&self, side: usize) -> Result<Level> {
        self.inner().draft(side.max(8))
    }
}

/// A level on its way.
pub(crate) type Rebuild = Stepped<Level>;

impl Rebuild {
    pub(crate) fn of(mut build: Box<dyn Build>) -> Self {
        Self::new(move || build.step())
    }
}
