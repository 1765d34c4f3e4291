//! What a level was measured to be.

use std::fmt;

use serde::Serialize;

use super::{Fairness, Goal};

/// Measurements of a heightmap exactly as it is delivered. Shares are of the whole map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Whether every required term of the goal is met.
    pub goal_met: bool,
    /// The required terms that are not.
    pub missed: Vec<Miss>,
    /// The slope limit that it was measured at, in percent.
    pub slope_limit: f64,
    /// The distance between neighbouring vertices.
    pub cell_size: f32,
    /// The height of the sea, if there is one.
    pub sea_level: Option<f32>,
    /// The vertices in the largest 4-connected walkable area.
    pub accessible_cells: usize,
    /// The walkable vertices that have an unwalkable one among their 8 neighbours, at full resolution.
    pub edge_cells: usize,
    /// The share in the largest walkable area.
    pub accessible: f64,
    /// The share that is walkable, connected or not.
    pub walkable: f64,
    /// The share below sea level.
    pub water: f64,
    /// The share of edge cells on a bilinear 128×128 sampling of the map.
    pub edges: f64,
    /// The 2nd to the 98th percentile of height, over the map's longer side.
    pub relief: f64,
    /// The share that is [buildable](super::Level::buildable).
    pub buildable: f64,
    /// How evenly the sites are treated, if the goal asks for that.
    pub fairness: Option<Fairness>,
    /// The players' starts, as `[column, row]`.
    pub sites: Vec<[usize; 2]>,
}

/// A term of a [`Goal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Term {
    /// The share in the largest walkable area.
    Accessible,
    /// The share below sea level.
    Water,
    /// The number of player sites.
    Players,
    /// The share of obstacle edges.
    Edges,
    /// The spread of heights.
    Relief,
    /// The share with room to build.
    Buildable,
    /// How evenly the player sites are treated.
    Fairness,
}

/// A required term that a level does not meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Miss {
    /// Which term.
    pub term: Term,
    /// What the goal asked for.
    pub wanted: f64,
    /// What the level has.
    pub measured: f64,
}

impl Term {
    /// How far a measurement may be from `wanted`.
    pub(crate) fn tolerance(self, wanted: f64) -> f64 {
        match self {
            Self::Accessible | Self::Water | Self::Buildable | Self::Fairness => 0.01,
            Self::Players => 0.5,
            Self::Edges => 0.02,
            Self::Relief => wanted / 5.0,
        }
    }
}

impl Miss {
    /// The size of the miss in tolerances, so that misses of different terms can be compared.
    pub(crate) fn severity(&self) -> f64 {
        let (short, is_a_floor) = (self.wanted - self.measured, matches!(self.term, Term::Buildable | Term::Fairness));
        (if is_a_floor { short.max(0.0) } else { short.abs() }) / self.term.tolerance(self.wanted)
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = format!("{:?}", self.term).to_lowercase();
        let digits = if self.term == Term::Players { 0 } else { 3 };
        write!(formatter, "{name} is {:.digits$}, not {}", self.measured, self.wanted)
    }
}

impl Report {
    /// Fills in the verdict.
    pub(super) fn judged(mut self, goal: &Goal) -> Self {
        let terms = [
            (Term::Accessible, goal.accessible, self.accessible),
            (Term::Water, Some(goal.water), self.water),
            (Term::Players, Some(goal.players as f64), self.sites.len() as f64),
            (Term::Edges, goal.edges, self.edges),
            (Term::Relief, goal.relief, self.relief),
            (Term::Buildable, goal.buildable, self.buildable),
            (Term::Fairness, goal.fairness, self.fairness.as_ref().map_or(1.0, Fairness::overall)),
        ];
        let required =
            terms.into_iter().filter_map(|(term, wanted, measured)| Some(Miss { term, wanted: wanted?, measured }));
        self.missed = required.filter(|miss| miss.severity() > 1.0).collect();
        self.goal_met = self.missed.is_empty();
        self
    }

    /// 0 when the goal is met, and more the further it is missed.
    pub(crate) fn shortfall(&self) -> f64 {
        self.missed.iter().map(Miss::severity).fold(0.0, |sum, severity| sum + severity)
    }
}
