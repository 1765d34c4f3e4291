//! Breeds maps with a self-adaptive evolution strategy under NSGA-II.

mod gene;
mod genome;
mod individual;
mod layout;
mod outline;

use individual::Individual;
use layout::Layout;
use outline::Outline;
use rand::RngExt;

use super::generator::References;
use super::{BredPlanets, CarefulPlay, PlanetFront, PlanetSettings, PlanetWarsGenerator, Play};
use crate::error::Result;
use crate::math::random::{Stream, stream};
use crate::parallel;
use crate::search::{Progress, Search, Step, pareto_front, sort_by_dominance, tournament};

/// Parents and children in a generation: the paper's, and those of the default search, whose maps cost games.
const PAPER_SIZES: [usize; 2] = [10, 100];
const SIZES: [usize; 2] = [16, 24];
/// In the default search, a child is the most promising of this many, since a first impression costs no games.
const SKETCHES: usize = 5;
/// Rounds of two games for a new map, and for each survivor again in every generation, so that luck does not last.
const FIRST_ROUNDS: u32 = 6;
const FURTHER_ROUNDS: u32 = 3;
/// At the end the leading maps play on, in heats that each halve the field, so that the pick rests on many games.
const HEATS: [Heat; 4] = [
    Heat { field: 16, rounds: 24, pairings: [0, 0] },
    Heat { field: 8, rounds: 48, pairings: [0, 2] },
    Heat { field: 4, rounds: 60, pairings: [1, 3] },
    Heat { field: 2, rounds: 60, pairings: [2, 3] },
];
/// The fixtures of erratic bots that are played in one step. One of strong bots takes as long as a step's worth.
const FIXTURES_A_STEP: usize = 16;
const PAIRINGS_A_STEP: usize = 2;

struct Heat {
    field: usize,
    /// Between erratic bots.
    rounds: u32,
    /// Between strong bots, on a symmetric map and on one with no symmetry.
    pairings: [u32; 2],
}

/// Breeds a Planet Wars map. The [module](super) has an example.
pub struct PlanetSearch {
    settings: PlanetSettings,
    outline: Outline,
    generator: PlanetWarsGenerator,
    references: Option<References>,
    /// Best first.
    parents: Vec<Individual>,
    /// The generation or the heat that is being played.
    entrants: Vec<Individual>,
    /// The games that are still to play, as an entrant and its rounds.
    fixtures: Vec<(usize, std::ops::Range<u32>)>,
    /// The same for strong bots, as an entrant and a pairing.
    pairings: Vec<(usize, u32)>,
    generations: u32,
    heats: usize,
    evaluations: u64,
}

impl PlanetSearch {
    /// Checks the settings. The work is all in the steps.
    pub fn new(generator: &PlanetWarsGenerator, settings: PlanetSettings) -> Result<Self> {
        settings.validate()?;
        generator.validate()?;
        let (references, parents, entrants, fixtures, pairings) = Default::default();
        Ok(Self {
            outline: Outline::new(&settings),
            settings,
            generator: generator.clone(),
            references,
            parents,
            entrants,
            fixtures,
            pairings,
            generations: 0,
            heats: 0,
            evaluations: 0,
        })
    }

    fn is_bred(&self) -> bool {
        self.generations >= self.settings.generations && !self.parents.is_empty()
    }

    fn is_finished(&self) -> bool {
        self.is_bred() && (self.settings.paper || self.settings.generations == 0 || self.heats == HEATS.len())
    }

    /// Whether balance has to be shown by games, as 1 or 0. A symmetric map has it already.
    fn doubt(&self) -> f64 {
        f64::from(u8::from(self.outline.layout == Layout::Scrambled))
    }

    fn child(&self, references: &References, random: &mut Stream) -> Individual {
        let (outline, is_paper) = (&self.outline, self.settings.paper);
        let sketch = |_| {
            let genome = if self.parents.is_empty() {
                genome::Genome::random(outline, random)
            } else {
                let [one, other] = [(); 2].map(|()| &tournament(&self.parents, 2, random).genome);
                let spliced = if random.random_bool(if is_paper { 0.75 } else { 0.2 }) {
                    one.spliced(other, random)
                } else {
                    one.clone()
                };
                spliced.mutated(outline, if is_paper { 1.0 } else { 0.2 }, random)
            };
            Individual::new(genome, outline.layout, references)
        };
        let sketches = if is_paper || self.settings.generations == 0 { 1 } else { SKETCHES };
        let mut sketches: Vec<_> = (0..sketches).map(sketch).collect();
        sketches.sort_by(|one, other| one.first_impression().total_cmp(&other.first_impression()));
        sketches.swap_remove(0)
    }

    /// Sets out the next generation or heat, and the games that it takes.
    fn enter(&mut self, references: &References) {
        self.entrants.clone_from(&self.parents);
        let mut rounds = vec![FURTHER_ROUNDS; self.parents.len()];
        if self.is_bred() {
            let heat = &HEATS[self.heats];
            rounds = vec![heat.rounds; heat.field.min(self.parents.len())];
            let more = heat.pairings[usize::from(self.outline.layout == Layout::Scrambled)];
            for (index, own) in self.entrants.iter().enumerate().take(heat.field) {
                self.pairings.extend((own.careful.pairings..).take(more as usize).map(|pairing| (index, pairing)));
            }
        } else {
            let count = if self.settings.generations == 0 { 1 } else { self.sizes()[1] };
            let child =
                |index| self.child(references, &mut stream(self.settings.seed, self.generations.into(), index as u64));
            let children = parallel::map(0..count, child);
            self.entrants.extend(children);
            self.evaluations += count as u64;
            rounds.resize(self.entrants.len(), FIRST_ROUNDS);
        }
        for (index, rounds) in rounds.into_iter().enumerate().filter(|_| !self.settings.paper) {
            let played = self.entrants[index].play.games / 2;
            self.fixtures.extend(
                (played..played + rounds)
                    .step_by(FURTHER_ROUNDS as usize)
                    .map(|first| (index, first..first + FURTHER_ROUNDS)),
            );
        }
    }

