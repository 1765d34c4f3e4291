//! From the winning genome to a level: stitch, bend, erode, fit and measure.

use rayon::prelude::*;

use super::{Finishing, Genome, PatchSet};
use crate::goal::{Level, Precision};
use crate::heightmap::{Erosion, Heightmap, Weathering, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::derive;
use crate::math::smoothstep;

/// A map that is stitched small is enlarged up to this size before it is eroded, which gives it fine detail again.
const LARGEST_ENLARGEMENT: usize = 1025;
/// How far the ground is pushed sideways, in patches.
const BEND: f32 = 0.12;
/// Points a patch at which the push is worked out.
const BEND_POINTS: usize = 20;

/// A level on its way, in short steps.
#[derive(Default)]
pub(super) enum Finish {
    #[default]
    Stitch,
    Scale(Heightmap),
    Weather(Box<Weathering>),
    Measure(Heightmap),
}

impl Finish {
    pub fn fraction(&self) -> f32 {
        match self {
            Self::Stitch | Self::Scale(_) => 0.0,
            Self::Weather(weathering) => weathering.fraction(),
            Self::Measure(_) => 1.0,
        }
    }

    /// Gives the level at the last step, and is then ready to start again.
    pub fn step(&mut self, patches: &PatchSet, genome: &Genome, finishing: &Finishing) -> Option<Level> {
        let seed = derive(finishing.seed, finishing.attempt.into());
        let erosion = Erosion { sea_level: finishing.goal.sea_level(), ..finishing.erosion };
        *self = match std::mem::take(self) {
            Self::Stitch => {
                let size = patches.tiling().size.max(finishing.size.min(LARGEST_ENLARGEMENT));
                Self::Scale(bent(&patches.stitched(genome).resized(size, size), finishing))
            }
            Self::Scale(shape) => {
                let ground = finishing.goal.fitted(shape, Precision::Draft).0.into_heightmap();
                Self::Weather(Weathering::new(ground, erosion, seed))
            }
            Self::Weather(weathering) if weathering.is_done() => {
                let size = finishing.size;
                Self::Measure(weathering.into_map().resized(size, size).spanning(finishing.extent))
            }
            Self::Weather(mut weathering) => {
                weathering.step();
                Self::Weather(weathering)
            }
            Self::Measure(shape) => return Some(finishing.goal.fitted(shape, Precision::Exact).0),
        };
        None
    }
}

/// What a genome will be, but for the erosion, at no more than `side` vertices a side.
pub(super) fn draft(patches: &PatchSet, genome: &Genome, finishing: &Finishing, side: usize) -> Level {
    let size = finishing.size.min(side);
    finishing.goal.fitted(bent(&patches.stitched(genome).resized(size, size), finishing), Precision::Exact).0
}

/// Pushes the ground about gently, so that no seam runs straight, and spreads it over the extent.
fn bent(stitched: &Heightmap, finishing: &Finishing) -> Heightmap {
    let (size, grid) = (stitched.width(), finishing.bends);
    let points = (BEND_POINTS * grid + 1).min(size);
    let push = |axis: usize| {
        let noise = Fractal::new(derive(finishing.seed, u64::MAX - axis as u64), 4);
        let pushes = grid_values(points, points, |column, row| {
            let place = [column, row].map(|index| (index * grid) as f32 / (points - 1) as f32);
            // Nothing is pushed over the rim.
            let inland = smoothstep(0.0, 0.8, place[axis].min(grid as f32 - place[axis]));
            inland * noise.at(0.6 * place[0], 0.6 * place[1]) * BEND * (size / grid) as f32
        });
        Heightmap::from_valid(points, points, 1.0, pushes).resized(size, size)
    };
    let (across, down) = rayon::join(|| push(0), || push(1));
    let mut values = vec![0.0; size * size];
    values.par_chunks_mut(size).enumerate().for_each(|(row, values)| {
        for (column, value) in values.iter_mut().enumerate() {
            let [x, y] = [column as f32 + across.at(column, row), row as f32 + down.at(column, row)];
            *value = stitched.bicubic(x.clamp(0.0, (size - 1) as f32), y.clamp(0.0, (size - 1) as f32));
        }
    });
    Heightmap::from_valid(size, size, 1.0, values).spanning(finishing.extent)
}
