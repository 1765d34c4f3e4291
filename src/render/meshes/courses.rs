//! Which way rivers run and where roads have their ruts, at the vertices near them.

use bevy::prelude::*;

use crate::goal::Level;
use crate::heightmap::{Cell, Window};
use crate::math::smoothstep;
use crate::surface::Sparse;

/// How many points on either side a course is smoothed over.
const SMOOTHING: usize = 4;

#[derive(Default)]
pub(super) struct Courses {
    /// In metres a second, along x and z.
    pub currents: Nearest<Vec2>,
    /// From −1 at a road's left edge to 1 at its right.
    pub across_roads: Nearest<f32>,
}

/// For each vertex near a course, what the nearest point of any gave it.
#[derive(Default)]
pub(super) struct Nearest<T>(Sparse<(f32, T)>);

impl<T: Copy> Nearest<T> {
    /// `index` counts along the rows.
    pub fn get(&self, index: usize) -> Option<T> {
        self.0.get(index).map(|own| own.1)
    }

    fn stamp(&mut self, level: &Level, centre: Vec2, radius: f32, value: impl Fn(Vec2) -> T) {
        for cell in Window::disc(centre.into(), radius, level.heightmap().sides()) {
            let (offset, index) = (place(cell) - centre, cell[1] * level.heightmap().width() + cell[0]);
            if self.0.get(index).is_none_or(|own| offset.length() < own.0) {
                self.0.insert(index, (offset.length(), value(offset)));
            }
        }
    }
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
                courses
                    .currents
                    .stamp(level, centre, radius, |offset| current * smoothstep(radius, 0.3 * radius, offset.length()));
            }
        }
        for road in &level.report().roads {
            let half = 0.5 * road.width / cell_size;
            for (centre, [from, to]) in smoothed(&road.points) {
                let right = (place(to) - place(from)).normalize_or_zero().perp();
                courses.across_roads.stamp(level, centre, half + 2.0, |offset| offset.dot(right) / half.max(0.5));
            }
        }
        courses
    }
}
