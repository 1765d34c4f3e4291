//! A layout that has been drawn small, given its resources, measured and played.

use super::brief::Brief;
use super::features::Region;
use super::ground::DRAFT_CELLS;
use super::recipe::{BattlefieldRecipe, BredBattlefield};
use super::{resources, war_game};
use crate::error::Result;
use crate::goal::Term;
use crate::math::{distance, square};
use crate::steps::at_once;

/// A draft is a little off its level, so one whose [deviations] are up to this may still do.
const PROMISING: f64 = 1.15;

pub(super) struct Finalist {
    pub recipe: BattlefieldRecipe,
    pub cost: f64,
    /// The part of that which only its breeding could see.
    pub unseen: f64,
    pub is_promising: bool,
}

impl Finalist {
    /// `None` if there is no room for its resources.
    pub fn new(recipe: BattlefieldRecipe, brief: &Brief, unseen: f64) -> Result<Option<Self>> {
        let (bred, has_resources) = draft(recipe, brief)?;
        let is_promising = deviations(&bred, brief).iter().all(|&off| off <= PROMISING);
        let cost = unseen + cost(&bred, brief) + if is_promising { 0.0 } else { 10.0 };
        Ok(has_resources.then_some(Self { recipe: bred.recipe, cost, unseen, is_promising }))
    }
}

/// Draws a recipe that has no resources yet, and places them. Gives `false` too if there was no room for them.
pub(super) fn draft(mut recipe: BattlefieldRecipe, brief: &Brief) -> Result<(BredBattlefield, bool)> {
    let size = brief.arena.grid_of(DRAFT_CELLS).sides;
    let (plan, level) = at_once(recipe.drafted(size[0].max(size[1])))?;
    let places = resources::place(&plan, level.accessible(), brief.resources);
    let has_resources = places.is_some();
    recipe.resources = places.unwrap_or(recipe.resources);
    Ok((at_once(recipe.measured(plan, level)), has_resources))
}

/// How far each figure is from its aim, where up to 1 will do.
pub(super) fn deviations(bred: &BredBattlefield, brief: &Brief) -> [f64; 7] {
    let (arena, layout) = (&brief.arena, &bred.battlefield.layout);
    let openness = f64::from(arena.openness / arena.map_area().sqrt());
    let flaws =
        bred.level.report().missed.iter().find(|miss| miss.term == Term::Layout).map_or(0.0, |miss| miss.measured);
    // A duel is held to the ranges of tournament maps. There are no such figures for more players.
    let [territory, walk, open, obstacles] =
        if arena.players == 2 { [0.017, 0.1, 0.17, 0.34] } else { [0.08, 0.3, 0.3, 0.6] };
    [
        (layout.accessible - f64::from(arena.accessible)) / 0.045,
        (1.0 - layout.territory) / territory,
        (layout.walk / f64::from(brief.aims.walk) - 1.0) / walk,
        (layout.openness / openness - 1.0) / open,
        // Ground that is to be very open needs no obstacle in each loop.
        (layout.obstacles as f64 / f64::from(brief.aims.loops) - 1.0) / if arena.is_open() { 1.0 } else { obstacles },
        bred.battlefield.source.game.as_ref().map_or(0.0, war_game::lopsidedness) / 0.18,
        1.5 * (flaws / arena.group.order() as f64).ceil(),
    ]
    .map(f64::abs)
}

/// Lower is better. Figures that will do cost little, so among such maps the play decides.
pub(super) fn cost(bred: &BredBattlefield, brief: &Brief) -> f64 {
    let figures: f64 =
        deviations(bred, brief).into_iter().map(|off| 0.3 * square(off.min(1.0)) + 2.0 * (off - 0.85).max(0.0)).sum();
    let play = bred.battlefield.play.map_or(0.0, |play| 4.0 * play.imbalance() + 2.0 * (1.0 - play.dynamism()));
    figures + play + 5.0 * (1.0 - bred.battlefield.resource_evenness()) + emptiness(bred, brief)
}

/// How much of the ground is far from every start and resource, so that nobody would go there.
fn emptiness(BredBattlefield { level, battlefield: field, .. }: &BredBattlefield, brief: &Brief) -> f64 {
    let grid = brief.arena.grid(level.accessible().size());
    let places = || field.starts.iter().copied().chain(field.resources.iter().map(|resource| resource.place));
    let remoteness = |region: &Region| {
        let nearest = places().map(|place| distance(grid.point(place), grid.point(region.centre))).fold(4.0, f32::min);
        f64::from(nearest - 1.5).max(0.0)
    };
    let floors = || field.regions.iter().filter(|region| region.kind.tier().is_some());
    8.0 * floors().map(remoteness).sum::<f64>() / floors().count() as f64
}
