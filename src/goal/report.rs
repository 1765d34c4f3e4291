//! What a level was measured to be.

use serde::Serialize;

use super::fairness::Fairness;
use super::pin::PinReport;
use crate::surface::{Lake, River, Road};

/// Measurements of a heightmap exactly as it is delivered. Shares are of the whole map.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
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
    /// The radius of the [body](field@super::Goal::body) that it was measured for, if there is one.
    pub body: Option<f32>,
    /// The share that the body [can get to](super::Level::reachable) from the sites.
    pub reachable: f64,
    /// That ground, as a share of all the accessible ground that the body fits on.
    pub reach: f64,
    /// How many of the sites are on it.
    pub joined_sites: usize,
    /// Each pin, in the order given, with whether it is met.
    pub pins: Vec<PinReport>,
    /// The share that earthworks have raised or lowered by more than a thousandth of the map's longer side.
    pub earth_moved: f64,
    /// A vertex is walkable only if its depth in the [water map](super::Level::water_map) is no more than this.
    pub wading_depth: f32,
    /// The rivers, the grandest first.
    pub rivers: Vec<River>,
    /// The lakes above sea level.
    pub lakes: Vec<Lake>,
    /// The roads.
    pub roads: Vec<Road>,
}

/// A term of a [`Goal`](super::Goal).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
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
    /// The number of sites that the body can travel between.
    Body,
    /// How much of the ground that the body fits on it can get to.
    Reach,
    /// The number of pins that are met.
    Pins,
    /// The number of rivers.
    Rivers,
    /// The number of lakes.
    Lakes,
    /// The number of roads that are open.
    Roads,
    /// The number of a battlefield's gates, bases and resources that are not as they were laid out.
    Layout,
    /// The shortest walk between two starts of a battlefield.
    Walk,
    /// The width of a battlefield's largest empty disc.
    Openness,
}

/// A required term that a level does not meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Miss {
    /// Which term.
    pub term: Term,
    /// What the goal asked for.
    pub wanted: f64,
    /// What the level has.
    pub measured: f64,
}
