//! What a level must be ([`Goal`]), and what it was measured to be ([`Report`]).

mod areas;
mod attempts;
mod body;
mod conflicts;
mod distances;
mod edits;
mod fairness;
mod fit;
mod fitness;
mod flood;
mod level;
#[cfg(feature = "plugin")]
mod live;
mod mask;
#[cfg(feature = "plugin")]
mod mask_parts;
mod open_ground;
mod own_terms;
mod pin;
mod planting;
mod precision;
mod ranks;
mod report;
mod scatter;
mod sites;
mod slopes;
mod surfaces;
mod survey;
mod taste;
mod terms;
mod walks;

pub(crate) use areas::Area;
pub(crate) use attempts::Attempts;
pub(crate) use body::CLEARANCE;
pub use conflicts::Conflict;
pub(crate) use conflicts::Request;
pub(crate) use distances::{Corners, Distances};
pub use fairness::Fairness;
pub(crate) use fairness::{evenness, room_reach, territories};
pub(crate) use fitness::Aim;
pub use level::Level;
pub(crate) use level::{Build, Plan};
#[cfg(feature = "plugin")]
pub(crate) use live::Findings;
pub use mask::Mask;
pub(crate) use open_ground::OpenGround;
pub use own_terms::FitnessTerm;
pub(crate) use own_terms::FitnessTerms;
pub(crate) use pin::Disc;
pub use pin::{Pin, PinKind, PinReport};
pub use planting::Planting;
#[cfg(feature = "render")]
pub(crate) use planting::margin_of;
pub(crate) use planting::{Soil, plant};
pub(crate) use precision::Precision;
pub use report::{Miss, Report, Term};
pub use scatter::{Scatter, Spot};
use serde::{Deserialize, Serialize};
pub(crate) use sites::{Pads, Siting, pad_radius};
pub(crate) use slopes::Slopes;
pub(crate) use survey::Survey;
pub use taste::Taste;
#[cfg(feature = "editor")]
pub(crate) use terms::Bound;
pub(crate) use terms::buildable::{FLAT, buildable};
pub(crate) use terms::edges::draft_sides;
pub(crate) use terms::pins::Summit;
pub(crate) use terms::reach::LEAST_REACH;
pub(crate) use terms::relief::rough_relief;
pub(crate) use terms::water::wet_share;
pub(crate) use walks::Spread;
pub use walks::Walk;

use crate::error::{Result, check_range};
use crate::heightmap::Heightmap;

/// The side of the grid on which [`Goal::edges`] is measured, and on which searches try their ideas.
pub(crate) const DRAFT_SIZE: usize = 128;

/// The best level so far of a larger map is shown at this size, so that streaming it stays cheap.
pub(crate) const LARGEST_PREVIEW: usize = 513;

/// What a game needs of a terrain. Shares run from 0 to 1, and are shares of the whole map.
///
/// ```
/// use bevy_landrace::Goal;
///
/// let arena = Goal::default().accessible(0.7).players(4).water(0.0);
/// assert!(arena.validate().is_ok());
/// assert!(arena.accessible(70.0).validate().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Goal {
    /// Ground this steep or steeper, in percent, cannot be walked on. 100 is 45°.
    pub slope: f64,
    /// The share in the largest connected walkable area, met within 0.01. With `None`, relief sets the heights.
    pub accessible: Option<f64>,
    /// The share below sea level, met within 0.01. 0 gives a level with no sea.
    pub water: f64,
    /// How many player sites must lie in the largest walkable area, on flat ground and far apart.
    pub players: usize,
    /// The share that is walkable and touches an obstacle, at 128×128, met within 0.02. `None` leaves it to taste.
    pub edges: Option<f64>,
    /// The 2nd to the 98th percentile of height over the map's side, met within a fifth. `None` leaves it to taste.
    pub relief: Option<f64>,
    /// The least share that is [buildable](Level::buildable), met from 0.01 below it.
    #[serde(default)]
    pub buildable: Option<f64>,
    /// The least [fairness](Fairness::overall) between the player sites, from 0 to 1, met from 0.01 below it.
    #[serde(default)]
    pub fairness: Option<f64>,
    /// The radius of what must get about, in the units of height. The sites are joined for a disc that stands only on
    /// dry triangles below the slope limit, and it must reach 90% of the accessible ground that it fits on.
    ///
    /// `None` is half a cell, which need only join the sites. 0 is no body at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<f64>,
    /// How many rivers there must be, up to 64. Each starts in the higher half of the land, and only falls.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub rivers: usize,
    /// How many lakes the rivers must pass through. `None` gives one for every other river, where there is room.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lakes: Option<usize>,
    /// The deepest river or lake that can be walked through, in the units of height. `None` is a 1280th of the map's side.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wading_depth: Option<f64>,
    /// The steepest grade, in percent, of roads that join the sites and the flat pins. It is held to three quarters of
    /// the slope limit. `None` gives no roads.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub roads: Option<f64>,
    #[serde(skip)]
    accessible_is: Origin,
}

/// Whether a term has its value because someone asked for it. That is no difference between two goals.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
enum Origin {
    #[default]
    Stated,
    Default,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Default for Goal {
    fn default() -> Self {
        Self {
            slope: 58.0,
            accessible: Some(0.65),
            water: 0.1,
            players: 2,
            edges: None,
            relief: None,
            buildable: None,
            fairness: None,
            body: None,
            rivers: 0,
            lakes: None,
            wading_depth: None,
            roads: None,
            accessible_is: Origin::Default,
        }
    }
}

impl Goal {
    /// A grade for [roads](field@Self::roads) that suits most levels, in percent.
    pub const ROAD_GRADE: f64 = 20.0;

