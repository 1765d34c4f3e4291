//! A first layout: bases round the rim, regions where the pins are, and the rest scattered between them.

use rand::RngExt;

use super::cost::Style;
use crate::battlefield::arena::{Arena, Mark};
use crate::battlefield::diagram::{Diagram, LEAST_APART};
use crate::battlefield::layout::{Gene, Layout, Passage, RegionKind};
use crate::battlefield::symmetry::{Symmetry, heading};
use crate::goal::PinKind;
use crate::math::line::Point;
use crate::math::random::Stream;
use crate::math::{bisect, distance, square};

/// How far a base lies inside the rim, and how much larger it is than other regions.
const BASE_DEPTH: f32 = 0.68;
const BASE_WEIGHT: f32 = 0.3;

/// Also gives, for each gene, whether a pin holds it in place.
pub(super) fn first_layout(arena: &Arena, style: &Style, water: f32, random: &mut Stream) -> (Layout, Vec<bool>) {
    let (mut genes, mut is_pinned) = bases(arena, style, random);
    let apart = |genes: &[Gene], place: Point| {
        let sites = genes.iter().flat_map(|gene| arena.group.images(gene.place).map(|site| (site, gene.weight)));
        sites.map(|(site, weight)| distance(site, place) - bulge(weight)).fold(f32::MAX, f32::min)
    };
    for &Mark { kind, centre, radius } in &arena.marks {
        let (kind, reach) = match kind {
            PinKind::Water => (RegionKind::Water, radius),
            PinKind::Peak => (RegionKind::Rock, 2.0 * radius),
            PinKind::Flat => (RegionKind::Tier(random.random_range(0..arena.tiers)), radius + 0.25),
            PinKind::Start => continue,
        };
        let place = arena.group.snapped(centre, LEAST_APART);
        if apart(&genes, place) > 0.3 {
            genes.push(Gene { place, weight: (1.2 * (square(reach) - 0.25)).max(0.0), kind });
            is_pinned.push(true);
        }
    }
    let count =
        |genes: &[Gene]| genes.iter().map(|gene| arena.group.distinct_images(gene.place).count()).sum::<usize>();
    // A large pinned region takes the place of several others.
    let extra = |gene: &Gene| 2.5 * gene.weight * arena.group.distinct_images(gene.place).count() as f32;
    let pinned: f32 = genes[arena.players / arena.group.order()..].iter().map(extra).sum();
    let wanted = arena.outline().area() - 0.5 * arena.group.order() as f32 - pinned;
    while (count(&genes) as f32) < wanted {
        let mut dart = || arena.group.snapped(arena.sides.map(|side| side * random.random_range(-0.5..0.5)), 0.8);
        let merit = |place: Point| apart(&genes, place).min(2.0 * arena.depth(place));
        let darts = (0..24).map(|_| dart()).map(|place| (merit(place), place));
        let (_, place) = darts.fold((f32::MIN, [0.0; 2]), |best, next| if next.0 > best.0 { next } else { best });
        genes.push(Gene { place, weight: 0.0, kind: first_kind(arena, style, water, place, random) });
        is_pinned.push(false);
    }
    let mut layout = Layout { genes, passages: Vec::new() };
    for _ in 0..3 {
        relax(&mut layout, arena, &is_pinned);
    }
    let diagram = Diagram::new(&layout, arena);
    for edge in diagram.edges.iter().filter(|_| random.random_bool(0.1 / arena.group.order() as f64)) {
        layout.set_passage(diagram.genes_of(edge), Passage::Shut);
    }
    (layout, is_pinned)
}

/// How much further than usual a region of this weight reaches.
fn bulge(weight: f32) -> f32 {
    (weight + 0.25).sqrt() - 0.5 + weight.min(0.06)
}

fn bases(arena: &Arena, style: &Style, random: &mut Stream) -> (Vec<Gene>, Vec<bool>) {
    let (players, count) = (arena.players as f32, arena.players / arena.group.order());
    let first = match arena.symmetry {
        // A duel's starts are far apart only near opposite corners.
        _ if arena.players == 2 => 0.125 + 0.25 * random.random_range(0..4) as f32 + random.random_range(-0.06..0.06),
        Symmetry::Mirror => 0.25 + random.random_range(0.42..0.58) / players,
        _ => random.random(),
    };
    let on_ring = |number: usize| {
        let toward = heading(first + number as f32 / players);
        let at = |out: f32| [0, 1].map(|axis| out * toward[axis] * arena.sides[axis]);
        at(bisect(1.0, 12, |out| arena.depth(at(out)) < arena.rim_depth() + BASE_DEPTH))
    };
    let kind = RegionKind::Tier(style.base_tier);
    let mut genes: Vec<_> =
        (0..count).map(|number| Gene { place: on_ring(number), weight: BASE_WEIGHT, kind }).collect();
    let mut is_pinned = vec![false; count];
    for mark in arena.marks.iter().filter(|mark| mark.kind == PinKind::Start) {
        let away = |gene: usize| {
            arena.group.images(genes[gene].place).map(|image| distance(image, mark.centre)).fold(f32::MAX, f32::min)
        };
        let is_taken = (0..count).any(|gene| is_pinned[gene] && away(gene) <= mark.radius);
        let free = (0..count).filter(|&gene| !is_pinned[gene] && !is_taken);
        if let Some(gene) = free.min_by(|&one, &other| away(one).total_cmp(&away(other))) {
            (genes[gene].place, is_pinned[gene]) = (mark.centre, true);
        }
    }
    (genes, is_pinned)
}

/// The tiers step from the bases' at the rim to the middle's, by way of the lowest.
fn first_kind(arena: &Arena, style: &Style, water: f32, place: Point, random: &mut Stream) -> RegionKind {
    let inward = 2.0 * arena.depth(place) / arena.sides[0].min(arena.sides[1]) + random.random_range(-0.2..0.2);
    match random.random::<f32>() {
        draw if draw < water && !arena.is_island => RegionKind::Water,
        draw if draw > 0.9 => RegionKind::Rock,
        _ if inward < 0.4 => RegionKind::Tier(style.base_tier.saturating_sub(1)),
        _ if inward < 0.7 => RegionKind::Tier(style.middle_tier.saturating_sub(1)),
        _ => RegionKind::Tier(style.middle_tier),
    }
}

/// Moves each region to the middle of its cell, which evens them out.
fn relax(layout: &mut Layout, arena: &Arena, is_pinned: &[bool]) {
    let diagram = Diagram::new(layout, arena);
    for room in diagram.rooms[arena.players..].iter().filter(|room| !is_pinned[room.gene]) {
        if layout.genes[room.gene].place == room.site {
            layout.genes[room.gene].place = arena.group.snapped(room.centroid, LEAST_APART);
        }
    }
}
