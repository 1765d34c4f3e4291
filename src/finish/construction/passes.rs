//! Opens the ground to the body.

use super::routes::Routes;
use super::works::{Cell, Works};
use crate::goal::{LEAST_REACH, PinKind};

/// Reach is mended when it has less than the first of these to spare, until it has the second.
const SPARE_REACH: [f64; 2] = [0.015, 0.045];
/// The most areas that are joined in one go.
const MOST_AREAS: usize = 48;

/// Joins each site and each flat pin to the largest area in which the body has room to spare.
pub(super) async fn join_sites(works: &mut Works) -> bool {
    let flats = works.standing_places(PinKind::Flat);
    let mut places: Vec<Cell> = works.sites.iter().copied().chain(flats).collect();
    let Some(&first) = places.first() else { return false };
    let roomy = works.survey.footing(&works.worksite.map, works.roomy_radius()).await;
    let main = roomy.clone().intersection(&works.survey.accessible).largest_area();
    places.retain(|&place| !main.contains(place));
    if places.is_empty() {
        return false;
    }
    let mut routes = Routes::new(works, main.areas().first().map_or(first, |area| area.heart()), &roomy).await;
    let ways: Vec<_> = places.into_iter().flat_map(|place| routes.open_to(place, works, 1.0)).collect();
    works.dig_all(&ways).await
}

/// Joins the pockets that a stated body fits in, until it reaches enough of them.
pub(super) async fn extend_reach(works: &mut Works) -> bool {
    let (goal, map) = (works.goal(), &works.worksite.map);
    if !goal.has_stated_body() {
        return false;
    }
    let footing = works.survey.footing(map, goal.body_cells(map)).await;
    let within = footing.clone().intersection(&works.survey.accessible);
    let [least, enough] = SPARE_REACH.map(|spare| ((LEAST_REACH + spare) * within.count() as f64) as usize);
    let mut areas = within.areas().into_iter();
    let Some(main) = areas.next().filter(|main| main.cells < least) else { return false };
    let (mut routes, mut reached, mut ways) =
        (Routes::new(works, main.heart(), &footing).await, main.cells, Vec::new());
    for area in routes.by_worth(areas.take(4 * MOST_AREAS)).into_iter().take(MOST_AREAS) {
        if reached < enough {
            reached += area.cells;
            ways.extend(routes.open_to(area.heart(), works, 1.0));
        }
    }
    works.dig_all(&ways).await
}
