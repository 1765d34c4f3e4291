//! From the winning genome to a level: stitch, bend, erode, fit and measure.

use rayon::prelude::*;

use crate::goal::{Level, Precision};
use crate::heightmap::{Eroder, Erosion, Heightmap, grid_values};
use crate::math::fractal::Fractal;
use crate::math::random::derive;
use crate::math::smoothstep;
use crate::patches::{Genome, PatchSet, PatchSettings};

/// A preview of a larger map is made at this size, so that streaming it stays cheap.
const LARGEST_PREVIEW: usize = 513;
/// A map that is stitched small is enlarged up to this size before it is eroded, which gives it fine detail again.
const LARGEST_ENLARGEMENT: usize = 1025;
/// Vertices a side of the grid on which valleys are cut.
const VALLEY_SIZE: usize = 129;
/// How far the ground is pushed sideways, in patches.
const BEND: f32 = 0.12;
/// Points a patch at which the push is worked out.
const BEND_POINTS: usize = 20;

/// A level on its way, in short steps.
pub(super) struct Finish {
    attempt: u32,
    stage: Stage,
}

enum Stage {
    Stitch,
    Scale(Heightmap),
    /// Erodes a coarse copy, whose rivers are as wide as valleys, and keeps the ground that they will be cut into.
    Valleys(Box<Eroder>, Heightmap),
    Gullies(Box<Eroder>),
    Measure(Heightmap),
}

impl Finish {
    /// Each attempt is weathered differently, so that a pass which closed in one may open in the next.
    pub fn new(attempt: u32) -> Self {
        Self { attempt, stage: Stage::Stitch }
    }

    pub fn fraction(&self) -> f32 {
        match &self.stage {
            Stage::Stitch | Stage::Scale(_) | Stage::Valleys(..) => 0.0,
            Stage::Gullies(eroder) => eroder.fraction(),
            Stage::Measure(_) => 1.0,
        }
    }

    /// The level, or else what is left to do.
    pub fn step(self, patches: &PatchSet, genome: &Genome, settings: &PatchSettings) -> Result<Level, Self> {
        let seed = derive(settings.seed, self.attempt.into());
        let erosion = Erosion { sea_level: (settings.goal.water > 0.0).then_some(0.0), ..settings.erosion };
        let stage = match self.stage {
            Stage::Stitch => {
                let size = patches.tiling().size.max(settings.tiling.size.min(LARGEST_ENLARGEMENT));
                Stage::Scale(bent(&patches.stitched(genome).resized(size, size), settings))
            }
            // Rock slides at a real slope, and rivers end in the real sea.
            Stage::Scale(shape) => {
                let ground = settings.goal.fitted(shape, Precision::Draft).0.into_heightmap();
                let rivers = Erosion {
                    catchment: 8.0 * erosion.catchment,
                    strength: 0.7 * erosion.strength,
                    creep: 0.5 * erosion.creep,
                    ..erosion
                };
                Stage::Valleys(Box::new(Eroder::new(coarse(&ground), rivers, seed)), ground)
            }
            Stage::Valleys(eroder, ground) if eroder.is_done() => {
                Stage::Gullies(Box::new(Eroder::new(with_valleys(ground, eroder.into_map()), erosion, seed)))
            }
            Stage::Valleys(mut eroder, ground) => {
                eroder.step();
                Stage::Valleys(eroder, ground)
            }
            Stage::Gullies(eroder) if eroder.is_done() => {
                let size = settings.tiling.size;
                Stage::Measure(eroder.into_map().resized(size, size).spanning(settings.extent))
            }
            Stage::Gullies(mut eroder) => {
                eroder.step();
                Stage::Gullies(eroder)
            }
            Stage::Measure(shape) => return Ok(settings.goal.fitted(shape, Precision::Exact).0),
        };
        Err(Self { stage, ..self })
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

/// What a genome will be, but for the erosion.
pub(super) fn preview(patches: &PatchSet, genome: &Genome, settings: &PatchSettings) -> Level {
    let size = settings.tiling.size.min(LARGEST_PREVIEW);
    settings.goal.fitted(bent(&patches.stitched(genome).resized(size, size), settings), Precision::Exact).0
}

/// Pushes the ground about gently, so that no seam runs straight, and spreads it over the extent.
fn bent(stitched: &Heightmap, settings: &PatchSettings) -> Heightmap {
    let (size, grid) = (stitched.width(), settings.tiling.grid);
    let points = (BEND_POINTS * grid + 1).min(size);
    let push = |axis: usize| {
        let noise = Fractal::new(derive(settings.seed, u64::MAX - axis as u64), 4);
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
    Heightmap::from_valid(size, size, 1.0, values).spanning(settings.extent)
}
