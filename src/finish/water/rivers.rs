//! The rivers as stations along their middles: where they bend, and how wide, high and deep they are.

use super::courses::{Course, Reserve};
use crate::earthworks::FORD;
use crate::finish::branches::{Branches, cells_a_unit};
use crate::goal::{CLEARANCE, Goal};
use crate::heightmap::Heightmap;
use crate::math::line::{Point, between, direction, evenly, rounded, smoothed};
use crate::math::{distance, lattice, smoothstep, square};

// Lengths are in 512ths of the map's side.
/// How far a river's surface lies below its banks.
pub(super) const FREEBOARD: f32 = 0.3;
/// A deep river has a ford about this often, where its banks allow.
const FORD_SPACING: f32 = 130.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Station {
    /// The share of the map that drains to it.
    pub catchment: f32,
    /// In cells.
    pub half_width: f32,
    /// The height of its surface, and its depth in the middle.
    pub level: f32,
    pub depth: f32,
    /// The level of the lake that it is in.
    pub lake: Option<f32>,
}

pub(super) struct Rivers {
    pub branches: Branches,
    pub stations: Vec<Station>,
    pub sea_level: Option<f32>,
    /// A 512th of the map's side in cells, and in the units of height.
    pub unit: f32,
    pub rise: f32,
    /// About the cells from one station to the next.
    pub spacing: f32,
}

fn height(map: &Heightmap, place: Point) -> f32 {
    let [column, row] = on_map(map, place);
    map.bilinear(column, row)
}

fn on_map(map: &Heightmap, place: Point) -> Point {
    [0, 1].map(|axis| place[axis].clamp(0.0, (map.sides()[axis] - 1) as f32))
}

/// So far to the right of a line's point.
fn beside(line: &[Point], at: usize, offset: f32) -> Point {
    let [x, y] = direction(line, at);
    [line[at][0] - offset * y, line[at][1] + offset * x]
}

impl Rivers {
    pub fn new(map: &Heightmap, sea_level: Option<f32>) -> Self {
        let (unit, branches, stations) = (cells_a_unit(map), Branches::default(), Vec::new());
        Self { branches, stations, sea_level, unit, rise: unit * map.cell_size(), spacing: (1.5 * unit).max(1.0) }
    }

    /// The number of stations in so many 512ths of the map's side.
    pub fn stations_in(&self, length: f32) -> usize {
        (length * self.unit / self.spacing).ceil() as usize
    }

    pub fn add(&mut self, course: &Course, map: &Heightmap, reserves: &[Reserve], seed: u64) {
        let places: Vec<_> = course.iter().map(|point| point.0).collect();
        let (line, _) = evenly(&rounded(&places, 1), self.spacing, f32::MAX);
        let catchments: Vec<_> = (0..line.len()).map(|at| course[at * course.len() / line.len()].1).collect();
        let station = |catchment: f32| {
            let half_width = (self.unit * (0.5 + 6.5 * catchment.min(0.4).sqrt())).max(0.8);
            Station { catchment, half_width, ..Station::default() }
        };
        let stations: Vec<_> = smoothed(&catchments, 4).into_iter().map(station).collect();
        let line = self.meandering(&line, &stations, map, reserves, seed);
        let known = &self.stations;
        self.branches.add(&line, |new, old| stations[new].half_width + known[old].half_width + 2.0 + self.unit);
        self.stations.extend(&stations[..self.branches.places.len() - self.stations.len()]);
    }

    /// Swings a line from side to side, as far as its valley's floor is flat. A wider river has longer bends.
    fn meandering(
        &self,
        line: &[Point],
        stations: &[Station],
        map: &Heightmap,
        reserves: &[Reserve],
        seed: u64,
    ) -> Vec<Point> {
        let (axis, last) = (rounded(line, self.stations_in(10.0)), line.len() - 1);
        let widest = |at: usize| 2.2 * stations[at].half_width + 3.0 * self.unit;
        let room = |side: f32| {
            let share = |at: usize| {
                let floor = height(map, line[at]);
                let is_free = |share: &f32| {
                    let place = beside(&axis, at, side * share * widest(at));
                    let is_on_land =
                        self.sea_level.is_none_or(|sea| height(map, place) >= sea) && on_map(map, place) == place;
                    let is_reserved = reserves.iter().any(|reserve| reserve.is_within(8.0 * self.unit, place));
                    is_on_land && !is_reserved && (height(map, place) - floor).abs() < 1.2 * self.rise
                };
                let fall = height(map, line[at.saturating_sub(4)]) - height(map, line[(at + 4).min(last)]);
                let flatness = smoothstep(0.12, 0.04, fall / (8.0 * self.spacing * map.cell_size()));
                [0.0, 0.35, 0.7, 1.0].into_iter().take_while(is_free).last().unwrap_or(0.0) * flatness
            };
            smoothed(
                &(0..=last).map(|at| if at == 0 || at == last { 0.0 } else { share(at) }).collect::<Vec<_>>(),
                self.stations_in(6.0),
            )
        };
        let (rooms, mut turns) = ([room(-1.0), room(1.0)], 0.0);
        let bend = |at: usize| {
            let whim = |label: u32| lattice::gradient(f64::from(turns) * 0.7 + 0.3, 0.4, seed as u32 ^ label)[0] * 2.0;
            let (wavelength, size) = (
                (8.0 * stations[at].half_width + 16.0 * self.unit) * (1.25 + 0.8 * whim(0).clamp(-0.5, 1.2)),
                (0.75 + 0.7 * whim(1)).clamp(0.1, 1.25),
            );
            let angle = std::f32::consts::TAU * turns;
            turns += self.spacing / wavelength;
            let (swing, [left, right]) = (libm::sinf(angle), [rooms[0][at], rooms[1][at]]);
            let middle = between(line[at], axis[at], left.max(right));
            // Sliding back and forth along the valley makes round loops of a wave.
            let ahead = -0.06 * wavelength * left.min(right) * libm::sinf(2.0 * angle);
            let across = size * widest(at) * (swing * left.midpoint(right) + square(swing) * 0.5 * (right - left));
            let [x, y] = direction(&axis, at);
            on_map(map, [middle[0] + ahead * x - across * y, middle[1] + ahead * y + across * x])
        };
        (0..=last).map(bend).collect()
    }

