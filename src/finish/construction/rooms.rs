//! Gives the sites like room to build: flattens the ground round those with too little, and rumples it for those with
//! too much.

use super::works::{Cell, Works};
use crate::earthworks::{Change, flattening, roughening};
use crate::goal::{Mask, Precision, Slopes, buildable, room_reach};
use crate::heightmap::Window;
use crate::math::{bisect, distance};
use crate::steps::pause;

/// Every site is given at least this share of the map to build on, and never less than a few squares of 9×9.
const LEAST_ROOM: (f64, f64) = (0.004, 400.0);
/// The most of its relief that ground loses in one go, and the steepest that rumples are, as a share of the slope limit.
const MOST_FLATTENING: f32 = 0.62;
const MOST_ROUGHENING: f32 = 0.45;

pub(super) async fn even_out(works: &mut Works, round: u32) -> bool {
    let Some(wanted) = works.least_fairness().filter(|_| works.is_room_next()) else { return false };
    let rooms = &works.fairness().0.rooms;
    if works.fairness().0.by_room() >= wanted {
        return false;
    }
    let (aim, leeway) = (common_room(works, rooms, round), 0.42 * (1.0 - wanted).max(0.01));
    for (site, room) in rooms.clone().into_iter().map(|room| room as f64).enumerate() {
        if (room / aim - 1.0).abs() > leeway {
            let aim = room.clamp(aim * (1.0 - 0.4 * leeway), aim * (1.0 + 0.4 * leeway));
            pause().await;
            resize(works, site, room, aim, round);
        }
    }
    // Even a round that changed nothing brings the next one's aim nearer to a site that cannot change.
    true
}

/// The room that all are to have. It is at the low end of what they have, since swells show less than flats do, unless
/// that would be too little.
fn common_room(works: &Works, rooms: &[usize], round: u32) -> f64 {
    let (mut sorted, cells) = (rooms.to_vec(), works.worksite.map.values().len() as f64);
    sorted.sort_unstable();
    let low = (sorted[0] as f64 * sorted[sorted.len() / 2] as f64).sqrt();
    // A site that has not come round by now may not be able to, so the rest go to meet it.
    let common = if round < 3 { low } else { (sorted[0] as f64 * sorted[sorted.len() - 1] as f64).sqrt() };
    let spare =
        works.survey.buildable.count() as f64 - works.goal().buildable.map_or(0.0, |wanted| wanted + 0.005) * cells;
    let for_the_goal = (rooms.iter().sum::<usize>() as f64 - spare) / rooms.len() as f64;
    let least =
        (LEAST_ROOM.0 * cells).max(LEAST_ROOM.1).min(0.2 * works.survey.accessible.count() as f64 / rooms.len() as f64);
    common.max(for_the_goal).max(least)
}

/// Changes a site's room from `room` toward `aim`. Nothing is done that does not help.
fn resize(works: &mut Works, site: usize, room: f64, aim: f64, round: u32) {
    let (map, sea_level) = (&works.worksite.map, works.worksite.sea_level());
    let Some((change, most)) =
        (if aim > room { Some(more_room(works, site, aim, round)) } else { less_room(works, site, room - aim) })
    else {
        return;
    };
    let own = own_ground(works, site, &change);
    let room_with = |strength: f32| {
        let part = change.tried_on(map, strength, sea_level);
        let slopes = Slopes::of(&part).drown(&part, sea_level);
        buildable(&slopes, &slopes.below(works.goal().slope), Precision::Exact).intersection(&own).count() as f64
    };
    let elsewhere = room - room_with(0.0);
    let strength = bisect(most, 8, |strength| (elsewhere + room_with(strength) >= aim) == (aim > room));
    let is_nearer = (elsewhere + room_with(strength) - aim).abs() < (room - aim).abs();
    // Steep ground gives no room until it has been flattened more than once.
    if is_nearer || (aim > room && strength == most) {
        works.worksite.change(&change, strength);
    }
}

