//! The line that names the columns of a list of points.

use crate::heightmap::formats::cells::Separator;
use crate::heightmap::formats::{Problem, Source};

/// The most columns that such a list has. A wider table is a matrix.
pub(super) const WIDEST: usize = 12;
const SEARCHED_LINES: usize = 20;

const NAMES: [&[&str]; 3] = [
    &["x", "lon", "long", "lng", "longitude", "east", "easting", "e"],
    &["y", "lat", "latitude", "north", "northing", "n"],
    &["z", "height", "elevation", "elev", "ele", "altitude", "alt", "value", "depth", "h"],
];

pub(super) struct Heading {
    pub line: usize,
    pub separator: Separator,
    /// The cells of x, y and z, and the first word of each in lower case.
    pub columns: [usize; 3],
    pub names: [String; 3],
}

impl Heading {
    pub fn of(source: &mut impl Source) -> Result<Option<Self>, Problem> {
        let mut found = None;
        // A name may have a space in it, so spaces are tried last.
        for separator in ['\t', ';', '|', ','].map(Separator::Sign).into_iter().chain([Separator::Spaces]) {
            let mut lines = 0;
            separator.for_each_line(source, |line, cells| {
                found = named_columns(cells).map(|(columns, names)| Self { line, separator, columns, names });
                lines += 1;
                Ok(found.is_none() && lines < SEARCHED_LINES)
            })?;
            if found.is_some() {
                break;
            }
        }
        Ok(found)
    }
}

fn named_columns(cells: &[&str]) -> Option<([usize; 3], [String; 3])> {
    let name = |cell: &&str| {
        let mut words = cell.split(|sign: char| !sign.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        words.next().unwrap_or_default().to_ascii_lowercase()
    };
    let names: Vec<_> = Some(cells).filter(|cells| cells.len() <= WIDEST)?.iter().map(name).collect();
    let [x, y, z] = NAMES.map(|known| known.iter().find_map(|known| names.iter().position(|name| name == known)));
    // A title may mention x and y too, but not side by side at its start.
    let (x, y) = x.zip(y).filter(|&(x, y)| z.is_some() || x.max(y) <= 2)?;
    // The heights may be named after their file.
    let z = z.or_else(|| (x.max(y) + 1..names.len()).next())?;
    Some(([x, y, z], [x, y, z].map(|column| names[column].clone())))
}
