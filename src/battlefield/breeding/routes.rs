//! Walks over a layout's graph, from the middle of one border to the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::battlefield::arena::PLAYERS;
use crate::battlefield::graph::Graph;
use crate::math::line::Point;

/// A number for each player. Those of players who are not there mean nothing.
pub(super) type PerPlayer = [f32; *PLAYERS.end()];

/// The length of a walk by straight and diagonal steps, as a level's walks are measured.
fn steps(from: Point, to: Point) -> f32 {
    let [across, down] = [0, 1].map(|axis| (from[axis] - to[axis]).abs());
    across.max(down) + 0.414 * across.min(down)
}

/// How the starts share out the ground.
pub(super) struct Shares {
    /// It is infinite for a start that is cut off.
    pub walks_to_rivals: PerPlayer,
    pub territories: PerPlayer,
}

impl Shares {
    /// `areas` has the walkable area of each room.
    pub fn of(graph: &Graph, players: usize, areas: &[f32]) -> Self {
        let (diagram, arrivals) = (graph.diagram, arrivals(graph, players));
        let mut shares = Self { walks_to_rivals: [f32::INFINITY; _], territories: [0.0; _] };
        for (number, room) in diagram.rooms.iter().enumerate() {
            let mut to_middle: PerPlayer = [f32::INFINITY; _];
            for (edge, _) in graph.ways(number) {
                let ((length, owner), middle) = (arrivals[edge], diagram.edges[edge].middle);
                to_middle[owner] = to_middle[owner].min(length + steps(middle, room.centroid));
                for (other, _) in graph.ways(number).filter(|way| arrivals[way.0].1 != owner) {
                    let walk = length + steps(middle, diagram.edges[other].middle) + arrivals[other].0;
                    shares.walks_to_rivals[owner] = shares.walks_to_rivals[owner].min(walk);
                }
            }
            let first = to_middle.into_iter().fold(f32::INFINITY, f32::min);
            if first.is_finite() {
                // The line between two players lies half their difference from the middle of a room that is 1 across.
                let claims = to_middle.map(|length| (length - first).min(1.0)).map(|late| (1.0 - late) / (1.0 + late));
                let each = areas[number] / claims.iter().sum::<f32>();
                shares.territories.iter_mut().zip(claims).for_each(|(land, claim)| *land += each * claim);
            }
        }
        shares
    }
}

/// For each edge, the length of the walk from the nearest start, and whose that is.
fn arrivals(graph: &Graph, players: usize) -> Vec<(f32, usize)> {
    let (rooms, edges) = (&graph.diagram.rooms, &graph.diagram.edges);
    let (mut arrivals, mut open) = (vec![(f32::INFINITY, 0); edges.len()], BinaryHeap::with_capacity(64));
    let leave = |room: usize, from: Point, (so_far, owner), arrivals: &mut [(f32, usize)], open: &mut Heap| {
        for (edge, beyond) in graph.ways(room) {
            let length = so_far + steps(from, edges[edge].middle);
            if length < arrivals[edge].0 {
                arrivals[edge] = (length, owner);
                open.push(Reverse((f32::to_bits(length), edge as u16, beyond as u16)));
            }
        }
    };
    (0..players).for_each(|base| leave(base, rooms[base].site, (0.0, base), &mut arrivals, &mut open));
    while let Some(Reverse((length, edge, room))) = open.pop() {
        let (edge, room) = (usize::from(edge), usize::from(room));
        if length == arrivals[edge].0.to_bits() {
            leave(room, edges[edge].middle, arrivals[edge], &mut arrivals, &mut open);
        }
    }
    arrivals
}

/// The bits of a length, which sort as it does, an edge, and the room that it leads into.
type Heap = BinaryHeap<Reverse<(u32, u16, u16)>>;

/// How the rooms hang together, from one depth-first search that starts at the first base.
pub(super) struct Links {
    /// For each room, when it was found. It is 0 for one that is cut off.
    found: Vec<u32>,
    /// The rooms whose loss would part two starts. With none, two separate routes join any two.
    pub cut_rooms: u32,
    /// The rooms that lie off those routes, behind one other.
    pub side_rooms: u32,
    count: u32,
}

impl Links {
    pub fn of(graph: &Graph, players: usize) -> Self {
        let mut links = Self { found: vec![0; graph.regions.len()], cut_rooms: 0, side_rooms: 0, count: 0 };
        links.visit(graph, 0, players);
        links
    }

    pub fn reaches(&self, room: usize) -> bool {
        self.found[room] > 0
    }

    /// Gives the earliest room that this one or those found from it touch, and whether they include a start.
    fn visit(&mut self, graph: &Graph, room: usize, players: usize) -> (u32, bool) {
        self.count += 1;
        self.found[room] = self.count;
        let (mut earliest, mut has_start, mut may_have_branch) = (self.count, room < players, room == 0);
        for (_, next) in graph.ways(room) {
            if self.reaches(next) {
                earliest = earliest.min(self.found[next]);
                continue;
            }
            let before = (self.count, self.side_rooms);
            let (touched, leads_to_start) = self.visit(graph, next, players);
            if touched >= self.found[room] && !leads_to_start {
                self.side_rooms = before.1 + self.count - before.0;
            } else if touched >= self.found[room] && !std::mem::take(&mut may_have_branch) {
                self.cut_rooms += 1;
            }
            (earliest, has_start) = (earliest.min(touched), has_start || leads_to_start);
        }
        (earliest, has_start)
    }
}
