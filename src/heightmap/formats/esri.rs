//! The ASCII grids of ESRI and GRASS: a header of keys and values, and then the heights, whose line breaks need not
//! match the rows.

use std::io::Write;

use super::cells::MOST_SKIPPED_LINES;
use super::geo::Transform;
use super::numbers::{quoted, ungrouped};
use super::{Grid, Problem, ReadOptions, SRTM_VOID, Source, check_claim, damaged};
use crate::heightmap::Heightmap;
use crate::text::Pieces;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Esri,
    Grass,
}

impl Dialect {
    /// The one whose two counts begin lines near the start of a text.
    pub fn of(opening: &str) -> Option<Self> {
        let starts = |key: &&str| {
            let is_key = |word: &str| word.eq_ignore_ascii_case(key);
            opening.lines().take(40).any(|line| line.trim_start_matches([' ', '\t', '"']).get(..5).is_some_and(is_key))
        };
        let marks = [(Self::Esri, &["ncols", "nrows"][..]), (Self::Grass, &["cols:", "rows:", "north", "south"])];
        marks.into_iter().find(|(_, keys)| keys.iter().all(starts)).map(|found| found.0)
    }

    /// Those that have a number. The counts of columns and rows are first.
    fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Esri => &[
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
            ],
            Self::Grass => &["cols", "rows", "north", "south", "east", "west", "null", "multiplier"],
        }
    }

    fn is_gap(self, byte: u8) -> bool {
        byte.is_ascii_whitespace() || matches!(byte, b';' | b'"' | b'=' | 0x1a) || (byte == b':' && self == Self::Grass)
    }
}

struct Header {
    dialect: Dialect,
    values: Vec<Option<f64>>,
}

impl Header {
    fn get(&self, keys: &[&str]) -> Option<f64> {
        self.dialect.keys().iter().zip(&self.values).find_map(|(key, value)| value.filter(|_| keys.contains(key)))
    }

    fn size(&self, length: u64) -> Result<[usize; 2], Problem> {
        let count = |index: usize| {
            let (count, key) = (self.values[index], self.dialect.keys()[index]);
            let count = count.filter(|count| count.fract() == 0.0 && *count >= 0.0);
            count.map(|count| count as u64).ok_or_else(|| format!("needs a whole number for {key} before its heights"))
        };
        check_claim([count(0)?, count(1)?], length, 0.5)
    }

    fn transform(&self, size: [usize; 2]) -> Option<Transform> {
        let [columns, rows] = size.map(|side| side as f64);
        let cell = match self.dialect {
            Dialect::Esri => {
                [self.get(&["cellsize", "dx", "dy"])?, self.get(&["cellsize", "dy"]).or(self.get(&["dx"]))?]
            }
            Dialect::Grass => [
                (self.get(&["east"])? - self.get(&["west"])?) / columns,
                (self.get(&["north"])? - self.get(&["south"])?) / rows,
            ],
        };
        let keys = [("xllcenter", ["xllcorner", "west"]), ("yllcenter", ["yllcorner", "south"])];
        let south_west = [0, 1].map(|axis| {
            self.get(&[keys[axis].0]).unwrap_or_else(|| self.get(&keys[axis].1).unwrap_or(0.0) + 0.5 * cell[axis])
        });
        Some(Transform::north_up([0.0; 2], cell).anchored([0.0, rows - 1.0], south_west))
    }
}

pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    dialect: Dialect,
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    let number = |word: &str| match word {
        "*" if dialect == Dialect::Grass => Some(f32::NAN),
        _ => ungrouped(word, options.decimal),
    };
    let (keys, mut words) = (dialect.keys(), Pieces::new(source, |byte| dialect.is_gap(byte)).map_err(damaged)?);
    let (mut header, mut key, mut grid) = (Header { dialect, values: vec![None; keys.len()] }, None::<usize>, None);
    while let Some((line, word)) = words.next().map_err(damaged)? {
        let word = word.trim_matches(',');
        if word.is_empty() {
            continue;
        }
        if grid.is_none() {
            if line > MOST_SKIPPED_LINES {
                return Err(format!("line {line}: has had no heights yet"));
            }
            if let Some(key) = key.take() {
                let value = word.replace(',', ".").parse().ok().or(number(word).map(f64::from));
                header.values[key] =
                    Some(value.ok_or_else(|| format!("line {line}: {} is no number for {}", quoted(word), keys[key]))?);
                continue;
            }
            key = keys.iter().position(|key| key.eq_ignore_ascii_case(word));
            // A title may stand before the header, and other tools add keys of their own to it.
            if key.is_some() || header.get(&keys[..2]).is_none() {
                continue;
            }
            if number(word).is_none() {
                words.skip_line().map_err(damaged)?;
                continue;
            }
        }
        let grid = match &mut grid {
            Some(grid) => grid,
            None => grid.insert(Grid::empty(header.size(length)?)),
        };
        grid.push(number(word).ok_or_else(|| format!("line {line}: {} is not a number", quoted(word)))?, line)?;
    }
    let mut grid = grid.map_or_else(|| header.size(length).map(Grid::empty), Ok)?.filled()?;
    let nodata = header.get(&["nodata_value", "nodata", "null"]).map(|nodata| nodata as f32);
    grid.mark_holes(|value| value == SRTM_VOID || Some(value) == nodata);
    (grid.declared.transform, grid.declared.scale) = (header.transform(grid.sides()), header.get(&["multiplier"]));
    Ok(grid)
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
