//! The cut through the ground at a level's rim, so that the map looks solid.

use bevy::prelude::*;

use super::part_mesh::{PartMesh, separate_cells, triangles};
use super::patch::Patch;
use super::source::Source;
use super::vertices::{Vertex, Vertices};
use crate::render::layout::Bounds;
use crate::render::part::TerrainPart;

/// An edge of a cell on the rim: the way out, and its vertices from left to right as they are seen from there.
pub(super) type Edge = (Vec3, [usize; 2]);

pub(super) fn sides(bounds: Bounds, patch: &Patch) -> Vec<Edge> {
    let (Bounds::Finite(last), [width, height], [columns, rows]) = (bounds, patch.size(), &patch.lines) else {
        return Vec::new();
    };
    let sides: [(bool, Vec3, Vec<usize>); 4] = [
        (rows[height - 1] == last[1], Vec3::Z, (0..width).map(|column| (height - 1) * width + column).collect()),
        (columns[width - 1] == last[0], Vec3::X, (0..height).rev().map(|row| row * width + width - 1).collect()),
        (rows[0] == 0, Vec3::NEG_Z, (0..width).rev().collect()),
        (columns[0] == 0, Vec3::NEG_X, (0..height).map(|row| row * width).collect()),
    ];
    let on_rim = sides.iter().filter(|side| side.0);
    on_rim.flat_map(|(_, out, side)| side.windows(2).map(|ends| (*out, [ends[0], ends[1]]))).collect()
}

pub(super) fn wall(source: &Source, patch: &Patch, edges: &[Edge]) -> Option<PartMesh> {
    let mut vertices = Vec::new();
    for &(normal, ends) in edges {
        let at = |top: Vec3, y: f32, shade: f32| Vertex {
            position: top.with_y(y),
            normal,
            colour: (Vec3::from(source.paint.strata()) * shade).extend(1.0),
            lie: Vec2::new(y / source.subject.side(), 0.0),
            covers: [[0; 4], [255, 0, 0, 0]],
            ..default()
        };
        let tops = ends.map(|end| patch.vertices.position(end));
        vertices.extend(tops.map(|top| at(top, top.y, 0.6)));
        vertices.extend(tops.map(|top| at(top, source.floor(patch).min(top.y), 0.2)));
    }
    let indices = triangles(&source.look, separate_cells(0..vertices.len()));
    let vertices = Vertices::new(&source.look, patch.vertices.origin, vertices.len(), |index| vertices[index]);
    PartMesh::of_ground(&source.look, TerrainPart::Rim, &vertices, indices)
}
