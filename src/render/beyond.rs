//! The ground beyond a level's rim: its own relief, reflected and bent, under ranges or a sea.

use std::sync::Arc;

use bevy::prelude::*;

use super::layout::Bounds;
use super::surroundings::Surroundings;
use crate::error::Result;
use crate::goal::{Goal, Level};
use crate::math::{lattice, lerp, smoothstep, square};
use crate::programs::{Endless, View};
use crate::surface::{Country, Mouth};

/// How deep the open sea is, and how far out the bed is level, as shares of the map's side.
const OPEN_SEA: f32 = 0.05;
const SHELF: f32 = 0.6;
/// How far out the ranges go, as a share of the map's side.
const RANGES: f32 = 7.0;
/// The same for the open sea.
const HORIZON: f32 = 63.0;

pub(super) struct Beyond {
    pub country: Country,
    level: Arc<Level>,
    /// The last column and row.
    last: Vec2,
    /// The sum of the rim's heights up to each of its vertices, clockwise from column 0, row 0.
    sums: Vec<f64>,
    /// From about −1 to 1, in cells of the level. There are none round an island.
    ranges: Option<Endless>,
    relief: f32,
    /// The share of the rim that is under the sea.
    sea_share: f32,
    outflows: Vec<Outflow>,
}

/// A river that leaves over the rim.
#[derive(Clone, Copy)]
struct Outflow {
    along: f32,
    surface: f32,
    depth: f32,
    /// In cells.
    half_width: f32,
}

/// Where a vertex lies from the rim, in cells.
struct Bearing {
    along: f32,
    out: f32,
    /// How many cells there it takes to go one along the rim.
    spread: f32,
}

/// The level of the sea that is drawn round `level`.
pub(super) fn sea_round(level: &Level, surroundings: Surroundings) -> Option<f32> {
    let map = level.heightmap();
    level.report().sea_level.or_else(|| surroundings.is_sea.then(|| map.range()[0] - 0.004 * map.longer_side()))
}

fn rim(level: &Level) -> impl Iterator<Item = f32> {
    let (map, [right, bottom]) = (level.heightmap(), level.heightmap().sides().map(|side| side - 1));
    let top = (0..right).map(|column| [column, 0]).chain((0..bottom).map(move |row| [right, row]));
    let rest = (1..=right).rev().map(move |column| [column, bottom]).chain((1..=bottom).rev().map(|row| [0, row]));
    top.chain(rest).map(|[column, row]| map.at(column, row))
}

impl Beyond {
    pub fn new(level: Arc<Level>, surroundings: Surroundings) -> Result<Self> {
        let (map, sea_level) = (level.heightmap(), sea_round(&level, surroundings));
        let ([lowest, highest], last) = (map.range(), Vec2::from(map.sides().map(|side| side as f32 - 1.0)));
        let (side, datum) = (map.longer_side(), sea_level.unwrap_or(lowest));
        let (slope_limit, climate) = (level.report().slope_limit as f32, *level.climate());
        let mut sums = vec![0.0];
        rim(&level).for_each(|height| sums.push(sums[sums.len() - 1] + f64::from(height)));
        let sea_share = rim(&level).filter(|&height| Some(height) < sea_level).count() as f32 / (sums.len() - 1) as f32;
        let surrounds = Some(last.to_array().map(|at| at as i64));
        let ranges = || {
            let program = format!("ranges({}, 7, 0.5, 0.25, {})", 1.45 * last.max_element(), level.seed());
            Endless::new(program.parse()?, View::new(257, 256.0), Goal::default())
        };
        let mut beyond = Self {
            country: Country { side, cell_size: map.cell_size(), slope_limit, sea_level, datum, climate, surrounds },
            ranges: (!surroundings.is_sea && sea_share < 1.0).then(ranges).transpose()?,
            relief: (highest - datum).clamp(0.06 * side, 0.17 * side),
            sea_share,
            outflows: Vec::new(),
            level: level.clone(),
            last,
            sums,
        };
        let outflows = level.report().rivers.iter().filter(|river| river.mouth == Mouth::Rim).filter_map(|river| {
            let cell @ [column, row] = *river.points.last()?;
            let surface = level.inland_water_level(cell)?;
            let along = beyond.bearing([column as i64, row as i64]).along;
            let half_width = (0.5 * river.widths.last()? / map.cell_size()).max(1.6);
            Some(Outflow { along, surface, depth: surface - map.at(column, row), half_width })
        });
        beyond.outflows = if beyond.ranges.is_some() { outflows.collect() } else { Vec::new() };
        Ok(beyond)
    }

