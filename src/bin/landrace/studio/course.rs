//! Where the beacons stand on a level, and how long there is to reach them.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy_landrace::Preview;
use bevy_landrace::prelude::*;

use super::WORLD_SIDE;
use super::runner::SPEED;

type Cell = [usize; 2];

const BEACONS: usize = 6;
/// The walk from one beacon to the next, as a share of the map's side.
const LEG: f32 = 0.36;
/// The time allowed over that of a perfect run along the grid, and the seconds added for finding the way.
const SLACK: f32 = 1.25;
const SPARE_SECONDS: f32 = 12.0;

/// On a level that is ready to be played.
#[derive(Component)]
pub struct Course {
    pub start: Cell,
    pub beacons: Vec<Cell>,
    pub seconds: f32,
    pub map: Preview,
}

impl Course {
    /// A chain of beacons, each a walk from the last and as far as can be from the rest. There may be too little
    /// ground for any.
    pub fn lay(level: &Level, palette: &Palette) -> Self {
        let side = level.heightmap().width().max(level.heightmap().height()) as f32;
        let start = level.report().sites.first().copied().or(level.reachable().cells().next()).unwrap_or_default();
        let (mut stops, mut steps) = (vec![start], 0);
        let reach = (side / 128.0).ceil() as usize;
        let is_open = |[column, row]: Cell| {
            let around = |at: usize| [at.wrapping_sub(reach), at, at + reach];
            around(row)
                .iter()
                .all(|&row| around(column).iter().all(|&column| level.reachable().contains([column, row])))
        };
        for _ in 0..BEACONS {
            let walks = walks_from(level, stops[stops.len() - 1], (LEG * side) as u32);
            let clearance = |[column, row]: Cell| {
                let from_stop = |stop: &Cell| stop[0].abs_diff(column).pow(2) + stop[1].abs_diff(row).pow(2);
                let from_rim =
                    column.min(row).min(level.heightmap().width() - column).min(level.heightmap().height() - row);
                stops.iter().map(from_stop).fold((4 * from_rim).pow(2), usize::min)
            };
            let best = walks.into_iter().max_by_key(|&(cell, _)| clearance(cell) * if is_open(cell) { 16 } else { 1 });
            let Some((beacon, walk)) = best.filter(|&(cell, _)| clearance(cell) > 0) else { break };
            stops.push(beacon);
            steps += walk;
        }
        let seconds = (SLACK * steps as f32 * WORLD_SIDE / side / SPEED + SPARE_SECONDS).round();
        Self { start, beacons: stops.split_off(1), seconds, map: Preview::new(level, palette) }
    }
}

/// Each cell within `most` steps of `start` over the ground that the body can reach, with its number of steps.
fn walks_from(level: &Level, start: Cell, most: u32) -> Vec<(Cell, u32)> {
    let width = level.heightmap().width();
    let mut is_seen = vec![false; level.heightmap().values().len()];
    let (mut queue, mut walks) = (VecDeque::from([(start, 0)]), Vec::new());
    while let Some(([column, row], steps)) = queue.pop_front() {
        if steps > most
            || !level.reachable().contains([column, row])
            || std::mem::replace(&mut is_seen[row * width + column], true)
        {
            continue;
        }
        walks.push(([column, row], steps));
        let beside =
            [[column + 1, row], [column.wrapping_sub(1), row], [column, row + 1], [column, row.wrapping_sub(1)]];
        queue.extend(beside.map(|cell| (cell, steps + 1)));
    }
    walks
}

#[cfg(test)]
mod tests {
    use super::super::runner::stride;
    use super::*;

    #[test]
    fn a_runner_who_knows_the_way_collects_every_beacon_in_time() {
        for seed in 0..3 {
            let settings = PatchSettings::default().seed(seed).size(257).generations(10);
            let terrain =
                Terrain::new(PatchSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap().level);
            let (course, placed) =
                (Course::lay(terrain.level(), &Palette::default()), terrain.placed(&GlobalTransform::IDENTITY));
            assert_eq!(course.beacons.len(), BEACONS);
            let (mut at, mut seconds) = (placed.vertex(course.start).unwrap().xz(), 0.0);
            for &beacon in &course.beacons {
                let steps: std::collections::HashMap<_, _> =
                    walks_from(terrain.level(), beacon, u32::MAX).into_iter().collect();
                while let cell @ [column, row] = placed.ground_at(at).unwrap().cell
                    && cell != beacon
                {
                    let beside = [
                        [column + 1, row],
                        [column.wrapping_sub(1), row],
                        [column, row + 1],
                        [column, row.wrapping_sub(1)],
                    ];
                    let next = beside.into_iter().min_by_key(|cell| steps.get(cell).unwrap_or(&u32::MAX)).unwrap();
                    at = stride(&placed, at, (placed.vertex(next).unwrap().xz() - at).normalize() * SPEED / 60.0, 2.0);
                    seconds += 1.0 / 60.0;
                    assert!(seconds < course.seconds, "seed {seed}");
                }
            }
        }
    }

    #[test]
    fn a_level_with_no_walkable_ground_has_no_beacons() {
        let cliff = Heightmap::from_fn(9, 9, |column, _| 10.0 * column as f32).unwrap();
        assert!(Course::lay(&Goal::default().measure(cliff, None).unwrap(), &Palette::default()).beacons.is_empty());
    }
}
