//! A heightmap in a zip or a gzip file. What it is to unpack to is checked first, and is held to while it unpacks.

use std::io::{BufReader, Read, SeekFrom};
use std::path::Path;

use tempfile::SpooledTempFile;

use super::sidecars::{self, Sidecars, is_sidecar};
use super::{MAX_SIDE, Problem, Source, bands, damaged, picture, raw};
use crate::disk::extension_of;

/// More than this is unpacked to a temporary file.
const MOST_IN_MEMORY: usize = 128 << 20;
/// Ground packs to a tenth or so, and a tile that is mostly sea to much less. Only a small file may pack tighter than
/// this, so that the work that a file can cause is in line with its length.
const TIGHTEST: u64 = 100;
const SMALL: u64 = 40 << 20;
const MOST_MEMBERS: usize = 10_000;

pub(super) struct Unpacked {
    pub source: BufReader<SpooledTempFile>,
    pub name: String,
    /// Those of a zip file are in it.
    pub sidecars: Option<Sidecars>,
}

/// Unpacks the heightmap of an archive called `name`.
pub(super) fn unpack(source: &mut impl Source, length: u64, name: &str, is_zip: bool) -> Result<Unpacked, Problem> {
    if is_zip {
        return unzip(source, length);
    }
    // The last four bytes are the unpacked length of the last part, less any whole 4 GB.
    let mut last = [0; 4];
    source
        .seek(SeekFrom::End(-4))
        .and_then(|_| source.read_exact(&mut last))
        .and_then(|()| source.rewind())
        .map_err(damaged)?;
    let parts = flate2::bufread::MultiGzDecoder::new(source);
    let stem = if extension_of(Path::new(name)) == "gz" { &name[..name.len() - 3] } else { name };
    let recorded = parts.header().and_then(|header| header.filename()).map(String::from_utf8_lossy);
    let name =
        recorded.filter(|_| !stem.contains('.')).map_or_else(|| stem.to_owned(), |name| file_name(&name).to_owned());
    Ok(Unpacked { source: spooled(parts, &name, u32::from_le_bytes(last).into(), length)?, name, sidecars: None })
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn refusal(error: zip::result::ZipError) -> Problem {
    match error {
        zip::result::ZipError::Io(_) | zip::result::ZipError::InvalidArchive(_) => damaged(error),
        error => format!("is a zip archive that cannot be unpacked here ({error}): unpack it first"),
    }
}

fn unzip(source: &mut impl Source, length: u64) -> Result<Unpacked, Problem> {
    let mut archive = zip::ZipArchive::new(source).map_err(refusal)?;
    if archive.len() > MOST_MEMBERS {
        return Err(format!("is a zip archive of {} files: unpack the heightmap first", archive.len()));
    }
    let paths: Vec<String> = archive.file_names().map(|path| path.map(Into::into).unwrap_or_default()).collect();
    let index = heightmap_among(&paths)?;
    let name = file_name(&paths[index]);
    let folder = &paths[index][..paths[index].len() - name.len()];
    let sidecars = Sidecars::find(name, |sidecar| {
        let path = format!("{folder}{sidecar}");
        let Some(index) = paths.iter().position(|own| own.eq_ignore_ascii_case(&path)) else { return Ok(None) };
        let mut bytes = Vec::new();
        archive
            .by_index(index)
            .map_err(refusal)?
            .take(sidecars::LARGEST + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        sidecars::within_limit(sidecar, bytes).map(Some)
    })?;
    let member = archive.by_index(index).map_err(refusal)?;
    let declared = member.size();
    Ok(Unpacked { source: spooled(member, name, declared, length)?, name: name.to_owned(), sidecars: Some(sidecars) })
}

/// The one file that is most surely a heightmap. Downloads come with notes, previews and metadata.
fn heightmap_among(paths: &[String]) -> Result<usize, Problem> {
    let rank = |path: &String| {
        let (name, extension) = (file_name(path), extension_of(Path::new(path)));
        let is = |known: &[&str]| known.contains(&extension.as_str());
        match () {
            () if name.is_empty() || name.starts_with('.') || is_sidecar(name) => None,
            () if raw::Kind::of(&extension).is_some() || is(&bands::EXTENSIONS) => Some(0),
            () if is(&["tif", "tiff", "exr", "asc", "grd", "xyz", "ter", "dem"]) => Some(0),
            () if is(&["png"]) => Some(1),
            () if is(&picture::EXTENSIONS) => Some(2),
            () if is(&["csv", "tsv", "dat"]) => Some(3),
            () => Some(4),
        }
    };
    if paths.iter().any(|path| path == "[Content_Types].xml" || path == "mimetype") {
        return Err("is a spreadsheet or another Office document, which is not read: save it as CSV".to_owned());
    }
    let best = paths.iter().filter_map(rank).min();
    let found: Vec<_> = (0..paths.len()).filter(|&index| best.is_some() && rank(&paths[index]) == best).collect();
    let names = || found.iter().take(4).map(|&index| format!("{:?}", paths[index])).collect::<Vec<_>>().join(", ");
    match found[..] {
        [index] => Ok(index),
        [] => Err("is a zip archive with no heightmap in it".to_owned()),
        _ => Err(format!(
            "is a zip archive with {} files that may be the heightmap ({}): unpack the one that is",
            found.len(),
            names()
        )),
    }
}

/// Unpacks a file called `name`, which claims to be `declared` bytes long, from an archive of `packed` bytes.
fn spooled(member: impl Read, name: &str, declared: u64, packed: u64) -> Result<BufReader<SpooledTempFile>, Problem> {
    let cell_bytes = match raw::Kind::of(&extension_of(Path::new(name))) {
        Some(raw::Kind::Unknown) | None => 4,
        Some(kind) => kind.numbers()[0].bytes(),
    };
    let (largest, tightest) =
        ((MAX_SIDE * MAX_SIDE * cell_bytes + (1 << 20)) as u64, SMALL.max(TIGHTEST.saturating_mul(packed)));
    let check = |length: u64| match () {
        () if length > largest => Err(format!(
            "is an archive that is cut off, or unpacks to over {} MB, past the limit of {MAX_SIDE}×{MAX_SIDE} heights",
            largest >> 20
        )),
        () if length > tightest => Err(format!(
            "is an archive that is cut off, or unpacks to over {TIGHTEST} times its size: unpack it first if you trust it"
        )),
        () => Ok(()),
    };
    check(declared)?;
    let mut spool = SpooledTempFile::new(MOST_IN_MEMORY);
    check(std::io::copy(&mut member.take(largest.min(tightest) + 1), &mut spool).map_err(damaged)?)?;
    Ok(BufReader::with_capacity(1 << 16, spool))
}
