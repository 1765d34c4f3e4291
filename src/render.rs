//! Draws each [`Terrain`](crate::plugin::Terrain) and each [`Endless`](crate::programs::Endless) as child entities:
//! chunks of ground that are coarser with distance, water, and a wall round a terrain's rim.
//!
//! | On the entity | Does |
//! |---|---|
//! | [`Plants`] | Fills the ground near the viewers with trees, rocks and grass |
//! | [`Surroundings`] | Carries the land or the sea on from a terrain's rim |
//! | [`Palette`] | Sets its colours in place of the level's own |
//! | [`CoverTextures`] | Draws covers with the game's images |
//! | [`Overlay`] | Paints a measurement over it |
//! | [`OwnMaterial`] | Takes the place of the last three |
//!
//! [`Clouds`] go on an entity of their own. The resource [`Quality`] trades looks for speed.

mod beyond;
mod chunks;
mod clouds;
mod layout;
mod materials;
mod meshes;
mod part;
mod picking;
mod plants;
mod quality;
mod streaming;
mod subject;
mod surroundings;
mod texels;
mod viewer;

use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;
pub use clouds::Clouds;
pub use materials::{CoverTexture, CoverTextures, OwnMaterial};
pub use meshes::ATTRIBUTE_COVERS;
pub use part::TerrainPart;
pub use plants::{Plant, Planted, Plants, Species};
pub use quality::{Quality, TerrainDetail};
pub use streaming::Streaming;
pub use surroundings::Surroundings;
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
        app.register_type::<Surroundings>().register_type::<Streaming>();
        app.add_plugins((quality::plugin, texels::plugin, viewer::plugin, materials::plugin, part::plugin));
        app.add_plugins((chunks::plugin, clouds::plugin, plants::plugin, picking::plugin));
        let systems = (
            (viewer::find, materials::pack_textures),
            (chunks::note_changes, chunks::revise, chunks::tell_shaders).chain_ignore_deferred(),
            (plants::update, plants::dress_new_meshes).chain_ignore_deferred(),
            streaming::mark,
        );
        app.add_systems(PostUpdate, systems.chain_ignore_deferred().in_set(LandraceSystems::Mesh));
    }

    fn finish(&self, app: &mut App) {
        materials::bake_patterns(app);
    }
}
