//! Fairness by walk and by room alone, and a choice of sites that has it.

use rand::RngExt;

use crate::goal::{Fairness, Mask, Spread, evenness};
use crate::heightmap::Heightmap;
use crate::math::random::stream;
use crate::math::square;

type Cell = [usize; 2];

/// A site's room lies within a walk of this share of the map's side.
const REACH: f32 = 0.2;
/// Sets of sites that are measured by real walks, and the moves that go into finding each by straight lines.
const TRIES: u64 = 12;
const MOVES_A_SITE: usize = 400;

/// Territory is no part of it.
pub(super) fn overall(fairness: &Fairness) -> f64 {
    fairness.by_walk().min(fairness.by_room())
}

/// What fairness is measured on.
pub(super) struct Field<'a> {
    pub map: &'a Heightmap,
    pub accessible: &'a Mask,
    pub buildable: &'a Mask,
}

impl Field<'_> {
    /// Spreads from all the sites at once. The walk from one to its nearest rival crosses the border of its territory.
    pub fn measure(&self, sites: &[Cell]) -> Fairness {
        let (mut spread, reach) = (
            Spread::new(self.map, self.accessible, sites, None),
            REACH * self.map.extent()[0].max(self.map.extent()[1]),
        );
        let (mut owners, mut walks, mut rooms) =
            (vec![u8::MAX; self.map.values().len()], vec![f32::INFINITY; sites.len()], vec![0; sites.len()]);
        sites.iter().zip(0..).for_each(|(&site, number)| owners[spread.index(site)] = number);
        while let Some(cell) = spread.advance() {
            let (owner, length) = (owners[spread.index(spread.before(cell))], spread.length(cell));
            owners[spread.index(cell)] = owner;
            rooms[usize::from(owner)] += usize::from(length <= reach && self.buildable.contains(cell));
            for (next, step) in spread.steps(cell) {
                let rival = owners[spread.index(next)];
                for site in [owner, rival].into_iter().filter(|_| rival != u8::MAX && rival != owner).map(usize::from) {
                    walks[site] = walks[site].min(length + step + spread.length(next));
                }
            }
        }
        Fairness {
            walks_to_rivals: walks.into_iter().map(|walk| if walk.is_finite() { walk } else { 0.0 }).collect(),
            rooms,
            territories: Vec::new(),
        }
    }

    /// Sites among `candidates`, at least `apart` cells apart, that are as fair as `wanted` or else the fairest found.
    pub fn even_out(&self, first: Vec<Cell>, candidates: &[Cell], apart: f64, wanted: f64) -> (Vec<Cell>, Fairness) {
        let mut best = (first.clone(), self.measure(&first));
        let plots: Vec<_> = self.buildable.cells().step_by(self.buildable.count().div_ceil(1500).max(1)).collect();
        for attempt in (0..TRIES).take_while(|_| first.len() > 1) {
            if overall(&best.1) >= wanted {
                break;
            }
            let sites = self.climb(first.clone(), candidates, &plots, apart, attempt);
            let fairness = self.measure(&sites);
            if overall(&fairness) > overall(&best.1) {
                best = (sites, fairness);
            }
        }
        best
    }

    /// Moves one site at a time to wherever straight lines say that the set is fairer, and then further apart.
    fn climb(&self, mut sites: Vec<Cell>, candidates: &[Cell], plots: &[Cell], apart: f64, attempt: u64) -> Vec<Cell> {
        let side = self.map.width().max(self.map.height()) as f64;
        let gap = |one: &Cell, other: &Cell| square(one[0].abs_diff(other[0])) + square(one[1].abs_diff(other[1]));
        let merit = |sites: &[Cell]| {
            let nearest =
                |own: &Cell| sites.iter().filter(|&other| !std::ptr::eq(own, other)).map(|other| gap(own, other)).min();
            let gaps: Vec<_> = sites.iter().map(|own| (nearest(own).unwrap_or(0) as f64).sqrt()).collect();
            let mut rooms = vec![0.0; sites.len()];
            // A walk is a tenth or so longer than a straight line.
            for (distance, site) in
                plots.iter().filter_map(|plot| sites.iter().map(|site| gap(site, plot)).zip(0..).min())
            {
                rooms[site] += f64::from(u8::from((distance as f64) < square(0.9 * f64::from(REACH) * side)));
            }
            let least = gaps.iter().copied().fold(f64::INFINITY, f64::min);
            let [by_walk, by_room] = [gaps, rooms].map(|values| evenness(values.into_iter()).min(0.97));
            if least < apart { 0.0 } else { by_walk.min(by_room) + 0.3 * (by_walk + by_room) + 0.6 * least / side }
        };
        let (random, mut standing) = (&mut stream(attempt, 0, 0), merit(&sites));
        let moves = MOVES_A_SITE * sites.len().min(8) * 8 / sites.len().max(8);
        for turn in 0..moves {
            let (moved, place) =
                (random.random_range(0..sites.len()), candidates[random.random_range(0..candidates.len())]);
            let left = std::mem::replace(&mut sites[moved], place);
            // Early on a slightly worse set will do, so that the tries end in different places.
            let slack = 0.15 * (1.0 - 2.0 * turn as f64 / moves as f64).max(0.0);
            match merit(&sites) {
                found if found > 0.0 && found > standing - slack => standing = found,
                _ => sites[moved] = left,
            }
        }
        sites
    }
}
