//! The kinds of earthwork.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_range};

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
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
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
    /// Blasts a round bowl with a raised lip.
    #[non_exhaustive]
    Crater {
        /// Its middle.
        centre: [f32; 2],
        /// No ground further away than this is moved. The lip is at two thirds of it.
        radius: f32,
        /// How far its middle sinks. The lip rises by a quarter of that.
        depth: f32,
    },
    /// A [way](Self::Way) that also gets the [cover](crate::Cover::Road) of a road, if it is made on a level.
    #[non_exhaustive]
    Road {
        /// The corners of its middle line.
        points: Vec<[f32; 2]>,
        /// Its width.
        width: f32,
        /// No triangle in it is left steeper than this, in percent.
        grade: f32,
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

    /// A [crater](Self::Crater).
    pub fn crater(centre: [f32; 2], radius: f32, depth: f32) -> Self {
        Self::Crater { centre, radius, depth }
    }

    /// A [road](Self::Road), with its grade in percent.
    pub fn road(points: impl IntoIterator<Item = [f32; 2]>, width: f32, grade: f32) -> Self {
        Self::Road { points: points.into_iter().collect(), width, grade }
    }

    /// Refuses values that are out of range, and places that are off a map of this extent.
    pub(crate) fn validate(&self, extent: [f32; 2]) -> Result<()> {
        let (Self::Pad { radius: size, .. }
        | Self::Way { width: size, .. }
        | Self::Road { width: size, .. }
        | Self::Crater { radius: size, .. }
        | Self::Raise { radius: size, .. }
        | Self::Lower { radius: size, .. }) = self;
        if !(*size > 0.0 && *size <= LONGEST) {
            return Err(Error::setting("an earthwork's radius or width", size, format!("above 0, up to {LONGEST}")));
        }
        match self {
            Self::Pad { grade, .. } | Self::Way { grade, .. } | Self::Road { grade, .. } => {
                check_range("an earthwork's grade", *grade, 0.01..=1e4)
            }
            Self::Raise { height, .. } => check_range("an earthwork's height", *height, 0.0..=LONGEST),
            Self::Lower { depth, .. } | Self::Crater { depth, .. } => {
                check_range("an earthwork's depth", *depth, 0.0..=LONGEST)
            }
        }?;
        check_range("the number of a way's points", self.points().len(), 1..=Self::MAX_POINTS)?;
        // The extent is a product, which may round to just under what was asked for.
        let is_on_map = |point: &&[f32; 2]| (0..2).all(|axis| (0.0..=1.001 * extent[axis]).contains(&point[axis]));
        self.points().iter().find(|point| !is_on_map(point)).map_or(Ok(()), |point| {
            let expected = format!("on the map, which runs from [0, 0] to {extent:?}");
            Err(Error::setting("an earthwork's place", format!("{point:?}"), expected))
        })
    }

    pub(super) fn points(&self) -> &[[f32; 2]] {
        match self {
            Self::Way { points, .. } | Self::Road { points, .. } => points,
            Self::Pad { centre, .. }
            | Self::Raise { centre, .. }
            | Self::Lower { centre, .. }
            | Self::Crater { centre, .. } => std::slice::from_ref(centre),
        }
    }
}
