//! Finds the slope limit that has a given number of cells below it.
//!
//! Counting on vectors is many times faster than sorting, so the limit is hemmed in by counts, which are remembered.

use fearless_simd::dispatch;

use crate::math::simd::widest;

pub(crate) struct Ranks<'a> {
    /// None is negative, so their bits are in the same order as they are.
    squares: &'a [f32],
    /// The bits of limits that have been tried, with the count below each, in order.
    known: Vec<(u32, usize)>,
}

impl<'a> Ranks<'a> {
    pub fn new(squares: &'a [f32]) -> Self {
        let mut ranks = Self { squares, known: vec![(0, 0), (f32::INFINITY.to_bits(), squares.len())] };
        ranks.try_limit(f32::MIN_POSITIVE.to_bits());
        ranks
    }

    /// A limit above 0 with `count` cells below it, or as near as ties allow, and how many it has.
    pub fn limit_for(&mut self, count: usize) -> Option<(f32, usize)> {
        for attempt in 0.. {
            let above = self.known.partition_point(|known| known.1 < count).clamp(2, self.known.len() - 1);
            let (low, high) = (self.known[above - 1], self.known[above]);
            if low.1 >= count || high.1 == count || high.0 - low.0 == 1 {
                let nearer = if low.1.abs_diff(count) <= high.1.abs_diff(count) || above + 1 == self.known.len() {
                    low
                } else {
                    high
                };
                return (nearer.0 > f32::MIN_POSITIVE.to_bits()).then_some((f32::from_bits(nearer.0), nearer.1));
            }
            // Within a factor of four the slopes are spread evenly enough to aim. Halving in turn bounds the worst case.
            let is_narrow = high.0 - low.0 < 1 << 24 && attempt % 3 != 2;
            let share = if is_narrow { (count - low.1) as f64 / (high.1 - low.1) as f64 } else { 0.5 };
            self.try_limit((low.0 + (f64::from(high.0 - low.0) * share) as u32).clamp(low.0 + 1, high.0 - 1));
        }
        None
    }

    fn try_limit(&mut self, bits: u32) {
        let count = dispatch!(widest(), _ => count_below(self.squares, f32::from_bits(bits)));
        self.known.insert(self.known.partition_point(|known| known.0 < bits), (bits, count));
    }
}

#[inline(always)]
fn count_below(squares: &[f32], limit: f32) -> usize {
    let mut count = 0_u32;
    for &square in squares {
        count = count.wrapping_add(u32::from(square < limit));
    }
    count as usize
}
