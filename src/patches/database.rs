//! The samples that patches come from.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::sample::Sample;
use super::{PatchSet, Tiling};
use crate::error::{Error, Result};
use crate::heightmap::Heightmap;

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../assets/samples/", $name, ".png")).as_slice())),*]
    };
}

const LARGEST_BUILT_IN_CUT: usize = 1025;

static BUILT_IN: [(&str, &[u8]); 8] =
    embedded!("ranges", "highlands", "canyons", "mesas", "hills", "plains", "coast", "volcano");

/// Sample heightmaps. It is cheap to clone, and a run works on the clone that it took when it started.
///
/// The default is [`PatchDatabase::built_in`].
#[derive(Clone)]
pub struct PatchDatabase {
    samples: Vec<Arc<Sample>>,
}

impl Default for PatchDatabase {
    fn default() -> Self {
        Self::built_in()
    }
}

impl PatchDatabase {
    /// A database with no samples yet.
    pub fn empty() -> Self {
        Self { samples: Vec::new() }
    }

    /// The eight samples that come with the crate. They are scaled to the map, so they suit any size.
    pub fn built_in() -> Self {
        Self { samples: BUILT_IN.iter().map(|(name, png)| Arc::new(Sample::built_in(name, png))).collect() }
    }

    /// Adds a sample of any size, in any unit of height. One of its vertices makes one vertex of a map.
    ///
    /// Its patches are numbered after those already there, so existing genomes keep their meaning.
    pub fn add(&mut self, name: impl Into<String>, heightmap: Heightmap) -> Result<()> {
        self.samples.push(Arc::new(Sample::added(name.into(), heightmap)?));
        Ok(())
    }

    /// The names of the samples, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.samples.iter().map(|sample| sample.name.as_str())
    }

    /// Refuses what [`Self::cut`] would refuse, with none of the work.
    pub fn check(&self, tiling: Tiling) -> Result<()> {
        tiling.validate()?;
        if self.samples.is_empty() {
            return Err(Error::EmptyDatabase);
        }
        for sample in &self.samples {
            let Some([width, height]) = sample.fixed_size() else { continue };
            let (shorter, patch) = (width.min(height), tiling.patch_side());
            if shorter < patch {
                let finer = match tiling.size.div_ceil(shorter) {
                    grid @ ..=64 => format!("a grid of {grid} or more, "),
                    _ => String::new(),
                };
                let problem = format!(
                    "is {width}×{height}, smaller than one patch of {patch}×{patch}: \
                     use a larger sample, {finer}or a size of {} or less",
                    shorter * tiling.grid
                );
                return Err(Error::Sample { name: sample.name.clone(), problem });
            }
        }
        Ok(())
    }

    /// Cuts every sample into patches for `tiling`, row by row.
    pub fn cut(&self, tiling: Tiling) -> Result<PatchSet> {
        self.check(tiling)?;
        let grounds = self.samples.par_iter().map(|sample| sample.ground(tiling.size)).collect::<Result<_>>()?;
        Ok(PatchSet::new(grounds, tiling))
    }

    /// `tiling` at the size at which it is best stitched, to be enlarged afterwards if that is smaller.
    ///
    /// Built-in samples hold no detail for a very large map, and small samples give too few patches to fill one
    /// without repeating, which shows as a lattice.
    pub(super) fn best_cut(&self, mut tiling: Tiling) -> Tiling {
        let sizes: Vec<_> = self.samples.iter().filter_map(|sample| sample.fixed_size()).collect();
        if sizes.is_empty() {
            tiling.size = tiling.size.min(LARGEST_BUILT_IN_CUT);
        }
        let patches = |tiling: Tiling| {
            sizes.iter().map(|size| tiling.patches_along(size[0]) * tiling.patches_along(size[1])).sum::<usize>()
        };
        while sizes.len() == self.samples.len()
            && patches(tiling) < tiling.grid * tiling.grid
            && tiling.size > (4 * tiling.grid).max(8)
        {
            tiling.size -= 1;
        }
        tiling
    }

    /// Prepares some samples, so that a search can spread the work of [`Self::cut`] over several steps.
    pub(super) fn prepare(&self, indices: std::ops::Range<usize>) -> Result<()> {
        let samples = &self.samples[indices.start..indices.end.min(self.samples.len())];
        samples.par_iter().try_for_each(|sample| sample.ground(super::sample::BUILT_IN_MAP_SIDE).map(drop))
    }
}

impl fmt::Debug for PatchDatabase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.names()).finish()
    }
}
