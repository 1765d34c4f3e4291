//! How a picture's samples lie in strips or tiles, and reading one band of them.

use std::io::{Read, SeekFrom};

use tiff::TiffError;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::{ByteOrder, Tag};

use super::rows::Rows;
use super::unpack::Compression;
use crate::heightmap::formats::colours::Transparency;
use crate::heightmap::formats::grid::tightest_packing;
use crate::heightmap::formats::{MAX_SIDE, Problem, Source, Version, check_claim, damaged};

pub(super) fn refusal(error: TiffError) -> Problem {
    match error {
        TiffError::UnsupportedError(error) => {
            format!("cannot be decoded ({error}): export it as one band, with LZW or deflate")
        }
        error => damaged(error),
    }
}

pub(super) fn open<S: Source>(source: S, length: u64) -> Result<Decoder<S>, Problem> {
    let mut limits = Limits::default();
    // One strip can be the whole picture, but cannot be more than the file unpacks to.
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
        ((length as usize).saturating_mul(4096), length as usize);
    Ok(Decoder::new(source).map_err(refusal)?.with_limits(limits))
}

/// The first number of a tag.
pub(super) fn number_of(decoder: &mut Decoder<impl Source>, tag: Tag) -> Result<Option<u16>, Problem> {
    Ok(decoder.find_tag_unsigned_vec::<u16>(tag).map_err(refusal)?.and_then(|all| all.first().copied()))
}

pub(super) struct Layout {
    pub size: [usize; 2],
    pub bands: usize,
    pub bits: usize,
    /// The width and height of a strip or a tile.
    chunk: [usize; 2],
    offsets: Vec<u64>,
    /// The bytes of each chunk. With 0 it is left out of a sparse file.
    lengths: Vec<u64>,
    is_planar: bool,
    compression: Compression,
    rows: Rows,
    /// Whether the `tiff` crate decodes the chunks. It turns a picture's levels over if its white is 0, fails on many
    /// LZW tiles that overhang the edge, and reads no masks, so it is left only JPEG.
    is_for_crate: bool,
    undoes_inversion: bool,
}

impl Layout {
    pub fn of(decoder: &mut Decoder<impl Source>, length: u64, version: Version) -> Result<Self, Problem> {
        let tags = match decoder.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [offsets, lengths] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(refusal));
        let (offsets, lengths, claimed) = (offsets?, lengths?, decoder.dimensions().map_err(refusal)?);
        let is_big_endian = decoder.byte_order() == ByteOrder::BigEndian;
        let mut number = |tag| number_of(decoder, tag).map(|found| found.unwrap_or(1));
        let (bands, is_planar) = (usize::from(number(Tag::SamplesPerPixel)?), number(Tag::PlanarConfiguration)? == 2);
        let (compression, bits) =
            (Compression::numbered(number(Tag::Compression)?)?, number(Tag::BitsPerSample)?.into());
        let together = if is_planar { 1 } else { bands };
        let rows = Rows::new(bits, number(Tag::SampleFormat)?, number(Tag::Predictor)?, is_big_endian, together)?;
        let is_inverted = number(Tag::PhotometricInterpretation)? == 0;

