//! Roads between the sites and the flat pins.

mod bed;
mod profile;
mod routing;

use super::branches::{Branches, cells_a_unit};
use super::worksite::Worksite;
use crate::earthworks::{Earthwork, PAD_GRADE};
use crate::goal::{CLEARANCE, Mask};
use crate::heightmap::{Cell, Heightmap};
use crate::math::line::Point;
use crate::surface::{Road, Sparse};

/// A road's half width in 512ths of the map's side, unless the body needs more.
const HALF_WIDTH: f32 = 1.5;

#[derive(Clone, Default)]
pub(super) struct Roads {
    branches: Branches,
    /// Each road's vertices.
    lines: Vec<Vec<Cell>>,
    /// In cells.
    half_width: f32,
    /// The steepest that they may be, in percent.
    grade: f32,
    /// How much of each vertex they cover.
    pub paving: Sparse<f32>,
}

impl Roads {
    /// Routes a road from each of the `stops` to the first, and cuts them into the ground. A stop is the middle of a pad,
    /// with its radius in cells.
    pub async fn lay(worksite: &mut Worksite, stops: &[(Cell, f32)], grade: f32) -> Self {
        let (map, goal) = (&worksite.map, worksite.goal());
        let half_width = (HALF_WIDTH * cells_a_unit(map)).max(goal.body_cells(map).unwrap_or(0.5) + CLEARANCE + 0.25);
        let places: Vec<Point> = stops.iter().map(|stop| stop.0.map(|at| at as f32)).collect();
        if places.len() < 2 {
            return Self::default();
        }
        // A road crosses a pad as it finds it, so a very gentle road needs flatter pads.
        if grade < 1.5 * PAD_GRADE {
            for (place, (_, radius)) in places.iter().zip(stops) {
                let pad = Earthwork::graded_pad(
                    worksite.point(*place),
                    (radius + 1.5) * worksite.map.cell_size(),
                    0.6 * grade,
                );
                worksite.dig(&pad).await;
            }
        }
        let branches = routing::join(worksite, &places, half_width, grade).await;
        let lines =
            branches.steps().into_iter().map(|steps| steps.into_iter().map(|step| step.cell).collect()).collect();
        let mut roads = Self { branches, lines, half_width, grade, paving: Sparse::default() };
        roads.cut(worksite, stops).await;
        roads
    }

    /// Grades the ground along them.
    pub async fn cut(&mut self, worksite: &mut Worksite, stops: &[(Cell, f32)]) {
        let heights = profile::heights(worksite, &self.branches, stops, self.half_width, self.grade).await;
        let plan = bed::Plan {
            branches: &self.branches,
            lines: &self.lines,
            heights,
            stops,
            half_width: self.half_width,
            grade: self.grade,
        };
        self.paving = plan.cut(worksite).await;
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether all are within their grade, and on ground that is `open`.
    pub fn are_sound(&self, map: &Heightmap, open: &Mask) -> bool {
        self.lines.iter().all(|points| {
            Road::steepest_step(map, points) <= 0.995 * self.grade && points.iter().all(|&cell| open.contains(cell))
        })
    }

    /// As they are on `map`. Whether the body can get to them is not yet known.
    pub fn measure(&self, map: &Heightmap) -> Vec<Road> {
        let road =
            |points: &Vec<Cell>| Road::on(map, points.clone(), 2.0 * self.half_width * map.cell_size(), self.grade);
        self.lines.iter().map(road).collect()
    }
}
