//! Where a site may go, and how good a place that is in itself.

use crate::goal::Goal;
use crate::goal::body::CLEARANCE;
use crate::goal::mask::Mask;
use crate::goal::survey::Survey;
use crate::heightmap::{Cell, Heightmap, Window};
use crate::math::square;
use crate::steps::at_once;

/// How sites come by their flat ground.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pads {
    /// No ground will be moved, so they go where it is gentle and the body can get to.
    Found,
    /// Earthworks will level them, join them and even out their room.
    Levelled,
}

/// The shares of the slope limit by which the ground under a pad is graded, best first.
const GRADES: [f64; 4] = [0.22, 0.36, 0.55, 0.85];
/// Sites would rather be this share of the shorter side from the rim.
const MARGIN: f32 = 0.12;
/// And to have no shore or cliff within this share of the side.
const OPEN: f32 = 0.035;

/// The radius of the flat ground round a site, in cells.
pub(crate) fn pad_radius(goal: &Goal, map: &Heightmap) -> f32 {
    let for_body = goal.body_cells(map).unwrap_or(0.0) + CLEARANCE;
    let side = (map.values().len() as f32).sqrt();
    // On a very small map, pads of a few cells would take up all the ground.
    let least = (0.1 * side / (goal.players.max(1) as f32).sqrt()).clamp(1.5, 3.0);
    (0.015 * side).max(least).max(for_body)
}

pub(super) struct Places {
    pub allowed: Mask,
    /// For each of the [`GRADES`], the middles of the pads that are within it.
    graded: Vec<Mask>,
    /// The vertices that have open ground all round them, and so are not on a ledge or a spit.
    open: Mask,
}

impl Places {
    pub fn new(goal: &Goal, map: &Heightmap, survey: &Survey, pads: Pads) -> Self {
        let (sides, pad, body) = (map.sides(), pad_radius(goal, map), goal.body_cells(map));
        let gentle = |share: f64| survey.slopes.below(share * goal.slope).intersection(&survey.accessible);
        let allowed = match pads {
            Pads::Levelled => {
                let inland = Mask::inland(sides, [pad.ceil().min(1e6) as usize; 2]);
                survey.accessible.interior().intersection(&inland)
            }
            Pads::Found => {
                let roomy = at_once(survey.footing(map, body.map(|radius| radius + CLEARANCE)));
                let reached = roomy.intersection(&survey.accessible).largest_area();
                gentle(0.5).interior().intersection(&reached).intersection(&Mask::inland(sides, [1; 2]))
            }
        };
        let mut wet = Mask::empty(sides[0], sides[1]);
        survey.water.wet().for_each(|index| wet.insert([index % sides[0], index / sides[0]]));
        // Levelling a pad on a bank would make a ford of the river.
        let allowed =
            if wet.count() > 0 { allowed.intersection(&wet.complement().eroded(1.5 * pad + 2.0)) } else { allowed };
        let open = survey.slopes.below(1.5 * goal.slope).eroded(OPEN * (map.values().len() as f32).sqrt());
        Self { allowed, open, graded: GRADES.into_iter().map(|share| gentle(share).eroded(pad)).collect() }
    }

    /// From 0 for a flat place well inland, to about 4 for a steep one at the rim.
    pub fn cost(&self, cell: Cell) -> f32 {
        let sides = self.allowed.size();
        let grade = self.graded.iter().position(|pads| pads.contains(cell)).unwrap_or(GRADES.len() + 1);
        let margin = MARGIN * sides[0].min(sides[1]) as f32;
        let outside =
            |axis: usize| square((1.0 - cell[axis].min(sides[axis] - 1 - cell[axis]) as f32 / margin).max(0.0));
        let hemmed_in = if self.open.contains(cell) { 0.0 } else { 0.35 };
        0.15 * grade as f32 + hemmed_in + 1.6 * (outside(0) + outside(1))
    }

    /// The best place in each square of this `side`, row by row, for those that have one.
    pub fn best_by_square(&self, side: usize) -> Vec<Option<Cell>> {
        let best_in = |square: Cell| {
            let origin = square.map(|index| index * side);
            let middle = origin.map(|at| at + side / 2);
            let cells = Window { origin, size: [side; 2] }.cells().step_by((side / 3) | 1);
            let rated = |cell: Cell| (self.cost(cell) + 0.2 * gap(cell, middle) / side as f32, cell);
            let rated = cells.filter(|&cell| self.allowed.contains(cell)).map(rated);
            rated.min_by(|one, other| one.0.total_cmp(&other.0)).map(|best| best.1)
        };
        Window { origin: [0; 2], size: self.allowed.size().map(|length| length.div_ceil(side)) }
            .cells()
            .map(best_in)
            .collect()
    }
}

/// The straight distance between two vertices.
pub(super) fn gap(one: Cell, other: Cell) -> f32 {
    (squared_gap(one, other) as f32).sqrt()
}

fn squared_gap(one: Cell, other: Cell) -> usize {
    square(one[0].abs_diff(other[0])) + square(one[1].abs_diff(other[1]))
}

/// The least gap between sites: half the side of the square that each would get if the area were shared out.
pub(super) fn separation(goal: &Goal, survey: &Survey) -> f32 {
    0.5 * (survey.accessible.count() as f32 / goal.players.max(1) as f32).sqrt()
}

/// Adds to the `pinned` sites, each time the place that is furthest from all so far. With none pinned, the first is the
/// one furthest from the place numbered `from`.
pub(super) fn farthest_first(places: &[Cell], pinned: &[Cell], count: usize, from: usize) -> Vec<Cell> {
    let (mut sites, mut clearances) = (pinned.to_vec(), vec![usize::MAX; places.len()]);
    if let Some(&from) = places.get(from).filter(|_| sites.is_empty()) {
        sites.extend(places.iter().max_by_key(|&&place| squared_gap(place, from)));
    }
    let mut counted = 0;
    while sites.len() < count && !places.is_empty() {
        for &site in &sites[counted..] {
            clearances.iter_mut().zip(places).for_each(|(least, &place)| *least = squared_gap(place, site).min(*least));
        }
        counted = sites.len();
        sites.extend((0..places.len()).max_by_key(|&index| clearances[index]).map(|index| places[index]));
    }
    sites.truncate(count);
    sites
}

/// Leaves out each site, after the first `pinned`, that is nearer than `apart` to one before it.
pub(super) fn uncrowded(mut sites: Vec<Cell>, pinned: usize, apart: f32) -> Vec<Cell> {
    for site in sites.split_off(pinned.min(sites.len())) {
        if sites.iter().all(|&other| gap(site, other) >= apart) {
            sites.push(site);
        }
    }
    sites
}
