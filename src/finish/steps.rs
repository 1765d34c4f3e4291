//! A level on its way, in short steps.

use super::anchors::Anchors;
use super::construction::Construction;
use super::frame::Frame;
use super::settings::{FinishSettings, Version};
use super::shape::{Heights, Shape};
use super::worksite::{Finished, Worksite};
use super::{pins, version_1};
use crate::error::Result;
use crate::goal::{Build, Level, Pads, Plan, Precision, Siting, Survey};
use crate::heightmap::{Erosion, Heightmap, Weathering};

type Cell = [usize; 2];

pub(crate) struct Finish {
    settings: FinishSettings,
    heights: Heights,
    frame: Option<Frame>,
    /// The shape's anchors, until a [`Worksite`] takes them over.
    anchors: Anchors,
    /// What was dug for the pins, before erosion.
    dug: Option<Heightmap>,
    stage: Stage,
}

enum Stage {
    Pin(Heightmap),
    Erode(Box<Weathering>),
    Fit(Heightmap),
    Construct(Box<Construction>),
    /// Finds sites on ground that is not to be moved.
    FindSites(Box<(Worksite, Survey, Siting)>),
    /// With the number of the designer's earthworks that are done.
    Edit(Box<Worksite>, Vec<Cell>, usize),
    Done,
}

impl Finish {
    /// The settings are valid.
    pub fn new(Shape { ground, heights, frame, anchors }: Shape, settings: FinishSettings) -> Box<Self> {
        let stage = if heights == Heights::Final { Stage::Fit(ground) } else { Stage::Pin(ground) };
        Box::new(Self { settings, heights, frame, anchors, dug: None, stage })
    }

    /// About how much of the work is done.
    pub fn fraction(&self) -> f32 {
        match &self.stage {
            Stage::Pin(_) => 0.0,
            Stage::Erode(weathering) => 0.8 * weathering.fraction(),
            _ => 0.9,
        }
    }

