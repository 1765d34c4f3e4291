//! ESRI's headers: a key and a value on each line.

use super::layout::{Interleave, Keys, Layout};
use crate::heightmap::formats::binary::Number;
use crate::heightmap::formats::geo::Transform;
use crate::heightmap::formats::numbers::quoted;

fn keys(text: &str) -> Keys {
    let pair = |line: &str| {
        let mut words = line.split(|sign: char| sign.is_whitespace() || sign == '=').filter(|word| !word.is_empty());
        Some((words.next()?.to_ascii_lowercase(), words.next()?.to_ascii_lowercase()))
    };
    Keys(text.lines().take(1000).filter_map(pair).collect())
}

pub(super) fn is_header(text: &str) -> bool {
    keys(text).word("ncols").is_some()
}

/// `length` and `extension` are those of the file of heights, and stand in for keys that are left out.
pub(super) fn parse(text: &str, length: u64, extension: &str) -> Result<Layout, String> {
    let keys = keys(text);
    let (size, bands) = ([keys.needed("ncols")?, keys.needed("nrows")?], keys.count("nbands")?.unwrap_or(1));
    let (skipped, nodata) =
        (keys.count("skipbytes")?.unwrap_or(0), keys.number("nodata")?.or(keys.number("nodata_value")?));
    let by_length = length.saturating_sub(skipped) / (size[0] * size[1]).saturating_mul(bands).max(1);
    let bits = keys.count("nbits")?.unwrap_or(if extension == "flt" { 32 } else { 8 * by_length.max(1) });
    let kind = keys.word("pixeltype");
    let is_float =
        kind.map_or(bits == 64 || extension == "flt" || keys.word("nbits").is_none(), |kind| kind.starts_with('f'));
    let number = match bits {
        8 => Number::U8,
        16 => Number::U16,
        32 if is_float => Number::F32,
        32 => Number::U32,
        64 if is_float => Number::F64,
        _ => return Err(format!("has numbers of {bits} bits, and only 8, 16, 32 and floats of 64 are read")),
    };
    let is_signed = kind.map_or(bits == 32 || nodata.is_some_and(|nodata| nodata < 0.0), |kind| kind.starts_with('s'));
    let interleave = match keys.word("layout") {
        Some(name) => Interleave::named(name).ok_or_else(|| format!("has the unknown layout {}", quoted(name)))?,
        None => Interleave::named(extension).unwrap_or(Interleave::Lines),
    };
    let mut layout = Layout {
        declares_sign: kind.is_some(),
        // Motorola or most significant byte first, against Intel or least.
        is_big_endian: keys.word("byteorder").map(|order| order.starts_with('m')),
        skipped,
        band_row_bytes: keys.count("bandrowbytes")?,
        total_row_bytes: keys.count("totalrowbytes")?,
        band_gap_bytes: keys.count("bandgapbytes")?.unwrap_or(0),
        nodata,
        ..Layout::new(size, bands, number.with_sign(is_signed), interleave)?
    };
    layout.declared.transform = transform(&keys, size[1] as f64)?;
    Ok(layout)
}

fn transform(keys: &Keys, rows: f64) -> Result<Option<Transform>, String> {
    let square = keys.number("cellsize")?;
    let (Some(across), Some(down)) = (keys.number("xdim")?.or(square), keys.number("ydim")?.or(square)) else {
        return Ok(None);
    };
    let steps = Transform::north_up([0.0; 2], [across, down]);
    let anchors = [
        (["ulxmap", "ulymap"], [0.0, 0.0]),
        (["xllcenter", "yllcenter"], [0.0, rows - 1.0]),
        (["xllcorner", "yllcorner"], [-0.5, rows - 0.5]),
    ];
    for ([x, y], cell) in anchors {
        if let (Some(x), Some(y)) = (keys.number(x)?, keys.number(y)?) {
            return Ok(Some(steps.anchored(cell, [x, y])));
        }
    }
    Ok(Some(steps.anchored([0.0, rows - 1.0], [0.0; 2])))
}
