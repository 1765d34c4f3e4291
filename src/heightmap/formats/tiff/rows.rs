//! From the unpacked bytes of a row to its numbers.

use exr::prelude::f16;

use crate::heightmap::formats::Problem;
use crate::heightmap::formats::binary::{Number, Samples};

const SIGNED: u16 = 2;
const FLOAT: u16 = 3;
const HORIZONTAL_PREDICTOR: u16 = 2;
const FLOAT_PREDICTOR: u16 = 3;

/// How a file's samples are stored.
pub(super) struct Rows {
    bits: usize,
    format: u16,
    predictor: u16,
    is_big_endian: bool,
    /// The samples of a pixel that lie together.
    bands: usize,
}

impl Rows {
    pub fn new(bits: usize, format: u16, predictor: u16, is_big_endian: bool, bands: usize) -> Result<Self, Problem> {
        let is_known = match format {
            FLOAT => matches!(bits, 16 | 32 | 64),
            5 | 6 => return Err("holds complex numbers, which are no heights".to_owned()),
            _ => matches!(bits, 8 | 16 | 32 | 64) || ((1..32).contains(&bits) && predictor == 1),
        };
        let problem = || format!("has numbers of {bits} bits, which are not read: export it with 16 or 32");
        is_known.then_some(Self { bits, format, predictor, is_big_endian, bands }).ok_or_else(problem)
    }

    pub fn is_float(&self) -> bool {
        self.format == FLOAT
    }

    pub fn bytes(&self, pixels: usize) -> usize {
        pixels.saturating_mul(self.bands * self.bits).div_ceil(8)
    }

    /// Fills `samples` with one band of the first `pixels` of a row.
    pub fn decode(&self, bytes: &mut [u8], band: usize, pixels: usize, samples: &mut Vec<f32>) {
        match self.predictor {
            FLOAT_PREDICTOR => self.undo_float_predictor(bytes),
            HORIZONTAL_PREDICTOR => self.undo_horizontal_predictor(bytes),
            _ => {}
        }
        samples.clear();
        // Samples that are not whole bytes are packed from the highest bit, whatever the file's byte order.
        let is_big_endian = self.is_big_endian || self.predictor == FLOAT_PREDICTOR || !self.bits.is_multiple_of(8);
        let number = match (self.bits, self.is_float()) {
            (8, _) => Number::U8,
            (16, false) => Number::U16,
            (32, false) => Number::U32,
            (32, true) => Number::F32,
            (64, true) => Number::F64,
            _ => {
                return samples
                    .extend((0..pixels).map(|pixel| self.rare(bytes, pixel * self.bands + band, is_big_endian)));
            }
        };
        let stored = Samples { number: number.with_sign(self.format == SIGNED), is_big_endian, channels: self.bands };
        stored.decode(&bytes[band * number.bytes()..pixels * stored.pixel_bytes()], samples);
    }

    /// The sample at `index`, of any width.
    fn rare(&self, bytes: &[u8], index: usize, is_big_endian: bool) -> f32 {
        let (start, end) = (index * self.bits, (index + 1) * self.bits);
        let (own, add) =
            (bytes[start / 8..end.div_ceil(8)].iter(), |word: u64, &byte: &u8| word << 8 | u64::from(byte));
        let word = if is_big_endian { own.fold(0, add) } else { own.rfold(0, add) };
        // At the top of the word, so that shifting it back down spreads its sign.
        let top = word >> (8 * end.div_ceil(8) - end) << (64 - self.bits);
        match self.format {
            FLOAT => f16::from_bits(word as u16).into(),
            SIGNED => (top as i64 >> (64 - self.bits)) as f32,
            _ => (top >> (64 - self.bits)) as f32,
        }
    }

    /// The row is all the highest bytes, then all the next, and each byte is a step from the one before.
    fn undo_float_predictor(&self, bytes: &mut [u8]) {
        (self.bands..bytes.len()).for_each(|at| bytes[at] = bytes[at].wrapping_add(bytes[at - self.bands]));
        let (planes, size) = (bytes.to_vec(), self.bits / 8);
        for (byte, plane) in planes.chunks(planes.len() / size).enumerate() {
            bytes[byte..].iter_mut().step_by(size).zip(plane).for_each(|(own, &found)| *own = found);
        }
    }

    /// Each sample is a step from the one before in its band.
    fn undo_horizontal_predictor(&self, bytes: &mut [u8]) {
        macro_rules! add_up {
            ($word:ty) => {{
                let words = bytes.as_chunks_mut().0;
                for at in self.bands..words.len() {
                    let pair = [words[at - self.bands], words[at]];
                    words[at] = match self.is_big_endian {
                        true => {
                            <$word>::from_be_bytes(pair[0]).wrapping_add(<$word>::from_be_bytes(pair[1])).to_be_bytes()
                        }
                        false => {
                            <$word>::from_le_bytes(pair[0]).wrapping_add(<$word>::from_le_bytes(pair[1])).to_le_bytes()
                        }
                    };
                }
            }};
        }
        match self.bits {
            8 => add_up!(u8),
            16 => add_up!(u16),
            32 => add_up!(u32),
            _ => add_up!(u64),
        }
    }
}
