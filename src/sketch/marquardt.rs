//! The default trainer: Levenberg–Marquardt, on a network that grows when it stalls.

use rand::RngExt;

use super::network::{HEAVIEST, INPUTS, inputs, sigmoid};
use super::targets::Targets;
use super::{Network, Sketch, SketchSettings};
use crate::math::linear::{LeastSquares, Matrix};
use crate::math::random::Stream;
use crate::math::simd::widest;
use crate::math::square;

/// The multiplications that a network may take. Eight such budgets are under two seconds on two cores.
pub(super) const BUDGET: u64 = 3_500_000_000;
/// A slope below this is taken as 0, since the products of such slopes are denormal and very slow.
const SLIGHTEST: f32 = 1e-9;
const MOST_ITERATIONS: u32 = 400;
/// Even a network that conforms from the start takes this many, so that it leans its own way.
const FEWEST_ITERATIONS: u32 = 4;
const MOST_HIDDEN: usize = 140;
/// It has stalled if its loss is still this share of what it was so many iterations ago.
const STALL: (f32, u32) = (0.6, 5);
const FIRST_DAMPING: f32 = 0.3;

pub(super) struct Marquardt {
    /// The network that has conformed best.
    pub network: Network,
    pub conformity: f64,
    pub iterations: u32,
    learner: Network,
    targets: Targets,
    errors: Vec<f32>,
    damping: f32,
    strictness: f32,
    /// The loss when stalling was last looked for.
    checkpoint: f32,
    work: u64,
    budget: u64,
    random: Stream,
}

fn loss(errors: &[f32]) -> f32 {
    errors.iter().map(|&error| square(error)).sum()
}

impl Marquardt {
    pub fn new(network: Network, settings: &SketchSettings, budget: u64, mut random: Stream) -> Self {
        let sketch = &settings.sketch;
        let mut trainer = Self {
            learner: network.clone(),
            network,
            conformity: 0.0,
            iterations: 0,
            targets: Targets::new(settings, &mut random),
            errors: Vec::new(),
            damping: FIRST_DAMPING,
            strictness: 1.0,
            checkpoint: 0.0,
            work: 0,
            budget,
            random,
        };
        trainer.measure(sketch);
        // Four nodes cannot draw many borders, and finding that out by stalling is a waste.
        trainer.grow(sketch, (4.0 + 1.3 * (borders(sketch) as f32).sqrt()) as usize);
        trainer.checkpoint = loss(&trainer.errors);
        trainer
    }

    pub fn is_done(&self) -> bool {
        (self.conformity == 1.0 && self.iterations >= FEWEST_ITERATIONS) || self.fraction() >= 1.0
    }

    pub fn fraction(&self) -> f32 {
        (self.work as f32 / self.budget as f32).max(self.iterations as f32 / MOST_ITERATIONS as f32)
    }

    /// One iteration.
    pub fn train(&mut self, sketch: &Sketch) {
        self.descend();
        self.iterations += 1;
        self.measure(sketch);
        if self.iterations.is_multiple_of(STALL.1) {
            if loss(&self.errors) > STALL.0 * self.checkpoint && !self.is_done() {
                self.strictness = (0.6 * self.strictness).max(0.1);
                self.targets.set_strictness(sketch, self.strictness);
                self.measure(sketch);
                let hidden = self.learner.hidden_nodes();
                self.grow(sketch, hidden + (hidden / 5).max(3));
                self.damping = self.damping.min(FIRST_DAMPING);
            }
            self.checkpoint = loss(&self.errors);
        }
    }

    fn measure(&mut self, sketch: &Sketch) {
        let activity = self.learner.activity(&self.targets.points);
        let sums = activity.row(self.learner.output());
        self.errors = self.targets.errors(sums);
        let conformity = sketch.conformity(&sums.iter().map(|&sum| sigmoid(sum)).collect::<Vec<_>>());
        // What it was before it had leant its own way is no rival.
        if conformity > self.conformity || self.iterations <= FEWEST_ITERATIONS {
            (self.network, self.conformity) = (self.learner.clone(), conformity);
        }
    }

