//! Sites for a draft, which only need to show that there is room.

use super::places::{farthest_first, separation, uncrowded};
use crate::goal::Goal;
use crate::goal::mask::Mask;
use crate::goal::survey::Survey;

/// As many of the goal's sites as there is room for on gentle ground, beginning with the `pinned` ones.
pub(in crate::goal) fn rough_sites(goal: &Goal, survey: &Survey, pinned: &[[usize; 2]]) -> Vec<[usize; 2]> {
    if goal.players == 0 {
        return Vec::new();
    }
    let gentle = survey.slopes.below(0.5 * goal.slope).intersection(&survey.accessible).interior();
    let size = gentle.size();
    let with_margin = |share: usize| {
        let places = gentle.clone().intersection(&Mask::inland(size, size.map(|side| (side * share / 100).max(1))));
        let places: Vec<_> = places.cells().step_by(places.count().div_ceil(24 * goal.players).max(1)).collect();
        let sites = farthest_first(&places, pinned, goal.players, 0);
        uncrowded(sites, pinned.len(), separation(goal, survey))
    };
    Some(with_margin(8)).filter(|sites| sites.len() == goal.players).unwrap_or_else(|| with_margin(0))
}
