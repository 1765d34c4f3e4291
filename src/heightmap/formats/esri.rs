//! ESRI ASCII grids: a header of keys and values, and then the heights, whose line breaks need not match the rows.

use std::io::Write;

use super::numbers::{DecimalMark, height, quoted};
use super::{Grid, METRES_A_DEGREE, Problem, ReadOptions, SRTM_VOID, Source, check_claim, damaged};
use crate::heightmap::Heightmap;
use crate::text::Pieces;

const KEYS: [&str; 11] = [
    "ncols",
    "nrows",
    "xllcorner",
    "xllcenter",
    "yllcorner",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
    "nodata",
];

fn is_gap(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b';' | b'"' | b'=' | 0x1a)
}

/// Whether the start of a text has the two keys that every such file has.
pub(super) fn is_header(opening: &str) -> bool {
    let starts = |key: &str| {
        opening.lines().take(40).any(|line| {
            line.trim_start_matches([' ', '\t', '"']).get(..5).is_some_and(|word| word.eq_ignore_ascii_case(key))
        })
    };
    starts("ncols") && starts("nrows")
}

#[derive(Default)]
struct Header {
    values: [Option<f64>; KEYS.len()],
}

impl Header {
    fn get(&self, keys: &[&str]) -> Option<f64> {
        KEYS.iter().zip(self.values).find_map(|(key, value)| value.filter(|_| keys.contains(key)))
    }

    fn size(&self, length: u64) -> Result<[usize; 2], Problem> {
        let count = |key| {
            let count = self.get(&[key]).filter(|count| count.fract() == 0.0 && *count >= 0.0);
            count.map(|count| count as u64).ok_or_else(|| format!("needs a whole number for {key} before its heights"))
        };
        check_claim([count("ncols")?, count("nrows")?], length, 0.5)
    }

    /// The file does not name its unit, but only degrees put so small a cell at a place on the globe.
    fn cell_size(&self) -> Option<f64> {
        let [x, y] =
            [["xllcorner", "xllcenter"], ["yllcorner", "yllcenter"]].map(|keys| self.get(&keys).unwrap_or(0.0));
        let cell = self.get(&["cellsize", "dy"])?;
        let is_in_degrees = cell < 0.1 && x.abs() <= 360.0 && y.abs() <= 91.0 && [x, y] != [0.0; 2];
        Some(if is_in_degrees { cell * METRES_A_DEGREE } else { cell })
    }
}

pub(super) fn decode(source: &mut impl Source, length: u64, options: &ReadOptions) -> Result<Grid, Problem> {
    // No such file groups its thousands, so a comma is a decimal mark.
    let number = |word: &str| {
        height(
            word,
            options.decimal.unwrap_or(if word.contains(',') { DecimalMark::Comma } else { DecimalMark::Point }),
        )
    };
    let (mut words, mut header) = (Pieces::new(source, is_gap).map_err(damaged)?, Header::default());
    let (mut key, mut grid) = (None::<usize>, None::<Grid>);
    while let Some((line, word)) = words.next().map_err(damaged)? {
        let word = word.trim_matches(',');
        if word.is_empty() {
            continue;
        }
        if grid.is_none() {
            if let Some(key) = key.take() {
                let value = word.replace(',', ".").parse().ok().or(number(word).map(f64::from));
                header.values[key] =
                    Some(value.ok_or_else(|| format!("line {line}: {} is no number for {}", quoted(word), KEYS[key]))?);
                continue;
            }
            key = KEYS.iter().position(|key| key.eq_ignore_ascii_case(word));
            // A title may stand before the header, and other tools add keys of their own to it.
            if key.is_some() || header.get(&["ncols", "nrows"]).is_none() {
                continue;
            }
            if number(word).is_none() {
                words.skip_line().map_err(damaged)?;
                continue;
            }
        }
        let grid = match &mut grid {
            Some(grid) => grid,
            None => {
                grid.insert(header.size(length).map(|size| Grid::new(size, Vec::with_capacity(size[0] * size[1])))?)
            }
        };
        if grid.values.len() == grid.width * grid.height {
            return Err(format!("line {line}: has more than the {}×{} heights of its header", grid.width, grid.height));
        }
        grid.values.push(number(word).ok_or_else(|| format!("line {line}: {} is not a number", quoted(word)))?);
    }
    let mut grid = grid.map_or_else(|| header.size(length).map(|size| Grid::new(size, Vec::new())), Ok)?;
    if grid.values.len() < grid.width * grid.height {
        return Err(format!(
            "is cut off: it has {} of the {}×{} heights of its header",
            grid.values.len(),
            grid.width,
            grid.height
        ));
    }
    let nodata = header.get(&["nodata_value", "nodata"]).map(|nodata| nodata as f32);
    grid.mark_holes(|value| value == SRTM_VOID || Some(value) == nodata);
    Ok(Grid { cell_size: header.cell_size(), ..grid })
}

pub(super) fn encode(file: &mut impl Write, map: &Heightmap) -> std::io::Result<()> {
    writeln!(
        file,
        "ncols {}\nnrows {}\nxllcorner 0\nyllcorner 0\ncellsize {}",
        map.width(),
        map.height(),
        map.cell_size()
    )?;
    for row in map.values().chunks(map.width()) {
        // With a point even in whole numbers, or GDAL may take the grid for integers.
        row.iter().try_for_each(|height| write!(file, " {height:?}"))?;
        writeln!(file)?;
    }
    Ok(())
}
