//! Lines as cells.

use super::numbers::{is_number, starts_with_error};
use super::{MAX_SIDE, Problem, Source, damaged};
use crate::text::Pieces;

/// The lines by which the separator is chosen.
const SAMPLED_LINES: usize = 60;
/// A line is too long for a row well before this.
const MOST_CELLS: usize = 2 * MAX_SIDE;
/// Comments and titles. With no limit, a small archive could hold a text that takes minutes to refuse.
pub(super) const MOST_SKIPPED_LINES: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Sign(char),
    Spaces,
}

impl Separator {
    /// Commas are last, since they may be decimal marks between any of the others.
    const ALL: [Self; 5] = [Self::Sign('\t'), Self::Sign(';'), Self::Sign('|'), Self::Spaces, Self::Sign(',')];

    /// The one that makes the most numbers of the first lines.
    pub fn of(source: &mut impl Source) -> Result<Self, Problem> {
        let (mut scores, mut lines) = ([0; Self::ALL.len()], 0);
        for_each_line(source, |_, line| {
            for (separator, score) in Self::ALL.into_iter().zip(&mut scores) {
                let cells = separator.split(line);
                let mut filled = cells.iter().filter(|cell| !cell.is_empty());
                let count = usize::from(filled.next().is_some_and(|first| is_number(first))) + filled.clone().count();
                // The first cell may be a name, and the second is enough to tell a wrong separator by.
                *score += if count > 1 && filled.take(3).all(|cell| is_number(cell)) { count } else { 0 };
            }
            lines += 1;
            Ok(lines < SAMPLED_LINES)
        })?;
        Ok(Self::ALL.into_iter().zip(scores).rev().max_by_key(|ranked| ranked.1).map_or(Self::Spaces, |best| best.0))
    }

    /// Visits each line that is no comment, with its number, until `visit` gives `false`.
    pub fn for_each_line(
        self,
        source: &mut impl Source,
        mut visit: impl FnMut(usize, &[&str]) -> Result<bool, Problem>,
    ) -> Result<(), Problem> {
        for_each_line(source, |number, line| visit(number, &self.split(line)))
    }

    fn split(self, line: &str) -> Vec<&str> {
        let mut is_quoted = false;
        let is_break = |sign: char| {
            is_quoted ^= sign == '"';
            !is_quoted && if let Self::Sign(own) = self { sign == own } else { matches!(sign, ' ' | '\t') }
        };
        // A spreadsheet keeps a number as text with a mark before it.
        let bare = |cell| str::trim(cell).trim_start_matches(['=', '\'']).trim_matches('"').trim();
        // Matlab ends each row in a semicolon.
        let line = if self == Self::Sign(';') { line } else { line.trim_end_matches([';', ' ']) };
        line.split(is_break)
            .filter(|cell| self != Self::Spaces || !cell.is_empty())
            .take(MOST_CELLS)
            .map(bare)
            .collect()
    }
}

fn for_each_line(
    source: &mut impl Source,
    mut visit: impl FnMut(usize, &str) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    let mut lines = Pieces::new(source, |byte| matches!(byte, b'\n' | b'\r' | 0x1a)).map_err(damaged)?;
    let mut skipped = 0;
    while let Some((number, line)) = lines.next().map_err(damaged)? {
        let is_comment = |&(at, _): &(usize, &str)| !starts_with_error(&line[at..]);
        let line = &line[..line.match_indices('#').find(is_comment).map_or(line.len(), |found| found.0)];
        let is_skipped = ["%", "//", "sep=", "\"sep="].iter().any(|mark| line.trim_start().starts_with(mark))
            || line.trim().is_empty();
        skipped = if is_skipped { skipped + 1 } else { 0 };
        if skipped > MOST_SKIPPED_LINES {
            return Err(format!("line {number}: has had nothing but comments and blank lines for too long"));
        }
        if !is_skipped && !visit(number, line)? {
            break;
        }
    }
    Ok(())
}
