//! Where detail is wanted.

use bevy::prelude::*;

/// Marks an entity around which terrains have their finest meshes, and endless ground its chunks and colliders.
///
/// If no entity has it, meshes follow the active 3D cameras. Colliders need it on each body that is to stand on
/// endless ground.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct TerrainViewer;
