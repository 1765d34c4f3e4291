//! A game's own shape, kept so that its level can be built again.

use std::sync::Arc;

use crate::error::Result;
use crate::finish::{self, Finish, FinishSettings, Frame, Heights, Shape, TerrainRecipe};
use crate::goal::{Build, Level};
use crate::heightmap::Heightmap;

/// A shape, and how it is finished. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct ShapeRecipe {
    pub(crate) shape: Arc<Heightmap>,
    /// The level's vertices along its longer side, if those are not the shape's own.
    pub(crate) size: Option<usize>,
    pub(crate) finishing: FinishSettings,
}

impl ShapeRecipe {
    /// The level has the shape's extent, and its size too unless the recipe is [`sized`](crate::Recipe::sized).
    pub fn new(shape: Heightmap, settings: FinishSettings) -> Self {
        Self { shape: Arc::new(shape), size: None, finishing: settings }
    }

    /// The heights as they were given.
    pub fn shape(&self) -> &Heightmap {
        &self.shape
    }

    fn own_frame(&self) -> Frame {
        Frame { sides: self.shape.sides(), extent: self.shape.longer_side() }
    }

    fn frame(&self) -> Option<Frame> {
        self.size.map(|size| self.own_frame().sized(size))
    }

    fn validate(&self) -> Result<()> {
        self.frame().map_or_else(|| self.finishing.validate(&self.shape), |frame| self.finishing.validate_in(frame))
    }

    pub(super) fn begin(&self) -> Result<Box<Finish>> {
        self.validate()?;
        let (ground, frame) = (self.shape.clone(), self.frame());
        let shape = async move { Shape { frame, ..Shape::new(ground.copied().await, Heights::Free) } };
        Ok(Finish::after(shape, self.finishing.clone()))
    }
}

impl TerrainRecipe for ShapeRecipe {
    fn finishing(&self) -> &FinishSettings {
        &self.finishing
    }

    fn finishing_mut(&mut self) -> &mut FinishSettings {
        &mut self.finishing
    }

    fn resize(&mut self, size: usize) {
        self.size = Some(size).filter(|&size| size != self.own_frame().size());
    }

    fn draft(&self, side: usize) -> Result<Level> {
        self.validate()?;
        let Frame { sides: [width, height], extent } = self.frame().unwrap_or(self.own_frame()).at_most(side);
        let ground = self.shape.resized(width, height).spanning_longer(extent);
        Ok(finish::draft(Shape::new(ground, Heights::Free), &self.finishing))
    }

    fn begin_build(&self) -> Box<dyn Build> {
        let mut finish = self.begin();
        Box::new(move || Ok(finish.as_mut().map_err(|error| error.clone())?.step().map(|finished| finished.level)))
    }
}
