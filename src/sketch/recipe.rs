//! One sketch's terrain, written down so that it can be built again.

use super::finish::{self, Finish};
use super::settings::check_finish;
use super::{Network, Sketch};
use crate::error::Result;
use crate::goal::{Build, Goal, Level};
use crate::heightmap::Erosion;

/// Everything that makes one sketch's terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct SketchRecipe {
    pub(crate) sketch: Sketch,
    pub(crate) size: usize,
    pub(crate) extent: f32,
    pub(crate) goal: Goal,
    pub(crate) erosion: Erosion,
    pub(crate) seed: u64,
    pub(crate) network: Network,
}

impl SketchRecipe {
    /// The drawing that the terrain keeps to.
    pub fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    /// The ground before detail and erosion.
    pub fn network(&self) -> &Network {
        &self.network
    }

    fn validate(&self) -> Result<()> {
        check_finish(&self.sketch, self.size, self.extent).and(self.goal.validate()).and(self.erosion.validate())
    }

    /// The level with no erosion, at no more than `side` vertices a side.
    pub(crate) fn draft(&self, side: usize) -> Result<Level> {
        self.validate()?;
        finish::draft(self, side.min(self.size))
    }

    pub(crate) fn into_build(self) -> impl Build {
        let mut finish = Finish::default();
        move || Ok(self.validate().and_then(|()| finish.step(&self))?.map(|finished| finished.0))
    }
}
