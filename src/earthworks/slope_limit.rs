//! Holds some cells' triangles to a grade, by tipping each that is too steep about its own middle.

use crate::heightmap::Heightmap;
use crate::math::square;
use crate::steps::{VERTICES_A_STEP, pause};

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
pub(super) async fn enforce(map: &mut Heightmap, cells: &[[usize; 2]], rise: f32, floor: f32, sweeps: usize) -> bool {
    for sweep in 0..sweeps {
        let mut is_settled = true;
        for index in 0..cells.len() {
            // To and fro, so that earth does not drift one way.
            let cell = cells[if sweep % 2 == 0 { index } else { cells.len() - 1 - index }];
            is_settled &= tip_cell(map, cell, rise, floor, |_, height| height);
        }
        if is_settled {
            return true;
        }
        pause_now_and_then(sweep, cells.len()).await;
    }
    false
}

/// Lifts a cell's corners to `floor`, and tips its triangles to within `rise`. `held` has the last word on each
/// height. Returns true if there was nothing to do.
#[inline]
fn tip_cell(
    map: &mut Heightmap,
    cell: [usize; 2],
    rise: f32,
    floor: f32,
    held: impl Fn([usize; 2], f32) -> f32,
) -> bool {
    let mut is_settled = true;
    for corners in triangles(cell) {
        let before = corners.map(|[column, row]| map.at(column, row));
        let after = tipped(before.map(|height| height.max(floor)), rise);
        if after != before {
            is_settled = false;
            corners.into_iter().zip(after).for_each(|(corner, height)| map.set(corner, held(corner, height)));
        }
    }
    is_settled
}

async fn pause_now_and_then(sweep: usize, cells: usize) {
    if (sweep + 1).is_multiple_of((VERTICES_A_STEP / cells.max(1)).max(1)) {
        pause().await;
    }
}

fn tipped(heights: [f32; 3], rise: f32) -> [f32; 3] {
    let steepness = square(heights[1] - heights[0]) + square(heights[2] - heights[0]);
    if steepness <= square(0.995 * rise) {
        return heights;
    }
    let (mean, kept) = ((heights[0] + heights[1] + heights[2]) / 3.0, OVERSHOOT * rise / steepness.sqrt());
    heights.map(|height| mean + kept * (height - mean))
}

/// What ground is held to, where water leaves it only so much play.
pub(crate) struct Grades {
    /// Cells by their top left vertices, and the most that their triangles may rise in a cell.
    pub cells: Vec<[usize; 2]>,
    pub rise: f32,
    /// Pairs of vertices, each with the most that their heights may differ by.
    pub steps: Vec<([[usize; 2]; 2], f32)>,
}

impl Grades {
    /// The corners of its cells. Most come more than once.
    pub fn vertices(&self) -> impl Iterator<Item = [usize; 2]> {
        self.cells.iter().flat_map(|&[column, row]| [0, 1, 2, 3].map(|at| [column + at % 2, row + at / 2]))
    }

    /// Tips the triangles and the steps until all are within their grades, or for so many sweeps. `bounds` gives the
    /// least and the most height that a vertex may have.
    pub async fn settle(&self, map: &mut Heightmap, bounds: impl Fn([usize; 2]) -> [f32; 2], sweeps: usize) {
        let held = |vertex: [usize; 2], height: f32| {
            let [least, most] = bounds(vertex);
            height.min(most).max(least)
        };
        for (count, vertex) in self.vertices().enumerate() {
            map.set(vertex, held(vertex, map.at(vertex[0], vertex[1])));
            pause_now_and_then(count, 2).await;
        }
        for sweep in 0..sweeps {
            let mut is_settled = true;
            for index in 0..self.cells.len() {
                let cell = self.cells[if sweep % 2 == 0 { index } else { self.cells.len() - 1 - index }];
                is_settled &= tip_cell(map, cell, self.rise, f32::MIN, held);
            }
            for &(ends, most) in &self.steps {
                let [one, other] = ends.map(|[column, row]| map.at(column, row));
                if (one - other).abs() > most {
                    let shift = 0.5 * (one - other - (OVERSHOOT * most).copysign(one - other));
                    is_settled = false;
                    map.set(ends[0], held(ends[0], one - shift));
                    map.set(ends[1], held(ends[1], other + shift));
                }
            }
            if is_settled {
                return;
            }
            pause_now_and_then(sweep, 2 * self.cells.len()).await;
        }
    }
}
