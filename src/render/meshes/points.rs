//! The points of a chunk of open ground, each of which needs some heights round it.

use std::collections::BTreeMap;

use crate::surface::{Country, Point};

/// Heights on evenly spaced columns and rows.
struct Grid {
    /// How many cells its first column and row are from the chunk's.
    shift: [i64; 2],
    width: usize,
    heights: Vec<f32>,
}

/// Gives the point of each vertex on these evenly spaced `lines`, from its index and its place.
///
/// Offsets that are a whole number of steps apart share a grid, so the finest chunks need only one.
pub(super) fn points<F: Fn(&[Vec<i64>; 2]) -> Vec<f32>>(
    country: Country,
    lines: &[Vec<i64>; 2],
    heights_on: F,
) -> impl Fn(usize, [i64; 2]) -> Point + use<F> {
    let (step, width, offsets) = (lines[0][1] - lines[0][0], lines[0].len(), country.offsets());
    let phase = |offset: [i64; 2]| offset.map(|by| by.rem_euclid(step));
    let mut spans = BTreeMap::new();
    for offset in offsets {
        let [least, most] = spans.entry(phase(offset)).or_insert([offset; 2]);
        *least = [0, 1].map(|axis| least[axis].min(offset[axis]));
        *most = [0, 1].map(|axis| most[axis].max(offset[axis]));
    }
    let grid = |&[least, most]: &[[i64; 2]; 2]| {
        let lines: [Vec<_>; 2] = [0, 1].map(|axis| {
            let (first, last) = (lines[axis][0], lines[axis][lines[axis].len() - 1]);
            (first + least[axis]..=last + most[axis]).step_by(step as usize).collect()
        });
        Grid { shift: least, width: lines[0].len(), heights: heights_on(&lines) }
    };
    let grids: Vec<_> = spans.values().map(grid).collect();
    let starts = offsets.map(|offset| {
        let own = spans.range(..phase(offset)).count();
        let [across, down] = [0, 1].map(|axis| ((offset[axis] - grids[own].shift[axis]) / step) as usize);
        (own, down * grids[own].width + across)
    });
    move |index, cell| {
        let (across, down) = (index % width, index / width);
        let height = |offset: usize| {
            let (own, start) = starts[offset];
            grids[own].heights[start + down * grids[own].width + across]
        };
        country.point(cell, height)
    }
}
