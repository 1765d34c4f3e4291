//! The vertices of a chunk, from a level, from its surroundings or from endless ground.
//!
//! All that a vertex has depends on its place alone, never on the chunk or its level, so chunks agree where they meet.

use bevy::prelude::*;

use super::patch::Patch;
use super::points::points;
use super::source::{Source, last_of};
use super::vertices::{Vertex, byte};
use crate::goal::Level;
use crate::heightmap::Window;
use crate::math::{lerp, smoothstep};
use crate::render::beyond::Beyond;
use crate::render::layout::{CELLS, Tile};
use crate::render::subject::Subject;
use crate::shading::{Overlay, Paint};
use crate::surface::{Cover, Lie, Point};

impl Source {
    pub fn patch(&self, tile: Tile) -> Patch {
        match (&self.subject, self.beyond()) {
            (Subject::Endless(_), _) => self.endless_patch(tile, CELLS),
            (Subject::Level(level), Some(beyond)) if !is_within(level, tile) => self.outer_patch(level, beyond, tile),
            (Subject::Level(level), _) => {
                Patch::new((&self.look, tile), Vec3::ZERO, lines_on(level, tile), |_, [x, y]| {
                    self.level_vertex(level, [x as usize, y as usize])
                })
            }
        }
    }

    /// Works out again the vertices of a level's patch that are in these windows.
    pub fn update(&self, patch: &mut Patch, changed: &[Window]) {
        if let Subject::Level(level) = &self.subject {
            patch.update(changed, |cell| self.level_vertex(level, cell));
        }
    }

    pub(super) fn vertex(&self, paint: &Paint, position: Vec3, normal: Vec3, lie: &Lie, masks: [bool; 2]) -> Vertex {
        let covers = paint.covers(lie);
        let colour = if self.look.has_colours() {
            Vec3::from(paint.submerged(paint.ground(lie), lie)).extend(1.0)
        } else {
            Vec4::ONE
        };
        let mut bytes = [byte(0.5 + 0.25 * lie.lushness()); 8];
        Cover::ALL.iter().zip(&mut bytes).for_each(|(&cover, own)| *own = byte(covers[cover]));
        let (masks, lie) = (Vec2::new(masks[0].into(), masks[1].into()), Vec2::new(lie.altitude, lie.hollow));
        Vertex { position, normal, colour, masks, lie, covers: bytemuck::cast(bytes), ..default() }
    }

    fn level_vertex(&self, level: &Level, cell @ [column, row]: [usize; 2]) -> Vertex {
        let (map, lie, courses) = (level.heightmap(), level.lie(cell), self.courses());
        let position = position_on(level, [column as i64, row as i64], map.at(column, row));
        let masks = [level.accessible().contains(cell), level.walkable().contains(cell)];
        let mut vertex = self.vertex(&self.paint, position, map.vertex_normal(column, row).into(), &lie, masks);
        if self.look.overlay != Overlay::None && self.look.has_colours() {
            let overlaid = self.look.overlay.over(self.paint.ground(&lie), level, column, row);
            vertex.colour = Vec3::from(self.paint.submerged(overlaid, &lie)).extend(1.0);
        }
        let index = row * map.width() + column;
        let current = || courses.map_or(Vec2::ZERO, |courses| courses.current(index));
        vertex.water =
            (lie.depth > 0.0).then(|| level.inland_water_level(cell)).flatten().map(|surface| (surface, current()));
        let across = courses.and_then(|courses| courses.across_road(index));
        let (is_wet, is_known) = (byte((lie.depth > 0.0).into()), byte(across.is_some().into()));
        vertex.traits =
            [is_wet, byte(level.nearness_to_water(cell)), byte(0.5 + across.unwrap_or(0.0) / 6.0), is_known];
        vertex
    }

