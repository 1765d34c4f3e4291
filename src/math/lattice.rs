//! Gradient, cellular and wave noise with no table and no branch, so that loops over them compile to vectors.
//!
//! The `noise` crate's lattices are looked up a point at a time and repeat every 256 cells. These repeat every 2³².

use super::elementary::ROUNDER;
use super::lerp;

const ACROSS: u32 = 0x9e37_79b1;
const DOWN: u32 = 0x85eb_ca77;

/// The cell that a coordinate is in, and how far across it. Only that small part is cut to `f32`.
#[inline(always)]
fn split(coordinate: f64) -> (u32, f32) {
    let rounded = (coordinate - 0.5) + ROUNDER;
    (rounded.to_bits() as u32, (coordinate - (rounded - ROUNDER)) as f32)
}

/// A point of the square from −1 to 1, for a corner of the lattice.
#[inline(always)]
fn scatter(column: u32, row: u32, seed: u32) -> [f32; 2] {
    let hash = column.wrapping_mul(ACROSS) ^ row.wrapping_mul(DOWN).wrapping_add(seed);
    let hash = (hash ^ hash >> 16).wrapping_mul(0x7feb_352d);
    let hash = (hash ^ hash >> 15).wrapping_mul(0x846c_a68b);
    [hash as i32 as f32 / (1_u32 << 31) as f32, ((hash ^ hash >> 16) << 16) as i32 as f32 / (1_u32 << 31) as f32]
}

/// Gradient noise from about −1 to 1, followed by its slopes along x and y.
#[inline(always)]
pub fn gradient(x: f64, y: f64, seed: u32) -> [f32; 3] {
    let ((column, u), (row, v)) = (split(x), split(y));
    let (right, below) = (column.wrapping_add(1), row.wrapping_add(1));
    let (a, b, c, d) = (
        scatter(column, row, seed),
        scatter(right, row, seed),
        scatter(column, below, seed),
        scatter(right, below, seed),
    );
    let (at_a, at_b) = (a[0] * u + a[1] * v, b[0] * (u - 1.0) + b[1] * v);
    let (at_c, at_d) = (c[0] * u + c[1] * (v - 1.0), d[0] * (u - 1.0) + d[1] * (v - 1.0));
    let ((ease_u, pace_u), (ease_v, pace_v)) = (ease(u), ease(v));
    let (top, bottom) = (lerp(at_a, at_b, ease_u), lerp(at_c, at_d, ease_u));
    let along_x = lerp(lerp(a[0], b[0], ease_u), lerp(c[0], d[0], ease_u), ease_v)
        + pace_u * lerp(at_b - at_a, at_d - at_c, ease_v);
    let along_y = lerp(lerp(a[1], b[1], ease_u), lerp(c[1], d[1], ease_u), ease_v) + pace_v * (bottom - top);
    [1.8 * lerp(top, bottom, ease_v), 1.8 * along_x, 1.8 * along_y]
}

/// The quintic that is level to the second derivative at 0 and 1, and its slope.
#[inline(always)]
fn ease(t: f32) -> (f32, f32) {
    (t * t * t * (t * (6.0 * t - 15.0) + 10.0), 30.0 * (t * (t - 1.0)) * (t * (t - 1.0)))
}

/// The distance to the nearest of points that are scattered one to a cell, from 0 to about 1.
#[inline(always)]
pub fn cellular(x: f64, y: f64, seed: u32) -> f32 {
    let ((column, u), (row, v)) = (split(x), split(y));
    let mut nearest = f32::MAX;
    for down in -1..2 {
        for right in -1..2 {
            // Within 0.35 of its cell's middle, no point beyond these nine cells can be the nearest.
            let point = scatter(column.wrapping_add_signed(right), row.wrapping_add_signed(down), seed);
            let (across, along) = (right as f32 + 0.5 + 0.35 * point[0] - u, down as f32 + 0.5 + 0.35 * point[1] - v);
            let squared = across * across + along * along;
            nearest = if squared < nearest { squared } else { nearest };
        }
    }
    nearest.sqrt()
}

/// Waves about one to a cell, whose crests lie across the unit vector `direction`: their cosine and their sine.
///
/// Each corner of the cell has waves of its own phase, so `direction` can turn from place to place without shearing them.
#[inline(always)]
pub fn waves(x: f64, y: f64, direction: [f32; 2], seed: u32) -> [f32; 2] {
    let ((column, u), (row, v)) = (split(x), split(y));
    let (right, below) = (column.wrapping_add(1), row.wrapping_add(1));
    let along = u * direction[0] + v * direction[1];
    let (a, b) =
        (wave(along + scatter(column, row, seed)[0]), wave(along - direction[0] + scatter(right, row, seed)[0]));
    let along = along - direction[1];
    let (c, d) =
        (wave(along + scatter(column, below, seed)[0]), wave(along - direction[0] + scatter(right, below, seed)[0]));
    let (ease_u, ease_v) = (ease(u).0, ease(v).0);
    let cosine = lerp(lerp(a[0], b[0], ease_u), lerp(c[0], d[0], ease_u), ease_v);
    let sine = lerp(lerp(a[1], b[1], ease_u), lerp(c[1], d[1], ease_u), ease_v);
    // Blending weakens waves that are out of step. Most of that is undone.
    let boost = 1.0 / (cosine * cosine + sine * sine + 0.08).sqrt();
    [cosine * boost, sine * boost]
}

/// Roughly the cosine and the sine of a number of turns, from parabolas.
#[inline(always)]
fn wave(turns: f32) -> [f32; 2] {
    #[inline(always)]
    fn sine(turns: f32) -> f32 {
        const WHOLE: f32 = (3 << 22) as f32;
        let rest = turns - ((turns + WHOLE) - WHOLE);
        8.0 * rest * (1.0 - 2.0 * rest.abs())
    }
    [sine(turns + 0.25), sine(turns)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_noises_are_continuous_and_the_slopes_are_true_near_the_origin_and_far_from_it() {
        const STEP: f64 = 1e-3;
        for origin in [-3.0, 4e9] {
            for (x, y) in
                (0..20_000).map(|step| (origin + f64::from(step) * STEP, origin + f64::from(step) * 0.37 * STEP))
            {
                let [value, along_x, along_y] = gradient(x, y, 5);
                assert!(((gradient(x + STEP, y, 5)[0] - value) / STEP as f32 - along_x).abs() < 0.02, "{x}, {y}");
                assert!(((gradient(x, y + STEP, 5)[0] - value) / STEP as f32 - along_y).abs() < 0.02, "{x}, {y}");
                assert!((cellular(x + STEP, y, 5) - cellular(x, y, 5)).abs() < 1.01 * STEP as f32, "{x}, {y}");
            }
        }
    }
}
