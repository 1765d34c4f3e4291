//! Keeps a terrain's collider in step with it.
//!
//! A heightfield cannot be changed, only made anew. So a terrain that is edited is split into tiles, and an edit
//! remakes those that it touches.

use avian3d::prelude::{Collider, Position, RigidBody, Rotation};
use bevy::prelude::*;

use super::bodies::{self, Change};
use super::markers::NoCollider;
use super::pieces::{self, Piece};
use crate::heightmap::{Heightmap, Window};
use crate::plugin::{Draft, Editable, GroundMoved, GroundState, Pending, Terrain, Workers};

/// Cells a side of a tile.
const CELLS: usize = 128;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|on: On<Insert, (Terrain, NoCollider)>, mut commands: Commands| {
        refit_later(&mut commands, on.entity)
    });
    app.add_observer(|on: On<Remove, (Terrain, NoCollider)>, mut commands: Commands| {
        refit_later(&mut commands, on.entity)
    });
    app.add_observer(|on: On<GroundMoved>, mut commands: Commands| refit_later(&mut commands, on.entity));
}

/// The colliders that a terrain has.
#[derive(Component, Default)]
pub(super) struct Solid {
    of: Option<(GroundState, Sign)>,
    /// The whole map, or else its tiles row by row, each with the entity that carries it.
    pieces: Vec<(Entity, Piece)>,
    is_tiled: bool,
    /// The tiles of an editable terrain, while the workers make them.
    tiling: Option<Pending<Vec<Piece>>>,
    /// Whether the terrain's rigid body is ours to take away.
    has_our_body: bool,
}

/// Of a terrain's scale. Avian drops it, and may turn a body that has a negative one.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Positive,
    /// Negative along two axes, which is only a turn.
    Turned,
    Mirrored,
}

impl Sign {
    fn of(world: &World, entity: Entity) -> Self {
        match world.get::<Transform>(entity) {
            _ if pieces::is_mirrored(world, entity) => Self::Mirrored,
            Some(own) if own.scale.min_element() < 0.0 => Self::Turned,
            _ => Self::Positive,
        }
    }
}

/// A terrain that is assigned to or mirrored, and a child that is despawned, tell no observer of ours.
pub(super) fn follow(mut commands: Commands, world: &World, terrains: Query<(Entity, &Solid)>) {
    let out_of_date = terrains.iter().filter(|(entity, solid)| !solid.is_up_to_date(world, *entity));
    out_of_date.for_each(|(entity, _)| refit_later(&mut commands, entity));
}

fn refit_later(commands: &mut Commands, entity: Entity) {
    commands.queue(move |world: &mut World| {
        let Ok(mut target) = world.get_entity_mut(entity) else { return };
        let solid = target.get_mut::<Solid>().map(|mut solid| std::mem::take(&mut *solid));
        let (terrain, had_any) =
            (target.get::<Terrain>().filter(|_| !target.contains::<NoCollider>()).cloned(), solid.is_some());
        let mut solid = solid.unwrap_or_default();
        match terrain {
            Some(terrain) => {
                solid.refit(world, entity, &terrain);
                _ = world.get_entity_mut(entity).map(|mut target| _ = target.insert(solid));
            }
            None if had_any => {
                solid.take_away(world, entity);
                _ = world.get_entity_mut(entity).map(|mut target| _ = target.remove::<Solid>());
            }
            None => {}
        }
    });
}

fn tiles(map: &Heightmap) -> impl Iterator<Item = Window> + use<> {
    let [width, height] = map.sides();
    let corners = (0..height - 1).step_by(CELLS).flat_map(move |y| (0..width - 1).step_by(CELLS).map(move |x| [x, y]));
    corners
        .map(move |[x, y]| Window { origin: [x, y], size: [(CELLS + 1).min(width - x), (CELLS + 1).min(height - y)] })
}

fn piece(map: &Heightmap, window: Window, sign: Sign) -> Piece {
    Piece::new(map.heightfield_in(window), sign == Sign::Mirrored)
}

impl Solid {
    fn is_up_to_date(&self, world: &World, entity: Entity) -> bool {
        self.of == world.get::<Terrain>(entity).map(|terrain| (terrain.state(), Sign::of(world, entity)))
            && (self.is_tiled || !world.entity(entity).contains::<Editable>())
            && self.pieces.iter().all(|&(carrier, _)| world.get_entity(carrier).is_ok())
    }

