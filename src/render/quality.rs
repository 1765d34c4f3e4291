//! How much is drawn, and how well.

use bevy::prelude::*;
use bevy::render::render_resource::RenderPipelineDescriptor;
use bevy::render::renderer::RenderAdapterInfo;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Quality>().register_type::<Quality>();
    app.init_resource::<TerrainDetail>().register_type::<TerrainDetail>();
}

/// How well ground, water and plants are drawn. It can be changed at any time, and moves no plant.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[reflect(Resource, Default)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub enum Quality {
    /// For a software GPU. Directional and ambient light only, with no shadows, decals or bumps. Meshes are coarser,
    /// and plants fade sooner.
    Low,
    /// All of Bevy's lighting.
    #[default]
    Medium,
    /// Plants keep their detail further out.
    High,
}

impl Quality {
    /// Low on a software GPU, and Medium on any other.
    pub fn suiting(adapter: &RenderAdapterInfo) -> Self {
        // Bevy does not export the type that this would be compared with.
        if format!("{:?}", adapter.device_type) == "Cpu" { Self::Low } else { Self::Medium }
    }

    /// A chunk is not split once it is this many of its own sides away.
    pub(super) fn far_enough(self) -> f64 {
        if self == Self::Low { 0.8 } else { 3.5 }
    }

    /// What a plant's reach is multiplied by, and what the distances are at which it gets simpler.
    pub(super) fn plant_ranges(self) -> [f32; 2] {
        match self {
            Self::Low => [0.4, 0.2],
            Self::Medium => [1.0, 1.0],
            Self::High => [1.4, 1.8],
        }
    }
}

/// How much is drawn and uploaded. A chunk has 8192 triangles and takes about 350 kB.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Default)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub struct TerrainDetail {
    /// About the most chunks that one terrain is drawn with, all round its viewers. 200 unless set.
    pub chunks: usize,
    /// The most chunks that are uploaded in a frame, over all terrains and apart from edits. 16 unless set. Plants are
    /// brought in at a pace to match.
    pub uploads_a_frame: usize,
    /// Whether meshes stay in the main world too, where `MeshRayCast` and other crates can read them. That takes their
    /// memory twice over, so it is off unless set.
    pub keeps_meshes: bool,
}

impl Default for TerrainDetail {
    fn default() -> Self {
        Self { chunks: 200, uploads_a_frame: 16, keeps_meshes: false }
    }
}

/// Turns on a shader's `#ifdef name` in both of its stages.
pub(super) fn define(descriptor: &mut RenderPipelineDescriptor, name: &str, is_on: bool) {
    let fragment = descriptor.fragment.as_mut().map(|stage| &mut stage.shader_defs);
    for defined in fragment.into_iter().chain([&mut descriptor.vertex.shader_defs]).filter(|_| is_on) {
        defined.push(name.into());
    }
}
