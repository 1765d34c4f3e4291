//! The material of the sea, the lakes and the rivers.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use crate::render::quality::{Quality, define};
use crate::render::subject::{Look, Subject};

/// `water.wgsl` says what the numbers are.
#[derive(Asset, AsBindGroup, TypePath, Clone)]
#[bind_group_data(Quality)]
pub(super) struct WaterMaterial {
    #[uniform(100)]
    colours: [Vec4; 3],
    #[uniform(100)]
    measures: Vec4,
    #[texture(102, dimension = "2d_array")]
    #[sampler(103)]
    patterns: Handle<Image>,
    quality: Quality,
}

impl From<&WaterMaterial> for Quality {
    fn from(material: &WaterMaterial) -> Self {
        material.quality
    }
}

impl WaterMaterial {
    pub fn new(subject: &Subject, look: &Look, patterns: &Handle<Image>) -> Self {
        let [_, lush, _, _, rock, .., shallows, depths] =
            look.palette.linear().map(|colour| Vec3::from(colour).extend(1.0));
        // Where the turf is parched, the banks are bare.
        let banks = lush.lerp(1.5 * rock, look.parchedness());
        let measures = Vec4::new(subject.side(), if look.morphs() { 0.003 } else { 0.0003 }, 0.0, 0.0);
        Self { colours: [shallows, depths, banks], measures, patterns: patterns.clone(), quality: look.quality }
    }
}

impl Material for WaterMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/water.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Blend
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
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        define(descriptor, "PLAIN", key.bind_group_data == Quality::Low);
        Ok(())
    }
}
