//! A vertex of the ground, and the attributes that a mesh has it in.

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;

/// Attributes of the ground's meshes, of four bytes each, that a shader reads as numbers from 0 to 1.
///
/// The first has the weights of sand, grass, forest and scree. The second has those of rock, snow and road, and then
/// how lush the turf is.
pub const ATTRIBUTE_COVERS: [MeshVertexAttribute; 2] =
    [attribute("Covers", 0, VertexFormat::Unorm8x4), attribute("MoreCovers", 1, VertexFormat::Unorm8x4)];
pub(in crate::render) const ATTRIBUTE_TRAITS: MeshVertexAttribute = attribute("Traits", 2, VertexFormat::Unorm8x4);
/// The x and the z in the entity's own space, wherever the chunk's origin is.
pub(in crate::render) const ATTRIBUTE_PLACE: MeshVertexAttribute = attribute("Place", 3, VertexFormat::Float32x2);

pub(super) const fn attribute(name: &'static str, number: u64, format: VertexFormat) -> MeshVertexAttribute {
    MeshVertexAttribute::new(name, 0x1a9d_4ace_0000 + number, format)
}

#[derive(Clone, Copy, Default)]
pub(in crate::render) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub colour: Vec4,
    /// 1 where accessible, and 1 where walkable.
    pub masks: Vec2,
    /// Its altitude and how hollow it is, as shares of the map's side.
    pub lie: Vec2,
    pub covers: [[u8; 4]; 2],
    /// Whether a river or a lake is over it, how near one is, where it lies across a road, and whether that is known.
    pub traits: [u8; 4],
    /// The height of the river or the lake over it, and its current.
    pub water: Option<(f32, Vec2)>,
}

/// A share from 0 to 1.
pub(super) fn byte(share: f32) -> u8 {
    (255.0 * share + 0.5) as u8
}

pub(super) fn put_in(mesh: &mut Mesh, vertices: &[Vertex], origin: Vec3, has_colours: bool) {
    fn list<T>(vertices: &[Vertex], of: impl Fn(&Vertex) -> T) -> Vec<T> {
        vertices.iter().map(of).collect()
    }
    mesh.insert_attribute(Mesh::ATTRIBUTE_NORMAL, list(vertices, |own| own.normal.to_array()));
    mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, list(vertices, |own| own.masks.to_array()));
    mesh.insert_attribute(Mesh::ATTRIBUTE_UV_1, list(vertices, |own| own.lie.to_array()));
    mesh.insert_attribute(ATTRIBUTE_PLACE, list(vertices, |own| (origin + own.position).xz().to_array()));
    mesh.insert_attribute(ATTRIBUTE_TRAITS, VertexAttributeValues::Unorm8x4(list(vertices, |own| own.traits)));
    for (half, attribute) in ATTRIBUTE_COVERS.into_iter().enumerate() {
        mesh.insert_attribute(attribute, VertexAttributeValues::Unorm8x4(list(vertices, |own| own.covers[half])));
    }
    if has_colours {
        mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, list(vertices, |own| own.colour.to_array()));
    }
}
