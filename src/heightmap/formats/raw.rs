//! Files with no header. Depth, size and byte order are worked out from the length and from how smooth the ground is.

use super::{Grid, ReadOptions, Written};
use crate::heightmap::{Heightmap, MAX_HEIGHT, check_sides};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Byte = 1,
    Word = 2,
    Float = 4,
}

/// Neighbours in pure noise differ by 1.4 times the mean deviation; on ground, by a small part of it.
const NOISE: f64 = 0.9;

/// Too few cells to tell ground from noise.
const FEW_CELLS: usize = 256;

pub(super) fn decode(bytes: &[u8], named: Option<Depth>, options: &ReadOptions) -> Result<Grid, String> {
    if let Some([width, height]) = options.raw_size {
        check_sides(width, height).map_err(|error| format!("in --raw-size, {error}"))?;
    }
    let depths =
        [Depth::Word, Depth::Float, Depth::Byte].into_iter().filter(|&depth| named.is_none_or(|named| named == depth));
    let orders: &[bool] = if options.big_endian { &[true] } else { &[false, true] };
    let readings = depths.filter_map(|depth| Some((depth, size_of(bytes.len(), depth, options.raw_size)?))).flat_map(
        |(depth, [width, height])| {
            orders.iter().map(move |&big_endian| Grid { width, height, values: numbers(bytes, depth, big_endian) })
        },
    );
    // An earlier reading is the more usual one, and gives way only to one that is clearly smoother.
    let smoothest = readings
        .map(|grid| (roughness(&grid), grid))
        .reduce(|best, next| if next.0 < 0.5 * best.0 && next.1.values.len() >= FEW_CELLS { next } else { best });
    // An extension that names the depth is believed, since some terrain programs really are as rough as noise.
    match (smoothest, options.raw_size) {
        (Some((roughness, grid)), None)
            if named.is_none() && roughness > NOISE && (grid.values.len() >= FEW_CELLS || roughness.is_infinite()) =>
        {
            Err(format!(
                "reads as noise, not as ground: it is no heightmap, is cut off, or needs --raw-size WxH{}",
                if options.big_endian { ", or leave out --big-endian" } else { "" }
            ))
        }
        (Some((_, grid)), _) => Ok(grid),
        (None, Some([width, height])) => Err(format!(
            "has {} bytes, but {width}×{height} heights take {}: check --raw-size, and that the file is not cut off",
            bytes.len(),
            match named {
                Some(depth) => (width * height * depth as usize).to_string(),
                None => format!("{}, {} or {}", width * height, width * height * 2, width * height * 4),
            }
        )),
        (None, None) => Err(format!(
            "has {} bytes, which is no square of heights: it is cut off, or needs --raw-size WxH",
            bytes.len()
        )),
    }
}

fn size_of(length: usize, depth: Depth, given: Option<[usize; 2]>) -> Option<[usize; 2]> {
    let [width, height] = given.unwrap_or([(length / depth as usize).isqrt(); 2]);
    (width * height * depth as usize == length).then_some([width, height])
}

fn numbers(bytes: &[u8], depth: Depth, big_endian: bool) -> Vec<f32> {
    let word = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let float = if big_endian { f32::from_be_bytes } else { f32::from_le_bytes };
    match depth {
        Depth::Byte => bytes.iter().map(|&byte| f32::from(byte)).collect(),
        Depth::Word => bytes.as_chunks().0.iter().map(|&bytes| f32::from(word(bytes))).collect(),
        Depth::Float => bytes.as_chunks().0.iter().map(|&bytes| float(bytes)).collect(),
    }
}

/// The mean step between neighbours over the mean deviation, on a spread of rows.
///
/// It is measured on ranks, so that a few wild values neither hide noise nor pass for it.
fn roughness(grid: &Grid) -> f64 {
    let rows = grid.values.chunks(grid.width).step_by(grid.height.div_ceil(32));
    let values: Vec<f32> = rows.flatten().copied().collect();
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
    let steps: f64 =
        ranks.chunks(grid.width).flat_map(|row| row.windows(2)).map(|pair| (pair[0] - pair[1]).abs()).sum();
    if deviation > 0.0 { steps / deviation } else { 0.0 }
}

pub(super) fn encode(map: &Heightmap, depth: Depth, range: [f32; 2]) -> (Vec<u8>, Written) {
    match depth {
        Depth::Float => (map.values().iter().flat_map(|value| value.to_le_bytes()).collect(), Written::RealHeights),
        Depth::Word => {
            let (levels, written) = map.stretched(u16::MAX, range);
            (levels.flat_map(u16::to_le_bytes).collect(), written)
        }
        Depth::Byte => {
            let (levels, written) = map.stretched(255, range);
            (levels.map(|level| level as u8).collect(), written)
        }
    }
}
