//! Keeps bodies on ground that changes under them.
//!
//! A heightfield has no inside, so a body that is left under one falls for ever. Avian also lets a body sleep on when
//! the collider that it rests on is replaced.

use avian3d::physics_transform::PhysicsTransformConfig;
use avian3d::prelude::*;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::pieces::{Piece, to_world};

/// Ground before and after a change.
pub(super) struct Change<'a> {
    pub old: &'a [Piece],
    pub new: &'a [Piece],
    /// The part of it that an edit has moved, in its entity's space. There, a body whose ground sinks is left to fall.
    /// With `None` all of it is new, and such a body is carried down.
    pub edited: Option<Rect>,
}

/// A box round a body, in the space of the ground's entity.
struct Bounds {
    low: Vec3,
    high: Vec3,
}

impl Bounds {
    fn of(points: impl Iterator<Item = Vec3>) -> Option<Self> {
        let each = points.map(|point| Self { low: point, high: point });
        each.reduce(|all, one| Self { low: all.low.min(one.low), high: all.high.max(one.high) })
    }

    /// Its middle first, and then 8 points round that.
    fn footprint(&self) -> impl Iterator<Item = Vec2> {
        let shares = [0.5, 0.0, 1.0];
        (0..9).map(move |at| self.low.xz() + Vec2::new(shares[at % 3], shares[at / 3]) * (self.high - self.low).xz())
    }
}

fn corners(low: Vec3, high: Vec3) -> impl Iterator<Item = Vec3> {
    (0..8).map(move |at| Vec3::select(BVec3::new(at & 1 > 0, at & 2 > 0, at & 4 > 0), high, low))
}

impl Change<'_> {
    /// How far up a body must go, or `None` if this ground is nothing to it.
    fn lift(&self, body: &Bounds) -> Option<f32> {
        if self.edited.is_some_and(|area| area.intersect(Rect::from_corners(body.low.xz(), body.high.xz())).is_empty())
        {
            return None;
        }
        let height = |pieces: &[Piece], point| pieces.iter().find_map(|piece| piece.height_at(point));
        let under: Vec<_> =
            body.footprint().filter_map(|point| height(self.old, point).zip(height(self.new, point))).collect();
        // What was wholly under the old ground is in a cave, or on another terrain.
        under.iter().find(|(old, _)| body.high.y >= *old)?;
        // After this lift, the ground reaches no further into the box at any point than it did before.
        let lift = under.iter().map(|(old, new)| new - old.max(body.low.y)).fold(f32::MIN, f32::max);
        let clearance = under.iter().map(|(old, _)| body.low.y - old).fold(f32::MAX, f32::min).max(0.0);
        let is_resting = clearance <= 0.25 * (body.high.y - body.low.y);
        // With its clearance kept, a body that lay on another still does.
        Some(if lift > 0.0 || (is_resting && self.edited.is_none()) { lift + clearance } else { 0.0 })
    }
}

/// Moves and wakes the bodies on `ground`.
pub(super) fn follow(world: &mut World, ground: Entity, change: &Change) {
    if change.old.is_empty()
        || world.entity(ground).contains::<Sensor>()
        || world.entity(ground).contains::<ColliderDisabled>()
    {
        return;
    }
    let from_ground = to_world(world, ground);
    let (to_ground, layers) =
        (from_ground.inverse(), world.get::<CollisionLayers>(ground).copied().unwrap_or_default());
    let movable = |bodies: Query<(Entity, &RigidBody), (With<RigidBodyColliders>, Without<RigidBodyDisabled>)>| {
        bodies.iter().filter(|(_, kind)| !kind.is_static()).map(|(body, _)| body).collect::<Vec<_>>()
    };
    for body in world.run_system_cached(movable).unwrap_or_default().into_iter().filter(|&body| body != ground) {
        let Some(lift) = bounds_of(world, body, to_ground, layers).and_then(|bounds| change.lift(&bounds)) else {
            continue;
        };
        if lift != 0.0 {
            shift(world, body, from_ground.transform_vector3(Vec3::Y * lift));
        }
        if world.entity(body).contains::<Sleeping>() {
            _ = WakeBody(body).apply(world);
        }
    }
}

/// Whether the game moves its bodies by their transforms, which is usual.
fn goes_by_transforms(world: &World, body: Entity) -> bool {
    let is_synced = |config: &PhysicsTransformConfig| config.transform_to_position && config.position_to_transform;
    world.get_resource().is_none_or(is_synced) && world.entity(body).contains::<Transform>()
}

/// Of those of a body's colliders that the ground would stop.
fn bounds_of(world: &World, body: Entity, to_ground: Affine3A, ground_layers: CollisionLayers) -> Option<Bounds> {
    let corners_of = |entity: Entity| {
        let own = world
            .get_entity(entity)
            .ok()
            .filter(|own| !own.contains::<Sensor>() && !own.contains::<ColliderDisabled>())?;
        own.get::<CollisionLayers>().filter(|layers| layers.interacts_with(ground_layers))?;
        let (rotation, position) = if goes_by_transforms(world, body) {
            let (_, rotation, position) = to_world(world, entity).to_scale_rotation_translation();
            (rotation, position)
        } else {
            (own.get::<Rotation>()?.0, own.get::<Position>()?.0)
        };
        let aabb = own.get::<Collider>()?.aabb(position, rotation);
        Some(corners(aabb.min, aabb.max).map(move |corner| to_ground.transform_point3(corner)))
    };
    Bounds::of(world.get::<RigidBodyColliders>(body)?.iter().filter_map(corners_of).flatten())
}

/// Avian prefers a changed position to a changed transform, so to change both would undo a move that the game makes
/// next, as when it puts a player on a site of the new level.
fn shift(world: &mut World, body: Entity, by: Vec3) {
    if goes_by_transforms(world, body) {
        let to_parent =
            world.get::<ChildOf>(body).map_or(Affine3A::IDENTITY, |of| to_world(world, of.parent()).inverse());
        world
            .get_mut::<Transform>(body)
            .into_iter()
            .for_each(|mut own| own.translation += to_parent.transform_vector3(by));
    } else if let Some(mut position) = world.get_mut::<Position>(body) {
        position.0 += by;
    }
}
