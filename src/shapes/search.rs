//! A game's own search for a shape, followed by our finish.

use super::recipe::ShapeRecipe;
use crate::error::{Error, Result};
use crate::finish::{Finish, FinishSettings, TerrainRecipe};
use crate::goal::{LARGEST_PREVIEW, Level};
use crate::heightmap::Heightmap;
use crate::search::{Progress, Search, Step};

/// The share of the work that breeding is taken to be.
const BREEDING: f32 = 0.7;

/// A level that was made of a game's own shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredShape {
    /// The level. Its sea is at height 0.
    pub level: Level,
    /// What builds it again, or what a preview would be once it was finished.
    pub recipe: ShapeRecipe,
}

/// Runs a breeder of the game's own, shows its best shape so far as a draft, and finishes its last one.
pub struct ShapeSearch<S> {
    breeder: S,
    settings: FinishSettings,
    size: Option<usize>,
    stage: Stage,
}

enum Stage {
    Breeding,
    Finishing(Box<ShapeRecipe>, Box<Finish>),
    Over(Box<BredShape>),
}

impl<S: Search<Output = Heightmap>> ShapeSearch<S> {
    /// Settings that are out of range fail the first step.
    pub fn new(breeder: S, settings: FinishSettings) -> Self {
        Self { breeder, settings, size: None, stage: Stage::Breeding }
    }

    /// Gives the level so many vertices along its longer side, so that the breeder can work on small shapes.
    pub fn size(self, size: usize) -> Self {
        Self { size: Some(size), ..self }
    }

    fn recipe(&self) -> Option<ShapeRecipe> {
        let mut recipe = ShapeRecipe::new(self.breeder.best()?, self.settings.clone());
        self.size.into_iter().for_each(|size| recipe.resize(size));
        Some(recipe)
    }
}

impl<S: Search<Output = Heightmap>> Search for ShapeSearch<S> {
    type Output = BredShape;

    fn step(&mut self) -> Result<Step> {
        match &mut self.stage {
            Stage::Breeding => {
                // How large the map is, and so whether the earthworks are on it, is not known yet.
                self.settings.validate_over([f32::INFINITY; 2])?;
                match self.breeder.step()? {
                    Step::Finished => {
                        let recipe = self.recipe().ok_or_else(Error::no_result)?;
                        self.stage = Stage::Finishing(Box::new(recipe.clone()), recipe.begin()?);
                        Ok(Step::Working)
                    }
                    step => Ok(step),
                }
            }
            Stage::Finishing(recipe, finish) => {
                let Some(finished) = finish.step() else { return Ok(Step::Working) };
                self.stage =
                    Stage::Over(Box::new(BredShape { level: finished.level, recipe: ShapeRecipe::clone(recipe) }));
                Ok(Step::Finished)
            }
            Stage::Over(_) => Ok(Step::Finished),
        }
    }

    fn best(&self) -> Option<BredShape> {
        if let Stage::Over(bred) = &self.stage {
            return Some(BredShape::clone(bred));
        }
        let recipe = self.recipe()?;
        Some(BredShape { level: recipe.draft(LARGEST_PREVIEW).ok()?, recipe })
    }

    fn progress(&self) -> Progress {
        let progress = self.breeder.progress();
        let (fraction, finishing) = match &self.stage {
            Stage::Breeding => (BREEDING * progress.fraction, false),
            Stage::Finishing(_, finish) => (BREEDING + (1.0 - BREEDING) * finish.fraction(), true),
            Stage::Over(_) => (1.0, false),
        };
        Progress { fraction, finishing, ..progress }
    }
}
