//! A level on its way, in short steps.

use super::construction::{self, Built};
use super::settings::{FinishSettings, Version};
use super::shape::{Heights, Shape};
use super::worksite::{Finished, Worksite};
use super::{pins, version_1, water};
use crate::drainage::{Hollows, with_valleys};
use crate::error::Result;
use crate::goal::{Goal, Level, Pads, Plan, Precision, Siting, Survey, rough_relief};
use crate::heightmap::{Erosion, Heightmap};
use crate::math::line::Point;
use crate::math::random::derive;
use crate::steps::{Steps, at_once, is_large, pause};

/// The passes of erosion that a level with rivers has at the least, so that they have valleys to run in.
const PASSES_FOR_RIVERS: u32 = 3;

/// The most that the hills are stretched by after erosion, as a share of their height.
const MOST_STRETCH: f32 = 0.7;

pub(crate) struct Finish {
    work: Steps<Finished>,
    steps_done: u32,
}

impl Finish {
    /// The settings are valid.
    pub fn new(shape: Shape, settings: FinishSettings) -> Box<Self> {
        Self::after(std::future::ready(shape), settings)
    }

    /// The same for a shape that is itself made in steps.
    pub fn after(shape: impl Future<Output = Shape> + Send + 'static, settings: FinishSettings) -> Box<Self> {
        Box::new(Self { work: Steps::new(async { finish(shape.await, settings).await }), steps_done: 0 })
    }

    /// About how much of the work is done. How many steps it takes is not known beforehand.
    pub fn fraction(&self) -> f32 {
        self.steps_done as f32 / (self.steps_done as f32 + 25.0)
    }

    /// Gives the level at the last step.
    pub fn step(&mut self) -> Option<Finished> {
        self.steps_done = self.steps_done.saturating_add(1);
        self.work.step()
    }

    /// For work that is in steps itself.
    pub async fn in_steps(shape: Shape, settings: FinishSettings) -> Finished {
        finish(shape, settings).await
    }

    /// Does all the steps.
    pub fn at_once(shape: Shape, settings: FinishSettings) -> Finished {
        at_once(finish(shape, settings))
    }
}

async fn finish(shape: Shape, settings: FinishSettings) -> Finished {
    let Finished { level, bounds } = unedited(shape, &settings).await;
    Finished { level: level.edited_in_steps(&settings.earthworks).await, bounds }
}

/// The level before the designer's earthworks.
async fn unedited(mut shape: Shape, settings: &FinishSettings) -> Finished {
    let clearings = std::mem::take(&mut shape.clearings);
    let Built { worksite, sites, roads } = match settings.version {
        Version::First => {
            let (level, anchors) = version_1::level(shape, settings).await;
            return Finished { level, bounds: anchors.bounds };
        }
        Version::Second if shape.heights == Heights::Final => find_sites(settings.worksite(shape)).await,
        Version::Second if shape.heights == Heights::Designed => {
            let sites = std::mem::take(&mut shape.sites);
            construction::build(as_designed(shape, &clearings, settings).await, sites, false).await
        }
        Version::Second => {
            construction::build(landscape(shape, settings).await, Vec::new(), erosion(settings).passes > 0).await
        }
    };
    pause().await;
    let (pins, climate) = (&settings.pins, settings.climate);
    let plan = Plan {
        sites,
        pins,
        has_pads: true,
        clearings,
        climate,
        roads: roads.measure(&worksite.map),
        paving: roads.paving,
        ..Plan::default()
    };
    worksite.for_goal(settings.goal).measure(plan).await
}

fn erosion(settings: &FinishSettings) -> Erosion {
    let least = if settings.goal.rivers > 0 { PASSES_FOR_RIVERS } else { 0 };
    Erosion { passes: settings.erosion.passes.max(least), ..settings.erosion }
}

/// Fitted ground at full size, with its pins roughed in, its valleys and its water.
async fn landscape(mut shape: Shape, settings: &FinishSettings) -> Worksite {
    let (heights, frame, mut dug) = (shape.heights, shape.frame, None);
    // Erosion needs real heights: its valleys have real slopes, and end in the real sea.
    if heights == Heights::Free {
        if is_large(shape.ground.values().len()) {
            let mut worksite = settings.worksite(shape);
            worksite.fit(Precision::Draft).await;
            shape = Shape { anchors: worksite.anchors, ..Shape::new(worksite.map, heights) };
        } else {
            shape.ground = settings.goal.fitted(shape.ground, Precision::Draft);
        }
        pause().await;
    }
    if !settings.pins.is_empty() {
        let mut worksite = settings.worksite(shape);
        worksite.begin_earthworks(None).await;
        pins::rough_in(&mut worksite).await;
        dug = Some(worksite.dug());
        shape = Shape { anchors: worksite.anchors, ..Shape::new(worksite.map, heights) };
        pause().await;
    }
    let bred_relief = rough_relief(&shape.ground);
    if let Some(frame) = frame {
        shape.ground = frame.fill(shape.ground).await;
    }
    let erosion = Erosion { sea_level: heights.sea_level(&settings.goal), ..erosion(settings) };
    if erosion.passes > 0 {
        shape.ground = with_valleys(shape.ground, erosion, settings.seed).await;
    }
    shape.anchors.ease_in(&mut shape.ground);
    if erosion.passes > 0 {
        Hollows::find(&shape.ground, erosion.sea_level, &[]).await.fill(&mut shape.ground);
    }
    shape.anchors.force_in(&mut shape.ground);
    pause().await;
    let mut worksite = settings.worksite(shape);
    // Valleys make the land steeper, so the fit lowers it. The hills get back the height that they were bred to.
    if erosion.passes > 0 && heights == Heights::Free && settings.goal.accessible.is_some() {
        worksite.fit(Precision::Draft).await;
        worksite.stretch_heights((bred_relief - rough_relief(&worksite.map)).max(0.0), MOST_STRETCH);
        pause().await;
    }
    lay_water(&mut worksite, &[], settings).await;
    worksite.fit(Precision::Exact).await;
    worksite.begin_earthworks(dug).await;
    worksite
}

