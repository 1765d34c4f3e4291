//! The terminals that are noise: Frade's `myNoise`, and the fractals.

use std::sync::LazyLock;

use noise::{NoiseFn, Perlin};

use crate::math::elementary::lanes;
use crate::math::lattice::{cellular, gradient, waves};
use crate::math::random::{derive, unit};
use crate::math::smoothstep;

/// Lattice gradient noise from −1 to 1, with one cell to a unit.
pub(super) fn my_noise(x: f64, y: f64) -> f64 {
    static LATTICE: LazyLock<Perlin> = LazyLock::new(|| Perlin::new(0));
    // The lattice repeats every 256 cells, and the crate panics on coordinates that overflow an `isize`.
    LATTICE.get([x, y].map(|coordinate| coordinate - 256.0 * (coordinate / 256.0).floor()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Texture {
    /// Rolling ground.
    Fbm,
    /// Sharp crests, with their detail gathered on the high ground.
    Ridged,
    /// Rounded hills with creases between.
    Billow,
    /// Bowls with rims between.
    Cellular,
    /// Hills that are cut by branching gullies.
    Eroded,
    /// Long crests with spurs and gullies, between open valleys.
    Ranges,
}

impl Texture {
    pub const ALL: [Self; 6] = [Self::Fbm, Self::Ridged, Self::Billow, Self::Cellular, Self::Eroded, Self::Ranges];

    pub fn name(self) -> &'static str {
        ["fbm", "ridged", "billow", "cellular", "eroded", "ranges"][self as usize]
    }
}

/// Octaves of noise, from about −1 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fractal {
    pub texture: Texture,
    /// The width of the first octave's cells, in the units of X and Y.
    pub wavelength: f64,
    pub octaves: u8,
    /// Each octave's height over that of the one before.
    pub gain: f64,
    /// How far the ground is pushed sideways, in wavelengths.
    pub warp: f64,
    pub seed: u32,
}

/// A parameter's name in messages, its least and greatest value, and whether it is a whole number.
pub(super) const PARAMETERS: [(&str, f64, f64, bool); 5] = [
    ("wavelength", 1e-6, 1e9, false),
    ("octaves", 1.0, 12.0, true),
    ("gain", 0.0, 1.0, false),
    ("warp", 0.0, 4.0, false),
    ("seed", 0.0, u32::MAX as f64, true),
];

impl Fractal {
    /// From values that are within [`PARAMETERS`].
    pub fn new(texture: Texture, [wavelength, octaves, gain, warp, seed]: [f64; 5]) -> Self {
        Self { texture, wavelength, octaves: octaves as u8, gain, warp, seed: seed as u32 }
    }

    pub fn parameters(&self) -> [f64; 5] {
        [self.wavelength, self.octaves.into(), self.gain, self.warp, self.seed.into()]
    }

    /// In additions, as [`Function::cost`](super::function::Function::cost) is.
    pub fn cost(&self) -> u32 {
        15 * (u32::from(self.octaves) + 4)
    }

    pub fn at(&self, x: f64, y: f64) -> f64 {
        let mut height = [0.0];
        self.sample(&[x], &[y], &mut height);
        height[0]
    }

    /// The heights at `N` points. Each loop is over the points, so that it runs on vectors.
    #[inline(always)]
    pub fn sample<const N: usize>(&self, xs: &[f64; N], ys: &[f64; N], heights: &mut [f64; N]) {
        let hash = |label: u64| derive(self.seed.into(), label);
        // Each seed turns and shifts the lattice, so that no two fractals share axes or zeros.
        let half_turn = f64::from(unit(hash(0)));
        let [cosine, sine] = [1.0 - half_turn * half_turn, 2.0 * half_turn]
            .map(|part| part / (1.0 + half_turn * half_turn) / self.wavelength);
        let shift = [1, 2].map(|axis| 16.0 * f64::from(unit(hash(axis))));
        let (mut x, mut y) = ([0.0; N], [0.0; N]);
        for lane in 0..N {
            (x[lane], y[lane]) =
                (cosine * xs[lane] - sine * ys[lane] + shift[0], sine * xs[lane] + cosine * ys[lane] + shift[1]);
        }
        let mut push = [[0.0; N]; 2];
        if self.warp > 0.0 {
            for (frequency, reach, label) in [(0.9, 0.5 * self.warp, 3), (2.9, 0.16 * self.warp, 4)] {
                let seeds = [hash(label) as u32, (hash(label) >> 32) as u32];
                for lane in 0..N {
                    let (across, down) = (frequency * x[lane], frequency * y[lane]);
                    push[0][lane] += reach * f64::from(gradient(across, down, seeds[0])[0]);
                    push[1][lane] += reach * f64::from(gradient(across, down, seeds[1])[0]);
                }
            }
        }
        let mut octaves = Octaves { x, y, push, sum: [0.0; N], weight: [1.0; N], slope: [[0.0; N]; 2], amplitude: 1.0 };
        for octave in 0..self.octaves {
            octaves.add(self.texture, octave, hash(5 + u64::from(octave)) as u32);
            octaves.refine(self.gain as f32);
        }
        let middle = if self.texture == Texture::Ridged { 1.3 } else { 0.0 };
        *heights = lanes!(|lane| f64::from(octaves.sum[lane] - middle));
    }
}

/// Eroded ground has this many octaves of plain hills under its gullies.
const HILL_OCTAVES: u8 = 2;

/// A sum on its way. Places and slopes are in the cells of the octave that comes next.
struct Octaves<const N: usize> {
    x: [f64; N],
    y: [f64; N],
    push: [[f64; N]; 2],
    sum: [f32; N],
    /// For ridges and ranges, how much the next octave counts.
    weight: [f32; N],
    /// For eroded ground and ranges, the slope so far.
    slope: [[f32; N]; 2],
    amplitude: f32,
}

impl<const N: usize> Octaves<N> {
    #[inline(always)]
    fn add(&mut self, texture: Texture, octave: u8, seed: u32) {
        macro_rules! each {
            (|$lane:ident, $x:ident, $y:ident| $value:expr) => {
                for $lane in 0..N {
                    let ($x, $y) = (self.x[$lane] + self.push[0][$lane], self.y[$lane] + self.push[1][$lane]);
                    let value = $value;
                    self.sum[$lane] += self.amplitude * value;
                }
            };
        }
        match texture {
            Texture::Fbm => each!(|lane, x, y| gradient(x, y, seed)[0]),
            Texture::Billow => each!(|lane, x, y| 1.5 * rounded_size(gradient(x, y, seed)[0]) - 0.5),
            Texture::Cellular => each!(|lane, x, y| 2.0 * cellular(x, y, seed) - 0.82),
            Texture::Ridged => each!(|lane, x, y| {
                let crest = 1.0 - 0.9 * rounded_size(gradient(x, y, seed)[0]);
                let height = 1.25 * crest * crest * self.weight[lane];
                self.weight[lane] = if height < 0.9 { 0.1 + height } else { 1.0 };
                height
            }),
            Texture::Eroded if octave < HILL_OCTAVES => each!(|lane, x, y| {
                let [value, along_x, along_y] = gradient(x, y, seed);
                self.slope[0][lane] += self.amplitude * along_x;
                self.slope[1][lane] += self.amplitude * along_y;
                value
            }),
            // A crest follows the line on which the noise is 0. Broader noise sinks it here and there, to leave passes.
            Texture::Ranges if octave == 0 => each!(|lane, x, y| {
                let (line, kinks) = (gradient(x, y, seed), gradient(3.1 * x, 3.1 * y, seed ^ 1));
                let value = line[0] + 0.17 * kinks[0] + 0.04 * gradient(8.3 * x, 8.3 * y, seed ^ 2)[0];
                let size = (value * value + 0.0006).sqrt();
                let flank = 1.0 / (1.0 + 1.6 * size + 2.5 * size * size);
                let stature = smoothstep(-0.9, 0.6, gradient(1.1 * x + 0.5, 1.1 * y + 0.5, !seed)[0]);
                // The slope keeps its sign over the crest, so that spurs and gullies meet there as peaks and saddles.
                let fall = 0.5 + 0.9 * stature * flank;
                self.slope[0][lane] = fall * (line[1] + 0.25 * kinks[1]);
                self.slope[1][lane] = fall * (line[2] + 0.25 * kinks[2]);
                self.weight[lane] = 0.12 + 1.35 * stature * flank;
                2.0 * stature * flank - 0.7
            }),
            // Each octave's gullies run down the slope that the last one left, so they branch.
            Texture::Eroded | Texture::Ranges => each!(|lane, x, y| {
                let (along_x, along_y) = (self.slope[0][lane], self.slope[1][lane]);
                let eased = 0.6 * self.amplitude + 1e-12;
                let inverse = 1.0 / (along_x * along_x + along_y * along_y + eased * eased).sqrt();
                let across = [-along_y * inverse, along_x * inverse];
                let [cosine, sine] = waves(x, y, across, seed);
                // Level ground has no way down, and takes no gullies.
                let depth = 0.6 * (across[0] * across[0] + across[1] * across[1]) * self.weight[lane];
                let side = -2.8 * depth * self.amplitude * sine / (sine * sine + 0.1).sqrt();
                self.slope[0][lane] += side * across[0];
                self.slope[1][lane] += side * across[1];
                depth * 0.7 * ((1.02 + cosine).abs().sqrt() - (1.02 - cosine).abs().sqrt())
            }),
        }
    }

    /// Doubles the frequency, and turns by the 3-4-5 triangle so that no two octaves share axes.
    #[inline(always)]
    fn refine(&mut self, gain: f32) {
        self.amplitude *= gain;
        for lane in 0..N {
            let (x, y) = (self.x[lane], self.y[lane]);
            (self.x[lane], self.y[lane]) = (1.6 * x - 1.2 * y + 0.37, 1.2 * x + 1.6 * y + 0.71);
            // The push does not grow with the frequency, or it would draw the fine detail out into smears.
            let (x, y) = (self.push[0][lane], self.push[1][lane]);
            (self.push[0][lane], self.push[1][lane]) = (0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y);
            let (x, y) = (self.slope[0][lane], self.slope[1][lane]);
            (self.slope[0][lane], self.slope[1][lane]) = (0.4 * x - 0.3 * y, 0.3 * x + 0.4 * y);
        }
    }
}

/// The absolute value with its corner eased, since a true crease shows as a saw edge on a grid.
#[inline(always)]
fn rounded_size(value: f32) -> f32 {
    (value * value + 0.0006).sqrt()
}
