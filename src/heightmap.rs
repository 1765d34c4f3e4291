//! The grid of heights, and what can be done to one: resampling, surface queries, erosion and files.

mod erosion;
mod formats;
mod heightfield;
mod holes;
mod resample;
mod surface;
mod window;

pub use erosion::Erosion;
pub(crate) use erosion::Weathering;
#[cfg(feature = "plugin")]
pub(crate) use formats::sidecar_names;
pub use formats::{
    DecimalMark, Encoding, Engine, HeightFile, MapUnits, ReadOptions, WriteOptions, Written, is_sidecar,
};
pub(crate) use formats::{OPENING, Pixels, StoredFile, is_picture, is_raw_extension, write_picture};
pub use heightfield::Heightfield;
pub use surface::RayHit;
pub(crate) use surface::triangle_in_cell;
pub(crate) use window::Window;

use crate::error::{Error, Result, check_range};
use crate::math::order::extremes;
use crate::steps::copied;

/// A vertex, as its column and its row.
pub(crate) type Cell = [usize; 2];

/// Heights stay below this, so that the square of a slope cannot overflow.
const MAX_HEIGHT: f32 = 1e15;

/// Whether a [`Heightmap`] can hold `value`.
#[inline(always)]
pub(crate) fn is_height(value: f32) -> bool {
    value.abs() <= MAX_HEIGHT
}

/// A grid of finite heights, top row first. Column 0, row 0 is the top left.
///
/// ```
/// use bevy_landrace::Heightmap;
///
/// let ramp = Heightmap::from_fn(5, 3, |column, _| column as f32)?.with_cell_size(2.0)?;
/// assert_eq!(ramp.extent(), [8.0, 4.0]);
/// assert_eq!(ramp.height_at([3.0, 1.0]), Some(1.5));
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Heightmap {
    width: usize,
    height: usize,
    cell_size: f32,
    values: Vec<f32>,
}

impl Heightmap {
    /// The most vertices that a side may have.
    pub const MAX_SIDE: usize = 16_385;

    /// A map of `width` × `height` vertices, one unit apart, from its rows joined end to end.
    pub fn new(width: usize, height: usize, values: Vec<f32>) -> Result<Self> {
        check_sides(width, height)?;
        if values.len() != width * height {
            let expected = format!("{} for a {width}×{height} map", width * height);
            return Err(Error::setting("the number of heights", values.len(), expected));
        }
        if let Some(index) = values.iter().position(|&value| !is_height(value)) {
            let found = format!("{} at column {}, row {}", values[index], index % width, index / width);
            return Err(Error::setting("a height", found, format!("a number within ±{MAX_HEIGHT:e}")));
        }
        Ok(Self::from_valid(width, height, 1.0, values))
    }

    /// A map whose heights are `height_of(column, row)`.
    pub fn from_fn(width: usize, height: usize, height_of: impl FnMut(usize, usize) -> f32) -> Result<Self> {
        check_sides(width, height)?;
        Self::new(width, height, grid_values(width, height, height_of))
    }

    /// For heights that the crate has made itself from valid ones.
    pub(crate) fn from_valid(width: usize, height: usize, cell_size: f32, values: Vec<f32>) -> Self {
        debug_assert_eq!(values.len(), width * height);
        Self { width, height, cell_size, values }
    }

    /// Sets the distance between neighbouring vertices, in the units of height.
    pub fn with_cell_size(mut self, cell_size: f32) -> Result<Self> {
        check_range("cell size", cell_size, 1e-9..=1e9)?;
        self.cell_size = cell_size;
        Ok(self)
    }

