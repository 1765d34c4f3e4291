//! Files with no header. Depth, channels, byte order, sign and width are those that give the smoothest ground.

mod readings;
mod sign;
mod smoothness;
mod srtm;
mod width;

pub(super) use readings::byte_orders;
use readings::{Reading, readings, size_of, smooth_ones};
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
    let readings = readings(&excerpt, length, &kind.numbers(), options);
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
