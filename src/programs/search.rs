//! Breeds programs, then works out the winners at full size and measures them.

mod away;
mod by_eye;
mod growth;
mod individual;
mod judge;
mod population;
mod variation;

use individual::Individual;
use population::Population;

use super::build::ProgramBuild;
use super::view::at_most;
use super::{
    AwayReport, BredProgram, Endless, Program, ProgramCandidate, ProgramEvaluator, ProgramFront, ProgramRecipe,
    ProgramSettings, Terminals,
};
use crate::error::Result;
use crate::finish;
use crate::goal::{Attempts, LARGEST_PREVIEW, Level, Report};
use crate::search::{Progress, Search, Step};

/// Breeds a terrain program toward a goal. The [module](super) has an example.
pub struct ProgramSearch {
    settings: ProgramSettings,
    evaluator: ProgramEvaluator,
    population: Population,
    /// With each winner, its program as it was fitted.
    attempts: Attempts<(Program, Individual)>,
    build: Option<ProgramBuild>,
    /// The members of the front that are still to be worked out at full size, last first.
    unfinished: Vec<Individual>,
    front: ProgramFront,
    /// The winner's reports on the far views that have been measured.
    away: Vec<Report>,
}

impl ProgramSearch {
    /// Checks the settings. The work is all in the steps.
    pub fn new(evaluator: &ProgramEvaluator, settings: ProgramSettings) -> Result<Self> {
        settings.validate()?;
        if settings.endless {
            (0..away::MEASURED).try_for_each(|index| away::measured_view(settings.view, index).validate())?;
        }
        Ok(Self {
            evaluator: evaluator.clone(),
            population: Population::new(&settings),
            attempts: Attempts::new(settings.generations, settings.conflicts().is_empty()),
            build: None,
            unfinished: Vec::new(),
            front: ProgramFront::default(),
            away: Vec::new(),
            settings,
        })
    }

    /// Up to `count` programs, each with its two [objectives](ProgramFront): the best so far, then others along the front if
    /// one was asked for, and then the runners-up.
    #[cfg(feature = "editor")]
    pub(crate) fn leaders(&self, count: usize) -> Vec<(ProgramRecipe, [f64; 2])> {
        let best = self.attempts.nearest().map(|(_, (_, winner))| winner).or(self.population.best());
        let front = self.population.front(self.settings.front.min(count));
        let is_behind = |leader: &&Individual| front.iter().all(|member| member.program != leader.program);
        let others = front.iter().chain(self.population.leaders().filter(is_behind));
        let others = others.filter(|other| best.is_none_or(|best| best.program != other.program));
        let leaders = best.into_iter().chain(others).take(count);
        leaders.map(|leader| (leader.recipe(&self.settings), leader.objectives)).collect()
    }

    fn is_breeding(&self) -> bool {
        let is_perfect = self.settings.terminals != Terminals::Fractal
            && self.population.best().is_some_and(|best| best.fitness == 0.0);
        self.population.generations() < self.attempts.breed_until() && (!is_perfect || self.settings.front > 0)
    }

    fn is_finished(&self) -> bool {
        self.attempts.are_over()
            && self.unfinished.is_empty()
            && (!self.settings.endless || self.away.len() == away::MEASURED)
    }

    fn measure_away(&mut self, program: Program) -> Result<()> {
        let view = away::measured_view(self.settings.view, self.away.len());
        let recipe = ProgramRecipe::new(program, view, self.settings.goal.players(0).fairness(None));
        let built = self.build(recipe)?;
        self.away.extend(built.map(|(_, level)| level.report().clone()));
        Ok(())
    }

    /// One more step toward a level at full size, and the result if that was the last.
    fn build(&mut self, recipe: ProgramRecipe) -> Result<Option<(Program, Level)>> {
        let built = self.build.get_or_insert_with(|| ProgramBuild::new(recipe)).step(&self.evaluator)?;
        self.build.take_if(|_| built.is_some());
        Ok(built)
    }

