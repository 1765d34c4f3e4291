//! Ground that is being worked on, with a record of how much of it has been moved.

use super::anchors::Anchors;
use super::shape::Heights;
use super::water::{self, Reserve, Waters};
use crate::earthworks::{Change, Earthwork, Grades};
use crate::goal::{Disc, Goal, Level, Pin, PinKind, Plan, Precision, Slopes, Survey, pad_radius};
use crate::heightmap::Heightmap;
use crate::steps::at_once;
use crate::surface::Sparse;

/// Ground counts as moved once its height has changed by this share of the map's longer side.
const NOTICEABLE: f32 = 0.001;

#[derive(Clone)]
pub(super) struct Worksite {
    pub map: Heightmap,
    pub heights: Heights,
    pub anchors: Anchors,
    pub waters: Waters,
    /// Those that can be met together.
    pub pins: Vec<Pin>,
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
    pub fn new(map: Heightmap, heights: Heights, anchors: Anchors, goal: Goal, pins: Vec<Pin>) -> Self {
        Self { undug: map.clone(), waters: Waters::none(goal.wading_depth_on(&map)), map, heights, anchors, pins, goal }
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

    /// The least height of a way that is to stay dry.
    pub fn dry_height(&self) -> f32 {
        self.sea_level().map_or(f32::MIN, |sea| sea + 0.1 * self.steepest_rise().min(self.map.cell_size()))
    }

    pub fn discs(&self, kind: PinKind) -> impl Iterator<Item = Disc> {
        self.pins.iter().filter(move |pin| pin.kind == kind).map(|pin| pin.on(self.map.sides()))
    }

    /// The pins that a way across them would spoil.
    pub fn spared_by_ways(&self) -> impl Iterator<Item = Reserve> {
        let pins = self.discs(PinKind::Water).chain(self.discs(PinKind::Peak));
        pins.map(|disc| Reserve { centre: disc.centre, radius: 1.5 * disc.radius })
    }

    pub fn survey(&self) -> Survey {
        Survey::with_water(
            &self.goal,
            &self.map,
            self.sea_level(),
            self.waters.water(self.sea_level()),
            Precision::Exact,
        )
    }

    /// Of its map, or of a trial that is as large. They are infinite under water that cannot be waded.
    pub fn slopes_of(&self, map: &Heightmap) -> Slopes {
        Slopes::of(map).drown(map, self.sea_level()).closed_by(&self.waters.water(self.sea_level()))
    }

    /// Measures the level. `plan` has all that is known of it but for its water and its fairness.
    pub fn measure(mut self, plan: Plan) -> Finished {
        self.waters.round(&mut self.map);
        let (goal, earth_moved) = (self.judged_goal(), self.earth_moved());
        let (map, sea_level) = (&self.map, goal.sea_level());
        let survey = Survey::with_water(&goal, map, sea_level, self.waters.water(sea_level), Precision::Exact);
        let rivers = self.waters.rivers(map, &survey.water, sea_level);
        let lakes = self.waters.lakes(map.width(), &rivers, sea_level);
        let Plan { sites, fairness, .. } = Plan::new(&goal, map, &survey, plan.sites.clone());
        let plan = Plan { sites, fairness, earth_moved, rivers, lakes, ..plan };
        Finished { level: Level::new(&goal, self.map, &survey, plan), bounds: self.anchors.bounds }
    }

    /// Carves the goal's rivers and lakes. That is nature's work, and does not count as earth moved.
    pub async fn lay_water(&mut self, seed: u64) {
        let pad = pad_radius(&self.goal, &self.map);
        let pins =
            self.pins.iter().filter(|pin| pin.kind != PinKind::Water).map(|pin| (pin.kind, pin.on(self.map.sides())));
        let pins = pins.map(|(kind, disc)| Reserve {
            centre: disc.centre,
            radius: if kind == PinKind::Start { 1.5 * pad } else { disc.radius },
        });
        // An anchor that is well above the foot of its band has room for a river bed.
        let room = 0.004 * self.map.longer_side();
        let anchors = self.anchors.points.iter().map(|anchor| (anchor.centre(&self.map), anchor.limits[0]));
        let anchors = anchors.filter(|&([x, y], least)| least >= 0.0 && self.map.bilinear(x, y) - least < room);
        let reserves: Vec<_> = pins.chain(anchors.map(|(centre, _)| Reserve { centre, radius: 0.0 })).collect();
        let (dug, sea_level) = (self.dug(), self.sea_level());
        self.waters = water::lay(&mut self.map, &self.goal, sea_level, &reserves, seed).await;
        let heights = self.undug.values_mut().iter_mut().zip(self.map.values()).zip(dug.values());
        heights.for_each(|((undug, height), dug)| *undug = height - dug);
    }

    /// A pad or a way that meets water makes a ford. Any other earthwork fades out toward it.
    pub fn dig(&mut self, earthwork: &Earthwork) {
        let (sea_level, dry, width) = (self.sea_level(), self.dry_height(), self.map.width());
        let grades = if self.waters.is_empty() { None } else { earthwork.grades_on(&self.map) };
        let under: Sparse<()> =
            grades.iter().flat_map(Grades::vertices).map(|[column, row]| (row * width + column, ())).collect();
        self.waters.sparing(&mut self.map, &under, |map| earthwork.apply(map, sea_level));
        if let Some(grades) = grades.filter(|_| under.iter().any(|(index, ())| self.waters.is_near(index))) {
            at_once(self.waters.grade(&mut self.map, &grades, dry));
        }
    }

    /// Adds a change so many `times` over. The shore stays where it is, and so do rivers and lakes.
    pub fn change(&mut self, change: &Change, times: f32) {
        let part = change.tried_on(&self.map, times, self.sea_level());
        self.waters.sparing(&mut self.map, &Sparse::default(), |map| map.paste(&part, change.window));
    }

    /// Brings the ground at each anchor back into its band.
    pub fn hold_anchors(&mut self) {
        self.waters.sparing(&mut self.map, &Sparse::default(), |map| self.anchors.ease_in(map));
        self.anchors.force_in(&mut self.map);
        self.waters.hold(&mut self.map);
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
        self.waters.follow(&mut self.map, |height| (height - zero) * scale);
    }

    /// Passes every height through a rising `curve`. The contours stay where they are, and only their spacing changes.
    pub fn bend_heights(&mut self, curve: impl Fn(f32) -> f32) {
        self.map.values_mut().iter_mut().for_each(|height| *height = curve(*height));
        self.anchors.follow(&curve);
        self.waters.follow(&mut self.map, curve);
    }
}
