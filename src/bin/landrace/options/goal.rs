//! What a level must be.

use bevy_landrace::{Goal, Landform, Pin, PinKind};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Goal (shares run from 0 to 1)")]
pub struct GoalOptions {
    /// Ground this steep cannot be walked on; 100 is 45 degrees [default: 58]
    #[arg(long, value_name = "PERCENT")]
    pub slope: Option<f64>,
    /// The share of the map in one connected walkable area [default: 0.65]
    #[arg(long, value_name = "SHARE")]
    accessible: Option<f64>,
    /// The share below sea level [default: 0.1]
    #[arg(long, value_name = "SHARE")]
    water: Option<f64>,
    /// Player sites: on flat ground, far apart and connected [default: 2]
    #[arg(long, value_name = "N")]
    players: Option<usize>,
    /// Require this share of walkable cells beside an obstacle, at 128x128
    #[arg(long, value_name = "SHARE")]
    edges: Option<f64>,
    /// Require this spread of heights (2nd to 98th percentile) over the map's side
    #[arg(long, value_name = "SHARE")]
    relief: Option<f64>,
    /// Require at least this share to lie in squares of 9x9 vertices that are all below 7 degrees
    #[arg(long, value_name = "SHARE")]
    buildable: Option<f64>,
    /// Require the worst site to have at least this share of the best one's walk to a rival, room to build and territory
    #[arg(long, value_name = "SHARE")]
    fairness: Option<f64>,
    /// The radius of what must get between the sites, and to 90% of the ground that it fits on, in the units of height [default: half a cell]
    #[arg(long, value_name = "RADIUS", allow_hyphen_values = true)]
    body: Option<f64>,
}

/// The goal of a level whose ground can be moved.
#[derive(Args)]
#[command(next_help_heading = "Goal (shares run from 0 to 1)")]
pub struct PinnedGoalOptions {
    #[command(flatten)]
    pub terms: GoalOptions,
    /// Put a start, flat ground, water or a peak at X,Y, as shares of the sides from the top left. R is a share of the shorter side [default: 0.03]. May be repeated
    #[arg(long = "pin", value_name = "KIND:X,Y[,R]")]
    pub pins: Vec<Pin>,
    /// A kind of country, with its own goal, erosion and colours: alpine, rolling-hills, canyonlands, archipelago, fjords or river-plain
    #[arg(long, value_name = "NAME")]
    pub landform: Option<Landform>,
    /// Rivers that start high and run to the sea or the rim [default: 0, or the landform's]
    #[arg(long, value_name = "N")]
    rivers: Option<usize>,
    /// Require this many lakes on the rivers [default: one for every other river, where there is room]
    #[arg(long, value_name = "N")]
    lakes: Option<usize>,
    /// The deepest river or lake that can be walked through, in the units of height [default: a 1280th of the side]
    #[arg(long, value_name = "DEPTH", allow_hyphen_values = true)]
    wading_depth: Option<f64>,
    /// Join the sites and the flat pins by roads
    #[arg(long)]
    roads: bool,
    /// The steepest that a road may be. It implies --roads, and is held to three quarters of --slope [default: 20]
    #[arg(long, value_name = "PERCENT", allow_hyphen_values = true)]
    road_grade: Option<f64>,
}

impl PinnedGoalOptions {
    /// `base` with the terms that were given. Unless the players were given, there are enough for the pinned starts.
    pub fn over(&self, base: Goal) -> Goal {
        let starts = self.pins.iter().filter(|pin| pin.kind == PinKind::Start).count();
        self.terms
            .over(base.players(base.players.max(starts.min(Pin::MAX_COUNT))))
            .rivers(self.rivers.unwrap_or(base.rivers))
            .lakes(self.lakes.or(base.lakes))
            .wading_depth(self.wading_depth.or(base.wading_depth))
            .roads(self.road_grade.or(self.roads.then_some(Goal::ROAD_GRADE)).or(base.roads))
    }
}

impl GoalOptions {
    pub fn has_water(&self) -> bool {
        self.water.is_some()
    }

    /// `base` with the terms that were given.
    pub fn over(&self, base: Goal) -> Goal {
        base.slope(self.slope.unwrap_or(base.slope))
            .accessible(self.accessible.or(base.accessible))
            .water(self.water.unwrap_or(base.water))
            .players(self.players.unwrap_or(base.players))
            .edges(self.edges.or(base.edges))
            .relief(self.relief.or(base.relief))
            .buildable(self.buildable.or(base.buildable))
            .fairness(self.fairness.or(base.fairness))
            .body(self.body.or(base.body))
    }
}
