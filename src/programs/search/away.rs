//! What an endless world adds to a search: views away from home.

use crate::goal::Precision;
use crate::heightmap::Heightmap;
use crate::math::square;
use crate::programs::frade::are_heights;
use crate::programs::view::at_most;
use crate::programs::{Program, ProgramEvaluator, ProgramSettings, View};

/// Views are compared at this size, which is enough for shares of the ground.
const SIDE: usize = 48;
/// The views that are bred on.
const BRED_ON: [[i64; 2]; 8] = [[2, 1], [-3, 2], [1, -4], [-5, -3], [9, 6], [-12, 11], [31, -17], [-44, -38]];
/// The views that the winner is measured on.
pub(super) const MEASURED: usize = 16;

/// They wind outward from home, to a hundred views from it.
pub(super) fn measured_view(home: View, index: usize) -> View {
    let (far, aside) = (4 + 6 * index as i64, 2 * index as i64 - 7);
    beside(home, [[far, aside], [-aside, far], [-far, -aside], [aside, -far]][index % 4])
}

fn beside(home: View, tile: [i64; 2]) -> View {
    home.tile([0, 1].map(|axis| home.tile[axis].saturating_add(tile[axis])))
}

/// How far a program's other views are from its home, with the sea level and the scale that home gives it.
pub(super) fn cost(evaluator: &ProgramEvaluator, program: &Program, settings: &ProgramSettings) -> f64 {
    let (home, goal) = (at_most(settings.view, SIDE), settings.goal.players(0).buildable(None).fairness(None));
    let shape = |tile: [i64; 2]| {
        let mut heights = vec![0.0; home.cells()];
        evaluator.fill(&[program], &beside(home, tile), 0, &mut heights);
        are_heights(&heights).then(|| Heightmap::from_valid(home.size[0], home.size[1], home.cell_size(), heights))
    };
    let Some(shapes) = [[0, 0]].into_iter().chain(BRED_ON).map(shape).collect::<Option<Vec<_>>>() else {
        return f64::INFINITY;
    };
    let (zero, scale) = goal.zero_and_scale(&shapes[0], Precision::Draft);
    // A formula that is tame at home can still run to needles or pits elsewhere.
    let spans: Vec<_> = shapes.iter().map(|shape| f64::from(shape.range()[1] - shape.range()[0])).collect();
    let wildest = spans.iter().copied().fold(0.0, f64::max) / spans[0].max(f64::MIN_POSITIVE);
    let shares = |mut shape: Heightmap| {
        shape.rescale(zero, scale);
        let level = goal.measure_draft(shape).0;
        [level.report().accessible, level.report().water]
    };
    let shares: Vec<_> = shapes.into_iter().map(shares).collect();
    // Home is to be typical of the others, and they are not to differ much.
    let stray = |term: usize| {
        let gaps = || shares[1..].iter().map(|share| share[term] - shares[0][term]);
        let [mean, mean_square] = [gaps().sum::<f64>(), gaps().map(square).sum()].map(|sum| sum / BRED_ON.len() as f64);
        1200.0 * square(mean) + 800.0 * mean_square
    };
    stray(0) + stray(1) + 2.0 * square((wildest - 1.2).clamp(0.0, 100.0))
}
