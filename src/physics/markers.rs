//! The components by which a game steers the colliders, and knows them.

use bevy::prelude::*;

/// Keeps colliders off a terrain, such as one that is bred out of sight. Removing it puts them on.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::physics"]
pub struct NoCollider;

/// Marks an entity around which endless ground has colliders. Put it on each body that is to stand there.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::physics"]
#[require(Transform)]
pub struct ColliderAnchor;

/// Marks a child that is a piece of the collider of its parent, which is endless ground or a terrain.
///
/// It takes its parent's `CollisionLayers`, `Friction`, `Restitution`, `CollisionMargin`, `Sensor`, `ColliderDisabled`,
/// `CollisionEventsEnabled` and `ActiveCollisionHooks`. It is a static body of its own, unless its parent is a body that moves.
#[derive(Component, Clone, Copy, Debug, Reflect)]
#[reflect(Component)]
#[type_path = "bevy_landrace::physics"]
#[non_exhaustive]
pub struct GroundCollider;
