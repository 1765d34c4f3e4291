//! Routes that move the least earth, and the ways that open them.

use super::works::{Cell, Works};
use crate::earthworks::Earthwork;
use crate::goal::{Area, Corners, Distances, Mask};
use crate::heightmap::{Heightmap, Window};
use crate::math::blur::average_nearby_in_steps;
use crate::math::{distance, square};
use crate::steps::{VERTICES_A_STEP, pause_if_large};

/// A way is cut to this share of the slope limit, so that it stays open when the heights are scaled a little.
const GRADE: f32 = 0.78;
/// And never steeper than this, in percent, past which a navmesh takes a slope for a flight of ledges.
const STEEPEST: f32 = 70.0;
/// A way's half width is at least this share of the map's side.
const NARROWEST: f32 = 0.005;
/// What a step costs beside a walk of 1: for being blocked at all, for each time over that the ground is too steep, for
/// lying under the sea, for lying in a deep river, and for lying in a pin that a way would spoil.
const BLOCKED: f32 = 6.0;
const STEEP: f32 = 60.0;
const WET: f32 = 120.0;
const FORD: f32 = 25.0;
const PINNED: f32 = 2000.0;

/// The cheapest routes from one vertex to all others.
pub(super) struct Routes<'a> {
    /// Where nothing needs to be done.
    open: &'a Mask,
    distances: Distances,
    /// What a step on each vertex costs, beyond its length.
    costs: Vec<f32>,
    /// In cells.
    half_width: f32,
    /// The vertices of the routes that have been opened. Later routes share them for nothing.
    opened: Mask,
}

impl<'a> Routes<'a> {
    pub async fn new(works: &Works, from: Cell, open: &'a Mask) -> Self {
        let map = &works.worksite.map;
        let roomy = works.roomy_radius().unwrap_or(1.0);
        let half_width = (roomy + 0.25).max(NARROWEST * (map.values().len() as f32).sqrt());
        let costs = costs(works, open, half_width).await;
        let inland =
            Mask::inland(map.sides(), [0, 1].map(|axis| (roomy.ceil() as usize).min((map.sides()[axis] - 1) / 2)));
        let length = |from: usize, to: usize, level: f32| {
            // A diagonal step is only as good as the better of the two vertices that it passes.
            let beside = || {
                if to > from { [to - map.width(), from + map.width()] } else { [to + map.width(), from - map.width()] }
            };
            let passed = if level > 1.0 { beside().map(|index| costs[index]) } else { [0.0; 2] };
            level * (1.0 + costs[to].max(passed[0].min(passed[1])))
        };
        let distances = Distances::in_steps(&inland.union(open), &[from], Corners::Kept, length).await;
        Self { open, distances, costs, half_width, opened: Mask::empty(map.width(), map.height()) }
    }

    /// The vertices of a route that still need work, each with its number along it.
    fn blocked(&self, route: &[Cell]) -> impl Iterator<Item = (usize, Cell)> {
        route.iter().copied().enumerate().filter(|&(number, cell)| {
            let before = route[number.saturating_sub(1)];
            let is_passable = self.open.contains([cell[0], before[1]]) || self.open.contains([before[0], cell[1]]);
            !(self.opened.contains(cell) || (self.open.contains(cell) && is_passable))
        })
    }

    /// Orders `areas` by the ground that each would add for the earth that it would take, best first.
    pub fn by_worth(&self, areas: impl Iterator<Item = Area>) -> Vec<Area> {
        let width = self.open.size()[0];
        let rated = |area: Area| {
            let route = self.distances.walk_back(area.heart());
            let work: f32 = self.blocked(&route).map(|(_, [column, row])| self.costs[row * width + column]).sum();
            // Even the shortest way has its ends.
            (!route.is_empty()).then(|| ((work + 8.0 * BLOCKED) / area.cells as f32, area))
        };
        let mut areas: Vec<_> = areas.filter_map(rated).collect();
        areas.sort_by(|one, other| one.0.total_cmp(&other.0));
        areas.into_iter().map(|rated| rated.1).collect()
    }

    /// Whether the route to `cell` keeps out of the water.
    pub fn is_dry(&self, cell: Cell, works: &Works) -> bool {
        let sea_level = works.worksite.sea_level().unwrap_or(f32::MIN);
        self.distances.walk_back(cell).into_iter().all(|[column, row]| works.worksite.map.at(column, row) >= sea_level)
    }

