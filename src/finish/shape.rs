//! What a breeder hands over.

use super::anchors::Anchors;
use super::frame::Frame;
use crate::goal::Goal;
use crate::heightmap::{Cell, Heightmap};

pub(crate) struct Shape {
    /// It spans the level, perhaps with fewer vertices.
    pub ground: Heightmap,
    pub heights: Heights,
    /// The size to deliver, if that is not the ground's own.
    pub frame: Option<Frame>,
    pub anchors: Anchors,
    /// The players' starts, as vertices of the level, if the breeder has chosen them.
    pub sites: Vec<Cell>,
    /// Discs that woods and scattered things keep off, in the level's cells.
    pub clearings: Vec<([f32; 2], f32)>,
}

/// What a shape's heights mean.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Heights {
    /// They are in any unit. The goal sets the sea and the scale.
    Free,
    /// The sea is at 0, and they are real heights unless the goal has an accessible share or a relief.
    AboveSea,
    /// They are real heights with the sea at 0, weathered already, and every cliff and ramp is meant. So they are never
    /// scaled or bent, and ground is moved only here and there.
    Designed,
    /// They are the level's, bit for bit, unless the designer has earthworks of their own.
    Final,
}

impl Shape {
    pub fn new(ground: Heightmap, heights: Heights) -> Self {
        Self { ground, heights, frame: None, anchors: Anchors::default(), sites: Vec::new(), clearings: Vec::new() }
    }
}

impl Heights {
    pub(super) fn sea_level(self, goal: &Goal) -> Option<f32> {
        if self == Self::AboveSea { Some(0.0) } else { goal.sea_level() }
    }
}
