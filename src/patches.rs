//! Terrain stitched from patches of sample heightmaps, after Raffe and Bhurale.
//!
//! A [`PatchDatabase`] holds samples. Cut to a [`Tiling`] it gives a [`PatchSet`], which stitches a [`Genome`] into a
//! heightmap. A [`PatchBreeder`] breeds genomes from parents that a person picks, and a [`PatchSearch`] breeds them toward
//! a [`Goal`](crate::Goal) by itself.
//!
//! ```
//! use bevy_landrace::patches::{PatchBreeder, PatchDatabase, Start, Tiling};
//!
//! let patches = PatchDatabase::built_in().cut(Tiling::new(129, 4))?;
//! let breeder = PatchBreeder::new(7);
//! let mut first = breeder.first_generation(&patches, Start::Random)?;
//! first[2].set_locked([0, 0], true)?;
//! let second = breeder.next_generation(&patches, &[&first[2], &first[5]], 1)?;
//! assert!(second.iter().skip(2).all(|child| child.genes()[0] == first[2].genes()[0]));
//! assert_eq!(patches.stitch(&second[3])?.width(), 129);
//! # Ok::<(), bevy_landrace::Error>(())
//! ```

mod breeder;
mod database;
mod genome;
mod guide;
mod makeup;
mod patch_set;
mod recipe;
mod sample;
mod search;
mod settings;
mod shape;
mod stitch;
mod stock;
mod tiling;

pub use breeder::{Crossover, PatchBreeder, Start};
pub use database::PatchDatabase;
pub use genome::{Gene, Genome, Orientation};
pub use patch_set::{PatchPlace, PatchSet};
pub use recipe::PatchRecipe;
pub(crate) use sample::{Sample, SampleId};
pub use search::{BredPatches, PatchSearch};
#[cfg(feature = "editor")]
pub(crate) use settings::Inherited;
pub use settings::PatchSettings;
#[cfg(feature = "editor")]
pub(crate) use shape::Bends;
pub use tiling::{Blend, Tiling};
