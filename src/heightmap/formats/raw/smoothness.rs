//! How much a way of reading some bytes makes them look like ground.

use std::io::SeekFrom;
use std::ops::Range;

use crate::heightmap::MAX_HEIGHT;
use crate::heightmap::formats::binary::{Number, Samples};
use crate::heightmap::formats::{Problem, Source, damaged};

const STRETCHES: u64 = 48;
/// A whole number of pixels, whatever their size.
const STRETCH_BYTES: u64 = 96 * 12;

/// Stretches of a file, spread over all of it.
pub(in crate::heightmap::formats) struct Excerpt(Vec<Vec<u8>>);

impl Excerpt {
    pub fn of(source: &mut impl Source, bytes: Range<u64>) -> Result<Self, Problem> {
        let count = (bytes.end - bytes.start).div_ceil(STRETCH_BYTES);
        let stretch = |index: u64| {
            // Uneven steps, so that the stretches do not all lie in the same columns.
            let number =
                if count <= STRETCHES { index } else { index * count / STRETCHES + index * 7 % (count / STRETCHES) };
            let start = bytes.start + number * STRETCH_BYTES;
            let mut stretch = vec![0; STRETCH_BYTES.min(bytes.end - start) as usize];
            source.seek(SeekFrom::Start(start)).and_then(|_| source.read_exact(&mut stretch)).map(|()| stretch)
        };
        (0..count.min(STRETCHES)).map(stretch).collect::<Result<_, _>>().map(Self).map_err(damaged)
    }

    fn values(&self, samples: Samples) -> Vec<f32> {
        let mut values = Vec::new();
        self.0.iter().for_each(|stretch| samples.decode(stretch, &mut values));
        values
    }

    /// The bits that the steps from height to height take. The right reading of a file is the one that packs it best,
    /// so this compares readings of any depth.
    pub fn bits(&self, samples: Samples) -> f64 {
        let (bytes, mut bits, mut changes, mut all_steps) = (samples.number.bytes(), 0, 0, 0_u64);
        let word = |pixel: &[u8]| {
            let add = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
            if samples.is_big_endian { pixel[..bytes].iter().fold(0, add) } else { pixel[..bytes].iter().rfold(0, add) }
        };
        for stretch in &self.0 {
            let words: Vec<u64> = stretch.chunks_exact(samples.pixel_bytes()).map(word).collect();
            for pair in words.windows(2).filter(|pair| pair[0] != pair[1]) {
                // Steps wrap round, so that the sign does not matter yet.
                let unused = 64 - 8 * bytes;
                let step = ((pair[1].wrapping_sub(pair[0]) << unused) as i64 >> unused).unsigned_abs();
                (bits, changes, all_steps) = (bits + step.ilog2() + 1, changes + 1, all_steps | step);
            }
        }
        // Low bits that are always 0 take no room. They count a little, so that small numbers beat their multiples.
        f64::from(bits) - 0.75 * f64::from(changes) * f64::from(all_steps.trailing_zeros())
    }

    /// Whether each even byte is the same as the next, in a file that is not flat.
    pub fn has_paired_bytes(&self) -> bool {
        let pairs = || self.0.iter().flat_map(|stretch| stretch.as_chunks::<2>().0);
        pairs().all(|[first, second]| first == second) && pairs().any(|pair| pair[0] != self.0[0][0])
    }

    /// Whether every pixel is grey, with or without an alpha that is all or nothing. One channel always is.
    pub fn is_grey(&self, samples: Samples) -> bool {
        let (channels, colours) = (samples.channels, if samples.channels < 3 { 1 } else { 3 });
        let opaque = match samples.number {
            _ if channels == 1 => return true,
            Number::U8 => 255.0,
            Number::U16 => 65_535.0,
            Number::F32 => 1.0,
            _ => return false,
        };
        let values = self.values(Samples { channels: 1, ..samples });
        let pixels = || values.chunks_exact(channels);
        let is_grey = |pixel: &[f32]| pixel[..colours].iter().all(|&level| level == pixel[0]);
        let alphas = |alpha: f32| pixels().filter(|pixel| pixel[channels - 1] == alpha).count();
        let has_fit_alpha = || alphas(opaque) > 0 && alphas(opaque) + alphas(0.0) == pixels().len();
        let varies = pixels().any(|pixel| pixel[0] != values[0] && pixel[0] != opaque && pixel[0] != 0.0);
        // Small numbers with a sign have a high byte of all or nothing too, and it changes only where they pass 0.
        let is_signed = || channels == 2 && alphas(0.0) > 0;
        varies && pixels().all(is_grey) && (channels == 3 || (has_fit_alpha() && !is_signed()))
    }

    /// Bytes that only pose as floats are absurdly large or small. The largest floats are a common nodata value.
    pub fn is_absurd(&self, samples: Samples) -> bool {
        let values = self.values(samples);
        let is_absurd = |size: f32| (MAX_HEIGHT..1e38).contains(&size) || (size != 0.0 && size < 1e-20);
        // Too large or small a number is lost in an `f32`, and shows as one that has no other use.
        let is_lost = |size: f32| samples.number == Number::F64 && size.is_infinite();
        let count = values.iter().map(|value| value.abs()).filter(|&size| is_absurd(size) || is_lost(size)).count();
        let is_blank = samples.number == Number::F64 && values.iter().all(|&value| value == 0.0 || value.is_nan());
        is_blank || 10 * count > values.iter().filter(|value| !value.is_nan()).count()
    }

    /// The mean step between neighbours over the mean deviation. It is measured on ranks, so that a few wild
    /// values neither hide noise nor pass for it.
    pub fn roughness(&self, samples: Samples) -> f64 {
        if self.is_absurd(samples) {
            return f64::INFINITY;
        }
        // A flat sea is smooth however it is read, and must not make the land beside it seem so.
        let runs = self.values(samples);
        let values: Vec<f32> =
            runs.chunk_by(|one, other| one == other).flat_map(|run| run.iter().take(8)).copied().collect();
        let mut sorted: Vec<f32> = values.iter().copied().filter(|value| !value.is_nan()).collect();
        sorted.sort_unstable_by(f32::total_cmp);
        let ranks: Vec<f64> = values.iter().map(|value| sorted.partition_point(|other| other < value) as f64).collect();
        let mean = ranks.iter().sum::<f64>() / ranks.len() as f64;
        let deviation: f64 = ranks.iter().map(|rank| (rank - mean).abs()).sum();
        let steps: f64 = ranks.windows(2).map(|pair| (pair[0] - pair[1]).abs()).sum();
        if deviation > 0.0 { steps / deviation } else { 0.0 }
    }
}
