//! A piece of ground as a collider, and the child that carries it.

use avian3d::collider_tree::ColliderTreeProxyKey;
use avian3d::collision::collider::EnlargedAabb;
use avian3d::parry::shape::SharedShape;
use avian3d::prelude::{Collider, ColliderAabb, RigidBody};
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::markers::GroundCollider;
use crate::heightmap::Heightfield;
use crate::plugin::children::Spawned;
use crate::plugin::{Terrain, shape_of};

/// It is cheap to clone.
#[derive(Clone)]
pub(super) struct Piece {
    pub shape: SharedShape,
    /// In the space of the ground's entity.
    pub centre: Vec3,
    /// Whether the shape is the ground's mirror image along x.
    pub is_mirrored: bool,
}

impl Piece {
    pub fn new(field: Heightfield, is_mirrored: bool) -> Self {
        Self { centre: field.centre.into(), shape: shape_of(field, is_mirrored), is_mirrored }
    }

    /// A mirrored child of mirrored ground is the right way round in the world, as Avian needs it to be.
    fn flip(&self) -> Vec3 {
        Vec3::new(if self.is_mirrored { -1.0 } else { 1.0 }, 1.0, 1.0)
    }

    pub fn spawn(&self, world: &mut World, ground: Entity) -> Entity {
        let place = Transform::from_translation(self.centre).with_scale(self.flip());
        let child = (GroundCollider, Spawned, Collider::from(self.shape.clone()), place, ChildOf(ground));
        // Avian places the colliders of a body anew at every step, so each piece that can be is a body of its own.
        let is_carried = world.get::<RigidBody>(ground).is_some_and(|body| !body.is_static());
        let child = if is_carried { world.spawn(child) } else { world.spawn((child, RigidBody::Static)) }.id();
        self.widen_bounds(world, child);
        child
    }

    /// Makes it the collider of an entity that may have one.
    pub fn put_on(&self, world: &mut World, carrier: Entity) {
        _ = world.get_entity_mut(carrier).map(|mut carrier| _ = carrier.insert(Collider::from(self.shape.clone())));
        self.widen_bounds(world, carrier);
    }

    /// The same for one that has, and quicker, since no observer is told.
    pub fn swap_onto(&self, world: &mut World, carrier: Entity) {
        world.get_mut::<Collider>(carrier).into_iter().for_each(|mut collider| collider.set_shape(self.shape.clone()));
        self.widen_bounds(world, carrier);
    }

    /// Until its next step, Avian keeps an old shape's bounds, and gives a new one those that it would have with no
    /// scale. Rays would miss whatever lies outside them.
    fn widen_bounds(&self, world: &mut World, carrier: Entity) {
        let needed = self.bounds_on(world, carrier);
        let Ok(mut carrier) = world.get_entity_mut(carrier) else { return };
        let Some(collider) = carrier.get::<Collider>().cloned() else { return };
        if let Some(mut bounds) = carrier.get_mut::<EnlargedAabb>().filter(|bounds| !bounds.get().contains(&needed)) {
            *bounds = EnlargedAabb::new(needed.merged(bounds.get()));
            carrier.insert(collider);
        }
    }

    fn bounds_on(&self, world: &World, carrier: Entity) -> ColliderAabb {
        let (own, to_world) = (self.shape.compute_local_aabb(), to_world(world, carrier));
        ColliderAabb::new(to_world.transform_point3(own.center()), to_world.matrix3.abs() * own.half_extents())
    }

    /// The height of its triangles at an x and a z in the space of the ground's entity.
    pub fn height_at(&self, xz: Vec2) -> Option<f32> {
        let (field, point) = (self.shape.as_heightfield()?, (Vec3::new(xz.x, 0.0, xz.y) - self.centre) * self.flip());
        let (row, column) = field.cell_at_point(point)?;
        let (one, other) = field.triangles_at(row, column);
        let on_plane = [one?, other?].map(|triangle| {
            let [a, b, c] = [triangle.a, triangle.b, triangle.c];
            let weight = |from: Vec3, to: Vec3| (to - from).xz().perp_dot((point - from).xz());
            let weights = Vec3::new(weight(b, c), weight(c, a), weight(a, b));
            let weights = weights / weights.element_sum();
            (weights.min_element(), weights.dot(Vec3::new(a.y, b.y, c.y)))
        });
        // Outside a triangle, one of the weights is negative.
        on_plane.into_iter().max_by(|one, other| one.0.total_cmp(&other.0)).map(|found| found.1)
    }
}

/// Worked out afresh, since an entity that has just been spawned or moved has no global transform to go by yet.
pub(super) fn to_world(world: &World, entity: Entity) -> Affine3A {
    let ancestors = std::iter::successors(Some(entity), |&child| world.get::<ChildOf>(child).map(ChildOf::parent));
    ancestors
        .map_while(|entity| world.get::<Transform>(entity))
        .fold(Affine3A::IDENTITY, |own, of| of.compute_affine() * own)
}

pub(super) fn is_mirrored(world: &World, entity: Entity) -> bool {
    to_world(world, entity).matrix3.determinant() < 0.0
}

pub(super) fn despawn(world: &mut World, child: Entity) {
    // The game may have despawned it already.
    _ = world.try_despawn(child);
}

/// A clone comes with its original's place in Avian's tree of colliders, and Avian would take that from the original.
pub(super) fn forget_cloned_place(
    added: On<Add, ColliderTreeProxyKey>,
    mut keys: Query<&mut ColliderTreeProxyKey, Or<(With<Terrain>, With<GroundCollider>)>>,
) {
    keys.get_mut(added.entity).into_iter().for_each(|mut key| *key = ColliderTreeProxyKey::PLACEHOLDER);
}
