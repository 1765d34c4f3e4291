//! The depth of a level's rivers and lakes.

use super::sparse::Sparse;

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

    /// The indices of the vertices that it covers.
    pub fn wet(&self) -> impl Iterator<Item = usize> {
        self.depths.iter().map(|(index, _)| index)
    }

    /// Those of them that are too deep to wade.
    pub fn deep(&self) -> impl Iterator<Item = usize> {
        self.depths.iter().filter(|(_, depth)| **depth > self.wading_depth).map(|(index, _)| index)
    }
}
