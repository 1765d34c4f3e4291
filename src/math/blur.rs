//! Averages over a grid.

use crate::steps::{VERTICES_A_STEP, at_once, pause_if_large};

/// Replaces each value by the mean of a square that reaches so far round it. Past the rim, the rim repeats.
pub fn average_nearby(values: &mut [f32], width: usize, reach: usize) {
    at_once(average_nearby_in_steps(values, width, reach));
}

pub async fn average_nearby_in_steps(values: &mut [f32], width: usize, reach: usize) {
    let (count, rows_a_step) = (values.len(), (64 * VERTICES_A_STEP / (width * (2 * reach + 8))).max(1));
    let (height, share) = (values.len() / width, 1.0 / (2 * reach + 1) as f32);
    let mut across = vec![0.0; values.len()];
    let mut padded = vec![0.0; width + 2 * reach];
    for (number, (row, sums)) in values.chunks_exact(width).zip(across.chunks_exact_mut(width)).enumerate() {
        if number.is_multiple_of(rows_a_step) {
            pause_if_large(count).await;
        }
        padded.iter_mut().enumerate().for_each(|(at, value)| *value = row[at.saturating_sub(reach).min(width - 1)]);
        for shift in 0..=2 * reach {
            sums.iter_mut().zip(&padded[shift..]).for_each(|(sum, value)| *sum += share * value);
        }
    }
    for (row, sums) in values.chunks_exact_mut(width).enumerate() {
        if row.is_multiple_of(rows_a_step) {
            pause_if_large(count).await;
        }
        sums.fill(0.0);
        for other in (row..=row + 2 * reach).map(|other| other.saturating_sub(reach).min(height - 1)) {
            sums.iter_mut().zip(&across[other * width..]).for_each(|(sum, value)| *sum += share * value);
        }
    }
}
