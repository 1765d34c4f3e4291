//! Breeds layouts on their graphs, drafts and plays the best few, and builds the winner at full size.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::breeding::{Breeder, Lineage, is_accepted, temperature};
use super::brief::Brief;
use super::finalist::{self, Finalist};
use super::recipe::{BattlefieldRecipe, BredBattlefield};
use super::settings::BattlefieldSettings;
use crate::error::{Error, Result};
use crate::finish::TerrainRecipe;
use crate::goal::DRAFT_SIZE;
use crate::math::random::{Stream, derive, stream};
use crate::parallel;
use crate::patches::PatchDatabase;
use crate::search::{Progress, Search, Step};
use crate::steps::{Steps, pause};

/// The lineages that start, and those that are kept once a third of the generations are bred.
const LINEAGES: usize = 8;
const FINALISTS: usize = 4;
/// The mutations that a lineage tries in a generation, for each of its genes.
const TRIES: usize = 5;
/// The most times that a new population is bred, and the most finalists that are built.
const ROUNDS: u64 = 3;
const BUILDS: usize = 5;
/// What a game's own term counts for, beside the cost of a layout.
const OWN_TERMS: f32 = 10.0;

/// Breeds a battlefield.
///
/// ```
/// use bevy_landrace::prelude::*;
///
/// let settings = BattlefieldSettings::default().seed(7).size(193).players(4).resources(3);
/// let bred = BattlefieldSearch::new(&PatchDatabase::built_in(), settings)?.finish()?;
/// assert!(bred.level.report().goal_met);
/// assert_eq!(bred.battlefield.resources.len(), 12);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
pub struct BattlefieldSearch {
    job: Arc<Job>,
    work: Steps<Result<()>>,
    outcome: Option<Result<()>>,
}

/// What the work and its watcher share.
struct Job {
    settings: BattlefieldSettings,
    brief: Brief,
    breeder: Breeder,
    sample: PatchDatabase,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    progress: Progress,
    leader: Option<Lineage>,
    /// The best that has been built at full size, with its cost.
    built: Option<(f64, BredBattlefield)>,
    has_news: bool,
}

impl BattlefieldSearch {
    /// Checks the settings. The work is all in the steps.
    pub fn new(database: &PatchDatabase, settings: BattlefieldSettings) -> Result<Self> {
        let (brief, sample) = (settings.brief()?, database.one_of(&settings.sample_names, derive(settings.seed, 2))?);
        let breeder = Breeder::new(brief.arena.clone(), brief.aims, settings.seed);
        let job = Arc::new(Job { settings, brief, breeder, sample, state: Mutex::default() });
        Ok(Self { work: Steps::new(job.clone().run()), job, outcome: None })
    }
}

impl Job {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn recipe(&self, lineage: &Lineage) -> BattlefieldRecipe {
        BattlefieldRecipe {
            samples: self.sample.clone(),
            proportions: self.brief.arena.proportions,
            asked: self.settings.asked(),
            layout: lineage.layout_in_use(),
            resources: vec![Vec::new(); self.brief.arena.players],
            frame: self.settings.frame(),
            finishing: self.settings.finish_settings().climate(self.brief.climate),
        }
    }

    async fn run(self: Arc<Self>) -> Result<()> {
        let rounds = if self.settings.conflicts().is_empty() { ROUNDS } else { 1 };
        let (mut finalists, mut builds) = (Vec::new(), 0);
        for round in 1..=rounds {
            let lineages = self.breed(derive(self.settings.seed, 99 + round)).await?;
            self.state().progress.finishing = true;
            finalists.extend(self.draft(&lineages).await?);
            finalists.sort_by(|one, other| other.cost.total_cmp(&one.cost));
            // One whose draft is far out waits until nothing better can come.
            while let Some(best) = finalists.pop_if(|best| builds < BUILDS && (best.is_promising || round == rounds)) {
                builds += 1;
                if self.build(best).await? {
                    return Ok(());
                }
            }
            if builds == BUILDS {
                break;
            }
        }
        let Brief { arena, resources, .. } = &self.brief;
        self.state().built.as_ref().map(drop).ok_or_else(|| {
            Error::Search(format!(
                "no layout was found that gives each of {} players a base, two routes and {resources} resources: \
                 breed more generations, or ask for less water, narrower gates, or fewer or smaller pins",
                arena.players
            ))
        })
    }

