//! Carries out an earthwork on a map.

use super::change::Moved;
use super::corridor::{Leg, cells_under};
use super::earthwork::Earthwork;
use super::slope_limit::Grades;
use super::{grading, mounds};
use crate::error::{Result, check_range};
use crate::heightmap::Heightmap;
use crate::steps::at_once;

impl Earthwork {
    /// Its points in the cells of `map`.
    pub(super) fn line_on(&self, map: &Heightmap) -> Vec<[f32; 2]> {
        let on_axis =
            |point: &[f32; 2], axis: usize| (point[axis] / map.cell_size()).clamp(0.0, (map.sides()[axis] - 1) as f32);
        self.points().iter().map(|point| [on_axis(point, 0), on_axis(point, 1)]).collect()
    }

    /// The pieces of its middle line, which is `half_width` from its edges in the units of height.
    pub(super) fn legs_on(&self, map: &Heightmap, half_width: f32, verge: f32) -> Vec<Leg> {
        let (line, half_width) = (self.line_on(map), (half_width / map.cell_size()).min(1e5));
        (0..line.len()).map(|at| Leg { ends: [line[at.saturating_sub(1)], line[at]], half_width, verge }).collect()
    }

    /// The cells of `map` that a pad, a way or a road promises a grade on.
    pub(super) async fn grades_on(&self, map: &Heightmap) -> Option<Grades> {
        let (half_width, grade) = match *self {
            Self::Pad { radius, grade, .. } => (radius, grade),
            Self::Way { width, grade, .. } | Self::Road { width, grade, .. } => (width / 2.0, grade),
            Self::Raise { .. } | Self::Lower { .. } | Self::Crater { .. } => return None,
        };
        let cells = cells_under(&self.legs_on(map, half_width, 0.0), map.sides()).await;
        Some(Grades { cells, rise: grade / 100.0 * map.cell_size(), steps: Vec::new() })
    }

    /// [`Heightmap::reshape`] for an earthwork that is known to be valid.
    pub(crate) async fn apply(&self, map: &mut Heightmap, sea_level: Option<f32>) -> Moved {
        let (cell, last) = (map.cell_size(), [map.width() - 1, map.height() - 1].map(|last| last as f32));
        let line = self.line_on(map);
        let (half_width, grade) = match *self {
            Self::Pad { radius, grade, .. } => (radius, grade),
            Self::Way { width, grade, .. } | Self::Road { width, grade, .. } => (width / 2.0, grade),
            Self::Raise { radius, height, .. } => return mounds::hill(map, line[0], radius / cell).add_to(map, height),
            Self::Lower { radius, depth, .. } => return mounds::basin(map, line[0], radius / cell).add_to(map, -depth),
            Self::Crater { radius, depth, .. } => {
                return mounds::crater(map, line[0], radius / cell).add_to(map, depth);
            }
        };
        grading::grade(map, &line, (half_width / cell).min(last[0] + last[1]), grade / 100.0 * cell, sea_level).await
    }
}

impl Heightmap {
    /// Carries out an earthwork. Pads and ways are kept above `sea_level`, and flood nothing beside them.
    pub fn reshape(&mut self, earthwork: &Earthwork, sea_level: Option<f32>) -> Result<()> {
        earthwork.validate(self.extent())?;
        check_range("sea level", sea_level.unwrap_or(0.0), -1e15..=1e15)?;
        at_once(earthwork.apply(self, sea_level));
        Ok(())
    }
}
