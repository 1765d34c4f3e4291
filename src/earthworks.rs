//! Ways to move ground that blend into what is there.
//!
//! Each adds a smooth change to the heights, or scales their differences, and never puts a made surface in their
//! place. So the ground keeps its own gullies and spurs, and the change fades out along an uneven outline.

mod change;
mod corridor;
mod grading;
mod mounds;
mod slope_limit;
mod stations;
mod steepening;

pub(crate) use change::{Change, swell};
pub(crate) use corridor::{Leg, cells_under, corridor};
pub(crate) use mounds::{flattening, roughening};
use serde::{Deserialize, Serialize};
pub(crate) use slope_limit::Grades;
pub(crate) use steepening::steepening;

use crate::error::{Error, Result, check_range};
use crate::heightmap::Heightmap;
use crate::steps::at_once;

/// The steepest that a [pad](Earthwork::pad) is left, in percent. It is well below the 7° that counts as flat.
pub(crate) const PAD_GRADE: f32 = 9.5;
const LONGEST: f32 = 1e9;

/// One change to the ground. Places are x and z from the top left vertex, and all lengths are in the units of height.
///
/// ```
/// use bevy_landrace::{Earthwork, Heightmap};
///
/// let mut ridge = Heightmap::from_fn(101, 101, |column, _| (20.0 - column.abs_diff(50) as f32).max(0.0))?;
/// ridge.reshape(&Earthwork::way([[10.0, 50.0], [90.0, 50.0]], 6.0, 40.0), None)?;
/// assert!((10..=90).all(|column| ridge.slope([column, 50]) <= Some(40.0)));
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Earthwork {
    /// Levels a disc, and leaves it dry.
    #[non_exhaustive]
    Pad {
        /// Its middle.
        centre: [f32; 2],
        /// Its radius. The ground round it gives way over about three times that.
        radius: f32,
        /// No triangle in it is left steeper than this, in percent.
        grade: f32,
    },
    /// Cuts and fills along a line until it can be travelled, and leaves it dry. Ground that will do is left alone.
    #[non_exhaustive]
    Way {
        /// The corners of its middle line.
        points: Vec<[f32; 2]>,
        /// Its width. The deeper a cut, the further to its sides the ground is lowered with it.
        width: f32,
        /// No triangle in it is left steeper than this, in percent, along it or across it.
        grade: f32,
    },
    /// Heaps up a hill.
    #[non_exhaustive]
    Raise {
        /// Its middle.
        centre: [f32; 2],
        /// No ground further away than this is moved.
        radius: f32,
        /// How far its middle rises.
        height: f32,
    },
    /// Sinks a hollow.
    #[non_exhaustive]
    Lower {
        /// Its middle.
        centre: [f32; 2],
        /// No ground further away than this is moved.
        radius: f32,
        /// How far its middle sinks.
        depth: f32,
    },
}

impl Earthwork {
    /// The most points that a way may have.
    pub const MAX_POINTS: usize = 4096;

    /// A [pad](Self::Pad) that is flat enough to build on.
    pub fn pad(centre: [f32; 2], radius: f32) -> Self {
        Self::graded_pad(centre, radius, PAD_GRADE)
    }

    /// A [pad](Self::Pad) of any grade, in percent.
    pub fn graded_pad(centre: [f32; 2], radius: f32, grade: f32) -> Self {
        Self::Pad { centre, radius, grade }
    }

    /// A [way](Self::Way), with its grade in percent.
    pub fn way(points: impl IntoIterator<Item = [f32; 2]>, width: f32, grade: f32) -> Self {
        Self::Way { points: points.into_iter().collect(), width, grade }
    }

    /// A [hill](Self::Raise).
    pub fn raise(centre: [f32; 2], radius: f32, height: f32) -> Self {
        Self::Raise { centre, radius, height }
    }

    /// A [hollow](Self::Lower).
    pub fn lower(centre: [f32; 2], radius: f32, depth: f32) -> Self {
        Self::Lower { centre, radius, depth }
    }

