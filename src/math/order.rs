//! Order statistics.

use fearless_simd::{dispatch, prelude::*};

use super::simd::widest;

/// The value at each of the rising `shares` of the way through `values` in order. Reorders `values`.
pub fn quantiles<const N: usize>(values: &mut [f32], shares: [f64; N]) -> [f32; N] {
    let last = values.len() - 1;
    let mut done = 0;
    shares.map(|share| {
        let rank = ((share * last as f64).round() as usize).clamp(done, last);
        let value = *values[done..].select_nth_unstable_by(rank - done, f32::total_cmp).1;
        done = rank;
        value
    })
}

/// Some tens of thousands of `values`, evenly spread, for quantiles that need not be exact.
pub fn spread_of(values: &[f32]) -> Vec<f32> {
    values.iter().step_by((values.len() / 20_000) | 1).copied().collect()
}

/// The least and the greatest of `values`, none of which is NaN.
pub fn extremes(values: &[f32]) -> (f32, f32) {
    let (low, high) = dispatch!(widest(), simd => extremes_by_lanes(simd, values));
    // Instruction sets disagree on which zero is the lesser, and adding 0 makes both the same.
    (low + 0.0, high + 0.0)
}

#[inline(always)]
fn extremes_by_lanes<S: Simd>(simd: S, values: &[f32]) -> (f32, f32) {
    let (mut lows, mut highs) = (S::f32s::splat(simd, f32::INFINITY), S::f32s::splat(simd, f32::NEG_INFINITY));
    let mut vectors = values.chunks_exact(S::f32s::LEN);
    for vector in &mut vectors {
        let vector = S::f32s::from_slice(simd, vector);
        (lows, highs) = (lows.min(vector), highs.max(vector));
    }
    let low = lows.as_slice().iter().chain(vectors.remainder()).copied().fold(f32::INFINITY, f32::min);
    (low, highs.as_slice().iter().chain(vectors.remainder()).copied().fold(f32::NEG_INFINITY, f32::max))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_the_ranks_of_a_shuffled_ramp() {
        let mut values: Vec<_> = (0..101).map(|n| (n * 37 % 101) as f32).collect();
        assert_eq!(quantiles(&mut values, [0.0, 0.02, 0.02, 0.5, 1.0]), [0.0, 2.0, 2.0, 50.0, 100.0]);
    }
}
