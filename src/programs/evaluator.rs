//! Works out programs' heights.
//!
//! A batch of programs becomes one graph in which equal subtrees are one node. The graph becomes a flat tape, and the
//! tape is run over one tile of vertices after another, on every core.

mod cache;
mod graph;
mod machine;
mod tape;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cache::{Cache, Visit};
use fearless_simd::Level as Instructions;
use graph::Graph;
pub(super) use graph::{Fingerprint, FingerprintMap, fingerprint};
use tape::Tape;

use super::view::FURTHEST;
use super::{Program, View};
use crate::error::{Error, Result};
use crate::heightmap::{Heightmap, is_height};
use crate::math::simd::widest;

/// Vertices that are worked on together. A few tiles fit in the first-level cache.
const TILE: usize = 512;

#[derive(Clone)]
#[repr(align(64))]
struct Tile([f64; TILE]);

impl Tile {
    const ZERO: Self = Self([0.0; TILE]);
}

/// Gives the heights of any program, over a [`View`] or at a point. With the `plugin` feature it is a resource.
///
/// Programs are worked out in `f64`, and give the same bits on every machine. Clones share one bounded cache of the
/// costly subtrees that come up again, which changes no result.
#[derive(Clone)]
pub struct ProgramEvaluator {
    cache: Arc<Mutex<Cache>>,
    instructions: Instructions,
}

impl Default for ProgramEvaluator {
    /// With a cache of 48 MB.
    fn default() -> Self {
        Self::with_cache(48 << 20)
    }
}

impl std::fmt::Debug for ProgramEvaluator {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "ProgramEvaluator({} bytes cached)", self.cached_bytes())
    }
}

impl ProgramEvaluator {
    /// An evaluator whose cache holds at most `bytes` of heights.
    pub fn with_cache(bytes: usize) -> Self {
        Self { cache: Arc::new(Mutex::new(Cache::new(bytes))), instructions: widest() }
    }

    /// How many bytes of heights the cache holds now.
    pub fn cached_bytes(&self) -> usize {
        self.cache().bytes()
    }

    /// The height at one point, or `None` where the program has none that a [`Heightmap`] could hold.
    pub fn height_at(&self, program: &Program, [x, y]: [f64; 2]) -> Option<f32> {
        (x.abs() <= FURTHEST && y.abs() <= FURTHEST)
            .then(|| program.at(x, y) as f32)
            .filter(|&height| is_height(height))
    }

    /// The ground over a view. Where the program has no finite height, one is filled in from the ground around.
    pub fn heightmap(&self, program: &Program, view: &View) -> Result<Heightmap> {
        self.heightmap_and_holes(program, view).map(|(heightmap, _)| heightmap)
    }

    /// Like [`Self::heightmap`], with the indices of the vertices that were filled in.
    pub fn heightmap_and_holes(&self, program: &Program, view: &View) -> Result<(Heightmap, Vec<u32>)> {
        view.validate()?;
        let mut heights = vec![0.0; view.cells()];
        self.fill(&[program], view, 0, &mut heights);
        into_heightmap(heights, view)
    }

    /// Writes the heights of many programs, one program after another and each row by row, NaN and infinity included.
    ///
    /// A subtree that they share is worked out once, so this is much faster than one call for each.
    pub fn heights_into(&self, programs: &[Program], view: &View, heights: &mut [f32]) -> Result<()> {
        view.validate()?;
        if heights.len() != programs.len() * view.cells() {
            let expected = format!("{} for {} programs", programs.len() * view.cells(), programs.len());
            return Err(Error::setting("the room for heights", heights.len(), expected));
        }
        self.fill(&programs.iter().collect::<Vec<_>>(), view, 0, heights);
        Ok(())
    }

