//! Arithmetic that gives the same bits on every machine.

pub mod blur;
pub mod elementary;
pub mod fractal;
pub mod lattice;
pub mod line;
pub mod linear;
pub mod order;
pub mod random;
pub mod simd;

/// The point `share` of the way from `from` to `to`. Exact when the two are equal.
#[inline(always)]
pub fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// Eases from 0 at `start` to 1 at `end`, level at both.
#[inline]
pub fn smoothstep(start: f32, end: f32, value: f32) -> f32 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// `value` times itself.
#[inline(always)]
pub fn square<T: std::ops::Mul<Output = T> + Copy>(value: T) -> T {
    value * value
}

/// `value` itself up to `band` from 0, and beyond that easing off toward one and a half times `band`.
#[inline]
pub fn soft_clamp(value: f32, band: f32) -> f32 {
    let over = value.abs() - band;
    if over <= 0.0 { value } else { (band + over / (1.0 + square(2.0 * over / band)).sqrt()).copysign(value) }
}

/// The length of the straight line between two points.
#[inline]
pub fn distance(one: [f32; 2], other: [f32; 2]) -> f32 {
    (square(one[0] - other[0]) + square(one[1] - other[1])).sqrt()
}

/// About the least value from 0 to `most` that is enough, found in so many halvings. `most` if none is.
pub fn bisect(most: f32, halvings: u32, mut is_enough: impl FnMut(f32) -> bool) -> f32 {
    let halve = |[low, high]: [f32; 2], _| {
        let middle = low.midpoint(high);
        if is_enough(middle) { [low, middle] } else { [middle, high] }
    };
    (0..halvings).fold([0.0, most], halve)[1]
}

/// The number from `low` to `high` that takes the fewest digits to write.
pub fn shortest_between(low: f64, high: f64) -> f64 {
    let middle = low.midpoint(high);
    let rounded = (0..17).filter_map(|digits| format!("{middle:.digits$e}").parse().ok());
    rounded.into_iter().find(|value| (low..=high).contains(value)).unwrap_or(middle)
}

/// Pearson's correlation of two equally long lists. It is 1 if either is constant or not finite.
pub fn correlation(one: &[f32], other: &[f32]) -> f64 {
    let means = [one, other].map(|values| values.iter().map(|&value| f64::from(value)).sum::<f64>() / one.len() as f64);
    let [both, first, second] = one.iter().zip(other).fold([0.0; 3], |[both, first, second], (&one, &other)| {
        let (one, other) = (f64::from(one) - means[0], f64::from(other) - means[1]);
        [both + one * other, first + one * one, second + other * other]
    });
    Some(both / (first * second).sqrt()).filter(|correlation| correlation.is_finite()).unwrap_or(1.0)
}

/// Folds `index` into `0..length` as if mirrors stood on the first and last cell.
#[inline]
pub fn mirror(index: isize, length: usize) -> usize {
    if (0..length as isize).contains(&index) {
        return index as usize;
    }
    let period = (2 * length as isize - 2).max(1);
    let folded = index.rem_euclid(period);
    folded.min(period - folded) as usize
}

/// The Catmull-Rom weights of four cells in a row, for a point `t` of the way from the second to the third.
#[inline]
pub fn cubic_weights(t: f32) -> [f32; 4] {
    [
        t * (-0.5 + t * (1.0 - 0.5 * t)),
        1.0 + t * t * (-2.5 + 1.5 * t),
        t * (0.5 + t * (2.0 - 1.5 * t)),
        t * t * (-0.5 + 0.5 * t),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mirroring_bounces_between_both_ends() {
        let folded: Vec<_> = (-4..9).map(|index| mirror(index, 4)).collect();
        assert_eq!(folded, [2, 3, 2, 1, 0, 1, 2, 3, 2, 1, 0, 1, 2]);
    }
}
