//! The place of a grid on its map.

use crate::heightmap::formats::orientation::Orientation;

/// In the map's own units, with x to the east and y to the north.
#[derive(Clone, Copy)]
pub(in crate::heightmap::formats) struct Transform {
    /// The middle of the first cell.
    pub first: [f64; 2],
    /// From a cell to the next in its row.
    pub across: [f64; 2],
    /// From a cell to the one in the next row.
    pub down: [f64; 2],
}

impl Transform {
    /// For rows that run east, each `cell[1]` to the south of the last.
    pub fn north_up(first: [f64; 2], cell: [f64; 2]) -> Self {
        Self { first, across: [cell[0], 0.0], down: [0.0, -cell[1]] }
    }

    /// The same steps, for a grid in which the column and row `cell` lie at `place`.
    pub fn anchored(self, cell: [f64; 2], place: [f64; 2]) -> Self {
        Self { first: Self { first: place, ..self }.at(cell.map(|index| -index)), ..self }
    }

    /// GDAL's six numbers, which begin at the first cell's outer corner.
    pub fn from_gdal([x, across_x, down_x, y, across_y, down_y]: [f64; 6]) -> Self {
        Self { first: [0.0; 2], across: [across_x, across_y], down: [down_x, down_y] }.anchored([-0.5; 2], [x, y])
    }

    pub fn at(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.first[axis] + column * self.across[axis] + row * self.down[axis])
    }

    /// The middles of the four corner cells.
    pub fn corners(&self, sides: [usize; 2]) -> [[f64; 2]; 4] {
        let [right, bottom] = sides.map(|side| (side - 1) as f64);
        [[0.0, 0.0], [right, 0.0], [0.0, bottom], [right, bottom]].map(|cell| self.at(cell))
    }

    /// The lengths of a step across and of a step down.
    pub fn steps(&self) -> [f64; 2] {
        [self.across, self.down].map(|[x, y]| libm::hypot(x, y))
    }

    /// Whether its cells have an area.
    pub fn is_sound(&self) -> bool {
        let area = self.across[0] * self.down[1] - self.across[1] * self.down[0];
        area.is_normal() && self.first.iter().all(|part| part.is_finite())
    }

    /// Whether it only counts pixels from the top left, which is what GDAL writes for a picture that has no place.
    pub fn is_identity(&self) -> bool {
        (self.first, self.across, self.down) == ([0.5; 2], [1.0, 0.0], [0.0, 1.0])
    }

    /// What brings the grid nearest to north up, and the degrees by which it is then still turned.
    pub fn orientation(&self) -> (Orientation, f64) {
        let swaps = (self.across[1] * self.down[0]).abs() > (self.across[0] * self.down[1]).abs();
        let (across, down) = if swaps { (self.down, self.across) } else { (self.across, self.down) };
        let rest = libm::atan(across[1] / across[0]).to_degrees().abs();
        (Orientation { swaps, flips: [across[0] < 0.0, down[1] > 0.0] }, rest)
    }
}
