//! A chunk's grid of vertices.

use std::ops::Range;

use bevy::prelude::*;

use super::morph::Targets;
use super::vertices::{Vertex, Vertices};
use crate::heightmap::Window;
use crate::render::layout::Tile;
use crate::render::subject::Look;

#[derive(Clone)]
pub(in crate::render) struct Patch {
    /// The columns and the rows of the ground that it has vertices on.
    pub(super) lines: [Vec<i64>; 2],
    /// Row by row.
    pub(super) vertices: Vertices,
    targets: Option<Targets>,
    /// Its columns and rows whose vertices have changed since the targets followed them.
    moved: Option<[Range<usize>; 2]>,
    /// The seams that it was last meshed with, and its triangles for those.
    pub(super) triangles: Option<([u32; 4], Vec<u16>)>,
}

impl Patch {
    /// `vertex` is given each one's index, and its column and row on the ground.
    pub(super) fn new(
        (look, tile): (&Look, Tile),
        origin: Vec3,
        lines: [Vec<i64>; 2],
        vertex: impl Fn(usize, [i64; 2]) -> Vertex,
    ) -> Self {
        let (width, height) = (lines[0].len(), lines[1].len());
        let vertex = |at: usize| vertex(at, [lines[0][at % width], lines[1][at / width]]);
        let vertices = Vertices::new(look, origin, width * height, vertex);
        let targets = look.morphs().then(|| Targets::new(&lines, &vertices, tile.level));
        Self { lines, vertices, targets, moved: None, triangles: None }
    }

    /// Works out again the vertices in these windows of a level. `vertex` is given each one's column and row.
    pub(super) fn update(&mut self, changed: &[Window], vertex: impl Fn([usize; 2]) -> Vertex) {
        let mut is_done = vec![false; self.vertices.positions.len()];
        let spans = changed.iter().map(|window| self.spans(*window));
        let spans = Vec::from_iter(spans.filter(|spans| !spans.iter().any(Range::is_empty)));
        for [across, down] in &spans {
            for [x, y] in down.clone().flat_map(|y| across.clone().map(move |x| [x, y])) {
                let index = self.index([x, y]);
                if !std::mem::replace(&mut is_done[index], true) {
                    self.vertices.set(index, vertex([self.lines[0][x] as usize, self.lines[1][y] as usize]));
                }
            }
        }
        let both = |one: [Range<usize>; 2], other: [Range<usize>; 2]| {
            [0, 1].map(|axis| one[axis].start.min(other[axis].start)..one[axis].end.max(other[axis].end))
        };
        self.moved = spans.into_iter().chain(self.moved.take()).reduce(both);
    }

    /// What its vertices morph to, if they do.
    pub(super) fn targets(&mut self) -> Option<&Targets> {
        let targets = self.targets.as_mut()?;
        self.moved.take().inspect(|spans| targets.follow(&self.lines, &self.vertices, spans));
        Some(targets)
    }

    /// Those of its own columns and rows that are in a window of a level.
    fn spans(&self, window: Window) -> [Range<usize>; 2] {
        [0, 1].map(|axis| {
            let before = |end: usize| self.lines[axis].partition_point(|&line| line < end as i64);
            before(window.ranges()[axis].start)..before(window.ranges()[axis].end)
        })
    }

    pub(super) fn size(&self) -> [usize; 2] {
        [self.lines[0].len(), self.lines[1].len()]
    }

    pub(super) fn index(&self, [across, down]: [usize; 2]) -> usize {
        down * self.lines[0].len() + across
    }
}
