//! OpenEXR, a block at a time.

use std::io::{Seek, Write};

use exr::block::reader::ChunksReader;
use exr::meta::attribute::SampleType;
use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage, f16};

use super::{Grid, Problem, Source, check_claim, damaged};
use crate::heightmap::Heightmap;

fn refusal(error: exr::error::Error) -> Problem {
    match error {
        exr::error::Error::NotSupported(what) => format!("cannot be decoded ({what}): export it with ZIP compression"),
        error => damaged(error),
    }
}

pub(super) fn decode(source: &mut impl Source, length: u64) -> Result<Grid, Problem> {
    let reader = exr::block::read(source, false).map_err(refusal)?;
    let header = reader.headers().first().ok_or_else(|| damaged("it has no layer"))?.clone();
    let size = check_claim([header.layer_size.0, header.layer_size.1].map(|side| side as u64), length, 4096.0)?;
    // Channels are stored by name, so alpha comes first. A layer's name may stand before a channel's own.
    let names: Vec<_> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let own_name = |index: usize| names[index].rsplit('.').next().unwrap_or_default().to_ascii_uppercase();
    let rank = |&index: &usize| ["R", "Y", "*", "A"].iter().position(|&name| name == own_name(index)).unwrap_or(2);
    let channel = (0..names.len()).min_by_key(rank).ok_or_else(|| damaged("it has no channel"))?;

    let (mut values, mut filled) = (vec![0.0; size[0] * size[1]], 0);
    let chunks =
        reader.filter_chunks(false, |_, _, block| block.layer == 0 && block.level == Vec2(0, 0)).map_err(refusal)?;
    let copy = |_: &_, block: exr::block::UncompressedBlock| {
        for line in block.lines(&header.channels).filter(|line| line.location.channel == channel) {
            let (Vec2(column, row), count) = (line.location.position, line.location.sample_count);
            let cells = values.get_mut(row * size[0] + column..).and_then(|rest| rest.get_mut(..count));
            let cells = cells.ok_or(exr::error::Error::Invalid("a block lies outside the picture".into()))?;
            let samples: Result<Vec<f32>, _> = match header.channels.list[channel].sample_type {
                SampleType::F16 => line.read_samples::<f16>().map(|sample| sample.map(f32::from)).collect(),
                SampleType::F32 => line.read_samples::<f32>().collect(),
                SampleType::U32 => line.read_samples::<u32>().map(|sample| sample.map(|level| level as f32)).collect(),
            };
            cells.iter_mut().zip(samples?).for_each(|(cell, sample)| *cell = sample);
            filled += count;
        }
        Ok(())
    };
    chunks.decompress_sequential(false, copy).map_err(refusal)?;
    if filled != values.len() {
        return Err(damaged("some of its blocks are missing"));
    }
    Ok(Grid::new(size, values))
}

/// Real heights in red, green and blue alike, with no alpha.
pub(super) fn encode(file: &mut (impl Write + Seek), map: &Heightmap) -> exr::error::UnitResult {
    let channels = SpecificChannels::rgb(|Vec2(column, row)| <(f32, f32, f32)>::from([map.at(column, row); 3]));
    let image = Image::from_encoded_channels((map.width(), map.height()), Encoding::SMALL_LOSSLESS, channels);
    image.write().non_parallel().to_buffered(file)
}
