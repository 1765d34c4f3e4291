//! A level as its recipe's file has it. These types are apart from the public ones, so that there is no way to save a
//! recipe without its version, and so that those can change while the file does not.

use serde::{Deserialize, Serialize};

use super::Recipe;
use super::packing::{packed, unpacked};
use super::samples::SavedSample;
use crate::battlefield::SavedBattlefield;
use crate::error::{Error, Result};
use crate::finish::{FinishSettings, Frame};
use crate::goal::Goal;
use crate::heightmap::Erosion;
use crate::patches::{Genome, PatchDatabase, PatchRecipe, Sample, Tiling};
use crate::programs::{Program, ProgramRecipe, View};
use crate::shapes::ShapeRecipe;
use crate::sketch::{Network, Sketch, SketchRecipe};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Saved {
    Patches { samples: Vec<SavedSample>, tiling: Tiling, finishing: Finishing, genome: Genome },
    Program(SavedProgram),
    Sketch(SavedSketch),
    Battlefield(SavedBattlefield<SavedSample>),
    Shape(SavedShape),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "ShapeRecipe")]
pub(super) struct SavedShape {
    sides: [usize; 2],
    cell_size: f32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    size: Option<usize>,
    goal: Goal,
    erosion: Erosion,
    seed: u64,
    heights: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Finishing {
    size: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proportions: Option<[usize; 2]>,
    extent: f32,
    goal: Goal,
    erosion: Erosion,
    seed: u64,
    bends: usize,
    attempt: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "ProgramRecipe")]
pub(super) struct SavedProgram {
    program: Program,
    view: View,
    goal: Goal,
    needs_fitting: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    moves_ground: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    endless: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    erosion: Option<Erosion>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "SketchRecipe")]
pub(super) struct SavedSketch {
    sketch: Sketch,
    size: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    proportions: Option<[usize; 2]>,
    extent: f32,
    goal: Goal,
    erosion: Erosion,
    seed: u64,
    network: Network,
}

impl Saved {
    pub fn of(recipe: &Recipe, saved: impl Fn(&Sample) -> SavedSample) -> Self {
        let &FinishSettings { goal, erosion, seed, .. } = recipe.finishing();
        match recipe.clone() {
            Recipe::Patches(PatchRecipe { samples, tiling, genome, bends, attempt, frame, .. }) => {
                let (size, proportions, extent) = (frame.size(), frame.proportions(), frame.extent);
                let finishing = Finishing { size, proportions, extent, goal, erosion, seed, bends, attempt };
                Self::Patches { samples: samples.samples().map(saved).collect(), tiling, finishing, genome }
            }
            Recipe::Program(ProgramRecipe { program, view, needs_fitting, moves_ground, endless, .. }) => {
                let erosion = Some(erosion).filter(|erosion| *erosion != Erosion::none());
                Self::Program(SavedProgram { program, view, goal, needs_fitting, moves_ground, endless, erosion })
            }
            Recipe::Sketch(SketchRecipe { sketch, network, frame, .. }) => {
                let (size, proportions, extent) = (frame.size(), frame.proportions(), frame.extent);
                Self::Sketch(SavedSketch { sketch, size, proportions, extent, goal, erosion, seed, network })
            }
            Recipe::Battlefield(recipe) => Self::Battlefield(SavedBattlefield::of(recipe, saved)),
            Recipe::Shape(ShapeRecipe { shape, size, .. }) => {
                let (sides, cell_size, heights) = (shape.sides(), shape.cell_size(), packed(&shape));
                Self::Shape(SavedShape { sides, cell_size, size, goal, erosion, seed, heights })
            }
        }
    }

    /// `rest` has what the file keeps beside the level: the pins, the earthworks, the climate and the version.
    pub fn into_recipe(
        self,
        rest: FinishSettings,
        load: impl FnOnce(Vec<SavedSample>) -> Result<PatchDatabase>,
    ) -> Result<Recipe> {
        Ok(match self {
            Self::Patches { samples, tiling, finishing, genome } => {
                let Finishing { size, proportions, extent, goal, erosion, seed, bends, attempt } = finishing;
                let (frame, finishing) =
                    (Frame::new(size, proportions, extent), FinishSettings { goal, erosion, seed, ..rest });
                PatchRecipe { samples: load(samples)?, tiling, genome, bends, attempt, frame, finishing }.into()
            }
            Self::Program(SavedProgram { program, view, goal, needs_fitting, moves_ground, endless, erosion }) => {
                let finishing = rest.goal(goal).erosion(erosion.unwrap_or_else(Erosion::none));
                ProgramRecipe { program, view, finishing, needs_fitting, moves_ground, endless }.into()
            }
            Self::Sketch(SavedSketch { sketch, size, proportions, extent, goal, erosion, seed, network }) => {
                let (frame, finishing) =
                    (Frame::new(size, proportions, extent), FinishSettings { goal, erosion, seed, ..rest });
                SketchRecipe { sketch, network, frame, finishing }.into()
            }
            Self::Battlefield(saved) => saved.into_recipe(rest, load)?.into(),
            Self::Shape(SavedShape { sides, cell_size, size, goal, erosion, seed, heights }) => {
                let expected = format!("the packed heights of {}×{} vertices", sides[0], sides[1]);
                let shape = unpacked(&heights, sides).ok_or_else(|| Error::setting("heights", "damaged", expected))?;
                let finishing = FinishSettings { goal, erosion, seed, ..rest };
                ShapeRecipe { size, ..ShapeRecipe::new(shape.with_cell_size(cell_size)?, finishing) }.into()
            }
        })
    }

    /// The samples that it needs.
    #[cfg(feature = "plugin")]
    pub fn samples(&self) -> &[SavedSample] {
        match self {
            Self::Patches { samples, .. } | Self::Battlefield(SavedBattlefield { samples, .. }) => samples,
            Self::Program(_) | Self::Sketch(_) | Self::Shape(_) => &[],
        }
    }

    /// The steps that make its shape, each with its version. A step that would give another level takes a new number.
    pub fn steps(&self) -> &'static [(&'static str, u32)] {
        match self {
            Self::Patches { .. } => &[("fill", 1), ("stitch", 1), ("erode", 1), ("fit", 1)],
            Self::Program(_) => &[("evaluate", 1), ("fill", 1), ("fit", 1)],
            Self::Sketch(_) => &[("detail", 1), ("erode", 1), ("fit", 1)],
            Self::Battlefield(_) => &[("layout", 1)],
            Self::Shape(_) => &[("fit", 1)],
        }
    }
}
