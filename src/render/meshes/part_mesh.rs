//! A mesh that is ready for an entity.

use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::vertices::Vertices;
use crate::render::part::TerrainPart;
use crate::render::subject::Look;

pub(in crate::render) struct PartMesh {
    pub part: TerrainPart,
    pub origin: Vec3,
    pub mesh: Mesh,
    pub bounds: Aabb,
}

impl PartMesh {
    /// With positions alone, or `None` if there are none.
    pub(super) fn new(
        look: &Look,
        part: TerrainPart,
        origin: Vec3,
        positions: Vec<[f32; 3]>,
        indices: Vec<u16>,
    ) -> Option<Self> {
        let bounds = Aabb::enclosing(positions.iter().map(|&position| Vec3::from(position)))?;
        let usage = if look.keeps_meshes { RenderAssetUsages::all() } else { RenderAssetUsages::RENDER_WORLD };
        let mesh = Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_indices(Indices::U16(indices));
        Some(Self { part, origin, mesh, bounds })
    }

    pub(super) fn of_ground(look: &Look, part: TerrainPart, vertices: &Vertices, indices: Vec<u16>) -> Option<Self> {
        let mut made = Self::new(look, part, vertices.origin, vertices.positions.clone(), indices)?;
        vertices.put_in(&mut made.mesh);
        Some(made)
    }
}

/// Each of `cells` is its top left, top right, bottom left and bottom right. It is split from its bottom left to its
/// top right, as the height queries and the colliders have it.
pub(super) fn triangles(look: &Look, cells: impl Iterator<Item = [usize; 4]>) -> Vec<u16> {
    let halves = cells.flat_map(|[top_left, top_right, bottom_left, bottom_right]| {
        [[top_left, bottom_left, top_right], [top_right, bottom_left, bottom_right]]
    });
    let wound = |[a, b, c]: [usize; 3]| if look.is_mirrored { [a, c, b] } else { [a, b, c] };
    halves.filter(|[a, b, c]| a != b && b != c && a != c).flat_map(wound).map(|index| index as u16).collect()
}

/// Cells that each have four vertices of their own.
pub(super) fn separate_cells(vertices: std::ops::Range<usize>) -> impl Iterator<Item = [usize; 4]> {
    vertices.step_by(4).map(|first| [0, 1, 2, 3].map(|at| first + at))
}
