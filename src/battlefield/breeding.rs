//! Evolves layouts. Each lineage is a parent that a mutated child replaces if it is better, or early on not much worse.

mod cost;
mod mutation;
mod routes;
mod start;

use std::sync::Arc;

use cost::{Score, Style, score};
use mutation::{Change, mutate};
use rand::RngExt;

use super::arena::Arena;
use super::brief::Aims;
use super::diagram::Diagram;
use super::graph::Graph;
use super::layout::Layout;
use crate::math::random::{Stream, stream};

/// How much worse a child may well be, at the start of the breeding and at its end.
const TEMPERATURES: [f32; 2] = [0.7, 0.03];

/// What all the lineages of a search share.
pub(super) struct Breeder {
    pub arena: Arena,
    pub aims: Aims,
    style: Style,
}

#[derive(Clone)]
pub(super) struct Lineage {
    pub layout: Layout,
    diagram: Arc<Diagram>,
    is_pinned: Arc<[bool]>,
    pub cost: f32,
    /// The number of rules that it breaks. A layout that breaks any is no battlefield.
    pub faults: u32,
    /// What the game's own terms made of its last draft.
    pub own_cost: Option<f32>,
}

impl Lineage {
    pub fn fitness(&self) -> f32 {
        self.cost + self.own_cost.unwrap_or(0.0)
    }

    /// Its layout, without the passages between regions that no longer meet.
    pub fn layout_in_use(&self) -> Layout {
        let mut layout = Layout { genes: self.layout.genes.clone(), passages: Vec::new() };
        for genes in self.diagram.edges.iter().map(|edge| self.diagram.genes_of(edge)) {
            layout.set_passage(genes, self.layout.passage(genes));
        }
        layout
    }
}

impl Breeder {
    pub fn new(arena: Arena, aims: Aims, seed: u64) -> Self {
        Self { style: Style::new(arena.tiers, &mut stream(seed, u64::MAX, 0)), arena, aims }
    }

    fn score(&self, layout: &Layout, diagram: &Diagram) -> Score {
        score(&Graph::new(layout, diagram, &self.arena), &self.arena, &self.aims, &self.style)
    }

    pub fn found(&self, random: &mut Stream) -> Lineage {
        let (layout, is_pinned) = start::first_layout(&self.arena, &self.style, self.aims.water, random);
        let diagram = Diagram::new(&layout, &self.arena);
        let Score { cost, faults } = self.score(&layout, &diagram);
        Lineage { layout, diagram: diagram.into(), is_pinned: is_pinned.into(), cost, faults, own_cost: None }
    }

    /// Tries so many mutations, and gives how many were scored. `age` runs from 0 to 1 over the breeding.
    pub fn breed(&self, lineage: &mut Lineage, tries: usize, age: f32, random: &mut Stream) -> u64 {
        let (temperature, mut scored) = (temperature(age), 0);
        for _ in 0..tries {
            let mut layout = lineage.layout.clone();
            let Some(change) = mutate(&mut layout, &lineage.diagram, &self.arena, &lineage.is_pinned, random) else {
                continue;
            };
            let moved = (change == Change::Places).then(|| Arc::new(Diagram::new(&layout, &self.arena)));
            let Score { cost, faults } = self.score(&layout, moved.as_ref().unwrap_or(&lineage.diagram));
            scored += 1;
            if is_accepted(cost - lineage.cost, temperature, random) {
                (lineage.layout, lineage.cost, lineage.faults) = (layout, cost, faults);
                moved.into_iter().for_each(|diagram| lineage.diagram = diagram);
            }
        }
        scored
    }
}

pub(super) fn temperature(age: f32) -> f32 {
    TEMPERATURES[0] * libm::powf(TEMPERATURES[1] / TEMPERATURES[0], age)
}

/// Metropolis's rule.
pub(super) fn is_accepted(worse_by: f32, temperature: f32, random: &mut Stream) -> bool {
    worse_by <= 0.0 || random.random::<f32>() < libm::expf(-worse_by / temperature)
}
