//! Files as the first release read them. Its recipes know their samples by those heights, so this never changes.
//!
//! It read nothing beside a file, turned nothing, and had no holes but NaN and nodata values.

use std::path::Path;

use super::binary::{Number, Samples};
use super::{Grid, Problem, ReadOptions, SRTM_VOID, Source, Version, check_claim, detect, esri, matrix, picture, raw};
use crate::disk::extension_of;
use crate::heightmap::Heightmap;
use crate::text::{decode_text, is_text};

/// Tries each way in which the file may have been read, until `accept` takes the heights. The recipe's hash tells the
/// right one, so the guesses by which it was chosen need not be kept.
pub(super) fn find<T>(
    source: &mut impl Source,
    name: &str,
    options: &ReadOptions,
    accept: impl Fn(Heightmap) -> Option<T>,
) -> Option<T> {
    let ((length, opening), extension) = (detect::opening(source).ok()?, extension_of(Path::new(name)));
    let tried = |grid: Result<Grid, Problem>| {
        let grid = grid.ok()?;
        accept(Heightmap::filling_holes(grid.sides(), 1.0, grid.values, options.nodata)?.0)
    };
    let signed = detect::decode_signed(source, (length, &opening), options, Version::First);
    let unsigned = || match esri::Dialect::of(&decode_text(&opening)) {
        _ if !is_text(&opening) && extension == "tga" => {
            picture::decode(source, length, image::ImageFormat::Tga, options, Version::First)
        }
        _ if !is_text(&opening) => Err(Problem::new()),
        Some(esri::Dialect::Esri) => esri::decode(source, length, esri::Dialect::Esri, options),
        _ => matrix::decode(source, options),
    };
    if let Some(found) = tried(signed.unwrap_or_else(unsigned)) {
        return Some(found);
    }
    let kind = raw::Kind::of(&extension).or(options.raw_size.map(|_| raw::Kind::Unknown))?;
    let numbers = if kind == raw::Kind::Unknown { vec![Number::U16, Number::F32, Number::U8] } else { kind.numbers() };
    let mut readings = numbers
        .into_iter()
        .flat_map(|number| [false, true].map(|is_big_endian| Samples { number, is_big_endian, channels: 1 }));
    readings.find_map(|samples| {
        let bytes = samples.pixel_bytes() as u64;
        let size = options.raw_size.map_or([(length / bytes).isqrt(); 2], |size| size.map(|side| side as u64));
        let size = check_claim(size, length, 1.0).ok().filter(|size| (size[0] * size[1]) as u64 * bytes == length)?;
        let mut grid = samples.read(source, size, 0).ok()?;
        grid.mark_holes(|value| kind == raw::Kind::Srtm && value == SRTM_VOID);
        tried(Ok(grid))
    })
}
