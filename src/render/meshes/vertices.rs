//! The vertices of the ground, and the attributes that a mesh has them in.

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;

use crate::render::subject::Look;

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
pub(super) struct Vertex {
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

/// A list for each attribute, as a mesh has them, so that to make one is only to copy them.
#[derive(Clone)]
pub(super) struct Vertices {
    /// What the positions are counted from.
    pub origin: Vec3,
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    colours: Option<Vec<[f32; 4]>>,
    masks: Vec<[f32; 2]>,
    lies: Vec<[f32; 2]>,
    places: Vec<[f32; 2]>,
    pub covers: [Vec<[u8; 4]>; 2],
    traits: Vec<[u8; 4]>,
    pub waters: Vec<Option<(f32, Vec2)>>,
}

impl Vertices {
    /// `vertex` is given each one's index.
    pub fn new(look: &Look, origin: Vec3, count: usize, vertex: impl Fn(usize) -> Vertex) -> Self {
        let mut all = Self {
            origin,
            positions: vec![[0.0; 3]; count],
            normals: vec![[0.0; 3]; count],
            colours: look.has_colours().then(|| vec![[0.0; 4]; count]),
            masks: vec![[0.0; 2]; count],
            lies: vec![[0.0; 2]; count],
            places: vec![[0.0; 2]; count],
            covers: [vec![[0; 4]; count], vec![[0; 4]; count]],
            traits: vec![[0; 4]; count],
            waters: vec![None; count],
        };
        (0..count).for_each(|index| all.set(index, vertex(index)));
        all
    }

    pub fn set(&mut self, index: usize, vertex: Vertex) {
        self.positions[index] = vertex.position.into();
        self.normals[index] = vertex.normal.into();
        self.colours.iter_mut().for_each(|colours| colours[index] = vertex.colour.into());
        self.masks[index] = vertex.masks.into();
        self.lies[index] = vertex.lie.into();
        self.places[index] = (self.origin + vertex.position).xz().into();
        [self.covers[0][index], self.covers[1][index]] = vertex.covers;
        self.traits[index] = vertex.traits;
        self.waters[index] = vertex.water;
    }

    pub fn position(&self, index: usize) -> Vec3 {
        self.positions[index].into()
    }

    /// All but the positions.
    pub fn put_in(&self, mesh: &mut Mesh) {
        mesh.insert_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals.clone());
        mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, self.masks.clone());
        mesh.insert_attribute(Mesh::ATTRIBUTE_UV_1, self.lies.clone());
        mesh.insert_attribute(ATTRIBUTE_PLACE, self.places.clone());
        mesh.insert_attribute(ATTRIBUTE_TRAITS, VertexAttributeValues::Unorm8x4(self.traits.clone()));
        for (attribute, covers) in ATTRIBUTE_COVERS.into_iter().zip(&self.covers) {
            mesh.insert_attribute(attribute, VertexAttributeValues::Unorm8x4(covers.clone()));
        }
        if let Some(colours) = &self.colours {
            mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, colours.clone());
        }
    }
}
