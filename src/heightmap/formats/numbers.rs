//! Numbers as people and spreadsheets write them.

use std::ops::Neg;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The sign between a number's whole part and its fraction. The other one may group its thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

const HOLES: [&str; 6] = ["", "na", "n/a", "null", "none", "nodata"];

/// Whether a text begins with a spreadsheet's error, such as #N/A or #DIV/0!, and not with a comment.
pub(super) fn starts_with_error(text: &str) -> bool {
    let word = text.split([',', ';', '\t', ' ', '"', '|']).next().unwrap_or_default();
    let is_shouted = word.strip_prefix('#').is_some_and(|name| name.len() > 1 && !name.contains(char::is_lowercase));
    is_shouted && (word.ends_with(['!', '?']) || ["#N/A", "#NV", "#N/D"].contains(&word))
}

/// The height that a cell gives under a decimal mark, with NaN for a hole. `None` if it is no number.
pub(super) fn height(cell: &str, mark: DecimalMark) -> Option<f32> {
    number(cell, mark)
}

/// The same as an `f32` or an `f64`.
pub(super) fn number<T: FromStr + From<f32> + Neg<Output = T>>(cell: &str, mark: DecimalMark) -> Option<T> {
    if let Ok(height) = cell.parse()
        && (mark == DecimalMark::Point || !cell.contains('.'))
    {
        return Some(height);
    }
    if starts_with_error(cell) || HOLES.iter().any(|hole| hole.eq_ignore_ascii_case(cell)) {
        return Some(f32::NAN.into());
    }
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (negative, digits) = match cell.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
        Some(owed) => (true, owed),
        None => cell.strip_prefix(['-', '−', '–']).map_or((false, cell.trim_start_matches('+')), |rest| (true, rest)),
    };
    let (whole, fraction) =
        digits.split_once(decimal).map_or((digits, None), |(whole, fraction)| (whole, Some(fraction)));
    let mut groups = whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let mut plain = groups.next()?.to_owned();
    let can_lead = (1..=3).contains(&plain.len()) && !plain.starts_with('0');
    for group in groups {
        plain.push_str(Some(group).filter(|group| can_lead && group.len() == 3)?);
    }
    if let Some(fraction) = fraction {
        // Fortran writes its exponents with a D.
        plain.extend(
            ".".chars().chain(
                Some(fraction)
                    .filter(|digits| !digits.is_empty())?
                    .chars()
                    .map(|sign| if matches!(sign, 'D' | 'd') { 'e' } else { sign }),
            ),
        );
    }
    let size: T =
        plain.parse().ok().filter(|_| plain.starts_with(|first: char| first.is_ascii_digit() || first == '.'))?;
    Some(if negative { -size } else { size })
}

/// A number in a file that never groups its thousands, so that a comma in it is a decimal mark.
pub(super) fn ungrouped<T: FromStr + From<f32> + Neg<Output = T>>(word: &str, mark: Option<DecimalMark>) -> Option<T> {
    number(word, mark.unwrap_or(if word.contains(',') { DecimalMark::Comma } else { DecimalMark::Point }))
}

pub(super) fn is_number(cell: &str) -> bool {
    height(cell, DecimalMark::Point).or_else(|| height(cell, DecimalMark::Comma)).is_some()
}

/// What a file's cells show of its decimal mark.
#[derive(Default)]
pub(super) struct Evidence {
    /// The first cell that reads under a point alone, and under a comma alone, each with its line.
    only: [Option<(usize, String)>; 2],
    /// The first that has a point, and the first that has a comma, and reads differently under the two.
    doubtful: [Option<(usize, String)>; 2],
    /// Beside numbers such as 998, one such as 1,002 may well be in thousands.
    has_plain_hundreds: bool,
}

impl Evidence {
    /// Takes a cell into account, and says whether it is a number or a hole.
    pub fn weigh(&mut self, cell: &str, line: usize) -> bool {
        let has_comma = cell.contains(',');
        if !has_comma && (self.only[0].is_some() || !cell.contains('.')) {
            let found = height(cell, DecimalMark::Point);
            self.has_plain_hundreds |= found.is_some_and(|height| height.abs() >= 100.0);
            if found.is_some() {
                return true;
            }
        }
        let first = match [DecimalMark::Point, DecimalMark::Comma].map(|mark| height(cell, mark).is_some()) {
            [false, false] => return false,
            [true, true] => &mut self.doubtful[usize::from(has_comma)],
            [_, is_comma] => &mut self.only[usize::from(is_comma)],
        };
        first.get_or_insert_with(|| (line, cell.to_owned()));
        true
    }

    /// Spreadsheets put semicolons between cells where the comma is the decimal mark.
    pub fn verdict(self, has_semicolons: bool) -> Result<DecimalMark, String> {
        let in_doubt = |(line, cell): (usize, String)| {
            format!(
                "line {line}: {cell} may have decimals or thousands: say which with --decimal point or --decimal comma"
            )
        };
        match (self.only, self.doubtful) {
            ([Some((one, point)), Some((other, comma))], _) => {
                Err(format!("mixes decimal marks: line {one} has {point}, and line {other} has {comma}"))
            }
            ([Some(_), None], _) => Ok(DecimalMark::Point),
            ([None, Some(_)], _) => Ok(DecimalMark::Comma),
            (_, [None, Some(_)]) if has_semicolons && !self.has_plain_hundreds => Ok(DecimalMark::Comma),
            (_, [_, Some(cell)]) => Err(in_doubt(cell)),
            (_, [Some(cell), None]) if has_semicolons && self.has_plain_hundreds => Err(in_doubt(cell)),
            _ => Ok(DecimalMark::Point),
        }
    }
}

/// A cell, cut short enough for a message.
pub(super) fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(24).collect::<String>())
}
