//! A program's ground, without end.

mod rays;

use std::ops::Range;

use serde::Serialize;

use super::evaluator::at_crossings;
use super::view::FURTHEST;
use super::{Program, View};
use crate::error::{Result, check_range};
use crate::finish::{Finish, FinishSettings, Heights, Shape, Version};
use crate::goal::{Goal, Level, OpenGround, Planting, Report, Scatter, Soil, Spot, plant};
use crate::heightmap::{Heightfield, Heightmap, is_height};
use crate::surface::{Climate, Country, Surface};

/// A program laid on a grid that goes on in every direction. With the `plugin` feature it is a component, and with
/// `render` it is drawn around the viewers.
///
/// Its home view lies just where a `Terrain` of that view would: x and z are 0 at its middle. Where the program has no
/// finite height, the ground is at 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Endless {
    program: Program,
    home: View,
    goal: Goal,
    climate: Climate,
    reach: f32,
    version: Version,
    pub(super) away: Option<AwayReport>,
}

/// How well a goal holds away from home. Each figure is the mean and the standard deviation over some views that were
/// not bred on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AwayReport {
    /// How many views were measured.
    pub views: usize,
    /// The share in each view's largest walkable area. The view's border cuts off ground that is joined beyond it.
    pub accessible: [f64; 2],
    /// The share that is walkable.
    pub walkable: [f64; 2],
    /// The share under water.
    pub water: [f64; 2],
}

impl AwayReport {
    pub(super) fn of(reports: &[Report]) -> Self {
        let spread = |share: fn(&Report) -> f64| {
            let mean =
                |of: &dyn Fn(f64) -> f64| reports.iter().map(share).map(of).sum::<f64>() / reports.len().max(1) as f64;
            let middle = mean(&|value| value);
            [middle, mean(&|value| (value - middle) * (value - middle)).sqrt()]
        };
        let (accessible, walkable, water) =
            (spread(|report| report.accessible), spread(|report| report.walkable), spread(|report| report.water));
        Self { views: reports.len(), accessible, walkable, water }
    }
}

impl Endless {
    /// The ground of a program that has its sea level and its scale written in, as a bred one has. The goal gives the
    /// slope limit, and says whether there is a sea.
    pub fn new(program: Program, home: View, goal: Goal) -> Result<Self> {
        home.validate().and(goal.validate())?;
        let home = View { origin: home.point([0, 0]), tile: [0; 2], ..home };
        let (climate, reach) = (Climate::default(), 8.0 * home.extent);
        Ok(Self { program, home, goal, climate, reach, version: Version::LATEST, away: None })
    }

    /// The same ground, whose views get their sites and their verdicts from the steps of `version`.
    pub(super) fn finished_as(self, version: Version) -> Self {
        Self { version, ..self }
    }

    /// Sets how far from a viewer it is drawn. That is eight home views unless set.
    pub fn with_reach(self, reach: f32) -> Result<Self> {
        check_range("reach", reach, self.cell_size()..=1e6 * self.cell_size()).map(|()| Self { reach, ..self })
    }

    /// Sets what decides its covers and its colours, such as a [`Landform`](crate::Landform)'s climate.
    pub fn with_climate(self, climate: Climate) -> Result<Self> {
        climate.validate().map(|()| Self { climate, ..self })
    }

    /// What decides its covers, and the colours that it is drawn in unless it is given others.
    pub fn climate(&self) -> &Climate {
        &self.climate
    }

    /// How far from a viewer it is drawn.
    pub fn reach(&self) -> f32 {
        self.reach
    }

    /// The formula.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The view that it was bred on first.
    pub fn home(&self) -> View {
        self.home
    }

    /// What it was bred to.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// How well the goal holds away from home. A search measures this last, so its previews have none.
    pub fn away(&self) -> Option<&AwayReport> {
        self.away.as_ref()
    }

    /// The distance between neighbouring vertices.
    pub fn cell_size(&self) -> f32 {
        self.home.cell_size()
    }

    /// The view that is so many to the right of and below home, measured against the goal.
    pub fn level(&self, tile: [i64; 2]) -> Result<Level> {
        let view = self.home.tile(tile);
        view.validate()?;
        let heightmap = Heightmap::from_valid(view.size[0], view.size[1], view.cell_size(), self.heights(&view.axes()));
        let settings =
            FinishSettings { version: self.version, ..FinishSettings::default().goal(self.goal).climate(self.climate) };
        Ok(Finish::at_once(Shape::new(heightmap, Heights::Final), settings).level)
    }

    /// The height at an x and a z, on the same triangles as the finest mesh and the collider.
    pub fn height_at(&self, point: [f64; 2]) -> f32 {
        self.pointwise().height_at(point)
    }

    /// Horn's slope at the vertex nearest an x and a z, in percent.
    pub fn slope_at(&self, point: [f64; 2]) -> f32 {
        let ground = self.pointwise();
        ground.slope(ground.nearest(point))
    }

