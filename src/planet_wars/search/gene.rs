//! One planet's numbers, with the sizes of the steps by which they mutate. Those evolve too.

use rand::RngExt;

use crate::math::mirror;
use crate::math::random::Stream;

/// How far from the middle a planet may be along each axis, which keeps the largest inside the field.
pub(super) const REACH: f64 = 13.6;
/// A planet is poor if it takes over so many turns to repay its price. Strong bots fight over any that is much quicker.
const SLOW_TO_REPAY: i64 = 40;

#[derive(Clone, Copy)]
pub(super) struct Gene {
    /// From the middle of the field.
    pub place: [f64; 2],
    pub growth: i64,
    pub ships: i64,
    /// For x, y, growth and ships.
    steps: [f64; 4],
    /// For the home of a scrambled map, whether exact twins are on the same side of the line between the homes.
    pub is_mirrored: bool,
    /// In a scrambled map, which way its twin is moved round its home and how far, each from −1 to 1.
    pub drift: [f64; 2],
}

impl Gene {
    pub fn random(random: &mut Stream) -> Self {
        Self {
            place: [(); 2].map(|()| random.random_range(-REACH..REACH)),
            growth: random.random_range(1..=5),
            ships: random.random_range(1..=100),
            steps: [1.5, 1.5, 1.5, 25.0],
            is_mirrored: random.random(),
            drift: [(); 2].map(|()| random.random_range(-1.0..1.0)),
        }
    }

    pub fn is_poor(&self) -> bool {
        self.ships > SLOW_TO_REPAY * self.growth
    }

    /// Gives it less growth or more ships, so that it is poor.
    pub fn impoverish(&mut self) {
        self.growth = self.growth.min(99 / SLOW_TO_REPAY);
        let least = SLOW_TO_REPAY * self.growth + 1;
        if self.ships < least {
            self.ships = least + self.ships % (101 - least);
        }
    }

    /// Schwefel's rule for the steps, in a genome of `count` numbers whose shared normal draw is `shared`. Then a
    /// Gaussian step for each real number, and Rudolph's for each whole one.
    pub fn mutated(mut self, shared: f64, count: f64, random: &mut Stream) -> Self {
        let (overall, own) = (1.0 / (2.0 * count).sqrt(), 1.0 / (2.0 * count.sqrt()).sqrt());
        for (step, (least, most)) in self.steps.iter_mut().zip([(0.01, 8.0), (0.01, 8.0), (1.0, 8.0), (1.0, 100.0)]) {
            *step = (*step * libm::exp(overall * shared + own * normal(random))).clamp(least, most);
        }
        self.place = [0, 1].map(|axis| (self.place[axis] + self.steps[axis] * normal(random)).clamp(-REACH, REACH));
        self.growth = (self.growth + whole_step(self.steps[2], random)).clamp(1, 5);
        // Reflected at its limits, where clamping would leave many planets with exactly 1 or 100.
        self.ships = 1 + mirror((self.ships - 1 + whole_step(self.steps[3], random)) as isize, 100) as i64;
        self
    }
}

/// By Box and Muller's transform, since `rand_distr` uses the platform's own `exp` and `ln`.
pub(super) fn normal(random: &mut Stream) -> f64 {
    (-2.0 * libm::log(1.0 - random.random::<f64>())).sqrt() * libm::cos(std::f64::consts::TAU * random.random::<f64>())
}

/// The difference of two geometric draws, whose mean size is `step` shared between the gene's two whole numbers.
fn whole_step(step: f64, random: &mut Stream) -> i64 {
    let mean = step / 2.0;
    let failure = libm::log(mean / (1.0 + (1.0 + mean * mean).sqrt()));
    let [up, down] = [(); 2].map(|()| (libm::log(1.0 - random.random::<f64>()) / failure) as i64);
    up - down
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::stream;

    #[test]
    fn steps_are_centred_and_have_the_size_that_they_are_given() {
        let random = &mut stream(1, 0, 0);
        let mut mean = |draw: &dyn Fn(&mut Stream) -> f64| (0..100_000).map(|_| draw(random)).sum::<f64>() / 1e5;
        assert!(mean(&normal).abs() < 0.01 && (mean(&|random| crate::math::square(normal(random))) - 1.0).abs() < 0.02);
        for step in [1.0, 30.0] {
            assert!(mean(&|random| whole_step(step, random) as f64).abs() < 0.01 * step);
            assert!((mean(&|random| whole_step(step, random).abs() as f64) / (step / 2.0) - 1.0).abs() < 0.02);
        }
    }
}
