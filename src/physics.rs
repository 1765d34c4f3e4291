//! Avian colliders for terrains, with the same triangles as their meshes and their queries. It needs no GPU.

mod bodies;
mod endless;
mod markers;
mod pieces;
mod terrain;

use avian3d::prelude::*;
use bevy::prelude::*;
pub use markers::{ColliderAnchor, GroundCollider, NoCollider};

use crate::plugin::LandraceSystems;
use crate::plugin::children::{despawn_copies, inherit, pass_on_changes, remove};

/// Gives each [`Terrain`](crate::plugin::Terrain) a heightfield [`Collider`], and a static [`RigidBody`] if it has
/// none. A run's terrain has them before its `Improved` and `Finished` events. Avian's own plugins are the game's to add.
///
/// An [`Endless`](crate::programs::Endless) gets a child with a collider for each chunk around each
/// [`ColliderAnchor`]. So does a terrain that is [`Editable`](crate::plugin::Editable) or has a negative scale: see
/// [`GroundCollider`]. Bodies are kept on the ground when it is replaced or edited.
pub struct TerrainPhysicsPlugin;

impl Plugin for TerrainPhysicsPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<NoCollider>().register_type::<ColliderAnchor>().register_type::<GroundCollider>();
        app.add_plugins(terrain::plugin).add_observer(pieces::forget_cloned_place);
        // Every collider must have layers.
        inherit::<GroundCollider, CollisionLayers>(app, |_, child| _ = child.try_insert(CollisionLayers::default()));
        inherit::<GroundCollider, Friction>(app, remove::<_, Friction>);
        inherit::<GroundCollider, Restitution>(app, remove::<_, Restitution>);
        inherit::<GroundCollider, CollisionMargin>(app, remove::<_, CollisionMargin>);
        inherit::<GroundCollider, Sensor>(app, remove::<_, Sensor>);
        inherit::<GroundCollider, ColliderDisabled>(app, remove::<_, ColliderDisabled>);
        inherit::<GroundCollider, CollisionEventsEnabled>(app, remove::<_, CollisionEventsEnabled>);
        inherit::<GroundCollider, ActiveCollisionHooks>(app, remove::<_, ActiveCollisionHooks>);
        let systems = (
            despawn_copies::<GroundCollider>,
            pass_on_changes::<GroundCollider, Friction>,
            pass_on_changes::<GroundCollider, Restitution>,
            pass_on_changes::<GroundCollider, CollisionMargin>,
            terrain::follow,
            endless::follow_anchors,
        );
        app.add_systems(PreUpdate, systems.in_set(LandraceSystems::Colliders));
    }
}
