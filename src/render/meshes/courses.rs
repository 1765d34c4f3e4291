//! Which way rivers run and where roads have their ruts, at the vertices near them.

use bevy::prelude::*;

use crate::goal::Level;
use crate::heightmap::{Cell, Window};
use crate::math::smoothstep;
use crate::surface::Sparse;

/// How many points on either side a course is smoothed over.
const SMOOTHING: usize = 4;
/// The weight of still water in every current, which makes it die away from a river's middle.
const STILL: f32 = 0.8;

/// Vertices are given by their indices, which count along the rows.
#[derive(Default)]
pub(super) struct Courses {
    /// The sum of what the points of rivers near by give a vertex, and of their weights.
    currents: Sparse<(Vec2, f32)>,
    /// What the nearest point of any road gave it, and how far away that is.
    across_roads: Sparse<(f32, f32)>,
}

/// The vertices near a place, each with its offset from there.
fn around(level: &Level, centre: Vec2, radius: f32) -> impl Iterator<Item = (usize, Vec2)> {
    let cells = Window::disc(centre.into(), radius, level.heightmap().sides());
    cells.map(move |cell| (cell[1] * level.heightmap().width() + cell[0], place(cell) - centre))
}

fn place(cell: Cell) -> Vec2 {
    cell.map(|at| at as f32).into()
}

/// For each point of a course, its smoothed place and the points some way before and after it.
fn smoothed(points: &[Cell]) -> impl Iterator<Item = (Vec2, [Cell; 2])> {
    (0..points.len()).map(|at| {
        let (reach, last) = (SMOOTHING.min(at).min(points.len() - 1 - at), points.len() - 1);
        let middle = points[at - reach..=at + reach].iter().copied().map(place).sum::<Vec2>() / (2 * reach + 1) as f32;
        (middle, [points[at.saturating_sub(SMOOTHING)], points[last.min(at + SMOOTHING)]])
    })
}

impl Courses {
    pub fn of(level: &Level) -> Self {
        let (mut courses, cell_size) = (Self::default(), level.heightmap().cell_size());
        for river in &level.report().rivers {
            for ((centre, ends), width) in smoothed(&river.points).zip(&river.widths) {
                let run = place(ends[1]) - place(ends[0]);
                let [above, below] = ends.map(|end| level.inland_water_level(end));
                let fall =
                    above.zip(below).map_or(0.0, |(above, below)| above - below) / (run.length().max(1.0) * cell_size);
                let (current, radius) =
                    (run.normalize_or_zero() * (0.7 + 14.0 * fall).clamp(0.7, 3.5), width / cell_size + 2.0);
                for (index, offset) in around(level, centre, radius) {
                    let weight = smoothstep(radius, 0.0, offset.length());
                    let (sum, weights) = courses.currents.get(index).copied().unwrap_or_default();
                    courses.currents.insert(index, (sum + weight * current, weights + weight));
                }
            }
        }
        for road in &level.report().roads {
            let half = 0.5 * road.width / cell_size;
            for (centre, [from, to]) in smoothed(&road.points) {
                let right = (place(to) - place(from)).normalize_or_zero().perp();
                for (index, offset) in around(level, centre, half + 2.0) {
                    if courses.across_roads.get(index).is_none_or(|&(_, away)| offset.length() < away) {
                        courses.across_roads.insert(index, (offset.dot(right) / half.max(0.5), offset.length()));
                    }
                }
            }
        }
        courses
    }

    /// In metres a second, along x and z. It changes smoothly, since ripples tear wherever it does not.
    pub fn current(&self, index: usize) -> Vec2 {
        self.currents.get(index).map_or(Vec2::ZERO, |&(sum, weights)| sum / (weights + STILL))
    }

    /// From −1 at a road's left edge to 1 at its right.
    pub fn across_road(&self, index: usize) -> Option<f32> {
        self.across_roads.get(index).map(|own| own.0)
    }
}