    /// Takes the boldest step that lowers the loss. Tiles that are in their bands have no say in it.
    fn descend(&mut self) {
        let missed: Vec<_> = (0..self.errors.len()).filter(|&tile| self.errors[tile] != 0.0).collect();
        if missed.is_empty() {
            return;
        }
        let problem =
            LeastSquares::new(widest(), self.slopes(&missed), missed.iter().map(|&tile| self.errors[tile]).collect());
        let [to_set_up, to_solve] = problem.costs();
        self.work += to_set_up;
        for _ in 0..8 {
            self.work += to_solve + 8 * (self.learner.links.len() * self.errors.len()) as u64;
            if let Some(change) = problem.change(self.damping) {
                let mut moved = self.learner.clone();
                moved.links.iter_mut().zip(change).for_each(|(link, change)| link.weight += change);
                let errors = self.targets.errors(moved.activity(&self.targets.points).row(moved.output()));
                if loss(&errors) < loss(&self.errors) && moved.links.iter().all(|link| link.weight.abs() <= HEAVIEST) {
                    (self.learner, self.damping) = (moved, (self.damping / 3.0).max(1e-5));
                    return;
                }
            }
            self.damping = (4.0 * self.damping).min(1e9);
        }
    }

    /// A row for each link: how fast each of the tiles' weighted sums rises with its weight.
    fn slopes(&self, tiles: &[usize]) -> Matrix {
        let (links, output) = (&self.learner.links, self.learner.output());
        let values = self.learner.activity(&tiles.iter().map(|&tile| self.targets.points[tile]).collect::<Vec<_>>());
        let (mut slopes, mut deltas) =
            (Matrix::zeros(links.len(), tiles.len()), Matrix::zeros(output + 1, tiles.len()));
        deltas.row_mut(output).iter_mut().zip(tiles).for_each(|(delta, &tile)| *delta = self.targets.weight(tile));
        for (index, link) in links.iter().enumerate().rev() {
            let ([earlier, own], sources) = (deltas.rows_mut(link.from, link.to), values.row(link.from));
            slopes.row_mut(index).iter_mut().zip(own.iter().zip(sources)).for_each(|(slope, (delta, value))| {
                *slope = Some(delta * value).filter(|slope| slope.abs() > SLIGHTEST).unwrap_or(0.0)
            });
            if link.from >= INPUTS {
                for (earlier, (delta, value)) in earlier.iter_mut().zip(own.iter().zip(sources)) {
                    *earlier += delta * link.weight * value * (1.0 - value);
                }
            }
        }
        slopes
    }

    /// Brings the hidden nodes up to `count`. Each new one is a bank through a tile that is badly off, in any
    /// direction, and changes nothing until it is trained.
    fn grow(&mut self, sketch: &Sketch, count: usize) {
        let tiles = sketch.size()[0].max(sketch.size()[1]) as f32;
        for _ in self.learner.hidden_nodes()..count.min(MOST_HIDDEN) {
            let random = &mut self.random;
            let entrants = [(); 4].map(|()| random.random_range(0..self.errors.len()));
            let tile =
                entrants.into_iter().max_by(|&one, &other| self.errors[one].abs().total_cmp(&self.errors[other].abs()));
            let [_, x, y] = inputs(self.targets.points[tile.unwrap_or(0)]);
            let steepness = random.random_range(0.5..1.0) * (2.0 + 2.2 * tiles.sqrt());
            let (down, across) = libm::sincosf(random.random_range(0.0..std::f32::consts::TAU));
            let [across, down] = [across * steepness, down * steepness];
            let sources = [(0, random.random_range(-0.5..0.5) - across * x - down * y), (1, across), (2, down)];
            self.learner.insert_node(self.learner.output(), &sources, 0.0);
        }
    }
}

/// The sides at which two tiles differ, or may.
fn borders(sketch: &Sketch) -> usize {
    let (tiles, width) = (sketch.tiles(), sketch.size()[0]);
    let across = tiles
        .chunks(width)
        .flat_map(|row| row.windows(2))
        .filter(|pair| pair[0] != pair[1] || pair[0].is_none())
        .count();
    across + tiles.iter().zip(&tiles[width..]).filter(|(above, below)| above != below).count()
}
