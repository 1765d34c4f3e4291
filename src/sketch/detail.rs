//! What a network lacks: ragged coasts, hills, and ridges on the mountains.

use super::{Network, Sketch};
use crate::error::Result;
use crate::heightmap::Heightmap;
use crate::math::random::derive;
use crate::math::{lattice, smoothstep, square};
use crate::parallel;

/// The network is smooth, so it is worked out on a grid of this many vertices for each tile, within these bounds.
const VERTICES_A_TILE: usize = 8;
const BASE_SIDES: [usize; 2] = [97, 257];
/// Cycles across the map of the largest bends, hills, coves and ridges,
const BEND_CYCLES: f64 = 4.5;
const HILL_CYCLES: f64 = 7.0;
const COVE_CYCLES: f64 = 22.0;
const RIDGE_CYCLES: f64 = 5.0;
/// And of the spurs that run down from the ridges.
const SPUR_CYCLES: f64 = 9.0;

/// The real height, for a summit of 1, of a network's height. Lowlands are wide and gentle, and mountains steep.
pub(super) fn profile(height: f32, sketch: &Sketch) -> f32 {
    let shore = f32::from(sketch.lowest_land()) / f32::from(sketch.zones());
    if height < shore {
        return 0.3 * (height / shore - 1.0);
    }
    let rise = (height - shore) / (1.0 - shore);
    rise * (0.2 + 0.8 * rise * rise.min(1.0).sqrt())
}

pub(super) struct Detail {
    base: Heightmap,
    /// How far the ground is pushed sideways, as a share of the map's side.
    bend: f32,
    /// The heights of hills and of ridges, on the network's scale.
    roughness: [f32; 2],
    seeds: [u32; 5],
    sides: [usize; 2],
    /// Each side over the longer one. Noise is laid out by this, so that an oblong map does not stretch it.
    aspect: [f32; 2],
}

impl Detail {
    pub fn new(sketch: &Sketch, network: &Network, seed: u64, sides: [usize; 2]) -> Result<Self> {
        let (tiles, zones) = (sketch.size()[0].max(sketch.size()[1]), f32::from(sketch.zones()));
        let base = network.heightmap((VERTICES_A_TILE * tiles + 1).clamp(BASE_SIDES[0], BASE_SIDES[1]))?;
        // A finer sketch leaves less to chance.
        let (bend, freedom) = ((0.34 / tiles as f32).min(0.06), (2.0 / zones.sqrt()).min(1.2));
        let seeds = [0, 1, 2, 3, 4].map(|field| derive(seed, field) as u32);
        let aspect = sides.map(|side| (side - 1) as f32 / (sides[0].max(sides[1]) - 1) as f32);
        Ok(Self { base, bend, roughness: [0.055 * freedom, 0.11 * freedom], seeds, sides, aspect })
    }

    /// Some rows of the ground, for a summit of about 1.
    pub fn rows(&self, rows: std::ops::Range<usize>, sketch: &Sketch) -> Vec<f32> {
        let share = |index: usize, axis: usize| index as f32 / (self.sides[axis] - 1) as f32;
        let row = |row| (0..self.sides[0]).map(move |column| self.height([share(column, 0), share(row, 1)], sketch));
        parallel::map(rows, |number| row(number).collect::<Vec<_>>()).concat()
    }

    fn height(&self, point: [f32; 2], sketch: &Sketch) -> f32 {
        let bent = [0, 1].map(|axis| point[axis] + self.bend * self.fractal(point, BEND_CYCLES, 6, self.seeds[axis]));
        let smooth = self.smooth(bent);
        let shore = f32::from(sketch.lowest_land()) / f32::from(sketch.zones());
        // Where a network plunges through the shore, hills would hardly move the coast. So it is bent again there,
        let seaside = smoothstep(0.3, 0.05, (smooth - shore).abs());
        let nibble = |axis: usize| 0.6 * self.bend * self.fractal(point, COVE_CYCLES, 3, !self.seeds[axis]);
        let smooth =
            if seaside > 0.0 { self.smooth([0, 1].map(|axis| bent[axis] + seaside * nibble(axis))) } else { smooth };
        // and given a shelf.
        let smooth = shore + (smooth - shore) * (0.35 + 0.65 * smoothstep(0.0, 0.22, (smooth - shore).abs()));
        let hills = self.roughness[0] * self.fractal(point, HILL_CYCLES, 7, self.seeds[2]);
        let coastal = smoothstep(0.07, 0.0, (smooth + hills - shore).abs());
        let coves =
            if coastal > 0.0 { coastal * 0.02 * self.fractal(point, COVE_CYCLES, 4, self.seeds[4]) } else { 0.0 };
        let upland = smoothstep(shore + 0.02, shore + 0.3, smooth);
        let crags = || self.ridges(point) + 0.75 * self.spurs(point, bent);
        let ridges = if upland > 0.0 { upland * self.roughness[1] * crags() } else { 0.0 };
        profile(smooth + hills * (1.0 - 0.5 * upland) + ridges + coves, sketch)
    }

