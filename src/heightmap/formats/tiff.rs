//! TIFF, GeoTIFF and BigTIFF, a strip or a tile at a time.

mod lzw;

use std::io::{Seek, Write};

use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, colortype};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::picture::Colouring;
use super::{Grid, METRES_A_DEGREE, Problem, ReadOptions, SRTM_VOID, Source, check_claim, damaged};
use crate::heightmap::Heightmap;

fn refusal(error: TiffError) -> Problem {
    match error {
        TiffError::UnsupportedError(error) => {
            format!("cannot be decoded ({error}): export it as one band, with LZW or deflate")
        }
        error => damaged(error),
    }
}

/// How a file's samples are laid out.
struct Layout {
    size: [usize; 2],
    /// The width and height of a strip or a tile.
    chunk: [usize; 2],
    offsets: Vec<u64>,
    /// The bytes of each chunk. With 0 it is left out of a sparse file.
    lengths: Vec<u64>,
    bands: usize,
    is_planar: bool,
    lzw: Option<lzw::Samples>,
}

pub(super) fn decode(source: &mut impl Source, length: u64, options: &ReadOptions) -> Result<Grid, Problem> {
    let mut limits = Limits::default();
    // One strip can be the whole picture, but cannot be more than the file unpacks to.
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
        ((length as usize).saturating_mul(4096), length as usize);
    let mut decoder = Decoder::new(source).map_err(refusal)?.with_limits(limits);
    let layout = Layout::of(&mut decoder, length)?;
    let mut grid = Grid::new(layout.size, vec![f32::NAN; layout.size[0] * layout.size[1]]);
    match decoder.colortype().map_err(refusal)? {
        tiff::ColorType::RGB(8) | tiff::ColorType::RGBA(8) | tiff::ColorType::YCbCr(8) => {
            // Three bytes fit an `f32` exactly, so the heights' own memory holds the pixels until all are seen.
            grid.values.fill(0.0);
            for band in 0..3 {
                layout.read_band(&mut decoder, band, &mut grid.values, |code, level| 256.0 * code + level)?;
            }
            let pixel = |code: f32| [16, 8, 0].map(|shift| f32::from((code as u32 >> shift) as u8));
            let mut colouring = Colouring::new(8);
            let is_luma_first = matches!(decoder.colortype(), Ok(tiff::ColorType::YCbCr(_)));
            grid.values.iter().filter(|_| !is_luma_first).for_each(|&code| colouring.count(pixel(code)));
            let height_of = colouring.reader(options.encoding)?;
            grid.values.iter_mut().for_each(|code| *code = height_of(pixel(*code)));
        }
        tiff::ColorType::Gray(..8) => return Err("has fewer than 8 bits a pixel: export it with 16".to_owned()),
        _ => {
            layout.read_band(&mut decoder, 0, &mut grid.values, |_, level| level)?;
            grid.notes.extend((layout.bands > 1).then(|| format!("took the first of its {} bands", layout.bands)));
        }
    }
    let declared = decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse::<f64>().ok());
    // The tag is text, and may have lost its last digits.
    let is_declared =
        |value: f32| declared.is_some_and(|nodata| (f64::from(value) - nodata).abs() <= 5e-7 * nodata.abs());
    grid.mark_holes(|value| value == SRTM_VOID || is_declared(value));
    grid.cell_size = cell_size(&mut decoder);
    Ok(grid)
}

fn cell_size(decoder: &mut Decoder<impl Source>) -> Option<f64> {
    const IN_DEGREES: [u16; 4] = [1024, 0, 1, 2];
    let keys = decoder.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default();
    let unit = if keys.as_chunks().0.contains(&IN_DEGREES) { METRES_A_DEGREE } else { 1.0 };
    Some(unit * decoder.get_tag_f64_vec(Tag::ModelPixelScaleTag).ok()?.get(1)?)
}

