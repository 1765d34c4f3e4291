//! A short cut to the largest area of a mask, for the usual case in which one area holds most of it.
//!
//! A flood spreads along whole runs with a few operations on each word, and sweeps down and up until it stops.

use super::mask::Mask;

/// A winding area takes a sweep for each turn, and is left to the labelling of runs.
const MOST_SWEEPS: usize = 24;

/// The area that holds over half of `mask`, if a flood from a long run finds one.
pub(super) fn majority(mask: &Mask) -> Option<Mask> {
    let ([width, height], stride, open) = (mask.size(), mask.stride(), mask.words());
    let mut flooded = Mask::empty(width, height);
    let words = flooded.words_mut();
    // A long run is nearly always in the largest area.
    let (mut start, mut longest, mut seed) = (0, 0, 0);
    for index in (0..open.len()).step_by(2 * stride + 1) {
        let (mut cores, mut length) = (open[index], 1);
        while length < 64 && cores & cores >> length != 0 {
            (cores, length) = (cores & cores >> length, 2 * length);
        }
        if cores != 0 && length > longest {
            (start, longest, seed) = (index, length, cores & cores.wrapping_neg());
        }
    }
    let first_row = start / stride;
    words[start] = seed;
    spread(&mut words[first_row * stride..][..stride], mask.row(first_row));
    for sweep in 0..MOST_SWEEPS {
        let mut has_grown = false;
        for step in 1..height {
            let (row, from) = if sweep % 2 == 0 { (step, step - 1) } else { (height - 1 - step, height - step) };
            let mut fresh = 0;
            for word in 0..stride {
                let arriving = words[from * stride + word] & open[row * stride + word];
                fresh |= arriving & !words[row * stride + word];
                words[row * stride + word] |= arriving;
            }
            if fresh != 0 {
                spread(&mut words[row * stride..][..stride], mask.row(row));
                has_grown = true;
            }
        }
        if !has_grown && sweep > 0 {
            return (2 * flooded.count() > mask.count()).then_some(flooded);
        }
    }
    None
}

/// Grows the bits of `flooded` to the ends of their runs in `open`.
#[inline]
fn spread(flooded: &mut [u64], open: &[u64]) {
    let mut carry = 0;
    for (word, &open) in flooded.iter_mut().zip(open) {
        // Adding a bit to a run carries through the rest of that run.
        let seeds = *word | carry & open;
        *word = seeds | (open.wrapping_add(seeds) ^ open) & open;
        carry = *word >> 63;
    }
    carry = 0;
    for (word, &open) in flooded.iter_mut().zip(open).rev() {
        let (mut filled, mut clear) = (*word | carry << 63 & open, open);
        for reach in [1, 2, 4, 8, 16, 32] {
            (filled, clear) = (filled | clear & filled >> reach, clear & clear >> reach);
        }
        (*word, carry) = (filled, filled & 1);
    }
}
