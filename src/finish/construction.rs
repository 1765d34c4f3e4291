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

use super::pins::{self, Stage};
use super::worksite::Worksite;
use crate::goal::Pin;

/// Is told how often it has acted so far, and returns true if it acts again.
type Repair = fn(&mut Works, u32) -> bool;

/// Each with the most times that it may act, which ends the work on a goal that cannot be met before the ground is
/// worn out. First come those that any level needs,
const BASICS: [(Repair, u32); 9] = [
    (|works, _| pins::sink_and_raise(&mut works.site, &works.pins, Stage::Final), 8),
    (hold_anchors, 12),
    (area::fit_water, 6),
    (area::fit_accessible, 18),
    (curves::fit_relief, 5),
    (curves::level_lowlands, 10),
    (starts::level_pads, 30),
    (passes::join_sites, 16),
    (passes::extend_reach, 16),
];
/// and then those that choose the sites and make them fair.
const REFINEMENTS: [(Repair, u32); 3] = [(starts::choose, 6), (territories::even_out, 9), (rooms::even_out, 12)];

pub(super) struct Construction {
    works: Works,
    uses: [u32; BASICS.len() + REFINEMENTS.len()],
    /// The fairest state so far that had all the basics, with its fairness.
    fairest: Option<(f64, Worksite, Vec<Cell>)>,
}

impl Construction {
    /// The ground is fitted.
    pub fn new(site: Worksite, pins: &[Pin]) -> Self {
        Self { works: Works::new(site, pins), uses: Default::default(), fairest: None }
    }

    /// Makes one repair. Returns false when there is none left to make.
    pub fn step(&mut self) -> bool {
        if starts::go_on_choosing(&mut self.works) || self.repair(&BASICS, 0) {
            return true;
        }
        // A basic repair that has run out may have left its work undone, so the last sound state has to do.
        let is_spent = BASICS.iter().zip(self.uses).any(|(repair, uses)| uses == repair.1);
        if is_spent && self.fairest.is_some() {
            return false;
        }
        self.keep_if_fairest();
        self.repair(&REFINEMENTS, BASICS.len())
    }

    /// Makes the first of `repairs` that is needed. Their uses are counted from `first` on.
    fn repair(&mut self, repairs: &[(Repair, u32)], first: usize) -> bool {
        repairs.iter().zip(&mut self.uses[first..]).any(|(&(repair, most), uses)| {
            let has_acted = *uses < most && repair(&mut self.works, *uses);
            if has_acted {
                *uses += 1;
                self.works.survey_again();
            }
            has_acted
        })
    }

    fn keep_if_fairest(&mut self) {
        let works = &self.works;
        if works.least_fairness().is_some() && works.sites.len() == works.goal().players {
            let fairness = works.fairness().0.overall();
            if self.fairest.as_ref().is_none_or(|fairest| fairness > fairest.0) {
                self.fairest = Some((fairness, works.site.clone(), works.sites.clone()));
            }
        }
    }

    /// The ground, and its sites.
    pub fn into_parts(self) -> (Worksite, Vec<Cell>) {
        let (mut site, sites) =
            self.fairest.map_or((self.works.site, self.works.sites), |(_, site, sites)| (site, sites));
        site.anchors.force_in(&mut site.map);
        (site, sites)
    }
}

fn hold_anchors(Works { site, .. }: &mut Works, _: u32) -> bool {
    let have_strayed = !site.anchors.are_held(&site.map);
    if have_strayed {
        site.anchors.ease_in(&mut site.map);
        site.anchors.force_in(&mut site.map);
    }
    have_strayed
}
