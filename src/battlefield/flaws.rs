//! The promises of a layout that its ground has broken.

use super::arena::Arena;
use super::features::{Battlefield, Border};
use super::graph::BorderKind;
use crate::goal::{Level, Mask};
use crate::heightmap::{Cell, Window};

/// The ways that are not as wide as they were drawn, the bases that can be entered other than by their gates, and the
/// resources that the body cannot reach.
pub(super) fn count(level: &Level, field: &Battlefield) -> usize {
    let (arena, cell_size) = (&field.source.plan.arena, level.heightmap().cell_size());
    let spacing = arena.grid(level.accessible().size()).spacing();
    let is_wrong = |border: &&Border| !has_its_width(border, arena, border.width / cell_size, spacing);
    let cut_off = field.resources.iter().filter(|resource| !level.reachable().contains(resource.place));
    field.borders.iter().filter(is_wrong).count() + leaking_bases(level, field, spacing) + cut_off.count()
}

/// The border is so many `cells` wide, each of which is `spacing` long in the arena.
fn has_its_width(border: &Border, arena: &Arena, cells: f32, spacing: f32) -> bool {
    let is_about = |wanted: f32| (0.9 * wanted - 1.0..=1.25 * wanted + 2.0).contains(&cells);
    match border.kind {
        BorderKind::Cliff => true,
        BorderKind::Ramp => is_about(arena.ramp_width / spacing),
        BorderKind::Gap => is_about(arena.gap_width / spacing),
        BorderKind::Open => cells * spacing >= 0.6 * arena.gap_width,
    }
}

fn leaking_bases(level: &Level, field: &Battlefield, spacing: f32) -> usize {
    let sides = level.accessible().size();
    let mut gates = Mask::empty(sides[0], sides[1]);
    let is_base = |&region: &usize| field.regions[region].base_of.is_some();
    for gate in field.chokepoints().filter(|gate| gate.regions.iter().any(is_base)) {
        let radius = 0.5 * gate.width / level.heightmap().cell_size() + 0.1 / spacing;
        Window::disc(gate.centre.map(|at| at as f32), radius, sides).for_each(|cell| gates.insert(cell));
    }
    let areas = gates.complement().intersection(level.accessible()).areas();
    let leaks = |&(player, &start): &(usize, &Cell)| {
        let mut others = field.regions.iter().filter(|region| region.base_of != Some(player));
        let own = areas.iter().find(|area| area.contains(start));
        own.is_none_or(|own| others.any(|region| region.kind.tier().is_some() && own.contains(region.centre)))
    };
    field.starts.iter().enumerate().filter(leaks).count()
}
