//! A heightmap together with its measurements.

use std::sync::Arc;

use super::Goal;
use super::fairness::Fairness;
use super::mask::Mask;
use super::pin::{Pin, PinKind};
use super::precision::Precision;
use super::report::{Miss, Report};
use super::sites::{Pads, Siting, pad_radius, rough_sites};
use super::survey::Survey;
use super::terms::pins::{self, Scene};
use super::terms::{edges, relief, water};
use crate::earthworks::Waters;
use crate::error::{Result, check_range};
use crate::heightmap::Heightmap;
use crate::steps::{at_once, pause_if_large};
use crate::surface::{Climate, Layers, Road, Scars, Setting, Sparse, Water};

/// A terrain that has been measured against a [`Goal`].
///
/// Its report is true of it, except in a `Terrain` that has just been edited, where the report follows soon after.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub(super) heightmap: Heightmap,
    pub(super) report: Report,
    pub(super) walkable: Mask,
    pub(super) accessible: Mask,
    pub(super) buildable: Mask,
    /// Where the body fits, whether or not it can get there.
    pub(super) footing: Mask,
    pub(super) reachable: Mask,
    pub(super) climate: Climate,
    pub(super) water: Water,
    pub(super) paving: Sparse<f32>,
    pub(super) scars: Scars,
    /// The middle and the radius of each site's pad, each flat pin and each clearing, in cells.
    pub(super) pads: Vec<([f32; 2], f32)>,
    pub(super) layers: Arc<Layers>,
    pub(super) basis: Basis,
}

/// What a level keeps so that it can be edited and measured again. It is no difference between two levels.
#[derive(Clone)]
pub(super) struct Basis {
    pub goal: Goal,
    /// Those from before any edit. One that is cut off comes back when it is joined again.
    pub sites: Vec<[usize; 2]>,
    pub waters: Waters,
    pub moved: Option<Mask>,
}

impl PartialEq for Basis {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Basis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.goal.fmt(formatter)
    }
}

/// What was settled about a level before it was measured.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub sites: Vec<[usize; 2]>,
    pub pins: &'a [Pin],
    /// How fair the sites are, if that is to be reported.
    pub fairness: Option<Fairness>,
    /// The vertices that earthworks have moved.
    pub moved: Option<Mask>,
    /// Whether woods and scattered things keep off the sites and the flat pins.
    pub has_pads: bool,
    /// Other discs that they keep off, in cells.
    pub clearings: Vec<([f32; 2], f32)>,
    pub climate: Climate,
    pub waters: Waters,
    pub roads: Vec<Road>,
    /// How much of each vertex the roads cover.
    pub paving: Sparse<f32>,
    pub scars: Scars,
}

impl<'a> Plan<'a> {
    /// Keeps the `sites` that are on accessible ground, and measures their fairness if the goal asks for it.
    pub fn new(goal: &Goal, map: &Heightmap, survey: &Survey, mut sites: Vec<[usize; 2]>) -> Self {
        sites.retain(|&site| survey.accessible.contains(site));
        let fairness = goal.fairness.map(|_| Fairness::measure(map, &survey.accessible, &survey.buildable, &sites).0);
        Self { sites, fairness, ..Self::default() }
    }

    /// Sites that are quick to find, and are not evened out.
    pub fn rough(goal: &Goal, survey: &Survey, pins: &'a [Pin]) -> Self {
        let starts = pins.iter().filter(|pin| pin.kind == PinKind::Start);
        let pinned: Vec<_> = starts.map(|pin| pin.on(survey.accessible.size()).middle()).collect();
        Self { sites: rough_sites(goal, survey, &pinned), pins, ..Self::default() }
    }
}

impl Level {
    /// Measures and judges. A [draft](Precision::Draft) is too coarse to show a body, so it is measured for a point.
    pub(crate) fn new(goal: &Goal, heightmap: Heightmap, survey: &Survey, plan: Plan) -> Self {
        at_once(Self::in_steps(goal, heightmap, survey, plan))
    }

