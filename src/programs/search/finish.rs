//! From a bred program to a level, in short steps.

use super::population::Individual;
use crate::error::Result;
use crate::goal::{Level, Precision};
use crate::heightmap::scaled_sides;
use crate::math::shortest_between;
use crate::programs::evaluator::into_heightmap;
use crate::programs::function::Function;
use crate::programs::{Program, ProgramEvaluator, ProgramSettings, Terminals, View};

pub(super) const LARGEST_PREVIEW: usize = 513;
/// Vertices that are worked out in one step.
const VERTICES_A_STEP: usize = 1 << 17;

/// The same ground with at most `side` vertices along its longer side.
pub(super) fn at_most(view: View, side: usize) -> View {
    let longer = view.size[0].max(view.size[1]);
    if longer <= side { view } else { view.size(scaled_sides(view.size, side)) }
}

pub(super) struct Finish {
    program: Program,
    view: View,
    /// The sea level and the scale are still to be found, at this size, and written into the program.
    needs_fitting: bool,
    heights: Vec<f32>,
}

impl Finish {
    pub fn new(individual: &Individual, view: View, settings: &ProgramSettings) -> Self {
        let program = if settings.paper { individual.program.clone() } else { individual.scaled().folded() };
        Self { program, view, needs_fitting: settings.terminals == Terminals::Fractal, heights: Vec::new() }
    }

    /// Gives the program and its level at the last step.
    pub fn step(
        &mut self,
        evaluator: &ProgramEvaluator,
        settings: &ProgramSettings,
    ) -> Result<Option<(Program, Level)>> {
        let (done, cells) = (self.heights.len(), self.view.cells());
        if done < cells {
            self.heights.reserve_exact(cells - done);
            self.heights.resize(cells.min(done + VERTICES_A_STEP), 0.0);
            evaluator.fill(&[&self.program], &self.view, done, &mut self.heights[done..]);
            return Ok(None);
        }
        let (heightmap, _) = into_heightmap(std::mem::take(&mut self.heights), &self.view)?;
        let goal = settings.judged_goal();
        if !std::mem::take(&mut self.needs_fitting) {
            return Ok(Some((self.program.clone(), goal.measure(heightmap, (goal.water > 0.0).then_some(0.0))?)));
        }
        // The fitted program is worked out afresh, so that its text alone gives the heights that are measured.
        let (zero, scale) = goal.zero_and_scale(&heightmap, Precision::Exact);
        let [zero, scale] = [zero, scale].map(|value| {
            Program::constant(shortest_between(
                f64::from(value).midpoint(value.next_down().into()),
                f64::from(value).midpoint(value.next_up().into()),
            ))
        });
        self.program =
            Program::call(Function::Multiply, [scale, Program::call(Function::Minus, [self.program.clone(), zero])]);
        Ok(None)
    }
}
