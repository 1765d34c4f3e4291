//! Holds some cells' triangles to a grade, by tipping each that is too steep about its own middle.

use crate::heightmap::Heightmap;
use crate::math::square;

/// A triangle is tipped a little further than it must be, or its neighbours would never let it settle.
const OVERSHOOT: f32 = 0.88;

/// The two triangles of the cell whose top left vertex is given. Each is its square corner, then the vertex beside
/// that, then the one above or below it.
pub(super) fn triangles([column, row]: [usize; 2]) -> [[[usize; 2]; 3]; 2] {
    [
        [[column, row], [column + 1, row], [column, row + 1]],
        [[column + 1, row + 1], [column, row + 1], [column + 1, row]],
    ]
}

/// Returns true once no triangle of `cells` rises by more than `rise` in a cell, and none of their corners lies below
/// `floor`. Gives up after so many sweeps.
pub(super) fn enforce(map: &mut Heightmap, cells: &[[usize; 2]], rise: f32, floor: f32, sweeps: usize) -> bool {
    (0..sweeps).any(|sweep| {
        let mut is_settled = true;
        for index in 0..cells.len() {
            // To and fro, so that earth does not drift one way.
            let cell = cells[if sweep % 2 == 0 { index } else { cells.len() - 1 - index }];
            for corners in triangles(cell) {
                let before = corners.map(|[column, row]| map.at(column, row));
                let after = tipped(before.map(|height| height.max(floor)), rise);
                if after != before {
                    is_settled = false;
                    corners.into_iter().zip(after).for_each(|(corner, height)| map.set(corner, height));
                }
            }
        }
        is_settled
    })
}

fn tipped(heights: [f32; 3], rise: f32) -> [f32; 3] {
    let steepness = square(heights[1] - heights[0]) + square(heights[2] - heights[0]);
    if steepness <= square(0.995 * rise) {
        return heights;
    }
    let (mean, kept) = ((heights[0] + heights[1] + heights[2]) / 3.0, OVERSHOOT * rise / steepness.sqrt());
    heights.map(|height| mean + kept * (height - mean))
}
