//! Sets a shape's sea level and vertical scale so that it has the water and the accessible area of a goal.
//!
//! Slope is proportional to height, so scaling a shape is the same as moving the slope limit, and the largest
//! walkable area only grows with that limit. A bisection finds it.

use super::level::Level;
use super::precision::Precision;
use super::report::Term;
use super::slopes::Slopes;
use super::terms::relief::{height_spread, height_spread_in_steps};
use super::terms::water::wet_share;
use super::{Goal, LARGEST_PREVIEW};
use crate::error::Result;
use crate::heightmap::Heightmap;
use crate::math::order::{quantiles, spread_of};
use crate::steps::{is_large, pause};
use crate::surface::Water;

/// The relief of a level whose goal sets its heights in no other way.
const PREFERRED_RELIEF: f64 = 0.16;
/// No relief comes out above this, however little of the map is to be walkable.
const MOST_RELIEF: f64 = 1.0;

impl Goal {
    /// Makes a level of any shape: floods the goal's share of it, puts sea level at height 0, and scales the heights
    /// so that the goal's share is accessible. The shape keeps its size and cell size.
    ///
    /// No ground is moved. The area jumps where two regions merge, so some shapes have no such scale, and the report then
    /// says so. [`FinishSettings`](crate::FinishSettings) goes on to meet the goal with earthworks.
    pub fn fit(&self, shape: Heightmap) -> Result<Level> {
        self.validate()?;
        self.measure(self.fitted(shape, Precision::Exact), self.sea_level())
    }

    /// The shape, flooded and scaled.
    pub(crate) fn fitted(&self, mut shape: Heightmap, precision: Precision) -> Heightmap {
        let [low, high] = shape.range();
        // The squares of such small slopes would underflow.
        if high > low && high - low < 1e-6 {
            shape.rescale(low, (1.0 / (high - low)).min(f32::MAX));
        }
        let (zero, scale) = self.zero_and_scale(&shape, precision);
        shape.rescale(zero, scale);
        shape
    }

    /// The scale for ground that has its own sea, at height 0, if the goal has an accessible share or a relief.
    pub(crate) fn scale_above_sea(&self, ground: &Heightmap, precision: Precision) -> Option<f32> {
        self.accessible.or(self.relief).map(|_| self.with_water_of(ground).vertical_scale(ground, Some(0.0), precision))
    }

    /// The same goal, with as much water as `ground` has below height 0.
    pub(crate) fn with_water_of(&self, ground: &Heightmap) -> Self {
        self.water(wet_share(ground, Some(0.0)))
    }

    /// The goal to work to on ground that has its own sea, at height 0. An accessible share that is more than its land
    /// would only flatten it.
    pub(crate) fn within_land_of(self, ground: &Heightmap) -> Self {
        let is_too_much = self.accessible.is_some_and(|share| share > 1.01 - wet_share(ground, Some(0.0)));
        if is_too_much { self.accessible(None) } else { self }
    }

    /// The accessible share that fitting aims at.
    pub(crate) fn accessible_aim(&self) -> Option<f64> {
        // To make the very last cliffs walkable would flatten the map, so the tolerance is spent on keeping some.
        self.accessible.map(|share| share.min(1.0 - self.water - 0.006))
    }

    /// The height of a shape that is to become 0, and what its heights are then to be multiplied by.
    pub(crate) fn zero_and_scale(&self, shape: &Heightmap, precision: Precision) -> (f32, f32) {
        let sea_level = (self.water > 0.0).then(|| sea_level(shape, self.water, precision));
        (sea_level.unwrap_or_else(|| shape.range()[0]), self.vertical_scale(shape, sea_level, precision))
    }

    /// What the heights must be multiplied by to have the accessible share, or else the relief.
    pub(crate) fn vertical_scale(&self, shape: &Heightmap, sea_level: Option<f32>, precision: Precision) -> f32 {
        let slopes = || Slopes::of(shape).drown(shape, sea_level);
        match self.accessible_aim().map(|share| (share, slopes())) {
            Some((share, slopes)) => self.scale_for_limit(shape, &slopes, limit_for(&slopes, share, precision)),
            None => bounded(self.relief.unwrap_or(PREFERRED_RELIEF) / height_spread(shape, precision), shape),
        }
    }

