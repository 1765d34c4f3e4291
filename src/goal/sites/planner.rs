//! Searches for a good set of sites by annealing: it moves one at a time, and takes a worse set less and less often.

use std::borrow::Cow;

use rand::RngExt;

use super::graph::{Blend, Graph};
use super::merit;
use super::places::{Pads, Places, farthest_first, separation, uncrowded};
use crate::goal::Goal;
use crate::goal::fairness::Fairness;
use crate::goal::mask::Mask;
use crate::goal::survey::Survey;
use crate::heightmap::{Cell, Heightmap};
use crate::math::random::{Stream, stream};
use crate::math::square;
use crate::parallel;

/// Searches from different first sets, of which the best is taken.
const TRIES: u64 = 4;
/// How much unfairness counts beside the spread of the sites and the ground that they are on.
const UNFAIRNESS: f32 = 20.0;
/// How unfair contested land counts as. A draw behind a pass looks even, but the least change gives it all to one side.
const CONTESTED: f32 = 0.35;

pub(super) struct Planner {
    players: usize,
    pinned: Vec<Cell>,
    /// Those of them that are in the middle half of the map, both across and down.
    inland: Vec<Cell>,
    places: Places,
    /// The side of the squares that the long moves go between, the best place in each, and those places as a list.
    square: usize,
    by_square: Vec<Option<Cell>>,
    spread: Vec<Cell>,
    apart: f32,
    /// The side of each player's share of the map.
    ideal: f32,
    fair: Option<Fair>,
    seed: u64,
}

/// What it takes to plan for fairness.
struct Fair {
    graph: Graph,
    aim: f32,
    pads: Pads,
}

#[derive(Clone)]
struct Site<'a> {
    cell: Cell,
    cost: f32,
    blend: Blend,
    /// To each node of the graph.
    walks: Cow<'a, [i16]>,
}

/// For each site: its walk to a rival, its land and its room.
type Figures = [Vec<f32>; 3];

impl Planner {
    pub fn new(goal: &Goal, map: &Heightmap, survey: &Survey, pinned: &[Cell], pads: Pads, seed: u64) -> Self {
        let places = Places::new(goal, map, survey, pads);
        let fair = goal.fairness.filter(|_| goal.players > 1).map(|wanted| Fair {
            graph: Graph::new(survey, (170 * goal.players).clamp(800, 1600)),
            // The graph is a few percent out.
            aim: (wanted + 0.5 * (1.0 - wanted).min(0.1)) as f32,
            pads,
        });
        let pinned = pinned.iter().copied().filter(|&cell| survey.accessible.contains(cell));
        let middle = Mask::inland(map.sides(), map.sides().map(|side| side / 4));
        let fine = (places.allowed.count() / (100 * goal.players.clamp(4, 16))).isqrt().max(1);
        let square = fair.as_ref().map_or(fine, |fair| fair.graph.block_side().min(fine));
        let by_square = places.best_by_square(square);
        Self {
            square,
            spread: by_square.iter().flatten().copied().collect(),
            by_square,
            players: goal.players,
            inland: pinned.clone().filter(|&cell| middle.contains(cell)).collect(),
            pinned: pinned.take(goal.players).collect(),
            places,
            apart: separation(goal, survey).max(2.0 * goal.body_cells(map).unwrap_or(0.0)).max(1.0),
            ideal: (map.values().len() as f32 / goal.players.max(1) as f32).sqrt(),
            fair,
            seed,
        }
    }

    /// Whether `sites` are a whole set for this ground, of which some are free to move.
    pub fn can_adjust(&self, sites: &[Cell]) -> bool {
        let free = sites.strip_prefix(&self.pinned[..]).filter(|free| !free.is_empty() && sites.len() == self.players);
        free.is_some_and(|free| free.iter().all(|&site| self.fair.as_ref().is_some_and(|fair| fair.graph.holds(site))))
    }

