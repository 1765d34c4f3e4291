//! What a program search gives.

use serde::Serialize;

use super::{Endless, Program, ProgramRecipe, View};
use crate::goal::{Level, Report};

/// A bred program and its level.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredProgram {
    /// The program, with its sea level and vertical scale written in.
    pub program: Program,
    /// The view over which it gives the level's heights, bit for bit, unless pins, a body or earthworks were asked for.
    pub view: View,
    /// The level.
    pub level: Level,
    /// What builds the level again, or what a preview would be once it was finished.
    pub recipe: ProgramRecipe,
    /// Its fitness. Lower is better, and for Frade's terminals it is his Eq. 11.
    pub fitness: f64,
    /// The programs to choose from, if [a front](field@super::ProgramSettings::front) was asked for and the search is over.
    pub front: ProgramFront,
    /// The ground beyond the view, if an [endless](field@super::ProgramSettings::endless) world was asked for.
    pub endless: Option<Endless>,
}

/// Programs of which none beats another in both objectives, from best to worst in the first.
///
/// | Terminals | First objective | Second objective |
/// |---|---|---|
/// | Fractal | Tall country, or the goal's relief | Broken country, or the goal's edges |
/// | Frade's | His Eq. 11 | The program's size |
/// | Frade's, in the paper's search | His accessibility score | His edge score |
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct ProgramFront(pub(crate) Vec<ProgramCandidate>);

impl std::ops::Deref for ProgramFront {
    type Target = [ProgramCandidate];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// One program of a [`ProgramFront`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProgramCandidate {
    /// The program, with its sea level and vertical scale written in.
    pub program: Program,
    /// Its two costs. Lower is better.
    pub objectives: [f64; 2],
    /// Its measurements at full size.
    pub report: Report,
}
