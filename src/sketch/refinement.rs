//! One step of refining: novelty search, and then the training of eight networks side by side.

use super::backpropagation::Backpropagation;
use super::marquardt::{BUDGET, Marquardt};
use super::novelty::{self, Novelty, distance};
use super::{Network, Sketch, SketchSettings};
use crate::error::Result;
use crate::math::random::stream;
use crate::parallel;
use crate::search::{Progress, Search, Step};

const OFFERED: usize = 8;
/// The default trains networks again until their maps are this far apart on average, up to so many times.
const LEAST_MEAN_DISTANCE: f64 = 0.0105;
const MOST_RETRAININGS: u64 = 12;
/// The generation number of the streams that training draws on.
const TRAINING: u64 = u64::MAX / 2;

/// One way to add detail to a sketch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SketchCandidate {
    /// Its heights, at any resolution.
    pub network: Network,
    /// Its zones at the next level of detail.
    pub map: Sketch,
    /// The share of the sketch's painted tiles whose midpoints it has in their zones.
    pub conformity: f64,
}

/// What a [`Refinement`] offers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refined {
    /// Eight. In the paper's training, a map that is the same as an earlier one is left out.
    pub candidates: Vec<SketchCandidate>,
    /// The paper's Eq. 3: the mean difference in height between two of them, over the next level's tiles.
    pub mean_distance: f64,
}

enum Trainer {
    Paper(Backpropagation),
    Default(Box<Marquardt>),
}

impl Trainer {
    fn train(&mut self, sketch: &Sketch) {
        match self {
            Self::Paper(trainer) => trainer.train(sketch),
            Self::Default(trainer) => trainer.train(sketch),
        }
    }

    /// The share of its budget that it has spent, or `None` when it is done.
    fn fraction(&self) -> Option<f32> {
        match self {
            Self::Paper(trainer) => (!trainer.is_done()).then(|| trainer.fraction()),
            Self::Default(trainer) => (!trainer.is_done()).then(|| trainer.fraction()),
        }
    }

    fn result(&self) -> (&Network, f64) {
        match self {
            Self::Paper(trainer) => (&trainer.network, trainer.conformity),
            Self::Default(trainer) => (&trainer.network, trainer.conformity),
        }
    }
}

/// Fits eight different networks to a sketch. The [module](super) has an example.
///
/// Its [`Progress`] counts the 20 generations of novelty search and then each round of training as generations, and
/// its fitness is the share of the tiles that are still outside their zones.
pub struct Refinement {
    settings: SketchSettings,
    novelty: Novelty,
    trainers: Vec<Trainer>,
    rounds: u32,
    retrainings: u64,
    is_finished: bool,
}

impl Refinement {
    /// The work is all in the steps. What only finishing needs of the settings is not checked here.
    pub fn new(settings: SketchSettings) -> Result<Self> {
        Ok(Self {
            settings,
            novelty: Novelty::default(),
            trainers: Vec::new(),
            rounds: 0,
            retrainings: 0,
            is_finished: false,
        })
    }

    /// What it was asked to do.
    pub fn settings(&self) -> &SketchSettings {
        &self.settings
    }

    /// The generations of novelty search so far.
    pub fn novelty_generations(&self) -> u32 {
        self.novelty.generations
    }

    fn trainer(&self, index: usize, network: Option<&Network>) -> Trainer {
        let (mut random, sketch) =
            (stream(self.settings.seed, TRAINING + self.retrainings, index as u64), &self.settings.sketch);
        let network = network.cloned().unwrap_or_else(|| match self.retrainings {
            0 => self.settings.first_network(&mut random),
            _ => Network::random(&mut random),
        });
        if self.settings.paper {
            Trainer::Paper(Backpropagation::new(network, sketch))
        } else {
            // One that replaces a network which could not be fitted is there only to be different.
            let is_hopeless = self.trainers.get(index).is_some_and(|replaced| replaced.result().1 < 0.9);
            let budget = if is_hopeless { BUDGET / 32 } else { BUDGET };
            Trainer::Default(Box::new(Marquardt::new(network, &self.settings, budget, random)))
        }
    }

