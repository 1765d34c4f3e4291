//! Builds a chunk's meshes.

use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::layout::{Bounds, Chunk, Tile};
use super::part::TerrainPart;
use super::source::{Patch, Source};
use super::subject::Look;
use super::vertices::{Vertex, Vertices};

pub(super) struct PartMesh {
    pub part: TerrainPart,
    pub origin: Vec3,
    pub mesh: Mesh,
    pub bounds: Aabb,
}

pub(super) struct Meshed {
    pub parts: Vec<PartMesh>,
    /// The vertices of its ground, if they are to be kept.
    pub patch: Option<Patch>,
}

pub(super) fn build(source: &Source, chunk: Chunk) -> Meshed {
    match chunk {
        Chunk::Sea(tile) => Meshed { parts: sea(source, tile).into_iter().collect(), patch: None },
        Chunk::Ground(tile, seams) => {
            let patch = source.patch(tile);
            Meshed { parts: of_patch(source, tile, seams, &patch), patch: source.look.keeps_patches.then_some(patch) }
        }
    }
}

/// There is at most one of each kind of part.
pub(super) fn of_patch(source: &Source, tile: Tile, seams: [u32; 4], patch: &Patch) -> Vec<PartMesh> {
    ground(&source.look, patch, seams).into_iter().chain(walls(source, tile, patch).into_iter().flatten()).collect()
}

/// Along a side whose neighbour is coarser, each vertex that the neighbour lacks is merged into one that it has. The
/// two then share their edges exactly. Merging away from a cell's diagonal keeps every triangle face up.
fn ground(look: &Look, patch: &Patch, [left, above, right, below]: [u32; 4]) -> Option<PartMesh> {
    let [last_column, last_row] = patch.size.map(|count| count - 1);
    let back = |index: usize, seam: u32, last: usize| if index == last { last } else { index >> seam << seam };
    let on = |index: usize, seam: u32, last: usize| index.next_multiple_of(1 << seam).min(last);
    let merged = |column: usize, row: usize| {
        let [column, row] = match [column, row] {
            [0, _] => [0, back(row, left, last_row)],
            [_, 0] => [back(column, above, last_column), 0],
            _ if column == last_column => [column, on(row, right, last_row)],
            _ if row == last_row => [on(column, below, last_column), row],
            inside => inside,
        };
        row * patch.size[0] + column
    };
    let cells = (0..last_row).flat_map(|row| {
        (0..last_column).map(move |column| [0, 1, 2, 3].map(|at| merged(column + at % 2, row + at / 2)))
    });
    let indices = patch.indices.get_or_init(|| triangles(look, cells)).clone();
    mesh(look, TerrainPart::Ground, patch.origin, patch.vertices.clone(), indices)
}

fn sea(source: &Source, tile: Tile) -> Option<PartMesh> {
    let ((origin, [low, high]), sea_level) = (source.span(tile), source.subject.measures().2?);
    let colour = Vec3::from(source.paint.water(-0.002).0).extend(0.25);
    let corner = |at: usize| Vertex {
        position: Vec3::new([low, high][at % 2].x, sea_level, [low, high][at / 2].y),
        normal: Vec3::Y,
        colour,
        ..default()
    };
    quads(&source.look, TerrainPart::Water, origin, [0, 1, 2, 3].map(corner).into())
}

/// Where a chunk is on a level's rim, the cuts through the ground and through the sea, so that the map looks solid.
fn walls(source: &Source, tile: Tile, patch: &Patch) -> [Option<PartMesh>; 2] {
    let (Bounds::Finite(last), [width, height]) = (source.subject.bounds(), patch.size) else { return [None, None] };
    let (first, sea_level) = (tile.first(), source.subject.measures().2.unwrap_or(f32::MIN));
    // Each runs from left to right as it is seen from outside.
    let sides: [(bool, Vec3, Vec<usize>); 4] = [
        (first[1] + tile.side() >= last[1], Vec3::Z, (0..width).map(|column| (height - 1) * width + column).collect()),
        (first[0] + tile.side() >= last[0], Vec3::X, (0..height).rev().map(|row| row * width + width - 1).collect()),
        (first[1] == 0, Vec3::NEG_Z, (0..width).rev().collect()),
        (first[0] == 0, Vec3::NEG_X, (0..height).map(|row| row * width).collect()),
    ];
    let (mut rock, mut water) = (Vec::new(), Vec::new());
    for (_, normal, edge) in sides.into_iter().filter(|side| side.0) {
        for pair in edge.windows(2) {
            let ends = [0, 1].map(|end| patch.vertices.get(pair[end]));
            let at = |top: Vertex, y: f32, colour: Vec4| Vertex {
                position: top.position.with_y(y),
                normal,
                colour,
                ..default()
            };
            let earth = |shade: f32| (Vec3::from(source.paint.strata()) * shade).extend(1.0);
            rock.extend(
                ends.map(|top| at(top, top.position.y, earth(0.6)))
                    .into_iter()
                    .chain(ends.map(|top| at(top, source.floor().min(top.position.y), earth(0.2)))),
            );
            if ends.iter().any(|bed| bed.position.y < sea_level) {
                let tint = |bed: Vertex| {
                    Vec4::from((Vec3::from(source.paint.water(bed.lie.x).0), source.paint.water(bed.lie.x).1))
                };
                water.extend(
                    ends.map(|bed| at(bed, sea_level, tint(bed)))
                        .into_iter()
                        .chain(ends.map(|bed| at(bed, bed.position.y.min(sea_level), tint(bed)))),
                );
            }
        }
    }
    [(TerrainPart::Rim, rock), (TerrainPart::Water, water)]
        .map(|(part, vertices)| quads(&source.look, part, patch.origin, vertices))
}

/// A mesh of cells that each have four vertices of their own.
fn quads(look: &Look, part: TerrainPart, origin: Vec3, vertices: Vec<Vertex>) -> Option<PartMesh> {
    let indices = triangles(look, (0..vertices.len()).step_by(4).map(|first| [0, 1, 2, 3].map(|at| first + at)));
    mesh(look, part, origin, vertices.into_iter().collect(), indices)
}

/// Each of `cells` is its top left, top right, bottom left and bottom right. It is split from its bottom left to its
/// top right, as the height queries and the colliders have it.
fn triangles(look: &Look, cells: impl Iterator<Item = [usize; 4]>) -> Vec<u16> {
    let halves = cells.flat_map(|[top_left, top_right, bottom_left, bottom_right]| {
        [[top_left, bottom_left, top_right], [top_right, bottom_left, bottom_right]]
    });
    let wound = |[a, b, c]: [usize; 3]| if look.is_mirrored { [a, c, b] } else { [a, b, c] };
    halves.filter(|[a, b, c]| a != b && b != c && a != c).flat_map(wound).map(|index| index as u16).collect()
}

fn mesh(look: &Look, part: TerrainPart, origin: Vec3, vertices: Vertices, indices: Vec<u16>) -> Option<PartMesh> {
    let (bounds, usage) = (
        vertices.bounds()?,
        if look.keeps_meshes { RenderAssetUsages::all() } else { RenderAssetUsages::RENDER_WORLD },
    );
    let mesh =
        vertices.put_in(Mesh::new(PrimitiveTopology::TriangleList, usage)).with_inserted_indices(Indices::U16(indices));
    Some(PartMesh { part, origin, mesh, bounds })
}