    /// Refuses values that are out of range, and places that are off a map of this extent.
    pub(crate) fn validate(&self, extent: [f32; 2]) -> Result<()> {
        let (Self::Pad { radius: size, .. }
        | Self::Way { width: size, .. }
        | Self::Raise { radius: size, .. }
        | Self::Lower { radius: size, .. }) = self;
        if !(*size > 0.0 && *size <= LONGEST) {
            return Err(Error::setting("an earthwork's radius or width", size, format!("above 0, up to {LONGEST}")));
        }
        match self {
            Self::Pad { grade, .. } | Self::Way { grade, .. } => {
                check_range("an earthwork's grade", *grade, 0.01..=1e4)
            }
            Self::Raise { height, .. } => check_range("an earthwork's height", *height, 0.0..=LONGEST),
            Self::Lower { depth, .. } => check_range("an earthwork's depth", *depth, 0.0..=LONGEST),
        }?;
        check_range("the number of a way's points", self.points().len(), 1..=Self::MAX_POINTS)?;
        // The extent is a product, which may round to just under what was asked for.
        let is_on_map = |point: &&[f32; 2]| (0..2).all(|axis| (0.0..=1.001 * extent[axis]).contains(&point[axis]));
        self.points().iter().find(|point| !is_on_map(point)).map_or(Ok(()), |point| {
            let expected = format!("on the map, which runs from [0, 0] to {extent:?}");
            Err(Error::setting("an earthwork's place", format!("{point:?}"), expected))
        })
    }

    fn points(&self) -> &[[f32; 2]] {
        match self {
            Self::Way { points, .. } => points,
            Self::Pad { centre, .. } | Self::Raise { centre, .. } | Self::Lower { centre, .. } => {
                std::slice::from_ref(centre)
            }
        }
    }

    /// Its points in the cells of `map`.
    fn line_on(&self, map: &Heightmap) -> Vec<[f32; 2]> {
        let on_axis =
            |point: &[f32; 2], axis: usize| (point[axis] / map.cell_size()).clamp(0.0, (map.sides()[axis] - 1) as f32);
        self.points().iter().map(|point| [on_axis(point, 0), on_axis(point, 1)]).collect()
    }

    /// The cells of `map` that a pad or a way promises a grade on.
    pub(crate) async fn grades_on(&self, map: &Heightmap) -> Option<Grades> {
        let (half_width, grade) = match *self {
            Self::Pad { radius, grade, .. } => (radius, grade),
            Self::Way { width, grade, .. } => (width / 2.0, grade),
            Self::Raise { .. } | Self::Lower { .. } => return None,
        };
        let (line, half_width) = (self.line_on(map), (half_width / map.cell_size()).min(1e5));
        let leg = |at: usize| Leg { ends: [line[at.saturating_sub(1)], line[at]], half_width, verge: 0.0 };
        let cells = cells_under(&(0..line.len()).map(leg).collect::<Vec<_>>(), map.sides()).await;
        let rise = grade / 100.0 * map.cell_size();
        Some(Grades { cells, rise, steps: Vec::new() })
    }

    /// [`Heightmap::reshape`] for an earthwork that is known to be valid.
    pub(crate) async fn apply(&self, map: &mut Heightmap, sea_level: Option<f32>) {
        let (cell, last) = (map.cell_size(), [map.width() - 1, map.height() - 1].map(|last| last as f32));
        let line = self.line_on(map);
        let (half_width, grade) = match *self {
            Self::Pad { radius, grade, .. } => (radius, grade),
            Self::Way { width, grade, .. } => (width / 2.0, grade),
            Self::Raise { radius, height, .. } => return mounds::hill(map, line[0], radius / cell).add_to(map, height),
            Self::Lower { radius, depth, .. } => return mounds::basin(map, line[0], radius / cell).add_to(map, -depth),
        };
        grading::grade(map, &line, (half_width / cell).min(last[0] + last[1]), grade / 100.0 * cell, sea_level).await;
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
