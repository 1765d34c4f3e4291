//! Keeps the water and the accessible share.

use super::routes::Routes;
use super::works::Works;
use crate::earthworks::steepening;
use crate::finish::shape::Heights;
use crate::goal::{DRAFT_SIZE, Precision, Term, wet_share};
use crate::heightmap::sides_within;
use crate::math::bisect;

/// A share is left alone within this part of its tolerance.
const NEAR_ENOUGH: f64 = 0.8;

fn is_near(term: Term, wanted: f64, measured: f64) -> bool {
    (measured - wanted).abs() <= NEAR_ENOUGH * term.tolerance(wanted)
}

/// Moves the sea, if earthworks have drained or flooded too much.
pub(super) async fn fit_water(works: &mut Works) -> bool {
    let (goal, worksite) = (works.goal(), &mut works.worksite);
    if worksite.heights != Heights::Free
        || is_near(Term::Water, goal.water, wet_share(&worksite.map, worksite.sea_level()))
    {
        return false;
    }
    worksite.fit(Precision::Exact).await;
    true
}

/// Scales the heights. Where the area jumps past its share, it opens the pass that makes it jump instead, so that the
/// two sides stay joined while the ground is made steeper.
///
/// Closing that pass would do as well for the share, but it would strand ground, and perhaps a pin with it.
pub(super) async fn fit_accessible(works: &mut Works) -> bool {
    let goal = works.worksite.judged_goal();
    let Some((wanted, aim)) = goal.accessible.zip(goal.accessible_aim()) else { return false };
    let cells = works.worksite.map.values().len() as f64;
    let will_do = |works: &Works| {
        let share = works.survey.accessible.share();
        is_near(Term::Accessible, wanted, share) || (share - aim).abs() < 0.002
    };
    if will_do(works) {
        return false;
    }
    // If an earthwork has cut off some ground, joining it again disturbs less than a new scale would.
    let lacking = aim - works.survey.accessible.share();
    let stranded = || works.survey.walkable.areas().get(1).map_or(0.0, |area| area.cells as f64 / cells);
    if lacking > 0.0 && (stranded() - lacking).abs() < 0.3 * lacking + 0.005 && open_pass(works, aim).await {
        return true;
    }
    if goal.buildable.or(goal.fairness).is_some() && !works.sites.is_empty() && scale_hills(works, aim) {
        return true;
    }
    let scale = goal
        .scale_in_steps(&works.worksite.map, works.worksite.sea_level(), &works.survey.water, Precision::Exact)
        .await;
    works.worksite.rescale(0.0, scale);
    works.survey_again().await;
    if will_do(works) {
        return true;
    }
    // Just steep enough for the pass to be shut, which shows where it is.
    let area_at = |times: f32| works.survey.slopes.below(goal.slope / f64::from(times)).largest_area().share();
    let Some(steeper) = [1.0, 1.01, 1.03, 1.1].into_iter().find(|&times| area_at(times) < aim) else { return false };
    works.worksite.rescale(0.0, steeper);
    works.survey_again().await;
    open_pass(works, aim).await || (scale * steeper - 1.0).abs() > 0.002
}

/// Scales the hills alone, which leaves the room to build as it is. Returns false if that cannot give the share.
fn scale_hills(works: &mut Works, aim: f64) -> bool {
    const MOST: f32 = 0.4;
    let (map, sea_level) = (&works.worksite.map, works.worksite.sea_level());
    let (is_over, grid) = (works.survey.accessible.share() > aim, sides_within(map.sides(), DRAFT_SIZE));
    let gains = vec![if is_over { 1.0 } else { -1.0 }; grid[0] * grid[1]];
    let change = steepening(map, gains, grid, works.worksite.steepest_rise(), sea_level);
    let excess = |gain: f32| {
        let trial = change.tried_on(map, gain, sea_level);
        let share = works.worksite.slopes_of(&trial).below(works.goal().slope).largest_area().share();
        if is_over { share - aim } else { aim - share }
    };
    let gain = bisect(MOST, 5, |gain| excess(gain) <= 0.002);
    let will_do = excess(gain).abs() <= 0.006;
    if will_do {
        works.worksite.change(&change, gain);
    }
    will_do
}

async fn open_pass(works: &mut Works, aim: f64) -> bool {
    let walkable = &works.survey.walkable;
    let mut areas = walkable.areas().into_iter();
    let Some(main) = areas.next() else { return false };
    let mut lacking = (aim * works.worksite.map.values().len() as f64) as usize;
    lacking = lacking.saturating_sub(main.cells);
    let least = lacking / 8;
    // Ground that is only just walkable would be the next pass to shut.
    let safe = works.survey.slopes.below(0.9 * works.goal().slope);
    let (mut routes, mut ways) = (Routes::new(works, main.heart(), &safe).await, Vec::new());
    for area in routes.by_worth(areas.take(24).filter(|area| area.cells >= least)) {
        // A drawn sea is not bridged for the sake of a share.
        if lacking > 2 * least && (works.worksite.heights == Heights::Free || routes.is_dry(area.heart(), works)) {
            lacking = lacking.saturating_sub(area.cells);
            ways.extend(routes.open_to(area.heart(), works, 0.9));
        }
    }
    works.dig_all(&ways).await
}
