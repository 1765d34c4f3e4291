//! What every breeder's recipe can do.

use super::settings::FinishSettings;
use crate::error::Result;
use crate::goal::{Build, Level};

pub(crate) trait TerrainRecipe {
    fn finishing(&self) -> &FinishSettings;

    fn finishing_mut(&mut self) -> &mut FinishSettings;

    /// Sets the vertices along the longer side.
    fn resize(&mut self, size: usize);

    /// The level with no erosion, at no more than `side` vertices a side. It refuses whatever is out of range.
    fn draft(&self, side: usize) -> Result<Level>;

    fn begin_build(&self) -> Box<dyn Build>;
}
