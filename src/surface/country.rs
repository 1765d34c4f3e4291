//! The covers of ground that has no rim, where rain cannot be routed. They follow from the heights near by.

use super::climate::Climate;
use super::cover::Covers;
use super::lie::{Lie, Situation};
use crate::math::{distance, lattice, smoothstep};

/// What such ground has in common with a level of its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Country {
    /// The length that altitudes are shares of.
    pub side: f32,
    pub cell_size: f32,
    /// In percent.
    pub slope_limit: f32,
    pub sea_level: Option<f32>,
    /// The height at which altitude is 0.
    pub datum: f32,
    pub climate: Climate,
    /// The last column and row of the level that it lies round, if it is scenery.
    pub surrounds: Option<[i64; 2]>,
}

/// A vertex of a [`Country`].
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub height: f32,
    /// The rise over the run, along the columns and along the rows.
    #[cfg_attr(not(feature = "render"), expect(dead_code, reason = "only meshes need it"))]
    pub gradient: [f32; 2],
    pub lie: Lie,
    pub moisture: f32,
}

impl Country {
    /// How many cells from a vertex the ground has a say in its covers.
    pub fn reach(&self) -> i64 {
        ((self.side / self.cell_size / 64.0) as i64).clamp(1, 32)
    }

    /// Where [`Self::point`] needs heights, in cells from its vertex.
    pub fn offsets(&self) -> [[i64; 2]; 8] {
        let (far, aside) = (self.reach(), self.reach() - self.reach() / 8);
        [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [far / 2 * 2, 0], [-far / 2, aside], [-far / 2, -aside]]
    }

    /// `at` gives the height at each of the [offsets](Self::offsets), by its number.
    pub fn point(&self, cell: [i64; 2], at: impl Fn(usize) -> f32) -> Point {
        let (height, around, run) = (at(0), [at(5), at(6), at(7)], 2.0 * self.cell_size);
        let gradient = [(at(1) - at(2)) / run, (at(3) - at(4)) / run];
        let steepness = |rise_over_run: f32| 100.0 * rise_over_run / self.slope_limit;
        let hollow = (around.iter().sum::<f32>() / 3.0 - height) / self.side;
        let rise_above = around.into_iter().fold(height, f32::max) - height;
        let share = f64::from(self.cell_size / self.side);
        let (x, z) = (cell[0] as f64 * share, cell[1] as f64 * share);
        let noise = |cycles: f64, seed: u32| lattice::gradient(cycles * x + 0.37, cycles * z + 0.71, seed)[0];
        let broad = noise(2.3, 5);
        let situation = Situation {
            altitude: (height - self.datum) / self.side,
            hollow,
            steepness: steepness(distance(gradient, [0.0; 2])),
            northness: steepness(gradient[1]),
            wetness: (0.3 + 0.55 * broad + 110.0 * hollow).clamp(0.0, 0.85),
            debris: 0.8 * smoothstep(0.7, 1.3, steepness(rise_above / (self.reach() as f32 * self.cell_size))),
            mottle: 0.7 * noise(7.0, 1) + 0.3 * noise(17.0, 2),
            clump: 0.7 * noise(11.0, 3) + 0.35 * noise(31.0, 4),
            is_under_water: self.depth(height) > 0.0,
            off_pads: 1.0,
        };
        let (mut lie, moisture) = Lie::of(situation, &self.climate);
        self.soften(&mut lie, self.beyond_the_rim(cell));
        Point { height, gradient, lie, moisture }
    }

    /// How far a vertex is from the level that it lies round, as a share of the side. It is 0 if there is none.
    pub fn beyond_the_rim(&self, cell: [i64; 2]) -> f32 {
        let Some(last) = self.surrounds else { return 0.0 };
        let cells = (0..2).map(|axis| cell[axis].abs_diff(cell[axis].clamp(0, last[axis]))).sum::<u64>();
        cells as f32 * self.cell_size / self.side
    }

    /// Far ranges are higher than the level, and only their tops are to be white. Their rock need not mark what is too
    /// steep to walk on, so turf climbs higher where there is rain.
    fn soften(&self, lie: &mut Lie, away: f32) {
        lie.altitude /= 1.0 + 0.35 * smoothstep(0.0, 0.5, away) + 0.7 * smoothstep(0.5, 3.5, away);
        let greenness = smoothstep(0.2, 0.5, self.climate.rain)
            * smoothstep(1.0, 0.5, lie.altitude / self.climate.palette.snow_line.max(1e-3));
        lie.steepness /= 1.0 + 0.7 * smoothstep(0.8, 2.0, away) * greenness;
    }

    /// Of the sea over ground of this height.
    pub fn depth(&self, height: f32) -> f32 {
        self.sea_level.map_or(0.0, |sea| (sea - height).max(0.0))
    }

    pub fn covers(&self, lie: &Lie) -> Covers {
        Covers::of(lie, self.climate.palette.snow_line, self.sea_level.is_some())
    }
}
