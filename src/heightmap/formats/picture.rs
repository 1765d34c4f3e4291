//! Pictures whose brightness, or whose colour code, is the height. Gamma and colour profiles are ignored.

use std::io::Cursor;
use std::path::Path;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageError, ImageFormat, ImageReader, Limits};

use super::{Grid, Written};
use crate::error::{Error, Result};
use crate::files::replace_file;
use crate::heightmap::{Heightmap, MAX_SIDE};

/// A way of packing metres into red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Encoding {
    /// −10000 + (65536 R + 256 G + B) / 10.
    TerrainRgb,
    /// 256 R + G + B / 256 − 32768.
    Terrarium,
}

impl Encoding {
    fn metres(self, [red, green, blue]: [u8; 3]) -> f32 {
        let code = f64::from(u32::from_be_bytes([0, red, green, blue]));
        match self {
            Self::TerrainRgb => (code / 10.0 - 10_000.0) as f32,
            Self::Terrarium => (code / 256.0 - 32_768.0) as f32,
        }
    }
}

/// Channels of a grey picture differ by a level or two after colour management or lossy compression.
const GREY_TOLERANCE: u8 = 4;

pub(super) fn decode(bytes: &[u8], name: &Path, encoding: Option<Encoding>) -> Result<Grid, String> {
    let picture = load(bytes, name)?;
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let values = match picture {
        DynamicImage::ImageLuma8(grey) => grey.iter().map(|&level| f32::from(level)).collect(),
        DynamicImage::ImageLuma16(grey) => grey.iter().map(|&level| f32::from(level)).collect(),
        other => from_channels(&other, encoding)?,
    };
    Ok(Grid { width, height, values })
}

fn load(bytes: &[u8], name: &Path) -> Result<DynamicImage, String> {
    // TGA has no signature, so it alone is known by its name.
    let format = image::guess_format(bytes)
        .ok()
        .or(ImageFormat::from_path(name).ok().filter(|format| *format == ImageFormat::Tga))
        .ok_or("is not a picture, whatever its name says: export the heightmap as a grey PNG")?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut limits = Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_SIDE as u32), Some(MAX_SIDE as u32));
    limits.max_alloc = Some(2 << 30);
    reader.limits(limits);
    reader.decode().map_err(|error| match error {
        ImageError::Limits(_) => format!("is too large: a side may have up to {MAX_SIDE} pixels"),
        ImageError::Unsupported(error) => format!("cannot be decoded ({error}): export it as a grey PNG"),
        error => format!("is cut off or damaged ({error}): export or copy it again"),
    })
}

fn from_channels(picture: &DynamicImage, encoding: Option<Encoding>) -> Result<Vec<f32>, String> {
    let colours = picture.to_rgb8();
    let coloured = colours.pixels().filter(|pixel| {
        let [red, green, blue] = pixel.0;
        red.abs_diff(green).max(red.abs_diff(blue)) > GREY_TOLERANCE
    });
    let is_grey = coloured.count() * 100 <= colours.pixels().len();
    let is_deep = picture.color().bytes_per_pixel() > picture.color().channel_count();
    match encoding {
        _ if is_grey && is_deep => Ok(picture.to_rgb16().pixels().map(|pixel| f32::from(pixel[0])).collect()),
        _ if is_grey => Ok(colours.pixels().map(|pixel| f32::from(pixel[0])).collect()),
        Some(encoding) => Ok(colours.pixels().map(|pixel| encoding.metres(pixel.0)).collect()),
        None => Err("is a coloured picture, not a grey heightmap. If its colours encode heights, \
                     say how with --encoding terrain-rgb or --encoding terrarium"
            .to_owned()),
    }
}

/// A grey PNG with levels from 0 to `top`, which is 255 or 65535.
pub(super) fn encode(map: &Heightmap, top: u16, range: [f32; 2]) -> Result<(Vec<u8>, Written), ImageError> {
    let (levels, written) = map.stretched(top, range);
    let (pixels, colour): (Vec<u8>, _) = match top {
        255 => (levels.map(|level| level as u8).collect(), ExtendedColorType::L8),
        _ => (levels.flat_map(u16::to_ne_bytes).collect(), ExtendedColorType::L16),
    };
    Ok((png(&pixels, [map.width(), map.height()], colour)?, written))
}

/// Writes rows of sRGB pixels as a PNG.
pub(crate) fn write_picture(path: &Path, size: [usize; 2], pixels: &[[u8; 3]]) -> Result<()> {
    check_named_png(path)?;
    let bytes = png(pixels.as_flattened(), size, ExtendedColorType::Rgb8).map_err(|error| Error::file(path, error))?;
    replace_file(path, &bytes)
}

pub(super) fn check_named_png(path: &Path) -> Result<()> {
    match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(()),
        _ => Err(Error::file(path, "would hold a PNG: end the name in .png")),
    }
}

fn png(pixels: &[u8], [width, height]: [usize; 2], colour: ExtendedColorType) -> Result<Vec<u8>, ImageError> {
    let mut bytes = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Fast, FilterType::Adaptive);
    encoder.write_image(pixels, width as u32, height as u32, colour)?;
    Ok(bytes)
}
