//! Pictures whose brightness, or whose colour code, is the height. Gamma and colour profiles are ignored.

use std::io::{Read, Write};
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageFormat, ImageReader};

use super::colours::{Colouring, Transparency};
use super::grid::tightest_packing;
use super::orientation::Orientation;
use super::{Grid, Problem, ReadOptions, Source, Version, check_claim, damaged, needs_formats};
use crate::disk::{has_extension, replace_file_with};
use crate::error::{Error, Result};

pub(super) const EXTENSIONS: [&str; 10] = ["png", "jpg", "jpeg", "webp", "bmp", "tga", "pgm", "tif", "tiff", "exr"];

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
    version: Version,
) -> Result<Grid, Problem> {
    // The most pixels that each format can pack into a byte.
    let cells_a_byte = match format {
        ImageFormat::Png => 8300.0,
        ImageFormat::WebP => tightest_packing(length),
        ImageFormat::Jpeg => 520.0,
        ImageFormat::Bmp | ImageFormat::Tga => 128.0,
        ImageFormat::Pnm => 8.0,
        _ => return Err(format!("is {format:?}, which is not read: export it as a grey PNG")),
    };
    if !format.reading_enabled() {
        return Err(needs_formats(&format!("{format:?}").to_uppercase()));
    }
    let is_lossy = match format {
        ImageFormat::Jpeg => check_jpeg_ends(source).map(|()| true)?,
        ImageFormat::WebP => is_lossy_webp(source)?,
        _ => false,
    };
    let top = stored_top(source, format)?;
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(image::Limits::no_limits());
    let mut decoder = reader.into_decoder().map_err(refusal)?;
    let size = check_claim(<[u32; 2]>::from(decoder.dimensions()).map(u64::from), length, cells_a_byte)?;
    let orientation = decoder.orientation().ok().and_then(|turn| Orientation::numbered(turn.to_exif().into()));
    let mut grid = heights(decoder, size, options, version)?;
    grid.declared.orientation = orientation;
    grid.note_loss(is_lossy);
    // The decoder stretches a PGM's levels to fill its type.
    if let Some(top) = top.filter(|&top| top != 255 && top != 65_535) {
        let shrink = f64::from(top) / if top < 256 { 255.0 } else { 65_535.0 };
        grid.values.iter_mut().for_each(|level| *level = (f64::from(*level) * shrink).round() as f32);
    }
    Ok(grid)
}

/// Decodes into the heights' own memory, and turns pixels into heights in place.
fn heights(
    decoder: impl ImageDecoder,
    size: [usize; 2],
    options: &ReadOptions,
    version: Version,
) -> Result<Grid, Problem> {
    let (cells, colour) = (size[0] * size[1], decoder.color_type());
    let (pixel_bytes, channels) = (usize::from(colour.bytes_per_pixel()), usize::from(colour.channel_count()));
    let (level_bytes, mut values) =
        (pixel_bytes / channels, vec![0.0_f32; (cells * pixel_bytes).div_ceil(4).max(cells)]);
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut values);
    // At the end, where no height is written before its pixel has been read.
    let start = bytes.len() - cells * pixel_bytes;
    decoder.read_image(&mut bytes[start..]).map_err(refusal)?;
    let level = |bytes: &[u8], cell: usize, channel: usize| match start + cell * pixel_bytes + channel * level_bytes {
        at if level_bytes == 1 => f32::from(bytes[at]),
        at => f32::from(u16::from_ne_bytes([bytes[at], bytes[at + 1]])),
    };
    let pixel =
        |bytes: &[u8], cell: usize| [0, 1, 2].map(|channel| level(bytes, cell, if channels < 3 { 0 } else { channel }));
    let mut transparency = Transparency::default();
    if colour.has_alpha() && version == Version::Latest {
        (0..cells).for_each(|cell| transparency.set(cell, level(bytes, cell, channels - 1)));
    }
    let mut colouring = Colouring::new(8 * level_bytes);
    let shown = (0..if channels < 3 { 0 } else { cells }).filter(|&cell| !transparency.hides(cell));
    shown.for_each(|cell| colouring.count(pixel(bytes, cell)));
    let height_of = colouring.reader(options.encoding)?;
    for cell in 0..cells {
        let height = height_of(pixel(bytes, cell));
        bytes[4 * cell..][..4].copy_from_slice(&height.to_ne_bytes());
    }
    values.truncate(cells);
    values.shrink_to_fit();
    let mut grid = Grid { level_bits: Some(8 * level_bytes), ..Grid::new(size, values) };
    grid.declared.height_unit = colouring.height_unit();
    transparency.apply(&mut grid);
    Ok(grid)
}

/// The first chunk that holds pixels says which kind it is.
fn is_lossy_webp(source: &mut impl Source) -> Result<bool, Problem> {
    let mut bytes = Vec::new();
    source.take(1 << 20).read_to_end(&mut bytes).and_then(|_| source.rewind()).map_err(damaged)?;
    Ok(bytes.windows(4).find(|tag| matches!(*tag, b"VP8 " | b"VP8L")).is_some_and(|tag| tag == b"VP8 "))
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
