//! Octaves of lattice noise, summed here because the `noise` crate's fractals use `powi`.

use noise::{NoiseFn, Perlin};

use super::random::{derive, unit};

/// Fractional Brownian motion, from about −1 to 1.
#[derive(Clone, Debug)]
pub struct Fractal {
    lattice: Perlin,
    /// Gradient noise is 0 at whole coordinates, so each field starts off the lattice.
    origin: [f64; 2],
    octaves: u32,
}

impl Fractal {
    pub fn new(seed: u64, octaves: u32) -> Self {
        let origin = [1, 2].map(|axis| f64::from(unit(derive(seed, axis))) * 256.0);
        Self { lattice: Perlin::new(derive(seed, 0) as u32), origin, octaves }
    }

    /// The value at a point, in cycles of the first octave. The coordinates must be finite and modest.
    pub fn at(&self, x: f32, y: f32) -> f32 {
        let (mut x, mut y) = (f64::from(x) + self.origin[0], f64::from(y) + self.origin[1]);
        let (mut sum, mut amplitude) = (0.0, 1.0);
        for _ in 0..self.octaves {
            // Doubles the frequency and turns by the 3-4-5 triangle, so no octave lines up with the map's axes.
            (x, y) = (1.6 * x - 1.2 * y, 1.2 * x + 1.6 * y);
            sum += amplitude * self.lattice.get([0.5 * x, 0.5 * y]);
            amplitude *= 0.5;
        }
        sum as f32
    }
}
