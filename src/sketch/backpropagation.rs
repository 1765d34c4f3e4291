//! The paper's trainer: online backpropagation toward the middle of each tile's zone.

use super::grid::midpoints;
use super::network::{HEAVIEST, INPUTS, inputs, sigmoid};
use super::{Network, Sketch};

const RATE: f32 = 0.1;
const MOST_EPOCHS: u32 = 100_000;
/// Links that are updated in one round, which is a few milliseconds of work.
const UPDATES_A_ROUND: usize = 500_000;

pub(super) struct Backpropagation {
    pub network: Network,
    pub conformity: f64,
    pub epochs: u32,
    points: Vec<[f32; 2]>,
    values: Vec<f32>,
    blames: Vec<f32>,
}

impl Backpropagation {
    pub fn new(network: Network, sketch: &Sketch) -> Self {
        let (points, nodes) = (midpoints(sketch.size()), network.output() + 1);
        let conformity = sketch.conformity(&network.heights(&points));
        Self { network, conformity, epochs: 0, points, values: vec![0.0; nodes], blames: vec![0.0; nodes] }
    }

    pub fn is_done(&self) -> bool {
        self.conformity == 1.0 || self.epochs == MOST_EPOCHS
    }

    pub fn fraction(&self) -> f32 {
        self.epochs as f32 / MOST_EPOCHS as f32
    }

    pub fn train(&mut self, sketch: &Sketch) {
        for _ in 0..UPDATES_A_ROUND.div_ceil(self.network.links.len() * self.points.len()) {
            if self.is_done() {
                return;
            }
            for (tile, zone) in sketch.tiles().iter().enumerate() {
                if let &Some(zone) = zone {
                    self.learn(self.points[tile], (f32::from(zone) + 0.5) / f32::from(sketch.zones()));
                }
            }
            self.conformity = sketch.conformity(&self.network.heights(&self.points));
            self.epochs += 1;
        }
    }

    /// One step down the gradient of half the squared error at one point.
    fn learn(&mut self, point: [f32; 2], wanted: f32) {
        let (links, output, values) = (&mut self.network.links, self.values.len() - 1, &mut self.values);
        values[..INPUTS].copy_from_slice(&inputs(point));
        for links in links.chunk_by(|one, other| one.to == other.to) {
            values[links[0].to] = sigmoid(links.iter().fold(0.0, |sum, link| sum + link.weight * values[link.from]));
        }
        self.blames.fill(0.0);
        self.blames[output] = wanted - values[output];
        for link in links.iter_mut().rev() {
            let delta = self.blames[link.to] * values[link.to] * (1.0 - values[link.to]);
            self.blames[link.from] += delta * link.weight;
            link.weight = (link.weight + RATE * delta * values[link.from]).clamp(-HEAVIEST, HEAVIEST);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::stream;
    use crate::math::square;

    #[test]
    fn a_lesson_moves_each_weight_by_a_tenth_of_the_errors_slope() {
        let random = &mut stream(2, 0, 0);
        let network = (0..60).fold(Network::random(random), |network, _| network.mutated(random));
        let mut trainer = Backpropagation::new(network.clone(), &"1".parse().unwrap());
        trainer.learn([0.2, 0.9], 0.75);
        for (index, (before, after)) in network.links.iter().zip(&trainer.network.links).enumerate() {
            let [less, more] = [-0.02, 0.02].map(|nudge| {
                let mut nudged = network.clone();
                nudged.links[index].weight += nudge;
                0.5 * square(0.75 - nudged.height_at([0.2, 0.9]))
            });
            assert!((after.weight - before.weight - 0.1 * (less - more) / 0.04).abs() < 2e-6);
        }
    }
}
