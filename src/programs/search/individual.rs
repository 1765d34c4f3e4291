//! A program with its verdict.

use crate::programs::function::Function;
use crate::programs::{Program, ProgramRecipe, ProgramSettings, Terminals};

#[derive(Clone)]
pub(super) struct Individual {
    pub program: Program,
    pub fitness: f64,
    pub objectives: [f64; 2],
    pub scale: Option<f64>,
    /// The fitness is that of the program with its scale written in, which rounding can make another.
    pub is_confirmed: bool,
}

impl Individual {
    pub fn scaled(&self) -> Program {
        let program = self.program.clone();
        self.scale
            .map_or(program.clone(), |scale| Program::call(Function::Multiply, [Program::constant(scale), program]))
    }

    pub fn recipe(&self, settings: &ProgramSettings) -> ProgramRecipe {
        ProgramRecipe {
            program: if settings.paper { self.program.clone() } else { self.scaled().folded() },
            view: settings.view,
            finishing: settings.finish_settings(),
            moves_ground: settings.moves_ground(),
            needs_fitting: settings.terminals == Terminals::Fractal,
            endless: false,
        }
    }

    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.fitness.total_cmp(&other.fitness).then(self.program.node_count().cmp(&other.program.node_count()))
    }
}
