//! The depth of a level's rivers and lakes.

use super::sparse::Sparse;
#[cfg(feature = "plugin")]
use crate::heightmap::Window;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Water {
    /// All are above 0.
    pub depths: Sparse<f32>,
    pub wading_depth: f32,
}

impl Water {
    pub fn depth(&self, index: usize) -> f32 {
        self.depths.get(index).copied().unwrap_or(0.0)
    }

    /// That of a window of a map that is `width` wide.
    #[cfg(feature = "plugin")]
    pub fn cropped(&self, window @ Window { origin: [left, top], size }: Window, width: usize) -> Self {
        let moved = |(index, &depth): (usize, &f32)| ((index / width - top) * size[0] + index % width - left, depth);
        Self { depths: self.depths.within(window, width).map(moved).collect(), ..*self }
    }

    /// The indices of the vertices that it covers.
    pub fn wet(&self) -> impl Iterator<Item = usize> {
        self.depths.iter().map(|(index, _)| index)
    }

    /// Those of them that are too deep to wade.
    pub fn deep(&self) -> impl Iterator<Item = usize> {
        self.depths.iter().filter(|(_, depth)| **depth > self.wading_depth).map(|(index, _)| index)
    }
}
