//! What each vertex becomes as its chunk is about to give way to a coarser one.
//!
//! A vertex's level is that of the coarsest chunk that has it. It sinks or rises onto the surface of the next level,
//! and then goes with that onto the one after. None of this depends on the chunk, so neighbours stay joined.

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;

use super::patch::Patch;
use super::vertices::attribute;

/// The two rises, and the vertex's level.
pub(in crate::render) const ATTRIBUTE_COARSE_RISES: MeshVertexAttribute =
    attribute("CoarseRises", 4, VertexFormat::Float32x3);
pub(in crate::render) const ATTRIBUTE_COARSE_NORMAL: MeshVertexAttribute =
    attribute("CoarseNormal", 5, VertexFormat::Snorm8x4);
pub(in crate::render) const ATTRIBUTE_COARSE_COVERS: [MeshVertexAttribute; 2] =
    [attribute("CoarseCovers", 6, VertexFormat::Unorm8x4), attribute("MoreCoarseCovers", 7, VertexFormat::Unorm8x4)];

/// A vertex that is more levels than this above its chunk is too near a viewer to morph.
const MOST_ABOVE: u32 = 4;

/// The corners of the triangle under a vertex that is so many levels coarser than the patch, with their weights.
fn triangle(patch: &Patch, at: [usize; 2], coarser: u32) -> [(usize, f32); 3] {
    let [(left, right, across), (top, bottom, down)] = [0, 1].map(|axis| {
        let (lines, first) = (&patch.lines[axis], at[axis] >> coarser << coarser);
        let next = (first + (1 << coarser)).min(lines.len() - 1);
        (first, next, (lines[at[axis]] - lines[first]) as f32 / (lines[next] - lines[first]).max(1) as f32)
    });
    let corners = if across + down <= 1.0 {
        [([left, top], 1.0 - across - down), ([right, top], across), ([left, bottom], down)]
    } else {
        [([right, bottom], across + down - 1.0), ([right, top], 1.0 - down), ([left, bottom], 1.0 - across)]
    };
    corners.map(|(corner, weight)| (patch.index(corner), weight))
}

pub(super) fn add_targets(mesh: &mut Mesh, patch: &Patch, level: u32) {
    let size = patch.size();
    let targets = patch.vertices.iter().enumerate().map(|(index, own)| {
        let at = [index % size[0], index / size[0]];
        let above = |axis: usize| if at[axis] + 1 == size[axis] { u32::MAX } else { at[axis].trailing_zeros() };
        let above = above(0).min(above(1)).min(MOST_ABOVE + 1);
        let [next, after] =
            [1, 2].map(|up| if above > MOST_ABOVE { triangle(patch, at, 0) } else { triangle(patch, at, above + up) });
        let [next, after] = [next, after].map(|corners| corners.map(|(at, weight)| (&patch.vertices[at], weight)));
        let [first, second] =
            [next, after].map(|corners| corners.iter().map(|(own, weight)| weight * own.position.y).sum::<f32>());
        let normal = next.iter().map(|(own, weight)| *weight * own.normal).sum::<Vec3>().extend(0.0);
        let [covers, more] = [0, 1].map(|half| {
            let blend: Vec4 =
                next.iter().map(|(own, weight)| *weight * Vec4::from(own.covers[half].map(f32::from))).sum();
            blend.to_array().map(|weight| (weight + 0.5) as u8)
        });
        let rises = [first - own.position.y, second - first, (level + above) as f32];
        (rises, normal.to_array().map(|along| (127.0 * along) as i8), covers, more)
    });
    let (rises, normals, covers, more): (Vec<_>, _, _, _) = targets.collect();
    mesh.insert_attribute(ATTRIBUTE_COARSE_RISES, rises);
    mesh.insert_attribute(ATTRIBUTE_COARSE_NORMAL, VertexAttributeValues::Snorm8x4(normals));
    for (attribute, values) in ATTRIBUTE_COARSE_COVERS.into_iter().zip([covers, more]) {
        mesh.insert_attribute(attribute, VertexAttributeValues::Unorm8x4(values));
    }
}
