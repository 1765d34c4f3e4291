//! Lines through points, and values along them.

use super::{distance, lerp};

pub type Point = [f32; 2];

pub fn between(from: Point, to: Point, share: f32) -> Point {
    [0, 1].map(|axis| lerp(from[axis], to[axis], share))
}

/// Points from one end of `line` to the other at about `spacing`, with at most so many gaps. And their true spacing.
pub fn evenly(line: &[Point], spacing: f32, most_gaps: f32) -> (Vec<Point>, f32) {
    let length: f32 = line.windows(2).map(|leg| distance(leg[0], leg[1])).sum();
    if length < 0.01 {
        return (vec![line[0]], 0.0);
    }
    let gaps = (length / spacing).ceil().min(most_gaps);
    let (spacing, mut places, mut passed) = (length / gaps, Vec::new(), 0.0);
    for leg in line.windows(2) {
        let leg_length = distance(leg[0], leg[1]);
        while places.len() < gaps as usize && places.len() as f32 * spacing < passed + leg_length {
            places.push(between(leg[0], leg[1], (places.len() as f32 * spacing - passed) / leg_length));
        }
        passed += leg_length;
    }
    places.extend(line.last());
    (places, spacing)
}

/// Each value averaged with up to `reach` on either side, twice over. The two ends stay as they are.
pub fn smoothed(values: &[f32], reach: usize) -> Vec<f32> {
    let averaged = |values: &[f32]| -> Vec<f32> {
        let mean = |at: usize| {
            let reach = reach.min(at).min(values.len() - 1 - at);
            values[at - reach..=at + reach].iter().sum::<f32>() / (2 * reach + 1) as f32
        };
        (0..values.len()).map(mean).collect()
    };
    averaged(&averaged(values))
}

/// A line with its corners [smoothed].
pub fn rounded(line: &[Point], reach: usize) -> Vec<Point> {
    let [xs, ys] = [0, 1].map(|axis| smoothed(&line.iter().map(|point| point[axis]).collect::<Vec<_>>(), reach));
    xs.into_iter().zip(ys).map(<[f32; 2]>::from).collect()
}

/// The unit vector along a line at one of its points.
pub fn direction(line: &[Point], at: usize) -> Point {
    let (from, to) = (line[at.saturating_sub(1)], line[(at + 1).min(line.len() - 1)]);
    [0, 1].map(|axis| (to[axis] - from[axis]) / distance(from, to).max(1e-6))
}