    /// Surveys finished ground and measures it. `plan` has all that is known of it but for its fairness.
    pub(crate) async fn measured(goal: &Goal, map: Heightmap, sea_level: Option<f32>, plan: Plan<'_>) -> Self {
        let water = Water { wading_depth: goal.wading_depth_on(&map), ..plan.waters.water(sea_level) };
        let survey = Survey::in_steps(goal, &map, sea_level, water, Precision::Exact).await;
        let Plan { sites, fairness, .. } = Plan::new(goal, &map, &survey, plan.sites.clone());
        Self::in_steps(goal, map, &survey, Plan { sites, fairness, ..plan }).await
    }

    async fn in_steps(goal: &Goal, heightmap: Heightmap, survey: &Survey, plan: Plan<'_>) -> Self {
        let &Survey { sea_level, precision, ref walkable, ref accessible, ref buildable, .. } = survey;
        let radius = goal.body_cells(&heightmap).filter(|_| precision == Precision::Exact);
        let footing = survey.footing(&heightmap, radius).await;
        let within = footing.clone().intersection(accessible);
        let reachable = if radius.is_some() { within.area_with_most_of(&plan.sites) } else { within.clone() };
        pause_if_large(heightmap.values().len()).await;
        let relief = relief::height_spread_in_steps(&heightmap, precision).await;
        let scene = Scene {
            map: &heightmap,
            sea_level,
            slope: goal.slope,
            accessible,
            reachable: &reachable,
            sites: &plan.sites,
        };
        let measured =
            |road: Road| Road { open: road.open && road.points.iter().all(|&cell| reachable.contains(cell)), ..road };
        let flats = plan.pins.iter().filter(|pin| pin.kind == PinKind::Flat).map(|pin| pin.on(heightmap.sides()));
        let pads = plan.sites.iter().map(|site| (site.map(|at| at as f32), pad_radius(goal, &heightmap)));
        let pads = pads.chain(flats.map(|disc| (disc.centre, disc.radius))).filter(|_| plan.has_pads);
        let pads = pads.chain(plan.clearings).collect();
        let rivers = plan.waters.rivers(&heightmap, &survey.water, sea_level, |cell| walkable.contains(cell));
        let lakes = plan.waters.lakes(heightmap.width(), &rivers, sea_level);
        let report = Report {
            goal_met: false,
            missed: Vec::new(),
            slope_limit: goal.slope,
            cell_size: heightmap.cell_size(),
            sea_level,
            accessible_cells: accessible.count(),
            edge_cells: walkable.edge_count(),
            accessible: accessible.share(),
            walkable: walkable.share(),
            water: water::wet_share(&heightmap, sea_level),
            edges: edges::share(&heightmap, survey, goal.slope),
            relief,
            buildable: buildable.share(),
            fairness: plan.fairness,
            body: radius.and(goal.body_radius(heightmap.cell_size())),
            reachable: reachable.share(),
            reach: reachable.count() as f64 / within.count().max(1) as f64,
            joined_sites: plan.sites.iter().filter(|&&site| reachable.contains(site)).count(),
            pins: scene.reports(plan.pins),
            earth_moved: plan.moved.as_ref().map_or(0.0, Mask::share),
            sites: plan.sites.clone(),
            wading_depth: survey.water.wading_depth,
            rivers,
            lakes,
            roads: plan.roads.into_iter().map(measured).collect(),
        };
        let (missed, [walkable, accessible, buildable]) =
            (report.misses(goal), [walkable, accessible, buildable].map(Mask::clone));
        let (climate, water, paving, layers) = (plan.climate, survey.water.clone(), plan.paving, Arc::default());
        let basis = Basis { goal: *goal, sites: plan.sites, waters: plan.waters, moved: plan.moved };
        Self {
            heightmap,
            report,
            walkable,
            accessible,
            buildable,
            footing,
            reachable,
            climate,
            water,
            paving,
            scars: plan.scars,
            pads,
            layers,
            basis,
        }
        .missing(missed)
    }

