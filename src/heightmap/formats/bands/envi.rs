//! ENVI's headers: `key = value`, where a value in braces is a list and may run over several lines.

use super::layout::{Interleave, Keys, Layout};
use crate::heightmap::formats::binary::Number;
use crate::heightmap::formats::geo::{Crs, Definition, Transform, unit_named};
use crate::heightmap::formats::numbers::quoted;

pub(super) fn is_header(text: &str) -> bool {
    text.trim_start().starts_with("ENVI")
}

fn keys(mut text: &str) -> Keys {
    let mut pairs = Vec::new();
    while let Some((before, after)) = text.split_once('=').filter(|_| pairs.len() < 1000) {
        let (key, after) = (before.lines().last().unwrap_or_default(), after.trim_start_matches([' ', '\t']));
        let (after, end) = after.strip_prefix('{').map_or((after, '\n'), |list| (list, '}'));
        let (value, rest) = after.split_once(end).unwrap_or((after, ""));
        pairs.push((key.trim().to_ascii_lowercase().replace('_', " "), value.trim().to_owned()));
        text = rest;
    }
    Keys(pairs)
}

pub(super) fn parse(text: &str) -> Result<Layout, String> {
    let keys = keys(&text.replace('\u{a0}', " "));
    let number = match keys.needed("data type")? {
        1 => Number::U8,
        2 => Number::I16,
        3 => Number::I32,
        4 => Number::F32,
        5 => Number::F64,
        12 => Number::U16,
        13 => Number::U32,
        other => return Err(format!("has the data type {other}, and only 1 to 5, 12 and 13 are read")),
    };
    let name = keys.word("interleave").unwrap_or("bsq");
    let interleave = Interleave::named(name).ok_or_else(|| format!("has the unknown interleave {}", quoted(name)))?;
    let list = |key: &str| keys.word(key).unwrap_or_default().split(',').map(str::trim).take(4096);
    let numbers = |key: &str| list(key).map_while(|word| word.parse().ok()).collect();
    let size = [keys.needed("samples")?, keys.needed("lines")?];
    let mut layout = Layout {
        is_big_endian: keys.count("byte order")?.map(|order| order == 1),
        skipped: keys.count("header offset")?.unwrap_or(0),
        nodata: keys.number("data ignore value")?,
        scales: numbers("data gain values"),
        offsets: numbers("data offset values"),
        ..Layout::new(size, keys.count("bands")?.unwrap_or(1), number, interleave)?
    };
    let info: Vec<_> = list("map info").collect();
    let named = |key: &str| info.iter().find_map(|word| word.strip_prefix(key)?.trim_start().strip_prefix('='));
    let place: Vec<f64> = info.iter().skip(1).take(6).map_while(|word| word.parse().ok()).collect();
    if let [column, row, x, y, across, down] = place[..] {
        let turn = named("rotation").and_then(|degrees| degrees.trim().parse().ok()).unwrap_or(0.0_f64);
        // GDAL marks a grid that lies south up with a half turn.
        let (sin, cos, mirror) = if turn.abs() == 180.0 {
            (0.0, 1.0, -1.0)
        } else {
            (libm::sin(turn.to_radians()), libm::cos(turn.to_radians()), 1.0)
        };
        let steps = Transform {
            first: [0.0; 2],
            across: [across * cos, across * sin],
            down: [down * sin, -down * cos * mirror],
        };
        // Pixels are counted from 1, at the outer corner of the first.
        layout.declared.transform = Some(steps.anchored([column - 1.5, row - 1.5], [x, y]));
        let Definition { crs, height_unit } =
            keys.word("coordinate system string").and_then(Definition::parse).unwrap_or_default();
        let by_name = match info[0].to_ascii_lowercase().starts_with("geographic") {
            true => Some(Crs::degrees()),
            false => named("units").and_then(unit_named).map(Crs::plane),
        };
        (layout.declared.crs, layout.declared.height_unit) = (crs.or(by_name), height_unit);
    }
    Ok(layout)
}
