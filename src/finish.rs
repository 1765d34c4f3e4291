//! From a shape to a level, for every breeder and for a user's own heightmap.
//!
//! ```text
//! shape → pins → drainage → fit → water → construction → roads → measure → the designer's earthworks → level
//! ```
//!
//! Evolution finds a level's character, and construction keeps its promise. No step knows the breeder.

mod anchors;
mod branches;
mod construction;
mod frame;
mod pins;
mod recipe;
mod roads;
mod settings;
mod shape;
mod steps;
mod version_1;
mod water;
mod worksite;

pub(crate) use anchors::{Anchor, Anchors};
pub(crate) use frame::Frame;
pub(crate) use recipe::TerrainRecipe;
pub use settings::FinishSettings;
#[cfg(feature = "plugin")]
pub(crate) use settings::MOST_EARTHWORKS;
pub(crate) use settings::{Version, shared_setters};
pub(crate) use shape::{Heights, Shape};
pub(crate) use steps::{Finish, draft};
pub(crate) use worksite::Finished;
