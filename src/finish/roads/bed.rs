//! Cuts the roads into the ground: level across, with a cutting on one side and a bank on the other.

use crate::earthworks::{Grades, Leg, cells_under, corridor, paving};
use crate::finish::branches::{Branches, cells_a_unit};
use crate::finish::worksite::Worksite;
use crate::heightmap::Cell;
use crate::math::{distance, lerp, smoothstep};
use crate::steps::pause;
use crate::surface::Sparse;

/// How far cuttings and banks reach, in 512ths of the map's side.
const VERGE: f32 = 12.0;

pub(super) struct Plan<'a> {
    pub branches: &'a Branches,
    pub lines: &'a [Vec<Cell>],
    /// Of each station.
    pub heights: Vec<f32>,
    /// The middles and the radii of the pads.
    pub stops: &'a [(Cell, f32)],
    /// In cells, and in percent.
    pub half_width: f32,
    pub grade: f32,
}

impl Plan<'_> {
    /// Gives how much of each vertex the roads cover.
    pub async fn cut(&self, worksite: &mut Worksite) -> Sparse<f32> {
        let (sides, cell_size, unit) =
            (worksite.map.sides(), worksite.map.cell_size(), cells_a_unit(&worksite.map).max(0.4));
        let (half_width, verge, sea) = (self.half_width, VERGE * unit, worksite.sea_level().unwrap_or(f32::MIN));
        let legs: Vec<_> =
            (0..self.heights.len()).map(|at| Leg { ends: self.branches.ends(at), half_width, verge }).collect();
        let corridor = corridor(&legs, sides).await;
        for part in corridor.chunks(1 << 18) {
            for near in part {
                let (height, beyond) = (worksite.map.values()[near.index], (near.away - half_width - 1.0).max(0.0));
                let road = lerp(self.heights[near.leg], self.heights[self.branches.next[near.leg]], near.along);
                // A side is gentle enough to walk up where it is low, and steepens as it grows.
                let play = cell_size * beyond * (0.3 + 0.12 * beyond / unit);
                let place = [(near.index % sides[0]) as f32, (near.index / sides[0]) as f32];
                let off_pad = |&(middle, radius): &(Cell, f32)| {
                    smoothstep(radius + 1.5, radius + 1.5 + 3.0 * unit, distance(place, middle.map(|at| at as f32)))
                };
                let share = self.stops.iter().map(off_pad).fold(smoothstep(verge - 1.0, 0.5 * verge, beyond), f32::min);
                let graded = height.clamp(road - play, road + play).max(sea.min(height));
                worksite.map.values_mut()[near.index] = lerp(height, graded, share);
            }
            pause().await;
        }
        worksite.waters.hold(&mut worksite.map);

        let walkable = 0.8 * worksite.steepest_rise();
        let step = |pair: &[Cell]| {
            let length = distance(pair[0].map(|at| at as f32), pair[1].map(|at| at as f32));
            ([pair[0], pair[1]], 0.94 * self.grade / 100.0 * cell_size * length)
        };
        let grades = Grades {
            cells: cells_under(&legs, sides).await,
            rise: walkable,
            steps: self.lines.iter().flat_map(|line| line.windows(2).map(step)).collect(),
        };
        let dry = worksite.dry_height();
        worksite.waters.grade(&mut worksite.map, &grades, dry).await;
        pause().await;
        paving(&corridor, half_width).collect()
    }
}