        let cells_a_byte = match compression {
            _ if lengths.contains(&0) => tightest_packing(length),
            Compression::None => 8.0,
            Compression::Zstandard | Compression::WebP => tightest_packing(length),
            _ => 8300.0,
        };
        let size = check_claim(<[u32; 2]>::from(claimed).map(u64::from), length, cells_a_byte)?;
        if offsets.iter().zip(&lengths).any(|(offset, bytes)| offset.saturating_add(*bytes) > length) {
            return Err(damaged("a strip or tile lies past its end"));
        }
        let chunk = <[u32; 2]>::from(decoder.chunk_dimensions()).map(|side| (side as usize).max(1));
        // Wide tiles, many bands and chunks that share their bytes could all make a small file take for ever.
        let unpacked = rows.bytes(chunk[0]) as f64 * (size[0].div_ceil(chunk[0]) * size[1]) as f64;
        let most = (8.0 * cells_a_byte * length as f64).min(9.0 * (MAX_SIDE * MAX_SIDE) as f64);
        let packed: f64 = lengths.iter().map(|&bytes| bytes as f64).sum();
        if unpacked > most || rows.bytes(chunk[0]) > 1 << 24 || packed > (1 << 28) as f64 + length as f64 {
            return Err(damaged("its strips or tiles claim more than it can hold"));
        }
        let was_ours = compression == Compression::Lzw && matches!(bits, 8 | 16 | 32 | 64);
        let is_for_crate = compression == Compression::Jpeg || (version == Version::First && !was_ours);
        let undoes_inversion = is_inverted && version == Version::Latest;
        Ok(Self {
            size,
            bands,
            bits,
            chunk,
            offsets,
            lengths,
            is_planar,
            compression,
            rows,
            is_for_crate,
            undoes_inversion,
        })
    }

    pub fn is_whole(&self) -> bool {
        !self.rows.is_float()
    }

    pub fn is_jpeg(&self) -> bool {
        self.compression == Compression::Jpeg
    }

    /// Sets each cell to `merge` of what it holds and its sample of one band.
    pub fn read_band(
        &self,
        decoder: &mut Decoder<impl Source>,
        band: usize,
        cells: &mut [f32],
        merge: impl Fn(f32, f32) -> f32,
    ) -> Result<(), Problem> {
        self.for_each_run(decoder, band, &mut |first, count, samples| {
            let pairs = cells[first..][..count].iter_mut().zip(samples.unwrap_or_default());
            pairs.for_each(|(cell, &sample)| *cell = merge(*cell, sample));
        })
    }

    pub fn read_opacity(
        &self,
        decoder: &mut Decoder<impl Source>,
        band: usize,
        transparency: &mut Transparency,
    ) -> Result<(), Problem> {
        self.for_each_run(decoder, band, &mut |first, count, samples| {
            let alpha = |index: usize| samples.and_then(|samples| samples.get(index).copied()).unwrap_or(0.0);
            (0..count).for_each(|index| transparency.set(first + index, alpha(index)));
        })
    }

    /// Visits each row of each chunk: its first cell, its length, and its samples unless the file leaves them out.
    fn for_each_run(
        &self,
        decoder: &mut Decoder<impl Source>,
        band: usize,
        visit: &mut dyn FnMut(usize, usize, Option<&[f32]>),
    ) -> Result<(), Problem> {
        let [across, down] = [0, 1].map(|axis| self.size[axis].div_ceil(self.chunk[axis]));
        let (first, offset) = if self.is_planar { (band * across * down, 0) } else { (0, band) };
        let (mut bytes, mut samples) = (vec![0; self.rows.bytes(self.chunk[0])], Vec::new());
        for chunk in 0..across * down {
            let place = self.offsets.get(first + chunk).zip(self.lengths.get(first + chunk));
            let (&start, &length) = place.ok_or_else(|| damaged("a strip or tile is missing"))?;
            let corner = [chunk % across * self.chunk[0], chunk / across * self.chunk[1]];
            let [width, height] = [0, 1].map(|axis| self.chunk[axis].min(self.size[axis] - corner[axis]));
            let mut take = |row: usize, samples: Option<&[f32]>| {
                visit((corner[1] + row) * self.size[0] + corner[0], width, samples)
            };
            if length == 0 {
                (0..height).for_each(|row| take(row, None));
            } else if self.is_for_crate {
                let all = self.decoded_by_crate(decoder, first + chunk)?;
                // The decoder leaves out bands that it takes for extras.
                let stride = if self.is_planar { 1 } else { (all.len() / (width * height)).max(1) };
                for (row, pixels) in all.chunks(width * stride).take(height).enumerate() {
                    take(row, Some(&pixels.iter().skip(offset).step_by(stride).copied().collect::<Vec<_>>()));
                }
            } else {
                decoder.inner().seek(SeekFrom::Start(start)).map_err(damaged)?;
                let mut unpacked = self.compression.reader(decoder.inner().take(length), self.chunk, self.bands)?;
                for row in 0..height {
                    unpacked.read_exact(&mut bytes).map_err(|error| damaged(format!("in a strip or tile, {error}")))?;
                    self.rows.decode(&mut bytes, offset, width, &mut samples);
                    take(row, Some(&samples));
                }
            }
        }
        Ok(())
    }

    fn decoded_by_crate(&self, decoder: &mut Decoder<impl Source>, chunk: usize) -> Result<Vec<f32>, Problem> {
        macro_rules! floats {
            ($($kind:ident),*) => {
                match decoder.read_chunk(chunk as u32).map_err(refusal)? {
                    DecodingResult::U8(levels) if self.undoes_inversion => levels.into_iter().map(|level| f32::from(!level)).collect(),
                    DecodingResult::F16(levels) => levels.into_iter().map(f32::from).collect(),
                    DecodingResult::F32(levels) => levels,
                    $(DecodingResult::$kind(levels) => levels.into_iter().map(|level| level as f32).collect(),)*
                }
            };
        }
        Ok(floats!(U8, U16, U32, U64, I8, I16, I32, I64, F64))
    }
}
