//! Where each cell's water goes.
//!
//! A flood rises from the outlets and reaches the cells from the lowest up, so a hollow drains over its lowest rim.

use crate::heightmap::Heightmap;
use crate::math::random::scramble;

/// Heights are sorted into this many levels, which makes the flood's queue constant-time.
const LEVELS: usize = 1 << 14;
const NONE: u32 = u32::MAX;
const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;
const CLOSENESS: [f32; 8] = [1.0, 1.0, 1.0, 1.0, DIAGONAL, DIAGONAL, DIAGONAL, DIAGONAL];

/// One cell and the neighbour that it drains into.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: u32,
    pub to: u32,
    /// One over the distance between them, in cells.
    pub closeness: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Dry,
    Queued,
    Outlet,
    Drained,
}

#[derive(Default)]
pub(super) struct Drainage {
    links: Vec<Link>,
    states: Vec<State>,
    /// The first and last cell waiting at each level, with `next` chaining those between.
    queues: Vec<(u32, u32)>,
    next: Vec<u32>,
    level: usize,
    lowest: f32,
    levels_a_unit: f32,
    seed: u64,
}

impl Drainage {
    /// Every cell but the outlets, each after the cell that it drains into.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    pub fn start(&mut self, map: &Heightmap, sea_level: Option<f32>, seed: u64) {
        let [lowest, highest] = map.range();
        (self.lowest, self.level, self.seed) = (lowest, 0, seed);
        self.levels_a_unit = (LEVELS - 1) as f32 / (highest - lowest).max(1e-20);
        self.links.clear();
        self.queues.clear();
        self.queues.resize(LEVELS, (NONE, NONE));
        self.next.resize(map.values.len(), NONE);
        self.states.clear();
        self.states.resize(map.values.len(), State::Dry);
        let sea_level = sea_level.unwrap_or(f32::MIN);
        for row in 0..map.height {
            for (column, &height) in map.row(row).iter().enumerate() {
                if height < sea_level || row == 0 || column == 0 || row == map.height - 1 || column == map.width - 1 {
                    self.enqueue(row * map.width + column, height, State::Outlet);
                }
            }
        }
    }

    /// Routes up to `budget` more cells, and says whether all are routed.
    pub fn advance(&mut self, map: &Heightmap, budget: usize) -> bool {
        let (heights, width) = (map.values(), map.width as isize);
        let steps = [-1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1];
        for _ in 0..budget {
            let Some(cell) = self.dequeue() else { return true };
            if self.states[cell] == State::Queued {
                self.link(cell, heights, &steps);
            }
            self.states[cell] = State::Drained;
            // A step off one side lands on the other side's rim, which is never dry.
            for neighbour in steps.map(|step| cell.wrapping_add_signed(step)) {
                if self.states.get(neighbour) == Some(&State::Dry) {
                    self.enqueue(neighbour, heights[neighbour], State::Queued);
                }
            }
        }
        false
    }

    /// Drains `cell` into its steepest flooded neighbour. The slopes are jittered, or rivers would run dead straight.
    #[inline]
    fn link(&mut self, cell: usize, heights: &[f32], steps: &[isize; 8]) {
        let jitter = scramble(self.seed.wrapping_add(cell as u64)).to_le_bytes();
        let (mut steepest, mut way) = (f32::MIN, 0);
        for direction in 0..8 {
            let neighbour = cell.wrapping_add_signed(steps[direction]);
            let slope = (heights[cell] - heights[neighbour]) * CLOSENESS[direction];
            let slope = slope * (96.0 + f32::from(jitter[direction]));
            let slope = if self.states[neighbour] == State::Drained { slope } else { f32::MIN };
            (steepest, way) = if slope > steepest { (slope, direction) } else { (steepest, way) };
        }
        let to = cell.wrapping_add_signed(steps[way]) as u32;
        self.links.push(Link { from: cell as u32, to, closeness: CLOSENESS[way] });
    }

    #[inline]
    fn enqueue(&mut self, cell: usize, height: f32, state: State) {
        let level = (((height - self.lowest) * self.levels_a_unit) as usize).clamp(self.level, LEVELS - 1);
        self.states[cell] = state;
        self.next[cell] = NONE;
        let (first, last) = &mut self.queues[level];
        match *first {
            NONE => *first = cell as u32,
            _ => self.next[*last as usize] = cell as u32,
        }
        *last = cell as u32;
    }

    #[inline]
    fn dequeue(&mut self) -> Option<usize> {
        while self.queues.get(self.level)?.0 == NONE {
            self.level += 1;
        }
        let cell = self.queues[self.level].0 as usize;
        self.queues[self.level].0 = self.next[cell];
        Some(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::unit;

    #[test]
    fn every_inland_cell_of_pitted_ground_drains_to_the_rim_through_neighbours() {
        let map = Heightmap::from_fn(31, 20, |column, row| unit(scramble((row * 31 + column) as u64))).unwrap();
        let mut drainage = Drainage::default();
        drainage.start(&map, None, 3);
        while !drainage.advance(&map, 50) {}
        let mut reaches_rim: Vec<_> = (0..620).map(|cell| cell % 31 % 30 == 0 || cell / 31 % 19 == 0).collect();
        for Link { from, to, .. } in drainage.links() {
            assert!((from % 31).abs_diff(to % 31) <= 1 && (from / 31).abs_diff(to / 31) <= 1);
            assert!(reaches_rim[*to as usize] && !reaches_rim[*from as usize]);
            reaches_rim[*from as usize] = true;
        }
        assert!(reaches_rim.iter().all(|&reaches| reaches));
    }
}
