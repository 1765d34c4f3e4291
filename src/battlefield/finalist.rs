//! A layout that has been drawn small, given its resources, measured and played.

use super::brief::Brief;
use super::features::{Border, Region};
use super::graph::BorderKind;
use super::ground::DRAFT_CELLS;
use super::recipe::{BattlefieldRecipe, BredBattlefield};
use super::{resources, war_game};
use crate::error::Result;
use crate::goal::Mask;
use crate::heightmap::{Cell, Window};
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
    // A duel is held to the ranges of tournament maps. There are no such figures for more players.
    let [territory, walk, open, obstacles] =
        if arena.players == 2 { [0.017, 0.1, 0.17, 0.34] } else { [0.08, 0.2, 0.3, 0.6] };
    [
        (layout.accessible - f64::from(arena.accessible)) / 0.045,
        (1.0 - layout.territory) / territory,
        (layout.walk / f64::from(brief.aims.walk) - 1.0) / walk,
        (layout.openness / openness - 1.0) / open,
        // Ground that is to be very open needs no obstacle in each loop.
        (layout.obstacles as f64 / f64::from(brief.aims.loops) - 1.0) / if arena.is_open() { 1.0 } else { obstacles },
        bred.battlefield.source.game.as_ref().map_or(0.0, war_game::lopsidedness) / 0.18,
        1.5 * flaws(bred, brief) as f64,
    ]
    .map(f64::abs)
}

/// How many promises of the layout the ground has broken: ways that are not as wide as they were drawn, and bases that
/// can be entered other than by their gates.
fn flaws(BredBattlefield { level, battlefield, .. }: &BredBattlefield, Brief { arena, .. }: &Brief) -> usize {
    let (sides, cell_size) = (level.accessible().size(), level.heightmap().cell_size());
    let cells = |length: f32| length / arena.grid(sides).spacing();
    let is_wrong = |border: &&Border| {
        let wanted = cells(if border.kind == BorderKind::Ramp { arena.ramp_width } else { arena.gap_width });
        let most = if border.kind == BorderKind::Open { f32::MAX } else { 1.25 * wanted + 2.0 };
        let least = if border.kind == BorderKind::Open { 0.6 * wanted } else { 0.9 * wanted - 1.0 };
        border.kind != BorderKind::Cliff && !(least..=most).contains(&(border.width / cell_size))
    };
    let mut gates = Mask::empty(sides[0], sides[1]);
    let base = |region: usize| battlefield.regions[region].base_of;
    for gate in battlefield.chokepoints().filter(|gate| gate.regions.iter().any(|&region| base(region).is_some())) {
        let radius = 0.5 * gate.width / cell_size + cells(0.1);
        Window::disc(gate.centre.map(|at| at as f32), radius, sides).for_each(|cell| gates.insert(cell));
    }
    let areas = gates.complement().intersection(level.accessible()).areas();
    let leaks = |&(player, &start): &(usize, &Cell)| {
        let mut others = battlefield.regions.iter().filter(|region| region.base_of != Some(player));
        let own = areas.iter().find(|area| area.contains(start));
        own.is_none_or(|own| others.any(|region| region.kind.tier().is_some() && own.contains(region.centre)))
    };
    let count = battlefield.borders.iter().filter(is_wrong).count()
        + battlefield.starts.iter().enumerate().filter(leaks).count();
    count.div_ceil(arena.group.order())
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
