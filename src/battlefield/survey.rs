//! Measures what there is on a battlefield's level.

use std::sync::Arc;

use super::diagram::Edge;
use super::features::{Battlefield, Border, Region, Resource, Source};
use super::graph::BorderKind;
use super::layout::RegionKind;
use super::plan::{Gate, Plan};
use super::resources::ResourceKind;
use super::walks::{Field, LayoutReport};
use super::war_game;
use crate::goal::{Level, Mask};
use crate::heightmap::Cell;
use crate::math::line::{Point, between};
use crate::steps::pause;

/// An open border is a chokepoint if it is no wider than so many gaps.
const NARROW: f32 = 1.3;

impl Battlefield {
    /// `places` has each player's resources.
    pub(super) async fn measure(plan: Arc<Plan>, places: &[Vec<Point>], level: &Level) -> Self {
        let (accessible, cell_size) = (level.accessible(), level.heightmap().cell_size());
        let (grid, field) = (plan.arena.grid(accessible.size()), Field::new(accessible));
        let starts: Vec<_> = plan.starts.iter().map(|&start| grid.cell(start)).collect();
        pause().await;
        let walks = field.walks_from(&starts);
        pause().await;
        let mut resources = Vec::new();
        for (player, places) in places.iter().enumerate() {
            resources.extend(places.iter().enumerate().map(|(rank, &point)| {
                let (place, kind) = (grid.cell(point), ResourceKind::of(rank, places.len()));
                Resource { place, player, kind, walks: walks.iter().map(|walks| walks.to(place) * cell_size).collect() }
            }));
        }
        let layout = LayoutReport { accessible: accessible.share(), ..field.report(&starts, &walks) };
        let planets: Vec<_> = resources.iter().map(|resource| (resource.place, resource.kind)).collect();
        let game =
            if let [one, other] = starts[..] { war_game::game(&field, [one, other], &planets).await } else { None };
        let play = match &game {
            Some(game) => Some(war_game::play(game, plan.seed).await),
            None => None,
        };
        let (regions, borders) = (regions(&plan, accessible.size()), borders(&plan, accessible, cell_size));
        let (symmetry, source) = (plan.arena.symmetry, Source { plan, sides: accessible.size(), game });
        Self { symmetry, starts, regions, borders, resources, layout, play, source }
    }
}

fn regions(plan: &Plan, sides: [usize; 2]) -> Vec<Region> {
    let region = |(room, kind): (usize, RegionKind)| {
        let centre = plan.arena.grid(sides).cell(plan.warp.to_map(plan.diagram.rooms[room].centroid));
        Region { kind, centre, base_of: plan.bases.iter().position(|&base| base == room) }
    };
    plan.graph().regions.into_iter().enumerate().map(region).collect()
}

fn borders(plan: &Plan, accessible: &Mask, cell_size: f32) -> Vec<Border> {
    let grid = plan.arena.grid(accessible.size());
    let border = |(gate, edge): (&Gate, &Edge)| {
        let (kind, [one, other]) = (gate.kind, edge.rooms);
        let crossing = |point: Point| (point, narrowest(accessible, grid.place(point), gate, grid.spacing()));
        let (centre, cells) = match kind {
            BorderKind::Cliff => (gate.centre, 0.0),
            BorderKind::Ramp | BorderKind::Gap => crossing(gate.centre),
            // An outcrop may stand in the middle of it.
            BorderKind::Open => {
                let aside = [0.35, 0.65, 0.2, 0.8, 0.05, 0.95].map(|along| between(edge.ends[0], edge.ends[1], along));
                let wider = |best: (Point, f32), next: (Point, f32)| if next.1 > 1.2 * best.1 { next } else { best };
                aside.into_iter().map(|point| crossing(plan.warp.to_map(point))).fold(crossing(gate.centre), wider)
            }
        };
        let is_narrow = kind != BorderKind::Open || cells * grid.spacing() <= NARROW * plan.arena.gap_width;
        Border {
            regions: if gate.tiers[0] > gate.tiers[1] { [other, one] } else { [one, other] },
            kind,
            centre: grid.cell(centre),
            width: cells * cell_size,
            is_chokepoint: kind != BorderKind::Cliff && is_narrow,
        }
    };
    plan.gates.iter().zip(&plan.diagram.edges).map(border).collect()
}

/// The least run of accessible ground across a gate near its middle, in cells.
fn narrowest(accessible: &Mask, middle: Point, gate: &Gate, spacing: f32) -> f32 {
    const STEP: f32 = 0.25;
    let [x, y] = gate.direction;
    let is_open = |along: f32, aside: f32| {
        let place = [middle[0] + along * x - aside * y, middle[1] + along * y + aside * x];
        let cell: Cell = place.map(|at| at.round() as isize as usize);
        accessible.contains(cell)
    };
    let run = |along: f32| {
        let reach = |side: f32| {
            (0..(1.0 / spacing / STEP) as u32).take_while(|&step| is_open(along, side * (step as f32 + 0.5))).count()
        };
        STEP * (reach(STEP) + reach(-STEP)) as f32
    };
    (-4..=4).map(|step| run(step as f32 * 0.025 / spacing)).fold(f32::MAX, f32::min)
}
