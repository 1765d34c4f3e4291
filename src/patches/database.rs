//! The samples that patches come from.

mod best_cut;

use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::sample::{Sample, SampleId};
use super::{PatchSet, Tiling};
use crate::error::{Error, Result};
use crate::heightmap::{HeightFile, Heightmap, ReadOptions};
use crate::parallel;

/// Sample heightmaps. It is cheap to clone, and a run works on the clone that it took when it started.
///
/// The default is [`PatchDatabase::built_in`].
#[derive(Clone)]
pub struct PatchDatabase {
    samples: Vec<Arc<Sample>>,
    /// The last few cuts for drafts, which cost more to make than a draft does. Clones share them.
    draft_cuts: Arc<Mutex<Vec<(DraftCut, PatchSet)>>>,
}

/// The samples, the size and grid that number their patches, and the size of the drafts.
type DraftCut = (Vec<SampleId>, [usize; 3]);

impl PartialEq for PatchDatabase {
    /// Whether the two have the same heights in the same order.
    fn eq(&self, other: &Self) -> bool {
        self.samples().map(Sample::id).eq(other.samples().map(Sample::id))
    }
}

impl Default for PatchDatabase {
    fn default() -> Self {
        Self::built_in()
    }
}

impl PatchDatabase {
    /// A database with no samples yet.
    pub fn empty() -> Self {
        Self::of(Vec::new())
    }

    /// The eight samples that come with the crate. They are scaled to the map, so they suit any size.
    pub fn built_in() -> Self {
        Self::of(Sample::all_built_in().collect())
    }

    pub(crate) fn of(samples: Vec<Sample>) -> Self {
        Self { samples: samples.into_iter().map(Arc::new).collect(), draft_cuts: Arc::default() }
    }

    /// Adds a sample of any size, in any unit of height. One of its vertices makes one vertex of a map.
    ///
    /// Its patches are numbered after those already there, so existing genomes keep their meaning.
    pub fn add(&mut self, name: impl Into<String>, heightmap: Heightmap) -> Result<()> {
        self.samples.push(Arc::new(Sample::added(name.into(), heightmap)?));
        Ok(())
    }

    /// Adds a file that has been read with `options`. A [`Recipe`](crate::Recipe) then names the file, where it would
    /// hold the whole of a sample from [`Self::add`].
    ///
    /// Its cells are [made square](HeightFile::into_metres), and no patch is drawn from its filled holes.
    pub fn add_file(&mut self, path: impl AsRef<Path>, options: &ReadOptions, file: HeightFile) -> Result<()> {
        self.samples.push(Arc::new(Sample::read(path.as_ref(), options, file)?));
        Ok(())
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter().map(|sample| &**sample)
    }

    pub(crate) fn ids(&self) -> Vec<SampleId> {
        self.samples().map(Sample::id).collect()
    }

    /// Hashes and looks over the samples now, on a worker, so that the main thread never has to.
    #[cfg(feature = "editor")]
    pub(crate) fn identify(&self) {
        self.ids();
        self.samples().for_each(|sample| _ = sample.makeup());
    }

    /// A sample as its patches have it, at `side` vertices a side.
    #[cfg(feature = "editor")]
    pub(crate) fn likeness(&self, id: SampleId, side: usize) -> Result<Heightmap> {
        let ground = self.select(&[id])?.samples[0].ground(super::sample::BUILT_IN_MAP_SIDE)?;
        Ok(ground.heights(false).resized(side, side))
    }

    /// Adds those of `other`'s samples that it does not have.
    #[cfg(feature = "editor")]
    pub(crate) fn merge(&mut self, other: &Self) {
        for sample in &other.samples {
            if self.samples().all(|own| own.id() != sample.id()) {
                self.samples.push(sample.clone());
            }
        }
    }

    /// Some of the samples, in the order asked for.
    #[cfg(feature = "editor")]
    pub(crate) fn select(&self, ids: &[SampleId]) -> Result<Self> {
        let find = |id: &SampleId| {
            let missing = || Error::Sample { name: id.to_string(), problem: "is not among the saved ones".to_owned() };
            self.samples.iter().find(|sample| sample.id() == *id).cloned().ok_or_else(missing)
        };
        Ok(Self { samples: ids.iter().map(find).collect::<Result<_>>()?, draft_cuts: self.draft_cuts.clone() })
    }

    /// The real ground of the one sample that `seed` picks of those with these names, or of all if none has one.
    pub(crate) fn one_of(&self, names: &[String], seed: u64) -> Result<Self> {
        let named: Vec<_> = self.samples.iter().filter(|sample| names.contains(&sample.name)).cloned().collect();
        let choice = if named.is_empty() { &self.samples } else { &named };
        let index = seed.checked_rem(choice.len() as u64).ok_or(Error::EmptyDatabase)?;
        let chosen = &choice[index as usize];
        Ok(Self {
            samples: vec![chosen.real_part().map_or_else(|| chosen.clone(), Arc::new)],
            draft_cuts: Arc::default(),
        })
    }

    /// Lends the first sample's heights, which run from about 0 to 1.
    pub(crate) fn with_relief<T>(&self, read: impl FnOnce(&Heightmap) -> T) -> Result<T> {
        let ground = self.samples.first().ok_or(Error::EmptyDatabase)?.ground(super::sample::BUILT_IN_MAP_SIDE)?;
        Ok(read(ground.heights(false)))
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
        let grounds =
            parallel::map(&self.samples, |sample| sample.ground(tiling.size)).into_iter().collect::<Result<_>>()?;
        Ok(PatchSet::new(grounds, self.samples().map(|sample| sample.makeup().cloned()).collect(), tiling))
    }

    /// The patches of [`Self::cut`] under the same numbers, for a map of about `side` vertices a side or fewer.
    pub(crate) fn cut_for_drafts(&self, tiling: Tiling, side: usize) -> Result<PatchSet> {
        const KEPT: usize = 4;
        self.check(tiling)?;
        let side = side.max(2 * tiling.grid).min(tiling.size);
        let key = (self.ids(), [tiling.size, tiling.grid, side]);
        // The lock is not held over the cutting, which shares its work with threads that may come here too.
        let cuts = || self.draft_cuts.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = cuts().iter().find(|cut| cut.0 == key) {
            return Ok(known.blended_as(tiling));
        }
        let patches = self.cut(tiling)?.resized(side);
        let mut cuts = cuts();
        cuts.truncate(KEPT - 1);
        cuts.insert(0, (key, patches.clone()));
        Ok(patches)
    }

    /// Prepares some samples, so that a search can spread the work of [`Self::cut`] over several steps.
    pub(super) fn prepare(&self, indices: std::ops::Range<usize>) -> Result<()> {
        let samples = &self.samples[indices.start..indices.end.min(self.samples.len())];
        parallel::map(samples, |sample| sample.ground(super::sample::BUILT_IN_MAP_SIDE).map(drop)).into_iter().collect()
    }
}

impl fmt::Debug for PatchDatabase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.names()).finish()
    }
}
