//! The part of a program's endless ground that is sampled.

use serde::{Deserialize, Serialize};

use crate::error::{Result, check_range};
use crate::finish::Frame;
use crate::heightmap::{Heightmap, check_extent, scaled_sides};

/// No coordinate goes past this, where an `f64` still tells millimetres apart.
pub(super) const FURTHEST: f64 = 1e12;

/// A grid of points at which a program is worked out: Frade's Eq. 2.
///
/// X = origin + column × extent / (size − 1) / zoom, and Y likewise from the row. He counts columns and rows from 1,
/// so his grid starts one cell further along each axis than this one.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::programs")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct View {
    /// Columns and rows.
    pub size: [usize; 2],
    /// The heightmap's width, in the units of height. Its cells are square.
    pub extent: f32,
    /// How much the ground is magnified along X and along Y. Heights are not.
    pub zoom: [f64; 2],
    /// X and Y at the top left of tile 0, 0.
    pub origin: [f64; 2],
    /// How many whole views to the right of and below the origin this one lies.
    pub tile: [i64; 2],
}

impl Default for View {
    /// Frade's: 128 a side over an extent of 10.
    fn default() -> Self {
        Self::new(128, 10.0)
    }
}

impl View {
    /// A square of `size` vertices a side, from 0 to `extent` along X and Y.
    pub fn new(size: usize, extent: f32) -> Self {
        Self { size: [size; 2], extent, zoom: [1.0; 2], origin: [0.0; 2], tile: [0; 2] }
    }

    /// Sets the columns and rows.
    pub fn size(self, size: [usize; 2]) -> Self {
        Self { size, ..self }
    }

    /// Sets the [zoom](field@Self::zoom) along both axes.
    pub fn zoom(self, zoom: f64) -> Self {
        Self { zoom: [zoom; 2], ..self }
    }

    /// Sets the [origin](field@Self::origin).
    pub fn origin(self, origin: [f64; 2]) -> Self {
        Self { origin, ..self }
    }

    /// Sets the [tile](field@Self::tile). Neighbouring tiles share their border vertices, bit for bit.
    pub fn tile(self, tile: [i64; 2]) -> Self {
        Self { tile, ..self }
    }

    /// X and Y at a column and row.
    pub fn point(&self, [column, row]: [usize; 2]) -> [f64; 2] {
        [self.coordinate(0, column), self.coordinate(1, row)]
    }

    /// Refuses values that are out of range.
    pub fn validate(&self) -> Result<()> {
        check_extent(self.extent)?;
        (0..2).try_for_each(|axis| {
            check_range("size", self.size[axis], 2..=Heightmap::MAX_SIDE)?;
            check_range("zoom", self.zoom[axis], 1e-9..=1e9)?;
            check_range("origin", self.origin[axis], -FURTHEST..=FURTHEST)?;
            [0, self.size[axis] - 1].into_iter().try_for_each(|end| {
                check_range("a corner of the view", self.coordinate(axis, end), -FURTHEST..=FURTHEST)
            })
        })
    }

    /// The size of its heightmap.
    pub(crate) fn frame(&self) -> Frame {
        let longer = self.size[0].max(self.size[1]);
        let extent = if longer == self.size[0] { self.extent } else { self.cell_size() * (longer - 1) as f32 };
        Frame { sides: self.size, extent }
    }

    /// The same view, for a heightmap of another size.
    pub(crate) fn framed(self, frame: Frame) -> Self {
        let share = frame.sides[0].saturating_sub(1) as f32 / frame.size().saturating_sub(1).max(1) as f32;
        Self {
            size: frame.sides,
            extent: if frame.sides[0] == frame.size() { frame.extent } else { share * frame.extent },
            ..self
        }
    }

    /// The X of each column, and the Y of each row.
    pub(super) fn axes(&self) -> [Vec<f64>; 2] {
        [0, 1].map(|axis| (0..self.size[axis]).map(|index| self.coordinate(axis, index)).collect())
    }

    pub(super) fn cells(&self) -> usize {
        self.size[0] * self.size[1]
    }

    pub(super) fn cell_size(&self) -> f32 {
        self.extent / self.size[0].saturating_sub(1) as f32
    }

    /// The last vertex is a whole view from the first, exactly, so the next view starts on the same number.
    pub(super) fn coordinate(&self, axis: usize, index: usize) -> f64 {
        let cells = self.size.map(|side| side.saturating_sub(1) as f64);
        let span = f64::from(self.extent) * (cells[axis] / cells[0]) / self.zoom[axis];
        self.origin[axis] + (self.tile[axis] as f64 + index as f64 / cells[axis]) * span
    }
}

/// The same ground with at most `side` vertices along its longer side.
pub(super) fn at_most(view: View, side: usize) -> View {
    let longer = view.size[0].max(view.size[1]);
    if longer <= side { view } else { view.size(scaled_sides(view.size, side)) }
}