    /// How far out there may be land, as a share of the map's side.
    pub fn land(&self) -> f32 {
        if self.ranges.is_some() { RANGES } else { SHELF }
    }

    /// Whether the land ends in a sea that goes on to the horizon.
    fn is_at_sea(&self) -> bool {
        self.ranges.is_none() || self.sea_share > 0.5
    }

    /// How many cells from the rim there may be land, and how many from it anything is drawn.
    pub fn reaches(&self) -> [f64; 2] {
        [self.land(), if self.is_at_sea() { HORIZON } else { RANGES }]
            .map(|sides| f64::from(sides * self.last.max_element()))
    }

    pub fn bounds(&self) -> Bounds {
        let [land, reach] = self.reaches();
        let relief = if self.is_at_sea() { land } else { f64::INFINITY };
        Bounds::Surrounded { last: self.last.to_array().map(|at| at as i64), reach, relief }
    }

    /// As [`Endless::heights_on`]. On the map they are the level's own.
    pub fn heights_on(&self, lines: &[Vec<i64>; 2]) -> Vec<f32> {
        let ranges = self.ranges.as_ref().map(|ranges| ranges.heights_on(lines));
        let cells = lines[1].iter().flat_map(|&row| lines[0].iter().map(move |&column| [column, row]));
        let height = |(index, cell): (usize, [i64; 2])| {
            let own = self.level.heightmap().get(cell.map(|at| at as usize));
            own.unwrap_or_else(|| self.height(cell, ranges.as_ref().map(|ranges| ranges[index] + self.knolls(cell))))
        };
        cells.enumerate().map(height).collect()
    }

    /// The surface of the river over a vertex of this height, and the way that it flows.
    pub fn river(&self, cell: [i64; 2], height: f32) -> Option<(f32, Vec2)> {
        let bearing = self.outflows.iter().any(|river| height < river.surface).then(|| self.bearing(cell))?;
        let is_over = |river: &&Outflow| height < river.surface && self.aside(&bearing, river) < river.half_width + 1.0;
        let river = self.outflows.iter().find(is_over).filter(|_| bearing.out < self.last.max_element())?;
        Some((river.surface, (Vec2::from(cell.map(|at| at as f32)) - self.last / 2.0).normalize_or_zero()))
    }

    /// The floors between the ranges would otherwise be flat.
    fn knolls(&self, cell: [i64; 2]) -> f32 {
        let [x, z] = cell.map(|at| at as f64 / f64::from(self.last.max_element()));
        0.15 * lattice::gradient(3.7 * x, 3.7 * z, 8)[0] + 0.07 * lattice::gradient(9.1 * x, 9.1 * z, 9)[0]
    }

    /// The level's own height, as if each rim were a mirror. The image is bent, so that it is not known for one.
    fn reflection(&self, cell: [i64; 2], out: f32) -> f32 {
        let (place, side, map) = (Vec2::from(cell.map(|at| at as f32)), self.last.max_element(), self.level.unedited());
        let [x, z] = cell.map(|at| 1.3 * at as f64 / f64::from(side));
        let bend = Vec2::from([4, 5].map(|seed| lattice::gradient(x, z, seed)[0])) * (0.5 * out).min(0.16 * side);
        let shear = 0.6 * (place - place.clamp(Vec2::ZERO, self.last)).perp();
        let shares = 1.0 - (((place + bend + shear) / self.last).rem_euclid(Vec2::splat(2.0)) - 1.0).abs();
        map.bilinear(shares.x * (map.width() - 1) as f32, shares.y * (map.height() - 1) as f32)
    }

    fn bearing(&self, cell: [i64; 2]) -> Bearing {
        let (half, side) = (self.last / 2.0, self.last.max_element());
        let from_middle = Vec2::from(cell.map(|at| at as f32)) - half;
        let (shares, out) = (from_middle / half, (from_middle.abs() - half).max(Vec2::ZERO).length());
        let spread = shares.abs().max_element().max(1e-6);
        let on_rim = from_middle / spread + half;
        let along = match (shares.x.abs() > shares.y.abs(), shares.x > 0.0, shares.y > 0.0) {
            (false, _, false) => on_rim.x,
            (true, true, _) => self.last.x + on_rim.y,
            (false, _, true) => 2.0 * self.last.x + self.last.y - on_rim.x,
            (true, false, _) => 2.0 * self.last.element_sum() - on_rim.y,
        };
        // Spurs and valleys would otherwise run straight out.
        let [x, z] = cell.map(|at| at as f64 * 7.0 / f64::from(side));
        let wander = lattice::gradient(x, z, 3)[0] * (0.45 * out).min(0.06 * side);
        Bearing { along: along + wander / spread, out, spread }
    }

