//! The share of the map that is walkable and touches an obstacle.

use super::rule::{Bound, Rule, gentle};
use crate::error::check_range;
use crate::goal::DRAFT_SIZE;
use crate::goal::slopes::Slopes;
use crate::goal::survey::Survey;
use crate::heightmap::{Heightmap, Window, scaled_sides};

const TOLERANCE: f64 = 0.02;

pub(super) const RULE: Rule = Rule {
    name: "edges",
    label: "Obstacle edges",
    validate: |goal| check_range("edges", goal.edges.unwrap_or(0.0), 0.0..=1.0),
    wanted: |goal, _| goal.edges,
    measured: |report| Some(report.edges),
    bound: Bound::Near,
    tolerance: |_| TOLERANCE,
    cost: |trial| {
        let edges = trial.report.edges * trial.gains.edges;
        match trial.goal.edges {
            Some(wanted) => gentle((edges - wanted) / TOLERANCE),
            None => trial.taste_weight * gentle(edges / trial.taste.edges - 1.0),
        }
    },
};

/// The grid on which a map's edges are counted. The cells stay square, so an oblong map's shorter side has fewer.
pub(crate) fn draft_sides(sides: [usize; 2]) -> [usize; 2] {
    scaled_sides(sides, DRAFT_SIZE)
}

/// The share depends on the resolution, so it is always taken at that of a draft.
pub(in crate::goal) fn share(map: &Heightmap, Survey { walkable, sea_level, water, .. }: &Survey, slope: f64) -> f64 {
    let [width, height] = draft_sides(map.sides());
    let edge_cells = if map.sides() == [width, height] {
        walkable.edge_count()
    } else {
        let coarse = map.point_sampled(width, height);
        let mut closed = Slopes::of(&coarse).drown(&coarse, *sea_level).below(slope).complement();
        let is_deep = |point: &[usize; 2]| {
            let [column, row] =
                [0, 1].map(|axis| (2 * point[axis] * (map.sides()[axis] - 1)).div_ceil(coarse.sides()[axis] - 1) / 2);
            water.depth(row * map.width() + column) > water.wading_depth
        };
        if !water.depths.is_empty() {
            Window { origin: [0; 2], size: [width, height] }
                .cells()
                .filter(is_deep)
                .for_each(|point| closed.insert(point));
        }
        closed.complement().edge_count()
    };
    edge_cells as f64 / (width * height) as f64
}
