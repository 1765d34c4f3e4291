//! Heights in the form that physics engines take.

use std::ops::Range;

use super::Heightmap;
use super::window::Window;

/// Ground as Parry, Rapier and Avian have it. They split each cell into the same two triangles as our meshes do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heightfield {
    /// The heights column by column, so that of a vertex is at `column * rows + row`.
    pub heights: Vec<f32>,
    /// The number of vertices along z.
    pub rows: usize,
    /// The number of vertices along x.
    pub columns: usize,
    /// Its length along x, then 1, then its length along z.
    pub scale: [f32; 3],
    /// Where its middle lies at height 0, in the space of the terrain's entity.
    pub centre: [f32; 3],
}

impl Heightmap {
    /// The whole map for a physics engine.
    pub fn heightfield(&self) -> Heightfield {
        self.heightfield_in(self.whole())
    }

    /// A part of the map for a physics engine, cut short at the rim. It is `None` if that leaves no whole cell.
    pub fn heightfield_of(&self, columns: Range<usize>, rows: Range<usize>) -> Option<Heightfield> {
        let size = [
            columns.end.min(self.width).checked_sub(columns.start)?,
            rows.end.min(self.height).checked_sub(rows.start)?,
        ];
        (size[0] > 1 && size[1] > 1).then(|| self.heightfield_in(Window { origin: [columns.start, rows.start], size }))
    }

    pub(crate) fn heightfield_in(&self, Window { origin, size: [columns, rows] }: Window) -> Heightfield {
        // A few rows at a time, since the heights of a whole column lie too far apart for the cache.
        let mut heights = vec![0.0; rows * columns];
        for first in (0..rows).step_by(16) {
            let band: Vec<_> =
                (first..rows.min(first + 16)).map(|row| &self.row(origin[1] + row)[origin[0]..][..columns]).collect();
            for (column, heights) in heights.chunks_exact_mut(rows).enumerate() {
                heights[first..].iter_mut().zip(&band).for_each(|(height, row)| *height = row[column]);
            }
        }
        let [across, down] = [columns, rows].map(|side| (side - 1) as f32 * self.cell_size);
        let middle = |axis: usize, side: usize| {
            ((2 * origin[axis] + side) as f32 - self.sides()[axis] as f32) / 2.0 * self.cell_size
        };
        Heightfield {
            heights,
            rows,
            columns,
            scale: [across, 1.0, down],
            centre: [middle(0, columns), 0.0, middle(1, rows)],
        }
    }
}
