//! One heightmap that patches are cut from.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::error::{Error, Result};
use crate::heightmap::{Heightmap, decode_picture, grid_values};
use crate::math::order::quantiles;

/// A built-in sample has this many pixels across the width of a map, whatever the map's size.
pub(super) const BUILT_IN_MAP_SIDE: usize = 513;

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

/// A sample, prepared on first use so that adding one costs the main thread next to nothing.
pub(super) struct Sample {
    pub name: String,
    source: Source,
    ground: OnceLock<Result<Arc<Ground>>>,
}

impl Sample {
    pub fn built_in(name: &str, png: &'static [u8]) -> Self {
        Self { name: name.to_owned(), source: Source::BuiltIn(png), ground: OnceLock::new() }
    }

    pub fn added(name: String, heightmap: Heightmap) -> Result<Self> {
        if heightmap.values().iter().all(|&height| height == heightmap.at(0, 0)) {
            return Err(Error::Sample { name, problem: "is flat: use a heightmap whose heights differ".to_owned() });
        }
        Ok(Self { name, source: Source::Added(heightmap), ground: OnceLock::new() })
    }

    /// The columns and rows of a sample that is cut at its own pixels. A built-in one is scaled to the map instead.
    pub fn fixed_size(&self) -> Option<[usize; 2]> {
        match &self.source {
            Source::BuiltIn(_) => None,
            Source::Added(heightmap) => Some([heightmap.width(), heightmap.height()]),
        }
    }

    /// The heights for a map of `size` vertices a side.
    pub fn ground(&self, size: usize) -> Result<Arc<Ground>> {
        let prepared = self.ground.get_or_init(|| match &self.source {
            Source::BuiltIn(png) => {
                let mut heights = decode_picture(png, Path::new(&self.name))?;
                heights.rescale(0.0, 1.0 / f32::from(u16::MAX));
                Ok(Ground::new(heights))
            }
            Source::Added(heightmap) => Ok(Ground::new(normalised(without_terraces(heightmap.clone())))),
        });
        let ground = prepared.clone()?;
        Ok(if self.fixed_size().is_some() { ground } else { ground.scaled(BUILT_IN_MAP_SIDE, size) })
    }
}

/// Puts all but the outer thousandths of the heights between 0 and 1, so that bytes mix with metres and a few
/// spikes do not flatten the rest. Those spikes are cut down.
pub(super) fn normalised(mut map: Heightmap) -> Heightmap {
    let [least, low, high, most] = quantiles(&mut map.values().to_vec(), [0.0, 0.001, 0.999, 1.0]);
    let (low, high) = if low < high { (low, high) } else { (least, most) };
    map.rescale(low, (1.0 / (high - low)).min(f32::MAX));
    map.values_mut().iter_mut().for_each(|height| *height = height.clamp(-0.25, 1.25));
    map
}

/// Smooths away the steps of a file with few whole levels. No height moves by more than the half level that
/// rounding could have moved it.
fn without_terraces(stepped: Heightmap) -> Heightmap {
    let (low, high) = stepped.range();
    if high - low > 1024.0 || stepped.values().iter().any(|height| height.fract() != 0.0) {
        return stepped;
    }
    let (width, height) = (stepped.width(), stepped.height());
    let mut smooth = stepped.clone();
    for _ in 0..6 {
        let values = grid_values(width, height, |column, row| {
            let near = |right: isize, down: isize| smooth.at_clamped(column as isize + right, row as isize + down);
            let mean = (near(0, 0) + near(-1, 0) + near(1, 0) + near(0, -1) + near(0, 1)) / 5.0;
            mean.clamp(stepped.at(column, row) - 0.5, stepped.at(column, row) + 0.5)
        });
        smooth = Heightmap::from_valid(width, height, 1.0, values);
    }
    smooth
}
