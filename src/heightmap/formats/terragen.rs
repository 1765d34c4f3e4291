//! Terragen's `.ter`: chunks with no length field, and then 16-bit heights with the bottom row first.

use super::binary::{Number, Samples, next};
use super::geo::{Crs, Transform};
use super::grid::Declared;
use super::orientation::Orientation;
use super::{Grid, Problem, Source, check_claim, damaged};

pub(super) const SIGNATURE: &[u8] = b"TERRAGENTERRAIN ";

pub(super) fn decode(source: &mut impl Source, length: u64) -> Result<Grid, Problem> {
    next::<16>(source)?;
    // The metres in one of its units, along x, y and z.
    let (mut shorter, mut columns, mut rows, mut metres) = (None, None, None, [30.0; 3]);
    // A count has two bytes of padding after it.
    let count = |source: &mut _| next(source).map(|[low, high, _, _]| Some(u64::from(u16::from_le_bytes([low, high]))));
    loop {
        match &next(source)? {
            b"SIZE" => shorter = count(source)?.map(|size| size + 1),
            b"XPTS" => columns = count(source)?,
            b"YPTS" => rows = count(source)?,
            b"SCAL" => metres = [next(source)?, next(source)?, next(source)?].map(f32::from_le_bytes).map(f64::from),
            b"CRAD" | b"CRVM" => _ = next::<4>(source)?,
            b"ALTW" => break,
            other => return Err(damaged(format!("it has a chunk \"{}\" where none can be", other.escape_ascii()))),
        }
    }
    let [span, base] = [next(source)?, next(source)?].map(i16::from_le_bytes).map(f64::from);
    let claimed = columns.or(shorter).zip(rows.or(shorter)).ok_or_else(|| damaged("it has no SIZE"))?;
    let (size, start) = (check_claim(claimed.into(), length, 0.5)?, source.stream_position().map_err(damaged)?);
    let mut grid = Samples::little_endian(Number::I16).read(source, size, start)?;
    Orientation::BOTTOM_UP.apply(&mut grid.values, size);
    grid.declared = Declared {
        transform: Some(Transform::north_up([0.0; 2], [metres[0], metres[1]])),
        crs: Some(Crs::plane(1.0)),
        orientation: None,
        scale: Some(span / 65_536.0),
        offset: Some(base),
        height_unit: Some(metres[2]),
    };
    Ok(grid)
}
