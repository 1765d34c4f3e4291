//! Where the resources lie. They are placed by real walks, so each player's first is as far away as every other's first,
//! and so on.

use serde::Serialize;

use super::arena::Grid;
use super::plan::Plan;
use super::walks::{Field, Walks};
use crate::goal::Mask;
use crate::heightmap::Cell;
use crate::math::line::Point;
use crate::math::{distance, lerp};

/// Walks that fall in one band of this width count as equal.
const BAND: f32 = 0.05;
/// No resource is nearer a start than this, which keeps it out of the base.
const NEAREST: f32 = 0.85;
/// What two twins lose for each length by which their walks differ.
const UNLIKE: f32 = 2.0;
/// The walks of twins may differ by this much for nothing. It is a sixth of a turn in a game.
const ALIKE: f32 = 0.07;
/// A walk between two resources that is longer than this counts for less and less.
const FAR: f32 = 2.0;

/// How a resource lies for the player whose it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ResourceKind {
    /// The first: just outside the base, and far from every rival.
    Near,
    /// Further out, but on the player's own side.
    Further,
    /// The last third: a rival is nearly as near.
    Contested,
}

impl ResourceKind {
    /// That of a player's resource of some rank, from 0 for the nearest of `count`.
    pub(super) fn of(rank: usize, count: usize) -> Self {
        match rank {
            0 => Self::Near,
            _ if rank >= count - (count + 1) / 3 => Self::Contested,
            _ => Self::Further,
        }
    }
}

#[derive(Clone, Copy)]
struct Spot {
    cell: Cell,
    point: Point,
    /// How much room there is, from 0 to 1.
    room: f32,
    /// The walks to it from its player and from the nearest rival.
    walk: f32,
    rival: f32,
}

/// For each player, `count` places, the nearest first. `None` if the ground has no such places.
pub(super) fn place(plan: &Plan, accessible: &Mask, count: usize) -> Option<Vec<Vec<Point>>> {
    let (grid, field) = (plan.arena.grid(accessible.size()), Field::new(accessible));
    let starts: Vec<_> = plan.starts.iter().map(|&start| grid.cell(start)).collect();
    let walks = field.walks_from(&starts);
    let to_rival = |seat: usize| nearest_rival(&walks, seat, starts[seat]) * grid.spacing();
    let halfway = (0..starts.len()).map(to_rival).sum::<f32>() / (2 * starts.len()) as f32;
    // The players whose bases are their genes' own places. The rest get the images of what these get.
    let leaders: Vec<_> =
        (0..starts.len()).filter(|&seat| plan.bases[seat].is_multiple_of(plan.arena.group.order())).collect();
    let clearances = field.clearances();
    let bands: Vec<_> = leaders.iter().map(|&seat| spots(plan, grid, accessible, &clearances, &walks, seat)).collect();
    let mut siting =
        Siting { plan, bands, chosen: Vec::new(), from_chosen: Vec::new(), count, halfway, cell: grid.spacing() };
    for rank in 0..count {
        let first = siting.chosen.last().map_or(NEAREST, |spots| spots[0].walk) / BAND;
        let bands = first as usize + 1..siting.bands.iter().map(Vec::len).min()?;
        let (_, spots) = bands.filter_map(|band| siting.best_in(band, rank)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if siting.is_uneven_duel() {
            siting.from_chosen.push(field.walks_from(&[spots[0].cell, spots[1].cell]));
        }
        siting.chosen.push(spots);
    }
    let of_seat = |&base: &usize| {
        let (order, group) = (plan.arena.group.order(), &plan.arena.group);
        let leader = leaders.iter().position(|&seat| plan.bases[seat] == base - base % order)?;
        Some(siting.chosen.iter().map(|spots| group.isometries[base % order].apply(spots[leader].point)).collect())
    };
    plan.bases.iter().map(of_seat).collect()
}

fn nearest_rival(walks: &[Walks], seat: usize, cell: Cell) -> f32 {
    walks.iter().enumerate().filter(|other| other.0 != seat).map(|other| other.1.to(cell)).fold(f32::INFINITY, f32::min)
}

/// The places that a player is the nearest to, by their band of walk.
fn spots(plan: &Plan, grid: Grid, open: &Mask, clearances: &[f32], walks: &[Walks], seat: usize) -> Vec<Vec<Spot>> {
    let mut bands: Vec<Vec<Spot>> = Vec::new();
    for cell in open.cells().filter(|cell| (cell[0] + cell[1]) % 2 == 0) {
        let (point, free) = (grid.point(cell), clearances[grid.index(cell)] * grid.spacing());
        let [walk, rival] = [walks[seat].to(cell), nearest_rival(walks, seat, cell)].map(|walk| walk * grid.spacing());
        if free > 0.14 && walk < rival - 2.0 * BAND {
            let band = (walk / BAND) as usize;
            bands.resize(bands.len().max(band + 1), Vec::new());
            let room = (free / 0.4).min(1.0) - 4.0 * (0.42 - plan.distance_to_gates(point)).max(0.0);
            bands[band].push(Spot { cell, point, room, walk, rival });
        }
    }
    bands
}

struct Siting<'a> {
    plan: &'a Plan,
    /// For each leader.
    bands: Vec<Vec<Vec<Spot>>>,
    /// For each rank so far, each leader's.
    chosen: Vec<Vec<Spot>>,
    /// In a duel with no symmetry, the walks from each of those.
    from_chosen: Vec<Vec<Walks<'a>>>,
    count: usize,
    /// Half the walk to the nearest rival.
    halfway: f32,
    /// The length of a cell.
    cell: f32,
}

