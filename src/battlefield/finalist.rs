//! A layout that has been drawn small, given its resources, measured and played.

use super::brief::Brief;
use super::ground::DRAFT_CELLS;
use super::recipe::{BattlefieldRecipe, BredBattlefield};
use super::resources;
use crate::error::Result;
use crate::math::square;
use crate::steps::pause;

/// Draws a recipe that has no resources yet, and places them. Gives `false` too if there was no room for them.
pub(super) async fn draft(mut recipe: BattlefieldRecipe, brief: &Brief) -> Result<(BredBattlefield, bool)> {
    let size = brief.arena.grid_of(DRAFT_CELLS).sides;
    let (plan, level) = recipe.drafted(size[0].max(size[1])).await?;
    pause().await;
    let places = resources::place(&plan, level.accessible(), brief.resources);
    let has_resources = places.is_some();
    recipe.resources = places.unwrap_or(recipe.resources);
    Ok((recipe.measured(plan, level).await, has_resources))
}

/// How far each figure is from its aim, where up to 1 will do.
pub(super) fn deviations(bred: &BredBattlefield, brief: &Brief) -> [f64; 5] {
    let (arena, layout) = (&brief.arena, &bred.battlefield.layout);
    let openness = f64::from(arena.openness / arena.map_area().sqrt());
    // Ground that is to be very open needs no obstacle in each loop.
    let obstacles =
        (layout.obstacles as f64 / f64::from(brief.aims.loops) - 1.0) / if arena.is_open() { 1.0 } else { 0.34 };
    [
        (layout.accessible - f64::from(arena.accessible)) / 0.05,
        (1.0 - layout.territory) / if arena.players == 2 { 0.017 } else { 0.08 },
        (layout.walk / f64::from(brief.aims.walk) - 1.0) / if arena.players == 2 { 0.09 } else { 0.15 },
        (layout.openness / openness - 1.02) / if arena.players == 2 { 0.16 } else { 0.25 },
        obstacles,
    ]
    .map(f64::abs)
}

/// Lower is better. Figures that will do cost little, so among such maps the play decides.
pub(super) fn cost(bred: &BredBattlefield, brief: &Brief) -> f64 {
    let figures: f64 =
        deviations(bred, brief).into_iter().map(|off| 0.3 * square(off.min(1.0)) + 2.0 * (off - 0.85).max(0.0)).sum();
    let play = bred.battlefield.play.map_or(0.0, |play| 4.0 * play.imbalance() + 2.0 * (1.0 - play.dynamism()));
    figures + play + 5.0 * (1.0 - bred.battlefield.resource_evenness())
}