/// A change that makes room round a site, and the most that it may be multiplied by.
fn more_room(works: &Works, site: usize, aim: f64, round: u32) -> (Change, f32) {
    let map = &works.worksite.map;
    // Each round reaches further, since what is near may be flat already, or under water.
    let radius = (aim as f32 / std::f32::consts::PI).sqrt() * (1.45 + 0.05 * round as f32);
    let (centre, radius) = (works.sites[site].map(|at| at as f32), radius.min(room_reach(map.sides())).max(2.0));
    let around = Window::disc(centre, radius, map.sides());
    let is_dry = |&height: &f32| works.worksite.sea_level().is_none_or(|sea| height >= sea);
    let mut heights: Vec<_> = around.map(|[column, row]| map.at(column, row)).filter(is_dry).collect();
    heights.sort_by(f32::total_cmp);
    // The narrowest band of heights that holds enough ground, and the site.
    let own = map.at(works.sites[site][0], works.sites[site][1]);
    let enough = (((1.1 + 0.1 * f64::from(round)) * aim) as usize).min(heights.len() * 9 / 10).max(1);
    let bands = heights.windows(enough).map(|band| [band[0].min(own), band[enough - 1].max(own)]);
    let [low, high] =
        bands.min_by(|one, other| (one[1] - one[0]).total_cmp(&(other[1] - other[0]))).unwrap_or([own; 2]);
    // Ground that was flattened before fits in a narrow band, which would no longer take in its surroundings.
    let band = (0.5 * (high - low)).max((0.03 + 0.02 * round as f32) * radius * map.cell_size());
    (flattening(map, centre, radius, [low.midpoint(high), band]), MOST_FLATTENING)
}

/// A change that takes some of a site's room away, from as far out as can be. It spares the pads and the flat pins.
fn less_room(works: &Works, site: usize, surplus: f64) -> Option<(Change, f32)> {
    let (map, walks) = (&works.worksite.map, &works.fairness().1);
    let is_own = |&cell: &Cell| {
        walks.nearest(cell).is_some_and(|(owner, walk)| owner == site && walk <= room_reach(map.sides()))
    };
    let plots: Vec<_> = works.survey.buildable.cells().filter(is_own).map(|cell| cell.map(|at| at as f32)).collect();
    let spared: Vec<_> = works.pads().into_iter().map(|(centre, radius)| (centre, radius + 2.0)).collect();
    let is_free = |plot: &&[f32; 2]| spared.iter().all(|&(centre, radius)| distance(**plot, centre) > radius + 2.0);
    let plots: Vec<_> = plots.iter().filter(is_free).step_by((plots.len() / 300).max(1)).copied().collect();
    let radius = (2.4 * (surplus as f32).sqrt() + 24.0).min(1.5 * room_reach(map.sides()));
    let crowd = |centre: &&[f32; 2]| plots.iter().filter(|&&plot| distance(plot, **centre) < 0.5 * radius).count();
    let (centre, slope) = (*plots.iter().max_by_key(crowd)?, works.goal().slope as f32);
    let change = roughening(map, centre, radius, &spared, works.worksite.sea_level(), slope);
    Some((change, MOST_ROUGHENING * works.goal().slope.min(70.0) as f32 / 100.0))
}

/// The part of a change's window in which flat ground would count as a site's room.
fn own_ground(works: &Works, site: usize, change: &Change) -> Mask {
    let (walks, reach, window) = (&works.fairness().1, room_reach(works.worksite.map.sides()), change.window);
    let gap = |cell: Cell, other: Cell| distance(cell.map(|at| at as f32), other.map(|at| at as f32));
    let is_own = |&cell: &Cell| match walks.nearest(cell) {
        Some((owner, walk)) => owner == site && walk <= reach,
        // It cannot be walked to yet, so a straight line has to do.
        None => {
            let own = gap(cell, works.sites[site]);
            own <= 0.85 * reach && works.sites.iter().all(|&other| gap(cell, other) >= own)
        }
    };
    let mut own = Mask::empty(window.size[0], window.size[1]);
    window.cells().filter(is_own).for_each(|cell| own.insert([0, 1].map(|axis| cell[axis] - window.origin[axis])));
    own
}
