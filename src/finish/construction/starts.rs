//! Chooses the sites, and gives each a pad.

use super::works::Works;
use crate::finish::pins::ensure_pad;
use crate::goal::{Pads, Siting};

/// Levels the flat pins, and the ground round each site.
pub(super) fn level_pads(works: &mut Works, _: u32) -> bool {
    works
        .pads()
        .into_iter()
        .fold(false, |has_dug, (centre, radius)| ensure_pad(&mut works.worksite, centre, radius, 1.0) | has_dug)
}

/// Begins a choice of sites: the first, or another if earthworks have spoilt the last.
pub(super) fn choose(works: &mut Works, round: u32) -> bool {
    let (goal, pinned) = (works.goal(), works.pinned_sites());
    if works.are_sites_fixed || pinned.len() == goal.players || (round > 0 && will_do(works)) {
        return false;
    }
    let siting = Siting::new(&goal, &works.worksite.map, &works.survey, &pinned, Pads::Levelled, round.into());
    // Small moves keep the pads and the rooms, but now and then a new plan is worth their loss.
    works.siting = Some(if round.is_multiple_of(4) { siting } else { siting.adjusting(&works.sites) });
    true
}

/// Takes a step of the choice that is under way. Returns false if there is none.
pub(super) fn go_on_choosing(works: &mut Works) -> bool {
    let Some(siting) = &mut works.siting else { return false };
    if let Some(sites) = siting.step(&works.worksite.map, &works.survey) {
        works.siting = None;
        works.set_sites(sites);
    }
    true
}

fn will_do(works: &Works) -> bool {
    let is_fair = |wanted: f64| {
        let (fairness, _) = works.fairness();
        works.is_room_next() || (fairness.by_walk() >= wanted && works.reshapes_left > 0)
    };
    works.sites.len() == works.goal().players
        && works.sites.iter().all(|&site| works.survey.accessible.contains(site))
        && works.least_fairness().is_none_or(is_fair)
}
