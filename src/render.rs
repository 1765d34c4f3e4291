//! Draws each [`Terrain`](crate::plugin::Terrain) and each [`Endless`](crate::programs::Endless) as child entities:
//! chunks of ground that are coarser with distance, water, and a wall round a terrain's rim.
//!
//! A [`Palette`] on the entity sets its colours in place of the level's own, an [`Overlay`] paints a measurement over them, and an [`OwnMaterial`]
//! takes the place of both.

mod chunks;
mod layout;
mod material;
mod meshes;
mod part;
mod picking;
mod source;
mod subject;
mod vertices;
mod viewer;

use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;
pub use chunks::TerrainDetail;
pub use material::OwnMaterial;
pub use part::TerrainPart;
pub use viewer::TerrainViewer;

use crate::plugin::{LandraceSystems, component, register_with_default};
use crate::shading::Overlay;
use crate::surface::Palette;

component!(Overlay);
component!(Palette);

/// Meshes terrains on the workers, draws them, and lets Bevy's picking find them.
pub struct TerrainRenderPlugin;

impl Plugin for TerrainRenderPlugin {
    fn build(&self, app: &mut App) {
        let meshing = LandraceSystems::Mesh
            .before(TransformSystems::Propagate)
            .before(VisibilitySystems::VisibilityPropagate)
            .before(VisibilitySystems::CalculateBounds)
            .before(bevy::asset::AssetEventSystems);
        app.configure_sets(PostUpdate, meshing);
        app.add_plugins((register_with_default::<Palette>, register_with_default::<Overlay>));
        app.add_plugins((material::plugin, part::plugin, chunks::plugin, picking::plugin));
    }
}
