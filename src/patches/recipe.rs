//! One patch terrain, written down so that it can be built again.

use super::shape::{self, Bends};
use super::{Genome, PatchDatabase, PatchSet, Tiling};
use crate::error::{Result, check_range};
use crate::finish::{self, Finish, FinishSettings, Frame, TerrainRecipe};
use crate::goal::{Build, Level};
use crate::math::random::derive;
use crate::steps::at_once;

/// Everything that makes one patch terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct PatchRecipe {
    pub(crate) samples: PatchDatabase,
    pub(crate) tiling: Tiling,
    pub(crate) genome: Genome,
    /// The grid that the ground is [bent](Bends) for.
    pub(crate) bends: usize,
    /// Each attempt is weathered differently.
    pub(crate) attempt: u32,
    pub(crate) frame: Frame,
    pub(crate) finishing: FinishSettings,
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
        check_range("bends", self.bends, 1..=64)?;
        self.finishing.validate_in(self.frame)
    }

    pub(crate) fn bends(&self) -> Bends {
        Bends { seed: self.finishing.seed, grid: self.bends }
    }

    /// The ground before it is bent, eroded and fitted.
    #[cfg(feature = "editor")]
    pub(crate) fn stitched(&self) -> Result<crate::heightmap::Heightmap> {
        self.samples.cut(self.tiling)?.stitch(&self.genome)
    }

    /// [`Self::draft`] from its patches, which have been cut already.
    pub(super) fn draft_from(&self, patches: &PatchSet, side: usize) -> Level {
        finish::draft(
            at_once(shape::shape_at(patches, &self.genome, self.bends(), self.frame.at_most(side))),
            &self.finishing,
        )
    }

    /// Stitches it from its patches, which have been cut already.
    pub(super) fn begin(&self, patches: &PatchSet) -> Box<Finish> {
        let seed = derive(self.finishing.seed, self.attempt.into());
        let (patches, genome, bends, frame) = (patches.clone(), self.genome.clone(), self.bends(), self.frame);
        Finish::after(
            async move { shape::shape(&patches, &genome, bends, frame).await },
            self.finishing.clone().seed(seed),
        )
    }
}

impl TerrainRecipe for PatchRecipe {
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
        self.validate()?;
        let patches = self.samples.cut_for_drafts(self.tiling, side)?;
        patches.check(&self.genome)?;
        Ok(self.draft_from(&patches, side))
    }

    fn begin_build(&self) -> Box<dyn Build> {
        let recipe = self.clone();
        let (mut patches, mut finish) = (None, None);
        Box::new(move || {
            match (&patches, &mut finish) {
                (None, _) => {
                    recipe.validate()?;
                    patches.insert(recipe.samples.cut(recipe.tiling)?).check(&recipe.genome)?;
                }
                (Some(patches), None) => finish = Some(recipe.begin(patches)),
                (_, Some(finish)) => return Ok(finish.step().map(|finished| finished.level)),
            }
            Ok(None)
        })
    }
}
