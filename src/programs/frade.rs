//! Frade's fitness (his Eq. 6 to 11), and the vertical scale at which a shape does best by it.

use fearless_simd::dispatch;

use super::ProgramSettings;
use crate::goal::{DRAFT_SIZE, Slopes, draft_sides};
use crate::heightmap::{Heightmap, is_height};
use crate::math::order::extremes;
use crate::math::shortest_between;
use crate::math::simd::widest;

/// Once scaled, no height may pass this many times the map's side. Beyond it a program is a needle, or stands so
/// high that `f32` rounds its slopes.
const TALLEST: f32 = 2.0;
/// The most limits that are tried for one shape.
const MOST_TRIES: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Score {
    /// Eq. 11. Infinite for a program with a height that is not finite, or with no accessible cell or no edge.
    pub fitness: f64,
    /// Eq. 7 and Eq. 10.
    pub parts: [f64; 2],
}

impl Score {
    pub const WORST: Self = Self { fitness: f64::INFINITY, parts: [f64::INFINITY; 2] };
}

pub(super) struct Frade {
    size: [usize; 2],
    cell_size: f32,
    slope: f64,
    weights: [f64; 2],
    /// The cells of the map, and of the 128×128 grid on which edges are counted.
    cells: [usize; 2],
    /// The accessible cells and the edge cells that are wanted.
    targets: [usize; 2],
}

impl Frade {
    pub fn new(settings: &ProgramSettings) -> Self {
        let (view, goal) = (&settings.view, &settings.goal);
        let cells = [view.cells(), draft_sides(view.size).iter().product()];
        let target =
            |term: usize| ([goal.accessible, goal.edges][term].unwrap_or(1.0) * cells[term] as f64).ceil() as usize;
        let weights = [settings.weight, 1.0 - settings.weight];
        Self {
            size: view.size,
            cell_size: view.cell_size(),
            slope: goal.slope,
            weights,
            cells,
            targets: [target(0), target(1)],
        }
    }

    /// The score of heights as they stand.
    pub fn score(&self, heights: &[f32]) -> Score {
        if !are_heights(heights) {
            return Score::WORST;
        }
        let walkable = Slopes::walkable(heights, self.size[0], self.cell_size, self.slope);
        let edges = match self.coarse(heights) {
            Some(coarse) => Slopes::of(&coarse).below(self.slope).edge_count(),
            None => walkable.edge_count(),
        };
        self.of_counts([if edges == 0 { 0 } else { walkable.largest_area().count() }, edges])
    }

    /// The vertical scale that gives the wanted area, and the score at that scale.
    ///
    /// Scaling is the same as moving the slope limit. The limit is sought by how many cells lie below it, since the
    /// area follows that count almost one for one.
    pub fn fit(&self, heights: &[f32]) -> (Score, f64) {
        let mut best = (Score::WORST, 1.0);
        if !are_heights(heights) {
            return best;
        }
        let coarse = self.coarse(heights).map(|coarse| Slopes::of(&coarse));
        let slopes = Slopes::of_values(heights, self.size[0], self.cell_size);
        let (wanted, (low, high)) = (slopes.square_of(self.slope), extremes(heights));
        let tallest = low.abs().max(high.abs()) / (TALLEST * self.cell_size * (self.size[0] - 1) as f32);
        // With no weight on the area the edges are fitted instead. They thin out as the last obstacles go.
        let by_edges = self.weights[0] == 0.0;
        let (mut least, mut most) = (if by_edges { self.cells[0] / 2 } else { self.targets[0] }, self.cells[0] - 1);
        let (mut count, mut ranks) = (least.min(most), slopes.ranks());
        for attempt in 0..MOST_TRIES {
            let Some((limit, below)) = ranks.limit_for(count) else { break };
            let scale = (f64::from(wanted) / f64::from(limit)).sqrt();
            let walkable = slopes.below_square(limit);
            let edges = coarse
                .as_ref()
                .map_or_else(|| walkable.edge_count(), |coarse| coarse.below(self.slope / scale).edge_count());
            let area = if by_edges { below } else { walkable.largest_area().count() };
            let score = self.of_counts([area, edges]);
            if score.fitness < best.0.fitness && f64::from(tallest) * scale <= 1.0 {
                best = (score, f64::from(limit));
            }
            // An exact area is not worth finding for a shape whose edges are far off.
            let is_near_enough = self.weights[0] * score.parts[0] <= 0.2 * self.weights[1] * score.parts[1];
            let shortfall = if by_edges {
                edges as isize - self.targets[1] as isize
            } else {
                self.targets[0] as isize - area as isize
            };
            if shortfall == 0 || (is_near_enough && !by_edges) {
                break;
            }
            (least, most) =
                if shortfall > 0 { (count.max(below) + 1, most) } else { (least, count.min(below).saturating_sub(1)) };
            if least > most {
                break;
            }
            let guess = below.saturating_add_signed(shortfall);
            count =
                if !by_edges && attempt < 4 && (least..=most).contains(&guess) { guess } else { least.midpoint(most) };
        }
        if best.0 == Score::WORST {
            return (Score::WORST, 1.0);
        }
        // The middle of the gap between two slopes, so that rounding moves no cell across the limit.
        let [upper, lower] =
            slopes.gap_around(best.1 as f32).map(|limit| (f64::from(wanted) / f64::from(limit)).sqrt());
        let upper = upper.min(2.0 * lower).min(1.0 / f64::from(tallest)).max(lower);
        (best.0, shortest_between(lower + 0.4 * (upper - lower), lower + 0.6 * (upper - lower)))
    }

    /// The heights on the grid for edges, unless they are on it already.
    fn coarse(&self, heights: &[f32]) -> Option<Heightmap> {
        let [width, height] = draft_sides(self.size);
        let map = || Heightmap::from_valid(self.size[0], self.size[1], self.cell_size, heights.to_vec());
        (self.size != [DRAFT_SIZE; 2]).then(|| map().point_sampled(width, height))
    }

    fn of_counts(&self, counts: [usize; 2]) -> Score {
        if counts.contains(&0) {
            return Score::WORST;
        }
        let cells = self.cells.map(|cells| cells as f64);
        let parts =
            [0, 1].map(|term| (cells[term] / counts[term] as f64 - cells[term] / self.targets[term] as f64).abs());
        Score { fitness: self.weights[0] * parts[0] + self.weights[1] * parts[1], parts }
    }
}

pub(super) fn are_heights(values: &[f32]) -> bool {
    let mut all = true;
    dispatch!(widest(), _ => for &value in values {
        all &= is_height(value);
    });
    all
}
