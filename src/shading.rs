//! The colours of a level, shared by its mesh and by the previews that are drawn with no GPU.

mod drawing;
mod overlay;
mod painter;
mod preview;
mod surface_map;

pub use overlay::Overlay;
#[cfg(feature = "render")]
pub(crate) use painter::Paint;
#[cfg(feature = "editor")]
pub(crate) use preview::Canvas;
pub use preview::Preview;
pub use surface_map::SurfaceMap;
