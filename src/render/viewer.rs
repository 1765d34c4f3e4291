//! Where detail is wanted.

use bevy::prelude::*;

/// Marks an entity around which terrains have their finest meshes, and endless ground is drawn.
///
/// If no entity has it, meshes follow the active 3D cameras.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct TerrainViewer;