    fn smooth(&self, point: [f32; 2]) -> f32 {
        let [column, row] = point.map(|share| share.clamp(0.0, 1.0) * (self.base.width() - 1) as f32);
        self.base.bicubic(column, row)
    }

    /// A point as shares of the longer side.
    fn unstretched(&self, point: [f32; 2]) -> [f32; 2] {
        [0, 1].map(|axis| point[axis] * self.aspect[axis])
    }

    /// Up to `most` octaves from `cycles` on, as far as the grid can show them.
    fn octave_count(&self, cycles: f64, most: u32) -> u32 {
        (self.sides[0].max(self.sides[1]) as u32 / (2 * cycles as u32)).max(1).ilog2().clamp(1, most)
    }

    /// Crests and gullies that run down the network's slope. Each octave's run down the sides of the last's, so they branch.
    fn spurs(&self, point: [f32; 2], [x, y]: [f32; 2]) -> f32 {
        const STEP: f32 = 0.02;
        let rise = |[across, down]: [f32; 2]| self.smooth([x + across, y + down]) - self.smooth([x - across, y - down]);
        let mut slope =
            [[STEP / self.aspect[0], 0.0], [0.0, STEP / self.aspect[1]]].map(|step| rise(step) / (2.0 * STEP));
        // The steeper the mountain, the deeper it is cut.
        let steepness = (square(slope[0]) + square(slope[1])).sqrt();
        let (mut sum, mut gain, mut cycles) = (0.0, (0.15 + 0.3 * steepness).min(1.0), SPUR_CYCLES);
        for octave in 0..self.octave_count(SPUR_CYCLES, 4) {
            let inverse = 1.0 / (square(slope[0]) + square(slope[1]) + 0.1).sqrt();
            let (across, [x, y]) = (
                [-slope[1] * inverse, slope[0] * inverse],
                self.unstretched(point).map(|share| f64::from(share) * cycles),
            );
            let [cosine, sine] = lattice::waves(x, y, across, self.seeds[3].wrapping_sub(octave + 1));
            // Level ground has no way down, and takes no gullies.
            let depth = square(across[0]) + square(across[1]);
            let side = -2.5 * depth * sine / (square(sine) + 0.1).sqrt();
            slope = [slope[0] + side * across[0], slope[1] + side * across[1]];
            sum += gain * depth * 0.7 * ((1.02 + cosine).abs().sqrt() - (1.02 - cosine).abs().sqrt());
            (gain, cycles) = (0.36 * gain, 2.0 * cycles);
        }
        sum
    }

    /// Octaves of noise, each turned against the last.
    fn octaves(&self, point: [f32; 2], cycles: f64, most: u32, seed: u32) -> impl Iterator<Item = f32> {
        let count = self.octave_count(cycles, most);
        let place = self.unstretched(point).map(|share| f64::from(share) * cycles + 0.37);
        (0..count).scan(place, move |[x, y], octave| {
            let value = lattice::gradient(*x, *y, seed.wrapping_add(octave))[0];
            (*x, *y) = (1.6 * *x - 1.2 * *y, 1.2 * *x + 1.6 * *y);
            Some(value)
        })
    }

    fn fractal(&self, point: [f32; 2], cycles: f64, octaves: u32, seed: u32) -> f32 {
        self.octaves(point, cycles, octaves, seed)
            .fold((0.0, 1.0), |(sum, gain), value| (sum + gain * value, 0.52 * gain))
            .0
    }

    /// Sharp crests, with lesser ones only where the ground is already high. Its mean is about 0.
    fn ridges(&self, point: [f32; 2]) -> f32 {
        let add = |(sum, gain): (f32, f32), value: f32| {
            let crest = square(1.0 - value.abs().min(1.0));
            (sum + gain * crest, gain * (0.22 + 0.32 * crest))
        };
        self.octaves(point, RIDGE_CYCLES, 4, self.seeds[3]).fold((0.0, 1.0), add).0 - 0.8
    }
}
