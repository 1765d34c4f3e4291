//! The material of the ground.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use super::cover_textures::Packed;
use crate::render::beyond::sea_round;
use crate::render::layout::CELLS;
use crate::render::meshes::{
    ATTRIBUTE_COARSE_COVERS, ATTRIBUTE_COARSE_NORMAL, ATTRIBUTE_COARSE_RISES, ATTRIBUTE_COVERS, ATTRIBUTE_PLACE,
    ATTRIBUTE_TRAITS,
};
use crate::render::quality::{Quality, define};
use crate::render::subject::{Look, Subject};
use crate::shading::Overlay;

/// `ground_look.wgsl` says what the numbers are.
#[derive(Asset, AsBindGroup, TypePath, Clone)]
#[bind_group_data(Switches)]
pub(super) struct GroundMaterial {
    #[uniform(100)]
    colours: [Vec4; 9],
    #[uniform(100)]
    measures: Vec4,
    #[uniform(100)]
    map: Vec4,
    #[uniform(100)]
    repeats: [Vec4; 2],
    #[texture(101, sample_type = "float", filterable = false)]
    viewers: Handle<Image>,
    #[texture(102, dimension = "2d_array")]
    #[sampler(103)]
    patterns: Handle<Image>,
    #[texture(104, dimension = "2d_array")]
    own_colours: Option<Handle<Image>>,
    #[texture(105, dimension = "2d_array")]
    own_surfaces: Option<Handle<Image>>,
    switches: Switches,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Switches([(&'static str, bool); 5]);

impl From<&GroundMaterial> for Switches {
    fn from(material: &GroundMaterial) -> Self {
        material.switches
    }
}

impl GroundMaterial {
    pub fn new(subject: &Subject, look: &Look, [patterns, viewers]: [&Handle<Image>; 2], own: &Packed) -> Self {
        let (sea_level, half) = match subject {
            Subject::Level(level) => {
                (sea_round(level, look.surroundings.unwrap_or_default()), -level.heightmap().corner().xz())
            }
            Subject::Endless(_) => (subject.sea_level(), Vec2::ZERO),
        };
        let sheets = own.sheets.as_ref();
        Self {
            colours: look.palette.linear().map(|colour| Vec3::from(colour).extend(1.0)),
            measures: Vec4::new(
                subject.side(),
                sea_level.unwrap_or(-1e30),
                CELLS as f32 * subject.cell_size(),
                look.parchedness(),
            ),
            map: half.extend(look.coarsest.map_or(64.0, |level| level as f32)).extend(0.0),
            repeats: sheets.map_or(default(), |sheets| sheets.repeats),
            viewers: viewers.clone(),
            patterns: patterns.clone(),
            own_colours: sheets.map(|sheets| sheets.colours.clone()),
            own_surfaces: sheets.map(|sheets| sheets.surfaces.clone()),
            switches: Switches([
                ("PLAIN", look.quality == Quality::Low),
                ("OWN_TEXTURES", sheets.is_some()),
                ("WALKABLE", look.overlay == Overlay::Walkable),
                ("PAINTED", look.is_painted() && matches!(subject, Subject::Level(_))),
                ("OUTLINED", look.surroundings.is_some_and(|surroundings| surroundings.is_outlined)),
            ]),
        }
    }
}

impl Material for GroundMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/ground_vertex.wgsl".into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn fragment_shader() -> ShaderRef {
        "embedded://bevy_landrace/render/shaders/ground.wgsl".into()
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let ([covers, more], [coarse_covers, more_coarse]) = (ATTRIBUTE_COVERS, ATTRIBUTE_COARSE_COVERS);
        let by_location = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_UV_0,
            Mesh::ATTRIBUTE_UV_1,
            ATTRIBUTE_PLACE,
            Mesh::ATTRIBUTE_COLOR,
            covers,
            more,
            ATTRIBUTE_TRAITS,
            ATTRIBUTE_COARSE_RISES,
            ATTRIBUTE_COARSE_NORMAL,
            coarse_covers,
            more_coarse,
        ];
        let present = by_location.into_iter().zip(0..).filter(|(attribute, _)| layout.0.contains(attribute.id));
        let attributes: Vec<_> = present.map(|(attribute, location)| attribute.at_shader_location(location)).collect();
        descriptor.vertex.buffers = vec![layout.0.get_layout(&attributes)?];
        define(descriptor, "MORPHS", layout.0.contains(ATTRIBUTE_COARSE_RISES));
        key.bind_group_data.0.into_iter().for_each(|(name, is_on)| define(descriptor, name, is_on));
        Ok(())
    }
}
