//! Ways to move ground that blend into what is there.
//!
//! Each adds a smooth change to the heights, or scales their differences, and never puts a made surface in their
//! place. So the ground keeps its own gullies and spurs, and the change fades out along an uneven outline.

mod change;
mod corridor;
mod digging;
mod earthwork;
mod grading;
mod marks;
mod mounds;
mod slope_limit;
mod stations;
mod steepening;
mod waters;

pub(crate) use change::{Change, Moved, swell};
pub(crate) use corridor::{Leg, cells_under, corridor};
pub use earthwork::Earthwork;
pub(crate) use earthwork::PAD_GRADE;
pub(crate) use marks::paving;
pub(crate) use mounds::{flattening, roughening};
pub(crate) use slope_limit::Grades;
pub(crate) use steepening::steepening;
pub(crate) use waters::{Channel, FORD, Waters, Wet};
