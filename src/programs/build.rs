//! From a program to a level, in short steps: its heights, the fit that is written into it, and the finish.

use super::evaluator::into_heightmap;
use super::function::Function;
use super::view::at_most;
use super::{Endless, Program, ProgramEvaluator, ProgramRecipe};
use crate::error::Result;
use crate::finish::{self, Finish, FinishSettings, Heights, Shape, TerrainRecipe, Version};
use crate::goal::{Build, Level, Precision};
use crate::heightmap::Heightmap;
use crate::math::shortest_between;

/// Vertices that are worked out in one step.
const VERTICES_A_STEP: usize = 1 << 17;

pub(super) struct ProgramBuild {
    recipe: ProgramRecipe,
    heights: Vec<f32>,
    finish: Option<Box<Finish>>,
}

impl ProgramBuild {
    pub fn new(recipe: ProgramRecipe) -> Self {
        Self { recipe, heights: Vec::new(), finish: None }
    }

    /// At the last step, gives the program with its sea level and scale written in, and its level.
    pub fn step(&mut self, evaluator: &ProgramEvaluator) -> Result<Option<(Program, Level)>> {
        if let Some(finish) = &mut self.finish {
            return Ok(finish.step().map(|finished| (self.recipe.program.clone(), finished.level)));
        }
        self.finish = self.step_to_shape(evaluator)?.map(|shape| Finish::new(shape, self.recipe.finishing.clone()));
        Ok(None)
    }

    fn step_to_shape(&mut self, evaluator: &ProgramEvaluator) -> Result<Option<Shape>> {
        let ProgramRecipe { program, view, finishing, needs_fitting, .. } = &mut self.recipe;
        let (done, cells) = (self.heights.len(), view.cells());
        if done < cells {
            self.heights.reserve_exact(cells - done);
            self.heights.resize(cells.min(done + VERTICES_A_STEP), 0.0);
            evaluator.fill(&[program], view, done, &mut self.heights[done..]);
            return Ok(None);
        }
        let (heightmap, _) = into_heightmap(std::mem::take(&mut self.heights), view)?;
        if !std::mem::take(needs_fitting) {
            return Ok(Some(self.recipe.shape(heightmap)));
        }
        // The fitted program is worked out afresh, so that its text alone gives the heights that are measured.
        let (zero, scale) = finishing.goal.zero_and_scale(&heightmap, Precision::Exact);
        let [zero, scale] = [zero, scale].map(|value| {
            Program::constant(shortest_between(
                f64::from(value).midpoint(value.next_down().into()),
                f64::from(value).midpoint(value.next_up().into()),
            ))
        });
        *program = Program::call(Function::Multiply, [scale, Program::call(Function::Minus, [program.clone(), zero])]);
        Ok(None)
    }

    /// The program with its sea level and scale written in, and its shape.
    pub fn into_shape(mut self, evaluator: &ProgramEvaluator) -> Result<(Program, Shape)> {
        loop {
            if let Some(shape) = self.step_to_shape(evaluator)? {
                return Ok((self.recipe.program, shape));
            }
        }
    }
}

impl ProgramRecipe {
    fn shape(&self, ground: Heightmap) -> Shape {
        Shape::new(ground, if self.moves_ground { Heights::Free } else { Heights::Final })
    }

    /// The ground past the view too, if this is the recipe of an endless world. Its level is then the home view.
    pub fn endless(&self) -> Result<Option<Endless>> {
        let program = || if self.needs_fitting { self.fitted_program() } else { Ok(self.program.clone()) };
        let (finishing, view) = (&self.finishing, self.view);
        let ground = || {
            Endless::new(program()?, view, finishing.goal)?
                .finished_as(finishing.version)
                .with_climate(finishing.climate)
        };
        self.endless.then(ground).transpose()
    }

    /// The program whose text alone gives the level, but for any earthworks.
    pub(crate) fn fitted_program(&self) -> Result<Program> {
        self.validate()?;
        Ok(ProgramBuild::new(self.clone()).into_shape(&ProgramEvaluator::with_cache(0))?.0)
    }
}

impl TerrainRecipe for ProgramRecipe {
    fn finishing(&self) -> &FinishSettings {
        &self.finishing
    }

    fn finishing_mut(&mut self) -> &mut FinishSettings {
        &mut self.finishing
    }

    fn resize(&mut self, size: usize) {
        match self.finishing.version {
            // It made a square of any view.
            Version::First => self.view.size = [size; 2],
            Version::Second => self.view = self.view.framed(self.view.frame().sized(size)),
        }
    }

    fn draft(&self, side: usize) -> Result<Level> {
        self.validate()?;
        let ground = ProgramEvaluator::with_cache(0).heightmap(&self.program, &at_most(self.view, side))?;
        let shape = if self.needs_fitting { Shape::new(ground, Heights::Free) } else { self.shape(ground) };
        Ok(finish::draft(shape, &self.finishing))
    }

    fn begin_build(&self) -> Box<dyn Build> {
        let (is_valid, evaluator) = (self.validate(), ProgramEvaluator::with_cache(0));
        let mut build = ProgramBuild::new(self.clone());
        Box::new(move || Ok(is_valid.clone().and_then(|()| build.step(&evaluator))?.map(|(_, level)| level)))
    }
}
