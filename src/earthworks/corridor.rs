//! The vertices along some lines.

use crate::heightmap::Window;
use crate::math::line::{Point, between};
use crate::math::{distance, square};
use crate::steps::{VERTICES_A_STEP, bands, pause};

/// A straight piece of a line. Its lengths are in cells.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    pub ends: [Point; 2],
    pub half_width: f32,
    /// How far beyond its edge its corridor reaches.
    pub verge: f32,
}

/// A vertex, and the leg whose edge is nearest to it.
#[derive(Clone, Copy)]
pub(crate) struct Near {
    /// Counted along the rows.
    pub index: usize,
    pub leg: usize,
    /// How far along that leg it lies, from 0 to 1.
    pub along: f32,
    /// Its distance from the leg's middle line.
    pub away: f32,
}

/// The vertices within reach of `legs`, row by row, on a map with these `sides`.
pub(crate) async fn corridor(legs: &[Leg], sides: [usize; 2]) -> Vec<Near> {
    let windows: Vec<_> = legs.iter().map(|leg| Window::around(&leg.ends, leg.half_width + leg.verge, sides)).collect();
    let (mut found, mut nearest, mut work) = (Vec::new(), Vec::new(), 0);
    let left = windows.iter().map(|window| window.origin[0]).min().unwrap_or(0);
    let width = windows.iter().map(|window| window.ranges()[0].end - left).max().unwrap_or(1);
    for rows in bands(sides, VERTICES_A_STEP / 8) {
        nearest.clear();
        for (number, (leg, window)) in legs.iter().zip(&windows).enumerate() {
            let [from, to] = leg.ends;
            let per_length = 1.0 / square(distance(from, to)).max(1e-12);
            for row in window.origin[1].max(rows.start)..(window.origin[1] + window.size[1]).min(rows.end) {
                nearest.resize(rows.len() * width, (f32::MAX, 0, 0.0));
                for column in window.origin[0]..window.origin[0] + window.size[0] {
                    let place = [column as f32, row as f32];
                    let along: f32 = (0..2).map(|axis| (place[axis] - from[axis]) * (to[axis] - from[axis])).sum();
                    let along = (along * per_length).clamp(0.0, 1.0);
                    let beyond = distance(place, between(from, to, along)) - leg.half_width;
                    let best = &mut nearest[(row - rows.start) * width + column - left];
                    if beyond <= leg.verge && beyond < best.0 {
                        *best = (beyond, number, along);
                    }
                }
                work += window.size[0];
            }
        }
        let reached = nearest.iter().enumerate().filter(|(_, best)| best.0 < f32::MAX);
        found.extend(reached.map(|(at, &(beyond, leg, along))| Near {
            index: (rows.start + at / width) * sides[0] + left + at % width,
            leg,
            along,
            away: beyond + legs[leg].half_width,
        }));
        if work > 4 * VERTICES_A_STEP {
            work = 0;
            pause().await;
        }
    }
    found
}

/// The cells whose triangles a strip along `legs` touches, by their top left vertices. The legs' verges do not count.
pub(crate) async fn cells_under(legs: &[Leg], sides: [usize; 2]) -> Vec<[usize; 2]> {
    let by_middles = |leg: &Leg| Leg { ends: leg.ends.map(|end| end.map(|at| at - 0.5)), verge: 1.0, ..*leg };
    let (legs, cells): (Vec<_>, _) = (legs.iter().map(by_middles).collect(), sides.map(|side| side - 1));
    corridor(&legs, cells).await.into_iter().map(|near| [near.index % cells[0], near.index / cells[0]]).collect()
}
