//! The order in which a graph is worked out over a tile, and which register holds what.

use std::ops::DerefMut;

use super::Fingerprint;
use super::cache::{Cache, Grid, Visit};
use super::graph::{Graph, Varies};
use crate::programs::program::Node;

/// What `myNoise` costs, in additions. It is looked up a point at a time.
const MY_NOISE_COST: u32 = 100;

#[derive(Clone, Copy)]
pub(super) enum Source {
    Register(usize),
    /// One of [`Tape::cached`].
    Cached(usize),
    /// A subtree that is a constant or one line of values, spread over the tile when it is used.
    Spread(usize),
}

pub(super) enum Instruction {
    Compute {
        subtree: usize,
        sources: [Source; 2],
        register: usize,
    },
    /// Copies a register to the grid of this number in [`Tape::kept`].
    Keep {
        register: usize,
        grid: usize,
    },
    Output {
        source: Source,
        program: usize,
    },
}

#[derive(Default)]
pub(super) struct Tape {
    pub instructions: Vec<Instruction>,
    pub registers: usize,
    pub cached: Vec<Grid>,
    pub kept: Vec<Fingerprint>,
    /// Whether each subtree is needed, which one that lies only under cached ones is not.
    pub is_needed: Vec<bool>,
}

impl Tape {
    pub fn new(graph: &Graph, mut cache: Visit<impl DerefMut<Target = Cache>>) -> Self {
        let mut tape = Self::default();
        let mut sources: Vec<_> = (0..graph.subtrees.len()).map(Source::Spread).collect();
        let mut uses = tape.count_uses(graph, &mut sources, &mut cache);
        let mut outputs: Vec<_> = graph.roots.iter().copied().zip(0..).collect();
        outputs.sort_unstable();
        let mut outputs = outputs.into_iter().peekable();
        // The last register to be freed is the first to be reused, while it is still in the nearest cache.
        let mut free = Vec::new();
        // What each subtree would cost to work out again, given those that are cached or kept.
        let mut costs = vec![0_u32; sources.len()];
        for (index, subtree) in graph.subtrees.iter().enumerate() {
            let mut used = Vec::new();
            if tape.is_needed[index]
                && subtree.varies == Varies::Everywhere
                && matches!(sources[index], Source::Spread(_))
            {
                let register = free.pop().unwrap_or(tape.registers);
                tape.registers = tape.registers.max(register + 1);
                sources[index] = Source::Register(register);
                tape.instructions.push(Instruction::Compute {
                    subtree: index,
                    sources: subtree.arguments.map(|at| sources[at]),
                    register,
                });
                used.extend(subtree.arguments);

                let own = own_cost(&subtree.node);
                costs[index] = subtree.arguments[..subtree.node.arity()]
                    .iter()
                    .fold(own, |sum, &at| sum.saturating_add(costs[at]));
                if cache.wants(subtree.fingerprint, costs[index], own) {
                    tape.instructions.push(Instruction::Keep { register, grid: tape.kept.len() });
                    tape.kept.push(subtree.fingerprint);
                    costs[index] = 0;
                }
            }
            while let Some((_, program)) = outputs.next_if(|output| output.0 == index) {
                tape.instructions.push(Instruction::Output { source: sources[index], program });
                used.push(index);
            }
            for at in used {
                uses[at] -= 1;
                if let (0, Source::Register(register)) = (uses[at], sources[at]) {
                    free.push(register);
                }
            }
        }
        tape
    }

    /// Walks down from the roots, stopping at subtrees that are cached.
    fn count_uses(
        &mut self,
        graph: &Graph,
        sources: &mut [Source],
        cache: &mut Visit<impl DerefMut<Target = Cache>>,
    ) -> Vec<u32> {
        let mut uses = vec![0; sources.len()];
        graph.roots.iter().for_each(|&root| uses[root] += 1);
        for (index, subtree) in graph.subtrees.iter().enumerate().rev() {
            if uses[index] == 0 || matches!(subtree.node, Node::Constant(_) | Node::X | Node::Y) {
                continue;
            }
            match cache.find(subtree.fingerprint) {
                Some(grid) => {
                    sources[index] = Source::Cached(self.cached.len());
                    self.cached.push(grid);
                }
                None => subtree.arguments.iter().for_each(|&argument| uses[argument] += 1),
            }
        }
        self.is_needed = uses.iter().map(|&uses| uses > 0).collect();
        uses
    }
}

fn own_cost(node: &Node) -> u32 {
    match node {
        Node::Call(function) => function.cost(),
        Node::Fractal(fractal) => fractal.cost(),
        _ => MY_NOISE_COST,
    }
}
