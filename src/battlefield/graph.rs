//! What a layout comes to: the kind of each region, and of each border.

use serde::Serialize;

use super::arena::Arena;
use super::diagram::{Diagram, Edge};
use super::layout::{Layout, Passage, RegionKind};

/// A border must be this much longer than a gate is wide, to have room for one.
const GATEPOSTS: f32 = 0.14;
/// Half the thickness of a ridge, and about how much ground one tier's cliff takes.
pub(super) const RIDGE: f32 = 0.16;
pub(super) const CLIFF: f32 = 0.15;

/// What lies between two regions of a battlefield.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BorderKind {
    /// There is no way across. It is a cliff between two tiers, a ridge within one, or the edge of rock or water.
    Cliff,
    /// A ramp leads from one tier to the next.
    Ramp,
    /// A gap leads through a ridge.
    Gap,
    /// The ground runs on.
    Open,
}

pub(super) struct Graph<'a> {
    pub diagram: &'a Diagram,
    /// Of each of the diagram's rooms, and of each of its edges.
    pub regions: Vec<RegionKind>,
    pub borders: Vec<BorderKind>,
    /// Whether a ridge of rock runs along each edge.
    pub ridges: Vec<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(layout: &Layout, diagram: &'a Diagram, arena: &Arena) -> Self {
        let regions: Vec<_> = diagram.rooms.iter().map(|room| layout.genes[room.gene].kind).collect();
        let border = |edge: &Edge| {
            let [Some(one), Some(other)] = edge.rooms.map(|room| regions[room].tier()) else {
                return BorderKind::Cliff;
            };
            let width = if one == other { arena.gap_width } else { arena.ramp_width };
            let is_at_rim = arena.depth(edge.middle) < arena.rim_depth() + 0.5 * width + 0.17;
            if one.abs_diff(other) > 1 || edge.length < width + GATEPOSTS || is_at_rim {
                return BorderKind::Cliff;
            }
            match layout.passage(diagram.genes_of(edge)) {
                Passage::Shut => BorderKind::Cliff,
                Passage::Narrow if one != other && edge.length < 0.75 => BorderKind::Cliff,
                _ if one != other => BorderKind::Ramp,
                Passage::Wide if edge.rooms[0] >= arena.players => BorderKind::Open,
                Passage::Wide | Passage::Narrow => BorderKind::Gap,
            }
        };
        let borders: Vec<_> = diagram.edges.iter().map(border).collect();
        let has_ridge = |(edge, &kind): (&Edge, _)| match edge.rooms.map(|room| regions[room].tier()) {
            [Some(one), Some(other)] if one == other => kind != BorderKind::Open,
            // A cliff that was wished narrow is crowned with crags.
            [Some(_), Some(_)] => layout.passage(diagram.genes_of(edge)) == Passage::Narrow,
            _ => false,
        };
        Self { diagram, ridges: diagram.edges.iter().zip(&borders).map(has_ridge).collect(), borders, regions }
    }

    /// Each border of a room that can be crossed, with the room beyond it.
    pub fn ways(&self, room: usize) -> impl Iterator<Item = (usize, usize)> {
        self.diagram.neighbours(room).iter().copied().filter(|&(edge, _)| self.borders[edge] != BorderKind::Cliff)
    }
}
