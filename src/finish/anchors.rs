//! Points whose heights must stay in a band, such as the middles of a sketch's painted tiles.

use crate::heightmap::Heightmap;
use crate::math::{smoothstep, square};

#[derive(Clone, Default)]
pub(crate) struct Anchors {
    pub points: Vec<Anchor>,
    /// The columns and rows of the grid that they stand on.
    pub grid: [usize; 2],
    /// The heights at which the bands begin and end, for whoever reads the level.
    pub bounds: Vec<f32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    /// As shares of the map's sides.
    pub place: [f32; 2],
    /// The heights that it is eased to when it strays, and those that it may never leave.
    pub aim: [f32; 2],
    pub limits: [f32; 2],
}

impl Anchor {
    /// In cells.
    pub(super) fn centre(&self, ground: &Heightmap) -> [f32; 2] {
        [0, 1].map(|axis| self.place[axis] * (ground.sides()[axis] - 1) as f32)
    }

    fn corners(&self, ground: &Heightmap) -> [[usize; 2]; 4] {
        let [column, row] = self.centre(ground).map(|at| at as usize);
        [[column, row], [column, row + 1], [column + 1, row], [column + 1, row + 1]]
    }
}

impl Anchors {
    /// Lifts or sinks the ground round each that has strayed. The change fades out by the next on the grid.
    pub fn ease_in(&self, ground: &mut Heightmap) {
        let sides = ground.sides();
        for anchor in &self.points {
            let (centre, reach) =
                (anchor.centre(ground), [0, 1].map(|axis| (sides[axis] - 1) as f32 / self.grid[axis] as f32));
            let height = ground.bilinear(centre[0], centre[1]);
            let change = height.clamp(anchor.aim[0], anchor.aim[1]) - height;
            let span = |axis: usize| {
                (centre[axis] - reach[axis]) as usize..((centre[axis] + reach[axis]) as usize + 2).min(sides[axis])
            };
            for row in span(1).filter(|_| change != 0.0) {
                for column in span(0) {
                    let away =
                        square((column as f32 - centre[0]) / reach[0]) + square((row as f32 - centre[1]) / reach[1]);
                    ground.values_mut()[row * sides[0] + column] += change * smoothstep(1.0, 0.0, away.sqrt());
                }
            }
        }
    }

    /// Puts all four vertices round each in its band, so that it is there however it is looked up.
    pub(super) fn force_in(&self, ground: &mut Heightmap) {
        for anchor in &self.points {
            for corner in anchor.corners(ground) {
                ground.set(corner, ground.at(corner[0], corner[1]).clamp(anchor.limits[0], anchor.limits[1]));
            }
        }
    }

    pub(super) fn are_held(&self, ground: &Heightmap) -> bool {
        self.points.iter().all(|anchor| {
            let limits = anchor.limits[0]..=anchor.limits[1];
            anchor.corners(ground).iter().all(|&[column, row]| limits.contains(&ground.at(column, row)))
        })
    }

    /// Follows a change to all the ground's heights that keeps their order.
    pub(super) fn follow(&mut self, change: impl Fn(f32) -> f32) {
        for anchor in &mut self.points {
            // Rounding must not turn a band inside out.
            let changed = |[low, high]: [f32; 2]| [change(low), change(high).max(change(low))];
            (anchor.aim, anchor.limits) = (changed(anchor.aim), changed(anchor.limits));
        }
        self.bounds.iter_mut().for_each(|bound| *bound = change(*bound));
    }
}
