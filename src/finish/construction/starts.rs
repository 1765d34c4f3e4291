//! Chooses the sites, and gives each a pad.

use super::works::{Cell, Works};
use crate::finish::pins::ensure_pad;
use crate::goal::{LARGEST_PREVIEW, Pads, Precision, Siting, Survey};
use crate::heightmap::{Heightmap, Window};
use crate::math::distance;
use crate::steps::{is_large, pause};
use crate::surface::Water;

/// Levels the flat pins, and the ground round each site.
pub(super) async fn level_pads(works: &mut Works) -> bool {
    let mut has_dug = false;
    for (centre, radius) in works.pads() {
        has_dug |= ensure_pad(&mut works.worksite, centre, radius, 1.0).await;
    }
    has_dug
}

/// Chooses the sites: for the first time, or again if earthworks have spoilt the last choice.
pub(super) async fn choose(works: &mut Works, round: u32) -> bool {
    let (goal, pinned, map) = (works.goal(), works.pinned_sites(), &works.worksite.map);
    if works.are_sites_fixed || pinned.len() == goal.players || ((round > 0 || works.is_second_go) && will_do(works)) {
        return false;
    }
    pause().await;
    let sites = if is_large(map.values().len()) && goal.fairness.is_none() {
        choose_on_a_copy(works, &pinned, round).await
    } else {
        let siting = Siting::new(&goal, map, &works.survey, &pinned, Pads::Levelled, round.into());
        // Small moves keep the pads and the rooms, but now and then a new plan is worth their loss.
        let siting =
            if round.is_multiple_of(4) && !works.is_second_go { siting } else { siting.adjusting(&works.sites) };
        siting.choose(map, &works.survey).await
    };
    works.set_sites(sites);
    true
}

/// Sites that need not be fair are as good when they are chosen on a small copy of a large map, and that is far quicker.
async fn choose_on_a_copy(works: &Works, pinned: &[Cell], round: u32) -> Vec<Cell> {
    let (goal, map, survey) = (works.goal(), &works.worksite.map, &works.survey);
    let copy = map.sampled_within(LARGEST_PREVIEW);
    let moved = |cell: Cell, from: &Heightmap, to: &Heightmap| {
        [0, 1].map(|axis| cell[axis] * (to.sides()[axis] - 1) / (from.sides()[axis] - 1))
    };
    let depth = |(index, cell): (usize, Cell)| {
        let [column, row] = moved(cell, &copy, map);
        Some((index, survey.water.depth(row * map.width() + column))).filter(|wet| wet.1 > 0.0)
    };
    let depths = Window { origin: [0; 2], size: copy.sides() }.cells().enumerate().filter_map(depth).collect();
    let water = Water { depths, wading_depth: survey.water.wading_depth };
    let mut coarse = Survey::in_steps(&goal, &copy, survey.sea_level, water, Precision::Exact).await;
    pause().await;
    // Gullies that the copy is too coarse to show may cut ground off.
    let mut lost = coarse.accessible.clone().complement();
    let around = |cell: Cell| {
        let middle = moved(cell, &copy, map).map(|at| at as f32);
        Window::disc(middle, copy.cell_size() / map.cell_size(), map.sides())
            .map(move |near| (near, distance(near.map(|at| at as f32), middle)))
    };
    coarse
        .accessible
        .cells()
        .filter(|&cell| !around(cell).any(|near| survey.accessible.contains(near.0)))
        .for_each(|cell| lost.insert(cell));
    coarse.accessible = lost.complement().largest_area();
    pause().await;
    let on_copy: Vec<_> = pinned.iter().map(|&site| moved(site, map, &copy)).collect();
    let chosen =
        Siting::new(&goal, &copy, &coarse, &on_copy, Pads::Levelled, round.into()).choose(&copy, &coarse).await;
    let nearest = |cell: Cell| {
        let accessible = around(cell).filter(|near| survey.accessible.contains(near.0));
        Some(accessible.min_by(|one, other| one.1.total_cmp(&other.1))?.0)
    };
    pinned.iter().copied().chain(chosen.into_iter().skip(pinned.len()).filter_map(nearest)).collect()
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
