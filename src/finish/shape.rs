//! What a breeder hands over.

use super::anchors::Anchors;
use super::frame::Frame;
use crate::goal::Goal;
use crate::heightmap::Heightmap;

pub(crate) struct Shape {
    /// It spans the level, perhaps with fewer vertices.
    pub ground: Heightmap,
    pub heights: Heights,
    /// The size to deliver, if that is not the ground's own.
    pub frame: Option<Frame>,
    pub anchors: Anchors,
}

/// What a shape's heights mean.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Heights {
    /// They are in any unit. The goal sets the sea and the scale.
    Free,
    /// The sea is at 0, and they are real heights unless the goal has an accessible share or a relief.
    AboveSea,
    /// They are the level's, bit for bit, unless the designer has earthworks of their own.
    Final,
}

impl Shape {
    pub fn new(ground: Heightmap, heights: Heights) -> Self {
        Self { ground, heights, frame: None, anchors: Anchors::default() }
    }
}

impl Heights {
    pub(super) fn sea_level(self, goal: &Goal) -> Option<f32> {
        if self == Self::AboveSea { Some(0.0) } else { goal.sea_level() }
    }
}
