//! One program's terrain, written down so that it can be built again.

use super::{Program, View};
use crate::error::{Error, Result};
use crate::finish::FinishSettings;
use crate::goal::Goal;

/// Everything that makes one program's terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct ProgramRecipe {
    pub(crate) program: Program,
    pub(crate) view: View,
    pub(crate) finishing: FinishSettings,
    /// Whether construction meets the goal. Otherwise the program's text alone gives the level.
    pub(crate) moves_ground: bool,
    /// Whether the sea level and the vertical scale are still to be fitted to the goal.
    pub(crate) needs_fitting: bool,
    /// Whether the ground goes on past the view.
    pub(crate) endless: bool,
}

impl ProgramRecipe {
    /// The heights of `program` over `view` just as they are, measured against `goal`.
    pub fn new(program: Program, view: View, goal: Goal) -> Self {
        let finishing = FinishSettings::default().goal(goal);
        Self { program, view, finishing, moves_ground: false, needs_fitting: false, endless: false }
    }

    /// The formula.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Where it is worked out.
    pub fn view(&self) -> View {
        self.view
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.view.validate()?;
        check_bare(&self.finishing, self.endless, "with an endless world, whose ground is its formula alone")?;
        let FinishSettings { pins, erosion, goal, .. } = &self.finishing;
        if !self.moves_ground && (!pins.is_empty() || erosion.passes > 0 || goal.has_water_or_roads()) {
            return Err(Error::setting(
                "moves_ground",
                false,
                "true in a recipe that has pins, erosion, rivers or roads",
            ));
        }
        self.finishing.validate_over(self.view.frame().extents())
    }
}

/// Whether a program's level is more than its text.
pub(crate) fn moves_ground(finishing: &FinishSettings) -> bool {
    finishing.needs_construction() || finishing.erosion.passes > 0
}

/// Refuses all that would move ground, where it `must_be_bare` of them, for a `reason`.
pub(super) fn check_bare(finishing: &FinishSettings, must_be_bare: bool, reason: &str) -> Result<()> {
    let counts = [
        ("the number of pins", finishing.pins.len()),
        ("the number of earthworks", finishing.earthworks.len()),
        ("rivers", finishing.goal.rivers),
        ("the grade of roads", finishing.goal.roads.unwrap_or(0.0) as usize),
        ("erosion passes", finishing.erosion.passes as usize),
    ];
    let found = counts.into_iter().find(|&(_, count)| must_be_bare && count > 0);
    found.map_or(Ok(()), |(name, count)| Err(Error::setting(name, count, format!("0 {reason}"))))
}
