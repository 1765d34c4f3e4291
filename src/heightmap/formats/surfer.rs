//! Surfer's `.grd` grids: text, and the binary forms of versions 6 and 7. The south row is first.

use super::binary::{Number, Samples, next};
use super::geo::Transform;
use super::numbers::{quoted, ungrouped};
use super::{Grid, Problem, ReadOptions, Source, check_claim, damaged};
use crate::text::Pieces;

/// Whether a file begins as one of them does. `text` is the same opening, decoded.
pub(super) fn is_grid(opening: &[u8], text: &str) -> bool {
    matches!(opening.get(..4), Some(b"DSBB" | b"DSRB")) || text.trim_start().starts_with("DSAA")
}

/// Its blanks are 1.70141e38, which no height can be, so they need no marking.
pub(super) fn decode(source: &mut impl Source, length: u64, options: &ReadOptions) -> Result<Grid, Problem> {
    match &next(source)? {
        b"DSBB" => version_6(source, length),
        b"DSRB" => version_7(source, length),
        _ => text(source, length, options),
    }
}

/// The bounds are those of the outermost nodes.
fn placed(mut grid: Grid, [west, east, south, north]: [f64; 4]) -> Grid {
    let cell = [(east - west) / (grid.width - 1) as f64, (south - north) / (grid.height - 1) as f64];
    grid.declared.transform = Some(Transform::north_up([west, south], cell));
    grid
}

fn doubles<const N: usize>(source: &mut impl Source) -> Result<[f64; N], Problem> {
    let mut numbers = [0.0; N];
    numbers.iter_mut().try_for_each(|number| next(source).map(|bytes| *number = f64::from_le_bytes(bytes)))?;
    Ok(numbers)
}

fn version_6(source: &mut impl Source, length: u64) -> Result<Grid, Problem> {
    let size = check_claim([next(source)?, next(source)?].map(u16::from_le_bytes).map(u64::from), length, 0.25)?;
    let bounds = doubles(source)?;
    Ok(placed(Samples::little_endian(Number::F32).read(source, size, 56)?, bounds))
}

/// Sections follow one another, each with a tag and its length.
fn version_7(source: &mut impl Source, length: u64) -> Result<Grid, Problem> {
    const MOST_SECTIONS: usize = 64;
    let (mut tag, mut described) = (*b"DSRB", None::<([usize; 2], [f64; 8])>);
    for _ in 0..MOST_SECTIONS {
        let bytes = u32::from_le_bytes(next(source)?);
        let start = source.stream_position().map_err(damaged)?;
        match (&tag, described) {
            (b"GRID", _) => {
                let [rows, columns] = [next(source)?, next(source)?].map(u32::from_le_bytes).map(u64::from);
                described = Some((check_claim([columns, rows], length, 0.125)?, doubles(source)?));
            }
            (b"DATA", Some((size, [west, south, across, up, _, _, _, blank]))) => {
                let mut grid = Samples::little_endian(Number::F64).read(source, size, start)?;
                grid.mark_nodata(blank);
                grid.declared.transform = Some(Transform::north_up([west, south], [across, -up]));
                return Ok(grid);
            }
            _ => {}
        }
        source.seek(std::io::SeekFrom::Start(start + u64::from(bytes))).map_err(damaged)?;
        tag = next(source)?;
    }
    Err(damaged("it has no grid"))
}

fn text(source: &mut impl Source, length: u64, options: &ReadOptions) -> Result<Grid, Problem> {
    let mut words = Pieces::new(source, |byte| byte.is_ascii_whitespace() || byte == 0x1a).map_err(damaged)?;
    let (mut header, mut grid) = (Vec::<f64>::new(), None::<Grid>);
    while let Some((line, word)) = words.next().map_err(damaged)? {
        let fault = || format!("line {line}: {} is not a number", quoted(word));
        match &mut grid {
            _ if word.is_empty() || (header.is_empty() && word == "DSAA") => {}
            Some(grid) => grid.push(ungrouped(word, options.decimal).ok_or_else(fault)?, line)?,
            // The counts, the bounds of x and y, and then those of z.
            None => header.push(ungrouped(word, options.decimal).ok_or_else(fault)?),
        }
        if let (None, &[columns, rows, west, east, south, north, _, _]) = (&grid, &header[..]) {
            if [columns, rows].iter().any(|count| count.fract() != 0.0) {
                return Err("needs whole numbers for its columns and rows after DSAA".to_owned());
            }
            let size = check_claim([columns as u64, rows as u64], length, 0.5)?;
            grid = Some(placed(Grid::empty(size), [west, east, south, north]));
        }
    }
    grid.ok_or_else(|| damaged("its header ends early"))?.filled()
}
