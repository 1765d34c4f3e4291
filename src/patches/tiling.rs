//! How a map is divided among patches.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_range};
use crate::math::smoothstep;

/// How one patch fades into the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::patches")]
#[non_exhaustive]
pub enum Blend {
    /// At an even rate, which leaves a crease at each side of the band.
    Linear,
    /// Along a cubic that is level at both ends.
    #[default]
    Cubic,
}

/// A square map's size and its grid of patches.
///
/// Patches are laid like roof tiles. Each has a band to its right and below, which lies under the next patch and
/// fades into it. Where the grid does not divide the size, patches differ in width by one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::patches")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tiling {
    /// Vertices a side.
    pub size: usize,
    /// Patches a side.
    pub grid: usize,
    /// The band's width as a share of a patch's, from 0 to 1.
    pub overlap: f32,
    /// How patches fade across the band.
    pub blend: Blend,
}

impl Default for Tiling {
    fn default() -> Self {
        Self { size: 513, grid: 5, overlap: 0.5, blend: Blend::Cubic }
    }
}

impl Tiling {
    /// `grid` patches across `size` vertices, with the default overlap and blend.
    pub fn new(size: usize, grid: usize) -> Self {
        Self { size, grid, ..Self::default() }
    }

    /// Sets the [overlap](field@Self::overlap).
    pub fn overlap(self, overlap: f32) -> Self {
        Self { overlap, ..self }
    }

    /// Sets the [blend](field@Self::blend).
    pub fn blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        check_range("size", self.size, 8..=8193)?;
        check_range("grid", self.grid, 1..=64)?;
        check_range("overlap", self.overlap, 0.0..=1.0)?;
        if self.size < 2 * self.grid {
            return Err(Error::setting(
                "grid",
                self.grid,
                format!("at most {} at a size of {}", self.size / 2, self.size),
            ));
        }
        Ok(())
    }

    /// The vertex at which the patch numbered `index` along a side starts, on the map and on a sample alike.
    #[inline]
    pub(super) fn start(&self, index: usize) -> usize {
        index * self.size / self.grid
    }

    /// The width of the narrowest patch, without its band.
    pub(super) fn patch_side(&self) -> usize {
        self.size / self.grid
    }

    pub(super) fn band(&self) -> usize {
        (self.overlap * self.patch_side() as f32).round() as usize
    }

    /// How many whole patches lie along `side` vertices of a sample.
    pub(super) fn patches_along(&self, side: usize) -> usize {
        ((side + 1) * self.grid - 1) / self.size
    }

    /// The later patch's share at each vertex across the band.
    pub(super) fn fade(&self) -> Vec<f32> {
        let band = self.band();
        let share = |index: usize| (index + 1) as f32 / (band + 1) as f32;
        match self.blend {
            Blend::Linear => (0..band).map(share).collect(),
            Blend::Cubic => (0..band).map(|index| smoothstep(0.0, 1.0, share(index))).collect(),
        }
    }
}
