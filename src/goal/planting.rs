//! Places for several kinds of plant at once, at which trunks and boulders close no way.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Level;
use super::scatter::{Scatter, Spot};
use crate::error::{Result, check_range};
use crate::math::random::derive;
use crate::math::{distance, square};

/// The width of the ring, in cells, along which a body must be able to go round a solid thing. It is just over the
/// diagonal of a cell, so that no step leaps it.
const RING: f32 = 1.42;
/// A body that fits at two vertices may come so many cells nearer to a trunk as it goes between them.
const GRAZE: f32 = 0.15;
/// How many times the solid things that crowd no other are chosen from those that are left.
const ROUNDS: usize = 2;
/// The most cells that a solid thing's radius may measure, which bounds the work for each.
const WIDEST: f32 = 500.0;

/// Where one kind of plant or rock stands, among others.
///
/// Those that have a radius are solid. They keep apart, and stand only where the goal's body can go round them, so
/// that with colliders on them all it still gets to every site, road and valley.
///
/// ```
/// use bevy_landrace::{Goal, Heightmap, Planting, Scatter};
///
/// let level = Goal::default().measure(Heightmap::from_fn(101, 101, |_, _| 1.0)?, None)?;
/// let kinds = [Planting::new(Scatter::new(1, 3.0), 0.4), Planting::new(Scatter::new(2, 1.0), 0.0)];
/// let spots = level.plant(&kinds)?;
/// assert!(spots[0].len() > 200 && spots[1].len() == 10_000);
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Planting {
    /// Where it may stand.
    pub scatter: Scatter,
    /// How far from its spot it stops a body, in the units of height. With 0 it can be walked through.
    pub radius: f32,
}

impl Planting {
    /// Things of this [radius](field@Self::radius) on some of the spots of `scatter`.
    pub fn new(scatter: Scatter, radius: f32) -> Self {
        Self { scatter, radius }
    }

    pub(crate) fn is_solid(&self) -> bool {
        self.radius > 0.0
    }
}

/// Ground that can be planted. Its vertices are counted from column 0, row 0.
pub(crate) trait Soil {
    fn cell_size(&self) -> f32;
    /// The body's radius, in cells.
    fn body(&self) -> f32;
    /// The column and the row at a spot's x and z.
    fn place(&self, point: [f64; 2]) -> [f64; 2];
    fn sea_level(&self) -> Option<f32>;
    fn spots(&self, scatter: &Scatter, area: [Range<f64>; 2]) -> Result<Vec<Spot>>;
    /// The middle of the body fits at a vertex if all that are within [`Self::clearance`] cells of it have footing.
    fn has_footing(&self, cell: [i64; 2]) -> bool;
    fn clearance(&self) -> f32;
    /// Whether the body has been promised that very vertex.
    fn is_promised(&self, cell: [i64; 2]) -> bool;
}

/// A solid thing that could stand at its spot if it were alone.
struct Candidate {
    kind: usize,
    spot: Spot,
    /// How far from it the middle of the body must stay, in the units of height.
    berth: f32,
    rank: u64,
}

fn berth(planting: &Planting, cell_size: f32, body: f32) -> f32 {
    (planting.radius / cell_size).min(WIDEST) + body + GRAZE
}

/// How many cells away a solid thing can be crowded out from, by way of others.
fn influence(berth: f32) -> f32 {
    (2 * ROUNDS - 1) as f32 * (2.0 * berth + RING)
}

fn widest_berth(plantings: &[Planting], cell_size: f32, body: f32) -> Option<f32> {
    let solid = plantings.iter().filter(|planting| planting.is_solid());
    solid.map(|planting| berth(planting, cell_size, body)).reduce(f32::max)
}

/// How many cells beyond an area [`plant`] looks at the soil.
#[cfg(feature = "render")]
pub(crate) fn margin_of(plantings: &[Planting], cell_size: f32, body: f32) -> f32 {
    widest_berth(plantings, cell_size, body).map_or(0.0, |berth| influence(berth) + 2.0 * (berth + RING))
}

