//! From a program to a level, in short steps.

use super::evaluator::into_heightmap;
use super::function::Function;
use super::{Program, ProgramEvaluator, ProgramRecipe, View};
use crate::error::Result;
use crate::goal::{Level, Precision};
use crate::heightmap::scaled_sides;
use crate::math::shortest_between;

/// Vertices that are worked out in one step.
const VERTICES_A_STEP: usize = 1 << 17;

/// The same ground with at most `side` vertices along its longer side.
pub(super) fn at_most(view: View, side: usize) -> View {
    let longer = view.size[0].max(view.size[1]);
    if longer <= side { view } else { view.size(scaled_sides(view.size, side)) }
}

pub(super) struct Finish {
    recipe: ProgramRecipe,
    heights: Vec<f32>,
}

impl Finish {
    pub fn new(recipe: ProgramRecipe) -> Self {
        Self { recipe, heights: Vec::new() }
    }

    /// At the last step, gives the program with its sea level and scale written in, and its level.
    pub fn step(&mut self, evaluator: &ProgramEvaluator) -> Result<Option<(Program, Level)>> {
        let ProgramRecipe { program, view, goal, needs_fitting, .. } = &mut self.recipe;
        let (done, cells) = (self.heights.len(), view.cells());
        if done < cells {
            self.heights.reserve_exact(cells - done);
            self.heights.resize(cells.min(done + VERTICES_A_STEP), 0.0);
            evaluator.fill(&[program], view, done, &mut self.heights[done..]);
            return Ok(None);
        }
        let (heightmap, _) = into_heightmap(std::mem::take(&mut self.heights), view)?;
        if !std::mem::take(needs_fitting) {
            return Ok(Some((program.clone(), goal.measure(heightmap, goal.sea_level())?)));
        }
        // The fitted program is worked out afresh, so that its text alone gives the heights that are measured.
        let (zero, scale) = goal.zero_and_scale(&heightmap, Precision::Exact);
        let [zero, scale] = [zero, scale].map(|value| {
            Program::constant(shortest_between(
                f64::from(value).midpoint(value.next_down().into()),
                f64::from(value).midpoint(value.next_up().into()),
            ))
        });
        *program = Program::call(Function::Multiply, [scale, Program::call(Function::Minus, [program.clone(), zero])]);
        Ok(None)
    }

    pub fn complete(mut self, evaluator: &ProgramEvaluator) -> Result<(Program, Level)> {
        loop {
            if let Some(built) = self.step(evaluator)? {
                return Ok(built);
            }
        }
    }
}