    fn perimeter(&self) -> f32 {
        (self.sums.len() - 1) as f32
    }

    fn aside(&self, bearing: &Bearing, river: &Outflow) -> f32 {
        let apart = (bearing.along - river.along).rem_euclid(self.perimeter());
        apart.min(self.perimeter() - apart) * bearing.spread
    }

    /// The mean height of the rim within `radius` of a place along it.
    fn profile(&self, along: f32, radius: f32) -> f32 {
        let count = self.sums.len() - 1;
        let sum = |to: f32| {
            let (whole, part) = (to.floor() as i64, f64::from(to - to.floor()));
            let (turns, at) = (whole.div_euclid(count as i64), whole.rem_euclid(count as i64) as usize);
            turns as f64 * self.sums[count] + self.sums[at] + part * (self.sums[at + 1] - self.sums[at])
        };
        ((sum(along + 0.5 + radius) - sum(along + 0.5 - radius)) / f64::from(2.0 * radius)) as f32
    }

    /// `ranges` is the height of those there, if there are any.
    fn height(&self, cell: [i64; 2], ranges: Option<f32>) -> f32 {
        let (bearing, cells) = (&self.bearing(cell), self.last.max_element());
        let radius = (0.5 + 0.6 * bearing.out).min(0.25 * cells);
        let near = 0.5 * (self.profile(bearing.along, radius) + self.profile(bearing.along, 0.25 + 0.5 * radius));
        let bed = self.sea_bed(near, bearing.out / cells);
        let Some(ranges) = ranges else { return bed };
        let (land, dryness) = self.land_at(cell, bearing, near, ranges);
        let height = if self.country.sea_level.is_some() { lerp(bed, land, dryness) } else { land };
        self.outflows.iter().fold(height, |height, river| self.carved(height, bearing, river))
    }

    /// `near` is the height of the rim near by, and `out` is a share of the map's side.
    fn sea_bed(&self, near: f32, out: f32) -> f32 {
        let (bed, sunk) = (self.country.datum - OPEN_SEA * self.country.side, smoothstep(0.0, SHELF, out));
        if out < SHELF { lerp(near, bed, sunk * (2.0 - sunk)) } else { bed }
    }

    /// The height of the land, and how much it has a say where there is a sea.
    fn land_at(&self, cell: [i64; 2], bearing: &Bearing, near: f32, ranges: f32) -> (f32, f32) {
        let (Country { side, datum, .. }, out) = (self.country, bearing.out / self.last.max_element());
        let stature = self.relief * (0.4 * out / (out + 0.5) + 1.3 * smoothstep(0.25, 3.0, out));
        // The rim's profile rounds off the crease that a mirror would leave.
        let like_the_level = lerp(near, self.reflection(cell, bearing.out), smoothstep(0.0, 0.05, out));
        let levelled = 0.2 * smoothstep(0.0, 0.2, out) + 0.8 * smoothstep(0.3, 3.0, out);
        let base = lerp(like_the_level, datum + 0.1 * self.relief, levelled);
        // The more of the rim is sea, the more the ranges sink and break up into islands.
        let drowned = square(self.sea_share);
        let land = base + stature * (1.0 - 0.55 * drowned) * (ranges + 0.3 + 0.3 * smoothstep(0.1, 0.8, out));
        let coast = near - datum + stature * (0.5 * ranges - 0.25 * drowned) * smoothstep(0.0, 0.3, out);
        let remaining = if self.is_at_sea() { smoothstep(RANGES, 0.7 * RANGES, out) } else { 1.0 };
        (land, remaining * smoothstep(-0.015 * side - 0.1 * stature, 0.02 * side + 0.3 * stature, coast))
    }

    /// With the valley of a river that runs on from the rim.
    fn carved(&self, height: f32, bearing: &Bearing, river: &Outflow) -> f32 {
        let (aside, Outflow { surface, depth, half_width, .. }) = (self.aside(bearing, river), *river);
        let valley = surface + depth * (square(aside / half_width) - 1.0).min(0.8);
        let share = smoothstep(half_width + 2.0 + 0.7 * bearing.out, half_width + 1.0, aside);
        let length = smoothstep(0.0, 3.0, bearing.out) * smoothstep(1.0, 0.6, bearing.out / self.last.max_element());
        lerp(height, valley, share * length)
    }
}
