//! From a network to a level, in short steps: detail, erosion, and every painted tile held in its zone.

use super::detail::{Detail, profile};
use super::grid::midpoints;
use super::{Sketch, SketchRecipe};
use crate::error::Result;
use crate::goal::{Level, Precision, Slopes};
use crate::heightmap::{Erosion, Heightmap, Weathering};
use crate::math::order::quantiles;
use crate::math::{smoothstep, square};

/// A larger map is made at this size and enlarged.
const LARGEST_WORK: usize = 1025;
const VERTICES_A_STEP: usize = 1 << 16;
/// Where the goal does not set the heights, this share of the land is made gentle enough to walk on.
const WALKABLE_LAND: f64 = 0.62;
/// And this share of it is no steeper than so many times the slope limit, past which rock looks stretched.
const CLIFFS: (f64, f32) = (0.97, 3.2);
/// The summit's height stays within these shares of the map's side.
const SUMMITS: [f32; 2] = [0.04, 0.24];

#[derive(Default)]
pub(super) enum Finish {
    #[default]
    Start,
    Detail(Detail, Vec<f32>),
    /// With the summit's height.
    Weather(Box<Weathering>, f32),
}

impl Finish {
    /// At the last step, gives the level, and the real heights at which its zones begin and end.
    pub fn step(&mut self, recipe: &SketchRecipe) -> Result<Option<(Level, Vec<f32>)>> {
        let side = recipe.size.min(LARGEST_WORK);
        *self = match std::mem::take(self) {
            Self::Start => Self::Detail(Detail::new(recipe, side)?, Vec::new()),
            Self::Detail(_, heights) if heights.len() == side * side => {
                let (ground, summit) = raised(heights, side, recipe);
                let erosion = Erosion { sea_level: Some(0.0), ..recipe.erosion };
                Self::Weather(Weathering::new(ground, erosion, recipe.seed), summit)
            }
            Self::Detail(detail, mut heights) => {
                let first = heights.len() / side;
                heights.extend(detail.rows(first..(first + VERTICES_A_STEP / side).min(side), &recipe.sketch));
                Self::Detail(detail, heights)
            }
            Self::Weather(weathering, summit) if weathering.is_done() => {
                let mut ground = weathering.into_map().resized(recipe.size, recipe.size).spanning(recipe.extent);
                let zones = Zones { sketch: &recipe.sketch, summit };
                zones.ease_in(&mut ground, 0.06);
                zones.force_in(&mut ground);
                let (level, scale) = recipe.goal.fitted_above_sea(ground, Precision::Exact);
                let bounds = (0..=recipe.sketch.zones()).map(|zone| scale * zones.bound(zone.into()));
                return Ok(Some((level, bounds.collect())));
            }
            Self::Weather(mut weathering, summit) => {
                weathering.step();
                Self::Weather(weathering, summit)
            }
        };
        Ok(None)
    }
}

/// What a network will be, but for the erosion.
pub(super) fn draft(recipe: &SketchRecipe, side: usize) -> Result<Level> {
    let heights = Detail::new(recipe, side)?.rows(0..side, &recipe.sketch);
    Ok(recipe.goal.fitted_above_sea(raised(heights, side, recipe).0, Precision::Exact).0)
}

/// Detailed ground, back in its zones and at about its final heights, with the height of its summit.
fn raised(heights: Vec<f32>, side: usize, recipe: &SketchRecipe) -> (Heightmap, f32) {
    let mut ground = Heightmap::from_valid(side, side, 1.0, heights).spanning(recipe.extent);
    Zones { sketch: &recipe.sketch, summit: 1.0 }.ease_in(&mut ground, 0.18);
    let summit = recipe.goal.scale_above_sea(&ground, Precision::Draft).unwrap_or_else(|| {
        let slopes = Slopes::of(&ground).drown(&ground, Some(0.0));
        let mut dry: Vec<_> = slopes.squares().iter().copied().filter(|square| square.is_finite()).collect();
        let [usual, steep] = if dry.is_empty() { [0.0; 2] } else { quantiles(&mut dry, [WALKABLE_LAND, CLIFFS.0]) };
        let summit = (slopes.square_of(recipe.goal.slope) / usual.max(steep / square(CLIFFS.1))).sqrt();
        summit.min(SUMMITS[1] * recipe.extent).max(SUMMITS[0] * recipe.extent)
    });
    ground.rescale(0.0, summit);
    (ground, summit)
}

/// A sketch's zones as real heights.
struct Zones<'a> {
    sketch: &'a Sketch,
    summit: f32,
}

impl Zones<'_> {
    /// The real height that is so many zones up.
    fn bound(&self, zones: f32) -> f32 {
        self.summit * profile(zones / f32::from(self.sketch.zones()), self.sketch)
    }

    /// Each painted tile's midpoint, in vertices, and the heights that are `margin` of a zone inside its own.
    fn pins(&self, side: usize, margin: f32) -> impl Iterator<Item = ([f32; 2], [f32; 2])> {
        midpoints(self.sketch.size()).into_iter().zip(self.sketch.tiles()).filter_map(move |(point, zone)| {
            let zone = f32::from((*zone)?);
            Some((
                point.map(|share| share * (side - 1) as f32),
                [zone + margin, zone + 1.0 - margin].map(|at| self.bound(at)),
            ))
        })
    }

    /// Lifts or sinks the ground round each midpoint that has strayed. The change fades out by the next midpoints.
    fn ease_in(&self, ground: &mut Heightmap, margin: f32) {
        let side = ground.width();
        let reach = self.sketch.size().map(|tiles| (side - 1) as f32 / tiles as f32);
        for (centre, [low, high]) in self.pins(side, margin) {
            let height = ground.bilinear(centre[0], centre[1]);
            let change = height.clamp(low, high) - height;
            let span = |axis: usize| {
                (centre[axis] - reach[axis]) as usize..((centre[axis] + reach[axis]) as usize + 2).min(side)
            };
            for row in span(1).filter(|_| change != 0.0) {
                for column in span(0) {
                    let away =
                        square((column as f32 - centre[0]) / reach[0]) + square((row as f32 - centre[1]) / reach[1]);
                    ground.values_mut()[row * side + column] += change * smoothstep(1.0, 0.0, away.sqrt());
                }
            }
        }
    }

    /// Puts all four vertices round each midpoint in its zone, so that it is there however it is looked up.
    fn force_in(&self, ground: &mut Heightmap) {
        let side = ground.width();
        for (centre, [low, high]) in self.pins(side, 0.01) {
            for [across, down] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                let height = &mut ground.values_mut()[(centre[1] as usize + down) * side + centre[0] as usize + across];
                *height = height.clamp(low, high);
            }
        }
    }
}
