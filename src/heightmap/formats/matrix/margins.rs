//! Tells a row that names the columns, and a column that names the rows, from heights.

use super::Shape;
use crate::heightmap::formats::{Grid, Problem, ReadOptions};

/// A shorter count from 0 or 1 is as likely to be ground.
const SHORTEST_COUNT: usize = 5;

fn counts(line: &[f32]) -> bool {
    line.first().is_some_and(|&first| first == 0.0 || first == 1.0)
        && line.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

/// Whether the steps along a line are all about the same, and not 0, as those of coordinates are.
fn is_even(line: &[f32]) -> bool {
    let Some(step) = line.get(1).map(|second| second - line[0]).filter(|&step| step != 0.0) else { return false };
    line.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= 0.02 * step.abs())
}

/// Whether a line counts, where the one beside it shows that the ground is no mere ramp.
fn only_counts(line: &[f32], next: &[f32]) -> bool {
    line.len() >= SHORTEST_COUNT && counts(line) && !is_even(next)
}

/// `above` is the line before the rows, if there is one.
pub(super) fn trim(
    grid: &mut Grid,
    rows: &[Shape],
    above: Option<&Shape>,
    options: &ReadOptions,
) -> Result<(), Problem> {
    let (width, height) = (grid.width, grid.height);
    let row =
        |row: usize, from: usize| grid.values.chunks(width).nth(row).map_or(&[][..], |row| &row[from.min(width)..]);
    let column = |column: usize, from: usize| {
        grid.values.chunks(width).skip(from).filter_map(|row| row.get(column).copied()).collect::<Vec<_>>()
    };
    let has_labels = rows.len() > 1 && rows[1..].iter().all(|row| row.has_label);
    if let Some(row) = rows.iter().skip(1).find(|row| row.has_label && !has_labels) {
        return Err(format!("line {}: its first cell is not a number", row.line));
    }
    // The corner of a table with both is empty or has a name, and now and then is 0.
    let has_axes = is_even(row(0, 1)) && (has_labels || is_even(&column(0, 1)));
    let is_corner_void = grid.values[0].is_nan() && !(has_labels && rows[0].has_label && !counts(row(0, 1)));
    let has_both = (has_axes && is_corner_void)
        || (only_counts(row(0, 1), row(1, 1)) && only_counts(&column(0, 1), &column(1, 1)));
    let is_named_above = above.is_some_and(|above| above.filled.len() + 1 >= width && above.filled.len() > 1);
    let has_header = options.header.unwrap_or(has_both || (!is_named_above && only_counts(row(0, 0), row(1, 0))));
    let first = column(0, has_header.into());
    // A header that is one cell short leaves the index without a name.
    let is_unnamed = above.is_some_and(|above| above.filled.len() + 1 == width && is_even(&first));
    let has_index = has_labels
        || options.index.unwrap_or(has_both || is_unnamed || only_counts(&first, &column(1, has_header.into())));

    if rows[0].has_label && !has_header && !has_index {
        return Err(format!(
            "line {}: its first cell is not a number. If the row names the columns, say --header yes",
            rows[0].line
        ));
    }
    if let Some(above) =
        above.filter(|above| above.is_row() && !above.has_label && above.cells + 1 == width && !has_index)
    {
        return Err(format!("line {}: has {} cells, where most rows have {width}", above.line, above.cells));
    }
    let repeats = |axis: usize| column(axis, 0).windows(2).take(3).all(|pair| pair[0] == pair[1]);
    if width == 3 && height >= 16 && repeats(0) != repeats(1) && options.index.is_none() {
        return Err(
            "looks like a list of x, y and z, not a grid: convert it to one, or say --index no if it is one".to_owned()
        );
    }
    if has_header && options.header.is_none() {
        grid.notes.push("took the first row of numbers for the names of the columns (--header no keeps it)".to_owned());
    }
    if has_index && !has_labels && options.index.is_none() {
        grid.notes.push("took the first column for the names of the rows (--index no keeps it)".to_owned());
    }
    let mut places = 0..;
    grid.values.retain(|_| {
        places.next().is_some_and(|at: usize| !(has_header && at < width || has_index && at.is_multiple_of(width)))
    });
    (grid.width, grid.height) = (width - usize::from(has_index), height - usize::from(has_header));
    Ok(())
}
