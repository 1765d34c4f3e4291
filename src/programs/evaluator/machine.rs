//! Runs a tape, tile by tile, with the widest vectors that the machine has.

use fearless_simd::{Level as Instructions, dispatch};

use super::graph::{Graph, Varies};
use super::tape::{Instruction, Source, Tape};
use super::{TILE, Tile};
use crate::parallel;
use crate::programs::function::Function;
use crate::programs::noise::{Fractal, my_noise};
use crate::programs::program::Node;

/// Lanes that go through a function together: several vectors, so that one need not wait for its last result.
const BLOCK: usize = 64;
/// A thread is given at least this many instructions over tiles, which is about 0.1 ms.
const LEAST_WORK: usize = 2000;

/// Fills `heights` as [`ProgramEvaluator::fill`](super::ProgramEvaluator::fill) does, and the grids that the tape keeps.
/// `axes` has the X of each column and the Y of each row.
pub(super) fn run(
    instructions: Instructions,
    graph: &Graph,
    tape: &Tape,
    axes: &[Vec<f64>; 2],
    first: usize,
    heights: &mut [f32],
    kept: &mut [Vec<Tile>],
) {
    let cells = heights.len() / graph.roots.len();
    let tiles = cells.div_ceil(TILE);
    let shares = (2 * parallel::threads() - 1).min(1 + tiles * tape.instructions.len() / LEAST_WORK);
    let tiles_each = tiles.div_ceil(if shares > 1 { shares + 1 } else { 1 });
    let mut parts: Vec<_> = (0..tiles)
        .step_by(tiles_each)
        .map(|first_tile| Part { first_tile, outputs: Vec::new(), kept: Vec::new() })
        .collect();
    for program in heights.chunks_mut(cells) {
        parts
            .iter_mut()
            .zip(program.chunks_mut(tiles_each * TILE))
            .for_each(|(part, output)| part.outputs.push(output));
    }
    for grid in kept {
        parts.iter_mut().zip(grid.chunks_mut(tiles_each)).for_each(|(part, tiles)| part.kept.push(tiles));
    }
    let machine = Machine {
        instructions,
        graph,
        tape,
        width: axes[0].len(),
        first,
        lines: lines(instructions, graph, tape, axes),
    };
    parallel::for_each(parts, |part| machine.run(part));
}

/// The values of each subtree that varies along one axis only.
fn lines(instructions: Instructions, graph: &Graph, tape: &Tape, axes: &[Vec<f64>; 2]) -> Vec<Vec<f64>> {
    let length = |axis: usize| axes[axis].len().next_multiple_of(BLOCK);
    let mut lines: Vec<Vec<f64>> = Vec::with_capacity(graph.subtrees.len());
    for (subtree, &is_needed) in graph.subtrees.iter().zip(&tape.is_needed) {
        lines.push(match (subtree.node, subtree.varies) {
            (Node::Call(function), Varies::Along(axis)) if is_needed => {
                let [first, second] = subtree.arguments.map(|argument| match graph.subtrees[argument].node {
                    Node::Constant(value) => vec![value; length(axis)],
                    _ => lines[argument].clone(),
                });
                let mut line = vec![0.0; length(axis)];
                apply(instructions, function, &first, &second, &mut line);
                line
            }
            (Node::X | Node::Y, Varies::Along(axis)) => {
                (0..length(axis)).map(|index| axes[axis][index.min(axes[axis].len() - 1)]).collect()
            }
            _ => Vec::new(),
        });
    }
    lines
}

/// The slices are whole blocks.
fn apply(instructions: Instructions, function: Function, first: &[f64], second: &[f64], results: &mut [f64]) {
    dispatch!(instructions, _ => function.apply::<BLOCK>(first.as_chunks().0, second.as_chunks().0, results.as_chunks_mut().0));
}

fn sample(instructions: Instructions, fractal: &Fractal, xs: &Tile, ys: &Tile, heights: &mut Tile) {
    dispatch!(instructions, _ => fractal.sample(&xs.0, &ys.0, &mut heights.0));
}

