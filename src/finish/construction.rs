//! Meets a goal by moving ground.
//!
//! Each repair looks at one thing, and mends it if it is wrong. One repair can undo another, so after any change they
//! are all asked again, the broadest first, until none has anything to do. Each aims well inside its tolerance, and so
//! the changes die down.

mod area;
mod curves;
mod passes;
mod rooms;
mod routes;
mod starts;
mod territories;
mod works;

use works::{Cell, Works};

use super::pins::{self, Pass};
use super::roads::Roads;
use super::shape::Heights;
use super::worksite::Worksite;
use crate::drainage::Hollows;
use crate::goal::{Plan, rough_relief, wet_share};
use crate::steps::pause;

/// Hollows that earthworks have dammed are silted up once they are more than this share of the land,
const MOST_HOLLOW: f64 = 0.004;
/// counting what lies deeper than this share of the relief.
const HOLLOW_DEPTH: f64 = 0.0015;

#[derive(Clone, Copy)]
enum Repair {
    Pins,
    Anchors,
    Water,
    Accessible,
    Relief,
    Lowlands,
    Pads,
    Roads,
    Passes,
    Reach,
    Sites,
    Territories,
    Rooms,
}

impl Repair {
    /// Mends one thing if it is wrong, and returns true if it did. It has done so `round` times before.
    async fn make(self, works: &mut Works, round: u32) -> bool {
        match self {
            // These scale or bend wide stretches of ground, which would open its cliffs or close its ramps.
            Self::Accessible | Self::Relief | Self::Lowlands | Self::Territories
                if works.worksite.heights == Heights::Designed =>
            {
                false
            }
            Self::Pins => pins::sink_and_raise(&mut works.worksite, Pass::Final).await,
            Self::Anchors => hold_anchors(works),
            Self::Water => area::fit_water(works).await,
            Self::Accessible => area::fit_accessible(works).await,
            Self::Relief => curves::fit_relief(works),
            Self::Lowlands => curves::level_lowlands(works, round),
            Self::Pads => starts::level_pads(works).await,
            Self::Roads => mend_roads(works).await,
            Self::Passes => passes::join_sites(works).await,
            Self::Reach => passes::extend_reach(works).await,
            Self::Sites => starts::choose(works, round).await,
            Self::Territories => territories::even_out(works),
            Self::Rooms => rooms::even_out(works, round).await,
        }
    }
}

/// Each with the most times that it may act, which ends the work on a goal that cannot be met before the ground is
/// worn out. First come those that any level needs,
const BASICS: [(Repair, u32); 10] = [
    (Repair::Pins, 8),
    (Repair::Anchors, 12),
    (Repair::Water, 6),
    (Repair::Accessible, 18),
    (Repair::Relief, 5),
    (Repair::Lowlands, 10),
    (Repair::Pads, 30),
    (Repair::Roads, 6),
    (Repair::Passes, 16),
    (Repair::Reach, 16),
];
/// and then those that choose the sites and make them fair.
const REFINEMENTS: [(Repair, u32); 3] = [(Repair::Sites, 6), (Repair::Territories, 9), (Repair::Rooms, 12)];

/// Ground that meets its goal as nearly as it can.
pub(super) struct Built {
    pub worksite: Worksite,
    pub sites: Vec<Cell>,
    pub roads: Roads,
}

impl Built {
    pub fn new(worksite: Worksite, sites: Vec<Cell>) -> Self {
        Self { worksite, sites, roads: Roads::default() }
    }
}

/// The ground is fitted. Its `sites` are chosen if there are none. If it `is_drained`, it is left with no hollows.
pub(super) async fn build(worksite: Worksite, sites: Vec<Cell>, is_drained: bool) -> Built {
    let works = match sites.is_empty() {
        true => Works::new(worksite).await,
        false => Works::settled(worksite, sites, Roads::default()).await,
    };
    let mut built = Construction::run(works).await;
    // Roads wait until the sites are settled, since one that was given up would leave its scar.
    let mut grade = built.worksite.goal().road_grade();
    for _ in 0..3 {
        let mut has_changed = false;
        if let Some(grade) = grade.take() {
            let stops = works::stops(&built.worksite, &built.sites);
            built.roads = Roads::lay(&mut built.worksite, &stops, grade).await;
            has_changed = true;
        }
        has_changed |= is_drained && silt_up(&mut built.worksite).await;
        if !has_changed {
            break;
        }
        pause().await;
        built = Construction::run(Works::settled(built.worksite, built.sites, built.roads).await).await;
    }
    built
}

