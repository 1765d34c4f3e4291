//! One sketch's terrain, written down so that it can be built again.

use super::detail::Detail;
use super::shape::{LARGEST_WORK, Shaping};
use super::{Network, Sketch};
use crate::error::{Error, Result};
use crate::finish::{self, Finish, FinishSettings, Finished, Frame, Shape, TerrainRecipe};
use crate::goal::{Build, Level};

/// Everything that makes one sketch's terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct SketchRecipe {
    pub(crate) sketch: Sketch,
    pub(crate) network: Network,
    pub(crate) frame: Frame,
    /// Its seed is that of the detail too.
    pub(crate) finishing: FinishSettings,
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

    fn shaping(&self, most: usize) -> Result<Shaping> {
        validate(&self.sketch, self.frame, &self.finishing)?;
        let frame = self.frame.at_most(most);
        Ok(Shaping::new(Detail::new(&self.sketch, &self.network, self.finishing.seed, frame.sides)?, frame))
    }
}

impl TerrainRecipe for SketchRecipe {
    fn finishing(&self) -> &FinishSettings {
        &self.finishing
    }

    fn finishing_mut(&mut self) -> &mut FinishSettings {
        &mut self.finishing
    }

    fn resize(&mut self, size: usize) {
        self.frame = self.frame.sized(size);
    }

    fn draft(&self, side: usize) -> Result<Level> {
        let mut shaping = self.shaping(side)?;
        loop {
            if let Some(shape) = shaping.step(&self.sketch, &self.finishing) {
                return Ok(finish::draft(shape, &self.finishing));
            }
        }
    }

    fn begin_build(&self) -> Box<dyn Build> {
        let mut build = SketchBuild::new(self.clone());
        Box::new(move || Ok(build.step()?.map(|finished| finished.level)))
    }
}

pub(super) fn validate(sketch: &Sketch, frame: Frame, finishing: &FinishSettings) -> Result<()> {
    finishing.validate_in(frame)?;
    // Each tile's midpoint needs vertices of its own.
    let crowded = frame.sides.into_iter().zip(sketch.size()).filter(|(side, tiles)| *side <= 3 * tiles);
    crowded.max_by_key(|(_, tiles)| *tiles).map_or(Ok(()), |(side, tiles)| {
        Err(Error::setting("size", side, format!("at least {} for a sketch of {tiles} tiles a side", 3 * tiles + 1)))
    })
}

/// A recipe on its way to its level.
pub(super) struct SketchBuild {
    recipe: SketchRecipe,
    shaping: Option<Shaping>,
    finish: Option<Box<Finish>>,
}

impl SketchBuild {
    pub fn new(recipe: SketchRecipe) -> Self {
        Self { recipe, shaping: None, finish: None }
    }

    /// At the last step, gives the level, and the real heights at which its zones begin and end.
    pub fn step(&mut self) -> Result<Option<Finished>> {
        let SketchRecipe { sketch, frame, finishing, .. } = &self.recipe;
        match (&mut self.shaping, &mut self.finish) {
            (None, _) => self.shaping = Some(self.recipe.shaping(LARGEST_WORK)?),
            (Some(shaping), None) => {
                let begin = |shape| Finish::new(Shape { frame: Some(*frame), ..shape }, finishing.clone());
                self.finish = shaping.step(sketch, finishing).map(begin);
            }
            (_, Some(finish)) => return Ok(finish.step()),
        }
        Ok(None)
    }
}
