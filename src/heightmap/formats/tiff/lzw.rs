//! LZW strips and tiles. The `tiff` crate's own reader fails on many valid tiles that overhang the picture's edge, as
//! those of a cloud-optimised GeoTIFF do, and on streams with no end code.

use std::io::{Read, Seek, SeekFrom};

use exr::prelude::f16;
use tiff::TiffResult;
use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};
use weezl::{BitOrder, LzwStatus};

use crate::heightmap::formats::{Problem, Source, damaged};

const LZW: u16 = 5;
const SIGNED: u16 = 2;
const FLOAT: u16 = 3;
const HORIZONTAL_PREDICTOR: u16 = 2;
const FLOAT_PREDICTOR: u16 = 3;

/// How a file's samples are stored.
pub(super) struct Samples {
    bytes: usize,
    format: u16,
    predictor: u16,
    is_big_endian: bool,
}

impl Samples {
    /// `None` for a file that is not LZW in whole bytes.
    pub fn of(decoder: &mut Decoder<impl Source>) -> TiffResult<Option<Self>> {
        let mut first = |tag| {
            decoder.find_tag_unsigned_vec::<u16>(tag).map(|all| all.and_then(|all| all.first().copied()).unwrap_or(1))
        };
        let (bits, format, predictor) = (first(Tag::BitsPerSample)?, first(Tag::SampleFormat)?, first(Tag::Predictor)?);
        let is_ours = first(Tag::Compression)? == LZW && matches!(bits, 8 | 16 | 32 | 64);
        let is_big_endian = decoder.byte_order() == ByteOrder::BigEndian;
        Ok(is_ours.then_some(Self { bytes: usize::from(bits / 8), format, predictor, is_big_endian }))
    }

    /// Gives `take` the first `rows` rows of a chunk, each of `width` pixels of `bands` samples.
    pub fn read(
        &self,
        source: &mut (impl Read + Seek),
        [offset, length]: [u64; 2],
        [width, rows, bands]: [usize; 3],
        mut take: impl FnMut(usize, &[f32]),
    ) -> Result<(), Problem> {
        let mut packed = Vec::new();
        source
            .seek(SeekFrom::Start(offset))
            .and_then(|_| source.take(length).read_to_end(&mut packed))
            .map_err(damaged)?;
        if (width * bands * self.bytes) as u64 > 4096 * length {
            return Err(damaged("a strip or tile is too short for its size"));
        }
        let (mut decoder, mut packed) = (weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8), &packed[..]);
        let mut bytes = vec![0; width * bands * self.bytes];
        for row in 0..rows {
            let mut filled = 0;
            while filled < bytes.len() {
                let step = decoder.decode_bytes(packed, &mut bytes[filled..]);
                (packed, filled) = (&packed[step.consumed_in..], filled + step.consumed_out);
                let has_ended = !matches!(step.status, Ok(LzwStatus::Ok)) || step.consumed_in == 0;
                if has_ended && step.consumed_out == 0 {
                    return Err(damaged("a strip or tile ends early"));
                }
            }
            take(row, &self.row(&mut bytes, bands));
        }
        Ok(())
    }

    fn row(&self, bytes: &mut [u8], bands: usize) -> Vec<f32> {
        let count = bytes.len() / self.bytes;
        let joined = |place: &dyn Fn(usize) -> usize, bytes: &[u8]| {
            (0..self.bytes).fold(0, |word, byte| word << 8 | u64::from(bytes[place(byte)]))
        };
        let mut words: Vec<u64> = if self.predictor == FLOAT_PREDICTOR {
            // The row is all the highest bytes, then all the next, and each byte is a step from the one before.
            (bands..bytes.len()).for_each(|at| bytes[at] = bytes[at].wrapping_add(bytes[at - bands]));
            (0..count).map(|sample| joined(&|byte| byte * count + sample, bytes)).collect()
        } else {
            let order = |byte: usize| if self.is_big_endian { byte } else { self.bytes - 1 - byte };
            (0..count).map(|sample| joined(&|byte| sample * self.bytes + order(byte), bytes)).collect()
        };
        if self.predictor == HORIZONTAL_PREDICTOR {
            (bands..count).for_each(|at| words[at] = words[at].wrapping_add(words[at - bands]));
        }
        let unused = 64 - 8 * self.bytes;
        let number = |word: u64| match (self.format, self.bytes) {
            (FLOAT, 2) => f16::from_bits(word as u16).into(),
            (FLOAT, 4) => f32::from_bits(word as u32),
            (FLOAT, _) => f64::from_bits(word) as f32,
            (SIGNED, _) => ((word << unused) as i64 >> unused) as f32,
            _ => (word << unused >> unused) as f32,
        };
        words.into_iter().map(number).collect()
    }
}