/// Designed ground at full size, with its water.
async fn as_designed(mut shape: Shape, clearings: &[(Point, f32)], settings: &FinishSettings) -> Worksite {
    if let Some(frame) = shape.frame {
        shape.ground = frame.fill(shape.ground).await;
    }
    let mut worksite = settings.worksite(shape);
    lay_water(&mut worksite, clearings, settings).await;
    worksite.begin_earthworks(None).await;
    worksite
}

/// Lays the goal's rivers and lakes, away from the pins and from any `clearings`.
async fn lay_water(worksite: &mut Worksite, clearings: &[(Point, f32)], settings: &FinishSettings) {
    if settings.goal.rivers > 0 {
        worksite.fit(Precision::Draft).await;
        let (goal, sea_level, reserves) = (settings.goal, worksite.sea_level(), worksite.spared_by_water(clearings));
        worksite.waters =
            water::lay(&mut worksite.map, &goal, sea_level, &reserves, derive(settings.seed, u64::MAX)).await;
        pause().await;
    }
}

/// Finds sites on ground that is not to be moved.
async fn find_sites(worksite: Worksite) -> Built {
    if worksite.goal().players == 0 {
        return Built::new(worksite, Vec::new());
    }
    let survey = worksite.survey().await;
    let sites =
        Siting::new(worksite.goal(), &worksite.map, &survey, &[], Pads::Found, 0).choose(&worksite.map, &survey).await;
    Built::new(worksite, sites)
}

/// A quick likeness of a level, at the shape's own size: it has its pins roughed in and the designer's earthworks, but
/// no erosion, water, roads or construction.
pub(crate) fn draft(Shape { mut ground, heights, anchors, sites, .. }: Shape, settings: &FinishSettings) -> Level {
    if heights == Heights::Free {
        ground = settings.goal.fitted(ground, Precision::Exact);
    }
    let pins = settings.request(&ground, heights).workable_pins();
    let goal = settings.for_shape(settings.goal.for_drafts(), &ground, heights);
    let mut worksite = Worksite::new(ground, heights, anchors, goal, pins);
    at_once(worksite.begin_earthworks(None));
    if heights != Heights::Designed {
        at_once(pins::rough_in(&mut worksite));
    }
    if heights == Heights::AboveSea || !settings.pins.is_empty() {
        at_once(worksite.fit(Precision::Exact));
    }
    settings.earthworks.iter().for_each(|earthwork| at_once(worksite.dig(earthwork)));
    let worksite = worksite.for_goal(settings.goal.for_drafts());
    let goal = worksite.judged_goal();
    let survey = Survey::new(&goal, &worksite.map, goal.sea_level(), Precision::Exact);
    let (moved, climate) = (worksite.moved(), settings.climate);
    let pins = &settings.pins;
    let plan =
        if sites.is_empty() { Plan::rough(&goal, &survey, pins) } else { Plan { sites, pins, ..Plan::default() } };
    Level::new(&goal, worksite.map, &survey, Plan { moved, climate, ..plan })
}

impl FinishSettings {
    /// Makes the level, and waits for it. In a game, spawn `Evolve::heightmap` instead.
    pub fn finish(&self, heightmap: Heightmap) -> Result<Level> {
        self.validate(&heightmap)?;
        Ok(Finish::at_once(Shape::new(heightmap, Heights::Free), self.clone()).level)
    }

    /// As much of `goal` as is worth working to on a shape's ground.
    pub(crate) fn for_shape(&self, goal: Goal, ground: &Heightmap, heights: Heights) -> Goal {
        if heights == Heights::AboveSea && self.version != Version::First { goal.within_land_of(ground) } else { goal }
    }

    /// A shape's ground, to be worked to as much of these settings as can be met.
    fn worksite(&self, Shape { ground, heights, anchors, .. }: Shape) -> Worksite {
        let request = self.request(&ground, heights);
        let (goal, pins) = (self.for_shape(request.workable_goal(), &ground, heights), request.workable_pins());
        Worksite::new(ground, heights, anchors, goal, pins)
    }
}
