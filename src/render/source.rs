//! The vertices of a chunk, from a level or from endless ground.
//!
//! All that a vertex has depends on its place alone, never on the chunk or its level, so chunks agree where they meet.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::layout::{CELLS, Tile};
use super::subject::{Look, Subject};
use super::vertices::{Vertex, Vertices};
use crate::goal::Level;
use crate::heightmap::Window;
use crate::math::lattice;
use crate::programs::Endless;
use crate::shading::{Paint, Painter};
use crate::surface::palette::Linear;
use crate::surface::{Cover, Lie};

/// A chunk's vertices, row by row, with their positions counted from `origin`.
pub(super) struct Patch {
    pub origin: Vec3,
    pub size: [usize; 2],
    pub vertices: Vertices,
    /// Its triangles, once they have been worked out.
    pub indices: OnceLock<Vec<u16>>,
}

/// A subject with its colours worked out.
pub(super) struct Source {
    pub subject: Subject,
    pub look: Look,
    pub paint: Paint,
    /// How far down a level's rim goes. Edits leave it where it is.
    floor: Arc<OnceLock<f32>>,
}

impl Source {
    pub fn new(subject: Subject, look: Look) -> Self {
        Self { paint: Paint::new(&look.palette, subject.measures().2.is_some()), subject, look, floor: Arc::default() }
    }

    /// The same for its level as that is after some edits.
    pub fn of_level(&self, level: Arc<Level>) -> Self {
        Self { floor: self.floor.clone(), ..Self::new(Subject::Level(level), self.look) }
    }

    /// Does the slow work that all chunks need, so that the threads which mesh them do not wait for one another.
    pub fn prepare(&self) {
        if let Subject::Level(level) = &self.subject {
            level.lie([0, 0]);
            self.floor();
        }
    }

    pub fn floor(&self) -> f32 {
        /// Below the lowest ground, as a share of the map's side.
        const PLINTH: f32 = 0.025;
        let Subject::Level(level) = &self.subject else { return 0.0 };
        *self.floor.get_or_init(|| level.heightmap().range()[0] - PLINTH * level.heightmap().longer_side())
    }

    pub fn patch(&self, tile: Tile) -> Patch {
        match &self.subject {
            Subject::Level(level) => {
                let ([columns, rows], vertex) = (lines(level, tile), self.level_vertex(level));
                let vertices =
                    rows.iter().flat_map(|&row| columns.iter().map(move |&column| [column, row])).map(vertex);
                Patch {
                    origin: Vec3::ZERO,
                    size: [columns.len(), rows.len()],
                    vertices: vertices.collect(),
                    indices: default(),
                }
            }
            Subject::Endless(ground) => self.endless_patch(ground, tile),
        }
    }

    /// A level's patch, with the vertices in these windows worked out again.
    pub fn updated(&self, mut patch: Patch, tile: Tile, changed: &[Window]) -> Patch {
        let Subject::Level(level) = &self.subject else { return patch };
        let (lines, vertex, width) = (lines(level, tile), self.level_vertex(level), patch.size[0]);
        let mut is_done = vec![false; width * patch.size[1]];
        for window in changed {
            let [across, down] = [0, 1].map(|axis| {
                let before = |end: usize| lines[axis].partition_point(|&line| line < end);
                before(window.ranges()[axis].start)..before(window.ranges()[axis].end)
            });
            for (x, y) in down.flat_map(|y| across.clone().map(move |x| (x, y))) {
                if !std::mem::replace(&mut is_done[y * width + x], true) {
                    patch.vertices.set(y * width + x, vertex([lines[0][x], lines[1][y]]));
                }
            }
        }
        patch
    }

    /// Where a tile begins in the entity's space, and the x and z of its two far corners from there.
    pub fn span(&self, tile: Tile) -> (Vec3, [Vec2; 2]) {
        match &self.subject {
            Subject::Level(level) => (Vec3::ZERO, [1.0, -1.0].map(|sign| sign * level.heightmap().corner().xz())),
            Subject::Endless(ground) => {
                let [x, z] = [0, 1].map(|axis| {
                    (ground.corner()[axis] + tile.first()[axis] as f64 * f64::from(ground.cell_size())) as f32
                });
                (Vec3::new(x, 0.0, z), [Vec2::ZERO, Vec2::splat(tile.side() as f32 * ground.cell_size())])
            }
        }
    }

