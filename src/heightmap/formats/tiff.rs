//! TIFF, GeoTIFF and BigTIFF, a strip or a tile at a time.

mod geo_keys;
mod layout;
mod metadata;
mod rows;
mod unpack;

use std::io::{Seek, Write};

use layout::{Layout, number_of, open, refusal};
use tiff::TiffResult;
use tiff::decoder::Decoder;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, colortype};
use tiff::tags::Tag;

use super::colours::{Colouring, Transparency};
use super::{Grid, Problem, ReadOptions, SRTM_VOID, Source, Version};
use crate::heightmap::Heightmap;

/// What a picture's samples mean.
const WHITE_IS_ZERO: u16 = 0;
const RGB: u16 = 2;
const PALETTE: u16 = 3;
const LUMA_FIRST: u16 = 6;
/// The kind of a picture that is a mask at full size.
const MASK: u16 = 4;
/// The pictures of a file that are searched for its mask. The others are overviews.
const MOST_PICTURES: usize = 64;

pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    options: &ReadOptions,
    version: Version,
) -> Result<Grid, Problem> {
    let mut decoder = open(source, length)?;
    let layout = Layout::of(&mut decoder, length, version)?;
    let meaning = number_of(&mut decoder, Tag::PhotometricInterpretation)?.unwrap_or(1);
    let nodata = decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse::<f64>().ok());
    let is_coloured =
        matches!(meaning, RGB | LUMA_FIRST) && layout.bits == 8 && layout.bands >= 3 && options.band.is_none();
    // A sparse file leaves out what is all nodata, or all 0 if it has no such value.
    let blank = if is_coloured || (nodata.is_none() && version == Version::Latest) { 0.0 } else { f32::NAN };
    let mut grid = Grid::new(layout.size, vec![blank; layout.size[0] * layout.size[1]]);
    (grid.band, grid.level_bits) = (options.band_among(layout.bands)?, layout.is_whole().then_some(layout.bits));

    let alpha =
        alpha_band(&mut decoder, &layout, meaning).filter(|&alpha| alpha != grid.band && version == Version::Latest);
    let mut transparency = Transparency::default();
    if let Some(alpha) = alpha {
        layout.read_opacity(&mut decoder, alpha, &mut transparency)?;
    }
    if is_coloured {
        // Three bytes fit an `f32` exactly, so the heights' own memory holds the pixels until all are seen.
        for band in 0..3 {
            layout.read_band(&mut decoder, band, &mut grid.values, |code, level| 256.0 * code + level)?;
        }
        if let Some(level) = nodata.filter(|_| version == Version::Latest) {
            grid.mark_holes(|code| f64::from(code) == level * f64::from(0x01_01_01));
        }
        decode_colours(&mut grid, &transparency, meaning == LUMA_FIRST, options)?;
        grid.note_loss(layout.is_jpeg());
    } else {
        layout.read_band(&mut decoder, grid.band, &mut grid.values, |_, level| level)?;
        grid.note_bands(layout.bands - usize::from(alpha.is_some()), options.band.is_some());
    }
    // The nodata value of a coloured picture is a level, and no height.
    if let Some(nodata) = nodata.filter(|_| !is_coloured || version == Version::First) {
        grid.mark_nodata(nodata);
    }
    grid.mark_holes(|value| value == SRTM_VOID);
    if version == Version::First {
        return Ok(grid);
    }
    transparency.apply(&mut grid);
    match meaning {
        PALETTE => look_up(&mut decoder, &mut grid, options)?,
        WHITE_IS_ZERO => {
            grid.notes.push("shows its low numbers as white, and they were taken for low ground".to_owned())
        }
        _ => {}
    }
    metadata::declare(&mut decoder, &mut grid);
    apply_own_mask(&mut decoder, length, &mut grid)?;
    Ok(grid)
}