    /// What lies at an x and a z. Its moisture and its covers follow from the ground near by, and its flow is 0.
    pub fn surface_at(&self, point: [f64; 2]) -> Surface {
        self.pointwise().surface_at(point)
    }

    /// Whether the vertex nearest an x and a z is below the slope limit and not under water.
    pub fn is_walkable(&self, point: [f64; 2]) -> bool {
        let is_dry = || self.goal.sea_level().is_none_or(|sea| self.vertex(self.place(point).map(f64::round)) >= sea);
        point.iter().all(|along| along.is_finite()) && f64::from(self.slope_at(point)) < self.goal.slope && is_dry()
    }

    /// The spots whose x and z are in these ranges. Neighbouring areas fit together with none lost or doubled.
    pub fn scatter(&self, scatter: &Scatter, area: [Range<f64>; 2]) -> Result<Vec<Spot>> {
        self.pointwise().spots(scatter, area)
    }

    /// The same for each of `plantings`.
    pub fn plant(&self, plantings: &[Planting], area: [Range<f64>; 2]) -> Result<Vec<Vec<Spot>>> {
        plant(&self.pointwise(), plantings, area)
    }

    pub(crate) fn country(&self) -> Country {
        let (slope_limit, sea_level) = (self.goal.slope as f32, self.goal.sea_level());
        Country {
            side: self.home.extent,
            cell_size: self.cell_size(),
            slope_limit,
            sea_level,
            datum: 0.0,
            climate: self.climate,
            surrounds: None,
        }
    }

    /// For a few points, each of which is worked out by itself.
    pub(crate) fn pointwise(&self) -> OpenGround<impl Fn([i64; 2]) -> f32> {
        let body = self.goal.body_radius(self.cell_size()).map_or(0.0, |radius| radius / self.cell_size());
        let height = |cell: [i64; 2]| self.vertex(cell.map(|at| at as f64));
        OpenGround { country: self.country(), corner: self.corner(), body, height }
    }

    /// The cells a side of a [chunk](Self::chunk_at).
    pub const CHUNK_CELLS: usize = 64;

    /// The chunk that an x and a z lie in. Chunks are counted along x and z from the home view's top left corner.
    pub fn chunk_at(&self, point: [f64; 2]) -> [i64; 2] {
        self.place(point).map(|along| (along / Self::CHUNK_CELLS as f64).floor() as i64)
    }

    /// A [chunk](Self::chunk_at) for a physics engine.
    pub fn heightfield(&self, chunk: [i64; 2]) -> Heightfield {
        let (cells, cell_size) = (Self::CHUNK_CELLS, self.cell_size());
        let line = |at: i64, index: usize| at.saturating_mul(cells as i64).saturating_add(index as i64);
        let lines = chunk.map(|at| (0..=cells).map(|index| line(at, index)).collect());
        let map = Heightmap::from_valid(cells + 1, cells + 1, cell_size, self.heights_on(&lines));
        let middle =
            |axis: usize| self.corner()[axis] + (chunk[axis] as f64 + 0.5) * cells as f64 * f64::from(cell_size);
        Heightfield { centre: [middle(0) as f32, 0.0, middle(1) as f32], ..map.heightfield() }
    }

    /// The x and the z of column 0, row 0.
    pub(crate) fn corner(&self) -> [f64; 2] {
        self.home.size.map(|side| -0.5 * (side - 1) as f64 * f64::from(self.cell_size()))
    }

    /// The column and the row at an x and a z.
    pub(crate) fn place(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] - self.corner()[axis]) / f64::from(self.cell_size()))
    }

    /// The program's X at a column, or its Y at a row.
    fn coordinate(&self, axis: usize, line: f64) -> f64 {
        self.home.origin[axis] + line * (f64::from(self.cell_size()) / self.home.zoom[axis])
    }

    fn vertex(&self, place: [f64; 2]) -> f32 {
        let [x, y] = [0, 1].map(|axis| self.coordinate(axis, place[axis]));
        let is_near = [x, y].iter().all(|along| along.abs() <= FURTHEST);
        is_near.then(|| self.program.at(x, y) as f32).filter(|&height| is_height(height)).unwrap_or(0.0)
    }

    /// The heights where some columns cross some rows, row by row. This is far quicker than one vertex at a time.
    pub(crate) fn heights_on(&self, lines: &[Vec<i64>; 2]) -> Vec<f32> {
        self.heights(&[0, 1].map(|axis| lines[axis].iter().map(|&line| self.coordinate(axis, line as f64)).collect()))
    }

    fn heights(&self, axes: &[Vec<f64>; 2]) -> Vec<f32> {
        if !axes.iter().flatten().all(|along| along.abs() <= FURTHEST) {
            return vec![0.0; axes[0].len() * axes[1].len()];
        }
        let mut heights = at_crossings(&self.program, axes);
        heights.iter_mut().filter(|height| !is_height(**height)).for_each(|hole| *hole = 0.0);
        heights
    }
}
