//! Convex polygons that remember what cut each of their sides.

use super::symmetry::dot;
use crate::math::distance;
use crate::math::line::{Point, between};

/// Each corner, with the neighbour that lies beyond the side which starts there. The rim is `None`.
#[derive(Default)]
pub(super) struct Polygon(Vec<(Point, Option<usize>)>);

impl Polygon {
    /// The part of a rectangle round the origin that is inside all of `rim`.
    pub fn within(sides: [f32; 2], rim: &[(Point, f32)]) -> Self {
        let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
        let mut polygon = Self(corners.map(|[x, y]| ([x * sides[0], y * sides[1]], None)).to_vec());
        rim.iter().for_each(|&(normal, offset)| polygon.cut(normal, offset, None));
        polygon
    }

    /// Keeps its memory.
    pub fn set_to(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// Keeps the points whose product with `normal` is at most `offset`.
    pub fn cut(&mut self, normal: Point, offset: f32, neighbour: Option<usize>) {
        let beyond = |point: Point| dot(normal, point) - offset;
        if self.0.iter().all(|corner| beyond(corner.0) <= 0.0) {
            return;
        }
        let count = self.0.len();
        for index in 0..count {
            let ((from, label), to) = (self.0[index], self.0[if index + 1 < count { index + 1 } else { 0 }].0);
            let (is_kept, share) = (beyond(from) <= 0.0, beyond(from) / (beyond(from) - beyond(to)));
            if is_kept {
                self.0.push((from, label));
            }
            if is_kept != (beyond(to) <= 0.0) {
                self.0.push((between(from, to, share), if is_kept { neighbour } else { label }));
            }
        }
        self.0.drain(..count);
    }

    pub fn sides(&self) -> impl Iterator<Item = ([Point; 2], Option<usize>)> {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(from, to)| ([from.0, to.0], from.1))
    }

    pub fn perimeter(&self) -> f32 {
        self.sides().map(|([from, to], _)| distance(from, to)).sum()
    }

    pub fn area(&self) -> f32 {
        0.5 * self.sides().map(|(ends, _)| cross(ends)).sum::<f32>()
    }

    /// `None` if nothing is left of it.
    pub fn centroid(&self) -> Option<Point> {
        let moment = |axis: usize| self.sides().map(|(ends, _)| (ends[0][axis] + ends[1][axis]) * cross(ends)).sum();
        let area = Some(self.area()).filter(|&area| area > 1e-3)?;
        Some([0, 1].map(moment).map(|moment: f32| moment / (6.0 * area)))
    }

    /// The distance from a point to its furthest corner.
    pub fn reach_from(&self, point: Point) -> f32 {
        self.0.iter().map(|corner| distance(corner.0, point)).fold(0.0, f32::max)
    }
}

fn cross([from, to]: [Point; 2]) -> f32 {
    from[0] * to[1] - from[1] * to[0]
}

/// How far along a segment its nearest point to `point` lies, from 0 to 1, and how far away that is.
#[inline]
pub(super) fn nearest_on([from, to]: [Point; 2], point: Point) -> (f32, f32) {
    let (run, offset) = ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
    let along = (dot(run, offset) / dot(run, run).max(1e-12)).clamp(0.0, 1.0);
    (along, distance(point, between(from, to, along)))
}
