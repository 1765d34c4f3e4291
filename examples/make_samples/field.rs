//! Noise over the ground, whose side is 1.

use noise::{NoiseFn, SuperSimplex};

pub type Point = [f32; 2];

pub struct Field {
    lattice: SuperSimplex,
    cycles: f64,
    octaves: u32,
}

impl Field {
    pub fn new(seed: u32, cycles: f64, octaves: u32) -> Self {
        Self { lattice: SuperSimplex::new(seed), cycles, octaves }
    }

    /// From about −1 to 1.
    pub fn at(&self, point: Point) -> f32 {
        let [mut x, mut y] = point.map(|part| f64::from(part) * self.cycles + 17.3);
        let (mut sum, mut amplitude) = (0.0, 0.8);
        for _ in 0..self.octaves {
            sum += amplitude * self.lattice.get([x, y]);
            (x, y, amplitude) = (1.6 * x - 1.2 * y, 1.2 * x + 1.6 * y, 0.5 * amplitude);
        }
        sum as f32
    }

    /// `point`, pushed up to about `reach` away.
    pub fn warp(&self, [x, y]: Point, reach: f32) -> Point {
        [x + reach * self.at([x, y]), y + reach * self.at([x + 3.1, y - 7.7])]
    }
}

/// Eases from 0 at `start` to 1 at `end`.
pub fn ease(start: f32, end: f32, value: f32) -> f32 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

pub fn distance(from: Point, to: Point) -> f32 {
    libm::hypotf(from[0] - to[0], from[1] - to[1])
}