    /// Each network's map at the next level, and its heights there.
    fn maps(&self) -> Vec<(Sketch, Vec<f32>)> {
        parallel::map(&self.trainers, |trainer| trainer.result().0.map(self.settings.sketch.next_level()))
    }

    /// Those that repeat an earlier map, or else, if all are too alike, the one that is most like the rest.
    fn redundant(&self) -> Vec<usize> {
        let maps = self.maps();
        let repeats: Vec<_> = (0..maps.len()).filter(|&index| is_repeat(&maps, index)).collect();
        if !repeats.is_empty() || mean_distance(&maps) > LEAST_MEAN_DISTANCE {
            return repeats;
        }
        let apart = |index: usize| maps.iter().map(|other| distance(&maps[index].1, &other.1)).sum::<f64>();
        Vec::from_iter((0..maps.len()).min_by(|&one, &other| apart(one).total_cmp(&apart(other))))
    }
}

fn is_repeat(maps: &[(Sketch, Vec<f32>)], index: usize) -> bool {
    maps[..index].iter().any(|earlier| earlier.0 == maps[index].0)
}

fn mean_distance(maps: &[(Sketch, Vec<f32>)]) -> f64 {
    let pairs = (0..maps.len()).flat_map(|one| (0..one).map(move |other| distance(&maps[one].1, &maps[other].1)));
    pairs.fold(0.0, |sum, distance| sum + distance) / (maps.len() * (maps.len() - 1) / 2).max(1) as f64
}

impl Search for Refinement {
    type Output = Refined;

    fn step(&mut self) -> Result<Step> {
        if self.settings.novelty && self.novelty.generations < novelty::GENERATIONS {
            self.novelty.step(&self.settings);
            return Ok(Step::Working);
        }
        if self.trainers.is_empty() {
            self.trainers = (0..OFFERED).map(|index| self.trainer(index, self.novelty.leaders().nth(index))).collect();
        }
        let unfinished: Vec<_> = self.trainers.iter_mut().filter(|trainer| trainer.fraction().is_some()).collect();
        if !unfinished.is_empty() {
            parallel::for_each(unfinished, |trainer| trainer.train(&self.settings.sketch));
            self.rounds += 1;
            return Ok(Step::Improved);
        }
        let may_retrain = !(self.is_finished || self.settings.paper) && self.retrainings < MOST_RETRAININGS;
        let redundant = if may_retrain { self.redundant() } else { Vec::new() };
        (self.is_finished, self.retrainings) = (redundant.is_empty(), self.retrainings + u64::from(may_retrain));
        for index in redundant {
            self.trainers[index] = self.trainer(index, None);
        }
        Ok(if self.is_finished { Step::Finished } else { Step::Working })
    }

    fn best(&self) -> Option<Refined> {
        let maps = Some(self.maps()).filter(|maps| !maps.is_empty())?;
        let is_shown = |&index: &usize| !(self.settings.paper && self.is_finished && is_repeat(&maps, index));
        let shown: Vec<_> = (0..maps.len()).filter(is_shown).collect();
        let candidate = |&index: &usize| {
            let (network, conformity) = self.trainers[index].result();
            SketchCandidate { network: network.clone(), map: maps[index].0.clone(), conformity }
        };
        let mut candidates: Vec<_> = shown.iter().map(candidate).collect();
        // While they are being watched they keep their places.
        if self.is_finished {
            candidates.sort_by(|one, other| other.conformity.total_cmp(&one.conformity));
        }
        let shown_maps: Vec<_> = shown.into_iter().map(|index| maps[index].clone()).collect();
        Some(Refined { candidates, mean_distance: mean_distance(&shown_maps) })
    }

    fn progress(&self) -> Progress {
        let mean = |of: &dyn Fn(&Trainer) -> f64| self.trainers.iter().map(of).sum::<f64>() / OFFERED as f64;
        Progress {
            generations: self.novelty.generations + self.rounds,
            evaluations: self.novelty.evaluations() + self.trainers.len() as u64,
            fitness: (!self.trainers.is_empty()).then(|| 1.0 - mean(&|trainer| trainer.result().1)),
            fraction: mean(&|trainer| trainer.fraction().map_or(1.0, f64::from)).abs() as f32,
            finishing: false,
        }
    }
}
