//! Where a disc can stand on a map's triangles, as a navmesh or a character controller finds it.
//!
//! If the disc fits at two vertices that are side by side, it fits all the way between them: the nearest that a
//! triangle of the grid comes to an edge of the grid is at one of the edge's ends. So a 4-connected area of such
//! vertices is one that the disc can really travel.

use fearless_simd::dispatch;

use super::mask::{Mask, Stroke};
use crate::heightmap::Heightmap;
use crate::math::simd::widest;
use crate::math::{distance, square};
use crate::steps::pause_if_large;
use crate::surface::Water;

/// Cells that are added to a body's radius wherever we have the choice. A navmesh rounds to its voxels, and would close
/// a gap that the body only just fits.
pub(crate) const CLEARANCE: f32 = 0.75;

/// The corners of a cell's two triangles, from its top left vertex.
const HALVES: [[[f32; 2]; 3]; 2] = [[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]];

/// The vertices at which a disc of `radius` cells lies wholly on triangles below a slope of `percent`, with no
/// corner under the sea or in deep water.
pub(super) async fn fits(map: &Heightmap, sea_level: Option<f32>, water: &Water, percent: f64, radius: f32) -> Mask {
    let inland = Mask::inland(map.sides(), [radius.ceil().min(1e6) as usize; 2]);
    if inland.count() == 0 {
        return inland;
    }
    let mut fits = inland;
    for (firm, corners) in firm_triangles(map, sea_level.unwrap_or(f32::MIN), percent).into_iter().zip(HALVES) {
        pause_if_large(map.values().len()).await;
        let mut closed = firm.complement();
        for (index, [right, down]) in water.deep().flat_map(|index| corners.map(|corner| (index, corner))) {
            let (column, row) = (index % map.width(), index / map.width());
            let cell = column.checked_sub(right as usize).zip(row.checked_sub(down as usize));
            cell.into_iter().for_each(|cell| closed.insert(cell.into()));
        }
        fits = fits.without_near(&closed, &covered(corners, radius));
    }
    pause_if_large(map.values().len()).await;
    fits
}

/// For each half of a cell, the cells in which it can be stood on.
fn firm_triangles(map: &Heightmap, sea_level: f32, percent: f64) -> [Mask; 2] {
    let [width, height] = map.sides();
    // A hair under the limit, so that another program's rounding cannot find one of them too steep.
    let limit = square(0.9999 * percent / 100.0 * f64::from(map.cell_size())) as f32;
    let (mut masks, mut squares) = ([(); 2].map(|()| Mask::empty(width, height)), vec![0.0; width - 1]);
    dispatch!(widest(), simd => for row in 0..height - 1 {
        let (above, below) = (map.row(row), map.row(row + 1));
        let halves = [(above, &above[1..], below), (&below[1..], below, &above[1..])];
        for (mask, (corners, beside, opposite)) in masks.iter_mut().zip(halves) {
            for (steepness, ((corner, beside), opposite)) in squares.iter_mut().zip(corners.iter().zip(beside).zip(opposite)) {
                let is_wet = (*corner < sea_level) | (*beside < sea_level) | (*opposite < sea_level);
                *steepness = if is_wet { f32::INFINITY } else { square(beside - corner) + square(opposite - corner) };
            }
            mask.set_row_below(simd, row, &squares, limit);
        }
    });
    masks
}

/// The vertices at which a disc of `radius` would overlap a triangle.
fn covered(corners: [[f32; 2]; 3], radius: f32) -> Vec<Stroke> {
    let to_side = |point: [f32; 2], side: usize| {
        let (from, to) = (corners[side], corners[(side + 1) % 3]);
        let along: f32 = (0..2).map(|axis| (point[axis] - from[axis]) * (to[axis] - from[axis])).sum();
        let share = (along / (square(to[0] - from[0]) + square(to[1] - from[1]))).clamp(0.0, 1.0);
        distance(point, [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    };
    Stroke::all(radius.ceil() as isize + 1, |point| (0..3).any(|side| to_side(point, side) < radius))
}
