//! What a header says of the file that it goes with.

use crate::heightmap::formats::binary::Number;
use crate::heightmap::formats::grid::Declared;
use crate::heightmap::formats::numbers::quoted;

const MOST_BANDS: u64 = 4096;

#[derive(Clone, Copy)]
pub(super) enum Interleave {
    /// A row of each band in turn.
    Lines,
    Pixels,
    /// Each band whole.
    Bands,
}

impl Interleave {
    pub fn named(name: &str) -> Option<Self> {
        [("bil", Self::Lines), ("bip", Self::Pixels), ("bsq", Self::Bands)]
            .into_iter()
            .find_map(|(own, interleave)| own.eq_ignore_ascii_case(name).then_some(interleave))
    }
}

pub(super) struct Layout {
    pub size: [u64; 2],
    pub bands: u64,
    pub number: Number,
    pub declares_sign: bool,
    pub is_big_endian: Option<bool>,
    pub interleave: Interleave,
    /// The bytes before the first height.
    pub skipped: u64,
    /// The bytes of a row of one band and of all bands, and those between bands, where they are padded.
    pub band_row_bytes: Option<u64>,
    pub total_row_bytes: Option<u64>,
    pub band_gap_bytes: u64,
    pub nodata: Option<f64>,
    /// For each band.
    pub scales: Vec<f64>,
    pub offsets: Vec<f64>,
    pub declared: Declared,
}

impl Layout {
    /// With no padding, and nothing declared.
    pub fn new(size: [u64; 2], bands: u64, number: Number, interleave: Interleave) -> Result<Self, String> {
        if !(1..=MOST_BANDS).contains(&bands) {
            return Err(format!("has {bands} bands, and must have from 1 to {MOST_BANDS}"));
        }
        Ok(Self {
            size,
            bands,
            number,
            declares_sign: true,
            is_big_endian: None,
            interleave,
            skipped: 0,
            band_row_bytes: None,
            total_row_bytes: None,
            band_gap_bytes: 0,
            nodata: None,
            scales: Vec::new(),
            offsets: Vec::new(),
            declared: Declared::default(),
        })
    }

    /// A band's first byte, the bytes from one of its rows to the next, and the numbers from a pixel to the next.
    pub fn place_of(&self, band: u64) -> (u64, u64, usize) {
        let row = self.size[0] * self.number.bytes() as u64;
        let band_row = self.band_row_bytes.unwrap_or(row);
        let (offset, stride, channels) = match self.interleave {
            Interleave::Lines => (band * band_row, self.total_row_bytes.unwrap_or(self.bands * band_row), 1),
            Interleave::Pixels => {
                (band * self.number.bytes() as u64, self.total_row_bytes.unwrap_or(self.bands * row), self.bands)
            }
            Interleave::Bands => (band * (self.size[1] * row + self.band_gap_bytes), row, 1),
        };
        (self.skipped + offset, stride, channels as usize)
    }

    /// The byte after the last height of the last band.
    pub fn end(&self) -> u64 {
        let (start, stride, channels) = self.place_of(self.bands - 1);
        start + (self.size[1] - 1) * stride + ((self.size[0] - 1) * channels as u64 + 1) * self.number.bytes() as u64
    }
}

/// The keys of a header, in lower case, with their values.
pub(super) struct Keys(pub Vec<(String, String)>);

impl Keys {
    pub fn word(&self, key: &str) -> Option<&str> {
        self.0.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
    }

    pub fn number(&self, key: &str) -> Result<Option<f64>, String> {
        let parse = |word: &str| word.replace(',', ".").parse().map_err(|_| format!("has {} for {key}", quoted(word)));
        self.word(key).map(parse).transpose()
    }

    /// It is small enough that no sum or product of the counts of a header overflows.
    pub fn count(&self, key: &str) -> Result<Option<u64>, String> {
        let check = |count: f64| match count.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&count) {
            true => Ok(count as u64),
            false => Err(format!("has {count} for {key}, where it needs a count")),
        };
        self.number(key)?.map(check).transpose()
    }

    pub fn needed(&self, key: &str) -> Result<u64, String> {
        self.count(key)?.ok_or_else(|| format!("has no {key}"))
    }
}
