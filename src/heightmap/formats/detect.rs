//! Which decoder a file needs.

use std::io::{Read, SeekFrom};
use std::path::Path;

use super::points::Likelihood;
use super::sidecars::{self, Sidecars};
use super::{Grid, Problem, ReadOptions, Source, Version, damaged};
use super::{bands, esri, foreign, matrix, picture, points, raw, surfer, terragen};
use crate::disk::extension_of;
use crate::text::{decode_text, is_text};

/// Enough of a file to tell what it is.
pub(crate) const OPENING: u64 = 1 << 16;

/// Whether files with this extension are bare numbers, whatever those happen to spell.
pub(crate) fn is_raw_extension(extension: &str) -> bool {
    raw::Kind::of(extension).is_some() || bands::EXTENSIONS.contains(&extension)
}

/// A file's length and its first bytes. It is left at its start.
pub(super) fn opening(source: &mut impl Source) -> Result<(u64, Vec<u8>), Problem> {
    let (length, mut opening) = (source.seek(SeekFrom::End(0)).map_err(damaged)?, Vec::new());
    source
        .rewind()
        .and_then(|()| source.take(OPENING).read_to_end(&mut opening))
        .and_then(|_| source.rewind())
        .map_err(damaged)?;
    if opening.is_empty() { Err("is empty: export or copy it again".to_owned()) } else { Ok((length, opening)) }
}

/// Decodes a file of one of the formats that every version has known by their signatures, or gives `None`.
pub(super) fn decode_signed(
    source: &mut impl Source,
    (length, opening): (u64, &[u8]),
    options: &ReadOptions,
    version: Version,
) -> Option<Result<Grid, Problem>> {
    let (is_tiff, is_exr) = (
        matches!(opening, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]),
        opening.starts_with(&[0x76, 0x2f, 0x31, 0x01]),
    );
    Some(match () {
        #[cfg(feature = "formats")]
        () if is_tiff => super::tiff::decode(source, length, options, version),
        #[cfg(feature = "formats")]
        () if is_exr => super::exr::decode(source, length, options, version),
        #[cfg(not(feature = "formats"))]
        () if is_tiff || is_exr => Err(super::needs_formats(if is_exr { "EXR" } else { "TIFF" })),
        () if opening.starts_with(terragen::SIGNATURE) => terragen::decode(source, length),
        () => picture::decode(source, length, picture::format_of(opening)?, options, version),
    })
}

/// Decodes any file but an archive, with the header and the mask that it may have beside it.
pub(super) fn decode(
    source: &mut impl Source,
    name: &str,
    sidecars: &mut Sidecars,
    options: &ReadOptions,
) -> Result<Grid, Problem> {
    let ((length, opening), extension) = (opening(source)?, extension_of(Path::new(name)));
    let raw = raw::Kind::of(&extension).map(|kind| (kind, name));
    let text = is_text(&opening).then(|| decode_text(&opening));
    let signed = decode_signed(source, (length, &opening), options, Version::Latest).or_else(|| {
        let text = text.as_deref().unwrap_or_default();
        let is_header = extension == "hdr";
        match esri::Dialect::of(text).filter(|_| !is_header && !text.starts_with("[general]")) {
            Some(dialect) => Some(esri::decode(source, length, dialect, options)),
            None => surfer::is_grid(&opening, text).then(|| surfer::decode(source, length, options)),
        }
    });
    match signed {
        // Bare numbers can spell one of the shorter signatures by chance.
        Some(Err(_)) if is_raw_extension(&extension) && matches!(opening[0], b'B' | b'P' | b'I' | b'M' | 0xff) => {}
        Some(decoded) => return decoded,
        None => {}
    }
    let is_named_picture = picture::EXTENSIONS.contains(&extension.as_str());
    let needs_header = bands::EXTENSIONS.contains(&extension.as_str());
    let foreign = foreign::by_signature(&opening).filter(|_| !needs_header);
    // A header may be that of another file of the same name, so it is only for extensions that say nothing.
    let takes_header =
        needs_header || (text.is_none() && ["", "raw", "dem", "img", "dat", "bin", "envi"].contains(&&*extension));
    if takes_header
        && foreign.is_none()
        && let Some((header_name, header)) = sidecars.take(sidecars::Kind::Header)
    {
        let header = decode_text(&header);
        if bands::is_header(&header) {
            match bands::decode(source, (length, &extension), (&header_name, &header), options) {
                Err(_) if raw.is_some() => {}
                decoded => return decoded.inspect(|_| sidecars.used.push(header_name)),
            }
        }
    }
    match (raw, &text) {
        _ if needs_header && options.raw_size.is_none() => {
            Err("needs its header, a .hdr file of the same name, beside it".to_owned())
        }
        (Some(_), Some(_)) if let Ok(grid) = decode_table(source, &extension, options) => Ok(grid),
        (Some(raw), _) => raw::decode(source, length, raw, options).map_err(|problem| foreign.unwrap_or(problem)),
        _ if let Some(problem) = foreign => Err(problem),
        _ if sidecars::is_sidecar(name) => {
            Err("only describes another file: name the heightmap that it goes with".to_owned())
        }
        (_, Some(text)) if !needs_header => match foreign::by_text(text, &extension) {
            Some(problem) => Err(problem),
            None => decode_table(source, &extension, options).map_err(|problem| match is_named_picture {
                true => "is not a picture, whatever its name says, but text: export or download it again".to_owned(),
                false => problem,
            }),
        },
        // TGA has no signature.
        _ if extension == "tga" => picture::decode(source, length, image::ImageFormat::Tga, options, Version::Latest),
        _ if options.raw_size.is_some() => raw::decode(source, length, (raw::Kind::Unknown, name), options),
        _ if is_named_picture => {
            Err("is not a picture, whatever its name says: export the heightmap as a grey PNG".to_owned())
        }
        _ => Err(foreign::by_extension(&extension)),
    }
}

/// Lines of numbers, which are either points or the rows of a matrix.
fn decode_table(source: &mut impl Source, extension: &str, options: &ReadOptions) -> Result<Grid, Problem> {
    let is_open = options.index.is_none() && options.header != Some(false);
    let table = if is_open { points::Table::of(source, extension == "xyz", options)? } else { None };
    let Some(table) = table else { return matrix::decode(source, options) };
    let problem = match table.decode(source) {
        Err(problem) if table.likelihood != Likelihood::Sure => problem,
        decoded => return decoded,
    };
    let (is_likely, matrix) = (table.likelihood == Likelihood::Likely, matrix::decode(source, options));
    let mut grid = matrix.map_err(|own| if is_likely { problem } else { own })?;
    let note =
        "took its lines for rows of heights, though they are short: if they are scattered points, make a grid of them";
    grid.notes.extend(is_likely.then(|| note.to_owned()));
    Ok(grid)
}
