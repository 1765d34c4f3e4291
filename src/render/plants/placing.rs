//! Finds the plants of one tile, on a worker.

use std::ops::Range;

use bevy::camera::primitives::Aabb;
use bevy::prelude::*;

use super::rules::{Model, Plant, turn};
use super::squares::Squares;
use super::table::{BLOCK, Entry};
use crate::error::Result;
use crate::goal::{OpenGround, Planting, Scatter, Spot, plant};
use crate::render::beyond::Beyond;
use crate::render::subject::Subject;
use crate::shading::Paint;
use crate::surface::{Lie, Palette};

/// A rule, with how far a plant of size 1 reaches from its foot.
pub(super) struct SizedRule {
    pub plant: Plant,
    pub extent: f32,
}

/// All that the plants depend on but the ground and its palette.
pub(super) struct Placer {
    pub kinds: Vec<SizedRule>,
    pub beyond: Option<Beyond>,
    /// Of endless ground, or of that beyond the rim.
    pub squares: Squares,
}

/// What is to be an entity. Positions are in the terrain's own space.
pub(super) enum Placement {
    Block { kind: usize, entries: Vec<Entry>, bounds: Aabb },
    Single { kind: usize, spot: Spot },
}

/// With how the land lies there.
type Found = Vec<Vec<(Spot, Lie)>>;

impl Placer {
    /// The kinds that have a say in where some stand.
    pub fn placed_with(&self, kinds: &[usize]) -> Vec<usize> {
        let is_solid = |kind: &usize| self.kinds[*kind].plant.planting.is_solid();
        if kinds.iter().any(is_solid) { (0..self.kinds.len()).filter(is_solid).collect() } else { kinds.to_vec() }
    }

    pub fn plantings(&self, kinds: &[usize]) -> Vec<Planting> {
        kinds.iter().map(|&kind| self.kinds[kind].plant.planting.clone()).collect()
    }

    /// `area` is counted from column 0, row 0.
    pub fn fill(
        &self,
        subject: &Subject,
        palette: &Palette,
        kinds: &[usize],
        area: [Range<f64>; 2],
    ) -> Result<Vec<Placement>> {
        let (paint, mut placements) = (Paint::new(palette, false), Vec::new());
        let colours = palette.linear().map(Vec3::from);
        let moss = colours[1];
        for (&kind, spots) in kinds.iter().zip(self.find(subject, kinds, area)?) {
            let SizedRule { plant, extent } = &self.kinds[kind];
            let Model::Species(species) = plant.model else {
                placements.extend(spots.into_iter().map(|(spot, _)| Placement::Single { kind, spot }));
                continue;
            };
            let entry = |(spot, lie): (Spot, Lie)| {
                let (tint, [x, y, z]) = (
                    species.tint(&colours, Vec3::from(paint.turf(&lie)).lerp(moss, 0.5 * lie.forest), spot.whims[2]),
                    spot.position,
                );
                [[x, y, z, plant.size(&spot)], tint.extend(turn(&spot)).into()]
            };
            gather(&mut Vec::from_iter(spots.into_iter().map(entry)), &mut |entries| {
                let feet = entries.iter().map(|[stance, _]| Vec3::from_slice(stance));
                // The shader stretches and bends it a little.
                let margin = 1.2 * extent * plant.sizes.start.max(plant.sizes.end);
                let bounds =
                    Aabb::enclosing(feet).map(|feet| Aabb { half_extents: feet.half_extents + margin, ..feet });
                placements.extend(bounds.map(|bounds| Placement::Block { kind, entries: entries.to_vec(), bounds }));
            });
        }
        Ok(placements)
    }

    /// `wanted` are in rising order.
    fn find(&self, subject: &Subject, wanted: &[usize], area: [Range<f64>; 2]) -> Result<Found> {
        let kinds = &self.placed_with(wanted);
        let plantings = self.plantings(kinds);
        let with_lies = |all: Vec<Vec<Spot>>, lie: &dyn Fn([f64; 2]) -> Lie| -> Found {
            let with_lie = |spot: Spot| (spot, lie([spot.position[0].into(), spot.position[2].into()]));
            let own = all.into_iter().zip(kinds).filter(|(_, kind)| wanted.contains(kind));
            own.map(|(spots, _)| spots.into_iter().map(with_lie).collect()).collect()
        };
        let level = match subject {
            Subject::Level(level) => level,
            Subject::Endless(ground) => {
                let OpenGround { country, corner, body, .. } = ground.pointwise();
                let soil = OpenGround {
                    country,
                    corner,
                    body,
                    height: self.squares.heights(|lines| ground.heights_on(lines)),
                };
                let area = [0, 1].map(|axis| area[axis].start + corner[axis]..area[axis].end + corner[axis]);
                return Ok(with_lies(plant(&soil, &plantings, area)?, &|point| soil.point(soil.nearest(point)).lie));
            }
        };
        let (map, extent) = (level.heightmap(), level.heightmap().extent().map(f64::from));
        let nearest = |point: [f64; 2]| point.map(|along| (along / f64::from(map.cell_size())).round() as usize);
        let mut found = with_lies(plant(&**level, &plantings, area.clone())?, &|point| level.lie(nearest(point)));
        let leaves_the_map = (0..2).any(|axis| area[axis].start < 0.0 || area[axis].end > extent[axis]);
        if let Some(beyond) = self.beyond.as_ref().filter(|_| leaves_the_map) {
            let height = self.squares.heights(|lines| beyond.heights_on(lines));
            let soil = OpenGround { country: beyond.country, corner: [0.0; 2], body: 0.0, height };
            let is_free = |(spot, _): &(Spot, Lie)| {
                let (point, height) = ([spot.position[0], spot.position[2]].map(f64::from), spot.position[1]);
                let is_beyond = (0..2).any(|axis| !(-1.0..extent[axis] + 1.0).contains(&point[axis]));
                is_beyond && beyond.river(soil.nearest(point), height).is_none()
            };
            let mut plantings = plantings;
            // There is no flow out there, and a game's own plants may be more than scenery.
            for (own, &kind) in plantings.iter_mut().zip(kinds) {
                if own.scatter.chooses_by_flow() || self.kinds[kind].plant.as_species().is_none() {
                    own.scatter = Scatter::new(0, 1e9).cover(0.0, 0.0);
                }
            }
            let outer = with_lies(plant(&soil, &plantings, area)?, &|point| soil.point(soil.nearest(point)).lie);
            found.iter_mut().zip(outer).for_each(|(own, outer)| own.extend(outer.into_iter().filter(is_free)));
        }
        for (spot, _) in found.iter_mut().flatten() {
            spot.position = (Vec3::from(spot.position) + map.corner()).into();
        }
        Ok(found)
    }
}

/// Splits plants into full blocks of near neighbours, and at most one that is not full.
fn gather(entries: &mut [Entry], take: &mut impl FnMut(&[Entry])) {
    if entries.len() <= BLOCK {
        return take(entries);
    }
    let span = |axis: usize| {
        let all = || entries.iter().map(|[stance, _]| stance[axis]);
        all().fold(f32::MIN, f32::max) - all().fold(f32::MAX, f32::min)
    };
    let (axis, middle) = (if span(0) > span(2) { 0 } else { 2 }, entries.len().div_ceil(BLOCK) / 2 * BLOCK);
    entries.select_nth_unstable_by(middle, |one, other| one[0][axis].total_cmp(&other[0][axis]));
    let (first, second) = entries.split_at_mut(middle);
    gather(first, take);
    gather(second, take);
}