    /// The same in steps, for ground that may have rivers and lakes.
    pub(crate) async fn scale_in_steps(
        &self,
        ground: &Heightmap,
        sea_level: Option<f32>,
        water: &Water,
        precision: Precision,
    ) -> f32 {
        let Some(share) = self.accessible_aim() else {
            let relief = height_spread_in_steps(ground, precision).await;
            return bounded(self.relief.unwrap_or(PREFERRED_RELIEF) / relief, ground);
        };
        let slopes = Slopes::of_ground(ground, sea_level, water).await;
        let limit = match is_large(ground.values().len()) {
            true => limit_in_steps(&slopes, share).await,
            false => limit_for(&slopes, share, precision),
        };
        self.scale_for_limit(ground, &slopes, limit)
    }

    /// The height of a map that is to become 0, found on a smaller copy if the map is large.
    pub(crate) fn zero_of(&self, map: &Heightmap, precision: Precision) -> f32 {
        match self.sea_level() {
            Some(_) if is_large(map.values().len()) => {
                sea_level(&map.sampled_within(LARGEST_PREVIEW), self.water, precision)
            }
            Some(_) => sea_level(map, self.water, precision),
            None => map.range()[0],
        }
    }

    /// The scale that brings `limit`, which is one of the squares of `slopes`, to the slope limit.
    fn scale_for_limit(&self, shape: &Heightmap, slopes: &Slopes, limit: f32) -> f32 {
        bounded((f64::from(slopes.square_of(self.slope)) / f64::from(limit)).sqrt(), shape)
    }
}

fn bounded(scale: f64, shape: &Heightmap) -> f32 {
    let [low, high] = shape.range();
    let most = 4.0 * MOST_RELIEF * f64::from(shape.longer_side()) / f64::from(high - low);
    // A flat shape has no slope to scale, and stays as it is.
    Some(scale.min(most) as f32).filter(|scale| scale.is_normal()).unwrap_or(1.0)
}

/// The height that has the nearest to `share` of the map below it, midway between two heights of the map.
fn sea_level(shape: &Heightmap, share: f64, precision: Precision) -> f32 {
    let mut heights = precision.sample(shape.values());
    let [shore] = quantiles(&mut heights, [share]);
    let (mut under, mut level, mut next_down, mut next_up) = (0_u32, 0_u32, f32::MIN, f32::MAX);
    for &height in &heights {
        if height < shore {
            (under, next_down) = (under + 1, next_down.max(height));
        } else if height > shore {
            next_up = next_up.min(height);
        } else {
            level += 1;
        }
    }
    // Flat ground at the shore is all flooded or all dry.
    let floods = share * heights.len() as f64 > f64::from(under) + f64::from(level) / 2.0;
    match (floods && next_up < f32::MAX, under) {
        (true, _) => shore.midpoint(next_up).max(shore.next_up()),
        (false, 0) => shore,
        (false, _) => shore.midpoint(next_down).max(next_down.next_up()),
    }
}