    /// The same level with this verdict.
    pub(crate) fn missing(mut self, missed: Vec<Miss>) -> Self {
        (self.report.goal_met, self.report.missed) = (missed.is_empty(), missed);
        self
    }

    /// The heights.
    pub fn heightmap(&self) -> &Heightmap {
        &self.heightmap
    }

    /// The measurements, and whether they meet the goal.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The vertices that are below the slope limit, and neither under the sea nor in water too deep to wade.
    pub fn walkable(&self) -> &Mask {
        &self.walkable
    }

    /// The largest 4-connected part of [`Self::walkable`].
    pub fn accessible(&self) -> &Mask {
        &self.accessible
    }

    /// The accessible vertices that lie in a square of 9×9 which are all below 7°. This is Olsen's measure.
    pub fn buildable(&self) -> &Mask {
        &self.buildable
    }

    /// The accessible vertices to which the middle of the goal's [body](field@Goal::body) can get from the sites.
    pub fn reachable(&self) -> &Mask {
        &self.reachable
    }

    /// What decides its covers, and the colours that it is drawn in unless it is given others.
    pub fn climate(&self) -> &Climate {
        &self.climate
    }

    pub(super) fn setting(&self) -> Setting<'_> {
        let Self { heightmap: map, report, climate, water, paving, scars, pads, .. } = self;
        Setting {
            map,
            sea_level: report.sea_level,
            slope_limit: report.slope_limit as f32,
            climate,
            water,
            paving,
            scars,
            pads,
        }
    }

    /// How evenly the sites are treated. Measuring that takes walks over the whole level, so the report has it only if
    /// the goal asks for fairness.
    pub fn fairness(&self) -> Fairness {
        let measure = || Fairness::measure(&self.heightmap, &self.accessible, &self.buildable, &self.report.sites).0;
        self.report.fairness.clone().unwrap_or_else(measure)
    }

    /// About how much earth it would take to give this level these pins.
    pub(crate) fn cost_of_pins(&self, pins: &[Pin]) -> f64 {
        pins::cost(pins, &self.heightmap, &self.accessible, &self.report)
    }

    /// Gives up the measurements for the heights.
    pub fn into_heightmap(self) -> Heightmap {
        self.heightmap
    }
}

/// A level of known make-up, built in short steps.
pub(crate) trait Build: Send + 'static {
    /// Gives the level at the last step.
    fn step(&mut self) -> Result<Option<Level>>;
}

impl<F: FnMut() -> Result<Option<Level>> + Send + 'static> Build for F {
    fn step(&mut self) -> Result<Option<Level>> {
        self()
    }
}

impl Goal {
    /// Measures a heightmap as it stands, and finds sites on it. [`Goal::fit`] scales it to the goal first.
    pub fn measure(&self, heightmap: Heightmap, sea_level: Option<f32>) -> Result<Level> {
        self.validate()?;
        check_range("sea level", sea_level.unwrap_or(0.0), -1e15..=1e15)?;
        let survey = Survey::new(self, &heightmap, sea_level, Precision::Exact);
        let choose =
            || at_once(Siting::new(self, &heightmap, &survey, &[], Pads::Found, 0).choose(&heightmap, &survey));
        let plan = Plan::new(self, &heightmap, &survey, if self.players > 0 { choose() } else { Vec::new() });
        Ok(Level::new(self, heightmap, &survey, plan))
    }

    /// Measures a draft whose sea is at height 0. Also gives what it was measured from.
    pub(crate) fn measure_draft(&self, draft: Heightmap) -> (Level, Survey) {
        let survey = Survey::new(self, &draft, self.sea_level(), Precision::Draft);
        (Level::new(&self.for_drafts(), draft, &survey, Plan::rough(self, &survey, &[])), survey)
    }
}