/// The spots of each of `plantings` in an area. Neighbouring areas have between them the spots of their union.
pub(crate) fn plant(soil: &impl Soil, plantings: &[Planting], area: [Range<f64>; 2]) -> Result<Vec<Vec<Spot>>> {
    let (cell_size, mut all, mut candidates) = (soil.cell_size(), vec![Vec::new(); plantings.len()], Vec::new());
    let influence = widest_berth(plantings, cell_size, soil.body()).map_or(0.0, influence);
    for (kind, planting @ Planting { scatter, radius }) in plantings.iter().enumerate() {
        check_range("a plant's radius", *radius, 0.0..=WIDEST * cell_size)?;
        let berth = berth(planting, cell_size, soil.body());
        let square = f64::from(berth.max(RING) * cell_size);
        let margin = if planting.is_solid() { f64::from(influence * cell_size) + square } else { 0.0 };
        let mut spots = soil.spots(scatter, area.clone().map(|span| span.start - margin..span.end + margin))?;
        spots.retain(|spot| !scatter.keeps_clear || soil.sea_level().is_none_or(|sea| spot.position[1] >= sea));
        if !planting.is_solid() {
            all[kind] = spots;
            continue;
        }
        let passable = best_of_each_square(spots, square).filter(|spot| can_be_gone_round(soil, spot, berth));
        candidates.extend(passable.map(|spot| Candidate { kind, spot, berth: berth * cell_size, rank: rank(&spot) }));
    }
    for Candidate { kind, spot, .. } in kept_apart(candidates, RING * cell_size) {
        if (0..2).all(|axis| area[axis].contains(&spot.position[2 * axis].into())) {
            all[kind].push(spot);
        }
    }
    Ok(all)
}

fn rank(spot: &Spot) -> u64 {
    derive(spot.whims[0].to_bits().into(), spot.whims[1].to_bits().into())
}

/// Only one in a square could stand, and where cells are coarse there are hundreds.
fn best_of_each_square(mut spots: Vec<Spot>, side: f64) -> impl Iterator<Item = Spot> {
    spots.sort_by_key(rank);
    let square = |spot: &Spot| [2, 0].map(|axis| (f64::from(spot.position[axis]) / side).floor() as i64);
    let mut best = BTreeMap::new();
    best.extend(spots.into_iter().map(|spot| (square(&spot), spot)));
    best.into_values()
}

/// Whether every way past a spot has another that keeps `berth` cells from it: the footing on the ring just outside
/// that must be in one piece.
fn can_be_gone_round(soil: &impl Soil, spot: &Spot, berth: f32) -> bool {
    let place = soil.place([spot.position[0].into(), spot.position[2].into()]);
    let (clearance, middle) = (soil.clearance(), place.map(|along| along.floor() as i64));
    let (reach, span) = ((berth + RING + clearance).ceil() as i64 + 1, -clearance as i64..=clearance as i64);
    let (within, side) = ([0, 1].map(|axis| (place[axis] - middle[axis] as f64) as f32), 2 * reach as usize + 2);
    let (mut on_ring, mut footing) = (vec![false; side * side], vec![None; side * side]);
    for (index, is_on_ring) in on_ring.iter_mut().enumerate() {
        let step = [index % side, index / side].map(|at| at as i64 - reach);
        let (cell, away) = ([middle[0] + step[0], middle[1] + step[1]], distance(step.map(|at| at as f32), within));
        if away <= berth && soil.is_promised(cell) {
            return false;
        }
        let around = span.clone().flat_map(|down| span.clone().map(move |across| [across, down]));
        let mut under = around.filter(|by| distance(by.map(|by| by as f32), [0.0; 2]) <= clearance);
        let has_footing = |[across, down]: [i64; 2]| {
            let known = &mut footing[(index as i64 + down * side as i64 + across) as usize];
            *known.get_or_insert_with(|| soil.has_footing([cell[0] + across, cell[1] + down]))
        };
        *is_on_ring = away > berth && away <= berth + RING && under.all(has_footing);
    }
    let mut open = Vec::from_iter(on_ring.iter().position(|&is_on_ring| is_on_ring));
    while let Some(index) = open.pop() {
        if std::mem::take(&mut on_ring[index]) {
            open.extend([index - 1, index + 1, index - side, index + side]);
        }
    }
    !on_ring.contains(&true)
}