impl Layout {
    fn of(decoder: &mut Decoder<impl Source>, length: u64) -> Result<Self, Problem> {
        let tags = match decoder.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [offsets, lengths] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(refusal));
        let (offsets, lengths, claimed) = (offsets?, lengths?, decoder.dimensions().map_err(refusal)?);
        let mut number = |tag| decoder.find_tag_unsigned::<u16>(tag).map(|found| found.unwrap_or(1)).map_err(refusal);
        let (bands, is_planar) = (number(Tag::SamplesPerPixel)?.into(), number(Tag::PlanarConfiguration)? == 2);
        let cells_a_byte = if number(Tag::Compression)? == 1 && !lengths.contains(&0) { 8.0 } else { 4096.0 };
        let size = check_claim(<[u32; 2]>::from(claimed).map(u64::from), length, cells_a_byte)?;
        if offsets.iter().zip(&lengths).any(|(offset, bytes)| offset.saturating_add(*bytes) > length) {
            return Err(damaged("a strip or tile lies past its end"));
        }
        let chunk = <[u32; 2]>::from(decoder.chunk_dimensions()).map(|side| (side as usize).max(1));
        Ok(Self { size, chunk, offsets, lengths, bands, is_planar, lzw: lzw::Samples::of(decoder).map_err(refusal)? })
    }

    /// Sets each cell to `merge` of what it holds and its sample of one band.
    fn read_band(
        &self,
        decoder: &mut Decoder<impl Source>,
        band: usize,
        cells: &mut [f32],
        merge: impl Fn(f32, f32) -> f32,
    ) -> Result<(), Problem> {
        let [across, down] = [0, 1].map(|axis| self.size[axis].div_ceil(self.chunk[axis]));
        let (first, offset) = if self.is_planar { (band * across * down, 0) } else { (0, band) };
        for chunk in 0..across * down {
            let place = self.offsets.get(first + chunk).zip(self.lengths.get(first + chunk));
            let (&start, &length) = place.ok_or_else(|| damaged("a strip or tile is missing"))?;
            let corner = [chunk % across * self.chunk[0], chunk / across * self.chunk[1]];
            let [width, height] = [0, 1].map(|axis| self.chunk[axis].min(self.size[axis] - corner[axis]));
            let mut take = |row: usize, samples: &mut dyn Iterator<Item = f32>| {
                let cells = &mut cells[(corner[1] + row) * self.size[0] + corner[0]..][..width];
                cells.iter_mut().zip(samples).for_each(|(cell, sample)| *cell = merge(*cell, sample));
            };
            if length == 0 {
                continue;
            } else if let Some(lzw) = &self.lzw {
                let bands = if self.is_planar { 1 } else { self.bands.max(1) };
                lzw.read(decoder.inner(), [start, length], [self.chunk[0], height, bands], |row, samples| {
                    take(row, &mut samples.iter().skip(offset).step_by(bands).copied());
                })?;
                continue;
            }
            let samples = decoder.read_chunk((first + chunk) as u32).map_err(refusal)?;
            macro_rules! copy {
                ($($kind:ident => $level:expr),*) => {
                    match samples {
                        $(DecodingResult::$kind(samples) => {
                            // The decoder leaves out bands that it takes for extras.
                            let stride = if self.is_planar { 1 } else { (samples.len() / (width * height)).max(1) };
                            for (row, samples) in samples.chunks(width * stride).take(height).enumerate() {
                                take(row, &mut samples.iter().skip(offset).step_by(stride).copied().map($level));
                            }
                        })*
                    }
                };
            }
            copy!(
                U8 => f32::from, U16 => f32::from, I8 => f32::from, I16 => f32::from, F16 => f32::from, F32 => f32::from,
                U32 => |level| level as f32, U64 => |level| level as f32, I32 => |level| level as f32,
                I64 => |level| level as f32, F64 => |level| level as f32
            );
        }
        Ok(())
    }
}

/// One band of real heights, with the cell size as a GeoTIFF has it.
pub(super) fn encode(file: &mut (impl Write + Seek), map: &Heightmap) -> TiffResult<()> {
    let mut encoder = TiffEncoder::new(file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = encoder.new_image::<colortype::Gray32Float>(map.width() as u32, map.height() as u32)?;
    let cell = f64::from(map.cell_size());
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..])?;
    image.encoder().write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 0.0, cell * map.height() as f64, 0.0][..])?;
    image.write_data(map.values())
}
