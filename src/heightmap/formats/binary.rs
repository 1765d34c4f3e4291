//! Rows of binary numbers that are not compressed.

use std::io::SeekFrom;

use super::{Grid, Problem, Source, damaged};

pub(super) fn next<const N: usize>(source: &mut impl Source) -> Result<[u8; N], Problem> {
    let mut bytes = [0; N];
    source.read_exact(&mut bytes).map(|()| bytes).map_err(damaged)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    F32,
    F64,
}

impl Number {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Self::F32 | Self::F64)
    }

    /// The whole number of the same size that has a sign, or has none.
    pub fn with_sign(self, is_signed: bool) -> Self {
        let pairs = [[Self::U8, Self::I8], [Self::U16, Self::I16], [Self::U32, Self::I32]];
        pairs.into_iter().find(|pair| pair.contains(&self)).map_or(self, |pair| pair[usize::from(is_signed)])
    }
}

/// How the heights of a row are stored.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Samples {
    pub number: Number,
    pub is_big_endian: bool,
    /// The numbers from one height to the next.
    pub channels: usize,
}

impl Samples {
    pub fn little_endian(number: Number) -> Self {
        Self { number, is_big_endian: false, channels: 1 }
    }

    pub fn pixel_bytes(self) -> usize {
        self.number.bytes() * self.channels
    }

    /// Adds the first number of each pixel in `bytes` to `values`.
    pub fn decode(self, bytes: &[u8], values: &mut Vec<f32>) {
        macro_rules! extend {
            ($($number:ident => $type:ty),*) => {
                match self.number {$(
                    Number::$number => {
                        let number = |&bytes| match self.is_big_endian {
                            true => <$type>::from_be_bytes(bytes) as f32,
                            false => <$type>::from_le_bytes(bytes) as f32,
                        };
                        match self.channels {
                            1 => values.extend(bytes.as_chunks().0.iter().map(number)),
                            _ => values.extend(bytes.as_chunks().0.iter().step_by(self.channels).map(number)),
                        }
                    }
                )*}
            };
        }
        extend!(U8 => u8, I8 => i8, U16 => u16, I16 => i16, U32 => u32, I32 => i32, F32 => f32, F64 => f64);
    }

    /// A grid whose rows follow one another from the byte `start`.
    pub fn read(self, source: &mut impl Source, size: [usize; 2], start: u64) -> Result<Grid, Problem> {
        self.read_spaced(source, size, start, (size[0] * self.pixel_bytes()) as u64)
    }

    /// The same, where each row begins `stride` bytes after the last.
    pub fn read_spaced(
        self,
        source: &mut impl Source,
        size: [usize; 2],
        start: u64,
        stride: u64,
    ) -> Result<Grid, Problem> {
        let mut bytes = vec![0; (size[0] - 1) * self.pixel_bytes() + self.number.bytes()];
        let mut values = Vec::with_capacity(size[0] * size[1]);
        source.seek(SeekFrom::Start(start)).map_err(damaged)?;
        for row in 0..size[1] {
            let gap = if row == 0 { 0 } else { stride as i64 - bytes.len() as i64 };
            source.seek_relative(gap).and_then(|()| source.read_exact(&mut bytes)).map_err(damaged)?;
            self.decode(&bytes, &mut values);
        }
        Ok(Grid { level_bits: self.number.is_whole().then_some(8 * self.number.bytes()), ..Grid::new(size, values) })
    }
}
