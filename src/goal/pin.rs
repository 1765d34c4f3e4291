//! The designer's marks on a map.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::body::CLEARANCE;
use crate::error::{Error, Result, check_range};
use crate::heightmap::Window;

/// What a [`Pin`] asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PinKind {
    /// A player site is at its centre or, if that is too near the rim for the body, elsewhere in the disc.
    Start,
    /// The disc is below 7°, dry, and joined to the sites.
    Flat,
    /// The disc is under water.
    Water,
    /// The highest ground within three radii lies in the disc, and stands well above the ground at that distance.
    Peak,
}

impl PinKind {
    const NAMES: [(Self, &str); 4] =
        [(Self::Start, "start"), (Self::Flat, "flat"), (Self::Water, "water"), (Self::Peak, "peak")];
}

/// Something that a level must have at a given place, whatever its seed.
///
/// It prints and parses as `KIND:X,Y[,R]`.
///
/// ```
/// use bevy_landrace::Pin;
///
/// assert_eq!("flat:0.5,0.5,0.06".parse::<Pin>()?, Pin::flat([0.5, 0.5]).radius(0.06));
/// assert!("water:1.5,0.5".parse::<Pin>().is_err());
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pin {
    /// What must be there.
    pub kind: PinKind,
    /// Its centre, as shares of the map's width and height from the top left.
    pub place: [f64; 2],
    /// The radius of its disc, as a share of the map's shorter side. From 0.001 to 0.5.
    pub radius: f64,
}

/// A pin, and whether a level has what it asks for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct PinReport {
    /// The pin.
    #[serde(flatten)]
    pub pin: Pin,
    /// Whether it is met.
    pub met: bool,
}

impl Pin {
    /// The most pins that a level may have.
    pub const MAX_COUNT: usize = 64;
    const USUAL_RADIUS: f64 = 0.03;

    /// A pin with a radius of 0.03.
    pub fn new(kind: PinKind, place: [f64; 2]) -> Self {
        Self { kind, place, radius: Self::USUAL_RADIUS }
    }

    /// A [player's start](PinKind::Start). Pinned starts come first among the sites, in their order.
    pub fn start(place: [f64; 2]) -> Self {
        Self::new(PinKind::Start, place)
    }

    /// A [flat place](PinKind::Flat).
    pub fn flat(place: [f64; 2]) -> Self {
        Self::new(PinKind::Flat, place)
    }

    /// [Water](PinKind::Water).
    pub fn water(place: [f64; 2]) -> Self {
        Self::new(PinKind::Water, place)
    }

    /// A [peak](PinKind::Peak).
    pub fn peak(place: [f64; 2]) -> Self {
        Self::new(PinKind::Peak, place)
    }

    /// Sets the [radius](field@Self::radius).
    pub fn radius(self, share: f64) -> Self {
        Self { radius: share, ..self }
    }

    /// Refuses a place that is off the map, and a radius that is out of range.
    pub fn validate(&self) -> Result<()> {
        check_range("a pin's x", self.place[0], 0.0..=1.0)?;
        check_range("a pin's y", self.place[1], 0.0..=1.0)?;
        check_range("a pin's radius", self.radius, 0.001..=0.5)
    }

    /// Where it lies on a map of these sides. On a coarse one it is widened, so that it always holds a vertex.
    pub(crate) fn on(&self, sides: [usize; 2]) -> Disc {
        let centre = [0, 1].map(|axis| (self.place[axis] * (sides[axis] - 1) as f64) as f32);
        Disc { centre, radius: ((self.radius * (sides[0].min(sides[1]) - 1) as f64) as f32).max(0.75), sides }
    }
}

/// A pin's disc, in cells.
#[derive(Clone, Copy)]
pub(crate) struct Disc {
    pub centre: [f32; 2],
    pub radius: f32,
    sides: [usize; 2],
}

impl Disc {
    /// The vertex nearest its centre.
    pub fn middle(&self) -> [usize; 2] {
        self.centre.map(|at| at.round() as usize)
    }

    /// The vertex nearest its centre that is far enough from the rim for a body of `radius` cells.
    pub fn standing_place(&self, radius: f32) -> [usize; 2] {
        [0, 1].map(|axis| {
            let last = self.sides[axis] - 1;
            let margin = ((radius + CLEARANCE).ceil() as usize).min(last / 2);
            self.middle()[axis].clamp(margin, last - margin)
        })
    }

    pub fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        Window::disc(self.centre, self.radius, self.sides)
    }

    pub fn with_radius(self, radius: f32) -> Self {
        Self { radius, ..self }
    }

    /// How far a vertex is from its centre.
    pub fn distance(&self, cell: [usize; 2]) -> f32 {
        crate::math::distance(cell.map(|at| at as f32), self.centre)
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = PinKind::NAMES.iter().find(|named| named.0 == self.kind).map_or("", |named| named.1);
        write!(formatter, "{name}:{},{}", self.place[0], self.place[1])?;
        if self.radius == Self::USUAL_RADIUS { Ok(()) } else { write!(formatter, ",{}", self.radius) }
    }
}

impl FromStr for Pin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed =
            || Error::setting("a pin", format!("{text:?}"), "KIND:X,Y or KIND:X,Y,R, such as start:0.15,0.2");
        let (name, numbers) = text.split_once(':').ok_or_else(malformed)?;
        let known = PinKind::NAMES.iter().find(|named| named.1.eq_ignore_ascii_case(name.trim()));
        let (kind, _) =
            *known.ok_or_else(|| Error::setting("a pin's kind", format!("{name:?}"), "start, flat, water or peak"))?;
        let numbers: Result<Vec<f64>, _> = numbers.split(',').map(|number| number.trim().parse()).collect();
        let pin = match numbers.map_err(|_| malformed())?[..] {
            [x, y] => Self::new(kind, [x, y]),
            [x, y, radius] => Self::new(kind, [x, y]).radius(radius),
            _ => return Err(malformed()),
        };
        pin.validate().map(|()| pin)
    }
}
