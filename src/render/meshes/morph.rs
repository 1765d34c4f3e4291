//! What each vertex becomes as its chunk is about to give way to a coarser one.
//!
//! A vertex's level is that of the coarsest chunk that has it. It sinks or rises onto the surface of the next level,
//! and then goes with that onto the one after. None of this depends on the chunk, so neighbours stay joined.

use std::ops::Range;

use bevy::mesh::{MeshVertexAttribute, VertexAttributeValues, VertexFormat};
use bevy::prelude::*;

use super::vertices::{Vertices, attribute};
use crate::heightmap::triangle_in_cell;

/// The two rises, and the vertex's level.
pub(in crate::render) const ATTRIBUTE_COARSE_RISES: MeshVertexAttribute =
    attribute("CoarseRises", 4, VertexFormat::Float32x3);
pub(in crate::render) const ATTRIBUTE_COARSE_NORMAL: MeshVertexAttribute =
    attribute("CoarseNormal", 5, VertexFormat::Snorm8x4);
pub(in crate::render) const ATTRIBUTE_COARSE_COVERS: [MeshVertexAttribute; 2] =
    [attribute("CoarseCovers", 6, VertexFormat::Unorm8x4), attribute("MoreCoarseCovers", 7, VertexFormat::Unorm8x4)];

/// A vertex that is more levels than this above its chunk is too near a viewer to morph.
const MOST_ABOVE: u32 = 4;

/// Of each vertex of a patch.
#[derive(Clone)]
pub(super) struct Targets {
    /// That of the patch's chunk.
    level: u32,
    rises: Vec<[f32; 3]>,
    normals: Vec<[i8; 4]>,
    covers: [Vec<[u8; 4]>; 2],
}

impl Targets {
    pub fn new(lines: &[Vec<i64>; 2], vertices: &Vertices, level: u32) -> Self {
        let count = vertices.positions.len();
        let covers = [vec![[0; 4]; count], vec![[0; 4]; count]];
        let mut targets = Self { level, rises: vec![[0.0; 3]; count], normals: vec![[0; 4]; count], covers };
        targets.follow(lines, vertices, &[0..lines[0].len(), 0..lines[1].len()]);
        targets
    }

    /// Works out again all that depend on the vertices in these of the patch's own columns and rows.
    pub fn follow(&mut self, lines: &[Vec<i64>; 2], vertices: &Vertices, changed: &[Range<usize>; 2]) {
        for above in 0..=MOST_ABOVE + 1 {
            // The lines of the changed cells of the level after next, each with how many levels above the chunk it is.
            let [columns, rows] = [0, 1].map(|axis| {
                let (last, cell, Range { start, end }) = (lines[axis].len() - 1, 4 << above, changed[axis].clone());
                let near = start.saturating_sub(1) / cell * cell..=last.min(end.next_multiple_of(cell));
                let levels = near.map(|at| (at, if at == last { u32::MAX } else { at.trailing_zeros() }));
                Vec::from_iter(levels.filter(|&(_, own)| own >= above))
            });
            for &(y, down) in &rows {
                for &(x, _) in columns.iter().filter(|(_, across)| down.min(*across).min(MOST_ABOVE + 1) == above) {
                    self.set(lines, vertices, [x, y], above);
                }
            }
        }
    }

    fn set(&mut self, lines: &[Vec<i64>; 2], vertices: &Vertices, at: [usize; 2], above: u32) {
        let under = |up: u32| triangle(lines, at, if above > MOST_ABOVE { 0 } else { above + up });
        let (index, mut heights, mut normal, mut covers) =
            (at[1] * lines[0].len() + at[0], [0.0; 2], Vec3::ZERO, [[0.5; 4]; 2]);
        for (corner, weight) in under(1) {
            heights[0] += weight * vertices.positions[corner][1];
            normal += weight * Vec3::from(vertices.normals[corner]);
            for (sums, own) in covers.iter_mut().zip(&vertices.covers) {
                sums.iter_mut().zip(own[corner]).for_each(|(sum, cover)| *sum += weight * f32::from(cover));
            }
        }
        under(2).iter().for_each(|&(corner, weight)| heights[1] += weight * vertices.positions[corner][1]);
        let own = vertices.positions[index][1];
        self.rises[index] = [heights[0] - own, heights[1] - heights[0], (self.level + above) as f32];
        self.normals[index] = [(127.0 * normal.x) as i8, (127.0 * normal.y) as i8, (127.0 * normal.z) as i8, 0];
        for (own, [a, b, c, d]) in self.covers.iter_mut().zip(covers) {
            own[index] = [a as u8, b as u8, c as u8, d as u8];
        }
    }

    pub fn put_in(&self, mesh: &mut Mesh) {
        mesh.insert_attribute(ATTRIBUTE_COARSE_RISES, self.rises.clone());
        mesh.insert_attribute(ATTRIBUTE_COARSE_NORMAL, VertexAttributeValues::Snorm8x4(self.normals.clone()));
        for (attribute, covers) in ATTRIBUTE_COARSE_COVERS.into_iter().zip(&self.covers) {
            mesh.insert_attribute(attribute, VertexAttributeValues::Unorm8x4(covers.clone()));
        }
    }
}

/// The corners of the triangle under a vertex that is so many levels coarser than the patch, with their weights.
#[inline(always)]
fn triangle(lines: &[Vec<i64>; 2], at: [usize; 2], coarser: u32) -> [(usize, f32); 3] {
    let cell = |lines: &[i64], at: usize| {
        let first = at >> coarser << coarser;
        let next = (first + (1 << coarser)).min(lines.len() - 1);
        ([first, next], (lines[at] - lines[first]) as f32 / (lines[next] - lines[first]).max(1) as f32)
    };
    let ((columns, across), (rows, down)) = (cell(&lines[0], at[0]), cell(&lines[1], at[1]));
    triangle_in_cell([across, down], |[x, y]| rows[y] * lines[0].len() + columns[x])
}