impl Siting<'_> {
    /// The walk that would suit a rank.
    fn aim(&self, rank: usize) -> f32 {
        let near = (0.3 * self.halfway).max(1.1);
        // Among many players the nearest rival is close by, and the prizes are to lie toward the middle.
        let furthest = self.bands.iter().map(Vec::len).min().unwrap_or(0) as f32 * BAND;
        let far = lerp(self.halfway, furthest, if self.plan.starts.len() > 2 { 0.5 } else { 0.15 });
        lerp(near, far.max(near + 0.5), rank as f32 / (self.count.max(2) - 1) as f32)
    }

    fn is_uneven_duel(&self) -> bool {
        self.plan.starts.len() == 2 && self.bands.len() == 2
    }

    /// Further than this from the rest, a spot gains no more. Twins are easiest to match along one route, so they need
    /// more drawing out.
    fn roomy(&self) -> f32 {
        if self.is_uneven_duel() { 3.5 } else { 1.6 }
    }

    /// How well a spot suits a rank, where some places are `taken`.
    fn merit(&self, spot: &Spot, rank: usize, taken: &[Point]) -> f32 {
        let others = taken.iter().copied().chain(self.plan.arena.group.images(spot.point).skip(1));
        let (apart, lead) =
            (others.map(|other| distance(other, spot.point)).fold(self.roomy(), f32::min), spot.rival / spot.walk);
        let side = match ResourceKind::of(rank, self.count) {
            ResourceKind::Near => 0.3 * (spot.rival / self.halfway).min(2.0),
            ResourceKind::Further => -2.0 * (1.4 - lead).max(0.0),
            ResourceKind::Contested => -4.0 * (lead - 1.2).max(0.0),
        };
        // A player's three nearest are to be that player's own.
        let third = if rank < 2 && self.count > 2 { 1.1 * self.aim(2) } else { 0.0 };
        spot.room + spacing(apart) + side - 2.0 * (third - spot.rival).max(0.0)
    }

    /// Each leader in turn takes the best spot of a band. Gives their merits too.
    fn one_by_one(&self, band: usize, rank: usize, mut taken: Vec<Point>) -> Option<Vec<(f32, Spot)>> {
        let best = |bands: &Vec<Vec<Spot>>| {
            let merits = bands[band].iter().map(|spot| (self.merit(spot, rank, &taken), *spot));
            let best = merits.max_by(|one, other| one.0.total_cmp(&other.0))?;
            taken.extend(self.plan.arena.group.images(best.1.point));
            Some(best)
        };
        self.bands.iter().map(best).collect()
    }

    /// The two spots of a band that are most alike in all their walks: to the rival, and to each side's resources so
    /// far. Equal walks from home alone leave one seat winning three games in four.
    fn twins(&self, band: usize, rank: usize, taken: &[Point]) -> Option<Vec<(f32, Spot)>> {
        let [first, second] = [0, 1].map(|leader| {
            let described = |spot: &Spot| {
                let walks =
                    self.from_chosen.iter().flat_map(|from| [leader, 1 - leader].map(|side| from[side].to(spot.cell)));
                let walks: Vec<_> = walks.map(|walk| felt(walk * self.cell)).chain([spot.rival]).collect();
                (self.merit(spot, rank, taken), *spot, walks)
            };
            self.bands[leader][band].iter().map(described).collect::<Vec<_>>()
        });
        let pairs = first.iter().flat_map(|one| second.iter().map(move |other| (one, other))).map(|(one, other)| {
            let unlike: f32 = one.2.iter().zip(&other.2).map(|(own, twin)| ((own - twin).abs() - ALIKE).max(0.0)).sum();
            let shared = spacing(distance(one.1.point, other.1.point).min(0.8)) - spacing(0.8) - UNLIKE * unlike;
            [(one.0 + shared, one.1), (other.0 + shared, other.1)]
        });
        pairs.max_by(|one, other| (one[0].0 + one[1].0).total_cmp(&(other[0].0 + other[1].0))).map(Vec::from)
    }

    /// Each leader's spot in a band, and how good the set is.
    fn best_in(&self, band: usize, rank: usize) -> Option<(f32, Vec<Spot>)> {
        let (group, walk) = (&self.plan.arena.group, band as f32 * BAND);
        let mut taken: Vec<_> = self.chosen.iter().flatten().flat_map(|spot| group.images(spot.point)).collect();
        taken.extend(&self.plan.starts);
        let best =
            if self.is_uneven_duel() { self.twins(band, rank, &taken) } else { self.one_by_one(band, rank, taken) };
        let (merits, spots): (Vec<_>, Vec<_>) = best?.into_iter().unzip();
        let (least, mean) =
            (merits.iter().copied().fold(f32::MAX, f32::min), merits.iter().sum::<f32>() / merits.len() as f32);
        let poached = self.chosen.iter().flatten().filter(|spot| rank == 2 && spot.rival < walk).count() as f32;
        // Going far would leave no bands for the ranks that are still to come.
        let astray = (walk - self.aim(rank)) / self.halfway;
        Some((0.5 * (least + mean) - 2.0 * astray.abs() - 2.0 * astray.max(0.0) - poached, spots))
    }
}

/// A walk between two resources, as it counts in a game. Long ones are seldom made, so they may differ more.
fn felt(walk: f32) -> f32 {
    if walk < FAR { walk } else { FAR * (2.0 - FAR / walk) }
}

/// The merit of lying so far from the nearest other resource.
fn spacing(apart: f32) -> f32 {
    0.9 * apart - 3.0 * (0.8 - apart).max(0.0) - 20.0 * (0.55 - apart).max(0.0)
}
