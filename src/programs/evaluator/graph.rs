//! A batch of programs with equal subtrees merged and constants folded.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::math::random::derive;
use crate::programs::function::Function;
use crate::programs::program::Node;
use crate::programs::{Program, View};

/// Stands for a subtree. At 128 bits, two that differ do not meet by chance.
pub(crate) type Fingerprint = u128;
/// Only ever looked up in, or emptied by a rule that ignores its order.
pub(crate) type FingerprintMap<T> = HashMap<Fingerprint, T, BuildHasherDefault<LowBits>>;

/// A fingerprint is its own hash.
#[derive(Default)]
pub(crate) struct LowBits(u64);

impl Hasher for LowBits {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| derive(hash, byte.into()));
    }

    fn write_u128(&mut self, fingerprint: u128) {
        self.0 = fingerprint as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn mix(state: Fingerprint, word: u64) -> Fingerprint {
    let low = derive(state as u64, word);
    u128::from(derive((state >> 64) as u64, low ^ word.rotate_left(32))) << 64 | u128::from(low)
}

/// `salt` stands for the view, on which every terminal's values depend.
fn fingerprint_of(node: &Node, [first, second]: [Fingerprint; 2], salt: Fingerprint) -> Fingerprint {
    match node {
        Node::Constant(value) => mix(0, value.to_bits()),
        Node::X => mix(salt, 1),
        Node::Y => mix(salt, 2),
        Node::MyNoise => mix(salt, 3),
        Node::Fractal(fractal) => {
            fractal.parameters().map(f64::to_bits).into_iter().fold(mix(salt, 4 + fractal.texture as u64), mix)
        }
        Node::Call(function) => mix(mix(first ^ (*function as u128 + 1), second as u64), (second >> 64) as u64),
    }
}

pub(crate) fn fingerprint(program: &Program) -> Fingerprint {
    program.fold(|node, arguments| fingerprint_of(node, arguments, 1))
}

/// What a subtree's value changes with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Varies {
    Never,
    /// With X for axis 0, and with Y for axis 1, so one line of values holds it.
    Along(usize),
    Everywhere,
}

pub(super) struct Subtree {
    /// A folded constant here may be infinite or NaN.
    pub node: Node,
    /// Earlier subtrees. A function of one argument has it twice.
    pub arguments: [usize; 2],
    pub varies: Varies,
    pub fingerprint: Fingerprint,
}

pub(super) struct Graph {
    /// Each after its arguments. X and Y come first.
    pub subtrees: Vec<Subtree>,
    /// Each program's own subtree.
    pub roots: Vec<usize>,
}

impl Graph {
    pub fn of(programs: &[&Program], view: &View) -> Self {
        let placing = (0..2).flat_map(|axis| {
            [view.size[axis] as u64, view.zoom[axis].to_bits(), view.origin[axis].to_bits(), view.tile[axis] as u64]
        });
        let salt = placing.fold(mix(1, view.extent.to_bits().into()), mix);
        let (mut subtrees, mut known) = (Vec::<Subtree>::new(), FingerprintMap::default());
        let mut add = |node: &Node, arguments: [usize; 2]| {
            let (node, varies) = match *node {
                Node::Constant(_) => (*node, Varies::Never),
                Node::X => (*node, Varies::Along(0)),
                Node::Y => (*node, Varies::Along(1)),
                Node::MyNoise | Node::Fractal(_) => (*node, Varies::Everywhere),
                Node::Call(function) => {
                    match arguments.map(|argument| (subtrees[argument].node, subtrees[argument].varies)) {
                        [(Node::Constant(first), _), (Node::Constant(second), _)] => {
                            (Node::Constant(function.of(first, second)), Varies::Never)
                        }
                        [(_, Varies::Never), (_, varies)] | [(_, varies), (_, Varies::Never)] => (*node, varies),
                        [(_, first), (_, second)] => (*node, if first == second { first } else { Varies::Everywhere }),
                    }
                }
            };
            let of_arguments =
                arguments.map(|argument| subtrees.get(argument).map_or(0, |subtree| subtree.fingerprint));
            let fingerprint = fingerprint_of(&node, of_arguments, salt);
            *known.entry(fingerprint).or_insert_with(|| {
                // Noise is a function of X and Y.
                let arguments = if node.arity() == 0 { [0, 1] } else { arguments };
                subtrees.push(Subtree { node, arguments, varies, fingerprint });
                subtrees.len() - 1
            })
        };
        add(&Node::X, [0; 2]);
        add(&Node::Y, [0; 2]);
        let mut add_in_steps = |node: &Node, [first, second]: [usize; 2]| match node {
            Node::Call(Function::Power) => {
                let log = add(&Node::Call(Function::LogOfSize), [first; 2]);
                add(&Node::Call(Function::Raised), [log, second])
            }
            _ => add(node, [first, second]),
        };
        let roots = programs.iter().map(|program| program.fold(&mut add_in_steps)).collect();
        Self { subtrees, roots }
    }
}
