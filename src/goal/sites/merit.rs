//! How good a set of sites is. Every figure here is a cost, so lower is better.

use super::places::gap;
use crate::heightmap::Cell;
use crate::math::square;

/// More players than this cannot all be on the outside and still be far apart.
const LARGEST_RING: usize = 8;

/// The cost of the sites' arrangement alone. `ideal` is the side of each one's share of the map. Those that are pinned
/// `inland` may have others all round them.
pub(super) fn of_layout(sites: &[Cell], inland: &[Cell], apart: f32, ideal: f32) -> f32 {
    if sites.len() < 2 {
        return 0.0;
    }
    let others = |own: usize| sites.iter().enumerate().filter(move |other| other.0 != own).map(|other| *other.1);
    let (mut least, mut sum, mut boxed_in) = (f32::MAX, 0.0, 0.0);
    for (own, &site) in sites.iter().enumerate() {
        let nearest = others(own).map(|other| gap(site, other)).fold(f32::MAX, f32::min);
        (least, sum) = (least.min(nearest), sum + nearest);
        if (4..=LARGEST_RING).contains(&sites.len()) && !inland.contains(&site) {
            boxed_in += (depth_among(site, others(own)) / ideal + 0.015).max(0.0);
        }
    }
    let spread = 0.5 * (least + sum / sites.len() as f32) / ideal;
    20.0 * (1.1 - least / apart).max(0.0) + 15.0 * boxed_in - 1.5 * spread
}

/// About how far `site` lies inside the convex hull of `others`. It is negative outside.
fn depth_among(site: Cell, others: impl Iterator<Item = Cell>) -> f32 {
    // A quarter turn in eight steps.
    const COSINES: [f32; 9] =
        [1.0, 0.9808, 0.9239, 0.8315, std::f32::consts::FRAC_1_SQRT_2, 0.5556, 0.3827, 0.1951, 0.0];
    let mut furthest = [[f32::MIN; 8]; 4];
    for other in others {
        let [x, y] = [0, 1].map(|axis| other[axis] as f32 - site[axis] as f32);
        for (furthest, [x, y]) in furthest.iter_mut().zip([[x, y], [y, -x], [-x, -y], [-y, x]]) {
            for (turn, furthest) in furthest.iter_mut().enumerate() {
                let along = x * COSINES[turn] + y * COSINES[8 - turn];
                *furthest = if along > *furthest { along } else { *furthest };
            }
        }
    }
    furthest.into_iter().flatten().fold(f32::MAX, f32::min)
}

/// The cost of `values` that are less even than `aim`. Each one's own distance from the mean counts too, so that a move
/// which helps any of them shows.
pub(super) fn of_unevenness(values: &[f32], aim: f32) -> f32 {
    let (least, most) = values.iter().fold((f32::MAX, 0.0_f32), |(least, most), &own| (least.min(own), most.max(own)));
    if most <= 0.0 {
        return 0.0;
    }
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let strays = values.iter().map(|own| square(((own / mean - 1.0).abs() - 0.4 * (1.0 - aim)).max(0.0)));
    (aim - least / most).max(0.0) + 2.0 * (strays.sum::<f32>() / values.len() as f32).sqrt()
}
