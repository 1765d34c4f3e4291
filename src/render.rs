//! Draws each [`Terrain`](crate::plugin::Terrain) as child entities: chunks of ground, water, and a wall round the rim.
//!
//! A [`Palette`] on the terrain's entity sets its colours, and an [`Overlay`] paints a measurement over them.

mod chunks;
mod material;
mod meshes;

use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;
pub use chunks::TerrainPart;

use crate::plugin::{LandraceSystems, component};
use crate::shading::{Overlay, Palette};

component!(Overlay);
component!(Palette);

/// Meshes terrains on the workers, and draws them.
pub struct TerrainRenderPlugin;

impl Plugin for TerrainRenderPlugin {
    fn build(&self, app: &mut App) {
        let meshing = LandraceSystems::Mesh
            .before(TransformSystems::Propagate)
            .before(VisibilitySystems::VisibilityPropagate)
            .before(VisibilitySystems::CalculateBounds)
            .before(bevy::asset::AssetEventSystems);
        app.configure_sets(PostUpdate, meshing);
        app.add_plugins((material::plugin, chunks::plugin));
    }
}
