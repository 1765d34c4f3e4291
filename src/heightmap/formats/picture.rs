//! Pictures whose brightness, or whose colour code, is the height. Gamma and colour profiles are ignored.

use std::io::Write;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};
use serde::{Deserialize, Serialize};

use super::{Grid, Problem, ReadOptions, Source, check_claim, damaged, needs_formats};
use crate::disk::{has_extension, replace_file_with};
use crate::error::{Error, Result};

pub(super) const EXTENSIONS: [&str; 9] = ["png", "jpg", "jpeg", "bmp", "tga", "pgm", "tif", "tiff", "exr"];

/// A way of packing metres into red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Encoding {
    /// −10000 + (65536 R + 256 G + B) / 10.
    TerrainRgb,
    /// 256 R + G + B / 256 − 32768.
    Terrarium,
}

/// How the pixels of a picture with three or more channels become heights.
#[derive(Clone, Copy)]
pub(super) struct Colouring {
    /// The level that stands for one of 255.
    pub step: f32,
    pub coloured: usize,
    pub pixels: usize,
}

impl Colouring {
    /// Channels of a grey picture differ by a level or two after colour management or lossy compression.
    const GREY_TOLERANCE: f32 = 4.0;

    pub fn new(bits: usize) -> Self {
        Self { step: if bits == 16 { 257.0 } else { 1.0 }, coloured: 0, pixels: 0 }
    }

    pub fn count(&mut self, [red, green, blue]: [f32; 3]) {
        self.coloured += usize::from((red - green).abs().max((red - blue).abs()) > Self::GREY_TOLERANCE * self.step);
        self.pixels += 1;
    }

    /// Once every pixel is counted, what gives a pixel's height.
    pub fn reader(self, encoding: Option<Encoding>) -> Result<impl Fn([f32; 3]) -> f32, Problem> {
        let is_grey = self.coloured * 100 <= self.pixels;
        if !is_grey && encoding.is_none() {
            return Err("is a coloured picture, not a grey heightmap. If its colours encode heights, \
                        say how with --encoding terrain-rgb or --encoding terrarium"
                .to_owned());
        }
        Ok(move |pixel: [f32; 3]| {
            let code = || pixel.iter().fold(0.0, |code, level| 256.0 * code + f64::from((level / self.step).round()));
            match encoding.filter(|_| !is_grey) {
                None => pixel[0],
                Some(Encoding::TerrainRgb) => (code() / 10.0 - 10_000.0) as f32,
                Some(Encoding::Terrarium) => (code() / 256.0 - 32_768.0) as f32,
            }
        })
    }
}

pub(super) fn format_of(opening: &[u8]) -> Option<ImageFormat> {
    match opening {
        // Text can begin with these letters too.
        [b'B', b'M', ..] => opening.get(15..18).is_some_and(|size| size == [0; 3]).then_some(ImageFormat::Bmp),
        [b'P', b'1'..=b'7', rest @ ..] => {
            let word = rest.split(u8::is_ascii_whitespace).find(|word| !word.is_empty()).unwrap_or_default();
            let is_header = word.starts_with(b"#") || word.iter().all(u8::is_ascii_digit) || word == b"WIDTH";
            (is_header && rest.first().is_some_and(u8::is_ascii_whitespace)).then_some(ImageFormat::Pnm)
        }
        [b'G', b'I', b'F', b'8', ..] => Some(ImageFormat::Gif),
        _ => image::guess_format(opening)
            .ok()
            .filter(|format| matches!(format, ImageFormat::Png | ImageFormat::Jpeg | ImageFormat::WebP)),
    }
}

/// Whether a file begins as a picture does.
pub(crate) fn is_picture(opening: &[u8]) -> bool {
    format_of(opening).is_some()
}

fn refusal(error: ImageError) -> Problem {
    match error {
        ImageError::Unsupported(error) => format!("cannot be decoded ({error}): export it as a grey PNG"),
        error => damaged(error),
    }
}

pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    format: ImageFormat,
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    // The most pixels that each format can pack into a byte.
    let cells_a_byte = match format {
        ImageFormat::Png => 8300.0,
        ImageFormat::Jpeg => 520.0,
        ImageFormat::Bmp | ImageFormat::Tga => 128.0,
        ImageFormat::Pnm => 8.0,
        _ => return Err(format!("is {format:?}, which is not read: export it as a grey PNG")),
    };
    if !format.reading_enabled() {
        return Err(needs_formats(&format!("{format:?}").to_uppercase()));
    }
    if format == ImageFormat::Jpeg {
        check_jpeg_ends(source)?;
    }
    let top = stored_top(source, format)?;
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(image::Limits::no_limits());
    let decoder = reader.into_decoder().map_err(refusal)?;
    let size = check_claim(<[u32; 2]>::from(decoder.dimensions()).map(u64::from), length, cells_a_byte)?;
    let mut grid = Grid::new(size, heights(decoder, size[0] * size[1], options)?);
    // The decoder stretches a PGM's levels to fill its type.
    if let Some(top) = top.filter(|&top| top != 255 && top != 65_535) {
        let shrink = f64::from(top) / if top < 256 { 255.0 } else { 65_535.0 };
        grid.values.iter_mut().for_each(|level| *level = (f64::from(*level) * shrink).round() as f32);
    }
    Ok(grid)
}

