//! The vertices of a chunk, from a level or from endless ground.
//!
//! All that a vertex has depends on its place alone, never on the chunk or its level, so chunks agree where they meet.

use std::sync::Arc;

use bevy::prelude::*;

use super::layout::{Bounds, CELLS, Eye, Tile};
use crate::goal::Level;
use crate::math::lattice;
use crate::plugin::Terrain;
use crate::programs::Endless;
use crate::shading::{Overlay, Paint, Painter};
use crate::surface::palette::Linear;
use crate::surface::{Cover, Lie, Palette};

/// What is drawn. It is cheap to clone.
#[derive(Clone)]
pub(super) enum Subject {
    Level(Terrain),
    Endless(Arc<Endless>),
}

impl Subject {
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Level(terrain) => {
                Bounds::Finite([terrain.heightmap().width(), terrain.heightmap().height()].map(|side| side as i64 - 1))
            }
            Self::Endless(ground) => Bounds::Endless(f64::from(ground.reach() / ground.cell_size())),
        }
    }

    /// A viewer at a point of the entity's own space.
    pub fn eye(&self, point: Vec3) -> Eye {
        let ([column, row], ground, cell) = match self {
            Self::Level(terrain) => {
                let (map, on_map) = (terrain.heightmap(), (point - terrain.corner()).xz());
                let nearest = on_map.clamp(Vec2::ZERO, map.extent().into());
                let place = (on_map / map.cell_size()).as_dvec2().into();
                (place, map.height_at([nearest.x, nearest.y]).unwrap_or(0.0), map.cell_size())
            }
            Self::Endless(ground) => {
                let xz = point.xz().as_dvec2().into();
                (ground.place(xz), ground.height_at(xz), ground.cell_size())
            }
        };
        [column, row, f64::from((point.y - ground).abs() / cell)].map(|cells| cells.clamp(-1e12, 1e12))
    }

    /// The length that the palette's heights are shares of, the slope limit in percent, and the sea level.
    pub fn measures(&self) -> (f32, f64, Option<f32>) {
        match self {
            Self::Level(terrain) => (
                Vec2::from(terrain.heightmap().extent()).max_element(),
                terrain.report().slope_limit,
                terrain.report().sea_level,
            ),
            Self::Endless(ground) => (ground.home().extent, ground.goal().slope, ground.goal().sea_level()),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub colour: Vec4,
    /// 1 where accessible, and 1 where walkable.
    pub masks: Vec2,
    /// Its altitude and how hollow it is, as shares of the map's side.
    pub lie: Vec2,
}

/// A chunk's vertices, row by row, with their positions counted from `origin`.
pub(super) struct Patch {
    pub origin: Vec3,
    pub size: [usize; 2],
    pub vertices: Vec<Vertex>,
}

/// A subject with its colours worked out.
pub(super) struct Source {
    pub subject: Subject,
    pub paint: Paint,
    ground: Ground,
    /// How far down a level's rim goes.
    pub floor: f32,
}

enum Ground {
    Level(Terrain, Box<Painter<Arc<Level>>>),
    Endless(Arc<Endless>),
}

impl Source {
    pub fn new(subject: Subject, palette: &Palette, overlay: Overlay) -> Self {
        /// Below the lowest ground, as a share of the map's side.
        const PLINTH: f32 = 0.025;
        let (side, _, sea_level) = subject.measures();
        let (ground, floor) = match &subject {
            Subject::Level(terrain) => {
                let painter = Painter::new(terrain.shared_level(), palette, overlay);
                (Ground::Level(terrain.clone(), painter.into()), terrain.heightmap().range()[0] - PLINTH * side)
            }
            Subject::Endless(ground) => (Ground::Endless(ground.clone()), 0.0),
        };
        Self { paint: Paint::new(palette, sea_level.is_some()), subject, ground, floor }
    }

    pub fn patch(&self, tile: Tile) -> Patch {
        match &self.ground {
            Ground::Level(terrain, painter) => self.level_patch(terrain, painter, tile),
            Ground::Endless(ground) => self.endless_patch(ground, tile),
        }
    }

    /// Where a tile begins in the entity's space, and the x and z of its two far corners from there.
    pub fn span(&self, tile: Tile) -> (Vec3, [Vec2; 2]) {
        match &self.subject {
            Subject::Level(terrain) => (Vec3::ZERO, [terrain.corner().xz(), -terrain.corner().xz()]),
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

    fn level_patch(&self, terrain: &Terrain, painter: &Painter<Arc<Level>>, tile: Tile) -> Patch {
        let (level, map) = (terrain.level(), terrain.heightmap());
        let [columns, rows] = [(0, map.width()), (1, map.height())].map(|(axis, side)| {
            let (first, last) =
                (tile.first()[axis] as usize, ((tile.first()[axis] + tile.side()) as usize).min(side - 1));
            (first..last).step_by(1 << tile.level).chain([last]).collect::<Vec<_>>()
        });
        let vertex = |(column, row): (usize, usize)| {
            let position = terrain.corner()
                + Vec3::new(column as f32 * map.cell_size(), map.at(column, row), row as f32 * map.cell_size());
            let (lie, masks) = (
                level.lie([column, row]),
                [level.accessible(), level.walkable()].map(|mask| mask.contains([column, row])),
            );
            self.vertex(position, map.vertex_normal(column, row).into(), &lie, painter.ground(&lie, column, row), masks)
        };
        let cells = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (column, row)));
        Patch { origin: Vec3::ZERO, size: [columns.len(), rows.len()], vertices: cells.map(vertex).collect() }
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
        Patch { origin: self.span(tile).0, size: [CELLS + 1; 2], vertices: (0..squares[0].len()).map(vertex).collect() }
    }
}
