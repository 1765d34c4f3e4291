//! Binary grids with a `.hdr` beside them, in ESRI's words or in ENVI's: `.bil`, `.bip`, `.bsq` and `.flt`.

mod envi;
mod esri;
mod layout;

use layout::Layout;

use super::binary::{Number, Samples};
use super::raw::{Excerpt, byte_orders, restore_sign};
use super::{Grid, Problem, ReadOptions, SRTM_VOID, Source, check_claim};

/// The extensions of files that cannot be read without a header.
pub(super) const EXTENSIONS: [&str; 4] = ["bil", "bip", "bsq", "flt"];

/// Whether a `.hdr` is one of these. Pictures of high dynamic range have the same extension.
pub(super) fn is_header(text: &str) -> bool {
    envi::is_header(text) || esri::is_header(text)
}

/// `name` is that of the `header`, and `extension` the file's own.
pub(super) fn decode(
    source: &mut impl Source,
    (length, extension): (u64, &str),
    (name, header): (&str, &str),
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    let layout = if envi::is_header(header) { envi::parse(header) } else { esri::parse(header, length, extension) };
    let layout = layout.map_err(|problem| format!("has a header, {name}, which {problem}"))?;
    let (size, band) = (check_claim(layout.size, length, 1.0)?, options.band_among(layout.bands as usize)?);
    let (start, stride, channels) = layout.place_of(band as u64);
    let end =
        Some(layout.end()).filter(|&end| end <= length && stride >= layout.size[0] * layout.number.bytes() as u64);
    let [width, height] = size;
    let end = end
        .ok_or_else(|| format!("is cut off: its {length} bytes cannot hold the {width}×{height} heights of {name}"))?;

    let number = options.signed.map_or(layout.number, |is_signed| layout.number.with_sign(is_signed));
    let as_order = |&is_big_endian: &bool| Samples { number, is_big_endian, channels };
    let samples = match (byte_orders(options), layout.is_big_endian) {
        ([given], _) => as_order(given),
        (_, Some(declared)) => as_order(&declared),
        _ => {
            let excerpt = Excerpt::of(source, layout.skipped..end)?;
            let bits = |is_big_endian| excerpt.bits(Samples { number, is_big_endian, channels: 1 });
            as_order(&(bits(true) < bits(false)))
        }
    };
    let mut grid = samples.read_spaced(source, size, start, stride)?;
    if number == Number::U16 && !layout.declares_sign && options.signed.is_none() {
        restore_sign(&mut grid);
    }
    grid.note_bands(layout.bands as usize, options.band.is_some());
    grid.mark_holes(|value| value == SRTM_VOID);
    layout.nodata.into_iter().for_each(|nodata| grid.mark_nodata(nodata));
    let Layout { scales, offsets, mut declared, .. } = layout;
    (declared.scale, declared.offset) = (scales.get(band).copied(), offsets.get(band).copied());
    Ok(Grid { band, declared, ..grid })
}