/// Fills the hollows, if there are enough to matter. Returns true if it did.
async fn silt_up(worksite: &mut Worksite) -> bool {
    let map = &worksite.map;
    let drains: Vec<_> = worksite.waters.levels().map(|(index, _)| index as u32).collect();
    let hollows = Hollows::find(map, worksite.sea_level(), &drains).await;
    let depth = HOLLOW_DEPTH * rough_relief(map) * f64::from(map.longer_side());
    let land = (1.0 - wet_share(map, worksite.sea_level())) * map.values().len() as f64;
    let is_needed = hollows.count_deeper(map, depth as f32) as f64 > MOST_HOLLOW * land;
    if is_needed {
        hollows.fill(&mut worksite.map);
    }
    is_needed
}

struct Construction {
    works: Works,
    uses: [u32; BASICS.len() + REFINEMENTS.len()],
    /// The fairest state so far that had all the basics, with its fairness.
    fairest: Option<(f64, Worksite, Vec<Cell>)>,
    /// The ground before any repair.
    untouched: Worksite,
}

impl Construction {
    async fn run(works: Works) -> Built {
        let mut construction =
            Self { untouched: works.worksite.copied().await, works, uses: Default::default(), fairest: None };
        while construction.step().await {
            pause().await;
        }
        let roads = std::mem::take(&mut construction.works.roads);
        let (mut worksite, sites) = construction.into_parts(&roads).await;
        worksite.anchors.force_in(&mut worksite.map);
        worksite.waters.hold(&mut worksite.map);
        pause().await;
        Built { worksite, sites, roads }
    }

    /// Makes one repair. Returns false when there is none left to make.
    async fn step(&mut self) -> bool {
        if self.repair(&BASICS, 0).await {
            return true;
        }
        // A basic repair that has run out may have left its work undone, so the last sound state has to do.
        if self.is_spent() && self.fairest.is_some() {
            return false;
        }
        self.keep_if_fairest().await;
        !self.works.is_past_mending() && self.repair(&REFINEMENTS, BASICS.len()).await
    }

    /// Whether a basic repair has run out.
    fn is_spent(&self) -> bool {
        BASICS.iter().zip(self.uses).any(|(repair, uses)| uses == repair.1)
    }

    /// Makes the first of `repairs` that is needed. Their uses are counted from `first` on.
    async fn repair(&mut self, repairs: &[(Repair, u32)], first: usize) -> bool {
        for (&(repair, most), uses) in repairs.iter().zip(&mut self.uses[first..]) {
            if *uses < most && repair.make(&mut self.works, *uses).await {
                *uses += 1;
                self.works.survey_again().await;
                return true;
            }
        }
        false
    }

    async fn keep_if_fairest(&mut self) {
        let works = &self.works;
        if !self.is_spent() && works.least_fairness().is_some() && works.sites.len() == works.goal().players {
            let fairness = works.fairness().0.overall();
            if self.fairest.as_ref().is_none_or(|fairest| fairness > fairest.0) {
                self.fairest = Some((fairness, works.worksite.copied().await, works.sites.clone()));
            }
        }
    }

    /// The ground, and its sites.
    async fn into_parts(self, roads: &Roads) -> (Worksite, Vec<Cell>) {
        let (is_spent, Works { worksite, sites, are_sites_fixed, .. }) = (self.is_spent(), self.works);
        if let Some((_, worksite, sites)) = self.fairest {
            return (worksite, sites);
        }
        if !is_spent {
            return (worksite, sites);
        }
        // Repairs that fought over what cannot be had may have left the ground further from the goal than it began.
        let (untouched, pins) = (self.untouched, &worksite.pins);
        let found = if are_sites_fixed {
            sites.clone()
        } else {
            Plan::rough(untouched.goal(), &untouched.survey().await, pins).sites
        };
        if shortfall(&untouched, &found, roads).await < shortfall(&worksite, &sites, roads).await {
            (untouched, found)
        } else {
            (worksite, sites)
        }
    }
}

async fn shortfall(worksite: &Worksite, sites: &[Cell], roads: &Roads) -> f64 {
    let plan =
        Plan { sites: sites.to_vec(), pins: &worksite.pins, roads: roads.measure(&worksite.map), ..Plan::default() };
    worksite.copied().await.measure(plan).await.level.report().shortfall()
}

fn hold_anchors(Works { worksite, .. }: &mut Works) -> bool {
    let have_strayed = !worksite.anchors.are_held(&worksite.map);
    if have_strayed {
        worksite.hold_anchors();
    }
    have_strayed
}

/// Cuts the roads again, if other work has made one too steep or has closed it to the body.
async fn mend_roads(works: &mut Works) -> bool {
    let map = &works.worksite.map;
    let is_needed = !works.roads.is_empty()
        && !works.roads.are_sound(map, &works.survey.footing(map, works.goal().body_cells(map)).await);
    if is_needed {
        let stops = works::stops(&works.worksite, &works.sites);
        works.roads.cut(&mut works.worksite, &stops).await;
    }
    is_needed
}
