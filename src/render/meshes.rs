//! Builds a chunk's meshes.

mod courses;
mod morph;
mod part_mesh;
mod patch;
mod rim;
mod sampling;
mod source;
mod vertices;
mod water;

pub(super) use morph::{ATTRIBUTE_COARSE_COVERS, ATTRIBUTE_COARSE_NORMAL, ATTRIBUTE_COARSE_RISES};
pub(super) use part_mesh::PartMesh;
use part_mesh::triangles;
pub(super) use patch::Patch;
pub(super) use source::Source;
pub use vertices::ATTRIBUTE_COVERS;
pub(super) use vertices::{ATTRIBUTE_PLACE, ATTRIBUTE_TRAITS};

use super::layout::{Bounds, Chunk, Eye};
use super::part::TerrainPart;

pub(super) struct Meshed {
    pub parts: Vec<PartMesh>,
    /// The vertices of its ground, if they are to be kept.
    pub patch: Option<Patch>,
}

pub(super) fn build(source: &Source, chunk: Chunk) -> Meshed {
    let patch = source.patch(chunk.tile);
    let is_kept = source.look.keeps_patches && !is_beyond(source, chunk);
    Meshed { parts: of_patch(source, chunk, &patch), patch: is_kept.then_some(patch) }
}

/// All the ground in a few rough chunks, which are quick enough for the main thread.
pub(super) fn stand_in(source: &Source, eyes: &[Eye]) -> Vec<(Chunk, Meshed)> {
    let chunks = source.bounds().roots(eyes).into_iter().map(|tile| Chunk { tile, seams: [0; 4] });
    let meshed = |chunk: Chunk| Meshed { parts: of_patch(source, chunk, &source.rough_patch(chunk.tile)), patch: None };
    chunks.map(|chunk| (chunk, meshed(chunk))).collect()
}

/// There is at most one of each kind of part.
pub(super) fn of_patch(source: &Source, chunk: Chunk, patch: &Patch) -> Vec<PartMesh> {
    let sides = rim::sides(source.bounds(), patch);
    let parts = [ground(source, chunk, patch), water::mesh(source, patch, &sides), rim::wall(source, patch, &sides)];
    parts.into_iter().flatten().collect()
}

fn is_beyond(source: &Source, chunk: Chunk) -> bool {
    matches!(source.bounds(), Bounds::Surrounded { last, .. } if !chunk.tile.is_on(last))
}

/// Along a side whose neighbour is coarser, each vertex that the neighbour lacks is merged into one that it has. The
/// two then share their edges exactly. Merging away from a cell's diagonal keeps every triangle face up.
fn ground(source: &Source, chunk: Chunk, patch: &Patch) -> Option<PartMesh> {
    let ([left, above, right, below], [last_column, last_row]) = (chunk.seams, patch.size().map(|count| count - 1));
    let back = |index: usize, seam: u32, last: usize| if index == last { last } else { index >> seam << seam };
    let on = |index: usize, seam: u32, last: usize| index.next_multiple_of(1 << seam).min(last);
    let merged = |column: usize, row: usize| {
        patch.index(match [column, row] {
            [0, _] => [0, back(row, left, last_row)],
            [_, 0] => [back(column, above, last_column), 0],
            _ if column == last_column => [column, on(row, right, last_row)],
            _ if row == last_row => [on(column, below, last_column), row],
            inside => inside,
        })
    };
    let cells = (0..last_row).flat_map(|row| {
        (0..last_column).map(move |column| [0, 1, 2, 3].map(|at| merged(column + at % 2, row + at / 2)))
    });
    let indices = patch.indices.get_or_init(|| triangles(&source.look, cells)).clone();
    let part = if is_beyond(source, chunk) { TerrainPart::Surroundings } else { TerrainPart::Ground };
    let mut ground = PartMesh::of_ground(&source.look, part, patch.origin, &patch.vertices, indices)?;
    if source.look.morphs() {
        morph::add_targets(&mut ground.mesh, patch, chunk.tile.level);
    }
    Some(ground)
}
