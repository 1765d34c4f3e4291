//! From a network to a shape: detail, real heights, and an anchor that holds each painted tile in its zone.

use super::Sketch;
use super::detail::{Detail, profile};
use super::grid::midpoints;
use crate::finish::{Anchor, Anchors, FinishSettings, Frame, Heights, Shape};
use crate::goal::{Precision, Slopes};
use crate::heightmap::Heightmap;
use crate::math::order::quantiles;
use crate::math::square;

/// A larger map is made at this size and enlarged.
pub(super) const LARGEST_WORK: usize = 1025;
const VERTICES_A_STEP: usize = 1 << 16;
/// Where the goal does not set the heights, this share of the land is made gentle enough to walk on.
const WALKABLE_LAND: f64 = 0.62;
/// And this share of it is no steeper than so many times the slope limit, past which rock looks stretched.
const CLIFFS: (f64, f32) = (0.97, 3.2);
/// The summit's height stays within these shares of the map's side.
const SUMMITS: [f32; 2] = [0.04, 0.24];

/// A shape on its way, some rows at a time.
pub(super) struct Shaping {
    detail: Detail,
    frame: Frame,
    heights: Vec<f32>,
}

impl Shaping {
    pub fn new(detail: Detail, frame: Frame) -> Self {
        Self { detail, frame, heights: Vec::new() }
    }

    /// Gives the shape at the last step.
    pub fn step(&mut self, sketch: &Sketch, finishing: &FinishSettings) -> Option<Shape> {
        let [width, height] = self.frame.sides;
        let first = self.heights.len() / width;
        if first < height {
            self.heights.extend(self.detail.rows(first..(first + VERTICES_A_STEP / width).min(height), sketch));
            return None;
        }
        let ground = Heightmap::from_valid(width, height, 1.0, std::mem::take(&mut self.heights));
        Some(raised(ground.spanning_longer(self.frame.extent), sketch, finishing, self.frame.extent))
    }
}

/// Detailed ground, back in its zones and at about its final heights.
fn raised(mut ground: Heightmap, sketch: &Sketch, finishing: &FinishSettings, extent: f32) -> Shape {
    anchors(sketch, 1.0, 0.18).ease_in(&mut ground);
    let goal = finishing.for_shape(finishing.goal, &ground, Heights::AboveSea);
    let summit = goal.scale_above_sea(&ground, Precision::Draft).unwrap_or_else(|| {
        let slopes = Slopes::of(&ground).drown(&ground, Some(0.0));
        let mut dry: Vec<_> = slopes.squares().iter().copied().filter(|square| square.is_finite()).collect();
        let [usual, steep] = if dry.is_empty() { [0.0; 2] } else { quantiles(&mut dry, [WALKABLE_LAND, CLIFFS.0]) };
        let summit = (slopes.square_of(goal.slope) / usual.max(steep / square(CLIFFS.1))).sqrt();
        summit.min(SUMMITS[1] * extent).max(SUMMITS[0] * extent)
    });
    ground.rescale(0.0, summit);
    Shape { anchors: anchors(sketch, summit, 0.06), ..Shape::new(ground, Heights::AboveSea) }
}

/// Each painted tile's midpoint, which is eased to `margin` of a zone inside its own.
fn anchors(sketch: &Sketch, summit: f32, margin: f32) -> Anchors {
    // The real height that is so many zones up.
    let bound = |zones: f32| summit * profile(zones / f32::from(sketch.zones()), sketch);
    let anchor = |(place, zone): ([f32; 2], &Option<u8>)| {
        let zone = f32::from((*zone)?);
        let inside = |margin: f32| [zone + margin, zone + 1.0 - margin].map(bound);
        Some(Anchor { place, aim: inside(margin), limits: inside(0.01) })
    };
    Anchors {
        points: midpoints(sketch.size()).into_iter().zip(sketch.tiles()).filter_map(anchor).collect(),
        grid: sketch.size(),
        bounds: (0..=sketch.zones()).map(|zone| bound(zone.into())).collect(),
    }
}
