//! Player starts: on flat ground, far apart, and in the largest walkable area.

use super::fairness::Field;
use crate::goal::{Fairness, Goal, Mask, Slopes};
use crate::math::square;

type Cell = [usize; 2];

/// What a site has around it. The first of these that leaves room for every player is used.
struct Pad {
    /// Half the side of the flat square, as a share of the map's side. It is never less than one cell.
    radius: f64,
    /// The square's greatest slope, as a share of the limit.
    steepness: f64,
    /// The distance kept from the map's rim, as a share of its side.
    margin: f64,
}

const PADS: [Pad; 3] = [
    Pad { radius: 0.012, steepness: 0.4, margin: 0.1 },
    Pad { radius: 0.006, steepness: 0.5, margin: 0.05 },
    Pad { radius: 0.0, steepness: 0.5, margin: 0.0 },
];

/// As many of the goal's sites as there is room for, and how fair they are if that is asked.
pub(super) fn choose(goal: &Goal, slopes: &Slopes, field: &Field) -> (Vec<Cell>, Option<Fairness>) {
    let accessible = field.accessible;
    // Half the side of the square that each player would get if the area were shared out.
    let separation = 0.5 * (accessible.count() as f64 / goal.players.max(1) as f64).sqrt();
    let most_candidates = goal.players * 500;
    let (mut most, mut places) = (Vec::new(), Vec::new());
    for pad in &PADS {
        if most.len() == goal.players {
            break;
        }
        let candidates =
            candidates(pad, slopes.below(goal.slope * pad.steepness).intersection(accessible), most_candidates);
        let mut sites = spread(&candidates, goal.players);
        // A roomy pad is not worth crowding the players for.
        let wanted = if pad.margin > 0.0 { 1.5 * separation } else { separation };
        let crowded = (1..sites.len()).find(|&site| (clearance(sites[site], &sites[..site]) as f64) < square(wanted));
        sites.truncate(crowded.unwrap_or(sites.len()));
        if sites.len() > most.len() {
            (most, places) = (sites, candidates);
        }
    }
    let Some(wanted) = goal.fairness else { return (most, None) };
    let (sites, fairness) = field.even_out(most, &places, separation, wanted);
    (sites, Some(fairness))
}

fn candidates(pad: &Pad, flat: Mask, most: usize) -> Vec<Cell> {
    let size = flat.size();
    let radius = ((pad.radius * size[0].min(size[1]) as f64) as usize).max(1);
    let centres = (0..radius).fold(flat, |mask, _| mask.interior());
    let margins = size.map(|side| ((pad.margin * side as f64) as usize).max(1));
    let centres = centres.intersection(&Mask::inland(size, margins));
    centres.cells().step_by(centres.count().div_ceil(most).max(1)).collect()
}

/// Takes the candidate furthest from those taken so far, `count` times, then moves each away from the rest.
fn spread(candidates: &[Cell], count: usize) -> Vec<Cell> {
    let Some(&first) = candidates.first() else { return Vec::new() };
    let furthest =
        |from: &[Cell]| candidates.iter().copied().max_by_key(|&cell| clearance(cell, from)).unwrap_or(first);
    let mut sites = vec![furthest(&[first])];
    let mut clearances = vec![usize::MAX; candidates.len()];
    while sites.len() < count {
        let newest = &sites[sites.len() - 1..];
        clearances.iter_mut().zip(candidates).for_each(|(least, &cell)| *least = clearance(cell, newest).min(*least));
        sites.extend((0..candidates.len()).max_by_key(|&index| clearances[index]).map(|index| candidates[index]));
    }
    // The greedy order leaves a few players unevenly spaced; many fill the map anyway.
    if (3..=8).contains(&count) {
        for _ in 0..count {
            sites.remove(0);
            sites.push(furthest(&sites));
        }
    }
    sites
}

/// The squared distance from `cell` to the nearest of `others`.
fn clearance(cell: Cell, others: &[Cell]) -> usize {
    let distance = |other: &Cell| square(cell[0].abs_diff(other[0])) + square(cell[1].abs_diff(other[1]));
    others.iter().map(distance).min().unwrap_or(usize::MAX)
}
