//! A square of land that is raised and worn down, first coarsely and then in finer and finer detail.

use bevy_landrace::{Erosion, Heightmap, Result};

use crate::field::{Field, Point};

/// Metres a side, and pixels a side at the finest.
const SIDE: usize = 768;
/// Rivers never cut the rim that they drain over, so it is left out.
const MARGIN: usize = 44;

#[derive(Clone)]
pub struct Ground {
    map: Heightmap,
    seed: u32,
}

/// How land is worn: how hard rivers cut, what they lay down, the steepest slope in percent, and soil creep.
pub fn weather(strength: f32, deposition: f32, talus: f32, creep: f32) -> Erosion {
    let mut erosion = Erosion::default();
    (erosion.strength, erosion.deposition, erosion.talus, erosion.creep) = (strength, deposition, talus, creep);
    erosion.catchment = 250.0;
    erosion
}

impl Ground {
    /// Ground with `halvings` fewer levels of detail than the finished sample.
    pub fn new(seed: u32, halvings: u32, height: impl Fn(Point) -> f32) -> Result<Self> {
        Ok(Self { map: grid(SIDE >> halvings, |point, _| height(point))?, seed })
    }

    pub fn reshape(self, height: impl Fn(Point, f32) -> f32) -> Result<Self> {
        let map = grid(self.map.width(), |point, index| height(point, self.map.values()[index]))?;
        Ok(Self { map, ..self })
    }

    pub fn height(&self, point: Point) -> f32 {
        let [x, z] = point.map(|part| part.clamp(0.0, 0.99999) * SIDE as f32);
        self.map.height_at([x, z]).unwrap_or(0.0)
    }

    /// Stretches the heights to run from `low` to `high` metres.
    pub fn between(self, low: f32, high: f32) -> Result<Self> {
        let [least, most] = self.cropped()?.range();
        self.reshape(|_, height| low + (height - least) / (most - least) * (high - low))
    }

    /// Raises the land by `uplift` metres before each of `passes` of erosion, which is how branching valleys grow.
    pub fn raise(mut self, passes: u32, mut erosion: Erosion, uplift: impl Fn(Point) -> f32) -> Result<Self> {
        let inland = |point: Point| point.iter().all(|part| (0.001..0.999).contains(part));
        let lifts = grid(self.map.width(), |point, _| if inland(point) { uplift(point) } else { 0.0 })?;
        erosion.passes = 1;
        for _ in 0..passes {
            self.seed += 1;
            let raised = grid(self.map.width(), |_, index| self.map.values()[index] + lifts.values()[index])?;
            self.map = raised.erode(&erosion, self.seed.into())?;
        }
        Ok(self)
    }

    pub fn wear(self, passes: u32, erosion: Erosion) -> Result<Self> {
        self.raise(passes, erosion, |_| 0.0)
    }

    /// Doubles the detail. Valleys are bent off the lines of the grid, and slopes get `bumps` for gullies to start from.
    pub fn refine(self, bumps: f32) -> Result<Self> {
        let side = self.map.width() * 2;
        let cell = 1.0 / side as f32;
        let fine = Self { map: self.map.resampled(side, side)?, seed: self.seed };
        let (bends, lumps) =
            (Field::new(self.seed, side as f64 / 14.0, 1), Field::new(self.seed + 1, side as f64 / 9.0, 2));
        let map = grid(side, |point, index| {
            let steepness = fine.map.slope([index % side, index / side]).unwrap_or(0.0) / 100.0;
            fine.height(bends.warp(point, 1.6 * cell))
                + bumps * fine.map.cell_size() * (0.04 + steepness.min(1.0)) * lumps.at(point)
        })?;
        Ok(Self { map, ..fine })
    }

    pub fn cropped(&self) -> Result<Heightmap> {
        let margin = MARGIN * self.map.width() / SIDE;
        let side = self.map.width() - 2 * margin;
        Heightmap::from_fn(side, side, |column, row| {
            self.map.values()[(row + margin) * self.map.width() + column + margin]
        })
    }
}

fn grid(side: usize, height: impl Fn(Point, usize) -> f32) -> Result<Heightmap> {
    let point = |column: usize, row: usize| [column, row].map(|index| index as f32 / (side - 1) as f32);
    Heightmap::from_fn(side, side, |column, row| height(point(column, row), row * side + column))?
        .with_extent(SIDE as f32)
}
