//! How far a layout is from what is wanted, judged on its graph alone. That takes microseconds, where drawing it takes
//! milliseconds.

use rand::RngExt;

use super::routes::{Links, Shares};
use crate::battlefield::arena::Arena;
use crate::battlefield::brief::Aims;
use crate::battlefield::graph::{BorderKind, CLIFF, Graph, RIDGE};
use crate::battlefield::layout::RegionKind;
use crate::math::random::Stream;
use crate::math::{distance, square};

/// The ways into a base. Fewer would leave no second route.
const WAYS_IN: usize = 2;
/// What a real walk saves on one that keeps to the middles of the borders.
const SHORT_CUTS: f32 = 0.4;

/// What a seed prefers, where the settings are silent.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// The tier of the bases, and that of the middle of the map.
    pub base_tier: u8,
    pub middle_tier: u8,
    /// The shares of the ways that are ramps and gaps.
    ramps: f32,
    gaps: f32,
    /// The share of the cliffs that have crags on them.
    crags: f32,
}

impl Style {
    pub fn new(tiers: u8, random: &mut Stream) -> Self {
        let base_tier = if tiers == 3 && random.random_bool(0.2) { 1 } else { tiers - 1 };
        let (ramps, gaps) = (random.random_range(0.3..0.4), random.random_range(0.06..0.16));
        let (ramps, gaps) = if tiers == 1 { (0.0, gaps + 0.2) } else { (ramps, gaps) };
        Self {
            base_tier,
            middle_tier: random.random_range(0..tiers),
            ramps,
            gaps,
            crags: random.random_range(0.03..0.22),
        }
    }
}

/// A square near 0 and a line far from it, so that one hopeless term does not drown the rest.
fn miss(error: f32) -> f32 {
    (1.0 + square(error)).sqrt() - 1.0
}

/// How far values are from their mean, as a share of it.
fn unevenness(values: &[f32]) -> f32 {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    (values.iter().map(|value| square(value / mean.max(1e-6) - 1.0)).sum::<f32>() / values.len() as f32).sqrt()
}

pub(super) struct Score {
    pub cost: f32,
    /// The number of rules that it breaks. A layout that breaks any is no battlefield.
    pub faults: u32,
}

pub(super) fn score(graph: &Graph, arena: &Arena, aims: &Aims, style: &Style) -> Score {
    let (players, links, areas) = (arena.players, Links::of(graph, arena.players), Areas::of(graph, arena));
    let shares = Shares::of(graph, players, &areas.walkable);
    let is_cut_off = |&room: &usize| graph.regions[room].tier().is_some() && !links.reaches(room);
    let cut_off =
        (0..graph.regions.len()).filter(is_cut_off).map(|room| if room < players { 3 } else { 1 }).sum::<u32>();
    let wrong_ways = (0..players).map(|base| graph.ways(base).count().abs_diff(WAYS_IN) as u32).sum::<u32>();
    let faults = cut_off + wrong_ways + links.cut_rooms;

    let side = arena.map_area().sqrt();
    let walks = shares.walks_to_rivals.map(|walk| if walk.is_finite() { walk } else { 0.0 });
    let shortest = walks[..players].iter().copied().fold(f32::MAX, f32::min);
    let accessible = areas.walkable.iter().sum::<f32>() / arena.map_area();
    let edges = aims.edges.map_or(0.0, |wanted| miss((areas.outline / side / 116.0 - wanted) / 0.01));
    let measures = miss((accessible - arena.accessible) / 0.012)
        + miss((areas.water / arena.map_area() - aims.water) / (0.006 + 0.06 * aims.water))
        + miss(((shortest - SHORT_CUTS) / side / aims.walk - 1.0) / 0.03)
        + miss(unevenness(&walks[..players]) / aims.unevenness)
        + 2.0 * miss(unevenness(&shares.territories[..players]) / 0.02)
        + edges;
    let side_rooms = (links.side_rooms as f32 / graph.regions.len() as f32 - 0.08).max(0.0);
    let taste = miss(side_rooms / 0.04)
        + of_rooms(graph, arena, style)
        + of_borders(graph, aims, style)
        + of_crowding(graph, arena);
    // A fault among many genes must count as much as one among few.
    Score { cost: 4.0 * faults as f32 / arena.group.order() as f32 + measures + taste, faults }
}

/// About how much there will be of each kind of ground.
struct Areas {
    walkable: Vec<f32>,
    water: f32,
    /// The length of the walkable ground's outline.
    outline: f32,
}

impl Areas {
    fn of(graph: &Graph, arena: &Arena) -> Self {
        let (mut walkable, mut water, mut outline) = (vec![0.0; graph.regions.len()], 0.0, 0.0);
        for ((room, kind), walkable) in graph.diagram.rooms.iter().zip(&graph.regions).zip(&mut walkable) {
            let outside = room.area_on_map - room.area + arena.rim_depth() * room.rim;
            water += if *kind == RegionKind::Water { room.area_on_map } else { f32::from(arena.is_island) * outside };
            if let Some(tier) = kind.tier() {
                let shore = if arena.is_island { CLIFF * f32::from(tier) } else { 0.0 };
                *walkable = room.area - (arena.rim_depth() + shore) * room.rim;
                outline += room.rim;
            }
        }
        for (number, edge) in graph.diagram.edges.iter().enumerate() {
            let shut = edge.length - if graph.borders[number] == BorderKind::Cliff { 0.0 } else { arena.gap_width };
            for [own, other] in [edge.rooms, [edge.rooms[1], edge.rooms[0]]] {
                let lost = match (graph.regions[own], graph.regions[other]) {
                    (RegionKind::Tier(tier), RegionKind::Water) => CLIFF * f32::from(tier) * shut,
                    (RegionKind::Tier(_), RegionKind::Rock) => 0.0,
                    _ if graph.ridges[number] => RIDGE * (shut + 0.1),
                    (RegionKind::Tier(low), RegionKind::Tier(high)) if low != high => {
                        0.5 * CLIFF * f32::from(low.abs_diff(high)) * edge.length
                    }
                    _ => continue,
                };
                (walkable[own], outline) = (walkable[own] - lost, outline + shut);
            }
        }
        Self { walkable, water, outline }
    }
}