    /// Sets the [slope limit](field@Self::slope), in percent.
    pub fn slope(self, percent: f64) -> Self {
        Self { slope: percent, ..self }
    }

    /// Sets the [accessible share](field@Self::accessible).
    pub fn accessible(self, share: impl Into<Option<f64>>) -> Self {
        Self { accessible: share.into(), accessible_is: Origin::Stated, ..self }
    }

    /// Sets the [share under water](field@Self::water).
    pub fn water(self, share: f64) -> Self {
        Self { water: share, ..self }
    }

    /// Sets the [number of player sites](field@Self::players).
    pub fn players(self, count: usize) -> Self {
        Self { players: count, ..self }
    }

    /// Requires a [share of obstacle edges](field@Self::edges).
    pub fn edges(self, share: impl Into<Option<f64>>) -> Self {
        Self { edges: share.into(), ..self }
    }

    /// Requires a [relief](field@Self::relief).
    pub fn relief(self, share: impl Into<Option<f64>>) -> Self {
        Self { relief: share.into(), ..self }
    }

    /// Requires [room to build](field@Self::buildable).
    pub fn buildable(self, share: impl Into<Option<f64>>) -> Self {
        Self { buildable: share.into(), ..self }
    }

    /// Requires [fair starts](field@Self::fairness).
    pub fn fairness(self, least: impl Into<Option<f64>>) -> Self {
        Self { fairness: least.into(), ..self }
    }

    /// Sets the [body's radius](field@Self::body).
    pub fn body(self, radius: impl Into<Option<f64>>) -> Self {
        Self { body: radius.into(), ..self }
    }

    /// Sets the [number of rivers](field@Self::rivers).
    pub fn rivers(self, count: usize) -> Self {
        Self { rivers: count, ..self }
    }

    /// Requires a [number of lakes](field@Self::lakes).
    pub fn lakes(self, count: impl Into<Option<usize>>) -> Self {
        Self { lakes: count.into(), ..self }
    }

    /// Sets the [wading depth](field@Self::wading_depth).
    pub fn wading_depth(self, depth: impl Into<Option<f64>>) -> Self {
        Self { wading_depth: depth.into(), ..self }
    }

    /// Requires [roads](field@Self::roads) of at most this grade, such as [`Self::ROAD_GRADE`].
    pub fn roads(self, grade: impl Into<Option<f64>>) -> Self {
        Self { roads: grade.into(), ..self }
    }

    /// The same goal for ground of which only this share is `land`. The default accessible share is meant for the
    /// default share of land, so with less it is dropped, unless someone has asked for it.
    pub(crate) fn for_land(self, land: f64) -> Self {
        let usual = Self::default();
        let is_default = matches!(self.accessible_is, Origin::Default) && self.accessible == usual.accessible;
        if is_default && land < 1.0 - usual.water { self.accessible(None) } else { self }
    }

    /// The steepest that a road may be, in percent. One that was any steeper could not be walked.
    pub(crate) fn road_grade(&self) -> Option<f32> {
        self.roads.map(|grade| grade.min(0.75 * self.slope) as f32)
    }

    /// The height that ground at the slope limit gains in one cell.
    pub(crate) fn steepest_rise(&self, map: &Heightmap) -> f32 {
        self.slope as f32 / 100.0 * map.cell_size()
    }

    /// The least height of a way that is to stay dry.
    pub(crate) fn dry_height(&self, map: &Heightmap, sea_level: Option<f32>) -> f32 {
        sea_level.map_or(f32::MIN, |sea| sea + 0.1 * self.steepest_rise(map).min(map.cell_size()))
    }

    pub(crate) fn has_water_or_roads(&self) -> bool {
        self.rivers > 0 || self.lakes.is_some_and(|lakes| lakes > 0) || self.roads.is_some()
    }

    /// The same goal, without what only a finished level can have.
    pub(crate) fn for_drafts(self) -> Self {
        self.rivers(0).lakes(None).roads(None)
    }

    pub(crate) fn wading_depth_on(&self, map: &Heightmap) -> f32 {
        let side = (map.extent()[0] * map.extent()[1]).sqrt();
        self.wading_depth.map_or(side / 1280.0, |depth| depth as f32)
    }

    /// The body's radius on a map with cells of this size, if there is a body.
    pub(crate) fn body_radius(&self, cell_size: f32) -> Option<f32> {
        Some(self.body.map_or(0.5 * cell_size, |radius| radius as f32)).filter(|&radius| radius > 0.0)
    }

    /// The same in cells, and never so small that it rounds to nothing.
    pub(crate) fn body_cells(&self, map: &Heightmap) -> Option<f32> {
        self.body_radius(map.cell_size()).map(|radius| (radius / map.cell_size()).clamp(1e-3, 1e5))
    }

    /// Whether a radius was asked for.
    pub(crate) fn has_stated_body(&self) -> bool {
        self.body.is_some_and(|radius| radius > 0.0)
    }

    /// Where the sea of a level that is fitted to this goal lies.
    pub(crate) fn sea_level(&self) -> Option<f32> {
        (self.water > 0.0).then_some(0.0)
    }

    /// Refuses values that are out of range. Terms that are each in range but cannot all be met are no error.
    pub fn validate(&self) -> Result<()> {
        check_range("slope", self.slope, 0.01..=10_000.0)?;
        Term::ALL.iter().try_for_each(|term| (term.rule().validate)(self))
    }
}
