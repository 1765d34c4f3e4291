//! Where each point of a grid sends its water.
//!
//! A flood rises from the outlets and always takes the lowest point on its shore next. So a hollow is entered over its
//! lowest rim, and drains from its bottom to there.

use crate::math::order::extremes;
use crate::steps::{pause, repeated};

const NONE: u32 = u32::MAX;
const POINTS_A_STEP: usize = 1 << 17;
const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;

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
    /// Water leaves over the rim only once it stands so far above it. More of this gives fewer and longer rivers.
    pub rim_wall: f32,
}

impl Basin<'_> {
    /// `closeness` is given a point, a neighbour, and one over their distance on the grid. It gives one over their true
    /// distance. `drains` are more outlets.
    pub async fn flood(&self, drains: &[u32], closeness: impl Fn(usize, usize, f32) -> f32) -> Flood {
        let (heights, width, count) = (self.heights, self.width, self.heights.len());
        let mut flood = Flood { order: Vec::with_capacity(count), receivers: repeated(NONE, count).await };
        let (mut queue, mut is_queued) = (Queue::new(heights, self.rim_wall), repeated(false, count).await);
        let (sea_level, last_row) = (self.sea_level.unwrap_or(f32::MIN), count / width - 1);
        for row in 0..=last_row {
            for (column, index) in (row * width..(row + 1) * width).enumerate() {
                if heights[index] < sea_level {
                    is_queued[index] = true;
                    queue.push(index, heights[index], true);
                } else if row == 0 || row == last_row || column == 0 || column == width - 1 {
                    queue.push(index, heights[index] + self.rim_wall, true);
                }
            }
            if (row + 1).is_multiple_of((8 * POINTS_A_STEP / width).max(1)) {
                pause().await;
            }
        }
        for &drain in drains {
            is_queued[drain as usize] = true;
            queue.push(drain as usize, heights[drain as usize], true);
        }
        while let Some((index, is_outlet)) = queue.pop() {
            if flood.receivers[index] != NONE {
                continue;
            }
            let (mut steepest, mut receiver) = (f32::MIN, index);
            let mut visit = |other: usize, on_grid: f32| {
                if flood.receivers[other] != NONE {
                    let slope = (heights[index] - heights[other]) * closeness(index, other, on_grid);
                    (steepest, receiver) = if slope > steepest { (slope, other) } else { (steepest, receiver) };
                } else if !std::mem::replace(&mut is_queued[other], true) {
                    queue.push(other, heights[other], false);
                }
            };
            let (column, row) = (index as u32 % width as u32, index as u32 / width as u32);
            let (has_left, has_right) = (column > 0, column as usize + 1 < width);
            for (middle, is_on_grid) in
                [(index.wrapping_sub(width), row > 0), (index + width, (row as usize) < last_row)]
            {
                if is_on_grid {
                    visit(middle, 1.0);
                    if has_left {
                        visit(middle - 1, DIAGONAL);
                    }
                    if has_right {
                        visit(middle + 1, DIAGONAL);
                    }
                }
            }
            if has_left {
                visit(index - 1, 1.0);
            }
            if has_right {
                visit(index + 1, 1.0);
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
    /// Each is a point, whether it is an outlet, and the next entry of its level.
    entries: Vec<(u32, bool, u32)>,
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
    fn new(heights: &[f32], headroom: f32) -> Self {
        let (lowest, highest) = extremes(heights);
        Self {
            entries: Vec::new(),
            spare: NONE,
            ends: vec![[NONE; 2]; LEVELS],
            levels: [0; _],
            words: [0; _],
            lowest,
            levels_a_unit: (LEVELS - 1) as f32 / (highest + headroom - lowest).max(1e-20),
        }
    }

    #[inline]
    fn push(&mut self, point: usize, height: f32, is_outlet: bool) {
        let level = (((height - self.lowest) * self.levels_a_unit) as usize).min(LEVELS - 1);
        if self.spare == NONE {
            self.spare = self.entries.len() as u32;
            self.entries.push((0, false, NONE));
        }
        let entry = self.spare;
        self.spare = std::mem::replace(&mut self.entries[entry as usize], (point as u32, is_outlet, NONE)).2;
        let [first, last] = &mut self.ends[level];
        *if *first == NONE { first } else { &mut self.entries[*last as usize].2 } = entry;
        *last = entry;
        self.levels[level / 64] |= 1 << (level % 64);
        self.words[level / 4096] |= 1 << (level / 64 % 64);
    }

    #[inline]
    fn pop(&mut self) -> Option<(usize, bool)> {
        let group = self.words.iter().position(|&word| word != 0)?;
        let word = 64 * group + self.words[group].trailing_zeros() as usize;
        let level = 64 * word + self.levels[word].trailing_zeros() as usize;
        let entry = self.ends[level][0];
        let (point, is_outlet, next) = self.entries[entry as usize];
        (self.ends[level][0], self.entries[entry as usize].2, self.spare) = (next, self.spare, entry);
        if next == NONE {
            self.levels[word] &= !(1 << (level % 64));
            self.words[group] &= !(u64::from(self.levels[word] == 0) << (word % 64));
        }
        Some((point as usize, is_outlet))
    }
}
