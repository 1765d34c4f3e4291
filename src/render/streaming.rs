//! Tells a game when a terrain is all there.

use bevy::prelude::*;

use super::chunks::Meshing;
use super::materials::Packed;
use super::plants::Vegetation;

/// On a terrain's entity while meshes, textures or plants are on their way to it. A loading screen can wait for it to go.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::render"]
#[component(storage = "SparseSet")]
pub struct Streaming;

pub(super) fn mark(mut commands: Commands, terrains: Query<(Entity, &Meshing, &Vegetation, &Packed, Has<Streaming>)>) {
    for (entity, meshing, vegetation, textures, is_marked) in &terrains {
        match (meshing.is_busy() || vegetation.is_busy() || textures.is_busy(), is_marked) {
            (true, false) => _ = commands.entity(entity).try_insert(Streaming),
            (false, true) => _ = commands.entity(entity).try_remove::<Streaming>(),
            _ => {}
        }
    }
}
