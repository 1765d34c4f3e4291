//! The turns and mirrorings under which a battlefield stays the same. They are about the origin, which is its middle.

use std::f32::consts::TAU;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::math::distance;
use crate::math::line::{Point, between};

/// How the players' parts of a battlefield relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace::battlefield")]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Symmetry {
    /// The same after half a turn about the middle. It needs an even number of players.
    Point,
    /// Left and right are mirror images, and for 4 or 8 players so are top and bottom. It needs an even number.
    Mirror,
    /// The same after a turn from one player to the next. More than two players need a square map.
    Rotation,
    /// Each player has other ground, and as much of it.
    None,
}

impl Symmetry {
    const ALL: [Self; 4] = [Self::Point, Self::Mirror, Self::Rotation, Self::None];
}

impl fmt::Display for Symmetry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(["point", "mirror", "rotation", "none"][*self as usize])
    }
}

impl FromStr for Symmetry {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = Self::ALL.into_iter().find(|symmetry| symmetry.to_string().eq_ignore_ascii_case(name.trim()));
        known.ok_or_else(|| Error::setting("symmetry", format!("{name:?}"), "point, mirror, rotation or none"))
    }
}

pub(super) fn dot(one: Point, other: Point) -> f32 {
    one[0] * other[0] + one[1] * other[1]
}

/// The unit vector that is so many whole turns from the x axis. Quarter turns are exact.
pub(super) fn heading(turns: f32) -> Point {
    [libm::cosf(TAU * turns), libm::sinf(TAU * turns)].map(|part| if part.abs() < 1e-6 { 0.0 } else { part })
}

/// A turn or a mirroring, as the rows of its matrix.
#[derive(Clone, Copy)]
pub(super) struct Isometry([Point; 2]);

impl Isometry {
    #[inline]
    pub fn apply(self, point: Point) -> Point {
        self.0.map(|row| dot(row, point))
    }

    pub fn undo(self, point: Point) -> Point {
        [0, 1].map(|axis| dot(self.0.map(|row| row[axis]), point))
    }

    /// The nearest point that it leaves in place.
    fn fixed_point(self, point: Point) -> Point {
        let [[a, b], [c, d]] = self.0;
        if a * d - b * c < 0.0 { between(point, self.apply(point), 0.5) } else { [0.0; 2] }
    }
}

/// All the isometries of one symmetry. The first leaves everything in place.
#[derive(Clone)]
pub(super) struct Group {
    pub isometries: Vec<Isometry>,
    /// The inward normals of a wedge whose images cover the plane once.
    wedge: [Point; 2],
}

impl Group {
    pub fn new(symmetry: Symmetry, players: usize) -> Self {
        let flips = |signs: &[Point]| signs.iter().map(|&[x, y]| Isometry([[x, 0.0], [0.0, y]])).collect();
        let turns = |count: usize| {
            let turn = |number| heading(number as f32 / count as f32);
            let [along, across] = heading(0.5 / count as f32);
            let isometries = (0..count).map(turn).map(|[cos, sin]| Isometry([[cos, -sin], [sin, cos]])).collect();
            Self { isometries, wedge: [[across, along], [across, -along]] }
        };
        match symmetry {
            Symmetry::None => turns(1),
            Symmetry::Point => turns(2),
            Symmetry::Rotation => turns(players),
            Symmetry::Mirror if players.is_multiple_of(4) => Self {
                isometries: flips(&[[1.0, 1.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0]]),
                wedge: [[1.0, 0.0], [0.0, 1.0]],
            },
            Symmetry::Mirror => Self { isometries: flips(&[[1.0, 1.0], [-1.0, 1.0]]), wedge: [[1.0, 0.0]; 2] },
        }
    }

    pub fn order(&self) -> usize {
        self.isometries.len()
    }

    pub fn images(&self, point: Point) -> impl Iterator<Item = Point> {
        self.isometries.iter().map(move |isometry| isometry.apply(point))
    }

    /// `point`, moved onto an axis or the middle if it would be within `least` of an image of itself.
    pub fn snapped(&self, point: Point, least: f32) -> Point {
        let snap = |point, isometry: &Isometry| {
            if distance(point, isometry.apply(point)) < least { isometry.fixed_point(point) } else { point }
        };
        self.isometries[1..].iter().fold(point, snap)
    }

    /// The images of a point that differ. One on an axis has fewer.
    pub fn distinct_images(&self, point: Point) -> impl Iterator<Item = Point> {
        let is_new = move |&(number, image): &(usize, Point)| {
            self.images(point).take(number).all(|earlier| distance(earlier, image) > 1e-4)
        };
        self.images(point).enumerate().filter(is_new).map(|(_, image)| image)
    }

    /// How far a point is inside the wedge.
    #[inline]
    pub fn depth_in_wedge(&self, point: Point) -> f32 {
        dot(self.wedge[0], point).min(dot(self.wedge[1], point))
    }
}
