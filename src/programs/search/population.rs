//! The generations of a program search.

use super::away;
use super::individual::Individual;
use super::judge::{Judge, Standard, Verdict};
use super::variation::Variation;
use crate::goal::Report;
use crate::math::random::stream;
use crate::parallel;
use crate::programs::evaluator::{Fingerprint, FingerprintMap, fingerprint};
use crate::programs::{Program, ProgramEvaluator, ProgramSettings, View};
use crate::search::{pareto_front, sort_by_dominance, tournament};

/// The heights that are worked out in one step: 128 programs at the usual size, or 16 of the costlier fractal ones.
const VERTICES_A_STEP: usize = 1 << 21;
const FRACTAL_VERTICES_A_STEP: usize = 1 << 18;
/// Verdicts that are remembered, since children are often programs that have been seen before.
const MOST_VERDICTS: usize = 1 << 16;
/// Generations with no clear gain before a search on Frade's terminals starts afresh.
const PATIENCE: u32 = 8;
const PAPER_TOURNAMENT: usize = 7;

pub(super) struct Population {
    judge: Judge,
    variation: Variation,
    /// Best first.
    parents: Vec<Individual>,
    children: Vec<Individual>,
    /// Programs that enter the generation being scored as they are.
    given: Vec<Program>,
    best: Option<Individual>,
    verdicts: FingerprintMap<Verdict>,
    heights: Vec<f32>,
    /// The fitness at the last clear gain, and the generations since.
    stall: (f64, u32),
    generations: u32,
    evaluations: u64,
}

impl Population {
    pub fn new(settings: &ProgramSettings) -> Self {
        let (parents, children, best, verdicts, heights) = Default::default();
        let (judge, variation) = (Judge::new(settings), Variation::new(settings));
        Self {
            judge,
            variation,
            parents,
            children,
            given: settings.parents.clone(),
            best,
            verdicts,
            heights,
            stall: (f64::INFINITY, 0),
            generations: 0,
            evaluations: 0,
        }
    }