    /// Gives each program an equal part of `heights`, and fills it with the view's vertices from `first` on.
    pub(super) fn fill(&self, programs: &[&Program], view: &View, first: usize, heights: &mut [f32]) {
        if programs.is_empty() {
            return;
        }
        let graph = Graph::of(programs, view);
        let is_whole = heights.len() == programs.len() * view.cells();
        // The lock is never held while work is shared out, or a thread could wait for itself.
        let tape = Tape::new(&graph, Visit::new(self.cache(), view.cells().div_ceil(TILE), is_whole));
        let mut kept = self.cache().lend(tape.kept.len(), view.cells().div_ceil(TILE));
        machine::run(self.instructions, &graph, &tape, &view.axes(), first, heights, &mut kept);
        let mut cache = self.cache();
        tape.kept.iter().zip(kept).for_each(|(&fingerprint, tiles)| cache.insert(fingerprint, tiles));
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The heights where some values of X cross some of Y, row by row, NaN and infinity included. Neither may be empty.
pub(super) fn at_crossings(program: &Program, axes: &[Vec<f64>; 2]) -> Vec<f32> {
    // A view only tells cached grids apart, and none is cached.
    let graph = Graph::of(&[program], &View::default());
    let tape = Tape::new(&graph, Visit::new(&mut Cache::new(0), 1, false));
    let mut heights = vec![0.0; axes[0].len() * axes[1].len()];
    machine::run(widest(), &graph, &tape, axes, 0, &mut heights, &mut []);
    heights
}

pub(super) fn into_heightmap(mut heights: Vec<f32>, view: &View) -> Result<(Heightmap, Vec<u32>)> {
    let holes: Vec<_> = (0..heights.len()).filter(|&index| !is_height(heights[index])).collect();
    let [width, height] = view.size;
    // A border is filled from itself alone, and a corner with 0, so that the views which share them still meet.
    let borders = [(0, 1, width), (heights.len() - width, 1, width), (0, width, height), (width - 1, width, height)];
    for (first, stride, count) in borders.into_iter().filter(|_| holes.len() < view.cells()) {
        let mut last = 0.0;
        for (place, index) in (first..).step_by(stride).take(count).enumerate() {
            last = if is_height(heights[index]) {
                heights[index]
            } else if place + 1 == count {
                0.0
            } else {
                last
            };
            heights[index] = last;
        }
    }
    let filled = Heightmap::filling_holes(view.size, view.cell_size(), heights, None)
        .map(|(heightmap, _)| (heightmap, holes.into_iter().map(|hole| hole as u32).collect()));
    filled.ok_or_else(|| Error::setting("the program", "infinite or NaN all over the view", "within ±1e15 somewhere"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::simd::every_level;
    use crate::programs::function::Function;
    use crate::programs::noise::Texture;

    #[test]
    fn every_instruction_set_gives_the_bits_of_one_point_at_a_time() {
        let arguments =
            ["x - 3*y", "exp(90*(x - y))*(x - 5)", "x", "y - 5", "myNoise", "0", "exp(99*x*y) - exp(999*x)"];
        let calls = Function::ALL.iter().flat_map(|function| {
            let call = move |pair: usize| {
                format!(
                    "{}({})",
                    function.name(),
                    [arguments[pair % 7], arguments[pair / 7]][..function.arity()].join(", ")
                )
            };
            (0..49).map(call)
        });
        let fractals = Texture::ALL.map(|texture| format!("{}(3, 4, 0.5, 0.4, 9)", texture.name()));
        let programs: Vec<Program> = calls.chain(fractals).map(|text| text.parse().unwrap()).collect();
        let view = View::default().size([21, 19]);
        for instructions in every_level() {
            let mut heights = vec![0.0; programs.len() * view.cells()];
            ProgramEvaluator { instructions, ..Default::default() }
                .heights_into(&programs, &view, &mut heights)
                .unwrap();
            for (program, heights) in programs.iter().zip(heights.chunks(view.cells())) {
                for (index, height) in heights.iter().enumerate() {
                    let [x, y] = view.point([index % 21, index / 21]);
                    let alone = program.at(x, y) as f32;
                    assert!(
                        height.to_bits() == alone.to_bits() || (height.is_nan() && alone.is_nan()),
                        "{program} at {x}, {y}"
                    );
                }
            }
        }
    }
}
