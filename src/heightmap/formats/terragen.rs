//! Terragen's `.ter`: chunks with no length field, and then 16-bit heights with the bottom row first.

use super::{Grid, Problem, Source, check_claim, damaged};

pub(super) const SIGNATURE: &[u8] = b"TERRAGENTERRAIN ";

fn next<const N: usize>(source: &mut impl Source) -> Result<[u8; N], Problem> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes).map(|()| bytes).map_err(damaged)
}

pub(super) fn decode(source: &mut impl Source, length: u64) -> Result<Grid, Problem> {
    next::<16>(source)?;
    let (mut shorter, mut columns, mut rows) = (None, None, None);
    // A count has two bytes of padding after it.
    let count = |source: &mut _| next(source).map(|[low, high, _, _]| Some(u64::from(u16::from_le_bytes([low, high]))));
    loop {
        match &next(source)? {
            b"SIZE" => shorter = count(source)?.map(|size| size + 1),
            b"XPTS" => columns = count(source)?,
            b"YPTS" => rows = count(source)?,
            b"SCAL" => _ = next::<12>(source)?,
            b"CRAD" | b"CRVM" => _ = next::<4>(source)?,
            b"ALTW" => break,
            other => return Err(damaged(format!("it has a chunk \"{}\" where none can be", other.escape_ascii()))),
        }
    }
    // The scale and the base of the heights, which stay in stored units.
    next::<4>(source)?;
    let claimed = columns.or(shorter).zip(rows.or(shorter)).ok_or_else(|| damaged("it has no SIZE"))?;
    let size = check_claim(claimed.into(), length, 0.5)?;
    let (mut values, mut bytes) = (vec![0.0; size[0] * size[1]], vec![0; 2 * size[0]]);
    for row in values.chunks_mut(size[0]).rev() {
        source.read_exact(&mut bytes).map_err(damaged)?;
        row.iter_mut().zip(bytes.as_chunks().0).for_each(|(value, &bytes)| *value = i16::from_le_bytes(bytes).into());
    }
    Ok(Grid::new(size, values))
}
