//! Heights as compact text.

use std::io::{Read, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::heightmap::{Heightmap, check_sides};

/// Each height's bits less those of the one before, a plane for each of the four bytes, deflated, in Base64.
pub(super) fn packed(map: &Heightmap) -> String {
    let (count, mut previous) = (map.values().len(), 0);
    let mut planes = vec![0; 4 * count];
    for (index, height) in map.values().iter().enumerate() {
        let step = height.to_bits().wrapping_sub(std::mem::replace(&mut previous, height.to_bits()));
        step.to_le_bytes().into_iter().enumerate().for_each(|(plane, byte)| planes[plane * count + index] = byte);
    }
    let mut deflater = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    // Writing to memory cannot fail.
    BASE64_STANDARD.encode(deflater.write_all(&planes).and_then(|()| deflater.finish()).unwrap_or_default())
}

pub(super) fn unpacked(text: &str, [width, height]: [usize; 2]) -> Option<Heightmap> {
    check_sides(width, height).ok()?;
    let (count, deflated, mut planes) = (width * height, BASE64_STANDARD.decode(text).ok()?, Vec::new());
    let read = flate2::read::ZlibDecoder::new(&deflated[..]).take(4 * count as u64 + 1).read_to_end(&mut planes);
    read.ok().filter(|&length| length == 4 * count)?;
    let heights = (0..count).scan(0_u32, |bits, index| {
        *bits = bits.wrapping_add(u32::from_le_bytes([0, 1, 2, 3].map(|plane| planes[plane * count + index])));
        Some(f32::from_bits(*bits))
    });
    Heightmap::new(width, height, heights.collect()).ok()
}
