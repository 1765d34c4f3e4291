//! What lies on the ground: water, roads and covers, and their colours.

mod climate;
mod country;
mod cover;
mod features;
mod layers;
mod lie;
pub(crate) mod palette;
mod scars;
mod sparse;
mod water;

pub use climate::Climate;
pub(crate) use country::{Country, Point};
pub use cover::{Cover, Covers};
pub use features::{Lake, Mouth, River, Road};
pub use layers::Surface;
pub(crate) use layers::{Layers, Setting};
pub(crate) use lie::Lie;
pub use palette::Palette;
pub(crate) use scars::{Scar, Scars};
pub(crate) use sparse::Sparse;
pub(crate) use water::Water;