    /// The ways that open the route to `cell`. `ease` below 1 makes them gentler than usual.
    pub fn open_to(&mut self, cell: Cell, works: &Works, ease: f32) -> Vec<Earthwork> {
        let (map, route) = (&works.worksite.map, self.distances.walk_back(cell));
        let grade = (ease * GRADE * works.goal().slope as f32).min(STEEPEST);
        let blocked: Vec<_> = self.blocked(&route).map(|(number, _)| number).collect();
        blocked.iter().for_each(|&number| self.opened.insert(route[number]));
        let mut stretches: Vec<[usize; 2]> = Vec::new();
        for run in blocked.chunk_by(|&one, &next| next == one + 1) {
            let [mut from, to] = self.with_approaches([run[0], run[run.len() - 1]], &route, map, grade);
            while let Some(earlier) = stretches.pop_if(|earlier| earlier[1] + self.half_width as usize >= from) {
                from = from.min(earlier[0]);
            }
            stretches.push([from, to]);
        }
        let way = |[from, to]: [usize; 2]| {
            let points = self.smoothed(&route, from, to).map(|place| works.worksite.point(place));
            Earthwork::way(points, 2.0 * self.half_width * map.cell_size(), grade)
        };
        stretches.into_iter().map(way).collect()
    }

    /// Lengthens a stretch until there is room in it to spread its climb, and to meet the open ground gently.
    fn with_approaches(&self, [from, to]: [usize; 2], route: &[Cell], map: &Heightmap, grade: f32) -> [usize; 2] {
        let rise = 0.6 * grade / 100.0 * map.cell_size();
        let excess = |step: &[Cell]| {
            let [one, other] = [step[0], step[1]].map(|[column, row]| map.at(column, row));
            ((one - other).abs() - rise).max(0.0)
        };
        let too_high: f32 = route[from..=to].windows(2).map(excess).sum();
        let approach = (1.5 * self.half_width + 1.0 + 0.8 * too_high / rise).min(route.len() as f32) as usize;
        [from.saturating_sub(approach), (to + approach).min(route.len() - 1)]
    }

    /// A stretch of a route with the grid's corners rounded off.
    fn smoothed(&self, route: &[Cell], from: usize, to: usize) -> impl Iterator<Item = [f32; 2]> {
        let reach = self.half_width.ceil() as usize;
        (from..to).step_by(reach.div_ceil(2)).chain([to]).map(move |number| {
            let reach = reach.min(number - from).min(to - number);
            let near = &route[number - reach..=number + reach];
            [0, 1].map(|axis| near.iter().map(|cell| cell[axis]).sum::<usize>() as f32 / near.len() as f32)
        })
    }
}

/// About how much earth a way would move at each vertex. The sum along a route is least over a saddle.
async fn costs(works: &Works, open: &Mask, half_width: f32) -> Vec<f32> {
    let (map, slopes) = (&works.worksite.map, &works.survey.slopes);
    let (limit, sea_level) = (slopes.square_of(works.goal().slope), works.worksite.sea_level().unwrap_or(0.0));
    let cost = |(&square, &height): (&f32, &f32)| match square {
        f32::INFINITY => WET + STEEP * ((sea_level - height) / works.worksite.steepest_rise()).clamp(0.0, 20.0),
        _ => STEEP * ((square / limit).sqrt().min(20.0) - 0.7).max(0.0),
    };
    let mut costs = Vec::with_capacity(map.values().len());
    for (squares, heights) in slopes.squares().chunks(4 * VERTICES_A_STEP).zip(map.values().chunks(4 * VERTICES_A_STEP))
    {
        pause_if_large(map.values().len()).await;
        costs.extend(squares.iter().zip(heights).map(cost));
    }
    // A ford is a small work, but a lake or a river's mouth cannot have one.
    for index in works.survey.water.deep() {
        costs[index] = if works.worksite.waters.can_ford(index, works.worksite.dry_height()) { FORD } else { PINNED };
    }
    average_nearby_in_steps(&mut costs, map.width(), half_width as usize).await;
    let mut spare = |centre: [f32; 2], radius: f32| {
        for cell in Window::disc(centre, radius, map.sides()) {
            costs[cell[1] * map.width() + cell[0]] +=
                PINNED * square(1.0 - distance(cell.map(|at| at as f32), centre) / radius);
        }
    };
    works.worksite.spared_by_ways().for_each(|reserve| spare(reserve.centre, reserve.radius + 3.0 * half_width));
    works.worksite.anchors.points.iter().for_each(|anchor| spare(anchor.centre(map), 1.5 * half_width));
    costs.iter_mut().for_each(|cost| *cost += BLOCKED);
    // Open ground is nearly free, but its gentlest line makes the best approach.
    for (row, columns) in open.runs() {
        costs[row * map.width()..][columns].iter_mut().for_each(|cost| *cost = (0.1 * (*cost - BLOCKED)).min(1.0));
    }
    costs
}