    fn vertex(&self, position: Vec3, normal: Vec3, lie: &Lie, colour: Linear, masks: [bool; 2]) -> Vertex {
        // The shader blends what follows from height and slope. It takes the rest from the vertex's colour.
        let covers = self.paint.covers(lie);
        let own = if lie.depth > 0.0 {
            2.0
        } else {
            covers[Cover::Forest] + covers[Cover::Scree] + covers[Cover::Road] + lie.sand * covers[Cover::Sand]
        };
        let (colour, masks) = (
            Vec3::from(self.paint.submerged(colour, lie)).extend(1.0 + own),
            masks.map(|is_in| f32::from(u8::from(is_in))),
        );
        Vertex { position, normal, colour, masks: masks.into(), lie: Vec2::new(lie.altitude, lie.hollow) }
    }

    fn level_vertex(&self, level: &Level) -> impl Fn([usize; 2]) -> Vertex {
        let (map, painter) = (level.heightmap(), Painter::new(level, &self.look.palette, self.look.overlay));
        move |cell @ [column, row]| {
            let on_map = Vec3::new(column as f32 * map.cell_size(), map.at(column, row), row as f32 * map.cell_size());
            let (lie, masks) =
                (level.lie(cell), [level.accessible(), level.walkable()].map(|mask| mask.contains(cell)));
            let colour = painter.ground(&lie, column, row);
            self.vertex(map.corner() + on_map, map.vertex_normal(column, row).into(), &lie, colour, masks)
        }
    }

    /// Positions are counted from the chunk's own corner, so they are as fine 50 km out as at home.
    fn endless_patch(&self, ground: &Endless, tile: Tile) -> Patch {
        let ((side, slope_limit, sea_level), cell) = (self.subject.measures(), ground.cell_size());
        let wide = f64::from(side / cell / 64.0);
        let shifts = [
            [0.0, 0.0],
            [1.0, 0.0],
            [-1.0, 0.0],
            [0.0, 1.0],
            [0.0, -1.0],
            [wide, 0.0],
            [-0.5 * wide, 0.87 * wide],
            [-0.5 * wide, -0.87 * wide],
        ];
        let squares = shifts.map(|shift| ground.square(CELLS, tile.level, tile.at, shift));
        let vertex = |index: usize| {
            let [own, right, left, below, above, around @ ..] = squares.each_ref().map(|square| square[index]);
            let steps = [index % (CELLS + 1), index / (CELLS + 1)].map(|step| (step as i64) << tile.level);
            let gradient = Vec2::new(right - left, below - above) / (2.0 * cell);
            let [x, z] =
                [0, 1].map(|axis| (tile.first()[axis] + steps[axis]) as f64 * f64::from(6.0 * cell / side) + 0.37);
            let steepness = 100.0 * gradient.length() / slope_limit as f32;
            let lie = Lie {
                altitude: own / side,
                hollow: (around.iter().sum::<f32>() / 3.0 - own) / side,
                mottle: lattice::gradient(x, z, 1)[0],
                steepness,
                ..Lie::default()
            };
            let (position, normal) = (
                Vec3::new(steps[0] as f32 * cell, own, steps[1] as f32 * cell),
                Vec3::new(-gradient.x, 1.0, -gradient.y),
            );
            let is_walkable = steepness < 1.0 && sea_level.is_none_or(|sea| own >= sea);
            self.vertex(position, normal.normalize_or(Vec3::Y), &lie, self.paint.ground(&lie), [is_walkable; 2])
        };
        Patch {
            origin: self.span(tile).0,
            size: [CELLS + 1; 2],
            vertices: (0..squares[0].len()).map(vertex).collect(),
            indices: default(),
        }
    }
}

/// The columns and the rows of a level that a tile has vertices on.
fn lines(level: &Level, tile: Tile) -> [Vec<usize>; 2] {
    [0, 1].map(|axis| {
        let first = tile.first()[axis] as usize;
        let last = (first + tile.side() as usize).min(level.heightmap().sides()[axis] - 1);
        (first..last).step_by(1 << tile.level).chain([last]).collect()
    })
}
