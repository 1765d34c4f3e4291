//! Rocks that break up ground which would be more open than is asked.

use rand::RngExt;

use crate::battlefield::arena::Grid;
use crate::battlefield::plan::Plan;
use crate::battlefield::polygon::nearest_on;
use crate::battlefield::symmetry::heading;
use crate::math::distance;
use crate::math::line::Point;
use crate::math::random::stream;

/// Ground may be this much more open than is asked before it gets one.
const LEEWAY: f32 = 1.06;
const MOST: usize = 200;

/// All that is within a radius of a line.
pub(super) struct Outcrop {
    pub ends: [Point; 2],
    pub radius: f32,
}

impl Outcrop {
    pub fn depth(&self, point: Point) -> f32 {
        self.radius - nearest_on(self.ends, point).1
    }
}

/// Puts one in the middle of the largest empty disc, until that is small enough.
pub(super) fn choose(plan: &Plan, grid: Grid, mut clearances: Vec<f32>) -> Vec<Outcrop> {
    let (arena, mut outcrops, mut random) = (&plan.arena, Vec::new(), stream(plan.seed, 0, 1));
    clearances.iter_mut().zip(grid.points()).for_each(|(free, point)| *free = free.min(arena.depth(point)));
    for (centre, radius) in plan.level_places() {
        let near = grid.around(&[centre], radius + 0.2).filter(|&(_, point)| distance(point, centre) < radius + 0.2);
        near.for_each(|(index, _)| clearances[index] = 0.0);
    }
    for gate in plan.narrow_gates() {
        let near = grid.around(&[gate.centre], 0.55).filter(|&(_, point)| distance(point, gate.centre) < 0.55);
        near.for_each(|(index, _)| clearances[index] = 0.0);
    }
    for _ in 0..MOST {
        let widest = grid.points().zip(&clearances).max_by(|one, other| one.1.total_cmp(other.1));
        let Some((point, &free)) = widest.filter(|widest| 2.0 * widest.1 > LEEWAY * arena.openness) else { break };
        let (centre, radius) = (arena.group.snapped(point, free), free.min(1.0) * random.random_range(0.24..0.34));
        let (toward, reach) = (heading(random.random()), radius * random.random_range(0.4..1.0));
        let ends = [-reach, reach].map(|along| [0, 1].map(|axis| centre[axis] + along * toward[axis]));
        for isometry in &arena.group.isometries {
            let outcrop = Outcrop { ends: ends.map(|end| isometry.apply(end)), radius };
            for (index, point) in grid.around(&outcrop.ends, free + radius) {
                clearances[index] = clearances[index].min(-outcrop.depth(point));
            }
            outcrops.push(outcrop);
        }
    }
    outcrops
}
