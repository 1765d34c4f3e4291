//! A heightmap together with its measurements.

use super::building;
use super::fairness::Field;
use super::fit::{Precision, height_spread};
use super::slopes::Slopes;
use super::{DRAFT_SIZE, Goal, Mask, Report, sites};
use crate::error::{Result, check_range};
use crate::heightmap::{Heightmap, scaled_sides};

/// A terrain that has been measured against a [`Goal`]. It cannot be changed, so its report is always true of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    heightmap: Heightmap,
    report: Report,
    walkable: Mask,
    accessible: Mask,
    buildable: Mask,
}

impl Level {
    /// The heights.
    pub fn heightmap(&self) -> &Heightmap {
        &self.heightmap
    }

    /// The measurements, and whether they meet the goal.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The vertices that are below the slope limit and not under water.
    pub fn walkable(&self) -> &Mask {
        &self.walkable
    }

    /// The largest 4-connected part of [`Self::walkable`].
    pub fn accessible(&self) -> &Mask {
        &self.accessible
    }

    /// The accessible vertices that lie in a square of 9×9 which are all below 7°. This is Olsen's measure.
    pub fn buildable(&self) -> &Mask {
        &self.buildable
    }

    /// Gives up the measurements for the heights.
    pub fn into_heightmap(self) -> Heightmap {
        self.heightmap
    }
}

/// A level of known make-up, built in short steps.
pub(crate) trait Build: Send + 'static {
    /// Gives the level at the last step.
    fn step(&mut self) -> Result<Option<Level>>;
}

impl<F: FnMut() -> Result<Option<Level>> + Send + 'static> Build for F {
    fn step(&mut self) -> Result<Option<Level>> {
        self()
    }
}

impl Goal {
    /// Measures a heightmap as it stands. [`Goal::fit`] scales it to the goal first.
    pub fn measure(&self, heightmap: Heightmap, sea_level: Option<f32>) -> Result<Level> {
        self.validate()?;
        check_range("sea level", sea_level.unwrap_or(0.0), -1e15..=1e15)?;
        Ok(self.survey(heightmap, sea_level, Precision::Exact).0)
    }

    /// Measures, and also returns the slopes that it worked out.
    pub(crate) fn survey(&self, heightmap: Heightmap, sea_level: Option<f32>, precision: Precision) -> (Level, Slopes) {
        let slopes = Slopes::of(&heightmap).drown(&heightmap, sea_level);
        let walkable = slopes.below(self.slope);
        let accessible = walkable.largest_area();
        let share = |cells: usize| cells as f64 / heightmap.values().len() as f64;
        let wet_cells = sea_level.map_or(0, |sea| Mask::below(heightmap.values(), heightmap.width(), sea).count());
        let edge_cells = walkable.edge_count();
        let is_draft_size = walkable.size() == [DRAFT_SIZE; 2];
        let radius = if precision == Precision::Exact { building::RADIUS } else { building::DRAFT_RADIUS };
        let buildable = building::buildable(&slopes, &accessible, radius);
        let field = Field { map: &heightmap, accessible: &accessible, buildable: &buildable };
        let (sites, fairness) = sites::choose(self, &slopes, &field, precision);
        let report = Report {
            goal_met: false,
            missed: Vec::new(),
            slope_limit: self.slope,
            cell_size: heightmap.cell_size(),
            sea_level,
            accessible_cells: accessible.count(),
            edge_cells,
            accessible: share(accessible.count()),
            walkable: share(walkable.count()),
            water: share(wet_cells),
            edges: if is_draft_size { share(edge_cells) } else { self.edges_at_draft_size(&heightmap, sea_level) },
            relief: height_spread(&heightmap, precision),
            buildable: share(buildable.count()),
            fairness,
            sites,
        };
        (Level { heightmap, report: report.judged(self), walkable, accessible, buildable }, slopes)
    }

    fn edges_at_draft_size(&self, heightmap: &Heightmap, sea_level: Option<f32>) -> f64 {
        let [width, height] = draft_sides([heightmap.width(), heightmap.height()]);
        let coarse = heightmap.point_sampled(width, height);
        Slopes::of(&coarse).drown(&coarse, sea_level).below(self.slope).edge_count() as f64 / (width * height) as f64
    }
}

/// The grid on which a map's edges are counted. The cells stay square, so an oblong map's shorter side has fewer.
pub(crate) fn draft_sides(sides: [usize; 2]) -> [usize; 2] {
    scaled_sides(sides, DRAFT_SIZE)
}
