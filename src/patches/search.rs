//! Automatic evolution: breeds small drafts, then builds the winner at full size and measures it.

mod population;

use population::Population;

use super::{Genome, PatchDatabase, PatchRecipe, PatchSet, PatchSettings};
use crate::error::Result;
use crate::finish::Finish;
use crate::goal::{Attempts, LARGEST_PREVIEW, Level};
use crate::search::{Progress, Search, Step};

const SAMPLES_A_STEP: usize = 2;

/// A bred patch terrain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BredPatches {
    /// The level.
    pub level: Level,
    /// What builds the level again, or what a preview would be once it was finished.
    pub recipe: PatchRecipe,
}

/// Breeds a patch terrain toward a goal.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let settings = PatchSettings::default().seed(7).size(129).goal(Goal::default().accessible(0.7));
/// let level = PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?.level;
/// assert!(level.report().goal_met);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
pub struct PatchSearch {
    settings: PatchSettings,
    database: PatchDatabase,
    samples_prepared: usize,
    work: Option<Work>,
}

/// What there is once the samples are cut.
struct Work {
    patches: PatchSet,
    population: Population,
    finish: Option<Box<Finish>>,
    /// With each winner, the number of its attempt.
    attempts: Attempts<(Genome, u32)>,
}

impl PatchSearch {
    /// Checks the settings against the samples. The work is all in the steps.
    pub fn new(database: &PatchDatabase, settings: PatchSettings) -> Result<Self> {
        settings.validate()?;
        database.check(settings.parents_tiling())?;
        Ok(Self { settings, database: database.clone(), samples_prepared: 0, work: None })
    }

    /// Up to `count` of the best terrains so far, best first.
    pub(crate) fn leaders(&self, count: usize) -> Vec<PatchRecipe> {
        let Some(work) = &self.work else { return Vec::new() };
        let winner = work.attempts.nearest().map(|(_, (genome, attempt))| (genome, *attempt));
        let others = work.population.leaders().filter(|&genome| winner.is_none_or(|winner| winner.0 != genome));
        let recipe = |(genome, attempt): (&Genome, u32)| work.recipe(&self.settings, &self.database, genome, attempt);
        winner.into_iter().chain(others.map(|genome| (genome, 0))).take(count).map(recipe).collect()
    }

    fn prepare(&mut self) -> Result<()> {
        let (settings, from) = (&self.settings, self.samples_prepared);
        if from < self.database.names().len() {
            self.samples_prepared += SAMPLES_A_STEP;
            return self.database.prepare(from..self.samples_prepared);
        }
        let is_fresh = settings.parents.is_empty();
        let tiling = if is_fresh { self.database.best_cut(settings.tiling) } else { settings.parents_tiling() };
        let patches = self.database.cut(tiling)?;
        settings.parents.iter().try_for_each(|parent| patches.check(parent))?;
        let named =
            self.database.names().enumerate().filter(|(_, name)| settings.sample_names.iter().any(|own| own == name));
        let population = Population::new(&patches, settings, &named.map(|(number, _)| number).collect::<Vec<_>>());
        self.work = Some(Work {
            patches,
            population,
            finish: None,
            attempts: Attempts::new(settings.generations, settings.conflicts().is_empty()),
        });
        Ok(())
    }
}

impl Work {
    fn recipe(&self, settings: &PatchSettings, database: &PatchDatabase, genome: &Genome, attempt: u32) -> PatchRecipe {
        PatchRecipe { tiling: self.patches.tiling(), attempt, ..settings.finishing(database, genome.clone()) }
    }

    fn step(&mut self, settings: &PatchSettings, database: &PatchDatabase) -> Step {
        if self.attempts.are_over() {
            return Step::Finished;
        }
        if self.population.generations() < self.attempts.breed_until() {
            let improved = self.population.step(settings);
            return if improved && self.attempts.nearest().is_none() { Step::Improved } else { Step::Working };
        }
        let Some(winner) = self.population.best() else { return Step::Working };
        let Some(finish) = &mut self.finish else {
            self.finish = Some(self.recipe(settings, database, winner, self.attempts.made()).begin(&self.patches));
            return Step::Working;
        };
        let Some(finished) = finish.step() else { return Step::Working };
        self.finish = None;
        self.judge(finished.level, winner.clone())
    }

    fn judge(&mut self, level: Level, genome: Genome) -> Step {
        let report = level.report().clone();
        let is_nearer = self.attempts.judge(level, (genome, self.attempts.made()), true);
        if !self.attempts.are_over() {
            self.population.learn_from_miss(&report);
        }
        match (self.attempts.are_over(), is_nearer) {
            (true, _) => Step::Finished,
            (false, true) => Step::Improved,
            (false, false) => Step::Working,
        }
    }
}

impl Search for PatchSearch {
    type Output = BredPatches;

    fn step(&mut self) -> Result<Step> {
        match &mut self.work {
            Some(work) => Ok(work.step(&self.settings, &self.database)),
            None => self.prepare().map(|()| Step::Working),
        }
    }

    /// Until a winner is finished, this is the best genome stitched and fitted but not eroded.
    fn best(&self) -> Option<BredPatches> {
        let (work, recipe) = (self.work.as_ref()?, self.leaders(1).pop()?);
        let level = match work.attempts.nearest() {
            Some((level, _)) => level.clone(),
            None => recipe.draft_from(&work.patches, LARGEST_PREVIEW),
        };
        Some(BredPatches { level, recipe })
    }

    fn progress(&self) -> Progress {
        let Some(work) = &self.work else { return Progress::default() };
        let generations = work.population.generations();
        let bred = generations.min(self.settings.generations) as f32 / self.settings.generations as f32;
        let built = if work.attempts.made() > 0 {
            0.95
        } else {
            0.95 * work.finish.as_ref().map_or(0.0, |finish| finish.fraction())
        };
        Progress {
            generations,
            evaluations: work.population.evaluations(),
            fitness: work.population.best_fitness(),
            fraction: if work.attempts.are_over() { 1.0 } else { 0.8 * bred + 0.2 * built },
            finishing: !work.attempts.are_over() && generations >= work.attempts.breed_until(),
        }
    }
}