    /// Gives the level at the last step.
    pub fn step(&mut self) -> Option<Finished> {
        self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Pin(ground) => self.pin(ground),
            Stage::Erode(weathering) if weathering.is_done() => Stage::Fit(weathering.into_map()),
            Stage::Erode(mut weathering) => {
                weathering.step();
                Stage::Erode(weathering)
            }
            Stage::Fit(ground) if self.settings.version == Version::First => {
                let level = version_1::level(self.framed(ground), self.heights, &mut self.anchors, self.settings.goal);
                if self.settings.earthworks.is_empty() {
                    return Some(Finished { level, bounds: std::mem::take(&mut self.anchors.bounds) });
                }
                let sites = level.report().sites.clone();
                Stage::Edit(self.worksite(level.into_heightmap()).into(), sites, 0)
            }
            Stage::Fit(ground) => self.fit(ground),
            Stage::Construct(mut construction) => {
                if construction.step() {
                    Stage::Construct(construction)
                } else {
                    let (worksite, sites) = construction.into_parts();
                    Stage::Edit(worksite.into(), sites, 0)
                }
            }
            Stage::FindSites(mut search) => match search.2.step(&search.0.map, &search.1) {
                Some(sites) => Stage::Edit(search.0.into(), sites, 0),
                None => Stage::FindSites(search),
            },
            Stage::Edit(mut worksite, sites, done) => {
                let Some(earthwork) = self.settings.earthworks.get(done) else {
                    return Some(worksite.for_goal(self.settings.goal).measure(sites, &self.settings.pins));
                };
                worksite.dig(earthwork);
                Stage::Edit(worksite, sites, done + 1)
            }
            Stage::Done => Stage::Done,
        };
        None
    }

    fn worksite(&mut self, ground: Heightmap) -> Worksite {
        let goal = self.settings.request(&ground, self.heights).workable_goal();
        Worksite::new(ground, self.heights, std::mem::take(&mut self.anchors), goal)
    }

    /// Erosion needs real heights: rock slides at a real slope, and rivers end in the real sea.
    fn pin(&mut self, mut ground: Heightmap) -> Stage {
        let FinishSettings { goal, erosion, seed, version, .. } = self.settings;
        if self.heights == Heights::Free {
            ground = goal.fitted(ground, Precision::Draft);
        }
        if !self.settings.pins.is_empty() {
            let (pins, mut worksite) =
                (self.settings.request(&ground, self.heights).workable_pins(), self.worksite(ground));
            pins::rough_in(&mut worksite, &pins);
            (self.dug, self.anchors, ground) = (Some(worksite.dug()), worksite.anchors, worksite.map);
        }
        if erosion.passes == 0 && version != Version::First {
            return Stage::Fit(ground);
        }
        let sea_level = self.heights.sea_level(&goal);
        Stage::Erode(Weathering::new(ground, Erosion { sea_level, ..erosion }, seed))
    }

    /// The ground at full size, and back on its anchors.
    fn framed(&self, ground: Heightmap) -> Heightmap {
        let mut ground = self.frame.iter().fold(ground, |ground, frame| frame.fill(ground));
        self.anchors.ease_in(&mut ground);
        self.anchors.force_in(&mut ground);
        ground
    }

    fn fit(&mut self, ground: Heightmap) -> Stage {
        let ground = self.framed(ground);
        let mut worksite = self.dug.take().iter().fold(self.worksite(ground), Worksite::having_dug);
        if self.heights != Heights::Final {
            worksite.fit(Precision::Exact);
            let pins = self.settings.request(&worksite.map, self.heights).workable_pins();
            return Stage::Construct(Construction::new(worksite, &pins).into());
        }
        if worksite.goal().players == 0 {
            return Stage::Edit(worksite.into(), Vec::new(), 0);
        }
        let survey = worksite.survey();
        let siting = Siting::new(worksite.goal(), &worksite.map, &survey, &[], Pads::Found, 0);
        Stage::FindSites((worksite, survey, siting).into())
    }

    pub fn complete(&mut self) -> Finished {
        loop {
            if let Some(finished) = self.step() {
                return finished;
            }
        }
    }
}

/// A quick likeness of a level, at the shape's own size: it has its pins roughed in and the designer's earthworks, but
/// no erosion and no construction.
pub(crate) fn draft(Shape { mut ground, heights, anchors, .. }: Shape, settings: &FinishSettings) -> Level {
    if heights == Heights::Free {
        ground = settings.goal.fitted(ground, Precision::Exact);
    }
    let pins = settings.request(&ground, heights).workable_pins();
    let mut worksite = Worksite::new(ground, heights, anchors, settings.goal);
    pins::rough_in(&mut worksite, &pins);
    if heights == Heights::AboveSea || !settings.pins.is_empty() {
        worksite.fit(Precision::Exact);
    }
    settings.earthworks.iter().for_each(|earthwork| worksite.dig(earthwork));
    let goal = worksite.judged_goal();
    let survey = Survey::new(&goal, &worksite.map, goal.sea_level(), Precision::Exact);
    let plan = Plan { earth_moved: worksite.earth_moved(), ..Plan::rough(&goal, &survey, &settings.pins) };
    Level::new(&goal, worksite.map, &survey, plan)
}

impl FinishSettings {
    /// Makes the level, and waits for it. In a game, spawn `Evolve::heightmap` instead.
    pub fn finish(&self, heightmap: Heightmap) -> Result<Level> {
        self.validate(&heightmap)?;
        Ok(Finish::new(Shape::new(heightmap, Heights::Free), self.clone()).complete().level)
    }

    /// [`Self::finish`] in short steps.
    #[cfg_attr(not(feature = "plugin"), expect(dead_code, reason = "only runs need it"))]
    pub(crate) fn into_build(self, heightmap: Heightmap) -> impl Build {
        let is_valid = self.validate(&heightmap);
        let mut finish = Finish::new(Shape::new(heightmap, Heights::Free), self);
        move || is_valid.clone().map(|()| finish.step().map(|finished| finished.level))
    }
}
