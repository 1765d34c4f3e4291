//! A large text file as a stream of lines or words.

use std::io::{self, BufRead, BufReader, Read, Seek};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// Room for a row of the widest heightmap, with every digit of an `f64`.
const LONGEST_PIECE: usize = 4 << 20;

/// The pieces of a text between the bytes that `is_gap` picks, which must be ASCII and include line ends.
pub(crate) struct Pieces<R, F> {
    text: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    is_gap: F,
    bytes: Vec<u8>,
    piece: String,
    /// The line that the next piece is on, counted from 1.
    line: usize,
    last_gap: u8,
    /// The empty pieces since the last that was not.
    gaps: usize,
}

impl<R: BufRead + Seek, F: Fn(u8) -> bool> Pieces<R, F> {
    /// From the start of `source`, in any encoding that [`decode_text`](super::decode_text) knows.
    pub fn new(mut source: R, is_gap: F) -> io::Result<Self> {
        let mut opening = Vec::new();
        source
            .rewind()
            .and_then(|()| source.by_ref().take(4).read_to_end(&mut opening))
            .and_then(|_| source.rewind())?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        let decoded =
            decoder.encoding(super::unmarked_utf_16(&opening)).utf8_passthru(true).strip_bom(true).build(source);
        Ok(Self {
            text: BufReader::with_capacity(1 << 16, decoded),
            is_gap,
            bytes: Vec::new(),
            piece: String::new(),
            line: 1,
            last_gap: 0,
            gaps: 0,
        })
    }

    /// The next piece, which may be empty, and its line.
    pub fn next(&mut self) -> io::Result<Option<(usize, &str)>> {
        self.bytes.clear();
        let line = self.line;
        loop {
            let ahead = self.text.fill_buf()?;
            let length = ahead.iter().position(|&byte| (self.is_gap)(byte)).unwrap_or(ahead.len());
            let gap = ahead.get(length).copied();
            self.bytes.extend_from_slice(&ahead[..length]);
            self.text.consume(length + usize::from(gap.is_some()));
            match gap {
                Some(gap) => {
                    let completes_crlf = self.last_gap == b'\r' && self.bytes.is_empty();
                    self.line += usize::from(gap == b'\r' || (gap == b'\n' && !completes_crlf));
                    self.last_gap = gap;
                    self.gaps = if self.bytes.is_empty() { self.gaps + 1 } else { 0 };
                    if self.gaps > LONGEST_PIECE {
                        return Err(io::Error::other(format!("it is blank for megabytes, up to line {line}")));
                    }
                    break;
                }
                None if length == 0 && self.bytes.is_empty() => return Ok(None),
                None if length == 0 => break,
                None if self.bytes.len() > LONGEST_PIECE => {
                    return Err(io::Error::other(format!("line {line} has no end")));
                }
                None => {}
            }
        }
        Ok(Some((
            line,
            match std::str::from_utf8(&self.bytes) {
                Ok(piece) => piece,
                Err(_) => {
                    self.piece = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&self.bytes).0.into_owned();
                    &self.piece
                }
            },
        )))
    }

    /// Passes over the rest of the line that the last piece was on.
    pub fn skip_line(&mut self) -> io::Result<()> {
        while !matches!(self.last_gap, b'\n' | b'\r') && self.next()?.is_some() {}
        Ok(())
    }
}
