//! The colours of a level, shared by its mesh and by the previews that are drawn with no GPU.

mod drawing;
mod overlay;
mod palette;
mod preview;
mod surface_map;

pub use overlay::Overlay;
pub use palette::Palette;
#[cfg(feature = "render")]
pub(crate) use palette::{Linear, Painter, to_linear};
pub use preview::Preview;
pub use surface_map::SurfaceMap;
