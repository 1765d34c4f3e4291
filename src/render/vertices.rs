//! Vertices as a mesh has them.

use bevy::camera::primitives::Aabb;
use bevy::prelude::*;

#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub colour: Vec4,
    /// 1 where accessible, and 1 where walkable.
    pub masks: Vec2,
    /// Its altitude and how hollow it is, as shares of the map's side.
    pub lie: Vec2,
}

/// A list for each attribute, so that making a mesh of them is only a copy.
#[derive(Clone, Default)]
pub(super) struct Vertices {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    colours: Vec<[f32; 4]>,
    masks: Vec<[f32; 2]>,
    lies: Vec<[f32; 2]>,
}

impl FromIterator<Vertex> for Vertices {
    fn from_iter<I: IntoIterator<Item = Vertex>>(all: I) -> Self {
        let (positions, normals, colours, masks, lies) = Vec::from_iter(all).into_iter().map(attributes).collect();
        Self { positions, normals, colours, masks, lies }
    }
}

fn attributes(
    Vertex { position, normal, colour, masks, lie }: Vertex,
) -> ([f32; 3], [f32; 3], [f32; 4], [f32; 2], [f32; 2]) {
    (position.into(), normal.into(), colour.into(), masks.into(), lie.into())
}

impl Vertices {
    pub fn get(&self, at: usize) -> Vertex {
        let (position, normal, colour) = (self.positions[at].into(), self.normals[at].into(), self.colours[at].into());
        Vertex { position, normal, colour, masks: self.masks[at].into(), lie: self.lies[at].into() }
    }

    pub fn set(&mut self, at: usize, vertex: Vertex) {
        (self.positions[at], self.normals[at], self.colours[at], self.masks[at], self.lies[at]) = attributes(vertex);
    }

    /// `None` if there are none.
    pub fn bounds(&self) -> Option<Aabb> {
        Aabb::enclosing(self.positions.iter().map(|&position| Vec3::from(position)))
    }

    pub fn put_in(self, mesh: Mesh) -> Mesh {
        mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.masks)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, self.lies)
    }
}
