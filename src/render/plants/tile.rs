//! The entities of one square of ground.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::prelude::*;

use super::material::PlantMaterial;
use super::placing::Placement;
use super::planted::Planted;
use super::rules::{Model, Plant};
use super::spawner::PlantSpawner;
use super::table::{Entry, Slot};
use crate::goal::Spot;
use crate::plugin::children::Spawned;
use crate::render::part::TerrainPart;
use crate::render::viewer::{LEAP, Viewers};

/// How one rule is drawn.
pub(super) struct DrawnRule {
    pub plant: Plant,
    /// The plant's own, scaled for the quality.
    pub reach: f32,
    /// For a species.
    pub shapes: Option<Shapes>,
    pub visibility: Visibility,
}

pub(super) struct Shapes {
    /// The last has nothing to draw.
    pub meshes: [Handle<Mesh>; 4],
    pub simpler_at: [f32; 3],
    pub material: Handle<PlantMaterial>,
    pub part: TerrainPart,
}

struct Block {
    entity: Entity,
    kind: usize,
    slot: Slot,
    entries: Vec<Entry>,
    area: Rect,
    level: usize,
}

struct Single {
    entity: Entity,
    kind: usize,
    spot: Spot,
}

#[derive(Default)]
pub(super) struct PlantTile {
    blocks: Vec<Block>,
    singles: Vec<Single>,
    /// What has yet to be spawned.
    waiting: Vec<Placement>,
    /// The blocks that stay until all that is waiting has taken their place.
    outgoing: Vec<Block>,
    /// The viewers' mileage up to which no block can need another shape.
    steady_until: f64,
}

impl Shapes {
    fn level_at(&self, distance: f32) -> usize {
        self.simpler_at.iter().filter(|&&limit| distance > limit).count()
    }
}

impl PlantTile {
    pub fn is_waiting(&self) -> bool {
        !self.waiting.is_empty() || !self.outgoing.is_empty()
    }

    /// A plant of the game's own keeps its entity if it is among the new ones, since the game may have changed it.
    pub fn replant(&mut self, spawner: &mut PlantSpawner, mut placements: Vec<Placement>) {
        self.outgoing.append(&mut self.blocks);
        self.singles.retain(|own| {
            let is_same = |new: &Placement| matches!(new, Placement::Single { kind, spot } if (*kind, spot.position) == (own.kind, own.spot.position));
            let kept = placements.iter().position(is_same).map(|at| placements.swap_remove(at));
            if kept.is_none() {
                spawner.to_despawn.push(own.entity);
            }
            kept.is_some()
        });
        self.waiting = placements;
    }

    /// Spawns what is waiting, out of a budget of entities.
    pub fn spawn(
        &mut self,
        spawner: &mut PlantSpawner,
        (terrain, viewers): (Entity, &Viewers),
        rules: &[DrawnRule],
        budget: &mut usize,
    ) {
        let count = self.waiting.len().min(*budget);
        (*budget, self.steady_until) = (*budget - count, 0.0);
        for placement in self.waiting.split_off(self.waiting.len() - count) {
            match placement {
                Placement::Block { kind, entries, bounds } => {
                    self.blocks.extend(block(spawner, (terrain, viewers), (kind, &rules[kind]), entries, bounds));
                }
                Placement::Single { kind, spot } => {
                    let DrawnRule { plant, reach, visibility, .. } = &rules[kind];
                    let range = spawner.range(reach * viewers.transform.scale().abs().max_element());
                    let place = (plant.transform(&spot), *visibility, range, ChildOf(terrain));
                    let mut entity =
                        spawner.commands.spawn((TerrainPart::Plants, Spawned, Planted { rule: kind, count: 1 }, place));
                    if let Model::Own(make) = &plant.model {
                        make(&mut entity, &spot);
                    }
                    self.singles.push(Single { entity: entity.id(), kind, spot });
                }
            }
        }
        if self.waiting.is_empty() {
            spawner.to_despawn.extend(self.outgoing.drain(..).map(|old| old.entity));
        }
    }