    pub fn generations(&self) -> u32 {
        self.generations
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The best of the whole run, which in the paper's search may have died out.
    pub fn best(&self) -> Option<&Individual> {
        self.best.as_ref()
    }

    /// Frees the room in which programs are scored, which is large for a large view.
    pub fn rest(&mut self) {
        self.heights = Vec::new();
    }

    /// The survivors, best first.
    #[cfg(feature = "editor")]
    pub fn leaders(&self) -> impl Iterator<Item = &Individual> {
        self.parents.iter().filter(|parent| parent.fitness.is_finite())
    }

    /// Up to `count` parents, spread along their front.
    pub fn front(&self, count: usize) -> Vec<Individual> {
        let mut front = pareto_front(&self.parents, |parent| parent.objectives, count);
        front.retain(|member| member.fitness.is_finite());
        front.into_iter().cloned().collect()
    }

    /// Breeds and scores some of a generation, and says whether that gave a new best.
    pub fn step(&mut self, evaluator: &ProgramEvaluator, settings: &ProgramSettings) -> bool {
        // The far views of an endless world cost about as much again as home.
        let vertices = if settings.endless {
            FRACTAL_VERTICES_A_STEP / 2
        } else if matches!(self.judge.standard, Standard::Landscape(_)) {
            FRACTAL_VERTICES_A_STEP
        } else {
            VERTICES_A_STEP
        };
        let end = (self.children.len() + (vertices / self.judge.view.cells()).max(1)).min(settings.population);
        let programs: Vec<_> = (self.children.len()..end).map(|index| self.child(index, settings)).collect();
        self.score(evaluator, programs, settings);
        if self.children.len() < settings.population {
            return false;
        }
        self.select(evaluator, settings);
        self.generations += 1;
        let leader = self.parents.iter().min_by(|one, other| one.order(other));
        let leader = leader.filter(|leader| self.best.as_ref().is_none_or(|best| leader.order(best).is_lt()));
        let is_better = leader.map(|leader| self.best = Some(leader.clone())).is_some();
        if matches!(self.judge.standard, Standard::Fitted(_)) && settings.front == 0 {
            self.start_afresh_if_stuck();
        }
        is_better
    }

    /// A population can settle on ground whose area jumps over the target, and a new one is then quicker than patience.
    fn start_afresh_if_stuck(&mut self) {
        let fitness = self.parents[0].fitness;
        self.stall = if fitness < 0.7 * self.stall.0 { (fitness, 0) } else { (self.stall.0, self.stall.1 + 1) };
        if self.stall.1 == PATIENCE {
            self.parents.clear();
            self.stall = (f64::INFINITY, 0);
        }
    }

    /// Takes in how the best program turned out at full size, and has the parents scored again in that light.
    pub fn learn_from_miss(&mut self, evaluator: &ProgramEvaluator, finished: &Report) {
        let Some(best) = &mut self.best else { return };
        let mut heights = vec![0.0; self.judge.view.cells()];
        evaluator.fill(&[&best.program], &self.judge.view, 0, &mut heights);
        let (Some(shape), Standard::Landscape(aim)) = (self.judge.shape(&heights), &mut self.judge.standard) else {
            return;
        };
        let is_spoilt = aim.learn(shape, finished);
        self.verdicts.clear();
        if is_spoilt {
            self.verdicts.insert(fingerprint(&best.program), Verdict::WORST);
        }
        best.fitness = f64::INFINITY;
        self.given = self.parents.iter().map(|parent| parent.program.clone()).collect();
    }

    fn child(&self, index: usize, settings: &ProgramSettings) -> Program {
        let random = &mut stream(settings.seed, self.generations.into(), index as u64);
        if let Some(given) = self.given.get(index) {
            return given.clone();
        }
        if self.generations == 0 && !self.given.is_empty() {
            let parent = |turn: usize| &self.given[(index + turn) % self.given.len()];
            return self.variation.child(parent(0), parent(1), random);
        }
        if self.parents.is_empty() {
            return self.variation.first(random);
        }
        let entrants = if settings.paper && settings.front == 0 {
            PAPER_TOURNAMENT
        } else if settings.front > 0 {
            2
        } else {
            4
        };
        let [parent, mate] = [(); 2].map(|()| &tournament(&self.parents, entrants, random).program);
        self.variation.child(parent, mate, random)
    }

    fn score(&mut self, evaluator: &ProgramEvaluator, programs: Vec<Program>, settings: &ProgramSettings) {
        if self.verdicts.len() > MOST_VERDICTS {
            self.verdicts.clear();
        }
        let keys: Vec<Fingerprint> = programs.iter().map(fingerprint).collect();
        let is_new =
            |&index: &usize| !self.verdicts.contains_key(&keys[index]) && !keys[..index].contains(&keys[index]);
        let (new_keys, new): (Vec<_>, Vec<_>) =
            (0..programs.len()).filter(is_new).map(|index| (keys[index], &programs[index])).unzip();
        let (judge, cells) = (&self.judge, self.judge.view.cells());
        self.heights.resize(self.heights.len().max(new.len() * cells), 0.0);
        let heights = &mut self.heights[..new.len() * cells];
        evaluator.fill(&new, &judge.view, 0, heights);
        let verdicts = parallel::map(heights.chunks(cells).zip(&new), |(heights, program)| {
            let verdict = judge.verdict(heights, program.node_count());
            if settings.endless { verdict.plus(away::cost(evaluator, program, settings)) } else { verdict }
        });
        self.verdicts.extend(new_keys.into_iter().zip(verdicts));
        self.evaluations += programs.len() as u64;
        self.children.extend(programs.into_iter().zip(keys).map(|(program, key)| {
            let Verdict { fitness, objectives, scale } = self.verdicts[&key];
            Individual { program, fitness, objectives, scale, is_confirmed: scale.is_none() }
        }));
    }

    fn select(&mut self, evaluator: &ProgramEvaluator, settings: &ProgramSettings) {
        let is_generational = settings.paper && settings.front == 0;
        if is_generational || !std::mem::take(&mut self.given).is_empty() {
            self.parents.clear();
        }
        self.parents.append(&mut self.children);
        if is_generational {
            return self.parents.sort_by(|one, other| one.fitness.total_cmp(&other.fitness));
        }
        self.parents.sort_by(Individual::order);
        while !self.parents[0].is_confirmed {
            self.confirm(evaluator, 0);
            self.parents.sort_by(Individual::order);
        }
        // Programs that score the same are nearly always the same ground, and the smallest stands for them.
        self.parents.dedup_by(|one, other| one.fitness == other.fitness);
        if settings.front > 0 {
            sort_by_dominance(&mut self.parents, |parent| parent.objectives);
            self.parents.truncate(settings.population);
        } else {
            self.parents.truncate(settings.population.div_ceil(2));
        }
    }

    fn confirm(&mut self, evaluator: &ProgramEvaluator, index: usize) {
        self.heights.resize(self.heights.len().max(self.judge.view.cells()), 0.0);
        let (parent, heights) = (&mut self.parents[index], &mut self.heights[..self.judge.view.cells()]);
        if let Standard::Fitted(frade) = &self.judge.standard {
            // A program that takes the sine of 1e15 is rounding noise, and would be other ground in any other tool. It
            // gives itself away by scoring differently when X and Y move in their last digits.
            let view = self.judge.view;
            let [score, nudged] =
                [view, View { zoom: view.zoom.map(|zoom| zoom * (1.0 + 1e-14)), ..view }].map(|view| {
                    evaluator.fill(&[&parent.scaled()], &view, 0, heights);
                    frade.score(heights)
                });
            parent.fitness = if score == nudged { score.fitness } else { f64::INFINITY };
            parent.objectives[0] = parent.fitness;
        }
        parent.is_confirmed = true;
    }
}
