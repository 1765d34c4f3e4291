//! Maps for strategy games: bases, high ground, ramps, chokepoints and resources, the same for every player.
//!
//! The genome is a layout of regions and borders, and it is bred on its graph alone. The best few are drawn, given
//! their resources, measured and, for two players, played. The winner is dressed in the relief of a sample.
//!
//! ```
//! use bevy_landrace::battlefield::{ResourceKind, Symmetry};
//! use bevy_landrace::prelude::*;
//!
//! let settings = BattlefieldSettings::default().seed(3).size(193).symmetry(Symmetry::Mirror);
//! let field = BattlefieldSearch::new(&PatchDatabase::built_in(), settings)?.finish()?.battlefield;
//! let base = field.region_at(field.starts[0]).unwrap();
//! assert_eq!(field.ways_from(base).count(), 2);
//! assert_eq!(field.resources[0].kind, ResourceKind::Near);
//! assert!(field.layout.territory > 0.98 && field.play.is_some());
//! # Ok::<(), bevy_landrace::Error>(())
//! ```

mod arena;
mod breeding;
mod brief;
mod clearance;
mod diagram;
mod features;
mod finalist;
mod flaws;
mod graph;
mod ground;
mod layout;
mod plan;
mod polygon;
mod recipe;
mod resources;
mod search;
mod settings;
mod survey;
mod symmetry;
mod walks;
mod war_game;
mod warp;

pub use features::{Battlefield, Border, Region, Resource};
pub use graph::BorderKind;
pub use layout::RegionKind;
#[cfg(feature = "plugin")]
pub(crate) use recipe::Judge;
pub(crate) use recipe::SavedBattlefield;
pub use recipe::{BattlefieldRecipe, BredBattlefield};
pub use resources::ResourceKind;
pub use search::BattlefieldSearch;
pub use settings::BattlefieldSettings;
pub use symmetry::Symmetry;
pub use walks::LayoutReport;
