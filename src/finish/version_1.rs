//! How recipes of version 1 get their sites and their verdict. Nothing here may change what it computes.

mod fairness;
mod sites;

use fairness::Field;

use super::anchors::Anchors;
use super::shape::Heights;
use crate::goal::{Goal, Level, Plan, Precision, Survey, Term, territories};
use crate::heightmap::Heightmap;

/// Fits and measures eroded ground, and moves none of it.
pub(super) fn level(mut ground: Heightmap, heights: Heights, anchors: &mut Anchors, mut goal: Goal) -> Level {
    match heights {
        Heights::Free => ground = goal.fitted(ground, Precision::Exact),
        Heights::AboveSea => {
            let scale = goal.scale_above_sea(&ground, Precision::Exact).unwrap_or(1.0);
            ground.rescale(0.0, scale);
            anchors.follow(|height| scale * height);
            goal = goal.with_water_of(&ground);
        }
        Heights::Final => {}
    }
    let survey = Survey::new(&goal, &ground, goal.sea_level(), Precision::Exact);
    let field = Field { map: &ground, accessible: &survey.accessible, buildable: &survey.buildable };
    let (sites, mut fairness) = sites::choose(&goal, &survey.slopes, &field);
    fairness.iter_mut().for_each(|fairness| fairness.territories = territories(&survey.accessible, &sites));
    let unfair = goal.fairness.zip(fairness.as_ref());
    let unfair = unfair.and_then(|(wanted, found)| Term::Fairness.judge(wanted, fairness::overall(found)));
    let level = Level::new(&goal, ground, &survey, Plan { sites, fairness, ..Plan::default() });
    // The report has every later measurement too, but they decide nothing.
    let judged = [Term::Accessible, Term::Water, Term::Players, Term::Edges, Term::Relief, Term::Buildable];
    let missed =
        level.report().missed.iter().copied().filter(|miss| judged.contains(&miss.term)).chain(unfair).collect();
    level.missing(missed)
}
