//! The surface of the sea, the lakes and the rivers over a chunk.
//!
//! It lies on the ground's own grid and reaches one vertex into each bank, so the shore is where its depth passes 0.

use bevy::prelude::*;

use super::part_mesh::{PartMesh, separate_cells, triangles};
use super::patch::Patch;
use super::rim::Edge;
use super::source::Source;
use crate::render::part::TerrainPart;

/// A block of so many cells a side is one cell if all of it is this deep under the sea, as a share of the map's side.
const BLOCK: usize = 8;
const DEEP: f32 = 0.02;

#[derive(Clone, Copy)]
struct Point {
    position: Vec3,
    normal: Vec3,
    depth: f32,
    current: Vec2,
    /// 1 for a river or a lake, and 0 for the sea.
    inland: f32,
}

pub(super) fn mesh(source: &Source, patch: &Patch, rim: &[Edge]) -> Option<PartMesh> {
    let (sea, side, [width, height]) = (source.sea_level().unwrap_or(f32::MIN), source.subject.side(), patch.size());
    let wet = |index: usize| {
        let bed = patch.vertices.position(index);
        let (level, current, inland) = match patch.vertices.waters[index] {
            Some((level, current)) if level > sea => (level, current, 1.0),
            _ => (bed.y < sea).then_some((sea, Vec2::ZERO, 0.0))?,
        };
        Some(Point { position: bed.with_y(level), normal: Vec3::Y, depth: level - bed.y, current, inland })
    };
    let beds = patch.vertices.waters.iter().zip(&patch.vertices.positions);
    let is_wet: Vec<_> = beds.map(|(water, bed)| water.is_some() || bed[1] < sea).collect();
    if !is_wet.contains(&true) {
        return None;
    }
    let on_bank = |index: usize| {
        let (bed, around) =
            (patch.vertices.position(index), |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2));
        let near = around(index / width, height).flat_map(|y| around(index % width, width).map(move |x| [x, y]));
        let near: Vec<_> = near.filter_map(|at| wet(patch.index(at))).collect();
        let mean = |of: fn(&Point) -> f32| near.iter().map(of).sum::<f32>() / near.len().max(1) as f32;
        let level = mean(|own| own.position.y);
        // Where dry ground is lower than the water beside it, as it is below a fall, the water thins out short of it.
        let depth = if level > bed.y { -0.3 * mean(|own| own.depth) } else { level - bed.y };
        let current = Vec2::new(mean(|own| own.current.x), mean(|own| own.current.y));
        Point {
            position: bed.with_y(level.min(bed.y)),
            normal: Vec3::Y,
            depth,
            current,
            inland: mean(|own| own.inland),
        }
    };
    let point = |index: usize| wet(index).unwrap_or_else(|| on_bank(index));

    let (mut points, mut numbers) = (Vec::new(), vec![None; is_wet.len()]);
    let mut cells = wet_cells(patch, &is_wet, sea - DEEP * side);
    for corner in cells.as_flattened_mut() {
        *corner = *numbers[*corner].get_or_insert_with(|| {
            points.push(point(*corner));
            points.len() - 1
        });
    }
    let on_surface = points.len();
    for &(normal, ends) in rim.iter().filter(|(_, ends)| ends.iter().any(|&end| is_wet[end])) {
        let tops = ends.map(|end| Point { normal, ..point(end) });
        points.extend(
            tops.into_iter()
                .chain(tops.map(|top| Point { position: top.position - Vec3::Y * top.depth.max(0.0), ..top })),
        );
    }
    let indices = triangles(&source.look, cells.into_iter().chain(separate_cells(on_surface..points.len())));
    let positions = points.iter().map(|own| own.position.into()).collect();
    let mut water = PartMesh::new(&source.look, TerrainPart::Water, patch.vertices.origin, positions, indices)?;
    water.mesh.insert_attribute(Mesh::ATTRIBUTE_NORMAL, Vec::from_iter(points.iter().map(|own| own.normal.to_array())));
    water.mesh.insert_attribute(Mesh::ATTRIBUTE_UV_0, Vec::from_iter(points.iter().map(|own| own.current.to_array())));
    water.mesh.insert_attribute(Mesh::ATTRIBUTE_UV_1, Vec::from_iter(points.iter().map(|own| [own.depth, own.inland])));
    if source.look.has_own_material {
        let colour = Vec3::from(source.paint.water(-0.002).0).extend(0.25);
        water.mesh.insert_attribute(Mesh::ATTRIBUTE_COLOR, vec![colour; points.len()]);
    }
    Some(water)
}

/// The corners of each cell that has a wet one. A block whose bed is all below `deep` counts as a single cell.
fn wet_cells(patch: &Patch, is_wet: &[bool], deep: f32) -> Vec<[usize; 4]> {
    let ([width, height], mut cells) = (patch.size(), Vec::new());
    let spans = |count: usize| (0..count - 1).step_by(BLOCK).map(move |first| [first, (first + BLOCK).min(count - 1)]);
    let corners = |[left, right]: [usize; 2], [top, bottom]: [usize; 2]| {
        [top * width + left, top * width + right, bottom * width + left, bottom * width + right]
    };
    for ([left, right], [top, bottom]) in spans(height).flat_map(|y| spans(width).map(move |x| (x, y))) {
        let is_deep = |at: [usize; 2]| patch.vertices.positions[patch.index(at)][1] < deep;
        if (top..=bottom).all(|y| (left..=right).all(|x| is_deep([x, y]))) {
            cells.push(corners([left, right], [top, bottom]));
        } else if (top..=bottom).any(|y| is_wet[y * width..][left..=right].contains(&true)) {
            let all = (top..bottom).flat_map(|y| (left..right).map(move |x| corners([x, x + 1], [y, y + 1])));
            cells.extend(all.filter(|cell| cell.iter().any(|&corner| is_wet[corner])));
        }
    }
    cells
}
