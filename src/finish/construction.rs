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
use super::worksite::Worksite;
use crate::goal::{Pin, Plan};

/// Mends one thing if it is wrong, and returns true if it did. Its second argument is how often it has done so before.
type Repair = fn(&mut Works, u32) -> bool;

/// Each with the most times that it may act, which ends the work on a goal that cannot be met before the ground is
/// worn out. First come those that any level needs,
const BASICS: [(Repair, u32); 9] = [
    (|works, _| pins::sink_and_raise(&mut works.worksite, &works.pins, Pass::Final), 8),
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
    /// The ground before any repair.
    untouched: Worksite,
}

impl Construction {
    /// The ground is fitted.
    pub fn new(worksite: Worksite, pins: &[Pin]) -> Self {
        Self { untouched: worksite.clone(), works: Works::new(worksite, pins), uses: Default::default(), fairest: None }
    }

    /// Makes one repair. Returns false when there is none left to make.
    pub fn step(&mut self) -> bool {
        if starts::go_on_choosing(&mut self.works) || self.repair(&BASICS, 0) {
            return true;
        }
        // A basic repair that has run out may have left its work undone, so the last sound state has to do.
        if self.is_spent() && self.fairest.is_some() {
            return false;
        }
        self.keep_if_fairest();
        self.repair(&REFINEMENTS, BASICS.len())
    }

    /// Whether a basic repair has run out.
    fn is_spent(&self) -> bool {
        BASICS.iter().zip(self.uses).any(|(repair, uses)| uses == repair.1)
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
        if !self.is_spent() && works.least_fairness().is_some() && works.sites.len() == works.goal().players {
            let fairness = works.fairness().0.overall();
            if self.fairest.as_ref().is_none_or(|fairest| fairness > fairest.0) {
                self.fairest = Some((fairness, works.worksite.clone(), works.sites.clone()));
            }
        }
    }

    /// The ground, and its sites.
    pub fn into_parts(self) -> (Worksite, Vec<Cell>) {
        let (is_spent, Works { mut worksite, sites, pins, .. }) = (self.is_spent(), self.works);
        if let Some((_, mut worksite, sites)) = self.fairest {
            worksite.anchors.force_in(&mut worksite.map);
            return (worksite, sites);
        }
        worksite.anchors.force_in(&mut worksite.map);
        if !is_spent {
            return (worksite, sites);
        }
        // Repairs that fought over what cannot be had may have left the ground further from the goal than it began.
        let found = Plan::rough(self.untouched.goal(), &self.untouched.survey(), &pins).sites;
        let shortfall = |worksite: &Worksite, sites: &[Cell]| {
            worksite.clone().measure(sites.to_vec(), &pins).level.report().shortfall()
        };
        if shortfall(&self.untouched, &found) < shortfall(&worksite, &sites) {
            (self.untouched, found)
        } else {
            (worksite, sites)
        }
    }
}

fn hold_anchors(Works { worksite, .. }: &mut Works, _: u32) -> bool {
    let have_strayed = !worksite.anchors.are_held(&worksite.map);
    if have_strayed {
        worksite.anchors.ease_in(&mut worksite.map);
        worksite.anchors.force_in(&mut worksite.map);
    }
    have_strayed
}
