//! One patch terrain, written down so that it can be built again.

use serde::{Deserialize, Serialize};

use super::finish::{self, Finish};
use super::{Genome, PatchDatabase, PatchSet, Tiling};
use crate::error::{Result, check_range};
use crate::goal::{Build, Goal, Level};
use crate::heightmap::{Erosion, check_extent};

/// Everything that makes one patch terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct PatchRecipe {
    pub(crate) samples: PatchDatabase,
    pub(crate) tiling: Tiling,
    pub(crate) genome: Genome,
    pub(crate) finishing: Finishing,
}

/// What turns stitched ground into a level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Finishing {
    pub size: usize,
    pub extent: f32,
    pub goal: Goal,
    pub erosion: Erosion,
    pub seed: u64,
    /// The grid that the ground is bent for. A result that is cut again at another grid keeps its bends.
    pub bends: usize,
    /// Each attempt is weathered differently, so that a pass which closed in one may open in the next.
    pub attempt: u32,
}

impl PatchRecipe {
    /// The patches, and where they lie.
    pub fn genome(&self) -> &Genome {
        &self.genome
    }

    /// The tiling that numbers the genome's patches. Small samples are cut for less than the level's size.
    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    fn validate(&self) -> Result<()> {
        check_range("size", self.finishing.size, 8..=8193)?;
        check_range("bends", self.finishing.bends, 1..=64)?;
        check_extent(self.finishing.extent)?;
        self.finishing.goal.validate()?;
        self.finishing.erosion.validate()
    }

    /// The ground before it is bent, eroded and fitted.
    #[cfg(feature = "editor")]
    pub(crate) fn stitched(&self) -> Result<crate::heightmap::Heightmap> {
        self.samples.cut(self.tiling)?.stitch(&self.genome)
    }

    /// The level with no erosion, at no more than `side` vertices a side.
    pub(crate) fn draft(&self, side: usize) -> Result<Level> {
        self.validate()?;
        let patches = self.samples.cut_for_drafts(self.tiling, side)?;
        patches.check(&self.genome)?;
        Ok(finish::draft(&patches, &self.genome, &self.finishing, side))
    }

    pub(crate) fn into_build(self) -> impl Build {
        PatchBuild { recipe: self, patches: None, finish: Finish::default() }
    }
}

struct PatchBuild {
    recipe: PatchRecipe,
    patches: Option<PatchSet>,
    finish: Finish,
}

impl Build for PatchBuild {
    fn step(&mut self) -> Result<Option<Level>> {
        let PatchRecipe { samples, tiling, genome, finishing } = &self.recipe;
        let Some(patches) = &self.patches else {
            self.recipe.validate()?;
            self.patches.insert(samples.cut(*tiling)?).check(genome)?;
            return Ok(None);
        };
        Ok(self.finish.step(patches, genome, finishing))
    }
}
