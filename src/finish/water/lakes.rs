//! Lakes, in basins that are sunk where a river's valley is flat.

use std::ops::Range;

use super::courses::Reserve;
use super::rivers::{FREEBOARD, Rivers};
use crate::earthworks::{Leg, corridor, swell};
use crate::heightmap::{Heightmap, Window};
use crate::math::line::{Point, rounded};
use crate::math::random::{derive, unit};
use crate::math::{distance, lerp, smoothstep};
use crate::steps::{VERTICES_A_STEP, pause};
use crate::surface::Sparse;

// Lengths are in 512ths of the map's side.
const DEPTH: f32 = 3.2;
/// The most that a river may fall along a lake's basin: if any lake is welcome, and if this one is required.
const MOST_FALL: [f32; 2] = [4.0, 14.0];
/// How far the ground is changed, in radii of the basin.
const REACH: f32 = 1.9;

pub(super) struct DugLake {
    pub level: f32,
    /// The vertices that it covers.
    pub cells: Sparse<()>,
    /// How much of any later change the ground round it refuses.
    pub verge: Vec<(usize, f32)>,
}

/// Sinks a basin on one of the rivers, and floods it. A lake that `is_required` is made smaller until it fits.
pub(super) async fn dig(
    map: &mut Heightmap,
    rivers: &mut Rivers,
    reserves: &[Reserve],
    is_required: bool,
    seed: u64,
) -> Option<DugLake> {
    let sizes = [1.0, 0.75, 0.5].into_iter().take(if is_required { 3 } else { 2 });
    let mut sites =
        sizes.map(|size| Site::find(map, rivers, reserves, size, MOST_FALL[usize::from(is_required)], seed));
    let Site { stations, radius } = sites.find_map(|site| site)?;
    let (level, rise) = (rivers.stations[stations.end - 1].level, rivers.rise);
    let depth = rivers.stations[stations.start].level - level + DEPTH * rise;
    let floor = rivers.sea_level.map_or(f32::MIN, |sea| sea + 0.1 * rise);
    let axis = rounded(&rivers.branches.places[stations.clone()], rivers.stations_in(12.0));
    let stride = (axis.len() / 8).max(1);
    let leg = |first: usize| Leg {
        ends: [axis[first], axis[(first + stride).min(axis.len() - 1)]],
        half_width: 0.0,
        verge: REACH * radius,
    };
    let legs: Vec<_> = (0..axis.len()).step_by(stride).map(leg).collect();

    let (width, mut basin, mut verge) = (map.width(), Vec::new(), Vec::new());
    for (count, near) in corridor(&legs, map.sides()).await.into_iter().enumerate() {
        if count.is_multiple_of(VERTICES_A_STEP / 4) {
            pause().await;
        }
        let (cell, height) = ([near.index % width, near.index / width], map.values()[near.index]);
        let out = near.away / (radius * (0.95 + 0.9 * swell(cell, 1.5 * radius, 4)).clamp(0.45, 1.35));
        // A low bank all round holds the water in, wherever the valley does not.
        let bank = level + FREEBOARD * rise - 0.12 * (out - 1.15).max(0.0) * radius * map.cell_size();
        let banked = lerp(height, height.max(bank), smoothstep(REACH * radius, 1.5 * radius, near.away));
        let sunk = (banked - depth * smoothstep(1.0, 0.1, out)).max(floor.min(banked));
        map.set(cell, sunk);
        basin.extend((out < 1.0 && sunk < level).then_some((near.index, ())));
        verge.push((near.index, smoothstep(1.3, 0.95, out)));
    }
    pause().await;
    let basin: Sparse<()> = basin.into_iter().collect();
    let index_of = |place: Point| (place[1] + 0.5) as usize * width + (place[0] + 0.5) as usize;
    let heart =
        stations.clone().map(|at| index_of(rivers.branches.places[at])).filter(|&index| basin.get(index).is_some());
    let cells = joined(&basin, heart.min_by(|&one, &other| map.values()[one].total_cmp(&map.values()[other]))?, width);
    // Puddles that lie apart from the lake are filled in.
    basin
        .iter()
        .filter(|(index, ())| cells.get(*index).is_none())
        .for_each(|(index, ())| map.values_mut()[index] = level);

    for line in &rivers.branches.lines {
        let mut inside = line.clone().filter(|&at| cells.get(index_of(rivers.branches.places[at])).is_some());
        let Some(first) = inside.next() else { continue };
        let last = inside.next_back().unwrap_or(first);
        // The river leaves at the lake's level, and falls only once it is clear of the shore.
        let clear = ((rivers.stations[last].half_width + 2.0) / rivers.spacing) as usize + 2;
        rivers.stations[first..(last + clear).min(line.end)].iter_mut().for_each(|station| station.lake = Some(level));
    }
    Some(DugLake { level, cells, verge })
}

