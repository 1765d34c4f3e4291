//! Avian colliders for terrains, with the same triangles as their meshes and their queries. It needs no GPU.

mod endless;

use avian3d::prelude::{Collider, RigidBody};
use bevy::prelude::*;

use crate::plugin::{LandraceSystems, Terrain};

/// Gives each [`Terrain`] a heightfield [`Collider`], and a static [`RigidBody`] if it has none. A run's terrain has
/// them before its `Improved` and `Finished` events. Avian's own plugins are the game's to add.
///
/// An [`Endless`](crate::programs::Endless) gets a child with a collider for each chunk around each
/// [`ColliderAnchor`].
pub struct TerrainPhysicsPlugin;

/// Keeps colliders off a terrain, such as one that is bred out of sight. Removing it puts them on.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct NoCollider;

/// Marks an entity around which endless ground has colliders. Put it on each body that is to stand there.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct ColliderAnchor;

/// On a terrain whose collider is this plugin's, and is to go with the terrain.
#[derive(Component)]
struct OwnCollider;

impl Plugin for TerrainPhysicsPlugin {
    fn build(&self, app: &mut App) {
        app.add_observer(|on: On<Insert, (Terrain, NoCollider)>, mut commands: Commands| {
            refit_later(&mut commands, on.entity)
        });
        app.add_observer(|on: On<Remove, (Terrain, NoCollider)>, mut commands: Commands| {
            refit_later(&mut commands, on.entity)
        });
        app.add_systems(PreUpdate, (refit_changed, endless::follow_anchors).chain().in_set(LandraceSystems::Colliders));
    }
}

fn refit_later(commands: &mut Commands, terrain: Entity) {
    commands.entity(terrain).queue_silenced(|mut entity: EntityWorldMut| {
        match entity.get::<Terrain>().filter(|_| !entity.contains::<NoCollider>()).map(collider_of) {
            Some(collider) => _ = entity.insert((collider, OwnCollider)).insert_if_new(RigidBody::Static),
            None if entity.contains::<OwnCollider>() => _ = entity.remove::<(Collider, OwnCollider)>(),
            None => {}
        }
    });
}

/// A terrain that is assigned to, and not inserted, tells no observer.
fn refit_changed(
    mut commands: Commands,
    terrains: Query<(Entity, &Terrain), (Changed<Terrain>, With<OwnCollider>)>,
    colliders: Query<&Collider>,
) {
    for (entity, terrain) in &terrains {
        if !colliders.get(entity).is_ok_and(|collider| std::sync::Arc::ptr_eq(&collider.shape().0, &terrain.shape().0))
        {
            refit_later(&mut commands, entity);
        }
    }
}

fn collider_of(terrain: &Terrain) -> Collider {
    terrain.shape().clone().into()
}