fn alpha_band(decoder: &mut Decoder<impl Source>, layout: &Layout, meaning: u16) -> Option<usize> {
    let extras = decoder.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    let declared = extras.iter().position(|kind| matches!(kind, 1 | 2));
    let unnamed = (extras.is_empty() && meaning == RGB && layout.bands == 4).then_some(3);
    declared.and_then(|index| (layout.bands + index).checked_sub(extras.len())).or(unnamed)
}

/// Turns cells that hold red, green and blue as one number into heights.
fn decode_colours(
    grid: &mut Grid,
    transparency: &Transparency,
    is_luma_first: bool,
    options: &ReadOptions,
) -> Result<(), Problem> {
    let pixel = |code: f32| [16, 8, 0].map(|shift| f32::from((code as u32 >> shift) as u8));
    let mut colouring = Colouring::new(8);
    let is_counted = |&(cell, code): &(usize, &f32)| !is_luma_first && !code.is_nan() && !transparency.hides(cell);
    grid.values.iter().enumerate().filter(is_counted).for_each(|(_, &code)| colouring.count(pixel(code)));
    let height_of = colouring.reader(options.encoding)?;
    grid.values.iter_mut().filter(|code| !code.is_nan()).for_each(|code| *code = height_of(pixel(*code)));
    grid.declared.height_unit = colouring.height_unit();
    Ok(())
}

/// Turns the numbers of a palette's colours into the heights of those colours.
fn look_up(decoder: &mut Decoder<impl Source>, grid: &mut Grid, options: &ReadOptions) -> Result<(), Problem> {
    // All the reds, then all the greens, and then all the blues.
    let levels = decoder.get_tag_u16_vec(Tag::ColorMap).map_err(refusal)?;
    let (count, shift) = (levels.len() / 3, if levels.iter().any(|&level| level > 255) { 8 } else { 0 });
    let level =
        |band: usize, index: usize| f32::from(levels.get(band * count + index).map_or(0, |level| level >> shift));
    for cell in grid.values.iter_mut().filter(|cell| !cell.is_nan()) {
        *cell = (0..3).fold(0.0, |code, band| 256.0 * code + level(band, (*cell as usize).min(count)));
    }
    decode_colours(grid, &Transparency::default(), false, options)
}

fn apply_own_mask(decoder: &mut Decoder<impl Source>, length: u64, grid: &mut Grid) -> Result<(), Problem> {
    for _ in 0..MOST_PICTURES {
        if !decoder.more_images() {
            break;
        }
        if let Err(error) = decoder.next_image() {
            grid.notes.push(format!("any mask that it has was ignored, since its next picture {}", refusal(error)));
            break;
        }
        if number_of(decoder, Tag::NewSubfileType)? == Some(MASK) {
            return mask_with(decoder, length, grid);
        }
    }
    Ok(())
}

/// Makes holes of what the mask in a `.msk` file hides.
pub(super) fn apply_mask(source: &mut impl Source, length: u64, grid: &mut Grid) -> Result<(), Problem> {
    mask_with(&mut open(source, length)?, length, grid)
}

fn mask_with(decoder: &mut Decoder<impl Source>, length: u64, grid: &mut Grid) -> Result<(), Problem> {
    let (layout, mut transparency) = (Layout::of(decoder, length, Version::Latest)?, Transparency::default());
    if layout.size != grid.sides() {
        return Err(format!("has a mask of another size, {}×{}", layout.size[0], layout.size[1]));
    }
    layout.read_opacity(decoder, grid.band.min(layout.bands - 1), &mut transparency)?;
    transparency.apply(grid);
    Ok(())
}

/// One band of real heights, with the cell size as a GeoTIFF has it.
pub(super) fn encode(file: &mut (impl Write + Seek), map: &Heightmap) -> TiffResult<()> {
    let mut encoder = TiffEncoder::new(file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = encoder.new_image::<colortype::Gray32Float>(map.width() as u32, map.height() as u32)?;
    let cell = f64::from(map.cell_size());
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..])?;
    image.encoder().write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 0.0, cell * map.height() as f64, 0.0][..])?;
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, geo_keys::IN_METRES.as_flattened())?;
    image.write_data(map.values())
}
