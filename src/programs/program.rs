//! A formula as a flat list of nodes, each after its arguments. Nothing that walks one recurses.

use std::ops::Range;

use super::function::Function;
use super::noise::{Fractal, my_noise};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Node {
    /// Always finite.
    Constant(f64),
    X,
    Y,
    MyNoise,
    Fractal(Fractal),
    Call(Function),
}

impl Node {
    pub fn arity(&self) -> usize {
        if let Self::Call(function) = self { function.arity() } else { 0 }
    }

    /// Constants go by Frade's name for them.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Constant(_) => "ERC",
            Self::X => "X",
            Self::Y => "Y",
            Self::MyNoise => "myNoise",
            Self::Fractal(fractal) => fractal.texture.name(),
            Self::Call(function) => function.name(),
        }
    }
}

/// A formula for the height at every X and Y. With the `plugin` feature it is also a component of a bred terrain.
///
/// It prints as nested calls and parses from those or from infix, losing nothing. It is serialised as that text.
///
/// ```
/// use bevy_landrace::programs::Program;
///
/// let program: Program = "sin(x) + 0.5*y".parse()?;
/// assert_eq!(program.to_string(), "plus(sin(X), multiply(0.5, Y))");
/// # Ok::<(), bevy_landrace::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Program {
    pub(super) nodes: Vec<Node>,
}

impl Program {
    /// The most functions and terminals that a program may have.
    pub const MAX_NODES: usize = 10_000;
    /// The most calls or brackets that may lie one inside another.
    pub const MAX_DEPTH: usize = 1_000;
    /// The most bytes that a program's text may have.
    pub const MAX_TEXT: usize = 1 << 20;

    /// How many functions and terminals it has.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The most calls that lie one inside another. A lone terminal has a depth of 0.
    pub fn depth(&self) -> usize {
        self.fold(|node, [first, second]: [usize; 2]| if node.arity() == 0 { 0 } else { 1 + first.max(second) })
    }

    pub(super) fn leaf(node: Node) -> Self {
        Self { nodes: vec![node] }
    }

    pub(super) fn constant(value: f64) -> Self {
        Self::leaf(Node::Constant(value))
    }

    pub(super) fn call(function: Function, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self {
            nodes: arguments.into_iter().flat_map(|argument| argument.nodes).chain([Node::Call(function)]).collect(),
        }
    }

    /// Works from the terminals up. A node with one argument gets it twice, and a terminal gets defaults.
    pub(super) fn fold<T: Copy + Default>(&self, mut value_of: impl FnMut(&Node, [T; 2]) -> T) -> T {
        let mut stack: Vec<T> = Vec::with_capacity(32);
        for node in &self.nodes {
            let start = stack.len() - node.arity();
            let arguments =
                [stack.get(start), stack[start..].last()].map(|argument| argument.copied().unwrap_or_default());
            stack.truncate(start);
            stack.push(value_of(node, arguments));
        }
        stack[0]
    }

    /// The nodes of the subtree whose root is at `root`.
    pub(super) fn subtree(&self, root: usize) -> Range<usize> {
        let (mut start, mut missing) = (root, self.nodes[root].arity());
        while missing > 0 {
            start -= 1;
            missing = missing + self.nodes[start].arity() - 1;
        }
        start..root + 1
    }

    pub(super) fn with_subtree(&self, root: usize, replacement: &[Node]) -> Self {
        let replaced = self.subtree(root);
        Self { nodes: [&self.nodes[..replaced.start], replacement, &self.nodes[replaced.end..]].concat() }
    }

    /// The same heights, with each call on constants replaced by its value.
    pub(super) fn folded(&self) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        for &node in &self.nodes {
            let start = nodes.len() - node.arity();
            let value = match (node, &nodes[start..]) {
                (Node::Call(function), &[Node::Constant(only)]) => function.of(only, only),
                (Node::Call(function), &[Node::Constant(first), Node::Constant(second)]) => function.of(first, second),
                _ => f64::NAN,
            };
            if value.is_finite() {
                nodes.truncate(start);
            }
            nodes.push(if value.is_finite() { Node::Constant(value) } else { node });
        }
        Self { nodes }
    }

    /// The value at one point, whose coordinates are finite.
    pub(super) fn at(&self, x: f64, y: f64) -> f64 {
        self.fold(|node, [first, second]| match node {
            Node::Constant(value) => *value,
            Node::X => x,
            Node::Y => y,
            Node::MyNoise => my_noise(x, y),
            Node::Fractal(fractal) => fractal.at(x, y),
            Node::Call(function) => function.of(first, second),
        })
    }
}
