//! Terrain from a coarse drawing, after Liapis, Yannakakis and Togelius's Sentient World.
//!
//! A [`Refinement`] fits eight different [`Network`]s to a [`Sketch`], and each is a [`SketchCandidate`] for the next
//! level of detail. [`SketchSettings`] has the five things that a designer can do with them. A [`SketchSearch`] does
//! one refinement and finishes a candidate, with nobody there.
//!
//! ```
//! use bevy_landrace::Search;
//! use bevy_landrace::sketch::{Refinement, SketchSettings};
//!
//! let first = SketchSettings::new("000\n010\n000".parse()?).seed(7).size(129);
//! let chosen = &Refinement::new(first.clone())?.finish()?.candidates[2];
//! assert_eq!((chosen.conformity, chosen.map.size()), (1.0, [9, 9]));
//!
//! let second = first.refining(chosen);
//! let chosen = &Refinement::new(second.clone())?.finish()?.candidates[0];
//! let island = bevy_landrace::Recipe::from(second.finishing(chosen)).build()?;
//! assert!(island.heightmap().get([64, 64]) > island.report().sea_level);
//! # Ok::<(), bevy_landrace::Error>(())
//! ```

mod backpropagation;
mod detail;
mod grid;
mod marquardt;
mod network;
mod novelty;
mod reading;
mod recipe;
mod refinement;
mod search;
mod settings;
mod shape;
mod targets;

pub use grid::Sketch;
pub use network::Network;
pub use recipe::SketchRecipe;
pub use refinement::{Refined, Refinement, SketchCandidate};
pub use search::{BredSketch, SketchSearch};
pub use settings::SketchSettings;
