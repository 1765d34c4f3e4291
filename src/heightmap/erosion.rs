//! Rivers and rockfall.
//!
//! Each pass routes the rain to the map's rim or the sea, cuts every cell toward the one it drains into by the stream
//! power law, lays part of that sediment down again, and lets ground steeper than its talus slope slide.

mod drainage;
mod thermal;
mod weathering;

use drainage::Drainage;
use serde::{Deserialize, Serialize};
pub(crate) use weathering::Weathering;

use super::Heightmap;
use crate::error::{Result, check_range};
use crate::math::random::derive;

/// The settings of [`Heightmap::drain`], which is the erosion that levels get, and of the simpler [`Heightmap::erode`].
///
/// The fields say what they do in the latter. In the former they do the like, at each scale of valley.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Erosion {
    /// How many times the rain falls. 0 leaves the ground as it is.
    pub passes: u32,
    /// How hard rivers cut in a pass: K in K × √area × slope. From 0 to 10.
    pub strength: f32,
    /// Rivers that drain more cells than this cut no harder. Without a limit the largest saw slots one cell wide.
    pub catchment: f32,
    /// How much of what rivers carry is laid down again on the way, from 0 to 1.
    pub deposition: f32,
    /// The slope in percent above which loose rock slides.
    pub talus: f32,
    /// How fast soil creeps down any slope, which rounds the ground. From 0 to 1.
    pub creep: f32,
    /// Rivers end at this height, as they do at the map's rim.
    pub sea_level: Option<f32>,
    /// How far the ground between the main valleys rises while they are cut, from 0 to 4. It makes ranges of a plain.
    #[serde(default = "usual_uplift", skip_serializing_if = "is_usual_uplift")]
    pub uplift: f32,
    /// How much glaciers have widened the main valleys into troughs, and dug them below the sea. From 0 to 1.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub ice: f32,
    /// How much hard beds of rock stand out as plateaus and cliffs, from 0 to 1.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub strata: f32,
}

fn usual_uplift() -> f32 {
    1.0
}

fn is_usual_uplift(uplift: &f32) -> bool {
    *uplift == usual_uplift()
}

fn is_zero(value: &f32) -> bool {
    *value == 0.0
}

impl Default for Erosion {
    fn default() -> Self {
        Self {
            passes: 10,
            strength: 0.03,
            catchment: 120.0,
            deposition: 0.9,
            talus: 180.0,
            creep: 0.06,
            sea_level: None,
            uplift: usual_uplift(),
            ice: 0.0,
            strata: 0.0,
        }
    }
}

impl Erosion {
    /// No erosion at all.
    pub fn none() -> Self {
        Self { passes: 0, ..Self::default() }
    }

    /// Whether it has settings that only [`Heightmap::drain`] knows.
    pub(crate) fn needs_drainage(&self) -> bool {
        self.passes > 0 && (self.uplift != usual_uplift() || self.ice > 0.0 || self.strata > 0.0)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        check_range("erosion passes", self.passes, 0..=100_000)?;
        check_range("erosion strength", self.strength, 0.0..=10.0)?;
        check_range("erosion catchment", self.catchment, 1.0..=1e9)?;
        check_range("erosion deposition", self.deposition, 0.0..=1.0)?;
        check_range("erosion talus", self.talus, 0.0..=100_000.0)?;
        check_range("erosion creep", self.creep, 0.0..=1.0)?;
        check_range("erosion uplift", self.uplift, 0.0..=4.0)?;
        check_range("erosion ice", self.ice, 0.0..=1.0)?;
        check_range("erosion strata", self.strata, 0.0..=1.0)?;
        check_range("erosion sea level", self.sea_level.unwrap_or(0.0), -1e15..=1e15)
    }
}

impl Heightmap {
    /// Cuts gullies along the map's own grid, pass by pass. The same seed gives the same ground. It leaves hollows, and
    /// ignores `uplift`, `ice` and `strata`.
    pub fn erode(self, erosion: &Erosion, seed: u64) -> Result<Self> {
        erosion.validate()?;
        let mut eroder = Eroder::new(self, *erosion, seed);
        while !eroder.is_done() {
            eroder.step();
        }
        Ok(eroder.into_map())
    }
}

/// Cells routed in one step, which is a few milliseconds of work.
const CELLS_A_STEP: usize = 150_000;

/// Erosion in short steps.
struct Eroder {
    map: Heightmap,
    erosion: Erosion,
    seed: u64,
    pass: u32,
    phase: Phase,
    drainage: Drainage,
    /// The cells that drain through each cell, itself included.
    area: Vec<f32>,
    /// What rivers have cut at and above each cell in this pass, and not yet laid down.
    sediment: Vec<f32>,
}

#[derive(Clone, Copy)]
enum Phase {
    Rain,
    Route,
    Cut,
    Settle,
}

impl Eroder {
    pub fn new(map: Heightmap, erosion: Erosion, seed: u64) -> Self {
        let (drainage, area, sediment) = Default::default();
        Self { map, erosion, seed, pass: 0, phase: Phase::Rain, drainage, area, sediment }
    }

    pub fn is_done(&self) -> bool {
        self.pass == self.erosion.passes
    }

    pub fn into_map(self) -> Heightmap {
        self.map
    }

    pub fn step(&mut self) {
        self.phase = match self.phase {
            Phase::Rain => {
                self.drainage.start(&self.map, self.erosion.sea_level, derive(self.seed, self.pass.into()));
                Phase::Route
            }
            Phase::Route if self.drainage.advance(&self.map, CELLS_A_STEP) => Phase::Cut,
            Phase::Route => Phase::Route,
            Phase::Cut => {
                self.gather();
                self.cut();
                Phase::Settle
            }
            Phase::Settle => {
                self.deposit();
                thermal::slide(&mut self.map, &self.erosion, &mut self.sediment);
                self.pass += 1;
                Phase::Rain
            }
        };
    }

    fn gather(&mut self) {
        self.area.clear();
        self.area.resize(self.map.values.len(), 1.0);
        for link in self.drainage.links().iter().rev() {
            self.area[link.to as usize] += self.area[link.from as usize];
        }
    }

    /// Braun and Willett's implicit step, which is stable at any strength because it works upstream from the outlets.
    fn cut(&mut self) {
        let heights = &mut self.map.values;
        let floor = self.erosion.sea_level.unwrap_or(f32::MIN);
        self.sediment.clear();
        self.sediment.resize(heights.len(), 0.0);
        for link in self.drainage.links() {
            let from = link.from as usize;
            let drop = heights[from] - heights[link.to as usize].max(floor);
            if drop > 0.0 {
                let power = self.erosion.strength * self.area[from].min(self.erosion.catchment).sqrt() * link.closeness;
                self.sediment[from] = drop * power / (1.0 + power);
                heights[from] -= self.sediment[from];
            }
        }
    }

    /// Each cell gains a share of the mean depth that was cut upstream of it, which builds fans and valley floors.
    fn deposit(&mut self) {
        for link in self.drainage.links().iter().rev() {
            let from = link.from as usize;
            let laid = self.erosion.deposition * self.sediment[from] / (self.area[from] + 1.0);
            self.map.values[from] += laid;
            self.sediment[link.to as usize] += self.sediment[from] - laid;
        }
    }
}
