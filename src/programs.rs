//! Terrain as a formula, h = f(x, y), bred by genetic programming after Frade, Fernández de Vega and Cotta.
//!
//! A [`Program`] prints and parses as text, and a [`ProgramEvaluator`] gives its heights over any [`View`]. A
//! [`ProgramSearch`] breeds one toward a [`Goal`](crate::Goal).
//!
//! ```
//! use bevy_landrace::Search;
//! use bevy_landrace::programs::{Program, ProgramEvaluator, ProgramSearch, ProgramSettings};
//!
//! let evaluator = ProgramEvaluator::default();
//! let bred = ProgramSearch::new(&evaluator, ProgramSettings::default().seed(7).size(129))?.finish()?;
//! assert!(bred.level.report().goal_met);
//!
//! // The text alone gives the terrain, and the land beyond it.
//! let program: Program = bred.program.to_string().parse()?;
//! assert_eq!(&evaluator.heightmap(&program, &bred.view)?, bred.level.heightmap());
//! let east = evaluator.heightmap(&program, &bred.view.tile([1, 0]))?;
//! assert_eq!(east.get([0, 40]), bred.level.heightmap().get([128, 40]));
//! # Ok::<(), bevy_landrace::Error>(())
//! ```

mod analysis;
mod bred;
mod build;
mod endless;
mod evaluator;
mod frade;
mod function;
mod noise;
mod program;
mod recipe;
mod search;
mod settings;
mod text;
mod view;

pub use analysis::{mean_overlaps, occurrence, overlap};
pub use bred::{BredProgram, ProgramCandidate, ProgramFront};
pub use endless::{AwayReport, Endless};
pub use evaluator::ProgramEvaluator;
pub use program::Program;
pub use recipe::ProgramRecipe;
#[cfg(feature = "editor")]
pub(crate) use recipe::moves_ground;
pub use search::ProgramSearch;
pub use settings::{ProgramSettings, Terminals};
pub use view::View;
