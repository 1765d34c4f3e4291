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
    [cell[0].saturating_add(step[0]), cell[1].saturating_add(step[1])]
}

impl<H: Fn([i64; 2]) -> f32> OpenGround<H> {
    /// The top left vertex of the cell that an x and a z lie in, and how far across and down that they lie.
    fn cell_under(&self, point: [f64; 2]) -> ([i64; 2], [f32; 2]) {
        let place = self.place(point).map(|along| if along.is_finite() { along } else { f64::MAX });
        (place.map(|along| along.floor() as i64), place.map(|along| (along - along.floor()) as f32))
    }

    /// The cell that an x and a z lie in, as a map that is 1 wide, and where they lie on that.
    pub fn map_under(&self, point: [f64; 2]) -> (Heightmap, [f32; 2]) {
        let (cell, within) = self.cell_under(point);
        let corners = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|step| (self.height)(beside(cell, step)));
        (Heightmap::from_valid(2, 2, 1.0, corners.into()), within)
    }

    pub fn height_at(&self, point: [f64; 2]) -> f32 {
        let (cell, within) = self.cell_under(point);
        Heightmap::height_in_cell(within, |corner| (self.height)(beside(cell, corner.map(|step| step as i64))))
    }

    pub fn nearest(&self, point: [f64; 2]) -> [i64; 2] {
        self.place(point).map(|along| along.round() as i64)
    }

    /// Horn's, in percent.
    pub fn slope(&self, cell: [i64; 2]) -> f32 {
        let at = |across: i64, down: i64| (self.height)(beside(cell, [across, down]));
        let row = |down: i64| [at(-1, down), at(0, down), at(1, down)];
        Heightmap::slope_amid([row(-1), row(0), row(1)], self.country.cell_size)
    }

    pub fn point(&self, cell: [i64; 2]) -> Point {
        let offsets = self.country.offsets();
        self.country.point(cell, |offset| (self.height)(beside(cell, offsets[offset])))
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