    /// Sets each station's surface a little below the ground, and never above the one before.
    pub fn find_levels(&mut self, map: &Heightmap) {
        let (places, next, fall) = (&self.branches.places, &self.branches.next, 2e-4 * self.spacing * map.cell_size());
        let mut levels = vec![f32::MAX; places.len()];
        for line in self.branches.lines.iter().rev() {
            for at in line.clone() {
                let reach = self.stations[at].half_width + 1.0;
                let across = [-reach, 0.0, reach]
                    .map(|offset| height(map, beside(&places[line.clone()], at - line.start, offset)));
                let own = across.into_iter().fold(f32::MAX, f32::min) - FREEBOARD * self.rise;
                levels[at] = self.stations[at].lake.unwrap_or(own.min(levels[at]));
                levels[next[at]] = levels[next[at]].min(levels[at] - fall);
            }
            let smooth = smoothed(&levels[line.clone()], 2);
            levels[line.clone()].copy_from_slice(&smooth);
        }
        // Upstream of its mouth a river stands high enough above the sea for a ford to have a dry bed.
        let mut inland = vec![0.0; places.len()];
        for at in self.branches.downstream().rev() {
            let sea = self.sea_level.filter(|&sea| inland[next[at]] > 0.0 || height(map, places[at]) >= sea);
            inland[at] = sea.map_or(0.0, |_| inland[next[at]] + self.spacing * map.cell_size());
            let floor = sea.map_or(f32::MIN, |sea| sea + (0.012 * inland[at]).min(0.9 * self.rise));
            levels[at] = self.stations[at].lake.unwrap_or(levels[at].max(floor).max(levels[next[at]] + fall));
            self.stations[at].level = levels[at];
        }
    }

    /// A river is deeper the more it drains, and shallow where it is steep and at its fords.
    pub fn find_depths(&mut self, map: &Heightmap, goal: &Goal) {
        let ford_depth = FORD * goal.wading_depth_on(map);
        let ford_reach = goal.body_cells(map).unwrap_or(0.0) + CLEARANCE + 2.0 + 2.0 * self.unit;
        for line in self.branches.lines.clone() {
            let depth = |at: usize| {
                let [up, down] = [at.saturating_sub(2).max(line.start), (at + 2).min(line.end - 1)]
                    .map(|at| self.stations[at].level);
                let slope = (up - down) / (4.0 * self.spacing * map.cell_size());
                self.rise * (0.1 + 2.8 * self.stations[at].catchment.min(0.3).sqrt() / (1.0 + square(slope / 0.2)))
            };
            let depths = smoothed(&line.clone().map(depth).collect::<Vec<_>>(), 4);
            let (mut since_ford, mut fords) = (0.5 * FORD_SPACING * self.unit, Vec::new());
            for (at, depth) in line.clone().zip(depths) {
                let station = &mut self.stations[at];
                // Its bed keeps above sea level up to its mouth.
                let above_sea = self.sea_level.map(|sea| station.level - sea).filter(|&above| above > 0.0);
                station.depth = above_sea.map_or(depth, |above| depth.min((0.75 * above).max(0.15 * self.rise)));
                since_ford += if station.depth > ford_depth / FORD { self.spacing } else { 0.0 };
                let reach = station.half_width + 8.0 * self.unit;
                let bank = |offset: f32| {
                    height(map, beside(&self.branches.places[line.clone()], at - line.start, offset)) - station.level
                };
                let is_open = [-reach, reach].into_iter().all(|offset| (0.0..2.5 * self.rise).contains(&bank(offset)));
                let has_bed = self.sea_level.is_none_or(|sea| station.level - ford_depth > sea + 0.1 * self.rise);
                if since_ford > FORD_SPACING * self.unit && is_open && has_bed && station.lake.is_none() {
                    since_ford = 0.0;
                    fords.push(self.branches.places[at]);
                }
            }
            for (at, ford) in line.flat_map(|at| fords.iter().map(move |&ford| (at, ford))) {
                let beyond = (distance(self.branches.places[at], ford) - ford_reach).max(0.0);
                self.stations[at].depth = self.stations[at].depth.min(ford_depth + 0.2 * beyond * map.cell_size());
            }
        }
    }
}
