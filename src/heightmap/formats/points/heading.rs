//! The line that names the columns of a list of points.

use crate::heightmap::formats::cells::Separator;
use crate::heightmap::formats::geo::{Crs, unit_named};
use crate::heightmap::formats::numbers::quoted;
use crate::heightmap::formats::{Problem, Source};

/// The most columns that such a list has. A wider table is a matrix.
pub(super) const WIDEST: usize = 12;
const SEARCHED_LINES: usize = 20;

const NAMES: [&[&str]; 3] = [
    &["x", "lon", "long", "lng", "longitude", "east", "easting", "e"],
    &["y", "lat", "latitude", "north", "northing", "n"],
    &["z", "height", "elevation", "elev", "ele", "altitude", "alt", "value", "depth", "dn", "grid", "band", "h"],
];

pub(super) struct Heading {
    pub line: usize,
    pub separator: Separator,
    /// The cells of x, y and z.
    pub columns: [usize; 3],
    /// What names such as `lon` and `Elevation (ft)` say.
    pub crs: Option<Crs>,
    pub height_unit: Option<f64>,
    pub is_depth: bool,
    /// Which column was taken for z, if that was a guess.
    pub note: Option<String>,
}

impl Heading {
    pub fn of(source: &mut impl Source) -> Result<Option<Self>, Problem> {
        let mut found = None;
        // A name may have a space in it, so spaces are tried last.
        for separator in ['\t', ';', '|', ','].map(Separator::Sign).into_iter().chain([Separator::Spaces]) {
            let mut lines = 0;
            separator.for_each_line(source, |line, cells| {
                found = of_cells(cells, line, separator);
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

/// `None` unless the cells name x and y.
fn of_cells(cells: &[&str], line: usize, separator: Separator) -> Option<Heading> {
    let words_of = |cell: &&str| {
        let words = cell.split(|sign: char| !sign.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        words.take(4).map(str::to_ascii_lowercase).collect::<Vec<_>>()
    };
    let words: Vec<_> = Some(cells).filter(|cells| cells.len() <= WIDEST)?.iter().map(words_of).collect();
    let find =
        |name: &&'static str| Some((words.iter().position(|words| words.iter().any(|word| word == name))?, *name));
    let [x, y, z] = NAMES.map(|known| known.iter().find_map(find));
    // A title may mention x and y too, but not side by side at its start.
    let ((x, x_name), (y, _)) = x.zip(y).filter(|(x, y)| x.0 != y.0 && (z.is_some() || x.0.max(y.0) <= 2))?;
    // The heights may be named after their file.
    let others: Vec<_> = (x.max(y) + 1..cells.len()).filter(|&column| !cells[column].is_empty()).collect();
    let z = z.filter(|z| ![x, y].contains(&z.0));
    let column = z.map(|z| z.0).or(others.last().copied())?;
    let note = (z.is_none() && others.len() > 1).then(|| {
        format!("took its last column, {}, for the heights: name another z to take that", quoted(cells[column]))
    });
    let unit_of = |column: usize| unit_named(&words[column].iter().skip(1).cloned().collect::<Vec<_>>().join(" "));
    let crs = if x_name.starts_with('l') { Some(Crs::degrees()) } else { unit_of(x).map(Crs::plane) };
    let is_depth = z.is_some_and(|z| z.1 == "depth");
    Some(Heading { line, separator, columns: [x, y, column], crs, height_unit: unit_of(column), is_depth, note })
}
