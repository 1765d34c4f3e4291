//! The colours of a level, shared by its mesh and by the previews that are drawn with no GPU.

mod drawing;
mod palette;
mod preview;

pub use palette::Palette;
#[cfg(feature = "render")]
pub(crate) use palette::{Linear, Painter, to_linear};
pub use preview::Preview;
