//! The bytes of a strip or a tile, whatever it is compressed with.

use std::io::{self, BufRead, Cursor, Read};

use image::codecs::webp::WebPDecoder;
use image::{DynamicImage, ImageDecoder};
use weezl::{BitOrder, LzwStatus};

use crate::heightmap::formats::{Problem, damaged};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstandard,
    Jpeg,
    WebP,
}

impl Compression {
    pub fn numbered(number: u16) -> Result<Self, Problem> {
        let name = match number {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg),
            8 | 32_946 => return Ok(Self::Deflate),
            32_773 => return Ok(Self::PackBits),
            50_000 => return Ok(Self::Zstandard),
            50_001 => return Ok(Self::WebP),
            2..=4 => "fax",
            6 => "old JPEG",
            34_712 => "JPEG 2000",
            34_887 => "LERC",
            34_925 => "LZMA",
            50_002 | 52_546 => "JPEG XL",
            _ => "unknown",
        };
        Err(format!("is a TIFF with {name} compression, which is not read: export it with deflate, LZW or Zstandard"))
    }

    /// For a chunk of at most `size` pixels, with `bands` together. JPEG is left to the `tiff` crate.
    pub fn reader<'a>(
        self,
        packed: impl BufRead + 'a,
        size: [usize; 2],
        bands: usize,
    ) -> Result<Box<dyn Read + 'a>, Problem> {
        Ok(match self {
            Self::None | Self::Jpeg => Box::new(packed),
            Self::WebP => Box::new(Cursor::new(webp(packed, size, bands)?)),
            Self::Lzw => Box::new(Lzw(weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8), packed)),
            Self::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(packed)),
            Self::PackBits => Box::new(PackBits { packed, left: 0, repeated: None }),
            Self::Zstandard => Box::new(ruzstd::decoding::StreamingDecoder::new(packed).map_err(damaged)?),
        })
    }
}

/// A chunk that is all opaque has no alpha of its own, though the file has.
fn webp(mut packed: impl Read, [width, height]: [usize; 2], bands: usize) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    packed.read_to_end(&mut bytes).map_err(damaged)?;
    let decoder = WebPDecoder::new(Cursor::new(bytes)).map_err(damaged)?;
    if decoder.dimensions().0 as usize != width || decoder.dimensions().1 as usize > height {
        return Err(damaged("a strip or tile has another size than the rest"));
    }
    let picture = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    Ok(if bands == 4 { picture.into_rgba8().into_raw() } else { picture.into_rgb8().into_raw() })
}

/// It needs no end code, which some writers leave out.
struct Lzw<R>(weezl::decode::Decoder, R);

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.0.decode_bytes(self.1.fill_buf()?, bytes);
            self.1.consume(step.consumed_in);
            if step.consumed_out > 0 || step.consumed_in == 0 || !matches!(step.status, Ok(LzwStatus::Ok)) {
                return Ok(step.consumed_out);
            }
        }
    }
}

/// Runs of bytes, each after a count: of bytes as they are, or negative, of times that one is repeated.
struct PackBits<R> {
    packed: R,
    left: usize,
    repeated: Option<u8>,
}

impl<R: BufRead> Read for PackBits<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut next = || {
            let mut byte = [0];
            self.packed.read_exact(&mut byte).map(|()| byte[0])
        };
        while self.left == 0 {
            (self.left, self.repeated) = match next()? as i8 {
                -128 => (0, None),
                count @ 0.. => (count as usize + 1, None),
                count => (usize::from(count.unsigned_abs()) + 1, Some(next()?)),
            };
        }
        let count = self.left.min(bytes.len());
        match self.repeated {
            Some(byte) => bytes[..count].fill(byte),
            None => self.packed.read_exact(&mut bytes[..count])?,
        }
        self.left -= count;
        Ok(count)
    }
}