/// Those whose berths are a `gap` apart. Each choice depends only on the candidates near it.
fn kept_apart(mut candidates: Vec<Candidate>, gap: f32) -> Vec<Candidate> {
    candidates.sort_by(|one, other| one.spot.position[0].total_cmp(&other.spot.position[0]));
    let furthest = 2.0 * candidates.iter().map(|own| own.berth).fold(0.0, f32::max) + gap;
    let mut rivals = Vec::new();
    for (one, own) in candidates.iter().enumerate() {
        let apart = |other: &Candidate, axis: usize| other.spot.position[axis] - own.spot.position[axis];
        let near = candidates.iter().enumerate().skip(one + 1).take_while(|(_, other)| apart(other, 0) <= furthest);
        for (two, other) in near {
            if square(apart(other, 0)) + square(apart(other, 2)) <= square(own.berth + other.berth + gap) {
                rivals.push(if (own.rank, own.kind) > (other.rank, other.kind) { [one, two] } else { [two, one] });
            }
        }
    }
    let (mut is_open, mut is_kept) = (vec![true; candidates.len()], vec![false; candidates.len()]);
    for _ in 0..ROUNDS {
        let mut wins = is_open.clone();
        rivals.iter().filter(|[better, _]| is_open[*better]).for_each(|&[_, worse]| wins[worse] = false);
        for &pair in rivals.iter().filter(|pair| pair.iter().any(|&own| wins[own])) {
            pair.into_iter().for_each(|own| is_open[own] = false);
        }
        is_kept.iter_mut().zip(wins).for_each(|(is_kept, wins)| *is_kept |= wins);
    }
    candidates.into_iter().zip(is_kept).filter_map(|(own, is_kept)| is_kept.then_some(own)).collect()
}

impl Level {
    /// The spots of each of `plantings`, with x and z from the top left vertex. They are the same on every machine.
    pub fn plant(&self, plantings: &[Planting]) -> Result<Vec<Vec<Spot>>> {
        plant(self, plantings, self.heightmap().extent().map(|side| 0.0..side.into()))
    }
}

fn on_map(cell: [i64; 2]) -> [usize; 2] {
    cell.map(|at| usize::try_from(at).unwrap_or(usize::MAX))
}

impl Soil for Level {
    fn cell_size(&self) -> f32 {
        self.heightmap.cell_size()
    }

    fn body(&self) -> f32 {
        self.basis.goal.body_cells(&self.heightmap).unwrap_or(0.0)
    }

    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        point.map(|along| along / f64::from(self.heightmap.cell_size()))
    }

    fn sea_level(&self) -> Option<f32> {
        self.report.sea_level
    }

    fn spots(&self, scatter: &Scatter, area: [Range<f64>; 2]) -> Result<Vec<Spot>> {
        let extent = self.heightmap.extent().map(f64::from);
        self.scatter_within(scatter, [0, 1].map(|axis| area[axis].start.max(0.0)..area[axis].end.min(extent[axis])))
    }

    fn has_footing(&self, cell: [i64; 2]) -> bool {
        self.footing.contains(on_map(cell))
    }

    fn clearance(&self) -> f32 {
        0.0
    }

    fn is_promised(&self, cell: [i64; 2]) -> bool {
        let cell @ [column, row] = on_map(cell);
        let is_on_pad = |&(centre, radius): &([f32; 2], f32)| distance(cell.map(|at| at as f32), centre) <= radius;
        self.heightmap.get(cell).is_some()
            && (self.setting().is_built_on(row * self.heightmap.width() + column)
                || self.basis.sites.contains(&cell)
                || self.pads.iter().any(is_on_pad))
    }
}
