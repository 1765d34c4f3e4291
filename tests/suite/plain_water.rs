//! Judges a level's water and roads from its heights, its water map and its report. It shares no code with the crate.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use bevy_landrace::{Goal, Heightmap, Level};

use crate::plain;
use crate::plain_body::PlainBody;

type Cell = [usize; 2];

fn neighbours(map: &Heightmap, [column, row]: Cell) -> impl Iterator<Item = Cell> {
    let around =
        (0..9).filter(|&at| at != 4).map(move |at| [(column + at % 3).wrapping_sub(1), (row + at / 3).wrapping_sub(1)]);
    around.filter(|&cell| map.get(cell).is_some())
}

fn is_on_rim(map: &Heightmap, [column, row]: Cell) -> bool {
    column == 0 || row == 0 || column + 1 == map.width() || row + 1 == map.height()
}

fn are_neighbours(points: &[Cell]) -> bool {
    points.windows(2).all(|pair| pair[0][0].abs_diff(pair[1][0]).max(pair[0][1].abs_diff(pair[1][1])) == 1)
}

pub fn gap(one: Cell, other: Cell) -> f64 {
    ((one[0].abs_diff(other[0]).pow(2) + one[1].abs_diff(other[1]).pow(2)) as f64).sqrt()
}

/// The share of the dry land that lies more than 0.2% of the relief below the height at which rain would spill out.
pub fn hollows(map: &Heightmap, sea_level: Option<f32>, water: Option<&Heightmap>) -> f64 {
    let depth = |cell: Cell| water.map_or(0.0, |water| water.get(cell).unwrap());
    let surface = |cell: Cell| ((f64::from(map.get(cell).unwrap()) + f64::from(depth(cell))) * 1e6) as i64;
    let mut sorted = map.values().to_vec();
    sorted.sort_by(f32::total_cmp);
    let deep = (2e3 * (sorted[sorted.len() * 49 / 50] - sorted[sorted.len() / 50])) as i64;
    let cells = (0..sorted.len()).map(|index| [index % map.width(), index / map.width()]);
    let outlets = cells.filter(|&cell| is_on_rim(map, cell) || map.get(cell) < sea_level);
    let mut shore: BinaryHeap<_> = outlets.map(|cell| Reverse((surface(cell), cell))).collect();
    let (mut is_flooded, mut land, mut hollow) = (vec![false; sorted.len()], 0, 0);
    shore.iter().for_each(|Reverse((_, [column, row]))| is_flooded[row * map.width() + column] = true);
    while let Some(Reverse((level, cell))) = shore.pop() {
        for next in neighbours(map, cell) {
            if !std::mem::replace(&mut is_flooded[next[1] * map.width() + next[0]], true) {
                land += u32::from(depth(next) == 0.0);
                hollow += u32::from(depth(next) == 0.0 && level - surface(next) > deep);
                shore.push(Reverse((level.max(surface(next)), next)));
            }
        }
    }
    f64::from(hollow) / f64::from(land.max(1))
}

pub fn water_faults(level: &Level) -> Vec<String> {
    let (map, report, water, mut faults) = (level.heightmap(), level.report(), level.water_map(), Vec::new());
    let depth = |cell: Cell| water.get(cell).unwrap();
    let surface = |cell: Cell| f64::from(map.get(cell).unwrap()) + f64::from(depth(cell));
    let mut check = |holds: bool, what: &str| faults.extend((!holds).then(|| what.to_owned()));
    for river in &report.rivers {
        let (&mouth, above) = river.points.split_last().unwrap();
        check(are_neighbours(&river.points), "a river has a gap");
        check(above.iter().all(|&cell| depth(cell) > 0.0), "a river runs dry");
        check(river.points.windows(2).all(|pair| surface(pair[1]) <= surface(pair[0])), "a river rises");
        check(is_on_rim(map, mouth) || map.get(mouth) < report.sea_level, "a river ends nowhere");
    }
    for lake in &report.lakes {
        let (mut found, mut due) = (BTreeSet::from([lake.outlet]), vec![lake.outlet]);
        let is_level = |&cell: &Cell| depth(cell) > 0.0 && surface(cell) == f64::from(lake.level);
        let mut leaks = 0;
        while let Some(cell) = due.pop() {
            leaks += neighbours(map, cell)
                .filter(|&bank| depth(bank) == 0.0 && surface(bank) < f64::from(lake.level) - 0.01)
                .count();
            due.extend(neighbours(map, cell).filter(|next| is_level(next) && found.insert(*next)));
        }
        check(is_level(&lake.outlet) && found.len() >= lake.cells, "a lake is not level");
        check(leaks == 0, "a lake stands above its shore");
        check(report.rivers.iter().any(|river| river.points.contains(&lake.outlet)), "a lake has no outlet");
    }
    faults
}

/// For a body of `radius`, and a `grade` in percent.
pub fn road_faults(level: &Level, radius: f64, grade: f64) -> Vec<String> {
    let (map, report, body, mut faults) =
        (level.heightmap(), level.report(), PlainBody::new(level, radius), Vec::new());
    let mut check = |holds: bool, what: &str| faults.extend((!holds).then(|| what.to_owned()));
    for road in &report.roads {
        let steps = || road.points.windows(2).map(|pair| (pair[0], pair[1]));
        let rise = |one: Cell, other: Cell| f64::from(map.get(one).unwrap() - map.get(other).unwrap()).abs();
        let is_gentle =
            |(one, other)| 100.0 * rise(one, other) <= (grade + 1e-4) * gap(one, other) * f64::from(map.cell_size());
        let fits = |(one, other): (Cell, Cell)| {
            (0..=2).all(|half| body.fits([0, 1].map(|axis| ((2 - half) * one[axis] + half * other[axis]) as f64 / 2.0)))
        };
        check(are_neighbours(&road.points), "a road has a gap");
        check(steps().all(is_gentle), "a road is too steep");
        check(steps().all(fits), "the body does not fit on a road");
    }
    let is_joined = |site: &Cell| {
        report.roads.iter().any(|road| road.points.contains(site) && road.points.contains(&report.sites[0]))
    };
    check(report.sites.iter().all(is_joined), "a site has no road");
    faults
}

/// All that is wrong with a level whose goal has an accessible share.
pub fn faults(level: &Level, goal: Goal) -> Vec<String> {
    let (map, report, water) = (level.heightmap(), level.report(), level.water_map());
    let is_deep = |index: usize| water.values()[index] > report.wading_depth;
    let plain = plain::measure_round(map.values(), map.width(), map.cell_size(), goal.slope, report.sea_level, is_deep);
    let mut faults = plain.faults(goal.accessible.unwrap(), goal.water, goal.players, &report.sites);
    faults.extend((report.rivers.len() != goal.rivers).then(|| format!("{} rivers", report.rivers.len())));
    faults.extend(water_faults(level));
    let radius = goal.body.unwrap_or(f64::from(map.cell_size()) / 2.0);
    faults.extend(goal.roads.into_iter().flat_map(|grade| road_faults(level, radius, grade)));
    faults
}
