//! Rows of numbers, as Matlab, NumPy, R, pandas and spreadsheets write them.
//!
//! It is read in three passes, so that it is never all in memory: for its separator, for its shape, and for its numbers.

mod margins;

use super::MAX_SIDE;
use super::cells::Separator;
use super::numbers::{Evidence, height, quoted};
use super::{Grid, Problem, ReadOptions, Source, check_claim};

/// Lines that may stand before, among and after the rows.
const MOST_OTHER_LINES: usize = 1000;
const NO_ROWS: &str = "has no rows of numbers, and is no other kind of heightmap";

/// What one line that is not blank holds.
struct Shape {
    line: usize,
    cells: usize,
    /// From its first cell that is not empty to its last.
    filled: std::ops::Range<usize>,
    /// Whether the first of those is text, which may be the name of the row.
    has_label: bool,
    /// The first text among the rest, and its place.
    text: Option<(usize, String)>,
    numbers: usize,
}

impl Shape {
    fn of(line: usize, cells: &[&str], evidence: &mut Evidence) -> Option<Self> {
        let filled =
            cells.iter().position(|cell| !cell.is_empty())?..cells.iter().rposition(|cell| !cell.is_empty())? + 1;
        let is_text = |&place: &usize| {
            !cells[place].starts_with(|sign: char| sign.is_ascii_digit()) && !super::numbers::is_number(cells[place])
        };
        // The numbers in a title say nothing of how the heights are written.
        let is_prose = filled.clone().skip(1).take(8).any(|place| is_text(&place));
        let mut unheard = Evidence::default();
        let evidence = if is_prose { &mut unheard } else { evidence };
        let texts: Vec<_> = filled.clone().filter(|&place| !evidence.weigh(cells[place], line)).collect();
        let has_label = texts.first() == Some(&filled.start);
        let text = texts.get(usize::from(has_label)).map(|&place| (place, quoted(cells[place])));
        Some(Self { line, cells: cells.len(), numbers: filled.len() - texts.len(), filled, has_label, text })
    }

    /// A row with a stray word in it is still a row, and is refused as one.
    fn is_row(&self) -> bool {
        self.numbers > 0 && 2 * self.numbers > self.filled.len() - usize::from(self.has_label)
    }
}

pub(super) fn decode(source: &mut impl Source, options: &ReadOptions) -> Result<Grid, Problem> {
    let separator = Separator::of(source)?;
    let (mut shapes, mut evidence) = (Vec::new(), Evidence::default());
    separator.for_each_line(source, |line, cells| {
        shapes.extend(Shape::of(line, cells, &mut evidence));
        match shapes.last().filter(|last| last.numbers > MAX_SIDE + 1 || shapes.len() > MAX_SIDE + MOST_OTHER_LINES) {
            Some(_) => Err(oversized(&shapes)),
            None => Ok(true),
        }
    })?;
    let (rows, columns, above) = find_rows(&shapes)?;
    let mark = options.decimal.map_or_else(|| evidence.verdict(separator == Separator::Sign(';')), Ok)?;

    let (mut values, mut due) = (Vec::with_capacity(rows.len() * columns.len()), rows.iter().peekable());
    separator.for_each_line(source, |line, cells| {
        let Some(row) = due.next_if(|row| row.line == line) else { return Ok(true) };
        for place in columns.clone() {
            let cell = cells.get(place).copied().unwrap_or_default();
            let label = (row.has_label && place == columns.start).then_some(f32::NAN);
            let fault = || format!("line {line}, cell {}: {} is not a number", place + 1, quoted(cell));
            values.push(label.or_else(|| height(cell, mark)).ok_or_else(fault)?);
        }
        Ok(true)
    })?;
    if due.next().is_some() {
        return Err("changed while it was being read".to_owned());
    }
    let mut grid = Grid::new([columns.len(), rows.len()], values);
    margins::trim(&mut grid, rows, above, options)?;
    check_claim([grid.width, grid.height].map(|side| side as u64), u64::MAX, 1.0)?;
    Ok(grid)
}

/// Why a text has more lines, or a longer one, than a matrix can. Few such texts are matrices at all.
fn oversized(shapes: &[Shape]) -> Problem {
    const WIDEST_LIST: usize = 16;
    let (last, rows) = (&shapes[shapes.len() - 1], shapes.iter().filter(|shape| shape.is_row()).count());
    let widest = shapes.iter().rev().take(100).map(|shape| shape.numbers).max().unwrap_or(0);
    match () {
        () if last.numbers > MAX_SIDE && rows == 1 => format!(
            "line {}: is longer than the {MAX_SIDE} heights that a row can have: put each row on a line of its own",
            last.line
        ),
        () if last.numbers <= MAX_SIDE && 2 * rows < shapes.len() => NO_ROWS.to_owned(),
        () if widest <= WIDEST_LIST => format!(
            "is a long list with {widest} to a line, not rows of heights: put each row on a line of its own, \
             or name the columns x, y and z if it is a list of points"
        ),
        () => format!("line {}: is past the limit of {MAX_SIDE}×{MAX_SIDE}: crop it or scale it down", last.line),
    }
}

/// The rows, the cells of each that are in the matrix, and the line above them.
fn find_rows(shapes: &[Shape]) -> Result<(&[Shape], std::ops::Range<usize>, Option<&Shape>), Problem> {
    let none = || NO_ROWS.to_owned();
    // A last line of text is a footer, unless it is a row that has gone wrong.
    let end =
        shapes.iter().rposition(|shape| shape.is_row() && (shape.numbers > 1 || !shape.has_label)).ok_or_else(none)?
            + 1;
    let mut widths: Vec<_> =
        shapes[..end].iter().filter(|shape| shape.is_row()).map(|shape| shape.filled.end).collect();
    widths.sort_unstable();
    let usual = widths[widths.len() / 2];
    let is_whole =
        |shape: &Shape| shape.is_row() && shape.cells >= usual && !(shape.has_label && shape.filled.end < usual);
    let first = shapes.iter().position(is_whole).ok_or_else(none)?;
    let rows = &shapes[first..end.max(first + 1)];
    let columns = rows.iter().map(|row| row.filled.start).min().unwrap_or(0)
        ..rows.iter().map(|row| row.filled.end).max().unwrap_or(0);

    // A short line of numbers above the rows is their count and width, or the names of all columns but an index.
    let is_harmless = |shape: &Shape| shape.has_label || !shape.is_row() || shape.numbers <= 2 && usual > 3;
    let stray = shapes[..first]
        .iter()
        .enumerate()
        .find(|&(at, shape)| !(is_harmless(shape) || at + 1 == first && shape.cells + 1 == usual && rows.len() > 2));
    let ragged = |row: &Shape, count: usize| {
        let hint =
            if row.line == rows[rows.len() - 1].line && count < usual { ": the file may be cut off" } else { "" };
        format!("line {}: has {count} cells, where most rows have {usual}{hint}", row.line)
    };
    if let Some((_, stray)) = stray {
        return Err(ragged(stray, stray.cells));
    }
    if let Some((row, (place, text))) = rows.iter().find_map(|row| Some((row, row.text.as_ref()?))) {
        return Err(format!("line {}, cell {}: {text} is not a number", row.line, place + 1));
    }
    if let Some(short) = rows.iter().find(|row| row.cells < columns.end) {
        let long = rows.iter().find(|row| row.filled.end > usual).filter(|_| short.cells >= usual);
        return Err(long.map_or_else(|| ragged(short, short.cells), |long| ragged(long, long.filled.end)));
    }
    Ok((rows, columns, shapes[..first].last()))
}
