//! Ground that is being worked on, with a record of how much of it has been moved.

use super::anchors::Anchors;
use super::shape::Heights;
use super::water::Reserve;
use crate::earthworks::{Change, Earthwork, Waters};
use crate::goal::{Disc, Goal, Level, Mask, Pin, PinKind, Plan, Precision, Slopes, Survey, pad_radius};
use crate::heightmap::Heightmap;
use crate::math::line::Point;
use crate::math::order::{quantiles, spread_of};
use crate::math::soft_clamp;
use crate::steps::{at_once, pause_if_large};
use crate::surface::Water;

pub(super) struct Worksite {
    pub map: Heightmap,
    pub heights: Heights,
    pub anchors: Anchors,
    pub waters: Waters,
    /// Those that can be met together.
    pub pins: Vec<Pin>,
    goal: Goal,
    /// The map as it would be with no earthworks. It is flooded and scaled along with it. Until they
    /// [begin](Self::begin_earthworks), all that is done to the map is nature's work.
    undug: Option<Heightmap>,
}

pub(crate) struct Finished {
    pub level: Level,
    /// The [bounds](Anchors::bounds) of the shape's anchors, at the level's heights.
    pub bounds: Vec<f32>,
}

impl Worksite {
    pub fn new(map: Heightmap, heights: Heights, anchors: Anchors, goal: Goal, pins: Vec<Pin>) -> Self {
        Self { undug: None, waters: Waters::none(goal.wading_depth_on(&map)), map, heights, anchors, pins, goal }
    }

    /// From here on, changes count as earth moved. So does `dug`, which is a change of height at any size.
    pub async fn begin_earthworks(&mut self, dug: Option<Heightmap>) {
        let mut undug = self.map.copied().await;
        if let Some(dug) = dug {
            let dug = dug.resized_in_steps(self.map.width(), self.map.height()).await;
            undug.values_mut().iter_mut().zip(dug.values()).for_each(|(height, dug)| *height -= dug);
        }
        self.undug = Some(undug);
    }

    /// A clone, made in steps.
    pub async fn copied(&self) -> Self {
        let undug = match &self.undug {
            Some(undug) => Some(undug.copied().await),
            None => None,
        };
        let Self { heights, goal, .. } = *self;
        let (anchors, waters, pins) = (self.anchors.clone(), self.waters.clone(), self.pins.clone());
        Self { map: self.map.copied().await, heights, anchors, waters, pins, goal, undug }
    }

    /// The change of height that earthworks have made.
    pub fn dug(&self) -> Heightmap {
        let mut dug = self.map.clone();
        let undug = self.undug.as_ref().unwrap_or(&self.map);
        dug.values_mut().iter_mut().zip(undug.values()).for_each(|(height, undug)| *height -= undug);
        dug
    }

    /// The vertices that earthworks have moved.
    pub fn moved(&self) -> Option<Mask> {
        let (width, least) = (self.map.width(), self.map.least_noticeable());
        let (mut moved, pairs) =
            (Mask::empty(width, self.map.height()), self.map.values().iter().zip(self.undug.as_ref()?.values()));
        let indices = pairs.enumerate().filter(|(_, (now, before))| (*now - *before).abs() > least);
        indices.for_each(|(index, _)| moved.insert([index % width, index / width]));
        Some(moved)
    }

    pub fn for_goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// The goal that the ground is worked to.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The goal that the ground is judged by. A shape that brings its own sea has the right amount of water.
    pub fn judged_goal(&self) -> Goal {
        if self.heights == Heights::AboveSea { self.goal.with_water_of(&self.map) } else { self.goal }
    }

    pub fn sea_level(&self) -> Option<f32> {
        self.heights.sea_level(&self.goal)
    }

    /// The height that ground at the slope limit gains in one cell.
    pub fn steepest_rise(&self) -> f32 {
        self.goal.steepest_rise(&self.map)
    }

    /// The x and the z of a place that is given in cells.
    pub fn point(&self, place: [f32; 2]) -> [f32; 2] {
        place.map(|at| at * self.map.cell_size())
    }

    /// The least height of a way that is to stay dry.
    pub fn dry_height(&self) -> f32 {
        self.goal.dry_height(&self.map, self.sea_level())
    }

    pub fn discs(&self, kind: PinKind) -> impl Iterator<Item = Disc> {
        self.pins.iter().filter(move |pin| pin.kind == kind).map(|pin| pin.on(self.map.sides()))
    }

    /// The pins that a way across them would spoil.
    pub fn spared_by_ways(&self) -> impl Iterator<Item = Reserve> {
        let pins = self.discs(PinKind::Water).chain(self.discs(PinKind::Peak));
        pins.map(|disc| Reserve { centre: disc.centre, radius: 1.5 * disc.radius })
    }

    pub fn water(&self) -> Water {
        self.waters.water(self.sea_level())
    }

    pub async fn survey(&self) -> Survey {
        Survey::in_steps(&self.goal, &self.map, self.sea_level(), self.water(), Precision::Exact).await
    }

