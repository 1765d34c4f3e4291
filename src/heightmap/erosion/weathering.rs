//! Erosion at two scales: valleys on a coarse copy of the ground, and then gullies on the ground itself.

use super::{Eroder, Erosion};
use crate::heightmap::{Heightmap, sides_within};

/// Vertices a side of the grid on which valleys are cut. Rivers there are as wide as valleys.
const VALLEY_SIZE: usize = 129;

pub(crate) struct Weathering {
    eroder: Eroder,
    /// The ground that the valleys will be cut into, until they are.
    uncut: Option<Heightmap>,
    erosion: Erosion,
    seed: u64,
}

impl Weathering {
    /// `ground` has its real heights: rock slides at a real slope, and rivers end in the real sea.
    pub fn new(ground: Heightmap, erosion: Erosion, seed: u64) -> Box<Self> {
        let rivers = Erosion {
            catchment: 8.0 * erosion.catchment,
            strength: 0.7 * erosion.strength,
            creep: 0.5 * erosion.creep,
            ..erosion
        };
        Box::new(Self { eroder: Eroder::new(coarse(&ground), rivers, seed), uncut: Some(ground), erosion, seed })
    }

    pub fn is_done(&self) -> bool {
        self.uncut.is_none() && self.eroder.is_done()
    }

    pub fn into_map(self) -> Heightmap {
        self.eroder.into_map()
    }

    pub fn step(&mut self) {
        match self.uncut.take_if(|_| self.eroder.is_done()) {
            Some(ground) => self.eroder = Eroder::new(with_valleys(ground, &self.eroder.map), self.erosion, self.seed),
            None => self.eroder.step(),
        }
    }
}

fn coarse(ground: &Heightmap) -> Heightmap {
    let [width, height] = sides_within(ground.sides(), VALLEY_SIZE);
    ground.resized(width, height)
}

/// Changes `ground` by as much as erosion changed its coarse copy.
fn with_valleys(mut ground: Heightmap, eroded: &Heightmap) -> Heightmap {
    let mut change = eroded.clone();
    change.values_mut().iter_mut().zip(coarse(&ground).values()).for_each(|(after, before)| *after -= before);
    // A river that runs across the coarse grid would otherwise show as a flight of steps.
    let change = change.blurred().resized(ground.width(), ground.height());
    ground.values_mut().iter_mut().zip(change.values()).for_each(|(height, change)| *height += change);
    ground
}
