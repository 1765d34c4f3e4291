//! Automatic evolution: breeds small drafts, then builds the winner at full size and measures it.

mod finish;
mod guide;
mod population;
mod stock;

use finish::Finish;
use population::Population;

use super::{Genome, PatchDatabase, PatchSet, PatchSettings, Tiling};
use crate::error::{Error, Result};
use crate::goal::Level;
use crate::search::{Progress, Search, Step};

/// How many winners are built at full size before the nearest miss is delivered.
const ATTEMPTS: u32 = 6;
/// Built-in samples hold no detail that a larger grid would show.
const LARGEST_USEFUL_SIZE: usize = 1025;
const SAMPLES_A_STEP: usize = 2;

/// Breeds a patch terrain toward a goal.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let settings = PatchSettings::default().seed(7).size(129).goal(Goal::default().accessible(0.7));
/// let level = PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?;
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
    /// The generation at which the next winner is built.
    breed_until: u32,
    finish: Option<Finish>,
    attempts: u32,
    /// The finished level that is nearest to the goal, with its genome.
    nearest: Option<(Level, Genome)>,
    is_finished: bool,
}

impl PatchSearch {
    /// Checks the settings against the samples. The work is all in the steps.
    pub fn new(database: &PatchDatabase, settings: PatchSettings) -> Result<Self> {
        settings.validate()?;
        database.check(settings.tiling)?;
        if settings.like.as_ref().is_some_and(|like| like.values().iter().all(|&height| height == like.at(0, 0))) {
            return Err(Error::setting("like", "flat", "a heightmap whose heights differ"));
        }
        Ok(Self { settings, database: database.clone(), samples_prepared: 0, work: None })
    }

    /// The genome behind [`Search::best`].
    pub fn genome(&self) -> Option<&Genome> {
        let work = self.work.as_ref()?;
        work.nearest.as_ref().map(|nearest| &nearest.1).or(work.population.best())
    }

    fn prepare(&mut self) -> Result<()> {
        let (settings, from) = (&self.settings, self.samples_prepared);
        if from < self.database.names().len() {
            self.samples_prepared += SAMPLES_A_STEP;
            return self.database.prepare(from..self.samples_prepared);
        }
        let mut size = settings.tiling.size;
        if self.database.is_all_built_in() {
            size = size.min(LARGEST_USEFUL_SIZE);
        }
        let patches = self.database.cut(Tiling { size, ..settings.tiling })?;
        let population = Population::new(&patches, settings);
        let breed_until = settings.generations;
        self.work = Some(Work {
            patches,
            population,
            breed_until,
            finish: None,
            attempts: 0,
            nearest: None,
            is_finished: false,
        });
        Ok(())
    }
}

impl Work {
    fn step(&mut self, settings: &PatchSettings) -> Step {
        if self.is_finished {
            return Step::Finished;
        }
        if self.population.generations() < self.breed_until {
            let improved = self.population.step(settings);
            return if improved && self.nearest.is_none() { Step::Improved } else { Step::Working };
        }
        let Some(winner) = self.population.best() else { return Step::Working };
        let finish = self.finish.take().unwrap_or_else(|| Finish::new(self.attempts));
        match finish.step(&self.patches, winner, settings) {
            Ok(level) => self.judge(level, winner.clone(), settings),
            Err(unfinished) => {
                self.finish = Some(unfinished);
                Step::Working
            }
        }
    }

    fn judge(&mut self, level: Level, genome: Genome, settings: &PatchSettings) -> Step {
        self.attempts += 1;
        self.is_finished = level.report().goal_met || self.attempts == ATTEMPTS;
        if !self.is_finished {
            self.population.learn_from_miss(level.report());
            self.breed_until += settings.generations.div_ceil(4).min(30);
        }
        let shortfall = level.report().shortfall();
        let is_nearer = self.nearest.as_ref().is_none_or(|nearest| shortfall < nearest.0.report().shortfall());
        if is_nearer {
            self.nearest = Some((level, genome));
        }
        match (self.is_finished, is_nearer) {
            (true, _) => Step::Finished,
            (false, true) => Step::Improved,
            (false, false) => Step::Working,
        }
    }
}

impl Search for PatchSearch {
    type Output = Level;

    fn step(&mut self) -> Result<Step> {
        match &mut self.work {
            Some(work) => Ok(work.step(&self.settings)),
            None => self.prepare().map(|()| Step::Working),
        }
    }

    /// Until a winner is finished, this is the best genome stitched and fitted but not eroded.
    fn best(&self) -> Option<Level> {
        let work = self.work.as_ref()?;
        match &work.nearest {
            Some((level, _)) => Some(level.clone()),
            None => Some(finish::preview(&work.patches, work.population.best()?, &self.settings)),
        }
    }

    fn progress(&self) -> Progress {
        let Some(work) = &self.work else { return Progress::default() };
        let generations = work.population.generations();
        let bred = generations.min(self.settings.generations) as f32 / self.settings.generations as f32;
        let built =
            if work.attempts > 0 { 0.95 } else { work.finish.as_ref().map_or(0.0, |finish| 0.95 * finish.fraction()) };
        Progress {
            generations,
            evaluations: work.population.evaluations(),
            fitness: work.population.best_fitness(),
            fraction: if work.is_finished { 1.0 } else { 0.8 * bred + 0.2 * built },
            finishing: !work.is_finished && generations >= work.breed_until,
        }
    }
}
