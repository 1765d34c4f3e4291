//! What a level must be.

use bevy_landrace::Goal;
use clap::Args;

use crate::console::note;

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
    /// Require the worst site to have at least this share of the best one's walk to a rival and room to build
    #[arg(long, value_name = "SHARE")]
    fairness: Option<f64>,
}

impl GoalOptions {
    pub fn has_water(&self) -> bool {
        self.water.is_some()
    }

    /// `base` with the terms that were given.
    pub fn over(&self, base: Goal) -> Goal {
        let goal = base
            .slope(self.slope.unwrap_or(base.slope))
            .accessible(self.accessible.or(base.accessible))
            .water(self.water.unwrap_or(base.water))
            .players(self.players.unwrap_or(base.players))
            .edges(self.edges.or(base.edges))
            .relief(self.relief.or(base.relief))
            .buildable(self.buildable.or(base.buildable))
            .fairness(self.fairness.or(base.fairness));
        if let Some(accessible) =
            goal.accessible.filter(|accessible| accessible + goal.water > 1.01 && goal.validate().is_ok())
        {
            note(format!(
                "warning: {accessible} accessible and {} water are more than the whole map: lower --accessible or --water",
                goal.water
            ));
        }
        goal
    }
}
