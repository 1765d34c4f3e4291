//! One program's terrain, written down so that it can be built again.

use super::finish::{Finish, at_most};
use super::{Endless, Program, ProgramEvaluator, View};
use crate::error::Result;
use crate::goal::{Build, Goal, Level, Precision};

/// Everything that makes one program's terrain. It converts into a [`Recipe`](crate::Recipe).
#[derive(Clone, Debug, PartialEq)]
pub struct ProgramRecipe {
    pub(crate) program: Program,
    pub(crate) view: View,
    pub(crate) goal: Goal,
    /// Whether the sea level and the vertical scale are still to be fitted to the goal.
    pub(crate) needs_fitting: bool,
    /// Whether the ground goes on past the view.
    pub(crate) endless: bool,
}

impl ProgramRecipe {
    /// The heights of `program` over `view` just as they are, measured against `goal`.
    pub fn new(program: Program, view: View, goal: Goal) -> Self {
        Self { program, view, goal, needs_fitting: false, endless: false }
    }

    /// The formula.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Where it is worked out.
    pub fn view(&self) -> View {
        self.view
    }

    /// The ground past the view too, if this is the recipe of an endless world. Its level is then the home view.
    pub fn endless(&self) -> Result<Option<Endless>> {
        let program = || if self.needs_fitting { self.fitted_program() } else { Ok(self.program.clone()) };
        self.endless.then(|| Endless::new(program()?, self.view, self.goal)).transpose()
    }

    /// The level at no more than `side` vertices a side.
    pub(crate) fn draft(&self, side: usize) -> Result<Level> {
        self.view.validate().and(self.goal.validate())?;
        let shape = ProgramEvaluator::with_cache(0).heightmap(&self.program, &at_most(self.view, side))?;
        if self.needs_fitting {
            return Ok(self.goal.fitted(shape, Precision::Exact).0);
        }
        self.goal.measure(shape, self.goal.sea_level())
    }

    /// The program whose text alone gives the level.
    pub(crate) fn fitted_program(&self) -> Result<Program> {
        self.view.validate().and(self.goal.validate())?;
        Ok(Finish::new(self.clone()).complete(&ProgramEvaluator::with_cache(0))?.0)
    }

    pub(crate) fn into_build(self) -> impl Build {
        let (is_valid, evaluator) = (self.view.validate().and(self.goal.validate()), ProgramEvaluator::with_cache(0));
        let mut finish = Finish::new(self);
        move || Ok(is_valid.clone().and_then(|()| finish.step(&evaluator))?.map(|(_, level)| level))
    }
}
