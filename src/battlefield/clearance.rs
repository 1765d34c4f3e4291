//! Straight-line distances on a grid, by Felzenszwalb and Huttenlocher's lower envelope of parabolas.

use crate::math::square;

/// For each vertex, the distance in cells to the nearest that `is_marked`. With none marked, it is beyond the grid's size.
pub(super) fn distances([width, height]: [usize; 2], is_marked: impl Fn(usize) -> bool) -> Vec<f32> {
    let far = (width + height) as f32;
    let mut found: Vec<_> = (0..width * height).map(|index| if is_marked(index) { 0.0 } else { far }).collect();
    for index in width..found.len() {
        found[index] = found[index].min(found[index - width] + 1.0);
    }
    for index in (0..found.len() - width).rev() {
        found[index] = found[index].min(found[index + width] + 1.0);
    }
    // Each parabola's column and height, and the column from which it is the lowest.
    let mut envelope: Vec<[f64; 3]> = Vec::new();
    for row in found.chunks_exact_mut(width) {
        envelope.clear();
        for (column, down) in row.iter().enumerate().map(|(column, &down)| (column as f64, square(f64::from(down)))) {
            let crossing = |[at, low, _]: [f64; 3]| 0.5 * ((down - low) / (column - at) + column + at);
            while envelope.pop_if(|last| crossing(*last) <= last[2]).is_some() {}
            envelope.push([column, down, envelope.last().map_or(f64::MIN, |&last| crossing(last))]);
        }
        let mut lowest = 0;
        for (column, distance) in row.iter_mut().enumerate() {
            while envelope.get(lowest + 1).is_some_and(|next| next[2] < column as f64) {
                lowest += 1;
            }
            *distance = (square(column as f64 - envelope[lowest][0]) + envelope[lowest][1]).sqrt() as f32;
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::distance;
    use crate::math::random::scramble;

    #[test]
    fn distances_are_those_to_the_nearest_of_all_the_marks() {
        let (is_marked, point) =
            (|at: usize| scramble(at as u64).is_multiple_of(41), |at| [(at % 37) as f32, (at / 37) as f32]);
        for (index, found) in distances([37, 23], is_marked).into_iter().enumerate() {
            let marks = (0..37 * 23).filter(|&mark| is_marked(mark));
            assert_eq!(found, marks.map(|mark| distance(point(mark), point(index))).fold(f32::MAX, f32::min));
        }
    }
}
