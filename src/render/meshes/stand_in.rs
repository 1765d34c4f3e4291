//! The rough ground that a new entity has until the workers have meshed it. It is quick enough for the main thread.

use std::ops::Range;

use bevy::prelude::*;

use super::patch::Patch;
use super::sampling::{lines_on, position_on};
use super::source::{Source, last_of};
use super::vertices::Vertex;
use crate::goal::Level;
use crate::render::beyond::Beyond;
use crate::render::layout::{Bounds, Eye, Tile};
use crate::render::subject::Subject;
use crate::shading::Paint;
use crate::surface::Lie;

/// The cells a side of a chunk of endless ground.
const ROUGH_CELLS: usize = 16;
/// Beyond the rim, each cell is so many times as long as the one before it.
const GROWTH: f64 = 1.22;

pub(super) fn patches(source: &Source, eyes: &[Eye]) -> Vec<(Tile, Patch)> {
    let Subject::Level(level) = &source.subject else {
        let tiles = source.bounds().roots(eyes).into_iter();
        return tiles.map(|tile| (tile, source.endless_patch(tile, ROUGH_CELLS))).collect();
    };
    source.prepare_surroundings();
    let with_surroundings = |tile: Tile| {
        let bands = source.beyond().into_iter().flat_map(move |beyond| bands(source, level, beyond, tile));
        bands.chain([(tile, of_level(source, level, tile))])
    };
    Bounds::Finite(last_of(level)).roots(eyes).into_iter().flat_map(with_surroundings).collect()
}

fn of_level(source: &Source, level: &Level, tile: Tile) -> Patch {
    Patch::new((&source.look, tile), Vec3::ZERO, lines_on(level, tile), |_, cell| {
        on_level(source, level, &source.paint, cell)
    })
}

fn on_level(source: &Source, level: &Level, paint: &Paint, cell: [i64; 2]) -> Vertex {
    let (map, [column, row]) = (level.heightmap(), cell.map(|at| at as usize));
    let position = position_on(level, cell, map.at(column, row));
    vertex(source, level, paint, position, map.vertex_normal(column, row).into())
}

/// The ground on each side of the `whole` level's tile. Each band is known by a tile on that side which no edit touches.
fn bands(source: &Source, level: &Level, beyond: &Beyond, whole: Tile) -> [(Tile, Patch); 4] {
    let (inner, last, outward) = (lines_on(level, whole), last_of(level), distances(beyond, whole));
    let all = [0, 1].map(|axis| {
        let (before, after) =
            (outward[1..].iter().rev().map(|out| -out), outward[1..].iter().map(|out| last[axis] + out));
        Vec::from_iter(before.chain(inner[axis].iter().copied()).chain(after))
    });
    let paint = Paint::new(&source.look.palette, source.sea_level().is_some());
    let band = |at: [i64; 2], spans: [Range<usize>; 2]| {
        // A line more on each side gives the bands the same normals where they meet.
        let wider = [0, 1].map(|axis| spans[axis].start.saturating_sub(1)..(spans[axis].end + 1).min(all[axis].len()));
        let [columns, rows] = [0, 1].map(|axis| all[axis][wider[axis].clone()].to_vec());
        let heights = beyond.heights_on(&[columns.clone(), rows.clone()]);
        let position = |x: usize, y: usize| position_on(level, [columns[x], rows[y]], heights[y * columns.len() + x]);
        let (tile, lines) = (Tile { at, ..whole }, [0, 1].map(|axis| all[axis][spans[axis].clone()].to_vec()));
        let patch = Patch::new((&source.look, tile), Vec3::ZERO, lines, |index, cell| {
            if (0..2).all(|axis| (0..=last[axis]).contains(&cell[axis])) {
                return on_level(source, level, &paint, cell);
            }
            let x = index % spans[0].len() + spans[0].start - wider[0].start;
            let y = index / spans[0].len() + spans[1].start - wider[1].start;
            let right = position((x + 1).min(columns.len() - 1), y) - position(x.saturating_sub(1), y);
            let down = position(x, (y + 1).min(rows.len() - 1)) - position(x, y.saturating_sub(1));
            vertex(source, level, &paint, position(x, y), down.cross(right).normalize_or(Vec3::Y))
        });
        (tile, patch)
    };
    let ([width, height], rim) = (all.each_ref().map(Vec::len), outward.len());
    [
        band([0, -2], [0..width, 0..rim]),
        band([0, 2], [0..width, height - rim..height]),
        band([-2, 0], [0..rim, rim - 1..height - rim + 1]),
        band([2, 0], [width - rim..width, rim - 1..height - rim + 1]),
    ]
}

/// How many cells from the rim a band's lines are, from 0 on. Level sea needs none but the last.
fn distances(beyond: &Beyond, whole: Tile) -> Vec<i64> {
    let (first, [land, all]) = ((1u64 << whole.level) as f64, beyond.reaches());
    let steps = std::iter::successors(Some((0.0, first)), |(out, step)| Some((out + step, step * GROWTH)));
    let mut distances = Vec::from_iter(
        steps.map(|(out, _)| out).take_while(|&out| out < land).chain([land, all]).map(|out| out.ceil() as i64),
    );
    distances.dedup();
    distances
}

/// With covers that follow from height and slope alone.
fn vertex(source: &Source, level: &Level, paint: &Paint, position: Vec3, normal: Vec3) -> Vertex {
    let altitude = source.sea_level().map_or(0.01, |sea| (position.y - sea) / source.subject.side());
    let steepness = 100.0 * normal.xz().length() / (normal.y * level.report().slope_limit as f32);
    source.vertex(paint, position, normal, &Lie { altitude, steepness, ..default() }, [steepness < 1.0; 2])
}
