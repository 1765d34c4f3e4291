//! What the repairs share.

use std::sync::OnceLock;

use crate::earthworks::Earthwork;
use crate::finish::roads::Roads;
use crate::finish::shape::Heights;
use crate::finish::worksite::Worksite;
use crate::goal::{CLEARANCE, Disc, Distances, Fairness, Goal, PinKind, Survey, Term, pad_radius};
pub(super) use crate::heightmap::Cell;

const RESHAPES: u32 = 3;

pub(super) struct Works {
    pub worksite: Worksite,
    /// Of the ground as it is now.
    pub survey: Survey,
    pub roads: Roads,
    /// Whether the sites must stay where they are.
    pub are_sites_fixed: bool,
    /// Whether the sites have been chosen and made fair once already.
    pub is_second_go: bool,
    /// Only the pinned ones, until the rest are chosen.
    pub sites: Vec<Cell>,
    /// How often the territories may still be reshaped before the sites are moved instead.
    pub reshapes_left: u32,
    fairness: OnceLock<(Fairness, Distances)>,
}

impl Works {
    pub async fn new(worksite: Worksite) -> Self {
        let survey = worksite.survey().await;
        let mut works = Self {
            worksite,
            survey,
            roads: Roads::default(),
            are_sites_fixed: false,
            is_second_go: false,
            sites: Vec::new(),
            reshapes_left: 0,
            fairness: OnceLock::new(),
        };
        works.sites = works.pinned_sites();
        // If no site can move, reshaping is all that there is.
        works.reshapes_left = if works.sites.len() == works.goal().players { u32::MAX } else { 0 };
        works
    }

    /// For ground that has been constructed once, and then changed. Sites that have roads, or were designed, cannot move.
    pub async fn settled(worksite: Worksite, sites: Vec<Cell>, roads: Roads) -> Self {
        let are_sites_fixed = !roads.is_empty() || worksite.heights == Heights::Designed;
        let mut works = Self { are_sites_fixed, roads, ..Self::new(worksite).await };
        let can_move = !works.are_sites_fixed && works.reshapes_left == 0;
        works.set_sites(sites);
        works.reshapes_left = if can_move { RESHAPES } else { u32::MAX };
        works.is_second_go = true;
        works
    }

    pub fn goal(&self) -> Goal {
        *self.worksite.goal()
    }

    pub async fn survey_again(&mut self) {
        (self.survey, self.fairness) = (self.worksite.survey().await, OnceLock::new());
    }

    /// Returns false if there are none.
    pub async fn dig_all(&mut self, earthworks: &[Earthwork]) -> bool {
        for earthwork in earthworks {
            self.worksite.dig(earthwork).await;
        }
        !earthworks.is_empty()
    }

    pub fn set_sites(&mut self, sites: Vec<Cell>) {
        (self.sites, self.reshapes_left, self.fairness) = (sites, RESHAPES, OnceLock::new());
    }

    /// The fairness below which a repair is made, if there are sites to be fair to.
    pub fn least_fairness(&self) -> Option<f64> {
        let wanted = self.goal().fairness.filter(|_| self.sites.len() > 1);
        wanted.map(|wanted| wanted - 0.8 * Term::Fairness.tolerance(wanted))
    }

    /// Whether the rooms should be evened out before the walks and the territories are. That moves the most earth, and
    /// upsets the others, so it comes first while it is far behind. But it is wasted on sites that will have to move.
    pub fn is_room_next(&self) -> bool {
        self.least_fairness().is_some_and(|wanted| {
            let (fairness, _) = self.fairness();
            let others = fairness.by_walk().min(fairness.by_territory());
            others >= wanted || (others >= wanted - 0.15 && fairness.by_room() < others - 0.08)
        })
    }

    /// Whether fairness is so far out, at the second go, that more work would only wear the ground.
    pub fn is_past_mending(&self) -> bool {
        self.is_second_go
            && self.least_fairness().is_some_and(|wanted| {
                let (fairness, _) = self.fairness();
                (self.are_sites_fixed && fairness.by_walk() < wanted - 0.05) || fairness.overall() < 0.55 * wanted
            })
    }

    /// How fair the sites are, and the walks from them.
    pub fn fairness(&self) -> &(Fairness, Distances) {
        let Survey { accessible, buildable, .. } = &self.survey;
        self.fairness.get_or_init(|| Fairness::measure(&self.worksite.map, accessible, buildable, &self.sites))
    }

    /// The body's radius in cells, with some to spare.
    pub fn roomy_radius(&self) -> Option<f32> {
        self.goal().body_cells(&self.worksite.map).map(|radius| radius + CLEARANCE)
    }

    pub fn discs(&self, kind: PinKind) -> impl Iterator<Item = Disc> {
        self.worksite.discs(kind)
    }

    /// Where the body can stand at each pin of a kind.
    pub fn standing_places(&self, kind: PinKind) -> impl Iterator<Item = Cell> {
        let radius = self.goal().body_cells(&self.worksite.map).unwrap_or(0.0);
        self.discs(kind).map(move |disc| disc.standing_place(radius))
    }

    /// The middle and the radius of each site's pad and of each flat pin, in cells.
    pub fn pads(&self) -> Vec<([f32; 2], f32)> {
        let radius = pad_radius(&self.goal(), &self.worksite.map);
        let sites = self.sites.iter().map(|site| (site.map(|at| at as f32), radius));
        self.discs(PinKind::Flat).map(|disc| (disc.centre, disc.radius)).chain(sites).collect()
    }

    pub fn pinned_sites(&self) -> Vec<Cell> {
        let mut sites = Vec::new();
        for site in self.standing_places(PinKind::Start) {
            if sites.len() < self.goal().players && !sites.contains(&site) {
                sites.push(site);
            }
        }
        sites
    }
}

/// What the roads join: a vertex of each pad, with the pad's radius in cells. The sites come first.
pub(super) fn stops(worksite: &Worksite, sites: &[Cell]) -> Vec<(Cell, f32)> {
    let (goal, map) = (worksite.goal(), &worksite.map);
    let flat = |disc: Disc| (disc.standing_place(goal.body_cells(map).unwrap_or(0.0)), disc.radius + 0.7);
    sites.iter().map(|&site| (site, pad_radius(goal, map))).chain(worksite.discs(PinKind::Flat).map(flat)).collect()
}
