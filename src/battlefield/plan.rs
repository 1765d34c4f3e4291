//! A layout as it lies on the map.

use super::arena::Arena;
use super::diagram::{Diagram, Edge};
use super::graph::{BorderKind, Graph};
use super::layout::Layout;
use super::symmetry::dot;
use super::warp::Warp;
use crate::goal::PinKind;
use crate::math::line::{Point, between};
use crate::math::{distance, square};

/// Round a start, this much is clear of rock and water, and level.
const YARD: f32 = 0.42;

/// Where a border is crossed.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub kind: BorderKind,
    pub centre: Point,
    /// The unit vector across the border, from its first room to its second.
    pub direction: Point,
    pub tiers: [u8; 2],
}

impl Gate {
    /// How far a point is along the way through it, and how far to either side.
    #[inline]
    pub fn local(&self, point: Point) -> (f32, f32) {
        let (offset, [x, y]) = ([point[0] - self.centre[0], point[1] - self.centre[1]], self.direction);
        (dot(offset, [x, y]), dot(offset, [-y, x]).abs())
    }
}

pub(super) struct Plan {
    pub arena: Arena,
    pub layout: Layout,
    pub diagram: Diagram,
    pub warp: Warp,
    /// Each player's base, as one of the diagram's rooms, and start. Those that are pinned come first.
    pub bases: Vec<usize>,
    pub starts: Vec<Point>,
    /// For each of the diagram's edges.
    pub gates: Vec<Gate>,
    pub seed: u64,
}

impl Plan {
    pub fn new(arena: Arena, layout: Layout, seed: u64) -> Self {
        let (diagram, warp) = (Diagram::new(&layout, &arena), Warp::new(&arena, seed as u32));
        let pin_of = |&base: &usize| {
            let mut pins = arena.marks.iter().filter(|mark| mark.kind == PinKind::Start);
            pins.position(|pin| distance(pin.centre, diagram.rooms[base].site) <= pin.radius).unwrap_or(usize::MAX)
        };
        let mut bases: Vec<_> = (0..arena.players).collect();
        bases.sort_by_key(pin_of);
        let starts = bases.iter().map(|&base| warp.to_map(diagram.rooms[base].site)).collect();
        let graph = Graph::new(&layout, &diagram, &arena);
        let gate = |(edge, &kind): (&Edge, _)| {
            let step = (0.2 / edge.length).min(0.5);
            let [from, centre, to] =
                [-step, 0.0, step].map(|aside| warp.to_map(between(edge.ends[0], edge.ends[1], 0.5 + aside)));
            let direction = [to[1] - from[1], from[0] - to[0]].map(|part| part / distance(from, to).max(1e-9));
            Gate { kind, centre, direction, tiers: edge.rooms.map(|room| graph.regions[room].tier().unwrap_or(0)) }
        };
        let gates = diagram.edges.iter().zip(&graph.borders).map(gate).collect();
        Self { arena, layout, diagram, warp, bases, starts, gates, seed }
    }

    pub fn graph(&self) -> Graph<'_> {
        Graph::new(&self.layout, &self.diagram, &self.arena)
    }

    /// A room's distance from a point of the diagram, by which the nearest room has the point.
    #[inline]
    pub fn power(&self, room: usize) -> impl Fn(Point) -> f32 + use<> {
        let room = &self.diagram.rooms[room];
        let ([x, y], weight) = (room.site, self.layout.genes[room.gene].weight);
        move |point| square(point[0] - x) + square(point[1] - y) - weight
    }

    /// The room that a point of the map is in.
    pub fn room_at(&self, point: Point) -> usize {
        let point = self.warp.to_diagram(point);
        let powers = (0..self.diagram.rooms.len()).map(|room| (room, self.power(room)(point)));
        powers.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |nearest| nearest.0)
    }

    /// The middle and the radius of each start's yard and of each flat pin.
    pub fn level_places(&self) -> impl Iterator<Item = (Point, f32)> {
        let flats = self.arena.marked(PinKind::Flat).map(|mark| (mark.centre, mark.radius + 0.2));
        self.starts.iter().map(|&start| (start, YARD.min(0.4 * self.arena.openness))).chain(flats)
    }

    /// The middle and the radius of each place that woods would hide: the yards, the ramps and the gaps.
    pub fn clearings(&self) -> impl Iterator<Item = (Point, f32)> {
        let radius = 0.5 * self.arena.ramp_length.max(self.arena.ramp_width).max(self.arena.gap_width);
        self.level_places().chain(self.narrow_gates().map(move |gate| (gate.centre, radius)))
    }

    pub fn narrow_gates(&self) -> impl Iterator<Item = &Gate> {
        self.gates.iter().filter(|gate| matches!(gate.kind, BorderKind::Ramp | BorderKind::Gap))
    }

    /// How far a point of the map is from the nearest ramp or gap.
    pub fn distance_to_gates(&self, point: Point) -> f32 {
        self.narrow_gates().map(|gate| distance(gate.centre, point)).fold(f32::MAX, f32::min)
    }
}
