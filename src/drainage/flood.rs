//! Where each point of a grid sends its water.
//!
//! A flood rises from the outlets and always takes the lowest point on its shore next. So a hollow is entered over its
//! lowest rim, and drains from its bottom to there.

use crate::heightmap::grid_values;
use crate::math::order::extremes;
use crate::steps::{pause, repeated};

const NONE: u32 = u32::MAX;
const POINTS_A_STEP: usize = 1 << 16;
const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;
const CLOSENESS: [f32; 8] = [1.0, 1.0, 1.0, 1.0, DIAGONAL, DIAGONAL, DIAGONAL, DIAGONAL];

#[derive(Clone, Copy, PartialEq)]
enum State {
    Dry,
    Queued,
    Outlet,
    Drained,
}

pub(crate) struct Flood {
    /// Every point, each after the one that it drains into.
    pub order: Vec<u32>,
    /// The neighbour that each point drains into. An outlet has itself.
    pub receivers: Vec<u32>,
}

/// What a flood spreads over.
pub(crate) struct Basin<'a> {
    pub heights: &'a [f32],
    pub width: usize,
    /// Points below it are outlets.
    pub sea_level: Option<f32>,
}

impl Basin<'_> {
    /// `closeness` is given a point, a neighbour, and one over their distance on the grid. It gives one over their true
    /// distance. `drains` are more outlets.
    pub async fn flood(&self, drains: &[u32], closeness: impl Fn(usize, usize, f32) -> f32) -> Flood {
        let (heights, width, count) = (self.heights, self.width, self.heights.len());
        let mut flood = Flood { order: Vec::with_capacity(count), receivers: repeated(NONE, count).await };
        let (mut queue, mut states) = (Queue::new(heights), repeated(State::Dry, count).await);
        let (sea_level, last_row) = (self.sea_level.unwrap_or(f32::MIN), count / width - 1);
        let mut open = |index: usize| {
            if std::mem::replace(&mut states[index], State::Outlet) == State::Dry {
                queue.push(index, heights[index]);
            }
        };
        for row in 0..=last_row {
            for (column, index) in (row * width..(row + 1) * width).enumerate() {
                if heights[index] < sea_level || row == 0 || row == last_row || column == 0 || column == width - 1 {
                    open(index);
                }
            }
            if (row + 1).is_multiple_of((8 * POINTS_A_STEP / width).max(1)) {
                pause().await;
            }
        }
        drains.iter().for_each(|&drain| open(drain as usize));
        let across = width as isize;
        let steps = [-1, 1, -across, across, -across - 1, -across + 1, across - 1, across + 1];
        while let Some(index) = queue.pop() {
            let (mut steepest, mut receiver) = (f32::MIN, index);
            let is_outlet = std::mem::replace(&mut states[index], State::Drained) == State::Outlet;
            for (step, on_grid) in steps.into_iter().zip(CLOSENESS) {
                // A step off one side lands on the other side's rim. Only an outlet can take one, and nothing comes of it.
                let other = index.wrapping_add_signed(step);
                let Some(&state) = states.get(other) else { continue };
                if state == State::Dry {
                    states[other] = State::Queued;
                    queue.push(other, heights[other]);
                }
                let slope = (heights[index] - heights[other]) * closeness(index, other, on_grid);
                let is_steeper = (state == State::Drained) & (slope > steepest);
                (steepest, receiver) = if is_steeper { (slope, other) } else { (steepest, receiver) };
            }
            flood.receivers[index] = if is_outlet { index } else { receiver } as u32;
            flood.order.push(index as u32);
            if flood.order.len().is_multiple_of(POINTS_A_STEP) {
                pause().await;
            }
        }
        flood
    }
}

/// Raises the land near the rim by up to `lip`, over so many points. Rain that is routed over it keeps to the map, and
/// makes fewer and longer rivers.
pub(crate) fn with_lip(heights: &[f32], width: usize, sea_level: Option<f32>, lip: f32, points: f32) -> Vec<f32> {
    let rows = heights.len() / width;
    grid_values(width, rows, |column, row| {
        let (height, from_rim) =
            (heights[row * width + column], column.min(row).min(width - 1 - column).min(rows - 1 - row));
        if sea_level.is_some_and(|sea| height < sea) {
            height
        } else {
            height + lip * (1.0 - from_rim as f32 / points).max(0.0)
        }
    })
}

impl Flood {
    /// Each point with its receiver, from the outlets up. Outlets are left out.
    pub fn links(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.links_of(&self.order)
    }

    /// The same for a part of the order.
    pub fn links_of(&self, points: &[u32]) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let link = |&from: &u32| (from as usize, self.receivers[from as usize] as usize);
        points.iter().map(link).filter(|(from, to)| from != to)
    }

    /// The number of points that drain through each, itself included.
    pub fn catchments(&self) -> Vec<f32> {
        let mut areas = vec![1.0; self.order.len()];
        self.links().rev().for_each(|(from, to)| areas[to] += areas[from]);
        areas
    }
}

const LEVELS: usize = 1 << 15;

/// Gives out its lowest points first, to within one of so many [`LEVELS`], in constant time.
struct Queue {
    /// Each is a point, and the next entry of its level.
    entries: Vec<(u32, u32)>,
    /// The first of the entries that can be used again.
    spare: u32,
    /// The first and the last entry of each level.
    ends: Vec<[u32; 2]>,
    /// A bit for each level that has entries, and a bit for each word of those that has any.
    levels: [u64; LEVELS / 64],
    words: [u64; LEVELS / 64 / 64],
    lowest: f32,
    levels_a_unit: f32,
}

impl Queue {
    fn new(heights: &[f32]) -> Self {
        let (lowest, highest) = extremes(heights);
        Self {
            entries: Vec::new(),
            spare: NONE,
            ends: vec![[NONE; 2]; LEVELS],
            levels: [0; _],
            words: [0; _],
            lowest,
            levels_a_unit: (LEVELS - 1) as f32 / (highest - lowest).max(1e-20),
        }
    }

    #[inline]
    fn push(&mut self, point: usize, height: f32) {
        let level = (((height - self.lowest) * self.levels_a_unit) as usize).min(LEVELS - 1);
        if self.spare == NONE {
            self.spare = self.entries.len() as u32;
            self.entries.push((0, NONE));
        }
        let entry = self.spare;
        self.spare = std::mem::replace(&mut self.entries[entry as usize], (point as u32, NONE)).1;
        let [first, last] = &mut self.ends[level];
        *if *first == NONE { first } else { &mut self.entries[*last as usize].1 } = entry;
        *last = entry;
        self.levels[level / 64] |= 1 << (level % 64);
        self.words[level / 4096] |= 1 << (level / 64 % 64);
    }

    #[inline]
    fn pop(&mut self) -> Option<usize> {
        let group = self.words.iter().position(|&word| word != 0)?;
        let word = 64 * group + self.words[group].trailing_zeros() as usize;
        let level = 64 * word + self.levels[word].trailing_zeros() as usize;
        let entry = self.ends[level][0];
        let (point, next) = self.entries[entry as usize];
        (self.ends[level][0], self.entries[entry as usize].1, self.spare) = (next, self.spare, entry);
        if next == NONE {
            self.levels[word] &= !(1 << (level % 64));
            self.words[group] &= !(u64::from(self.levels[word] == 0) << (word % 64));
        }
        Some(point as usize)
    }
}
