//! The size at which a level is delivered.

use crate::error::{Error, Result, check_range};
use crate::heightmap::{Heightmap, check_extent, scaled_sides, sides_within};

/// The longer side may have this many times the shorter one's vertices.
const MOST_OBLONG: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    /// Columns and rows.
    pub sides: [usize; 2],
    /// The length of the longer side.
    pub extent: f32,
}

impl Frame {
    /// A map with `size` vertices along its longer side. It is square unless it has the `proportions` of other sides.
    pub fn new(size: usize, proportions: Option<[usize; 2]>, extent: f32) -> Self {
        let can_scale =
            |sides: &[usize; 2]| sides.iter().chain([&size]).all(|side| (2..=Heightmap::MAX_SIDE).contains(side));
        // Sides that are out of range stay as they are, so that the error can name them.
        let sides = match proportions {
            Some(sides) if can_scale(&sides) => scaled_sides(sides, size),
            Some(sides) if sides[0].max(sides[1]) == size => sides,
            _ => [size; 2],
        };
        Self { sides, extent }
    }

    /// The vertices along the longer side.
    pub fn size(&self) -> usize {
        self.sides[0].max(self.sides[1])
    }

    /// Its sides, unless it is square.
    pub fn proportions(&self) -> Option<[usize; 2]> {
        Some(self.sides).filter(|sides| sides[0] != sides[1])
    }

    /// The same ground with `size` vertices along its longer side.
    pub fn sized(&self, size: usize) -> Self {
        Self::new(size, self.proportions(), self.extent)
    }

    /// The same ground with no more than `most` vertices along its longer side.
    pub fn at_most(&self, most: usize) -> Self {
        Self { sides: sides_within(self.sides, most), ..*self }
    }

    pub fn cell_size(&self) -> f32 {
        self.extent / (self.size() - 1) as f32
    }

    /// The lengths of the two sides.
    pub fn extents(&self) -> [f32; 2] {
        self.sides.map(|side| (side - 1) as f32 * self.cell_size())
    }

    /// `ground` at this size.
    pub async fn fill(&self, ground: Heightmap) -> Heightmap {
        let ground = if ground.sides() == self.sides {
            ground
        } else {
            ground.resized_in_steps(self.sides[0], self.sides[1]).await
        };
        ground.spanning_longer(self.extent)
    }

    pub fn validate(&self) -> Result<()> {
        self.sides.into_iter().try_for_each(|side| check_range("size", side, 8..=8193))?;
        let [width, height] = self.sides;
        if self.size() > MOST_OBLONG * width.min(height) {
            let expected =
                format!("at most 4:1, with {} or more on the shorter side", self.size().div_ceil(MOST_OBLONG));
            return Err(Error::setting("size", format!("{width}x{height}"), expected));
        }
        check_extent(self.extent)
    }
}
