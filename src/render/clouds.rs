//! Clouds over whatever sky a game has.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use super::materials::Patterns;
use crate::plugin::LandraceSystems;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Clouds>().add_plugins(MaterialPlugin::<CloudMaterial>::default());
    app.add_systems(PostUpdate, draw.in_set(LandraceSystems::Mesh)).add_observer(stop_drawing);
}

/// On an entity of its own, draws heaped clouds that drift over every camera, lit by the directional lights.
///
/// They are a backdrop, 50 km from the camera: nothing flies through them, and they cast no shadows.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::render"]
#[require(Transform, Visibility, NoFrustumCulling, NotShadowCaster, Pickable::IGNORE)]
#[non_exhaustive]
pub struct Clouds {
    /// From 0 for a clear sky to 1 for an overcast one. 0.35 unless set.
    pub cover: f32,
    /// How fast they drift along x and z, in metres a second at a height of a kilometre.
    pub wind: Vec2,
}

impl Default for Clouds {
    fn default() -> Self {
        Self { cover: 0.35, wind: Vec2::new(7.0, 4.0) }
    }
}

impl Clouds {
    /// With this [`cover`](Self::cover).
    pub fn covering(cover: f32) -> Self {
        Self { cover, ..default() }
    }
}

#[derive(Asset, AsBindGroup, TypePath, Clone)]
struct CloudMaterial {
    /// How far they have drifted, in kilometres.
    #[uniform(100)]
    drift: Vec2,
    #[uniform(100)]
    cover: f32,
    /// WebGL2 wants a uniform of 16 bytes.
    #[uniform(100)]
    padding: f32,
    #[texture(102, dimension = "2d_array")]
    #[sampler(103)]
    patterns: Handle<Image>,
}

impl Material for CloudMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/clouds.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Premultiplied
    }

    /// They are drawn before all else that is translucent.
    fn depth_bias(&self) -> f32 {
        f32::MIN
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        _: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        descriptor.primitive.cull_mode = None;
        Ok(())
    }
}

fn draw(
    mut commands: Commands,
    skies: Query<(Entity, &Clouds, Option<&MeshMaterial3d<CloudMaterial>>)>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<CloudMaterial>>),
    (patterns, time): (Res<Patterns>, Option<Res<Time>>),
) {
    let seconds = time.map_or(0.0, |time| time.delta_secs());
    for (entity, &Clouds { cover, wind }, material) in &skies {
        if let Some(mut material) = material.and_then(|material| materials.get_mut(material)) {
            let step = wind * seconds / 1000.0;
            material.drift += if step.is_finite() { step } else { Vec2::ZERO };
            material.cover = cover;
            continue;
        }
        let material = CloudMaterial { drift: Vec2::ZERO, cover, padding: 0.0, patterns: patterns.plain.clone() };
        let dome = Sphere::new(1.0).mesh().uv(16, 8);
        commands.entity(entity).try_insert((Mesh3d(meshes.add(dome)), MeshMaterial3d(materials.add(material))));
    }
}

fn stop_drawing(removal: On<Remove, Clouds>, mut commands: Commands) {
    commands.entity(removal.entity).try_remove::<(Mesh3d, MeshMaterial3d<CloudMaterial>)>();
}
