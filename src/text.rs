//! Text files, however an editor or a shell has encoded them.

mod pieces;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
pub(crate) use pieces::Pieces;

use crate::error::Error;

/// The text in `bytes`: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line ending
/// becomes `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let unmarked =
        unmarked_utf_16(bytes).unwrap_or_else(|| if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 });
    unmarked.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}

/// UTF-16 with no byte-order mark, known by the zero in its first character.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0, 1..=255, ..] => Some(UTF_16BE),
        [1..=255, 0, ..] => Some(UTF_16LE),
        _ => None,
    }
}

/// Whether the start of a file reads as text, with no control characters but those that lay it out.
pub(crate) fn is_text(opening: &[u8]) -> bool {
    let text = decode_text(&opening[..opening.len().min(2048)]);
    let is_odd = |sign: char| sign.is_ascii_control() && !matches!(sign, '\t' | '\n' | '\u{c}' | '\u{1a}');
    !text.contains(is_odd) && 2 * text.chars().filter(char::is_ascii).count() > text.chars().count()
}

/// Serialises a type as the text that it prints, and deserialises it by parsing.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_text;

/// The byte of `text` at which `part`, a slice of it, starts.
pub(crate) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(text.as_ptr().addr()).min(text.len())
}

impl Error {
    /// A fault at byte `at` of `text`.
    pub(crate) fn syntax(text: &str, at: usize, problem: impl std::fmt::Display) -> Self {
        const SHOWN: usize = 36;
        let (before, after) = text.split_at(at);
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let column = lead.chars().count() + 1;
        let shown = lead
            .chars()
            .skip(column.saturating_sub(SHOWN + 1))
            .chain(after.chars().take_while(|&next| next != '\n').take(SHOWN));
        let shown: String = shown.map(|next| if next.is_control() { ' ' } else { next }).collect();
        let excerpt = format!("  {}\n  {:>2$}", shown.trim_end(), '^', column.min(SHOWN + 1));
        Self::Syntax { line: before.matches('\n').count() + 1, column, problem: problem.to_string(), excerpt }
    }
}