    /// Positions are counted from the chunk's own corner, so they are as fine 50 km out as at home.
    pub(super) fn endless_patch(&self, tile: Tile, cells: usize) -> Patch {
        let Subject::Endless(ground) = &self.subject else { return self.patch(tile) };
        let (country, lines, first) = (ground.country(), lines_of(tile, cells), tile.first());
        let point = points(country, &lines, |lines| ground.heights_on(lines));
        let [x, z] =
            [0, 1].map(|axis| (ground.corner()[axis] + first[axis] as f64 * f64::from(country.cell_size)) as f32);
        Patch::new((&self.look, tile), Vec3::new(x, 0.0, z), lines, |index, cell| {
            let (point, along) =
                (point(index, cell), |axis: usize| (cell[axis] - first[axis]) as f32 * country.cell_size);
            let (x, z) = (along(0), along(1));
            let is_walkable = point.lie.steepness < 1.0 && country.depth(point.height) == 0.0;
            self.vertex(&self.paint, Vec3::new(x, point.height, z), normal_of(&point), &point.lie, [is_walkable; 2])
        })
    }

    /// One that reaches beyond the rim.
    fn outer_patch(&self, level: &Level, beyond: &Beyond, tile: Tile) -> Patch {
        let (last, cells) = (last_of(level), if self.bounds().is_level(tile) { 1 } else { CELLS });
        let (lines, paint) = (lines_of(tile, cells), Paint::new(&self.look.palette, self.sea_level().is_some()));
        let point = points(beyond.country, &lines, |lines| beyond.heights_on(lines));
        Patch::new((&self.look, tile), Vec3::ZERO, lines, |index, cell| {
            let on_rim = [0, 1].map(|axis| cell[axis].clamp(0, last[axis]) as usize);
            let away = beyond.country.beyond_the_rim(cell);
            if away == 0.0 {
                return self.level_vertex(level, on_rim);
            }
            let mut point = point(index, cell);
            // The level's own woods and turf fade out, so that the rim does not show as a line.
            let kept = smoothstep(0.04, 0.0, away);
            if kept > 0.0 {
                let (inner, lie) = (level.lie(on_rim), &mut point.lie);
                for (own, inner) in [
                    (&mut lie.forest, inner.forest),
                    (&mut lie.mottle, inner.mottle),
                    (&mut lie.hollow, inner.hollow),
                    (&mut lie.sand, inner.sand),
                ] {
                    *own = lerp(*own, inner, kept);
                }
            }
            let water = beyond.river(cell, point.height);
            point.lie.depth = water.map_or(0.0, |(surface, _)| (surface - point.height) / beyond.country.side);
            let vertex =
                self.vertex(&paint, position_on(level, cell, point.height), normal_of(&point), &point.lie, [false; 2]);
            let is_wet = byte(water.is_some().into());
            Vertex { water, traits: [is_wet, is_wet, 128, 0], ..vertex }
        })
    }
}

fn normal_of(point: &Point) -> Vec3 {
    Vec3::new(-point.gradient[0], 1.0, -point.gradient[1]).normalize_or(Vec3::Y)
}

pub(super) fn position_on(level: &Level, [column, row]: [i64; 2], height: f32) -> Vec3 {
    let map = level.heightmap();
    map.corner() + Vec3::new(column as f32 * map.cell_size(), height, row as f32 * map.cell_size())
}

fn is_within(level: &Level, tile: Tile) -> bool {
    (0..2).all(|axis| tile.first()[axis] >= 0 && tile.first()[axis] + tile.side() <= last_of(level)[axis])
}

/// The columns and the rows that cut a tile into so many cells a side.
fn lines_of(tile: Tile, cells: usize) -> [Vec<i64>; 2] {
    tile.first().map(|first| (first..=first + tile.side()).step_by(tile.side() as usize / cells).collect())
}

/// Those of a whole chunk as far as the rim, which always has a line.
pub(super) fn lines_on(level: &Level, tile: Tile) -> [Vec<i64>; 2] {
    [0, 1].map(|axis| {
        let (first, last) = (tile.first()[axis], (tile.first()[axis] + tile.side()).min(last_of(level)[axis]));
        (first..last).step_by(1 << tile.level).chain([last]).collect()
    })
}
