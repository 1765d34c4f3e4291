//! Whether 16-bit heights have a sign.

use crate::heightmap::formats::Grid;

const HALF: f32 = 32_768.0;
/// A step that is no cliff.
const GENTLE: f32 = 4096.0;

/// Gives heights that were read without a sign their sign, if the ground then passes smoothly through 0 where it
/// would otherwise leap from the bottom of the range to the top.
pub(in crate::heightmap::formats) fn restore_sign(grid: &mut Grid) {
    let (mut through_zero, mut through_half, mut depths) = (0_u64, 0_u64, [f32::INFINITY, 0.0]);
    let mut weigh = |one: f32, other: f32| {
        let (low, high) = (one.min(other), one.max(other));
        if low < HALF && high >= HALF {
            through_half += u64::from(high - low < GENTLE);
            through_zero += u64::from(high - low > 2.0 * HALF - GENTLE);
        }
    };
    for (row, next) in grid.values.chunks(grid.width).zip(grid.values.chunks(grid.width).skip(1)) {
        if row.iter().chain(next).any(|&value| (value >= HALF) != (row[0] >= HALF)) {
            row.windows(2).for_each(|pair| weigh(pair[0], pair[1]));
            row.iter().zip(next).for_each(|(&one, &other)| weigh(one, other));
        }
    }
    if through_zero <= 4 * through_half {
        return;
    }
    let high = grid.values.iter().filter(|&&value| value >= HALF);
    high.for_each(|&value| depths = [depths[0].min(value), depths[1].max(value)]);
    // A white wall is no sea that is one unit deep.
    if depths[0] < depths[1] {
        grid.values.iter_mut().filter(|value| **value >= HALF).for_each(|value| *value -= 2.0 * HALF);
        grid.notes.push("read its heights with a sign, since they pass through 0 (--signed no does not)".to_owned());
    }
}