    fn refit(&mut self, world: &mut World, entity: Entity, terrain: &Terrain) {
        let (map, sign) = (terrain.heightmap(), Sign::of(world, entity));
        let changed = self.of.filter(|of| of.1 == sign).and_then(|of| terrain.changed_since(of.0));
        if self.of.replace((terrain.state(), sign)) != self.of {
            self.tiling = None;
        }
        match changed {
            None => {
                let whole = match sign {
                    Sign::Mirrored => piece(map, map.whole(), sign),
                    _ => Piece { shape: terrain.shape().clone(), centre: Vec3::ZERO, is_mirrored: false },
                };
                let old = self.replace(world, entity, vec![whole.clone()], false);
                bodies::follow(world, entity, &Change { old: &old, new: &[whole], edited: None });
            }
            Some(changed) if !changed.is_empty() => self.edit(world, entity, map, &changed, sign),
            Some(_) => self.prepare_tiles(world, entity, terrain, sign),
        }
        for (child, piece) in &mut self.pieces {
            if world.get_entity(*child).is_err() && world.get_entity(entity).is_ok() {
                *child = piece.spawn(world, entity);
            }
        }
    }

    fn prepare_tiles(&mut self, world: &mut World, entity: Entity, terrain: &Terrain, sign: Sign) {
        let is_due = world.entity(entity).contains::<Editable>() && !world.entity(entity).contains::<Draft>();
        if self.is_tiled || !is_due || !terrain.is_measured() {
            return;
        }
        let Some(workers) = world.get_resource::<Workers>().cloned() else { return };
        let job = self.tiling.get_or_insert_with(|| {
            let level = terrain.snapshot().0.clone();
            workers.spawn(move || tiles(level.heightmap()).map(|tile| piece(level.heightmap(), tile, sign)).collect())
        });
        if let Some(Ok(tiles)) = job.take() {
            self.replace(world, entity, tiles, true);
            world
                .get_mut::<Terrain>(entity)
                .into_iter()
                .for_each(|mut own| own.bypass_change_detection().forget_shape());
        }
    }

    fn edit(&mut self, world: &mut World, entity: Entity, map: &Heightmap, changed: &[Window], sign: Sign) {
        let (mut old, mut new) = (Vec::new(), Vec::new());
        if self.is_tiled {
            let touched = tiles(map)
                .zip(&mut self.pieces)
                .filter(|(tile, _)| changed.iter().any(|window| window.overlaps(*tile)));
            for (tile, (child, own)) in touched {
                old.push(std::mem::replace(own, piece(map, tile, sign)));
                new.push(own.clone());
                own.swap_onto(world, *child);
            }
        } else {
            new = tiles(map).map(|tile| piece(map, tile, sign)).collect();
            old = self.replace(world, entity, new.clone(), true);
        }
        // A vertex that moves tips the cells all round it.
        let area = |window: &Window| {
            let [columns, rows] = window.ranges().map(|range| [range.start as f32 - 1.0, range.end as f32]);
            let [from, to] = [0, 1].map(|end| map.corner().xz() + map.cell_size() * Vec2::new(columns[end], rows[end]));
            Rect::from_corners(from, to)
        };
        let edited = changed.iter().map(area).reduce(|all, one| all.union(one));
        bodies::follow(world, entity, &Change { old: &old, new: &new, edited });
    }

    /// Gives the pieces that there were.
    fn replace(&mut self, world: &mut World, entity: Entity, new: Vec<Piece>, is_tiled: bool) -> Vec<Piece> {
        let is_positive = self.of.is_some_and(|of| of.1 == Sign::Positive);
        let is_on_terrain = is_positive && !is_tiled;
        let old = self.pieces.iter().map(|(_, piece)| piece.clone()).collect();
        // Replacing a collider, where it can be done, ends no collision.
        self.pieces.retain(|(carrier, _)| !(is_on_terrain && *carrier == entity));
        self.take_away(world, entity);
        let Ok(mut target) = world.get_entity_mut(entity) else { return old };
        if is_positive && !target.contains::<RigidBody>() {
            self.has_our_body = true;
            target.insert(RigidBody::Static);
        } else if !is_positive && std::mem::take(&mut self.has_our_body) {
            target.remove::<(RigidBody, Position, Rotation)>();
        }
        self.is_tiled = is_tiled;
        for piece in new {
            if world.get_entity(entity).is_err() {
                break;
            }
            let carrier = if is_on_terrain {
                piece.put_on(world, entity);
                entity
            } else {
                piece.spawn(world, entity)
            };
            self.pieces.push((carrier, piece));
        }
        old
    }

    fn take_away(&mut self, world: &mut World, entity: Entity) {
        for (carrier, _) in self.pieces.drain(..) {
            if carrier == entity {
                _ = world.get_entity_mut(entity).map(|mut target| _ = target.remove::<Collider>());
            } else {
                pieces::despawn(world, carrier);
            }
        }
    }
}
