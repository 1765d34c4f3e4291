//! Text files, however an editor or a shell has encoded them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text in `bytes`: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Every line ending
/// becomes `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let unmarked: &Encoding = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    unmarked.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}
