//! Builds a terrain's meshes. This runs on the workers.

use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use rayon::prelude::*;

use super::TerrainPart;
use crate::heightmap::Heightmap;
use crate::plugin::Terrain;
use crate::shading::{Linear, Overlay, Painter, Palette, to_linear};

/// Cells a side of a chunk. Its vertices then fit 16-bit indices.
const CHUNK: usize = 128;
/// How far the rim's wall reaches below the lowest ground, as a share of the map's side.
const PLINTH: f32 = 0.025;

pub(super) struct PartMesh {
    pub part: TerrainPart,
    pub mesh: Mesh,
    pub bounds: Aabb,
}

/// Every mesh of a terrain, or some of them if `is_wanted` turns false on the way.
pub(super) fn build(
    terrain: &Terrain,
    palette: &Palette,
    overlay: Overlay,
    is_wanted: &(dyn Fn() -> bool + Sync),
) -> Vec<PartMesh> {
    let map = terrain.heightmap();
    let mesher =
        Mesher { terrain, map, painter: Painter::new(terrain.level(), palette, overlay), corner: terrain.corner() };
    let spans = |side: usize| (0..side - 1).step_by(CHUNK).map(move |start| [start, (start + CHUNK).min(side - 1)]);
    let chunks: Vec<_> =
        spans(map.height()).flat_map(|rows| spans(map.width()).map(move |columns| (columns, rows))).collect();
    let wanted = chunks.into_par_iter().filter(|_| is_wanted());
    let mut parts: Vec<_> =
        wanted.flat_map_iter(|(columns, rows)| [mesher.ground(columns, rows), mesher.water(columns, rows)]).collect();
    parts.extend(mesher.walls(to_linear(palette.strata)));
    parts.into_iter().flatten().collect()
}

#[derive(Default)]
struct Builder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    colours: Vec<Vec4>,
    /// 1 where accessible, and 1 where walkable.
    uvs: Vec<Vec2>,
    indices: Vec<u16>,
}

impl Builder {
    fn vertex(&mut self, position: Vec3, normal: Vec3, (colour, opacity): (Linear, f32), uv: Vec2) {
        self.positions.push(position);
        self.normals.push(normal);
        self.colours.push(Vec3::from(colour).extend(opacity));
        self.uvs.push(uv);
    }

    /// Joins the vertices, which lie in rows of `width`, into the cells that `keep` picks by their corners.
    ///
    /// A cell is split from its bottom left to its top right, as the height queries have it.
    fn grid(&mut self, width: usize, keep: impl Fn([usize; 4]) -> bool) {
        for first in (0..self.positions.len().saturating_sub(width)).filter(|index| index % width != width - 1) {
            let corners @ [top_left, top_right, bottom_left, bottom_right] =
                [first, first + 1, first + width, first + width + 1];
            if keep(corners) {
                self.indices.extend(
                    [top_left, bottom_left, top_right, top_right, bottom_left, bottom_right].map(|at| at as u16),
                );
            }
        }
    }

    fn finish(self, part: TerrainPart) -> Option<PartMesh> {
        let bounds = Aabb::enclosing(&self.positions).filter(|_| !self.indices.is_empty())?;
        let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, self.colours)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_indices(Indices::U16(self.indices));
        Some(PartMesh { part, mesh, bounds })
    }
}

struct Mesher<'a> {
    terrain: &'a Terrain,
    map: &'a Heightmap,
    painter: Painter<'a>,
    corner: Vec3,
}

/// The first and the last vertex along one side of a chunk.
type Span = [usize; 2];

/// The height, the colour and the opacity of a wall's top or bottom edge at a column and row.
type WallEdge<'a> = &'a dyn Fn(usize, usize) -> (f32, (Linear, f32));

fn vertices([left, right]: Span, [top, bottom]: Span) -> impl Iterator<Item = (usize, usize)> {
    (top..=bottom).flat_map(move |row| (left..=right).map(move |column| (column, row)))
}

impl Mesher<'_> {
    fn position(&self, column: usize, row: usize) -> Vec3 {
        self.corner
            + Vec3::new(
                column as f32 * self.map.cell_size(),
                self.map.at(column, row),
                row as f32 * self.map.cell_size(),
            )
    }

    fn ground(&self, columns: Span, rows: Span) -> Option<PartMesh> {
        let (level, mut builder) = (self.terrain.level(), Builder::default());
        for (column, row) in vertices(columns, rows) {
            let uv = [level.accessible(), level.walkable()].map(|mask| f32::from(u8::from(mask.contains(column, row))));
            let colour = (self.painter.ground(column, row), 1.0);
            builder.vertex(self.position(column, row), self.map.vertex_normal(column, row).into(), colour, uv.into());
        }
        builder.grid(columns[1] - columns[0] + 1, |_| true);
        builder.finish(TerrainPart::Ground)
    }

    fn water(&self, columns: Span, rows: Span) -> Option<PartMesh> {
        let sea_level = self.terrain.report().sea_level?;
        let is_wet: Vec<_> =
            vertices(columns, rows).map(|(column, row)| self.map.at(column, row) < sea_level).collect();
        let mut builder = Builder::default();
        for (column, row) in vertices(columns, rows).take(if is_wet.contains(&true) { usize::MAX } else { 0 }) {
            builder.vertex(
                self.position(column, row).with_y(sea_level),
                Vec3::Y,
                self.painter.water(column, row),
                Vec2::ZERO,
            );
        }
        builder.grid(columns[1] - columns[0] + 1, |corners| corners.iter().any(|&corner| is_wet[corner]));
        builder.finish(TerrainPart::Water)
    }

    /// On each side, the cut through the ground and the cut through the sea, so that the map looks solid.
    fn walls(&self, rock: Linear) -> Vec<Option<PartMesh>> {
        let (right, bottom) = (self.map.width() - 1, self.map.height() - 1);
        let floor = self.map.range().0 - PLINTH * self.map.extent()[0].max(self.map.extent()[1]);
        // Each runs from left to right as it is seen from outside.
        let sides: [(Vec3, Vec<_>); 4] = [
            (Vec3::Z, (0..=right).map(|column| (column, bottom)).collect()),
            (Vec3::X, (0..=bottom).rev().map(|row| (right, row)).collect()),
            (Vec3::NEG_Z, (0..=right).rev().map(|column| (column, 0)).collect()),
            (Vec3::NEG_X, (0..=bottom).map(|row| (0, row)).collect()),
        ];
        let wall = |normal: Vec3, cells: &[(usize, usize)], part, lines: [WallEdge; 2]| {
            let mut builder = Builder::default();
            for (line, &(column, row)) in lines.iter().flat_map(|line| cells.iter().map(move |cell| (line, cell))) {
                let (height, colour) = line(column, row);
                builder.vertex(self.position(column, row).with_y(height), normal, colour, Vec2::ZERO);
            }
            builder.grid(cells.len(), |_| true);
            builder.finish(part)
        };
        let earth = |shade: f32| (rock.map(|channel| channel * shade), 1.0);
        let mut walls = Vec::new();
        for (normal, cells) in &sides {
            let ground = |column, row| (self.map.at(column, row), earth(0.6));
            walls.push(wall(*normal, cells, TerrainPart::Rim, [&ground, &|_, _| (floor, earth(0.2))]));
            if let Some(sea_level) = self.terrain.report().sea_level {
                let bed = |column, row| (self.map.at(column, row).min(sea_level), self.painter.water(column, row));
                let surface = |column, row| (sea_level, self.painter.water(column, row));
                walls.push(wall(*normal, cells, TerrainPart::Water, [&surface, &bed]));
            }
        }
        walls
    }
}
