//! Files with no header. Depth, channels, byte order, sign and width are those that give the smoothest ground.

mod sign;
mod smoothness;
mod srtm;
mod width;

pub(super) use sign::restore_sign;
pub(super) use smoothness::Excerpt;
use width::Oblong;

use super::binary::{Number, Samples};
use super::{Grid, Problem, ReadOptions, Source, check_claim};
use crate::heightmap::check_sides;

/// What an extension says of a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Unknown,
    Of(Number),
    /// Signed big-endian words.
    Srtm,
}

impl Kind {
    pub fn of(extension: &str) -> Option<Self> {
        Some(match extension {
            "raw" => Self::Unknown,
            "r8" => Self::Of(Number::U8),
            "r16" => Self::Of(Number::U16),
            "r32" => Self::Of(Number::F32),
            "hgt" => Self::Srtm,
            _ => return None,
        })
    }

    /// The numbers that such a file may hold, the most usual first.
    pub fn numbers(self) -> Vec<Number> {
        match self {
            Self::Unknown => vec![Number::U16, Number::F32, Number::U8, Number::F64, Number::I32],
            Self::Of(number) => vec![number],
            Self::Srtm => vec![Number::I16],
        }
    }
}

/// Too few cells to tell ground from noise.
const FEW_CELLS: u64 = 256;
/// The [roughness](Excerpt::roughness) of pure noise is 1.4, and that of ground a small part of it.
const NOISE: f64 = 0.9;

/// One way to read a file.
#[derive(Clone, Copy)]
struct Reading {
    samples: Samples,
    cells: u64,
    /// The size that was given, or the square that the cells fill, if they do.
    size: Option<[u64; 2]>,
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

/// `name` is the file's, which places an SRTM tile.
pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    (kind, name): (Kind, &str),
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    if let Some([width, height]) = options.raw_size {
        check_sides(width, height).map_err(|error| format!("in --raw-size, {error}"))?;
    }
    if kind == Kind::Srtm {
        let size = size_of(length / 2, options).or(srtm::oblong_size(length)).filter(|_| length.is_multiple_of(2));
        let size = check_claim(size.ok_or_else(|| misfit(length, kind, options, None))?, length, 1.0)?;
        return srtm::decode(source, size, name);
    }
    let excerpt = Excerpt::of(source, 0..length)?;
    let readings = readings(&excerpt, length, kind, options);
    let ranked = smooth_ones(&excerpt, &readings);
    let Some(&usual) = readings.iter().find(|reading| reading.size.is_some()) else {
        let likely = ranked.first().map(|best| width::find(source, best.samples, best.cells, None)).transpose()?;
        return Err(misfit(length, kind, options, likely.flatten().map(|oblong| oblong.size)));
    };
    let mut notes = Vec::new();
    let (samples, size) = match choose(source, &ranked, options, &mut notes)?.filter(|_| usual.cells >= FEW_CELLS) {
        Some(chosen) => chosen,
        // An extension that names the depth is believed, since some terrain programs really are as rough as noise.
        None if kind != Kind::Unknown || options.raw_size.is_some() => (usual.samples, usual.size.unwrap_or_default()),
        None if usual.cells < FEW_CELLS && !excerpt.is_absurd(usual.samples) => {
            (usual.samples, usual.size.unwrap_or_default())
        }
        None => {
            let given = if options.big_endian { ", or leave out --big-endian" } else { "" };
            return Err(format!(
                "reads as noise, not as ground: it is no heightmap, is cut off, or needs --raw-size WxH{given}"
            ));
        }
    };
    let mut grid = samples.read(source, check_claim(size, length, 1.0)?, 0)?;
    grid.notes.extend(notes.into_iter().filter(|_| usual.cells >= FEW_CELLS));
    if samples.is_big_endian && !options.big_endian {
        settle_byte_order(&mut grid, samples, kind);
    }
    if samples.channels > 1 {
        grid.notes.push(format!("read it as a grey picture with {} channels", samples.channels));
    }
    if samples.number == Number::U16 && options.signed.is_none() {
        restore_sign(&mut grid);
    }
    Ok(grid)
}

