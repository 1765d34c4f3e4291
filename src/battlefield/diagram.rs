//! The cells of a layout's regions, and the edges between them: a power diagram.

use std::ops::Range;

use super::arena::Arena;
use super::layout::Layout;
use super::polygon::{Polygon, nearest_on};
use super::symmetry::dot;
use crate::math::line::{Point, between};
use crate::math::{distance, square};

/// A region that would be nearer than this to its own image joins it, on the axis or in the middle.
pub(super) const LEAST_APART: f32 = 0.6;

pub(super) struct Room {
    pub gene: usize,
    /// The image of its gene's place.
    pub site: Point,
    pub centroid: Point,
    /// Inside the arena, and on the whole map.
    pub area: f32,
    pub area_on_map: f32,
    /// The length of its share of the arena's rim.
    pub rim: f32,
    /// The distance from its site to the nearest side.
    pub clearance: f32,
    pub perimeter: f32,
    neighbours: Range<usize>,
}

pub(super) struct Edge {
    pub rooms: [usize; 2],
    pub ends: [Point; 2],
    pub middle: Point,
    pub length: f32,
}

pub(super) struct Diagram {
    /// The images of each gene in turn, so the bases come first.
    pub rooms: Vec<Room>,
    pub edges: Vec<Edge>,
    /// For each room in turn, each of its edges with the room beyond it.
    neighbours: Vec<(usize, usize)>,
}

impl Diagram {
    pub fn new(layout: &Layout, arena: &Arena) -> Self {
        let mut sites = Vec::new();
        for (number, gene) in layout.genes.iter().enumerate() {
            sites.extend(arena.group.distinct_images(gene.place).map(|site| (number, site, gene.weight)));
        }
        let (map, mut cell) = (Polygon::within(arena.sides, &[]), Polygon::default());
        let (mut rooms, mut edges) = (Vec::with_capacity(sites.len()), Vec::with_capacity(3 * sites.len()));
        let (heaviest, mut squares) = (sites.iter().map(|site| site.2).fold(f32::MIN, f32::max), Vec::new());
        for (own, &(gene, site, _)) in sites.iter().enumerate() {
            cell.set_to(&map);
            cut_by_neighbours(&mut cell, own, &sites, heaviest, &mut squares);
            let area_on_map = cell.area();
            arena.rim[4..].iter().for_each(|&(normal, offset)| cell.cut(normal, offset, None));
            let (mut rim, mut clearance) = (0.0, f32::MAX);
            for (ends, neighbour) in cell.sides() {
                let (length, middle) = (distance(ends[0], ends[1]), between(ends[0], ends[1], 0.5));
                clearance = clearance.min(nearest_on(ends, site).1);
                match neighbour {
                    None => rim += length,
                    Some(other) if other > own => edges.push(Edge { rooms: [own, other], ends, middle, length }),
                    Some(_) => {}
                }
            }
            let (area, perimeter, centroid) = (cell.area(), cell.perimeter(), cell.centroid().unwrap_or(site));
            let clearance = clearance.min(area);
            rooms.push(Room { gene, site, centroid, area, area_on_map, rim, clearance, perimeter, neighbours: 0..0 });
        }
        let neighbours = link(&mut rooms, &edges);
        Self { rooms, edges, neighbours }
    }

    /// Each edge of a room, with the room beyond it.
    pub fn neighbours(&self, room: usize) -> &[(usize, usize)] {
        &self.neighbours[self.rooms[room].neighbours.clone()]
    }

    pub fn genes_of(&self, edge: &Edge) -> [usize; 2] {
        edge.rooms.map(|room| self.rooms[room].gene)
    }
}

/// `squares` is only room to work in.
fn cut_by_neighbours(
    cell: &mut Polygon,
    own: usize,
    sites: &[(usize, Point, f32)],
    heaviest: f32,
    squares: &mut Vec<f32>,
) {
    const NEAR: f32 = 2.0;
    let (_, site, weight) = sites[own];
    squares.clear();
    squares.extend(sites.iter().map(|(_, place, _)| square(place[0] - site[0]) + square(place[1] - site[1])));
    let cut_between = |cell: &mut Polygon, squared: Range<f32>| {
        for (other, &apart) in
            squares.iter().enumerate().filter(|(other, apart)| squared.contains(apart) && *other != own)
        {
            let (_, place, other_weight) = sites[other];
            let toward = [place[0] - site[0], place[1] - site[1]];
            cell.cut(toward, 0.5 * (apart + weight - other_weight) + dot(toward, site), Some(other));
        }
    };
    cut_between(cell, 0.0..NEAR);
    // The near ones leave so small a cell that few of the rest can touch it.
    let reach = cell.reach_from(site);
    cut_between(cell, NEAR..square(reach + (square(reach) + heaviest - weight).sqrt()));
}

fn link(rooms: &mut [Room], edges: &[Edge]) -> Vec<(usize, usize)> {
    edges.iter().flat_map(|edge| edge.rooms).for_each(|room| rooms[room].neighbours.end += 1);
    let mut first = 0;
    for room in rooms.iter_mut() {
        let count = room.neighbours.end;
        (room.neighbours, first) = (first..first, first + count);
    }
    let mut neighbours = vec![(0, 0); first];
    for (number, &Edge { rooms: [one, other], .. }) in edges.iter().enumerate() {
        for (from, to) in [(one, other), (other, one)] {
            neighbours[rooms[from].neighbours.end] = (number, to);
            rooms[from].neighbours.end += 1;
        }
    }
    neighbours
}
