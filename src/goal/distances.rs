//! The lengths of the shortest walks from some vertices to all the rest.

use super::mask::Mask;
use crate::heightmap::Cell;
use crate::steps::{VERTICES_A_STEP, at_once, pause, repeated};

/// The 8 steps from a vertex. The first four are straight.
const STEPS: [[isize; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
const BUCKETS: usize = 256;

/// A queue that gives out its shortest entries first, to within a length of 1.
///
/// Where no step is shorter than 1 that is as good as a heap, and several times faster. An entry that comes out too
/// early does no harm, as long as the caller offers it again when it finds a shorter way.
pub(super) struct Frontier {
    buckets: Vec<Vec<(u32, f32)>>,
    current: usize,
    waiting: usize,
}

impl Frontier {
    pub fn new() -> Self {
        Self { buckets: vec![Vec::new(); BUCKETS], current: 0, waiting: 0 }
    }

    #[inline]
    pub fn push(&mut self, place: u32, length: f32) {
        let bucket = (length as usize).clamp(self.current, self.current + BUCKETS - 1);
        self.buckets[bucket % BUCKETS].push((place, length));
        self.waiting += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(u32, f32)> {
        if self.waiting == 0 {
            self.current = 0;
            return None;
        }
        self.waiting -= 1;
        loop {
            match self.buckets[self.current % BUCKETS].pop() {
                None => self.current += 1,
                entry => return entry,
            }
        }
    }
}

/// Whether a diagonal step may pass between two vertices that are both closed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Corners {
    Cut,
    Kept,
}

pub(crate) struct Distances {
    width: usize,
    /// Negative where a vertex is closed, and infinite where it is open but out of reach.
    lengths: Vec<f32>,
    /// For each vertex, the number of its nearest start, and the last of the [`STEPS`] that lead to it.
    arrivals: Vec<[u8; 2]>,
}

impl Distances {
    /// Spreads over `open` from up to 256 starts. `length` is given a step's two vertices, as indices, and its length
    /// in cells as seen from above. It gives no less than that.
    pub fn new(open: &Mask, starts: &[Cell], corners: Corners, length: impl Fn(usize, usize, f32) -> f32) -> Self {
        at_once(Self::in_steps(open, starts, corners, length))
    }

    pub async fn in_steps(
        open: &Mask,
        starts: &[Cell],
        corners: Corners,
        length: impl Fn(usize, usize, f32) -> f32,
    ) -> Self {
        let [width, height] = open.size();
        let (lengths, arrivals) = (repeated(-1.0_f32, width * height).await, repeated([0; 2], width * height).await);
        let mut distances = Self { width, lengths, arrivals };
        let Self { lengths, arrivals, .. } = &mut distances;
        open.runs().for_each(|(row, columns)| lengths[row * width..][columns].fill(f32::INFINITY));
        let mut frontier = Frontier::new();
        for (number, &[column, row]) in starts.iter().enumerate().rev().filter(|start| open.contains(*start.1)) {
            (lengths[row * width + column], arrivals[row * width + column]) = (0.0, [number as u8, 0]);
            frontier.push((row << 16 | column) as u32, 0.0);
        }
        while !distances.spread(&mut frontier, corners, &length) {
            pause().await;
        }
        distances
    }

    /// Takes one step's worth of vertices from the frontier. Returns true once there are none left.
    fn spread(
        &mut self,
        frontier: &mut Frontier,
        corners: Corners,
        length: &impl Fn(usize, usize, f32) -> f32,
    ) -> bool {
        let (width, height) = (self.width, self.lengths.len() / self.width);
        let (lengths, arrivals) = (&mut self.lengths[..], &mut self.arrivals[..]);
        for _ in 0..VERTICES_A_STEP / 4 {
            let Some((place, so_far)) = frontier.pop() else { return true };
            let (column, row) = (place as usize & 0xffff, place as usize >> 16);
            let from = row * width + column;
            if so_far > lengths[from] {
                continue;
            }
            for (step, [right, down]) in STEPS.into_iter().enumerate() {
                let (x, y) = (column.wrapping_add_signed(right), row.wrapping_add_signed(down));
                let level = if step < 4 { 1.0 } else { std::f32::consts::SQRT_2 };
                if x >= width || y >= height || so_far + level >= lengths[y * width + x] {
                    continue;
                }
                let is_squeezed = || lengths[row * width + x] < 0.0 && lengths[y * width + column] < 0.0;
                let (to, total) = (y * width + x, so_far + length(from, y * width + x, level));
                if total < lengths[to] && !(step >= 4 && corners == Corners::Kept && is_squeezed()) {
                    (lengths[to], arrivals[to]) = (total, [arrivals[from][0], step as u8]);
                    frontier.push((y << 16 | x) as u32, total);
                }
            }
        }
        false
    }

    /// The number of the nearest start and the length of the walk from it, if there is one.
    #[inline]
    pub fn nearest(&self, [column, row]: Cell) -> Option<(usize, f32)> {
        let index = row * self.width + column;
        (0.0..f32::INFINITY)
            .contains(&self.lengths[index])
            .then(|| (self.arrivals[index][0].into(), self.lengths[index]))
    }

    /// The vertices from `cell` back to its nearest start. There are none if it is out of reach.
    pub fn walk_back(&self, cell: Cell) -> Vec<Cell> {
        let before = |&[column, row]: &Cell| {
            let index = row * self.width + column;
            let [right, down] = STEPS[usize::from(self.arrivals[index][1])];
            (self.lengths[index] > 0.0).then(|| [column.wrapping_add_signed(-right), row.wrapping_add_signed(-down)])
        };
        std::iter::successors(self.nearest(cell).map(|_| cell), before).take(self.lengths.len()).collect()
    }
}
