//! The materials of ground and water: Bevy's standard one, with fine detail and the walkable overlay on top.

use bevy::asset::embedded_asset;
use bevy::pbr::{ExtendedMaterial, MaterialExtension};
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

use super::TerrainPart;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "terrain.wgsl");
    app.add_plugins(MaterialPlugin::<TerrainMaterial>::default()).init_resource::<Materials>();
}

pub(super) type TerrainMaterial = ExtendedMaterial<StandardMaterial, Detail>;

#[derive(Asset, AsBindGroup, TypePath, Clone, Debug)]
pub(super) struct Detail {
    /// x is 1 for the overlay, and y is 1 for water. WebGL wants 16 bytes.
    #[uniform(100)]
    switches: Vec4,
}

impl MaterialExtension for Detail {
    fn fragment_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/terrain.wgsl".into()
    }
}

/// Shared by every terrain: the colours are in the meshes.
#[derive(Resource)]
pub(super) struct Materials {
    ground: Handle<TerrainMaterial>,
    overlaid: Handle<TerrainMaterial>,
    water: Handle<TerrainMaterial>,
}

impl Materials {
    pub fn of(&self, part: TerrainPart, shows_walkable: bool) -> MeshMaterial3d<TerrainMaterial> {
        MeshMaterial3d(match part {
            TerrainPart::Ground if shows_walkable => self.overlaid.clone(),
            TerrainPart::Ground | TerrainPart::Rim => self.ground.clone(),
            TerrainPart::Water => self.water.clone(),
        })
    }
}

impl FromWorld for Materials {
    fn from_world(world: &mut World) -> Self {
        let opaque_render_method = bevy::material::OpaqueRendererMethod::Forward;
        let ground =
            StandardMaterial { perceptual_roughness: 0.95, reflectance: 0.1, opaque_render_method, ..default() };
        let water = StandardMaterial {
            perceptual_roughness: 0.22,
            reflectance: 0.35,
            alpha_mode: AlphaMode::Blend,
            ..default()
        };
        let mut materials = world.resource_mut::<Assets<TerrainMaterial>>();
        let mut add = |base, switches| materials.add(TerrainMaterial { base, extension: Detail { switches } });
        Self { ground: add(ground.clone(), Vec4::ZERO), overlaid: add(ground, Vec4::X), water: add(water, Vec4::Y) }
    }
}