/// Rooms are to be round and roomy, and every tier is to be used.
fn of_rooms(graph: &Graph, arena: &Arena, style: &Style) -> f32 {
    let (mut cost, mut tiers, mut from_middle) = (0.0, [0.0; 3], (0.0, 1e-6));
    let (least_base, middle) = ((0.49 * arena.openness).min(0.58), 0.25 * arena.sides[0].min(arena.sides[1]));
    for (number, (room, kind)) in graph.diagram.rooms.iter().zip(&graph.regions).enumerate() {
        let width = 4.0 * room.area / room.perimeter.max(1e-3);
        let Some(tier) = kind.tier() else {
            cost += miss((0.55 - width).max(0.0) / 0.1);
            continue;
        };
        tiers[usize::from(tier)] += room.area;
        cost += miss((0.82 - width).max(0.0) / 0.1) + miss((width - 1.35).max(0.0) / 0.1);
        // A wide plain with rocks in it is no rooms.
        let open = graph.ways(number).filter(|way| graph.borders[way.0] == BorderKind::Open).count();
        cost += if arena.tiers > 1 && !arena.is_open() { 0.45 * open.saturating_sub(2) as f32 } else { 0.0 };
        if number < arena.players {
            let clearance = room.clearance.min(arena.depth(room.site) - arena.rim_depth());
            let least_ways = graph.ways(number).map(|(_, next)| graph.ways(next).count()).min().unwrap_or(0);
            cost += miss((width - 1.08 * arena.openness).max(0.0) / 0.04);
            cost += miss((least_base - clearance).max(0.0) / 0.025) + 0.5 * least_ways.saturating_sub(3) as f32;
            cost += 0.5 * graph.ways(number).filter(|way| graph.regions[way.1].tier() >= Some(tier)).count() as f32;
            cost += 3.0 * graph.ways(number).filter(|way| way.1 < arena.players).count() as f32;
        } else if square(room.centroid[0]) + square(room.centroid[1]) < square(middle) {
            from_middle = (from_middle.0 + f32::from(tier.abs_diff(style.middle_tier)), from_middle.1 + 1.0);
        }
    }
    let (used, all) = (&tiers[..usize::from(arena.tiers)], tiers.iter().sum::<f32>().max(1e-3));
    let too_little: f32 = used.iter().map(|area| miss((0.62 / used.len() as f32 - area / all).max(0.0) / 0.04)).sum();
    cost / arena.group.order() as f32 + too_little + from_middle.0 / from_middle.1
}

fn of_borders(graph: &Graph, aims: &Aims, style: &Style) -> f32 {
    let count = |kind: BorderKind| graph.borders.iter().filter(|&&border| border == kind).count() as f32;
    let (ramps, gaps, rooms) =
        (count(BorderKind::Ramp), count(BorderKind::Gap), graph.regions.iter().filter_map(|kind| kind.tier()).count());
    let ways = (ramps + gaps + count(BorderKind::Open)).max(1.0);
    // Each loop of ways runs round an obstacle, or round a place that will get one if it is too open.
    let loops = ways + 1.0 - rooms as f32;
    let (mut ridges, mut crags, mut cliffs) = (0.0, 0.0, 1e-3);
    for (edge, &has_ridge) in graph.diagram.edges.iter().zip(&graph.ridges) {
        let length = if has_ridge { edge.length } else { 0.0 };
        match edge.rooms.map(|room| graph.regions[room].tier()) {
            [Some(one), Some(other)] if one != other => (crags, cliffs) = (crags + length, cliffs + edge.length),
            _ => ridges += length,
        }
    }
    miss((loops / aims.loops - 1.0) / 0.1)
        + miss((ramps / ways - style.ramps) / 0.08)
        + miss((gaps / ways - style.gaps) / 0.07)
        + miss((crags / cliffs - style.crags) / 0.12)
        + ridges / rooms as f32 * if style.ramps > 0.0 { 12.0 } else { 3.0 }
}

/// Two ramps that are side by side leave only a scrap of cliff between them.
fn of_crowding(graph: &Graph, arena: &Arena) -> f32 {
    let ramps = graph.diagram.edges.iter().zip(&graph.borders).filter(|(_, kind)| **kind == BorderKind::Ramp);
    let (ramps, least): (Vec<_>, _) = (ramps.map(|(edge, _)| edge.middle).collect(), arena.ramp_width + 0.55);
    let pairs =
        ramps.iter().enumerate().flat_map(|(number, one)| ramps[..number].iter().map(move |other| (one, other)));
    4.0 * pairs.map(|(&one, &other)| (least - distance(one, other)).max(0.0)).sum::<f32>() / arena.group.order() as f32
}
