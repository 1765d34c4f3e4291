//! The ways in which a raw file may be read, ranked by how smooth they make it.

use super::smoothness::Excerpt;
use crate::heightmap::formats::ReadOptions;
use crate::heightmap::formats::binary::{Number, Samples};

/// The [roughness](Excerpt::roughness) of pure noise is 1.4, and that of ground a small part of it.
const NOISE: f64 = 0.9;

/// One way to read a file.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub samples: Samples,
    pub cells: u64,
    /// The size that was given, or the square that the cells fill, if they do.
    pub size: Option<[u64; 2]>,
}

impl Reading {
    /// The factor by which it must be smoother than the most usual reading to be preferred.
    fn handicap(&self) -> f64 {
        let is_rare = matches!(self.samples.number, Number::F64 | Number::I32);
        let doubts = [(self.samples.is_big_endian, 1.08), (is_rare, 1.15), (self.size.is_none(), 1.15)];
        // Read singly, the channels of a grey picture are just as smooth.
        let favour = if self.samples.channels > 1 { 0.5 } else { 1.0 };
        doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1).product::<f64>() * favour
    }
}

pub(super) fn size_of(cells: u64, options: &ReadOptions) -> Option<[u64; 2]> {
    let size = options.raw_size.map_or([cells.isqrt(); 2], |size| size.map(|side| side as u64));
    (size[0] * size[1] == cells).then_some(size)
}

/// The byte orders that the options leave open, as whether each is big-endian.
pub(in crate::heightmap::formats) fn byte_orders(options: &ReadOptions) -> &'static [bool] {
    match (options.big_endian, options.little_endian) {
        (true, _) => &[true],
        (false, true) => &[false],
        (false, false) => &[false, true],
    }
}

/// The readings as one of `numbers` that fit a file's length, the most usual first.
pub(super) fn readings(excerpt: &Excerpt, length: u64, numbers: &[Number], options: &ReadOptions) -> Vec<Reading> {
    // Bytes that come in pairs are 8-bit heights that were stretched to 16, or a square of them that was enlarged.
    let is_stretched =
        numbers.contains(&Number::U16) && size_of(length, options).is_none() && excerpt.has_paired_bytes();
    let mut readings = Vec::new();
    for (channels, number) in (1..=4).flat_map(|channels| numbers.iter().map(move |&number| (channels, number))) {
        let number = options.signed.map_or(number, |is_signed| number.with_sign(is_signed));
        let orders = if number.bytes() == 1 { &[false] } else { byte_orders(options) };
        for samples in orders.iter().map(|&is_big_endian| Samples { number, is_big_endian, channels }) {
            let cells = length / samples.pixel_bytes() as u64;
            let size = size_of(cells, options);
            // A square whose cells were each made three wide looks like a picture in red, green and blue.
            let may_be_oblong = channels != 3 || size_of(3 * cells, options).is_none();
            let has_size = size.is_some() || (options.raw_size.is_none() && may_be_oblong);
            let is_half = number.bytes() == 1 && channels == 1 && is_stretched;
            if length.is_multiple_of(samples.pixel_bytes() as u64) && has_size && !is_half && excerpt.is_grey(samples) {
                readings.push(Reading { samples, cells, size });
            }
        }
    }
    readings
}

/// The smoothest reading that is not noise, and then those that are nearly as smooth.
pub(super) fn smooth_ones(excerpt: &Excerpt, readings: &[Reading]) -> Vec<Reading> {
    let mut ranked: Vec<_> = readings.iter().map(|own| (excerpt.bits(own.samples) * own.handicap(), *own)).collect();
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    // One whose size has to be worked out too must be well clear of noise.
    let is_ground =
        |own: &Reading| excerpt.roughness(own.samples) <= if own.size.is_some() { NOISE } else { 0.4 * NOISE };
    // A ramp of about 256 a row has small steps in the wrong byte order too, but there they do not all go one way.
    let is_outdone = |own: Samples| {
        let other = Samples { is_big_endian: false, ..own };
        let is_open = own.is_big_endian && readings.iter().any(|reading| reading.samples == other);
        is_open && excerpt.roughness(other) < 0.9 * excerpt.roughness(own)
    };
    let Some(best) = ranked.iter().position(|own| is_ground(&own.1) && !is_outdone(own.1.samples)) else {
        return Vec::new();
    };
    let rivals = ranked[best + 1..].iter().take_while(|own| own.0 <= 1.3 * ranked[best].0).map(|own| own.1);
    std::iter::once(ranked[best].1).chain(rivals.filter(is_ground).take(2)).collect()
}