    /// Gives each block the shape that suits its distance.
    pub fn follow(&mut self, spawner: &mut PlantSpawner, viewers: &Viewers, rules: &[DrawnRule]) {
        if viewers.mileage < self.steady_until {
            return;
        }
        let mut slack = LEAP;
        for block in &mut self.blocks {
            let Some(shapes) = &rules[block.kind].shapes else { continue };
            let distance = viewers.distance(block.area);
            slack = shapes.simpler_at.iter().map(|limit| (limit - distance).abs()).fold(slack, f32::min);
            let level = shapes.level_at(distance);
            if std::mem::replace(&mut block.level, level) != level {
                spawner.commands.entity(block.entity).try_insert(Mesh3d(shapes.meshes[level].clone()));
            }
        }
        self.steady_until = viewers.mileage + f64::from(slack);
    }

    /// Takes away the plants that stand where the ground has moved.
    pub fn uproot(&mut self, spawner: &mut PlantSpawner, area: Rect, has_moved: impl Fn(Vec3) -> bool) {
        let is_gone = |position: Vec3| area.contains(position.xz()) && has_moved(position);
        let stays = |[stance, _]: &Entry| !is_gone(Vec3::from_slice(stance));
        for block in
            self.blocks.iter_mut().chain(&mut self.outgoing).filter(|block| !block.area.intersect(area).is_empty())
        {
            let before = block.entries.len();
            block.entries.retain(stays);
            if block.entries.len() < before {
                spawner.table.write(&mut spawner.texels, &block.slot, &block.entries);
                let planted = Planted { rule: block.kind, count: block.entries.len() };
                spawner.commands.entity(block.entity).try_insert(planted);
            }
        }
        for own in self.singles.extract_if(.., |own| is_gone(own.spot.position.into())) {
            spawner.to_despawn.push(own.entity);
        }
        self.waiting.retain_mut(|placement| match placement {
            Placement::Block { entries, .. } => {
                entries.retain(stays);
                true
            }
            Placement::Single { spot, .. } => !is_gone(spot.position.into()),
        });
    }

    pub fn lacks_a_block(&self, is_there: impl Fn(Entity) -> bool) -> bool {
        self.blocks.iter().any(|block| !is_there(block.entity))
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> {
        let blocks = self.blocks.iter().chain(&self.outgoing).map(|block| block.entity);
        blocks.chain(self.singles.iter().map(|own| own.entity))
    }
}

fn block(
    spawner: &mut PlantSpawner,
    (terrain, viewers): (Entity, &Viewers),
    (kind, rule): (usize, &DrawnRule),
    entries: Vec<Entry>,
    bounds: Aabb,
) -> Option<Block> {
    let shapes = rule.shapes.as_ref()?;
    let Some(slot) = spawner.table.take_slot() else {
        warn_once!("some plants are not drawn, since over a million are in reach: shorten a reach, or widen a spacing");
        return None;
    };
    spawner.table.write(&mut spawner.texels, &slot, &entries);
    let area = Rect::from_corners(bounds.min().xz(), bounds.max().xz());
    let level = shapes.level_at(viewers.distance(area));
    let look = (Mesh3d(shapes.meshes[level].clone()), MeshMaterial3d(shapes.material.clone()), MeshTag(slot.first));
    let planted = Planted { rule: kind, count: entries.len() };
    let own =
        (shapes.part, planted, Spawned, Pickable::IGNORE, look, bounds, NoAutoAabb, rule.visibility, ChildOf(terrain));
    let entity = if shapes.part.casts_shadows() {
        spawner.commands.spawn(own)
    } else {
        spawner.commands.spawn((own, NotShadowCaster))
    }
    .id();
    Some(Block { entity, kind, slot, entries, area, level })
}
