//! OpenEXR, a block at a time.

use std::io::{Seek, Write};

use exr::block::reader::ChunksReader;
use exr::meta::attribute::SampleType;
use exr::meta::header::Header;
use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage, f16};

use super::colours::Transparency;
use super::{Grid, Problem, ReadOptions, Source, Version, check_claim, damaged};
use crate::heightmap::Heightmap;

fn refusal(error: exr::error::Error) -> Problem {
    match error {
        exr::error::Error::NotSupported(what) => format!("cannot be decoded ({what}): export it with ZIP compression"),
        error => damaged(error),
    }
}

/// Words by which terrain tools and renderers name their heights.
const HEIGHT_NAMES: [&str; 5] = ["HEIGHT", "ELEVATION", "ALTITUDE", "DISPLACE", "TERRAIN"];

/// One channel of one of a file's parts.
#[derive(Clone)]
struct Channel {
    part: usize,
    index: usize,
    /// With those of its part and its layer before it.
    name: String,
}

impl Channel {
    fn all(headers: &[Header]) -> Vec<Self> {
        let of_part = |(part, header): (usize, &Header)| {
            let lead = header.own_attributes.layer_name.as_ref().map_or_else(String::new, |name| format!("{name}."));
            let names = header.channels.list.iter().map(|channel| format!("{lead}{}", channel.name));
            names.enumerate().map(|(index, name)| Self { part, index, name }).collect::<Vec<_>>()
        };
        headers.iter().enumerate().flat_map(of_part).collect()
    }

    /// The name of its layer, and its own in capitals.
    fn parts(&self) -> (&str, String) {
        let (layer, own) = self.name.rsplit_once('.').unwrap_or(("", &self.name));
        (layer, own.to_ascii_uppercase())
    }

    /// Channels are stored by name, so alpha comes first.
    fn rank(&self) -> usize {
        ["R", "Y", "*", "A"].iter().position(|&name| name == self.parts().1).unwrap_or(2)
    }

    fn is_height(&self) -> bool {
        HEIGHT_NAMES.iter().any(|word| self.name.to_ascii_uppercase().contains(word))
    }
}

/// The channel of the heights, and a note if another might have been meant.
fn choose(all: &[Channel], options: &ReadOptions, version: Version) -> Result<(Channel, Option<String>), Problem> {
    let names = || all.iter().take(12).map(|channel| format!("{:?}", channel.name)).collect::<Vec<_>>().join(", ");
    if let Some(asked) = &options.band {
        let by =
            |name: &dyn Fn(&Channel) -> String| all.iter().find(|channel| name(channel).eq_ignore_ascii_case(asked));
        let found = by(&|channel| channel.name.clone()).or_else(|| by(&|channel| channel.parts().1));
        return found
            .map(|found| (found.clone(), None))
            .ok_or_else(|| format!("has no channel {asked:?}, but {}", names()));
    }
    // A name that is the word alone beats one such as `height_mask`.
    let doubt = |channel: &Channel| match version == Version::Latest && channel.is_height() && channel.rank() < 3 {
        true => channel.name.len(),
        false => usize::MAX,
    };
    let best = all.iter().min_by_key(|channel| (doubt(channel), channel.part, channel.rank()));
    let best = best.ok_or_else(|| damaged("it has no channel"))?;
    let is_rival = |other: &Channel| {
        let (layer, own) = other.parts();
        other.name != best.name && own != "A" && (layer != best.parts().0 || !["R", "G", "B"].contains(&own.as_str()))
    };
    let note = || format!("took the channel {:?} of {} (--band NAME takes another)", best.name, names());
    Ok((best.clone(), all.iter().any(is_rival).then(note)))
}

pub(super) fn decode(
    source: &mut impl Source,
    length: u64,
    options: &ReadOptions,
    version: Version,
) -> Result<Grid, Problem> {
    let reader = exr::block::read(source, false).map_err(refusal)?;
    let all = Channel::all(reader.headers());
    let (channel, note) = choose(&all, options, version)?;
    let is_its_alpha =
        |other: &&Channel| other.part == channel.part && other.parts() == (channel.parts().0, "A".to_owned());
    let alpha = all
        .iter()
        .find(is_its_alpha)
        .map(|alpha| alpha.index)
        .filter(|&alpha| alpha != channel.index && version == Version::Latest);
    let header = reader.headers()[channel.part].clone();
    let size = check_claim([header.layer_size.0, header.layer_size.1].map(|side| side as u64), length, 4096.0)?;

    let (mut values, mut filled, mut transparency) = (vec![0.0; size[0] * size[1]], 0, Transparency::default());
    let chunks = reader.filter_chunks(false, |_, _, block| block.layer == channel.part && block.level == Vec2(0, 0));
    let copy = |_: &_, block: exr::block::UncompressedBlock| {
        let is_wanted = |index: usize| index == channel.index || Some(index) == alpha;
        for line in block.lines(&header.channels).filter(|line| is_wanted(line.location.channel)) {
            let (Vec2(column, row), count) = (line.location.position, line.location.sample_count);
            let first = row * size[0] + column;
            let cells = values.get_mut(first..).and_then(|rest| rest.get_mut(..count));
            let cells = cells.ok_or(exr::error::Error::Invalid("a block lies outside the picture".into()))?;
            let samples: Result<Vec<f32>, _> = match header.channels.list[line.location.channel].sample_type {
                SampleType::F16 => line.read_samples::<f16>().map(|sample| sample.map(f32::from)).collect(),
                SampleType::F32 => line.read_samples::<f32>().collect(),
                SampleType::U32 => line.read_samples::<u32>().map(|sample| sample.map(|level| level as f32)).collect(),
            };
            if line.location.channel == channel.index {
                cells.iter_mut().zip(samples?).for_each(|(cell, sample)| *cell = sample);
                filled += count;
            } else {
                (first..).zip(samples?).for_each(|(cell, alpha)| transparency.set(cell, alpha));
            }
        }
        Ok(())
    };
    chunks.and_then(|chunks| chunks.decompress_sequential(false, copy)).map_err(refusal)?;
    if filled != values.len() {
        return Err(damaged("some of its blocks are missing"));
    }
    let mut grid = Grid { notes: note.into_iter().collect(), ..Grid::new(size, values) };
    transparency.apply(&mut grid);
    Ok(grid)
}

/// Real heights in red, green and blue alike, with no alpha.
pub(super) fn encode(file: &mut (impl Write + Seek), map: &Heightmap) -> exr::error::UnitResult {
    let channels = SpecificChannels::rgb(|Vec2(column, row)| <(f32, f32, f32)>::from([map.at(column, row); 3]));
    let image = Image::from_encoded_channels((map.width(), map.height()), Encoding::SMALL_LOSSLESS, channels);
    image.write().non_parallel().to_buffered(file)
}
