//! Pads and ways. A pad is a way with one station.
//!
//! Two changes are added. The whole hillside is shifted to the way's long section, over a width that grows with the
//! shift, which turns a ridge into a saddle. And close to the way, the ground's departures from that section are
//! scaled down, just as far as the grade needs.

use fearless_simd::dispatch;

use super::change::{Change, Moved, swells};
use super::slope_limit::{self, triangles};
use super::stations::{self, Station};
use crate::heightmap::{Heightmap, Window};
use crate::math::order::quantiles;
use crate::math::simd::widest;
use crate::math::{distance, smoothstep, soft_clamp, square};
use crate::steps::{VERTICES_A_STEP, pause_if_large};

/// The ground beside a way is scaled over this many times its half width.
const VERGE: f32 = 2.6;
/// A shift fades out over this many times the run that it would take at the grade.
const BANK: f32 = 3.4;
/// How far the outline wanders, as a share of those widths.
const WANDER: f32 = 0.35;
/// For each try: the share of a station's triangles that scaling leaves too steep, and the sweeps that then tip them.
const TRIES: [(f64, usize); 3] = [(0.2, 60), (0.02, 150), (0.0, 1500)];

/// Vertices that are worked out together.
const LANES: usize = 16;

/// What a station asks of the ground round it: its mean height, how far that is to shift, how far the ground departs
/// from it, the share of that departure which is to go, and the width of its bank.
type Figures = [f32; 5];

/// Grades the ground within `half_width` of `line`, both in cells, to at most `rise` in a cell.
pub(super) async fn grade(
    map: &mut Heightmap,
    line: &[[f32; 2]],
    half_width: f32,
    rise: f32,
    sea_level: Option<f32>,
) -> Moved {
    // Wide enough to hold every triangle that the way touches.
    let radius = half_width + 1.0;
    let (stations, spacing) = stations::along(map, line, radius, rise, sea_level);
    let way = Way { radius: (square(radius) + square(spacing / 2.0)).sqrt(), rise, stations };
    let (cells, floor) = (way.cells(map), sea_level.map_or(f32::MIN, |sea| (sea + 0.2 * rise).next_up()));
    let is_graded = |&cell: &[usize; 2]| {
        triangles(cell).map(|corners| corners.map(|[column, row]| map.at(column, row))).into_iter().all(|heights| {
            square(heights[1] - heights[0]) + square(heights[2] - heights[0]) <= square(rise)
                && heights.iter().all(|&height| height >= floor)
        })
    };
    if cells.iter().all(is_graded) {
        // A ford may yet be made under it.
        return Moved::about_to_be(map, Window::around(line, radius + 2.0, map.sides()));
    }
    let (banks, window) = way.banks(map);
    let moved = Moved::about_to_be(map, window);
    for (left_steep, sweeps) in TRIES {
        map.paste(&moved.before, window);
        way.change(map, &banks, window, left_steep).await.add_keeping_dry(map, sea_level);
        if slope_limit::enforce(map, &cells, rise, floor, sweeps).await {
            return moved;
        }
    }
    // Legs that pass close by one another at different heights leave no gentle answer, so the way is made level.
    let (corners, mut sum) = (|| cells.iter().flat_map(|&cell| triangles(cell)).flatten(), 0.0);
    corners().for_each(|[column, row]| sum += f64::from(map.at(column, row)));
    let mean = ((sum / corners().count() as f64) as f32).max(floor);
    for _ in 0..200 {
        let drawn_in: Vec<_> = corners().map(|[column, row]| mean + 0.85 * (map.at(column, row) - mean)).collect();
        corners().zip(drawn_in).for_each(|(corner, height)| map.set(corner, height));
        if slope_limit::enforce(map, &cells, rise, floor, 30).await {
            break;
        }
    }
    moved
}

struct Way {
    stations: Vec<Station>,
    /// Each station grades the cells whose middles are this near.
    radius: f32,
    rise: f32,
}

impl Way {
    /// The cells near a station, by their top left vertices.
    fn cells_at(&self, station: &Station, map: &Heightmap) -> impl Iterator<Item = [usize; 2]> + use<> {
        Window::disc(station.place.map(|at| at - 0.5), self.radius, map.sides().map(|side| side - 1))
    }

    fn cells(&self, map: &Heightmap) -> Vec<[usize; 2]> {
        let places: Vec<_> = self.stations.iter().map(|station| station.place).collect();
        let window = Window::around(&places, self.radius + 1.0, map.sides());
        let mut is_near = vec![false; window.area()];
        for [column, row] in self.stations.iter().flat_map(|station| self.cells_at(station, map)) {
            is_near[(row - window.origin[1]) * window.size[0] + column - window.origin[0]] = true;
        }
        window.cells().zip(is_near).filter_map(|(cell, is_near)| is_near.then_some(cell)).collect()
    }

    fn verge(&self) -> f32 {
        VERGE * self.radius + 3.0
    }

    /// For each station, the width over which its shift fades out. And the part of the map that they reach.
    fn banks(&self, map: &Heightmap) -> (Vec<f32>, Window) {
        let widest = (0.3 * map.width().max(map.height()) as f32).max(self.verge());
        // A pad's own grade is far gentler than its banks need be.
        let slope = |station: &Station| self.rise.max(0.4 * station.spread / self.radius).max(0.3 * map.cell_size());
        let bank = |station: &Station| BANK * (station.after - station.before).abs() / slope(station);
        let banks: Vec<_> = self.stations.iter().map(|station| (self.verge() + bank(station)).min(widest)).collect();
        let places: Vec<_> = self.stations.iter().map(|station| station.place).collect();
        let reach = self.radius + (1.0 + WANDER) * banks.iter().copied().fold(0.0, f32::max);
        (banks, Window::around(&places, reach + 2.0, map.sides()))
    }