/// Numbers that fit in a byte have the same shape in either order, and are only 256 times as large in the other. They
/// are little-endian after all if the extension says so, or if they then fill 16 bits, as a stretched picture does.
fn settle_byte_order(grid: &mut Grid, samples: Samples, kind: Kind) {
    let signed = grid.values.iter().map(|&value| value as u16 as i16);
    let [low, high] = signed.fold([i16::MAX, i16::MIN], |[low, high], value| [low.min(value), high.max(value)]);
    let note = match samples.number == Number::U16 && low >= -128 && high < 256 {
        false => "read it as big-endian, which gives smoother ground (--little-endian does not)",
        true if kind == Kind::Unknown && high - low < 254 => {
            "read it as big-endian, in which its numbers are small (--little-endian does not)"
        }
        true => {
            grid.values.iter_mut().for_each(|value| *value = (*value as u16).swap_bytes().into());
            "read it as little-endian, though it has the same shape with --big-endian, in numbers 256 times smaller"
        }
    };
    grid.notes.push(note.to_owned());
}

fn size_of(cells: u64, options: &ReadOptions) -> Option<[u64; 2]> {
    let size = options.raw_size.map_or([cells.isqrt(); 2], |size| size.map(|side| side as u64));
    (size[0] * size[1] == cells).then_some(size)
}

/// The byte orders that the options leave open, as whether each is big-endian.
pub(super) fn byte_orders(options: &ReadOptions) -> &'static [bool] {
    match (options.big_endian, options.little_endian) {
        (true, _) => &[true],
        (false, true) => &[false],
        (false, false) => &[false, true],
    }
}

/// The readings that fit a file's length, the most usual first.
fn readings(excerpt: &Excerpt, length: u64, kind: Kind, options: &ReadOptions) -> Vec<Reading> {
    // Bytes that come in pairs are 8-bit heights that were stretched to 16, or a square of them that was enlarged.
    let is_stretched = kind == Kind::Unknown && size_of(length, options).is_none() && excerpt.has_paired_bytes();
    let mut readings = Vec::new();
    for (channels, number) in
        (1..=4).flat_map(|channels| kind.numbers().into_iter().map(move |number| (channels, number)))
    {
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
fn smooth_ones(excerpt: &Excerpt, readings: &[Reading]) -> Vec<Reading> {
    let mut ranked: Vec<_> = readings.iter().map(|own| (excerpt.bits(own.samples) * own.handicap(), *own)).collect();
    ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
    // One whose size has to be worked out too must be well clear of noise.
    let is_ground =
        |own: &Reading| excerpt.roughness(own.samples) <= if own.size.is_some() { NOISE } else { 0.4 * NOISE };
    let Some(best) = ranked.iter().position(|own| is_ground(&own.1)) else { return Vec::new() };
    let rivals = ranked[best + 1..].iter().take_while(|own| own.0 <= 1.3 * ranked[best].0).map(|own| own.1);
    std::iter::once(ranked[best].1).chain(rivals.filter(is_ground).take(2)).collect()
}

/// The first of `ranked` for which there is a size.
fn choose(
    source: &mut impl Source,
    ranked: &[Reading],
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<(Samples, [u64; 2])>, Problem> {
    for reading in ranked {
        let oblong = match options.raw_size {
            Some(_) => None,
            None => width::find(source, reading.samples, reading.cells, reading.size.map(|size| size[0]))?,
        };
        match (oblong, reading.size) {
            (Some(Oblong { size: size @ [width, height], is_sure: true }), _) => {
                notes.push(format!(
                    "read it as {width}×{height}, the size at which its rows meet (--raw-size WxH sets it)"
                ));
                return Ok(Some((reading.samples, size)));
            }
            (doubt, Some(size)) => {
                let note = |Oblong { size: [width, height], .. }| {
                    format!(
                        "read it as a square, in which its ground repeats: if it should not, say --raw-size {width}x{height}"
                    )
                };
                notes.extend(doubt.map(note));
                return Ok(Some((reading.samples, size)));
            }
            (_, None) => {}
        }
    }
    Ok(None)
}

fn misfit(length: u64, kind: Kind, options: &ReadOptions, likely: Option<[u64; 2]>) -> Problem {
    let Some([width, height]) = options.raw_size else {
        let hint = likely.map_or_else(String::new, |[width, height]| format!(". It looks like {width}x{height}"));
        return format!(
            "has {length} bytes, which is no square of heights: it is cut off, or needs --raw-size WxH{hint}"
        );
    };
    let wanted = match kind {
        Kind::Unknown => format!("{}, {} or {}", width * height, width * height * 2, width * height * 4),
        kind => (width * height * kind.numbers()[0].bytes()).to_string(),
    };
    format!(
        "has {length} bytes, but {width}×{height} heights take {wanted}: check --raw-size, and that the file is not cut off"
    )
}
