//! Small changes to a layout.

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::battlefield::arena::Arena;
use crate::battlefield::diagram::{Diagram, LEAST_APART};
use crate::battlefield::layout::{Layout, Passage, RegionKind};
use crate::math::distance;
use crate::math::random::Stream;

/// What a mutation has changed.
#[derive(PartialEq)]
pub(super) enum Change {
    Kinds,
    /// The diagram is out of date.
    Places,
}

/// `None` if the change that was drawn is not allowed, or changes nothing. `layout` is then not to be used.
pub(super) fn mutate(
    layout: &mut Layout,
    diagram: &Diagram,
    arena: &Arena,
    is_pinned: &[bool],
    random: &mut Stream,
) -> Option<Change> {
    let room = random.random_range(0..diagram.rooms.len());
    let (number, is_base) = (diagram.rooms[room].gene, room < arena.players);
    let Some(&(edge, neighbour)) = diagram.neighbours(room).choose(random) else {
        // Heavier regions have swallowed it, so it cannot be ground that is walked to.
        layout.genes[number].kind.tier().filter(|_| !is_base && !is_pinned[number])?;
        layout.genes[number].kind = RegionKind::Rock;
        return Some(Change::Kinds);
    };
    let (gene, beyond) = (layout.genes[number], layout.genes[diagram.rooms[neighbour].gene]);
    match random.random_range(0..100) {
        0..35 => {
            let genes = diagram.genes_of(&diagram.edges[edge]);
            let passage = *[Passage::Shut, Passage::Narrow, Passage::Wide].choose(random)?;
            gene.kind.tier().and(beyond.kind.tier()).filter(|_| passage != layout.passage(genes))?;
            layout.set_passage(genes, passage);
            Some(Change::Kinds)
        }
        35..80 => {
            let kind = match random.random_range(0..8) {
                0 => RegionKind::Water,
                1 => RegionKind::Rock,
                2..5 => RegionKind::Tier(random.random_range(0..arena.tiers)),
                _ => beyond.kind,
            };
            let is_allowed = !is_base && (!is_pinned[number] || gene.kind.tier().and(kind.tier()).is_some());
            layout.genes[number].kind = Some(kind).filter(|&kind| is_allowed && kind != gene.kind)?;
            // Trading places with another region keeps the shares of water and rock.
            let other = diagram.rooms[random.random_range(arena.players..diagram.rooms.len())].gene;
            if layout.genes[other].kind == kind && !is_pinned[other] && random.random_bool(0.7) {
                layout.genes[other].kind = gene.kind;
            }
            Some(Change::Kinds)
        }
        80..85 if !is_pinned[number] || is_base => {
            layout.genes[number].weight = (gene.weight + random.random_range(-0.2..0.2)).clamp(-0.45, 0.7);
            Some(Change::Places)
        }
        _ => {
            let step = if random.random_bool(0.5) { 0.1 } else { 0.3 };
            let place = gene.place.map(|at| at + random.random_range(-step..step));
            let place = arena.group.snapped(place, if is_base { 0.0 } else { LEAST_APART });
            let mut others = diagram.rooms.iter().filter(|room| room.gene != number).map(|room| room.site);
            let mut images = arena.group.images(place).skip(1).filter(|_| is_base);
            let has_room =
                others.all(|site| distance(site, place) > 0.45) && images.all(|at| distance(at, place) > 1.0);
            layout.genes[number].place =
                Some(place).filter(|_| has_room && !is_pinned[number] && arena.depth(place) > 0.0)?;
            Some(Change::Places)
        }
    }
}
