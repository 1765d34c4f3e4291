//! The children that draw a terrain, and what they take from it.

use bevy::camera::visibility::{NoFrustumCulling, RenderLayers};
use bevy::light::{NotShadowCaster, NotShadowReceiver};
use bevy::prelude::*;

use crate::plugin::LandraceSystems;
use crate::plugin::children::{despawn_copies, inherit, pass_on_changes, remove};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<TerrainPart>();
    inherit::<TerrainPart, RenderLayers>(app, remove::<_, RenderLayers>);
    inherit::<TerrainPart, NotShadowReceiver>(app, remove::<_, NotShadowReceiver>);
    inherit::<TerrainPart, NoFrustumCulling>(app, remove::<_, NoFrustumCulling>);
    inherit::<TerrainPart, NotShadowCaster>(app, |part, child| {
        if part.casts_shadows() {
            child.try_remove::<NotShadowCaster>();
        }
    });
    let systems = (despawn_copies::<TerrainPart>, pass_on_changes::<TerrainPart, RenderLayers>);
    app.add_systems(PostUpdate, systems.in_set(LandraceSystems::Mesh));
}

/// Marks the children that draw a terrain. They come and go as it changes and as viewers move.
///
/// They take its `RenderLayers`, `NotShadowCaster`, `NotShadowReceiver` and `NoFrustumCulling`.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub enum TerrainPart {
    /// A chunk of the surface.
    Ground,
    /// Some of the sea, the lakes and the rivers.
    Water,
    /// A wall from the map's rim down.
    Rim,
    /// A chunk of the ground beyond the rim.
    Surroundings,
    /// Some trees, bushes or rocks, or one plant of the game's own.
    Plants,
    /// Some grass or the like, which casts no shadow.
    Undergrowth,
}

impl TerrainPart {
    pub(super) fn casts_shadows(self) -> bool {
        !matches!(self, Self::Water | Self::Undergrowth)
    }
}