/// One thread's stretch of every output.
struct Part<'a> {
    first_tile: usize,
    outputs: Vec<&'a mut [f32]>,
    kept: Vec<&'a mut [Tile]>,
}

struct Machine<'a> {
    instructions: Instructions,
    graph: &'a Graph,
    tape: &'a Tape,
    width: usize,
    /// The vertex at which tile 0 starts.
    first: usize,
    lines: Vec<Vec<f64>>,
}

impl Machine<'_> {
    fn run(&self, mut part: Part) {
        let mut registers = vec![Tile::ZERO; self.tape.registers];
        let mut spread = [Tile::ZERO, Tile::ZERO];
        for tile in 0..part.outputs[0].len().div_ceil(TILE) {
            dispatch!(self.instructions, _ => self.run_tile(tile, &mut part, &mut registers, &mut spread));
        }
    }

    #[inline(always)]
    fn run_tile(&self, own_tile: usize, part: &mut Part, registers: &mut [Tile], spread: &mut [Tile; 2]) {
        let tile = part.first_tile + own_tile;
        let corner = [(self.first + tile * TILE) % self.width, (self.first + tile * TILE) / self.width];
        for instruction in &self.tape.instructions {
            match *instruction {
                Instruction::Compute { subtree, sources, register } => {
                    let (before, rest) = registers.split_at_mut(register);
                    let Some((result, after)) = rest.split_first_mut() else { continue };
                    let [one, other] = &mut *spread;
                    let first = self.read(sources[0], [before, after], tile, corner, one);
                    let node = &self.graph.subtrees[subtree].node;
                    let second = if node.arity() == 1 {
                        first
                    } else {
                        self.read(sources[1], [before, after], tile, corner, other)
                    };
                    match node {
                        Node::Call(function) => apply(self.instructions, *function, &first.0, &second.0, &mut result.0),
                        Node::Fractal(fractal) => sample(self.instructions, fractal, first, second, result),
                        _ => (0..TILE).for_each(|lane| result.0[lane] = my_noise(first.0[lane], second.0[lane])),
                    }
                }
                Instruction::Keep { register, grid } => part.kept[grid][own_tile].0 = registers[register].0,
                Instruction::Output { source, program } => {
                    let values = self.read(source, [registers, &[]], tile, corner, &mut spread[0]);
                    let heights = &mut part.outputs[program][own_tile * TILE..];
                    for lane in 0..TILE.min(heights.len()) {
                        heights[lane] = values.0[lane] as f32;
                    }
                }
            }
        }
    }

    /// `registers` are those before and those after the one that is being written.
    #[inline(always)]
    fn read<'a>(
        &'a self,
        source: Source,
        registers: [&'a [Tile]; 2],
        tile: usize,
        corner: [usize; 2],
        spare: &'a mut Tile,
    ) -> &'a Tile {
        match source {
            Source::Register(register) => match registers[0].get(register) {
                Some(values) => values,
                None => &registers[1][register - registers[0].len() - 1],
            },
            Source::Cached(grid) => &self.tape.cached[grid][tile],
            Source::Spread(subtree) => {
                self.spread(subtree, corner, spare);
                spare
            }
        }
    }

    #[inline(always)]
    fn spread(&self, index: usize, [mut column, mut row]: [usize; 2], tile: &mut Tile) {
        let (subtree, line, mut rest) = (&self.graph.subtrees[index], &self.lines[index], &mut tile.0[..]);
        if let Node::Constant(value) = subtree.node {
            return rest.fill(value);
        }
        while !rest.is_empty() {
            let (piece, after) = rest.split_at_mut((self.width - column).min(rest.len()));
            if subtree.varies == Varies::Along(0) {
                piece.copy_from_slice(&line[column..][..piece.len()]);
            } else {
                // The last tile may reach past the last row.
                piece.fill(line[row.min(line.len() - 1)]);
            }
            (column, row, rest) = (0, row + 1, after);
        }
    }
}