    /// Sets the cell size so that the longer side is `extent` long.
    pub fn with_extent(self, extent: f32) -> Result<Self> {
        check_extent(extent).map(|()| self.spanning_longer(extent))
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The distance between neighbouring vertices.
    pub fn cell_size(&self) -> f32 {
        self.cell_size
    }

    /// The distances from the first column to the last, and from the first row to the last.
    pub fn extent(&self) -> [f32; 2] {
        [self.width, self.height].map(|side| (side - 1) as f32 * self.cell_size)
    }

    pub(crate) fn longer_side(&self) -> f32 {
        self.extent()[0].max(self.extent()[1])
    }

    /// Ground counts as moved once its height has changed by more than this.
    pub(crate) fn least_noticeable(&self) -> f32 {
        0.001 * self.longer_side()
    }

    /// Every height, row by row.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The height of a vertex, or `None` off the map.
    pub fn get(&self, [column, row]: [usize; 2]) -> Option<f32> {
        (column < self.width && row < self.height).then(|| self.at(column, row))
    }

    /// The lowest and the highest height.
    pub fn range(&self) -> [f32; 2] {
        extremes(&self.values).into()
    }

    /// The columns and rows.
    pub(crate) fn sides(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    #[inline]
    pub(crate) fn set(&mut self, [column, row]: [usize; 2], height: f32) {
        self.values[row * self.width + column] = height.clamp(-MAX_HEIGHT, MAX_HEIGHT);
    }

    #[inline]
    pub(crate) fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.width + column]
    }

    /// The height of a vertex, where those past the border repeat the border.
    #[inline]
    pub(crate) fn at_clamped(&self, column: isize, row: isize) -> f32 {
        self.at(column.clamp(0, self.width as isize - 1) as usize, row.clamp(0, self.height as isize - 1) as usize)
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.width..][..self.width]
    }

    pub(crate) fn values_mut(&mut self) -> &mut [f32] {
        &mut self.values
    }

    /// Holds its heights to those that a map may have.
    pub(crate) fn clamp_to_valid(&mut self) {
        self.values.iter_mut().for_each(|value| *value = value.clamp(-MAX_HEIGHT, MAX_HEIGHT));
    }

    /// A clone, made in steps.
    pub(crate) async fn copied(&self) -> Self {
        Self { values: copied(&self.values).await, ..*self }
    }

    /// Moves `zero` to height 0, then multiplies every height by `scale`.
    pub(crate) fn rescale(&mut self, zero: f32, scale: f32) {
        self.values.iter_mut().for_each(|value| *value = (*value - zero) * scale);
    }

    /// Spreads the columns over `extent`.
    pub(crate) fn spanning(mut self, extent: f32) -> Self {
        self.cell_size = extent / (self.width - 1) as f32;
        self
    }

    /// Spreads the longer side over `extent`.
    pub(crate) fn spanning_longer(mut self, extent: f32) -> Self {
        self.cell_size = extent / (self.width.max(self.height) - 1) as f32;
        self
    }
}

impl std::fmt::Debug for Heightmap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Heightmap({}×{}, cell size {})", self.width, self.height, self.cell_size)
    }
}

pub(crate) fn check_extent(extent: f32) -> Result<()> {
    check_range("extent", extent, 0.001..=10_000_000.0)
}

/// The sides of a grid of the same shape, with `longer` vertices along its longer side.
pub(crate) fn scaled_sides(sides: [usize; 2], longer: usize) -> [usize; 2] {
    sides.map(|side| ((side - 1) * (longer - 1) / (sides[0].max(sides[1]) - 1)).max(1) + 1)
}

/// These sides, or [scaled](scaled_sides) down until the longer has `most` vertices.
pub(crate) fn sides_within(sides: [usize; 2], most: usize) -> [usize; 2] {
    scaled_sides(sides, most.min(sides[0].max(sides[1])))
}

pub(crate) fn check_sides(width: usize, height: usize) -> Result<()> {
    check_range("width", width, 2..=Heightmap::MAX_SIDE)?;
    check_range("height", height, 2..=Heightmap::MAX_SIDE)
}

/// `value_of(column, row)` for a whole grid, row by row.
pub(crate) fn grid_values<T>(width: usize, height: usize, mut value_of: impl FnMut(usize, usize) -> T) -> Vec<T> {
    let mut values = Vec::with_capacity(width * height);
    for row in 0..height {
        values.extend((0..width).map(|column| value_of(column, row)));
    }
    values
}