/// The vertices of `basin` that are joined to `first`. None of them is on the rim.
fn joined(basin: &Sparse<()>, first: usize, width: usize) -> Sparse<()> {
    let mut is_found: Sparse<bool> = basin.iter().map(|(index, ())| (index, index == first)).collect();
    let mut open = vec![first];
    while let Some(index) = open.pop() {
        let around = [index - 1, index + 1, index - width, index + width].into_iter();
        open.extend(
            around.filter(|&other| is_found.get_mut(other).is_some_and(|is_found| !std::mem::replace(is_found, true))),
        );
    }
    is_found.iter().filter(|entry| *entry.1).map(|(index, _)| (index, ())).collect()
}

/// The stations along a basin's axis, and its radius in cells.
struct Site {
    stations: Range<usize>,
    radius: f32,
}

impl Site {
    fn find(
        map: &Heightmap,
        rivers: &Rivers,
        reserves: &[Reserve],
        size: f32,
        most_fall: f32,
        seed: u64,
    ) -> Option<Self> {
        let radius = (size * lerp(18.0, 28.0, unit(derive(seed, 0))) * rivers.unit).max(2.5);
        let count = rivers.stations_in(size * lerp(25.0, 60.0, unit(derive(seed, 1))));
        let (places, reach) = (&rivers.branches.places, 1.5 * radius + 2.0);
        let margin = (reach / rivers.spacing) as usize + 2;
        let is_clear = |at: usize, line: &Range<usize>| {
            let is_inland =
                (0..2).all(|axis| (reach..(map.sides()[axis] - 1) as f32 - reach).contains(&places[at][axis]));
            let is_in_the_way = |other: usize| {
                (!line.contains(&other)
                    || rivers.stations[other].lake.is_some()
                    || other.abs_diff(at) > 3 * margin + count)
                    && distance(places[other], places[at])
                        < reach + if rivers.stations[other].lake.is_some() { 40.0 * rivers.unit } else { 0.0 }
            };
            let is_sea = |[column, row]: [usize; 2]| rivers.sea_level.is_some_and(|sea| map.at(column, row) < sea);
            is_inland
                && !reserves.iter().any(|reserve| reserve.is_within(REACH * radius, places[at]))
                && !(0..places.len()).any(is_in_the_way)
                && !Window::disc(places[at], reach + 4.0, map.sides())
                    .step_by(((reach / 6.0) as usize).max(1))
                    .any(is_sea)
        };
        let mut sites = Vec::new();
        for line in &rivers.branches.lines {
            for first in (line.start + margin..line.end.saturating_sub(margin + count)).step_by(3) {
                let [head, foot] = [first, first + count].map(|at| rivers.stations[at]);
                let (fall, height) = (head.level - foot.level, foot.level - rivers.sea_level.unwrap_or(f32::MIN));
                if fall < most_fall * rivers.rise && height > 1.5 * rivers.rise {
                    // A lake looks best well up its valley.
                    let cost = fall / rivers.rise + 6.0 * foot.catchment + 2.0 * unit(derive(seed, first as u64 + 2));
                    sites.push((cost, first..first + count + 1, line));
                }
            }
        }
        sites.sort_by(|one, other| one.0.total_cmp(&other.0));
        let is_free = |(_, stations, line): &(f32, Range<usize>, &Range<usize>)| {
            stations.clone().rev().step_by(2).all(|at| is_clear(at, line))
        };
        sites.into_iter().find(is_free).map(|(_, stations, _)| Self { stations, radius })
    }
}
