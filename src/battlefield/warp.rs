//! Bends the diagram, so that no border runs straight. It swirls and does not squeeze, so regions keep their areas.

use super::arena::{Arena, Grid};
use crate::math::lattice::gradient;
use crate::math::line::{Point, between};
use crate::math::{distance, smoothstep};

/// The length of each size of swirl, and how far it carries the ground.
const SWIRLS: [(f32, f32); 2] = [(1.9, 0.11), (0.8, 0.035)];

pub(super) struct Warp {
    grid: Grid,
    pushes: Vec<Point>,
}

impl Warp {
    pub fn new(arena: &Arena, seed: u32) -> Self {
        let grid = arena.grid_of(8.0);
        let swirl = |point: Point, (length, push): (f32, f32)| {
            let [x, y] = point.map(|at| f64::from(at / length) + 0.3);
            let [_, along_x, along_y] = gradient(x, y, seed ^ length.to_bits());
            [push * along_y, -push * along_x]
        };
        let pinned: Vec<_> = arena.marks.iter().flat_map(|mark| arena.group.images(mark.centre)).collect();
        let push = |point: Point| {
            let mut sum = [0.0; 2];
            for (isometry, size) in arena.group.isometries.iter().flat_map(|one| SWIRLS.map(|size| (one, size))) {
                let part = isometry.undo(swirl(isometry.apply(point), size));
                sum = [sum[0] + part[0], sum[1] + part[1]];
            }
            // The rim and the pins stay where they are.
            let free = pinned.iter().map(|&pin| distance(pin, point) - 0.2).fold(arena.depth(point), f32::min);
            sum.map(|part| part * smoothstep(0.0, 1.0, free) / (arena.group.order() as f32).sqrt())
        };
        Self { pushes: grid.points().map(push).collect(), grid }
    }

    /// The point of the diagram that shows at a point of the map.
    #[inline]
    pub fn to_diagram(&self, point: Point) -> Point {
        let (place, sides) = (self.grid.place(point), self.grid.sides);
        let corner = [0, 1].map(|axis| (place[axis] as usize).min(sides[axis] - 2));
        let [across, down] = [0, 1].map(|axis| (place[axis] - corner[axis] as f32).clamp(0.0, 1.0));
        let along = |index: usize| between(self.pushes[index], self.pushes[index + 1], across);
        let push = between(along(self.grid.index(corner)), along(self.grid.index(corner) + sides[0]), down);
        [point[0] + push[0], point[1] + push[1]]
    }

    /// Where on the map a point of the diagram shows.
    pub fn to_map(&self, target: Point) -> Point {
        (0..16).fold(target, |point, _| {
            let shown = self.to_diagram(point);
            [0, 1].map(|axis| point[axis] + 0.6 * (target[axis] - shown[axis]))
        })
    }
}
