//! Builds a chunk's meshes.

mod courses;
mod morph;
mod part_mesh;
mod patch;
mod points;
mod rim;
mod sampling;
mod source;
mod stand_in;
mod vertices;
mod water;

use std::sync::Arc;

pub(super) use morph::{ATTRIBUTE_COARSE_COVERS, ATTRIBUTE_COARSE_NORMAL, ATTRIBUTE_COARSE_RISES};
pub(super) use part_mesh::PartMesh;
use part_mesh::triangles;
pub(super) use patch::Patch;
pub(super) use source::Source;
pub use vertices::ATTRIBUTE_COVERS;
pub(super) use vertices::{ATTRIBUTE_PLACE, ATTRIBUTE_TRAITS};

use super::layout::{Bounds, Chunk, Eye, Tile};
use super::part::TerrainPart;
use super::subject::{Look, Subject};
use crate::heightmap::Window;

/// Chunks of endless ground up to this level keep their vertices, which are slow to work out, since their seams change
/// all the time as a viewer moves.
const COARSEST_KEPT: u32 = 2;

pub(super) struct Meshed {
    pub parts: Vec<PartMesh>,
    /// The vertices of its ground, if they are to be kept.
    pub patch: Option<Arc<Patch>>,
}

/// `known` is the patch of the chunk's tile, if that has been kept.
pub(super) fn build(source: &Source, chunk: Chunk, known: Option<Arc<Patch>>) -> Meshed {
    let mut patch = known.map_or_else(|| source.patch(chunk.tile), Arc::unwrap_or_clone);
    let is_kept = match source.subject {
        Subject::Endless(_) => chunk.tile.level <= COARSEST_KEPT,
        Subject::Level(_) => source.look.keeps_patches && !is_beyond(source, chunk),
    };
    Meshed { parts: of_patch(source, chunk, &mut patch), patch: is_kept.then(|| Arc::new(patch)) }
}

/// A chunk's vertices after edits, which have `changed` these windows since its patch was `known`.
pub(super) fn resample(source: &Source, chunk: Chunk, known: Option<Arc<Patch>>, changed: &[Window]) -> Patch {
    let mut known = known.map(Arc::unwrap_or_clone);
    known.iter_mut().for_each(|patch| source.update(patch, changed));
    known.unwrap_or_else(|| source.patch(chunk.tile))
}

/// The meshes of a [resampled](resample) patch. This reads no heights, so `source` may be from before the edits.
pub(super) fn rebuild(source: &Source, chunk: Chunk, mut patch: Patch) -> Meshed {
    Meshed { parts: of_patch(source, chunk, &mut patch), patch: Some(Arc::new(patch)) }
}

/// All the ground in a few rough chunks, which are quick enough for the main thread.
pub(super) fn stand_in(source: &Source, eyes: &[Eye]) -> Vec<(Chunk, Meshed)> {
    let meshed = |(tile, mut patch): (Tile, Patch)| {
        let chunk = Chunk { tile, seams: [0; 4] };
        (chunk, Meshed { parts: of_patch(source, chunk, &mut patch), patch: None })
    };
    stand_in::patches(source, eyes).into_iter().map(meshed).collect()
}

/// There is at most one of each kind of part.
fn of_patch(source: &Source, chunk: Chunk, patch: &mut Patch) -> Vec<PartMesh> {
    let sides = rim::sides(source.bounds(), patch);
    let parts = [ground(source, chunk, patch), water::mesh(source, patch, &sides), rim::wall(source, patch, &sides)];
    parts.into_iter().flatten().collect()
}

fn is_beyond(source: &Source, chunk: Chunk) -> bool {
    matches!(source.bounds(), Bounds::Surrounded { last, .. } if !chunk.tile.is_on(last))
}

fn ground(source: &Source, chunk: Chunk, patch: &mut Patch) -> Option<PartMesh> {
    let known = patch.triangles.take().filter(|(seams, _)| *seams == chunk.seams);
    let triangles = known.unwrap_or_else(|| (chunk.seams, stitched(&source.look, chunk.seams, patch)));
    let indices = patch.triangles.insert(triangles).1.clone();
    let part = if is_beyond(source, chunk) { TerrainPart::Surroundings } else { TerrainPart::Ground };
    let mut ground = PartMesh::of_ground(&source.look, part, &patch.vertices, indices)?;
    patch.targets().into_iter().for_each(|targets| targets.put_in(&mut ground.mesh));
    Some(ground)
}

/// Along a side whose neighbour is coarser, each vertex that the neighbour lacks is merged into one that it has. The
/// two then share their edges exactly. Merging away from a cell's diagonal keeps every triangle face up.
fn stitched(look: &Look, [left, above, right, below]: [u32; 4], patch: &Patch) -> Vec<u16> {
    let [last_column, last_row] = patch.size().map(|count| count - 1);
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
    let corners = |x: usize, y: usize| [merged(x, y), merged(x + 1, y), merged(x, y + 1), merged(x + 1, y + 1)];
    triangles(look, (0..last_row).flat_map(|row| (0..last_column).map(move |column| corners(column, row))))
}
