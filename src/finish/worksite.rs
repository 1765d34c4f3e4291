//! Ground that is being worked on, with a record of how much of it has been moved.

use super::anchors::Anchors;
use super::shape::Heights;
use crate::earthworks::{Change, Earthwork};
use crate::goal::{Goal, Level, Pin, Plan, Precision, Survey};
use crate::heightmap::Heightmap;

/// Ground counts as moved once its height has changed by this share of the map's longer side.
const NOTICEABLE: f32 = 0.001;

#[derive(Clone)]
pub(super) struct Worksite {
    pub map: Heightmap,
    pub heights: Heights,
    pub anchors: Anchors,
    goal: Goal,
    /// The map as it would be with no earthworks. It is flooded and scaled along with it.
    undug: Heightmap,
}

pub(crate) struct Finished {
    pub level: Level,
    /// The [bounds](Anchors::bounds) of the shape's anchors, at the level's heights.
    pub bounds: Vec<f32>,
}

impl Worksite {
    pub fn new(map: Heightmap, heights: Heights, anchors: Anchors, goal: Goal) -> Self {
        Self { undug: map.clone(), map, heights, anchors, goal }
    }

    /// Counts `dug`, which is a change of height at any size, among its earthworks.
    pub fn having_dug(mut self, dug: &Heightmap) -> Self {
        let dug = dug.resized(self.map.width(), self.map.height());
        self.undug.values_mut().iter_mut().zip(dug.values()).for_each(|(height, dug)| *height -= dug);
        self
    }

    /// The change of height that earthworks have made.
    pub fn dug(&self) -> Heightmap {
        let mut dug = self.map.clone();
        dug.values_mut().iter_mut().zip(self.undug.values()).for_each(|(height, undug)| *height -= undug);
        dug
    }

    pub fn earth_moved(&self) -> f64 {
        let (pairs, least) = (self.map.values().iter().zip(self.undug.values()), NOTICEABLE * self.map.longer_side());
        pairs.filter(|(now, before)| (*now - *before).abs() > least).count() as f64 / self.map.values().len() as f64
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
        self.goal.slope as f32 / 100.0 * self.map.cell_size()
    }

    /// The x and the z of a place that is given in cells.
    pub fn point(&self, place: [f32; 2]) -> [f32; 2] {
        place.map(|at| at * self.map.cell_size())
    }

    pub fn survey(&self) -> Survey {
        Survey::new(&self.goal, &self.map, self.sea_level(), Precision::Exact)
    }

    pub fn measure(self, sites: Vec<[usize; 2]>, pins: &[Pin]) -> Finished {
        let goal = self.judged_goal();
        let survey = Survey::new(&goal, &self.map, goal.sea_level(), Precision::Exact);
        let plan = Plan { pins, earth_moved: self.earth_moved(), ..Plan::new(&goal, &self.map, &survey, sites) };
        Finished { level: Level::new(&goal, self.map, &survey, plan), bounds: self.anchors.bounds }
    }

    pub fn dig(&mut self, earthwork: &Earthwork) {
        let sea_level = self.sea_level();
        earthwork.apply(&mut self.map, sea_level);
    }

    /// Adds a change so many `times` over. The shore stays where it is.
    pub fn change(&mut self, change: &Change, times: f32) {
        let part = change.tried_on(&self.map, times, self.sea_level());
        self.map.paste(&part, change.window);
    }

    /// Sets the sea and the scale, as far as the goal decides them.
    pub fn fit(&mut self, precision: Precision) {
        let (zero, scale) = match self.heights {
            Heights::Free => self.goal.zero_and_scale(&self.map, precision),
            Heights::AboveSea => (0.0, self.goal.scale_above_sea(&self.map, precision).unwrap_or(1.0)),
            Heights::Final => return,
        };
        self.rescale(zero, scale);
    }

    pub fn rescale(&mut self, zero: f32, scale: f32) {
        self.map.rescale(zero, scale);
        self.undug.rescale(zero, scale);
        self.anchors.follow(|height| (height - zero) * scale);
    }

    /// Passes every height through a rising `curve`. The contours stay where they are, and only their spacing changes.
    pub fn bend_heights(&mut self, curve: impl Fn(f32) -> f32) {
        self.map.values_mut().iter_mut().for_each(|height| *height = curve(*height));
        self.anchors.follow(curve);
    }
}