    /// Of its map, or of a trial that is as large. They are infinite under water that cannot be waded.
    pub fn slopes_of(&self, map: &Heightmap) -> Slopes {
        at_once(Slopes::of_ground(map, self.sea_level(), &self.water()))
    }

    /// Measures the level. `plan` has all that is known of it but for its water and its fairness.
    pub async fn measure(mut self, plan: Plan<'_>) -> Finished {
        self.waters.round(&mut self.map);
        let (goal, moved) = (self.judged_goal(), self.moved());
        self.undug = None;
        pause_if_large(self.map.values().len()).await;
        let plan = Plan { moved, waters: self.waters, ..plan };
        Finished { level: Level::measured(&goal, self.map, goal.sea_level(), plan).await, bounds: self.anchors.bounds }
    }

    /// The pins, the `clearings` and the anchors that a river would spoil.
    pub fn spared_by_water(&self, clearings: &[(Point, f32)]) -> Vec<Reserve> {
        let pad = pad_radius(&self.goal, &self.map);
        let pins = self.pins.iter().filter(|pin| pin.kind != PinKind::Water).map(|pin| {
            let Disc { centre, radius, .. } = pin.on(self.map.sides());
            Reserve { centre, radius: if pin.kind == PinKind::Start { 1.5 * pad } else { radius } }
        });
        // An anchor that is well above the foot of its band has room for a river bed.
        let room = 0.004 * self.map.longer_side();
        let anchors = self.anchors.points.iter().map(|anchor| (anchor.centre(&self.map), anchor.limits[0]));
        let anchors = anchors.filter(|&([x, y], least)| least >= 0.0 && self.map.bilinear(x, y) - least < room);
        let clearings = clearings.iter().map(|&(centre, radius)| Reserve { centre, radius });
        pins.chain(clearings).chain(anchors.map(|(centre, _)| Reserve { centre, radius: 0.0 })).collect()
    }

    /// A pad or a way that meets water makes a ford. Any other earthwork fades out toward it.
    pub async fn dig(&mut self, earthwork: &Earthwork) {
        let (sea_level, dry) = (self.sea_level(), self.dry_height());
        self.waters.dig(&mut self.map, earthwork, sea_level, dry).await;
    }

    /// Adds a change so many `times` over. The shore stays where it is, and so do rivers and lakes.
    pub fn change(&mut self, change: &Change, times: f32) {
        let changed = change.tried_on(&self.map, times, self.sea_level());
        self.waters.sparing(&mut self.map, change.window, |map| map.paste(&changed, change.window));
    }

    /// Brings the ground at each anchor back into its band.
    pub fn hold_anchors(&mut self) {
        let whole = self.map.whole();
        self.waters.sparing(&mut self.map, whole, |map| self.anchors.ease_in(map));
        self.anchors.force_in(&mut self.map);
        self.waters.hold(&mut self.map);
    }

    /// Sets the sea and the scale, as far as the goal decides them.
    pub async fn fit(&mut self, precision: Precision) {
        let (goal, map) = (self.judged_goal(), &self.map);
        let zero = match self.heights {
            Heights::Free => goal.zero_of(map, precision),
            Heights::AboveSea if goal.accessible.or(goal.relief).is_some() => 0.0,
            Heights::AboveSea | Heights::Designed | Heights::Final => return,
        };
        let sea_level = self.sea_level().map(|_| zero);
        let scale = goal.scale_in_steps(map, sea_level, &self.waters.water(sea_level), precision).await;
        pause_if_large(map.values().len()).await;
        self.rescale(zero, scale);
        pause_if_large(self.map.values().len()).await;
    }

    pub fn rescale(&mut self, zero: f32, scale: f32) {
        self.map.rescale(zero, scale);
        self.undug.iter_mut().for_each(|undug| undug.rescale(zero, scale));
        self.anchors.follow(|height| (height - zero) * scale);
        self.waters.follow(&mut self.map, |height| (height - zero) * scale);
    }

    /// Adds to the relief by stretching the high ground, or squeezing it, by at `most` that share. It is steep already, so
    /// that hardly changes what is accessible. Returns false if there is no high ground.
    pub fn stretch_heights(&mut self, added: f64, most: f32) -> bool {
        let goal = self.judged_goal();
        let shares = [(goal.water + 0.8 * goal.accessible_aim().unwrap_or(0.0)).min(0.85), 0.98];
        let [knee, top] = quantiles(&mut spread_of(self.map.values()), shares).map(|height| height.max(0.0));
        let above_knee =
            |height: f32| (height - knee).max(0.0) - soft_clamp((height - knee).max(0.0), 0.1 * (top - knee));
        let has_heights = above_knee(top) > 0.0;
        if has_heights {
            let stretch = (added as f32 * self.map.longer_side() / above_knee(top)).clamp(-most, most);
            self.bend_heights(|height| height + stretch * above_knee(height));
        }
        has_heights
    }

    /// Passes every height through a rising `curve`. The contours stay where they are, and only their spacing changes.
    pub fn bend_heights(&mut self, curve: impl Fn(f32) -> f32) {
        self.map.values_mut().iter_mut().for_each(|height| *height = curve(*height));
        self.anchors.follow(&curve);
        self.waters.follow(&mut self.map, curve);
    }
}
