//! The material of one kind of the crate's own plants.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use crate::render::quality::{Quality, define};

#[derive(Asset, AsBindGroup, TypePath, Clone)]
#[bind_group_data(Quality)]
pub(in crate::render) struct PlantMaterial {
    /// `plant_io.wgsl` says what they are.
    #[uniform(100)]
    pub measures: Vec4,
    #[texture(101, sample_type = "float", filterable = false)]
    pub viewers: Handle<Image>,
    #[texture(102, dimension = "2d_array")]
    #[sampler(103)]
    pub patterns: Handle<Image>,
    #[texture(106, sample_type = "float", filterable = false)]
    pub table: Handle<Image>,
    pub quality: Quality,
}

impl From<&PlantMaterial> for Quality {
    fn from(material: &PlantMaterial) -> Self {
        material.quality
    }
}

impl Material for PlantMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/plant_vertex.wgsl".into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn fragment_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/plant.wgsl".into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/plant_prepass.wgsl".into()
    }

    fn alpha_mode(&self) -> AlphaMode {
        if self.measures.y > 0.0 { AlphaMode::Mask(0.5) } else { AlphaMode::Opaque }
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let attributes =
            [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL, Mesh::ATTRIBUTE_UV_0, Mesh::ATTRIBUTE_COLOR];
        let attributes = attributes.into_iter().zip(0..).map(|(own, location)| own.at_shader_location(location));
        descriptor.vertex.buffers = vec![layout.0.get_layout(&Vec::from_iter(attributes))?];
        descriptor.primitive.cull_mode = None;
        define(descriptor, "PLAIN", key.bind_group_data == Quality::Low);
        Ok(())
    }
}