/// Decodes into the heights' own memory, and turns pixels into heights in place.
fn heights(decoder: impl ImageDecoder, cells: usize, options: &ReadOptions) -> Result<Vec<f32>, Problem> {
    let (pixel_bytes, channels) =
        (usize::from(decoder.color_type().bytes_per_pixel()), usize::from(decoder.color_type().channel_count()));
    let (level_bytes, mut values) =
        (pixel_bytes / channels, vec![0.0_f32; (cells * pixel_bytes).div_ceil(4).max(cells)]);
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut values);
    // At the end, where no height is written before its pixel has been read.
    let start = bytes.len() - cells * pixel_bytes;
    decoder.read_image(&mut bytes[start..]).map_err(refusal)?;
    let pixel = |bytes: &[u8], cell: usize| {
        [0, 1, 2].map(|channel| {
            match start + cell * pixel_bytes + if channels < 3 { 0 } else { channel * level_bytes } {
                at if level_bytes == 1 => f32::from(bytes[at]),
                at => f32::from(u16::from_ne_bytes([bytes[at], bytes[at + 1]])),
            }
        })
    };
    let mut colouring = Colouring::new(8 * level_bytes);
    (0..cells).filter(|_| channels >= 3).for_each(|cell| colouring.count(pixel(bytes, cell)));
    let height_of = colouring.reader(options.encoding)?;
    for cell in 0..cells {
        let height = height_of(pixel(bytes, cell));
        bytes[4 * cell..][..4].copy_from_slice(&height.to_ne_bytes());
    }
    values.truncate(cells);
    values.shrink_to_fit();
    Ok(values)
}

/// The decoder makes up the rest of a JPEG that is cut off.
fn check_jpeg_ends(source: &mut impl Source) -> Result<(), Problem> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).and_then(|_| source.rewind()).map_err(damaged)?;
    let last = |marker: u8| bytes.windows(2).rposition(|pair| pair == [0xff, marker]);
    if last(0xd9) > last(0xda) { Ok(()) } else { Err(damaged("it has no end marker")) }
}

/// The level that stands for white, if the format lets a file choose it.
#[cfg_attr(not(feature = "formats"), expect(unused_variables, reason = "only PGM does"))]
fn stored_top(source: &mut impl Source, format: ImageFormat) -> Result<Option<u32>, Problem> {
    #[cfg(feature = "formats")]
    if format == ImageFormat::Pnm {
        let top = image::codecs::pnm::PnmDecoder::new(&mut *source).map_err(refusal)?.header().maximal_sample();
        return source.rewind().map(|()| Some(top)).map_err(damaged);
    }
    Ok(None)
}

/// The pixels of a PNG, row by row.
pub(crate) enum Pixels<'a> {
    Grey(&'a [u8]),
    DeepGrey(&'a [u16]),
    Colour(&'a [[u8; 3]]),
    WithAlpha(&'a [[u8; 4]]),
}

pub(super) fn encode(file: &mut impl Write, [width, height]: [usize; 2], pixels: Pixels) -> std::io::Result<()> {
    let (bytes, colour) = match pixels {
        Pixels::Grey(levels) => (levels, ExtendedColorType::L8),
        Pixels::DeepGrey(levels) => (bytemuck::cast_slice(levels), ExtendedColorType::L16),
        Pixels::Colour(colours) => (colours.as_flattened(), ExtendedColorType::Rgb8),
        Pixels::WithAlpha(colours) => (colours.as_flattened(), ExtendedColorType::Rgba8),
    };
    let encoder = PngEncoder::new_with_quality(file, CompressionType::Fast, FilterType::Adaptive);
    encoder.write_image(bytes, width as u32, height as u32, colour).map_err(std::io::Error::other)
}

pub(crate) fn write_picture(path: &Path, size: [usize; 2], pixels: Pixels) -> Result<()> {
    if !has_extension(path, "png") {
        return Err(Error::file(path, "would hold a PNG: end the name in .png"));
    }
    replace_file_with(path, |file| encode(file, size, pixels))
}