    fn sizes(&self) -> [usize; 2] {
        if self.settings.paper { PAPER_SIZES } else { SIZES }
    }

    /// Plays a step's worth of the games that are due. Returns true once none are left.
    fn play_on(&mut self) -> bool {
        let (seed, entrants) = (self.settings.seed, &mut self.entrants);
        if self.fixtures.is_empty() {
            let due = self.pairings.split_off(self.pairings.len().saturating_sub(PAIRINGS_A_STEP));
            let play =
                |(index, at): (usize, u32)| (index, CarefulPlay::measure(&entrants[index].map, seed, at..at + 1));
            for (index, play) in parallel::map(due, play) {
                entrants[index].careful = entrants[index].careful.with(play);
            }
        } else {
            let due = self.fixtures.split_off(self.fixtures.len().saturating_sub(FIXTURES_A_STEP));
            let play = |(index, rounds): (usize, _)| (index, Play::measure(&entrants[index].map, seed, rounds));
            for (index, play) in parallel::map(due, play) {
                entrants[index].play = entrants[index].play.with(play);
            }
        }
        self.fixtures.is_empty() && self.pairings.is_empty()
    }

    fn select(&mut self) {
        let (was_bred, doubt) = (self.is_bred(), self.doubt());
        self.parents = std::mem::take(&mut self.entrants);
        if was_bred {
            // Only those that played in this heat can be compared.
            let field = HEATS[self.heats].field.min(self.parents.len());
            self.parents[..field].sort_by(|one, other| one.verdict(doubt).total_cmp(&other.verdict(doubt)));
            self.heats += 1;
            return;
        }
        if self.settings.paper {
            sort_by_dominance(&mut self.parents, Individual::paper_objectives);
        } else {
            // A third of the places go to the best all-rounders, or the front's ends would crowd them out.
            self.parents.sort_by(|one, other| one.overall(doubt).total_cmp(&other.overall(doubt)));
            let mut others = self.parents.split_off(self.parents.len().min(SIZES[0] / 3));
            sort_by_dominance(&mut others, |individual| individual.objectives(doubt));
            self.parents.append(&mut others);
        }
        let kept = self.sizes()[0];
        self.parents.truncate(kept);
        self.generations += u32::from(self.settings.generations > 0);
    }

    /// The front, the best all-rounder first, each with its overall cost.
    fn front(&self) -> Vec<(f64, &Individual)> {
        let doubt = self.doubt();
        let mut front: Vec<_> = if self.settings.paper {
            // The front runs from the most like the liked maps to the least like the disliked. Its knee is the pick.
            let front = pareto_front(&self.parents, Individual::paper_objectives, usize::MAX);
            front.into_iter().map(|member| (member.distances[0] - 0.5 * member.distances[1], member)).collect()
        } else {
            let front = pareto_front(&self.parents, |individual| individual.objectives(doubt), usize::MAX);
            front.into_iter().map(|member| (member.overall(doubt), member)).collect()
        };
        front.sort_by(|one, other| one.0.total_cmp(&other.0));
        // Strong bots have the last word, so the leader of the heats need not be on the front.
        if let Some(leader) = self.parents.first().filter(|_| self.heats > 0) {
            front.retain(|(_, member)| !std::ptr::eq(*member, leader));
            front.insert(0, (leader.overall(doubt), leader));
        }
        front
    }
}

impl Search for PlanetSearch {
    type Output = BredPlanets;

    fn step(&mut self) -> Result<Step> {
        if self.is_finished() {
            return Ok(Step::Finished);
        }
        if self.entrants.is_empty() {
            let PlanetSettings { features, paper, .. } = self.settings;
            let references =
                self.references.take().unwrap_or_else(|| References::new(&self.generator, features, paper));
            self.enter(&references);
            self.references = Some(references);
        }
        if !self.play_on() {
            return Ok(Step::Working);
        }
        let before = self.front().first().map(|best| best.1.map.clone());
        self.select();
        let is_same = self.front().first().map(|best| &best.1.map) == before.as_ref();
        Ok(if self.is_finished() {
            Step::Finished
        } else if is_same {
            Step::Working
        } else {
            Step::Improved
        })
    }

    fn best(&self) -> Option<BredPlanets> {
        let front: Vec<_> = self.front().into_iter().map(|(_, member)| member.candidate()).collect();
        Some(BredPlanets { map: front.first()?.map.clone(), front: PlanetFront(front) })
    }

    fn progress(&self) -> Progress {
        let bred = self.generations as f32 / self.settings.generations.max(1) as f32;
        Progress {
            generations: self.generations,
            evaluations: self.evaluations,
            fitness: self.front().first().map(|best| best.0),
            fraction: if self.is_finished() { 1.0 } else { 0.8 * bred + 0.2 * self.heats as f32 / HEATS.len() as f32 },
            finishing: self.is_bred() && !self.is_finished(),
        }
    }
}