    fn build_winner(&mut self) -> Result<Step> {
        self.population.rest();
        let Some(winner) = self.population.best().cloned() else { return Ok(Step::Working) };
        let Some((program, level)) = self.build(winner.recipe(&self.settings))? else { return Ok(Step::Working) };
        // Frade's terminals are scored at full size, so another attempt would teach nothing.
        let can_retry = self.settings.terminals == Terminals::Fractal;
        let report = level.report().clone();
        let is_nearer = self.attempts.judge(level, (program, winner), can_retry);
        if self.attempts.are_over() {
            self.unfinished = self.population.front(self.settings.front);
            self.unfinished.reverse();
        } else {
            self.population.learn_from_miss(&self.evaluator, &report);
        }
        Ok(if is_nearer { Step::Improved } else { Step::Working })
    }
}

impl Search for ProgramSearch {
    type Output = BredProgram;

    fn step(&mut self) -> Result<Step> {
        let mut step = Step::Working;
        if let Some(member) = self.unfinished.last().cloned() {
            if let Some((program, level)) = self.build(member.recipe(&self.settings))? {
                self.front.0.push(ProgramCandidate {
                    program,
                    objectives: member.objectives,
                    report: level.report().clone(),
                });
                self.unfinished.pop();
            }
        } else if self.is_finished() {
            return Ok(Step::Finished);
        } else if let Some((_, (program, _))) = self.attempts.nearest().filter(|_| self.attempts.are_over()) {
            self.measure_away(program.clone())?;
        } else if !self.is_breeding() {
            step = self.build_winner()?;
        } else if self.population.step(&self.evaluator, &self.settings) && self.attempts.nearest().is_none() {
            step = Step::Improved;
        }
        Ok(if self.is_finished() { Step::Finished } else { step })
    }

    /// Until a winner is finished, this is the best program over a view of at most 513 a side.
    fn best(&self) -> Option<BredProgram> {
        let (settings, goal) = (&self.settings, self.settings.judged_goal());
        let (program, view, level, recipe, fitness) = match self.attempts.nearest() {
            Some((level, (program, winner))) => {
                let recipe =
                    ProgramRecipe { program: program.clone(), needs_fitting: false, ..winner.recipe(settings) };
                (program.clone(), settings.view, level.clone(), recipe, winner.fitness)
            }
            None => {
                let (best, view) = (self.population.best()?, at_most(settings.view, LARGEST_PREVIEW));
                let build = ProgramBuild::new(ProgramRecipe { view, ..best.recipe(settings) });
                let (program, shape) = build.into_shape(&self.evaluator).ok()?;
                let level = finish::draft(shape, &settings.finish_settings());
                (program, view, level, best.recipe(settings), best.fitness)
            }
        };
        let recipe = ProgramRecipe { endless: settings.endless, ..recipe };
        let ground = || Endless::new(program.clone(), view, goal)?.with_climate(settings.climate);
        let mut endless = settings.endless.then(ground).transpose().ok()?;
        let mut front = ProgramFront::default();
        if self.is_finished() {
            front.clone_from(&self.front);
            endless.iter_mut().for_each(|ground| ground.away = Some(AwayReport::of(&self.away)));
        }
        Some(BredProgram { program, view, level, recipe, fitness, front, endless })
    }

    fn progress(&self) -> Progress {
        let generations = self.population.generations();
        let bred = if self.is_breeding() { generations as f32 / self.settings.generations as f32 } else { 1.0 };
        Progress {
            generations,
            evaluations: self.population.evaluations(),
            fitness: self
                .attempts
                .nearest()
                .map(|nearest| nearest.1.1.fitness)
                .or(self.population.best().map(|best| best.fitness)),
            fraction: if self.is_finished() {
                1.0
            } else if self.attempts.nearest().is_some() {
                0.95
            } else {
                0.9 * bred
            },
            finishing: !self.is_finished() && !self.is_breeding(),
        }
    }
}
