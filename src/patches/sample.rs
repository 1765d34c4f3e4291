//! One heightmap that patches are cut from.

mod cleaning;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cleaning::{normalised, without_terraces};

use super::makeup::{Makeup, wide_holes};
use crate::error::{Error, Result};
use crate::heightmap::{HeightFile, Heightmap, ReadOptions, grid_values};
use crate::math::random::scramble;
use crate::text::serde_as_text;

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_bytes!(concat!("../../assets/samples/", $name, ".png")).as_slice())),*]
    };
}

static BUILT_IN: [(&str, &[u8]); 8] =
    embedded!("ranges", "highlands", "canyons", "mesas", "hills", "plains", "coast", "volcano");

/// A built-in sample has this many pixels across the width of a map, whatever the map's size.
pub(super) const BUILT_IN_MAP_SIDE: usize = 513;

/// Among holes, fewer cells than this have no shape to lend.
const FEWEST_REAL_CELLS: usize = 32 * 32;

/// Heights from about 0 to 1, and a transposed copy so that a turned patch is also read along rows.
pub(super) struct Ground {
    upright: Heightmap,
    transposed: OnceLock<Heightmap>,
}

impl Ground {
    pub fn new(upright: Heightmap) -> Arc<Self> {
        Arc::new(Self { upright, transposed: OnceLock::new() })
    }

    #[inline]
    pub fn heights(&self, transposed: bool) -> &Heightmap {
        let map = &self.upright;
        if !transposed {
            return map;
        }
        self.transposed.get_or_init(|| {
            let values = grid_values(map.height(), map.width(), |column, row| map.at(row, column));
            Heightmap::from_valid(map.height(), map.width(), 1.0, values)
        })
    }

    /// This ground with its sides scaled by `to / from`, rounded up so that no patch is lost.
    pub fn scaled(self: &Arc<Self>, from: usize, to: usize) -> Arc<Self> {
        if from == to {
            return self.clone();
        }
        let [width, height] =
            [self.upright.width(), self.upright.height()].map(|side| (side * to).div_ceil(from).max(2));
        Self::new(self.upright.resized(width, height))
    }
}

enum Source {
    /// A 16-bit PNG whose levels are already on the common scale.
    BuiltIn(&'static [u8]),
    Added(Heightmap),
}

/// A hash of a sample's heights, or of a built-in one's name. Saved files hold it, so it never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SampleId(u64);

serde_as_text!(SampleId);

impl std::fmt::Display for SampleId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}

impl std::str::FromStr for SampleId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u64::from_str_radix(text, 16).map(Self)
    }
}

/// A sample, prepared on first use so that adding one costs the main thread next to nothing.
pub(crate) struct Sample {
    pub name: String,
    /// The file that it was read from, and how.
    pub file: Option<(PathBuf, ReadOptions)>,
    /// The files beside that one which were read with it.
    pub sidecars: Vec<PathBuf>,
    /// A coarse map that is 1 where wide holes were filled. It steers breeding, and has no part in building a level.
    pub holes: Option<Heightmap>,
    /// Its heights as a saved file has them, kept because the panel saves often.
    pub packed: OnceLock<String>,
    id: OnceLock<SampleId>,
    source: Source,
    ground: OnceLock<Result<Arc<Ground>>>,
    makeup: OnceLock<Option<Arc<Makeup>>>,
}

impl Sample {
    fn new(name: String, source: Source) -> Self {
        let (packed, id, ground, makeup) = Default::default();
        Self { name, source, file: None, sidecars: Vec::new(), holes: None, packed, id, ground, makeup }
    }

