//! Crossover and mutation.

use rand::RngExt;

use super::growth::{Grower, tidy};
use crate::math::random::Stream;
use crate::math::shortest_between;
use crate::programs::function::Function;
use crate::programs::noise::Texture;
use crate::programs::program::Node;
use crate::programs::{Program, ProgramSettings, Terminals};

/// Frade's limit on depth.
const DEEPEST: usize = 17;
/// An endless world begins with ranges, and keeps this [share](share_of_ranges) of them. It would otherwise drown them
/// in small hills, which are more alike from view to view.
const MOSTLY_RANGES: f64 = 0.9;

pub(super) struct Variation {
    grower: Grower,
    /// The chances of crossover and of subtree mutation. What is left goes to changing one number.
    rates: [f64; 2],
    most_nodes: usize,
    is_fractal: bool,
    is_endless: bool,
}

impl Variation {
    pub fn new(settings: &ProgramSettings) -> Self {
        let is_fractal = settings.terminals == Terminals::Fractal;
        let (rates, most_nodes) = match (settings.paper, is_fractal) {
            (true, _) => ([0.7, 0.3], Program::MAX_NODES),
            (false, true) => ([0.3, 0.2], 32),
            (false, false) => ([0.4, 0.3], 40),
        };
        Self {
            grower: Grower::new(settings),
            rates,
            most_nodes,
            is_fractal,
            is_endless: settings.endless && is_fractal,
        }
    }

    pub fn first(&self, random: &mut Stream) -> Program {
        loop {
            let program = self.grower.first(random);
            if program.node_count() <= self.most_nodes
                && (!self.is_endless || share_of_ranges(&program) >= MOSTLY_RANGES)
            {
                return program;
            }
        }
    }

    /// A child of `parent`, and perhaps of `mate`. One that would be too large is the parent again, as Koza has it.
    pub fn child(&self, parent: &Program, mate: &Program, random: &mut Stream) -> Program {
        let draw: f64 = random.random();
        let tuned = if draw >= self.rates[0] + self.rates[1] { self.tuned(parent, random) } else { None };
        let child = tuned.unwrap_or_else(|| {
            let place = self.point(parent, random);
            if draw < self.rates[0] {
                parent.with_subtree(place, &mate.nodes[mate.subtree(self.point(mate, random))])
            } else {
                parent.with_subtree(place, &self.grower.subtree(random).nodes)
            }
        });
        // A parent that a person wrote may be past the limits already.
        let is_small = child.node_count() <= self.most_nodes.max(parent.node_count())
            && child.depth() <= DEEPEST.max(parent.depth());
        let keeps_ranges = || share_of_ranges(&child) >= share_of_ranges(parent).min(MOSTLY_RANGES);
        let looks_right =
            (!has_contour_lines(&child) || has_contour_lines(parent)) && (!self.is_endless || keeps_ranges());
        if is_small && looks_right { child } else { parent.clone() }
    }

    /// Where to cut: any node alike, but for a landscape's constants, which are its settings.
    fn point(&self, program: &Program, random: &mut Stream) -> usize {
        let is_fit = |node: &Node| !(self.is_fractal && matches!(node, Node::Constant(_)));
        any(program, is_fit, random).unwrap_or(program.node_count() - 1)
    }

    /// The program with one constant or fractal changed, by anything from a hair to a half.
    fn tuned(&self, parent: &Program, random: &mut Stream) -> Option<Program> {
        let place = any(parent, |node| matches!(node, Node::Constant(_) | Node::Fractal(_)), random)?;
        let reach = 0.5 / f64::from(1 << random.random_range(0..if self.is_fractal { 2 } else { 9 }));
        let factor = 1.0 + random.random_range(-reach..reach);
        let mut child = parent.clone();
        match &mut child.nodes[place] {
            Node::Constant(value) => {
                let moved = (*value * factor).min(10.0);
                *value = shortest_between(moved - 0.02 * reach * moved, moved);
            }
            Node::Fractal(fractal) => match random.random_range(0..6) {
                0 => fractal.wavelength = tidy(fractal.wavelength * factor.midpoint(1.0)).clamp(1e-6, 1e9),
                1 => fractal.gain = tidy(fractal.gain + 0.1 * (factor - 1.0)).clamp(0.35, 0.56),
                2 => fractal.warp = tidy(fractal.warp * factor).min(0.55),
                _ => fractal.seed = random.random_range(0..10_000),
            },
            _ => {}
        }
        Some(child)
    }
}

/// A terrace on anything but a plain fractal cuts so many benches that they look like a map's contour lines.
fn has_contour_lines(program: &Program) -> bool {
    let is_benched = |nodes: &[Node]| matches!(nodes, [Node::Fractal(_), Node::Constant(step), _] if *step >= 0.4);
    program.nodes.windows(3).any(|nodes| nodes[2] == Node::Call(Function::Terrace) && !is_benched(nodes))
}

/// How much of a program's steepness comes of its first `ranges` standing the right way up, from 0 to 1.
fn share_of_ranges(program: &Program) -> f64 {
    const POINTS: usize = 96;
    let ranges = program.nodes.iter().find_map(|node| match node {
        Node::Fractal(fractal) if fractal.texture == Texture::Ranges => Some(*fractal),
        _ => None,
    });
    let Some(ranges) = ranges else { return 0.0 };
    let rises = |height: &dyn Fn(f64, f64) -> f64| -> [f64; POINTS] {
        std::array::from_fn(|point| {
            let [x, y] = [0.618, 0.377].map(|step| point as f64 * step * ranges.wavelength);
            height(x + ranges.wavelength / 16.0, y) - height(x, y)
        })
    };
    let (all, own) = (rises(&|x, y| program.at(x, y)), rises(&|x, y| ranges.at(x, y)));
    let dot = |one: [f64; POINTS], other: [f64; POINTS]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    (dot(all, own) * dot(all, own).abs() / (dot(all, all) * dot(own, own))).max(0.0)
}

/// The place of a random one of the nodes that `is_fit` picks.
fn any(program: &Program, is_fit: impl Fn(&Node) -> bool, random: &mut Stream) -> Option<usize> {
    let places = || (0..program.node_count()).filter(|&place| is_fit(&program.nodes[place]));
    let count = places().count();
    places().nth(random.random_range(0..count.max(1)))
}