/// The limit, among the squares of `slopes`, at which the largest area is nearest to `share` of the map.
fn limit_for(slopes: &Slopes, share: f64, precision: Precision) -> f32 {
    let cells = slopes.squares().len() as f64;
    let mut limits: Vec<f32> = precision.sample(slopes.squares());
    // The largest area is no more than all the walkable ground, so no lower limit can do.
    let too_gentle = ((share - 0.03).max(0.0) * limits.len() as f64) as usize;
    let level_cells = limits.iter().filter(|&&square| square == 0.0).count();
    limits.retain(|square| square.is_finite() && *square > 0.0);
    let Some(steepest) = limits.iter().copied().reduce(f32::max) else { return 0.0 };
    limits.push(steepest * 1.01);
    let skipped = too_gentle.saturating_sub(level_cells).min(limits.len() - 1);
    limits.select_nth_unstable_by(skipped, f32::total_cmp);
    limits.drain(..skipped);
    let area = |limit: f32| slopes.below_square(limit).largest_area().count() as f64 / cells;
    let tolerance = Term::Accessible.tolerance(share);
    if precision == Precision::Draft {
        return crossing(&mut limits, share, tolerance / 2.0, area).nearer(share);
    }
    // The middle of the limits that give about the right area is far from any jump, so rounding closes no pass.
    let low = crossing(&mut limits, share - tolerance / 4.0, 0.0, area);
    let high = crossing(&mut limits, share + tolerance / 4.0, 0.0, area);
    let (from, to) = match (low.above, high.below) {
        (Some((from, _)), Some((to, _))) if from < to => (from, to),
        _ if low.nearer(share) == low.above.map_or(0.0, |above| above.0) => {
            (low.nearer(share), low.nearer(share) * 1.004)
        }
        _ => (low.nearer(share) * 0.996, low.nearer(share)),
    };
    let quarter = (to - from) / 4.0;
    widest_gap(&limits, from + quarter, to - quarter)
}

/// The same for a large map, with a step for each limit that is tried.
async fn limit_in_steps(slopes: &Slopes, share: f64) -> f32 {
    let mut limits = spread_of(slopes.squares());
    limits.retain(|square| square.is_finite() && *square > 0.0);
    limits.sort_unstable_by(f32::total_cmp);
    let (mut limits, mut crossing) = (&limits[..], Crossing { below: None, above: None });
    while let Some(&limit) = limits.get(limits.len() / 2) {
        pause().await;
        let found = slopes.below_square(limit).largest_area().share();
        if found < share {
            (crossing.below, limits) = (Some((limit, found)), &limits[limits.len() / 2 + 1..]);
        } else {
            (crossing.above, limits) = (Some((limit, found)), &limits[..limits.len() / 2]);
        }
        if (found - share).abs() < 0.1 * Term::Accessible.tolerance(share) {
            break;
        }
    }
    pause().await;
    crossing.nearer(share)
}

/// The limits, each with its area, on either side of where the area passes a target.
struct Crossing {
    below: Option<(f32, f64)>,
    above: Option<(f32, f64)>,
}

impl Crossing {
    fn nearer(&self, target: f64) -> f32 {
        let sides = self.below.into_iter().chain(self.above);
        sides.min_by(|a, b| (a.1 - target).abs().total_cmp(&(b.1 - target).abs())).map_or(0.0, |side| side.0)
    }
}

/// Bisects `limits`, ordering them only as far as it has to, and stops early within `near` of the target.
fn crossing(mut limits: &mut [f32], target: f64, near: f64, area: impl Fn(f32) -> f64) -> Crossing {
    let mut crossing = Crossing { below: None, above: None };
    while !limits.is_empty() {
        // Little ground is cut off as a rule, so the answer is sought low until it has been passed.
        let (lower, &mut limit, higher) =
            limits.select_nth_unstable_by(limits.len() / if crossing.above.is_none() { 4 } else { 2 }, f32::total_cmp);
        let found = area(limit);
        if found < target {
            (crossing.below, limits) = (Some((limit, found)), higher);
        } else {
            (crossing.above, limits) = (Some((limit, found)), lower);
        }
        if (found - target).abs() < near {
            break;
        }
    }
    crossing
}

/// The point from `from` to `to` that is furthest from any slope, so that another program's rounding agrees with ours.
fn widest_gap(squares: &[f32], from: f32, to: f32) -> f32 {
    let mut posts: Vec<f32> = squares.iter().copied().filter(|square| (from..=to).contains(square)).collect();
    posts.extend([from, to]);
    posts.sort_unstable_by(f32::total_cmp);
    let widest = posts.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(from, |gap| gap[0].midpoint(gap[1]))
}
