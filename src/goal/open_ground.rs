//! Ground that has no rim and is known only by its heights, as a place for covers and plants.

use std::ops::Range;

use super::planting::Soil;
use super::scatter::{Scatter, Spot};
use crate::error::{Error, Result};
use crate::heightmap::Heightmap;
use crate::surface::{Country, Point, Surface};

pub(crate) struct OpenGround<H> {
    pub country: Country,
    /// The x and the z of column 0, row 0.
    pub corner: [f64; 2],
    /// The body's radius, in cells.
    pub body: f32,
    /// Gives the height at a column and a row.
    pub height: H,
}

fn beside(cell: [i64; 2], step: [i64; 2]) -> [i64; 2] {
    [0, 1].map(|axis| cell[axis].saturating_add(step[axis]))
}

impl<H: Fn([i64; 2]) -> f32> OpenGround<H> {
    /// The top left vertex of the cell that an x and a z lie in, and how far across and down that they lie.
    fn cell_under(&self, point: [f64; 2]) -> ([i64; 2], [f32; 2]) {
        let place = self.place(point).map(|along| if along.is_finite() { along } else { f64::MAX });
        (place.map(|along| along.floor() as i64), place.map(|along| (along - along.floor()) as f32))
    }

    fn square(&self, first: [i64; 2], side: i64, cell_size: f32) -> Heightmap {
        let heights = (0..side * side).map(|at| (self.height)(beside(first, [at % side, at / side])));
        Heightmap::from_valid(side as usize, side as usize, cell_size, heights.collect())
    }

    /// The cell that an x and a z lie in, as a map that is 1 wide, and where they lie on that.
    pub fn map_under(&self, point: [f64; 2]) -> (Heightmap, [f32; 2]) {
        let (cell, within) = self.cell_under(point);
        (self.square(cell, 2, 1.0), within)
    }

    pub fn height_at(&self, point: [f64; 2]) -> f32 {
        let (corners, within) = self.map_under(point);
        corners.height_at(within).unwrap_or(0.0)
    }

    pub fn nearest(&self, point: [f64; 2]) -> [i64; 2] {
        self.place(point).map(|along| along.round() as i64)
    }

    /// Horn's, in percent.
    pub fn slope(&self, cell: [i64; 2]) -> f32 {
        self.square(beside(cell, [-1, -1]), 3, self.country.cell_size).slope([1, 1]).unwrap_or(0.0)
    }

    pub fn point(&self, cell: [i64; 2]) -> Point {
        self.country.point(cell, self.country.offsets().map(|step| (self.height)(beside(cell, step))))
    }

    pub fn surface_at(&self, point: [f64; 2]) -> Surface {
        let (cell, within) = self.cell_under(point);
        Surface::within_cell(within, |corner| self.surface(beside(cell, corner.map(|step| step as i64))))
    }

    fn surface(&self, cell: [i64; 2]) -> Surface {
        let Point { height, lie, moisture, .. } = self.point(cell);
        Surface { water_depth: self.country.depth(height), flow: 0.0, moisture, covers: self.country.covers(&lie) }
    }
}

impl<H: Fn([i64; 2]) -> f32> Soil for OpenGround<H> {
    fn cell_size(&self) -> f32 {
        self.country.cell_size
    }

    fn body(&self) -> f32 {
        self.body
    }

    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] - self.corner[axis]) / f64::from(self.country.cell_size))
    }

    fn sea_level(&self) -> Option<f32> {
        self.country.sea_level
    }

    fn spots(&self, scatter: &Scatter, area: [Range<f64>; 2]) -> Result<Vec<Spot>> {
        if scatter.chooses_by_flow() {
            return Err(Error::setting("a scatter", "by flow", "by anything else on endless ground, which has none"));
        }
        scatter.over(area, |point, whim| {
            let height = Some(self.height_at(point)).filter(|height| scatter.heights.contains(height))?;
            // One vertex is a quarter of the work of the four round the point.
            let nearest = self.nearest(point);
            scatter.suits(whim, || Some(self.surface(nearest))).then(|| (height, self.slope(nearest)))
        })
    }

    fn has_footing(&self, cell: [i64; 2]) -> bool {
        self.slope(cell) < self.country.slope_limit && self.country.depth((self.height)(cell)) == 0.0
    }

    fn clearance(&self) -> f32 {
        self.body
    }

    fn is_promised(&self, _: [i64; 2]) -> bool {
        false
    }
}
