//! Where detail is wanted.

use bevy::prelude::*;

/// Marks an entity around which terrains have their finest meshes, and endless ground is drawn.
///
/// If no entity has it, meshes follow the active 3D cameras that share a render layer with their terrain.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::render"]
#[require(Transform)]
pub struct TerrainViewer;
