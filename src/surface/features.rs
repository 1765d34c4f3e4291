//! Rivers, lakes and roads, as a level reports them.

use serde::Serialize;

use crate::heightmap::{Cell, Heightmap};
use crate::math::distance;

/// A river. Its surface never rises from one point to the next.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct River {
    /// Neighbouring vertices as `[column, row]`, from its source to its mouth. A river that joins another goes on with
    /// that one's points.
    pub points: Vec<[usize; 2]>,
    /// Its width at each point, in the units of height. In a lake, it is the width that it would have had.
    pub widths: Vec<f32>,
    /// The middle of each stretch between deep ones that can be waded.
    pub fords: Vec<[usize; 2]>,
    /// Where it ends.
    pub mouth: Mouth,
}

/// Where a river ends. It runs on through any lake on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mouth {
    /// Its last point is in the sea.
    Sea,
    /// Its last point is on the map's rim.
    Rim,
}

/// A lake above sea level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Lake {
    /// The height of its surface.
    pub level: f32,
    /// The number of vertices that it covers.
    pub cells: usize,
    /// The vertex of it by which a river leaves, as `[column, row]`.
    pub outlet: [usize; 2],
}

/// A road from a site or a flat pin to the first of the sites.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Road {
    /// Neighbouring vertices as `[column, row]`. A road that joins another goes on with that one's points.
    pub points: Vec<[usize; 2]>,
    /// In the units of height.
    pub width: f32,
    /// The steepest step from one point to the next, in percent.
    pub steepest: f32,
    /// Whether that is within the goal's grade and three quarters of its slope limit, and the body can get to every point.
    pub open: bool,
}

impl Road {
    /// As it is on `map`, where it may be as steep as `grade`. Whether the body can get to it is not yet known.
    pub(crate) fn on(map: &Heightmap, points: Vec<Cell>, width: f32, grade: f32) -> Self {
        let steepest = Self::steepest_step(map, &points);
        Self { points, width, steepest, open: steepest <= grade }
    }

    /// In percent.
    pub(crate) fn steepest_step(map: &Heightmap, points: &[Cell]) -> f32 {
        let grade = |step: &[Cell]| {
            let [one, other] =
                [step[0], step[1]].map(|[column, row]| (map.at(column, row), [column as f32, row as f32]));
            100.0 * (one.0 - other.0).abs() / (distance(one.1, other.1) * map.cell_size())
        };
        points.windows(2).map(grade).fold(0.0, f32::max)
    }
}
