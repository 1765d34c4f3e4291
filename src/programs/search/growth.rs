//! Random programs.

use rand::RngExt;

use crate::math::random::Stream;
use crate::math::shortest_between;
use crate::programs::function::Function;
use crate::programs::noise::{Fractal, Texture};
use crate::programs::program::Node;
use crate::programs::{Program, ProgramSettings, Terminals};

/// Cycles across the map of the finest octave. Finer ones would be lost between the vertices of a default level.
const FINEST_CYCLES: f64 = 120.0;

pub(super) struct Grower {
    terminals: Terminals,
    is_paper: bool,
    is_endless: bool,
    /// The view's width in the units of X.
    span: f64,
}

/// `value` to about three digits, so that programs stay short to read.
pub(super) fn tidy(value: f64) -> f64 {
    shortest_between(value - 0.002 * value.abs(), value + 0.002 * value.abs())
}

fn pick<T: Copy>(weighted: &[(T, u32)], random: &mut Stream) -> T {
    let mut draw = random.random_range(0..weighted.iter().map(|entry| entry.1).sum::<u32>());
    weighted.iter().find(|entry| draw.checked_sub(entry.1).map(|rest| draw = rest).is_none()).unwrap_or(&weighted[0]).0
}

impl Grower {
    pub fn new(settings: &ProgramSettings) -> Self {
        let span = f64::from(settings.view.extent) / settings.view.zoom[0];
        Self { terminals: settings.terminals, is_paper: settings.paper, is_endless: settings.endless, span }
    }

    /// A program of the first generation. For Frade's sets it is ramped half-and-half, from depth 2 to 6.
    pub fn first(&self, random: &mut Stream) -> Program {
        match self.terminals {
            // Shaping flattens the low ground, so a gentle layer over all of it gives the sea a bed and a ragged shore.
            Terminals::Fractal => {
                let share = Program::constant(tidy(random.random_range(0.2..0.9)));
                let lowlands = Program::call(Function::Multiply, [share, self.landscape(0, random)]);
                let highlands = if self.is_endless {
                    self.ranges(random)
                } else {
                    self.landscape(random.random_range(1..=2), random)
                };
                Program::call(Function::Plus, [highlands, lowlands])
            }
            _ => self.tree(random.random_range(2..=6), random.random(), true, random),
        }
    }

    /// What a mutation puts in place of a subtree.
    pub fn subtree(&self, random: &mut Stream) -> Program {
        match self.terminals {
            Terminals::Fractal => self.landscape(random.random_range(0..=1), random),
            _ => self.tree(random.random_range(0..=4), false, true, random),
        }
    }

    /// Koza's full method, in which every branch reaches `depth`, or his grow method, in which any may stop short.
    fn tree(&self, depth: usize, is_full: bool, is_root: bool, random: &mut Stream) -> Program {
        let variables: &[Node] = match self.terminals {
            Terminals::T1 => &[Node::MyNoise],
            Terminals::T2 => &[Node::X, Node::Y],
            _ => &[Node::MyNoise, Node::X, Node::Y],
        };
        let (functions, terminals) = (Function::PAPER.len(), variables.len() + 1);
        if depth > 0 && (is_full || is_root || random.random_range(0..functions + terminals) < functions) {
            let function = Function::PAPER[random.random_range(0..functions)];
            return Program::call(
                function,
                (0..function.arity()).map(|_| self.tree(depth - 1, is_full, false, random)),
            );
        }
        Program::leaf(variables.get(random.random_range(0..terminals)).copied().unwrap_or_else(|| {
            let value = random.random_range(0.0..=10.0);
            Node::Constant(if self.is_paper { value } else { tidy(value) })
        }))
    }

    /// Ground from about −1 to 1. Functions that crease or flatten it are rare, so that smooth ground survives.
    fn landscape(&self, depth: usize, random: &mut Stream) -> Program {
        use Function::*;
        if depth == 0 {
            let textures = [
                (Texture::Fbm, 1),
                (Texture::Ridged, 3),
                (Texture::Billow, 1),
                (Texture::Cellular, 1),
                (Texture::Eroded, 9),
            ];
            let (texture, cycles) = (pick(&textures, random), random.random_range(1.8..6.0));
            return self.fractal(texture, cycles, random);
        }
        let weights = [
            (Plus, 4),
            (Multiply, 4),
            (SmoothMax, 3),
            (SmoothMin, 1),
            (Max, 1),
            (Min, 1),
            (Square, 6),
            (Exp, 5),
            (Softplus, 8),
            (Tanh, 2),
            (Terrace, 3),
        ];
        let (function, inner) = (pick(&weights, random), self.landscape(depth - 1, random));
        let number = |from: f64, to: f64, random: &mut Stream| Program::constant(tidy(random.random_range(from..to)));
        let times = |factor, ground| Program::call(Multiply, [factor, ground]);
        match function {
            Plus => Program::call(
                Plus,
                [inner, times(number(0.15, 0.8, random), self.landscape(random.random_range(0..depth), random))],
            ),
            // A broad mask, which leaves the ground rugged in some places and calm in others.
            Multiply => {
                let broad = self.fractal(Texture::Eroded, random.random_range(1.2..2.6), random);
                let mask = Program::call(Softplus, [times(number(1.5, 3.0, random), broad)]);
                times(
                    Program::call(Plus, [mask, number(0.1, 0.5, random)]),
                    Program::call(Plus, [inner, number(0.5, 1.0, random)]),
                )
            }
            Square => Program::call(Square, [Program::call(Plus, [inner, number(0.9, 1.5, random)])]),
            Exp | Softplus | Tanh => Program::call(function, [times(number(1.2, 3.5, random), inner)]),
            Terrace => Program::call(Terrace, [self.landscape(0, random), number(0.45, 0.9, random)]),
            _ => Program::call(function, [inner, times(number(0.2, 1.0, random), self.landscape(0, random))]),
        }
    }

    /// Mountains for ground that is seen to the horizon, where lone hills of one size look like cones.
    fn ranges(&self, random: &mut Stream) -> Program {
        let height = Program::constant(tidy(random.random_range(3.5..6.0)));
        let ranges = self.fractal(Texture::Ranges, random.random_range(2.1..2.8), random);
        Program::call(Function::Multiply, [height, ranges])
    }

    /// A fractal with `cycles` across the map.
    fn fractal(&self, texture: Texture, cycles: f64, random: &mut Stream) -> Program {
        let octaves = (1..12).find(|&octaves| cycles * f64::from(1 << octaves) > FINEST_CYCLES).unwrap_or(12);
        let (wavelength, gain) = (tidy(self.span / cycles).clamp(1e-6, 1e9), tidy(random.random_range(0.42..0.48)));
        let (warp, seed) = (tidy(random.random_range(0.05..0.5)), random.random_range(0..10_000));
        Program::leaf(Node::Fractal(Fractal { texture, wavelength, octaves, gain, warp, seed }))
    }
}
