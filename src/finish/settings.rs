//! What every terrain's settings have in common.

use serde::{Deserialize, Serialize};

use super::frame::Frame;
use super::shape::Heights;
use crate::earthworks::Earthwork;
use crate::error::{Error, Result, check_range};
use crate::goal::{Conflict, Goal, Pin, Request};
use crate::heightmap::{Erosion, Heightmap};
use crate::landform::Landform;
use crate::surface::Climate;

/// The most earthworks that one level may have. That is two days of 60 a second.
pub(crate) const MOST_EARTHWORKS: usize = 10_000_000;

/// How to make a level of a heightmap of your own, just as the breeders make one of theirs. With the `plugin` feature
/// it is also a component, beside `FromAsset<Heightmap>`.
///
/// The heights may be in any unit, since the goal sets the sea and the scale. The map keeps its size and its cell size.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let bowl = Heightmap::from_fn(129, 97, |column, row| (column.abs_diff(64).pow(2) + row.abs_diff(48).pow(2)) as f32)?;
/// let settings = FinishSettings::default().goal(Goal::default().players(3).body(1.5)).pin(Pin::start([0.25, 0.5]));
/// let level = settings.finish(bowl)?;
/// assert!(level.report().goal_met && level.report().sites[0] == [32, 48]);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct FinishSettings {
    /// Of the erosion. 0 unless set.
    pub seed: u64,
    /// What the level must be.
    pub goal: Goal,
    /// What weathers it. There is none unless set, but for a little where rivers need valleys. Its sea level is the level's own, whatever is set here.
    pub erosion: Erosion,
    /// What must be where.
    pub pins: Vec<Pin>,
    /// The designer's own changes. They are made last, in order, and the level is measured after them.
    pub earthworks: Vec<Earthwork>,
    /// What grows and lies on it, and its colours.
    pub climate: Climate,
    #[cfg_attr(feature = "plugin", reflect(ignore, clone, default = "Version::latest"))]
    pub(crate) version: Version,
}

/// Which steps finish a level. A file that does not say is of the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Version {
    /// No ground is moved, and sites are for a point.
    #[default]
    First,
    /// Pins, a body, drainage, water, roads and construction.
    Second,
}

impl Version {
    pub const LATEST: Self = Self::Second;

    #[cfg(feature = "plugin")]
    fn latest() -> Self {
        Self::LATEST
    }
}

/// The setters that the settings of every terrain share. They have the fields `seed`, `goal`, `erosion`, `climate`, `pins`
/// and `earthworks`.
macro_rules! shared_setters {
    ($(#[$goal_doc:meta])*) => {
        /// Sets the [seed](field@Self::seed).
        pub fn seed(self, seed: u64) -> Self {
            Self { seed, ..self }
        }

        /// Sets the [goal](field@Self::goal).
        $(#[$goal_doc])*
        pub fn goal(self, goal: $crate::goal::Goal) -> Self {
            Self { goal, ..self }
        }

        /// Sets the [erosion](field@Self::erosion).
        pub fn erosion(self, erosion: $crate::heightmap::Erosion) -> Self {
            Self { erosion, ..self }
        }

        /// Sets the [climate](field@Self::climate).
        pub fn climate(self, climate: $crate::surface::Climate) -> Self {
            Self { climate, ..self }
        }

        /// Adds a [pin](field@Self::pins).
        pub fn pin(self, pin: $crate::goal::Pin) -> Self {
            self.pins([pin])
        }

        /// Adds [pins](field@Self::pins).
        pub fn pins(mut self, pins: impl IntoIterator<Item = $crate::goal::Pin>) -> Self {
            self.pins.extend(pins);
            self
        }

        /// Adds an [earthwork](field@Self::earthworks).
        pub fn earthwork(mut self, earthwork: $crate::earthworks::Earthwork) -> Self {
            self.earthworks.push(earthwork);
            self
        }
    };
}
pub(crate) use shared_setters;

impl Default for FinishSettings {
    fn default() -> Self {
        Self::of(0, Goal::default(), Erosion::none(), &[], &[])
    }
}

impl FinishSettings {
    /// The part of a breeder's settings that finishes its levels.
    pub(crate) fn of(seed: u64, goal: Goal, erosion: Erosion, pins: &[Pin], earthworks: &[Earthwork]) -> Self {
        Self {
            seed,
            goal,
            erosion,
            pins: pins.to_vec(),
            earthworks: earthworks.to_vec(),
            climate: Climate::default(),
            version: Version::LATEST,
        }
    }

    shared_setters!();

    /// Takes the goal, the erosion and the climate of a landform.
    pub fn landform(self, landform: &Landform) -> Self {
        self.goal(landform.goal).erosion(landform.erosion).climate(landform.climate)
    }

    /// Refuses values that are out of range, and earthworks that are off `heightmap`.
    pub fn validate(&self, heightmap: &Heightmap) -> Result<()> {
        self.validate_over(heightmap.extent())
    }

    /// The terms that contradict one another on `heightmap`. Settings that are not valid have none.
    pub fn conflicts(&self, heightmap: &Heightmap) -> Vec<Conflict> {
        let frame = Frame { sides: heightmap.sides(), extent: heightmap.longer_side() };
        self.validate(heightmap).map_or_else(|_| Vec::new(), |()| self.conflicts_in(frame, true))
    }

    pub(crate) fn validate_over(&self, extents: [f32; 2]) -> Result<()> {
        self.goal.validate()?;
        self.erosion.validate()?;
        self.climate.validate()?;
        check_range("the number of pins", self.pins.len(), 0..=Pin::MAX_COUNT)?;
        self.pins.iter().try_for_each(Pin::validate)?;
        if self.version == Version::First && self.needs_construction() {
            return Err(Error::setting(
                "the version of the step \"sites\"",
                1,
                "2 in a recipe that has pins, a body, water, roads, or erosion with uplift, ice or strata",
            ));
        }
        check_range("the number of earthworks", self.earthworks.len(), 0..=MOST_EARTHWORKS)?;
        self.earthworks.iter().try_for_each(|earthwork| earthwork.validate(extents))
    }

    pub(crate) fn validate_in(&self, frame: Frame) -> Result<()> {
        frame.validate().and_then(|()| self.validate_over(frame.extents()))
    }

    /// For valid settings. `sets_water` is false where the shape brings its own sea.
    pub(crate) fn conflicts_in(&self, frame: Frame, sets_water: bool) -> Vec<Conflict> {
        let (sides, cell_size) = (frame.sides, frame.cell_size());
        Request { goal: &self.goal, pins: &self.pins, sides, cell_size, sets_water }.conflicts()
    }

    /// What is asked of `map`.
    pub(super) fn request(&self, map: &Heightmap, heights: Heights) -> Request<'_> {
        let (sides, cell_size) = (map.sides(), map.cell_size());
        Request { goal: &self.goal, pins: &self.pins, sides, cell_size, sets_water: heights != Heights::AboveSea }
    }

    /// Whether anything is asked for which version 1 cannot provide.
    pub(crate) fn needs_construction(&self) -> bool {
        !self.pins.is_empty()
            || self.goal.has_stated_body()
            || self.goal.has_water_or_roads()
            || self.erosion.needs_drainage()
    }
}