    async fn breed(&self, seed: u64) -> Result<Vec<Lineage>> {
        let found = |number: usize| self.breeder.found(&mut stream(seed, 0, number as u64));
        let mut lineages = parallel::map(0..LINEAGES, found);
        let generations = self.settings.generations;
        for generation in 1..=generations {
            pause().await;
            let age = generation as f32 / generations as f32;
            let advance =
                |(number, lineage)| self.advance(lineage, age, stream(seed, generation.into(), number as u64));
            let scored: Vec<_> =
                parallel::map(lineages.iter_mut().enumerate(), advance).into_iter().collect::<Result<_>>()?;
            lineages.sort_by(|one, other| one.fitness().total_cmp(&other.fitness()));
            lineages.truncate(if 3 * generation < generations { LINEAGES } else { FINALISTS });
            let (state, leader) = (&mut *self.state(), &lineages[0]);
            let progress = &mut state.progress;
            (progress.generations, progress.finishing) = (progress.generations + 1, false);
            progress.evaluations += scored.into_iter().sum::<u64>();
            progress.fraction = progress.fraction.max(0.6 * age);
            if state.built.is_none() && progress.fitness.is_none_or(|best| f64::from(leader.fitness()) < best) {
                (progress.fitness, state.leader) = (Some(leader.fitness().into()), Some(leader.clone()));
                state.has_news = true;
            }
        }
        Ok(lineages)
    }

    /// One generation of one lineage. The game's own terms need a draft, so they can only undo all of it.
    fn advance(&self, lineage: &mut Lineage, age: f32, mut random: Stream) -> Result<u64> {
        let (mut child, tries) = (lineage.clone(), TRIES * lineage.layout.genes.len());
        let scored = self.breeder.breed(&mut child, tries, age, &mut random);
        if self.settings.terms.count() > 0 {
            let own = self.settings.terms.cost(&self.recipe(&child).draft(DRAFT_SIZE)?) as f32;
            let before = child.own_cost.replace(OWN_TERMS * own);
            // The layout's own cost has been judged already, unless it has mended a fault.
            let worse_by = before.map_or(0.0, |before| OWN_TERMS * own - before) + (child.cost - lineage.cost).min(0.0);
            if child.faults >= lineage.faults && !is_accepted(worse_by, temperature(age), &mut random) {
                return Ok(scored);
            }
        }
        *lineage = child;
        Ok(scored)
    }

    /// Drafts those that break no rule and have room for their resources.
    async fn draft(&self, lineages: &[Lineage]) -> Result<Vec<Finalist>> {
        let (sound, mut finalists): (Vec<_>, _) = (lineages.iter().filter(|one| one.faults == 0).collect(), Vec::new());
        for pair in sound.chunks(2) {
            pause().await;
            let finalist = |lineage: &&Lineage| {
                let unseen = f64::from(0.1 * lineage.cost + lineage.own_cost.unwrap_or(0.0));
                Finalist::new(self.recipe(lineage), &self.brief, unseen)
            };
            finalists
                .extend(parallel::map(pair, finalist).into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten());
        }
        Ok(finalists)
    }

    /// Builds a finalist, and keeps it if it is the best so far. Returns true if it will do.
    async fn build(&self, Finalist { recipe, unseen, .. }: Finalist) -> Result<bool> {
        self.state().progress.fraction = 0.75;
        let bred = recipe.built().await?;
        let cost = unseen + finalist::cost(&bred, &self.brief);
        let (shortfall, deviations) = (bred.level.report().shortfall(), finalist::deviations(&bred, &self.brief));
        let will_do = bred.level.report().goal_met && deviations.iter().all(|&off| off <= 1.0);
        let (state, rank) = (&mut *self.state(), cost + 100.0 * shortfall);
        if will_do || state.built.as_ref().is_none_or(|built| rank < built.0) {
            (state.built, state.progress.fitness, state.has_news) = (Some((rank, bred)), Some(cost), true);
        }
        Ok(will_do)
    }
}

impl Search for BattlefieldSearch {
    type Output = BredBattlefield;

    fn step(&mut self) -> Result<Step> {
        if self.outcome.is_none() {
            self.outcome = self.work.step();
        }
        match self.outcome.clone() {
            Some(outcome) => outcome.map(|()| Step::Finished),
            None if std::mem::take(&mut self.job.state().has_news) => Ok(Step::Improved),
            None => Ok(Step::Working),
        }
    }

    /// Until a winner is built, this is the best layout drawn small, with no erosion.
    fn best(&self) -> Option<BredBattlefield> {
        let leader = match &*self.job.state() {
            State { built: Some((_, bred)), .. } => return Some(bred.clone()),
            State { leader, .. } => leader.clone()?,
        };
        Some(finalist::draft(self.job.recipe(&leader), &self.job.brief).ok()?.0)
    }

    fn progress(&self) -> Progress {
        let progress = self.job.state().progress;
        if self.outcome.is_some() { Progress { fraction: 1.0, finishing: false, ..progress } } else { progress }
    }
}
