//! What a level must be ([`Goal`]), and what it was measured to be ([`Report`]).

mod areas;
mod attempts;
mod building;
mod fairness;
mod fit;
mod fitness;
mod flood;
mod level;
mod mask;
mod own_terms;
mod ranks;
mod report;
mod scatter;
mod sites;
mod slopes;
mod walks;

pub(crate) use attempts::Attempts;
pub use fairness::Fairness;
pub(crate) use fit::Precision;
pub(crate) use fitness::{Aim, Taste};
pub use level::Level;
pub(crate) use level::{Build, draft_sides};
pub use mask::Mask;
pub use own_terms::FitnessTerm;
pub(crate) use own_terms::FitnessTerms;
pub use report::{Miss, Report, Term};
pub use scatter::{Scatter, Spot};
use serde::{Deserialize, Serialize};
pub(crate) use slopes::Slopes;
pub use walks::Walk;

use crate::error::{Result, check_range};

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
        }
    }
}

impl Goal {
    /// Sets the [slope limit](field@Self::slope), in percent.
    pub fn slope(self, percent: f64) -> Self {
        Self { slope: percent, ..self }
    }

    /// Sets the [accessible share](field@Self::accessible).
    pub fn accessible(self, share: impl Into<Option<f64>>) -> Self {
        Self { accessible: share.into(), ..self }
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

    /// Where the sea of a level that is fitted to this goal lies.
    pub(crate) fn sea_level(&self) -> Option<f32> {
        (self.water > 0.0).then_some(0.0)
    }

    /// Refuses values that are out of range. Terms that are each in range but cannot all be met are no error.
    pub fn validate(&self) -> Result<()> {
        check_range("slope", self.slope, 0.01..=10_000.0)?;
        check_range("accessible", self.accessible.unwrap_or(1.0), 0.01..=1.0)?;
        check_range("water", self.water, 0.0..=0.99)?;
        check_range("players", self.players, 0..=64)?;
        check_range("edges", self.edges.unwrap_or(0.0), 0.0..=1.0)?;
        check_range("buildable", self.buildable.unwrap_or(0.0), 0.0..=1.0)?;
        check_range("fairness", self.fairness.unwrap_or(0.0), 0.0..=1.0)?;
        check_range("relief", self.relief.unwrap_or(1.0), 0.001..=1.0)
    }
}