    pub fn all_built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().map(|&(name, png)| Self::new(name.to_owned(), Source::BuiltIn(png)))
    }

    pub fn built_in(name: &str) -> Option<Self> {
        Self::all_built_in().find(|sample| sample.name == name)
    }

    /// The ground of a file, on square cells.
    pub fn read(path: &Path, options: &ReadOptions, mut file: HeightFile) -> Result<Self> {
        let (name, holes) = (path.display().to_string(), wide_holes(&file));
        let real = file.heightmap.values().len().saturating_sub(file.holes.len());
        if holes.is_some() && real < FEWEST_REAL_CELLS.min(file.holes.len()) {
            let problem = format!("has too little real ground to breed from: all but {real} of its cells are holes");
            return Err(Error::Sample { name, problem });
        }
        // Terraces are known by their whole numbers, which filling, scaling and resampling do not leave.
        if !(file.is_plain() && file.holes.is_empty()) {
            file.heightmap = without_terraces(file.heightmap, &file.holes);
        }
        let sidecars = file.sidecars.iter().filter_map(|path| path.canonicalize().ok()).collect();
        Ok(Self { sidecars, holes, ..Self::of_file(path, options, file.into_metres())? })
    }

    /// Heights that were read from a file, just as they are.
    pub fn of_file(path: &Path, options: &ReadOptions, heightmap: Heightmap) -> Result<Self> {
        let sample = Self::added(path.display().to_string(), heightmap)?;
        Ok(Self { file: path.canonicalize().ok().map(|path| (path, options.clone())), ..sample })
    }

    /// The same sample, with the coarse map of its wide holes.
    pub fn with_holes(self, holes: Option<Heightmap>) -> Self {
        Self { holes, ..self }
    }

    /// The file that it was read from, and those beside it that were read too.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.file.iter().map(|file| &file.0).chain(&self.sidecars)
    }

    pub fn added(name: String, heightmap: Heightmap) -> Result<Self> {
        if heightmap.values().iter().all(|&height| height == heightmap.at(0, 0)) {
            return Err(Error::Sample { name, problem: "is flat: use a heightmap whose heights differ".to_owned() });
        }
        Ok(Self::new(name, Source::Added(heightmap)))
    }

    pub fn id(&self) -> SampleId {
        let mix = |hash: u64, next: u32| scramble(hash ^ u64::from(next));
        *self.id.get_or_init(|| {
            SampleId(match self.heightmap() {
                None => self.name.bytes().map(u32::from).fold(0, mix),
                Some(map) => map.values().iter().map(|height| height.to_bits()).fold(scramble(map.width() as u64), mix),
            })
        })
    }

    /// The heights as they were given. A built-in sample has none.
    pub fn heightmap(&self) -> Option<&Heightmap> {
        match &self.source {
            Source::BuiltIn(_) => None,
            Source::Added(heightmap) => Some(heightmap),
        }
    }

    /// The columns and rows of a sample that is cut at its own pixels. A built-in one is scaled to the map instead.
    pub fn fixed_size(&self) -> Option<[usize; 2]> {
        self.heightmap().map(|map| [map.width(), map.height()])
    }

    /// Where it is not real ground, if it is so anywhere.
    pub(super) fn makeup(&self) -> Option<&Arc<Makeup>> {
        self.makeup.get_or_init(|| Makeup::of(self.heightmap()?, self.holes.as_ref()).map(Arc::new)).as_ref()
    }

    /// The largest square of it that is real ground, as a sample of its own, unless nearly all of it is.
    pub(super) fn real_part(&self) -> Option<Self> {
        let square = self.makeup().filter(|makeup| !makeup.whole().is_inland())?.largest_square();
        let is_enough = square.size.iter().all(|&side| side * side >= FEWEST_REAL_CELLS);
        Self::added(self.name.clone(), self.heightmap().filter(|_| is_enough)?.cropped(square)).ok()
    }

    /// The heights for a map of `size` vertices a side.
    pub(super) fn ground(&self, size: usize) -> Result<Arc<Ground>> {
        let prepared = self.ground.get_or_init(|| match &self.source {
            Source::BuiltIn(png) => {
                let mut heights = HeightFile::decode(png, &self.name, &ReadOptions::default())?.heightmap;
                heights.rescale(0.0, 1.0 / f32::from(u16::MAX));
                Ok(Ground::new(heights))
            }
            Source::Added(heightmap) => Ok(Ground::new(normalised(without_terraces(heightmap.clone(), &[])))),
        });
        let ground = prepared.clone()?;
        Ok(if self.fixed_size().is_some() { ground } else { ground.scaled(BUILT_IN_MAP_SIDE, size) })
    }
}
