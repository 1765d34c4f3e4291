//! Levels from shapes that a game has made itself, by a breeder of its own or in any other way.
//!
//! A shape is a [`Heightmap`] in any unit. It gets the same finish as those of our breeders: the goal, pins, erosion,
//! water and roads. Its recipe holds its heights.
//!
//! ```
//! use bevy_landrace::prelude::*;
//! use bevy_landrace::shapes::ShapeRecipe;
//!
//! let dunes = Heightmap::from_fn(65, 65, |column, row| ((column + row / 2) % 24).abs_diff(12) as f32 + 0.3 * row as f32)?;
//! let recipe = Recipe::from(ShapeRecipe::new(dunes, FinishSettings::default())).sized(129);
//! assert_eq!(recipe.to_string().parse::<Recipe>()?.build()?, recipe.build()?);
//! # Ok::<(), bevy_landrace::Error>(())
//! ```
//!
//! [`Heightmap`]: crate::Heightmap

mod recipe;
mod search;

pub use recipe::ShapeRecipe;
pub use search::{BredShape, ShapeSearch};