    /// A new set. Each `round` gives another.
    pub fn plan(&self, round: u64) -> Vec<Cell> {
        if self.spread.is_empty() || self.pinned.len() == self.players {
            return self.pinned.clone();
        }
        let search = |attempt: u64| {
            let random = &mut stream(self.seed, round, attempt);
            let first =
                farthest_first(&self.spread, &self.pinned, self.players, random.random_range(0..self.spread.len()));
            let first = first.into_iter().map(|cell| self.site(cell, false)).collect();
            let moves = self.moves(if self.fair.is_some() { 500 } else { 150 });
            self.anneal(first, None, (moves, 4.0), random, |from, random| self.leap(from, random))
        };
        let tries = parallel::map(0..TRIES, search);
        let best =
            tries.into_iter().min_by(|one, other| one.0.total_cmp(&other.0)).map_or_else(Vec::new, |best| best.1);
        self.refine(&best, None, round)
    }

    /// A move to another square: as a rule a near one, and now and then any.
    fn leap(&self, from: Cell, random: &mut Stream) -> Option<Site<'_>> {
        let columns = self.places.allowed.size()[0].div_ceil(self.square);
        let place = match [0, 1, 1, 1, 2, 2, 3, 6][random.random_range(0..8)] {
            0 => self.spread[random.random_range(0..self.spread.len())],
            most => {
                let [column, row] =
                    from.map(|at| (at / self.square).checked_add_signed(random.random_range(-most..=most) as isize));
                (*self.by_square.get(row? * columns + column.filter(|&column| column < columns)?)?)?
            }
        };
        (place != from).then(|| self.site(place, false))
    }

    /// Moves `sites` a little, given what they were measured to have.
    pub fn adjust(&self, sites: &[Cell], measured: &Fairness, round: u64) -> Vec<Cell> {
        let Some(fair) = &self.fair else { return sites.to_vec() };
        let (expected, _) = fair.figures(&sites.iter().map(|&cell| self.site(cell, true)).collect::<Vec<_>>());
        let in_shares =
            |cells: &[usize]| cells.iter().map(|&count| count as f32 * fair.graph.share_of_a_cell()).collect();
        let found: Figures =
            [measured.walks_to_rivals.clone(), in_shares(&measured.territories), in_shares(&measured.rooms)];
        let over = |kind: usize| {
            let pairs = found[kind].iter().zip(&expected[kind]);
            pairs.map(|(found, expected)| if *expected > 0.0 { found / expected } else { 1.0 }).collect()
        };
        let adjusted = self.refine(sites, Some(&[0, 1, 2].map(over)), round);
        if adjusted.len() == sites.len() { adjusted } else { sites.to_vec() }
    }

    /// Anneals by moves of a block or so.
    fn refine(&self, sites: &[Cell], corrections: Option<&Figures>, round: u64) -> Vec<Cell> {
        let block = self.fair.as_ref().map_or(0.03 * self.ideal, |fair| fair.graph.block_side() as f32);
        let shuffle = |from: Cell, random: &mut Stream| {
            let most = (block * [0.3, 0.6, 1.5][random.random_range(0..3)]).ceil() as i64;
            let cell = from.map(|at| at.wrapping_add_signed(random.random_range(-most..=most) as isize));
            self.places.allowed.contains(cell).then(|| self.site(cell, true))
        };
        let first = sites.iter().map(|&cell| self.site(cell, true)).collect();
        let random = &mut stream(self.seed, round, TRIES);
        let (_, sites) = self.anneal(first, corrections, (self.moves(150), 0.05), random, shuffle);
        uncrowded(sites, self.pinned.len(), self.apart)
    }

    /// So many moves for each site, but fewer for a crowd, whose every move costs more.
    fn moves(&self, each: usize) -> usize {
        each * self.players.min(8) * 8 / self.players.max(8)
    }

    fn site(&self, cell: Cell, is_exact: bool) -> Site<'_> {
        let (blend, walks) = match self.fair.as_ref().map(|fair| &fair.graph) {
            None => Default::default(),
            Some(graph) if is_exact => {
                let blend = graph.blend(cell);
                let walks = graph.walks_from_blend(&blend);
                (blend, Cow::Owned(walks))
            }
            Some(graph) => (vec![(graph.node_at(cell), 256)], Cow::Borrowed(graph.walks_from(graph.node_at(cell)))),
        };
        Site { cell, cost: self.places.cost(cell), blend, walks }
    }

    /// The best set that it comes across, and its cost. At first it takes sets that are up to `heat` worse.
    fn anneal<'a>(
        &'a self,
        mut sites: Vec<Site<'a>>,
        corrections: Option<&Figures>,
        (moves, heat): (usize, f32),
        random: &mut Stream,
        moved: impl Fn(Cell, &mut Stream) -> Option<Site<'a>>,
    ) -> (f32, Vec<Cell>) {
        let mut standing = self.cost(&sites, corrections, f32::INFINITY);
        let mut best = (standing, cells_of(&sites));
        for turn in 0..moves {
            let index = random.random_range(self.pinned.len()..sites.len());
            let Some(site) = moved(sites[index].cell, random) else { continue };
            let left = std::mem::replace(&mut sites[index], site);
            let slack = heat * square(1.0 - turn as f32 / moves as f32) * random.random::<f32>();
            match self.cost(&sites, corrections, standing + slack) {
                cost if cost < standing + slack => standing = cost,
                _ => sites[index] = left,
            }
            if standing < best.0 {
                best = (standing, cells_of(&sites));
            }
        }
        best
    }

    /// Stops short once the cost is sure to be `enough` or more.
    fn cost(&self, sites: &[Site], corrections: Option<&Figures>, enough: f32) -> f32 {
        let ground = sites.iter().map(|site| site.cost).sum::<f32>() / (2.0 * sites.len() as f32).sqrt();
        let cost = ground + merit::of_layout(&cells_of(sites), &self.inland, self.apart, self.ideal);
        let Some(fair) = self.fair.as_ref().filter(|_| cost < enough) else { return cost };
        let (mut figures, contested) = fair.figures(sites);
        for (figures, corrections) in figures.iter_mut().zip(corrections.into_iter().flatten()) {
            figures.iter_mut().zip(corrections).for_each(|(figure, correction)| *figure *= correction);
        }
        let [walks, land, room] = &mut figures;
        let room = match fair.pads {
            Pads::Found => 0.7 * UNFAIRNESS * merit::of_unevenness(room, fair.aim),
            // Room can be made, but the less of it the better. Small rooms are all alike to that end.
            Pads::Levelled => {
                let small = 0.06 * land.iter().sum::<f32>() / land.len() as f32;
                room.iter_mut().for_each(|room| *room += small);
                0.7 * merit::of_unevenness(room, fair.aim)
            }
        };
        let unfairness = merit::of_unevenness(walks, fair.aim) + merit::of_unevenness(land, fair.aim);
        cost + UNFAIRNESS * (unfairness + CONTESTED * contested * sites.len() as f32) + room
    }
}

impl Fair {
    /// Also gives the share of the land that is contested.
    fn figures(&self, sites: &[Site]) -> (Figures, f32) {
        let walk = |from: &Site, to: &Site| {
            to.blend.iter().map(|&(node, weight)| weight * i32::from(from.walks[node as usize])).sum::<i32>()
        };
        let to_rival = |own: usize| {
            let rivals = (0..sites.len()).filter(|&other| other != own);
            rivals.map(|other| walk(&sites[own], &sites[other])).min().unwrap_or(0) as f32
        };
        let shares = self.graph.shares(&sites.iter().map(|site| &site.walks[..]).collect::<Vec<_>>());
        ([(0..sites.len()).map(to_rival).collect(), shares.land, shares.room], shares.contested)
    }
}

fn cells_of(sites: &[Site]) -> Vec<Cell> {
    sites.iter().map(|site| site.cell).collect()
}