    /// The share of its departures from the long section that the ground round a station can keep.
    fn kept(&self, index: usize, map: &Heightmap, left_steep: f64) -> f32 {
        let [back, ahead] = [index.saturating_sub(1), (index + 1).min(self.stations.len() - 1)];
        let (back, ahead) = (&self.stations[back], &self.stations[ahead]);
        let run = square(distance(back.place, ahead.place)).max(1.0);
        let gradient = |climb: f32| [0, 1].map(|axis| climb * (ahead.place[axis] - back.place[axis]) / run);
        let (before, after) = (gradient(ahead.before - back.before), gradient(ahead.after - back.after));
        let dot = |one: [f32; 2], other: [f32; 2]| one[0] * other[0] + one[1] * other[1];
        let spare = (square(0.95 * self.rise) - dot(after, after)).max(0.0);
        let of_cell = |cell: [usize; 2]| {
            triangles(cell).into_iter().zip([1.0, -1.0]).map(|(corners, sign)| {
                let heights = corners.map(|[column, row]| map.at(column, row));
                let own = [0, 1].map(|axis| sign * (heights[axis + 1] - heights[0]) - before[axis]);
                // The greatest k for which the length of after + k × own is within the grade.
                let (length, along) = (dot(own, own), dot(own, after));
                if length > 0.0 { (((square(along) + length * spare).sqrt() - along) / length).min(1.0) } else { 1.0 }
            })
        };
        let mut shares: Vec<_> = self.cells_at(&self.stations[index], map).flat_map(of_cell).collect();
        if shares.is_empty() { 1.0 } else { quantiles(&mut shares, [left_steep])[0] }
    }

    async fn change(&self, map: &Heightmap, banks: &[f32], window: Window, left_steep: f64) -> Change {
        let figures = |(index, station): (usize, &Station)| {
            let kept = self.kept(index, map, left_steep);
            [station.before, station.after - station.before, station.spread, 1.0 - kept, banks[index]]
        };
        let figures: Vec<_> = self.stations.iter().enumerate().map(figures).collect();
        pause_if_large(map.values().len()).await;
        Change::from_rows(window, 4 * VERTICES_A_STEP / (10 + self.stations.len() / 4), |row, amounts| {
            let blocks = amounts.chunks_mut(LANES).zip((window.origin[0]..).step_by(LANES));
            dispatch!(widest(), _ => for (amounts, first) in blocks {
                amounts.copy_from_slice(&self.amounts(map, &figures, [first, row])[..amounts.len()]);
            });
        })
        .await
    }

    /// The stations' figures at some vertices of a row, and the distance from each to the nearest station. Every station
    /// has a say, and the nearest by far the most, so that bends leave no seam.
    #[inline(always)]
    fn blended(&self, figures: &[Figures], [first, row]: [usize; 2]) -> ([[f32; LANES]; 5], [f32; LANES]) {
        let (mut sums, mut totals, mut nearest) = ([[0.0; LANES]; 5], [0.0; LANES], [f32::MAX; LANES]);
        let columns: [f32; LANES] = std::array::from_fn(|lane| (first + lane) as f32);
        for (station, figures) in self.stations.iter().zip(figures) {
            let (down, core) = (square(row as f32 - station.place[1]), square(self.radius));
            let mut weights = [0.0; LANES];
            for lane in 0..LANES {
                let away = square(columns[lane] - station.place[0]) + down;
                let closeness = core / (core + away);
                weights[lane] = closeness * square(closeness);
                totals[lane] += weights[lane];
                nearest[lane] = if away < nearest[lane] { away } else { nearest[lane] };
            }
            for (sums, figure) in sums.iter_mut().zip(figures) {
                (0..LANES).for_each(|lane| sums[lane] += weights[lane] * figure);
            }
        }
        sums.iter_mut().for_each(|sums| (0..LANES).for_each(|lane| sums[lane] /= totals[lane]));
        (sums, nearest.map(f32::sqrt))
    }

    /// What is to be added to some vertices of a row.
    #[inline(always)]
    fn amounts(&self, map: &Heightmap, figures: &[Figures], [first, row]: [usize; 2]) -> [f32; LANES] {
        let ([before, shift, spread, lost, bank], away) = self.blended(figures, [first, row]);
        let (mut amounts, mut heights) = ([0.0; LANES], [0.0; LANES]);
        let beyond = |lane: usize| (away[lane] - self.radius).max(0.0);
        let is_out = |lane: usize| beyond(lane) >= (1.0 + WANDER) * bank[lane];
        if (0..LANES).all(is_out) {
            return amounts;
        }
        heights.iter_mut().zip(&map.row(row)[first..]).for_each(|(own, height)| *own = *height);
        let (verge, swells) = (self.verge(), swells::<LANES>([first, row], 1.3 * self.verge(), 3));
        for (lane, amount) in amounts.iter_mut().enumerate() {
            let beyond = beyond(lane) / (1.0 + WANDER * swells[lane]);
            let departure = soft_clamp(heights[lane] - before[lane], spread[lane]);
            let shifted = shift[lane] * smoothstep(bank[lane], 0.0, beyond);
            *amount =
                if is_out(lane) { 0.0 } else { shifted - lost[lane] * departure * smoothstep(verge, 0.0, beyond) };
        }
        amounts
    }
}
