//! From the winning genome to a level: stitch, bend, erode, fit and measure.

use rayon::prelude::*;

use super::{Finishing, Genome, PatchSet};
use crate::goal::{Level, Precision};
use crate::heightmap::{Eroder, Erosion, Heightmap, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::derive;
use crate::math::smoothstep;

/// A map that is stitched small is enlarged up to this size before it is eroded, which gives it fine detail again.
const LARGEST_ENLARGEMENT: usize = 1025;
/// Vertices a side of the grid on which valleys are cut.
const VALLEY_SIZE: usize = 129;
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
    /// Erodes a coarse copy, whose rivers are as wide as valleys, and keeps the ground that they will be cut into.
    Valleys(Box<Eroder>, Heightmap),
    Gullies(Box<Eroder>),
    Measure(Heightmap),
}

impl Finish {
    pub fn fraction(&self) -> f32 {
        match self {
            Self::Stitch | Self::Scale(_) | Self::Valleys(..) => 0.0,
            Self::Gullies(eroder) => eroder.fraction(),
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
            // Rock slides at a real slope, and rivers end in the real sea.
            Self::Scale(shape) => {
                let ground = finishing.goal.fitted(shape, Precision::Draft).0.into_heightmap();
                let rivers = Erosion {
                    catchment: 8.0 * erosion.catchment,
                    strength: 0.7 * erosion.strength,
                    creep: 0.5 * erosion.creep,
                    ..erosion
                };
                Self::Valleys(Box::new(Eroder::new(coarse(&ground), rivers, seed)), ground)
            }
            Self::Valleys(eroder, ground) if eroder.is_done() => {
                Self::Gullies(Box::new(Eroder::new(with_valleys(ground, eroder.into_map()), erosion, seed)))
            }
            Self::Valleys(mut eroder, ground) => {
                eroder.step();
                Self::Valleys(eroder, ground)
            }
            Self::Gullies(eroder) if eroder.is_done() => {
                let size = finishing.size;
                Self::Measure(eroder.into_map().resized(size, size).spanning(finishing.extent))
            }
            Self::Gullies(mut eroder) => {
                eroder.step();
                Self::Gullies(eroder)
            }
            Self::Measure(shape) => return Some(finishing.goal.fitted(shape, Precision::Exact).0),
        };
        None
    }
}

fn coarse(ground: &Heightmap) -> Heightmap {
    let side = ground.width().min(VALLEY_SIZE);
    ground.resized(side, side)
}

/// Changes `ground` by as much as erosion changed its coarse copy.
fn with_valleys(mut ground: Heightmap, mut eroded: Heightmap) -> Heightmap {
    eroded.values_mut().iter_mut().zip(coarse(&ground).values()).for_each(|(after, before)| *after -= before);
    // A river that runs across the coarse grid would otherwise show as a flight of steps.
    let change = eroded.blurred().resized(ground.width(), ground.height());
    ground.values_mut().iter_mut().zip(change.values()).for_each(|(height, change)| *height += change);
    ground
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
