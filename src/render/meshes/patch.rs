//! A chunk's grid of vertices.

use std::sync::OnceLock;

use bevy::prelude::*;

use super::vertices::Vertex;

pub(in crate::render) struct Patch {
    /// What its positions are counted from.
    pub origin: Vec3,
    /// The columns and the rows of the ground that it has vertices on.
    pub lines: [Vec<i64>; 2],
    /// Row by row.
    pub vertices: Vec<Vertex>,
    /// Its triangles, once they have been worked out.
    pub indices: OnceLock<Vec<u16>>,
}

impl Patch {
    /// `vertex` is given each one's index, and its column and row on the ground.
    pub fn new(origin: Vec3, lines: [Vec<i64>; 2], vertex: impl Fn(usize, [i64; 2]) -> Vertex) -> Self {
        let width = lines[0].len();
        let vertices = (0..width * lines[1].len()).map(|at| vertex(at, [lines[0][at % width], lines[1][at / width]]));
        Self { origin, vertices: vertices.collect(), lines, indices: OnceLock::new() }
    }

    pub fn size(&self) -> [usize; 2] {
        self.lines.each_ref().map(Vec::len)
    }

    pub fn index(&self, [across, down]: [usize; 2]) -> usize {
        down * self.lines[0].len() + across
    }
}
