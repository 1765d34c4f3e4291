//! Files with no header. Depth, size and byte order are worked out from the length and from how smooth the ground is.

use std::io::SeekFrom;

use super::{Grid, Problem, ReadOptions, SRTM_VOID, Source, check_claim, damaged};
use crate::heightmap::{MAX_HEIGHT, check_sides};

/// What an extension says of a file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Unknown,
    Bytes,
    Words,
    Floats,
    /// Signed big-endian words.
    Srtm,
}

impl Kind {
    pub fn of(extension: &str) -> Option<Self> {
        Some(match extension {
            "raw" => Self::Unknown,
            "r8" => Self::Bytes,
            "r16" => Self::Words,
            "r32" => Self::Floats,
            "hgt" => Self::Srtm,
            _ => return None,
        })
    }

    fn bytes(self) -> usize {
        match self {
            Self::Bytes => 1,
            Self::Floats => 4,
            Self::Unknown | Self::Words | Self::Srtm => 2,
        }
    }
}

/// Neighbours in pure noise differ by 1.4 times the mean deviation; on ground, by a small part of it.
const NOISE: f64 = 0.9;
/// Too few cells to tell ground from noise.
const FEW_CELLS: usize = 256;
/// The rows by which a reading is judged.
const SAMPLED_ROWS: usize = 32;

/// One way to read a file.
#[derive(Clone, Copy)]
struct Reading {
    kind: Kind,
    size: [usize; 2],
    big_endian: bool,
}

impl Reading {
    /// Every `step`th row.
    fn rows(self, source: &mut impl Source, step: usize) -> Result<Vec<f32>, Problem> {
        let word = if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let float = if self.big_endian { f32::from_be_bytes } else { f32::from_le_bytes };
        let mut bytes = vec![0; self.size[0] * self.kind.bytes()];
        let mut values = Vec::with_capacity(self.size[0] * self.size[1].div_ceil(step));
        for row in (0..self.size[1]).step_by(step) {
            if row == 0 || step > 1 {
                source.seek(SeekFrom::Start((row * bytes.len()) as u64)).map_err(damaged)?;
            }
            source.read_exact(&mut bytes).map_err(damaged)?;
            match self.kind {
                Kind::Bytes => values.extend(bytes.iter().map(|&byte| f32::from(byte))),
                Kind::Floats => values.extend(bytes.as_chunks().0.iter().map(|&bytes| float(bytes))),
                Kind::Srtm => values.extend(bytes.as_chunks().0.iter().map(|&bytes| f32::from(word(bytes) as i16))),
                _ => values.extend(bytes.as_chunks().0.iter().map(|&bytes| f32::from(word(bytes)))),
            }
        }
        Ok(values)
    }
}

pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    named: Kind,
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    let mut best: Option<(f64, Reading)> = None;
    for reading in readings(length, named, options)? {
        let roughness = roughness(&reading.rows(source, reading.size[1].div_ceil(SAMPLED_ROWS))?, reading.size[0]);
        // An earlier reading is the more usual one, and gives way only to one that is clearly smoother.
        if best.is_none_or(|best| roughness < 0.5 * best.0 && reading.size[0] * reading.size[1] >= FEW_CELLS) {
            best = Some((roughness, reading));
        }
    }
    let (roughness, reading) = best.ok_or_else(|| misfit(length, named, options))?;
    // An extension that names the depth is believed, since some terrain programs really are as rough as noise.
    let is_noise = roughness > NOISE && (reading.size[0] * reading.size[1] >= FEW_CELLS || roughness.is_infinite());
    if is_noise && named == Kind::Unknown && options.raw_size.is_none() {
        return Err(format!(
            "reads as noise, not as ground: it is no heightmap, is cut off, or needs --raw-size WxH{}",
            if options.big_endian { ", or leave out --big-endian" } else { "" }
        ));
    }
    let mut grid = Grid::new(reading.size, reading.rows(source, 1)?);
    if named == Kind::Srtm {
        grid.mark_holes(|value| value == SRTM_VOID);
        grid.cell_size = Some(super::METRES_A_DEGREE / (grid.height - 1) as f64);
    } else if reading.big_endian && !options.big_endian {
        grid.notes.push("read it as big-endian, since it is noise the other way".to_owned());
    }
    Ok(grid)
}

/// The readings that fit a file's length, the most usual first.
fn readings(length: u64, named: Kind, options: &ReadOptions) -> Result<Vec<Reading>, Problem> {
    if let Some([width, height]) = options.raw_size {
        check_sides(width, height).map_err(|error| format!("in --raw-size, {error}"))?;
    }
    let kinds = if named == Kind::Unknown { vec![Kind::Words, Kind::Floats, Kind::Bytes] } else { vec![named] };
    let orders: &[bool] = if options.big_endian || named == Kind::Srtm { &[true] } else { &[false, true] };
    let (mut readings, mut refusal) = (Vec::new(), None);
    for kind in kinds {
        let size =
            options.raw_size.map_or([(length / kind.bytes() as u64).isqrt(); 2], |size| size.map(|side| side as u64));
        if size[0] * size[1] * kind.bytes() as u64 == length {
            match check_claim(size, length, 1.0) {
                Ok(size) => readings.extend(orders.iter().map(|&big_endian| Reading { kind, size, big_endian })),
                Err(problem) => refusal = refusal.or(Some(problem)),
            }
        }
    }
    refusal.filter(|_| readings.is_empty()).map_or(Ok(readings), Err)
}

fn misfit(length: u64, named: Kind, options: &ReadOptions) -> Problem {
    let Some([width, height]) = options.raw_size else {
        return format!("has {length} bytes, which is no square of heights: it is cut off, or needs --raw-size WxH");
    };
    let wanted = match named {
        Kind::Unknown => format!("{}, {} or {}", width * height, width * height * 2, width * height * 4),
        kind => (width * height * kind.bytes()).to_string(),
    };
    format!(
        "has {length} bytes, but {width}×{height} heights take {wanted}: check --raw-size, and that the file is not cut off"
    )
}

/// The mean step between neighbours over the mean deviation, along some rows.
///
/// It is measured on ranks, so that a few wild values neither hide noise nor pass for it.
fn roughness(values: &[f32], width: usize) -> f64 {
    let mut sorted: Vec<f32> = values.iter().copied().filter(|value| !value.is_nan()).collect();
    sorted.sort_unstable_by(f32::total_cmp);
    // Bytes that only pose as floats are absurdly large or small. The largest floats are a common nodata value.
    let absurd = |value: &&f32| (MAX_HEIGHT..1e38).contains(&value.abs()) || (**value != 0.0 && value.abs() < 1e-20);
    if sorted.iter().filter(absurd).count() * 10 > sorted.len() {
        return f64::INFINITY;
    }
    let ranks: Vec<f64> = values.iter().map(|value| sorted.partition_point(|other| other < value) as f64).collect();
    let mean = ranks.iter().sum::<f64>() / ranks.len() as f64;
    let deviation: f64 = ranks.iter().map(|rank| (rank - mean).abs()).sum();
    let steps: f64 = ranks.chunks(width).flat_map(|row| row.windows(2)).map(|pair| (pair[0] - pair[1]).abs()).sum();
    if deviation > 0.0 { steps / deviation } else { 0.0 }
}
