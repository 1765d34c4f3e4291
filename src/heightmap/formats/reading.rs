//! Reading a heightmap, from the disk or from memory, with the files beside it.

use std::fs::File;
use std::io::{BufReader, Cursor};
use std::path::{Path, PathBuf};

use super::interpret::interpret;
use super::sidecars::{self, Sidecars};
use super::{HeightFile, Problem, ReadOptions, Source, detect, version_1};
use crate::disk::read_opening;
use crate::error::{Error, Result};
use crate::heightmap::Heightmap;

/// A heightmap file that is still to be read.
pub(crate) enum StoredFile<'a> {
    OnDisk(PathBuf),
    /// With the names and the bytes of files that lie beside it.
    InMemory {
        path: &'a Path,
        bytes: &'a [u8],
        beside: &'a [(String, Vec<u8>)],
    },
}

impl StoredFile<'_> {
    pub fn read(&self, options: &ReadOptions) -> Result<HeightFile> {
        let (path, name) = (self.path(), self.name());
        let read = match self {
            Self::OnDisk(_) => {
                let mut source = open(path)?;
                let sidecars = Sidecars::find(&name, |name| {
                    let file = Some(path.with_file_name(name)).filter(|file| file.is_file());
                    let bytes = file.map(|file| read_opening(&file, sidecars::LARGEST + 1)).transpose()?;
                    bytes
                        .map(|bytes| sidecars::within_limit(name, bytes))
                        .transpose()
                        .map_err(|problem| Error::file(path, problem))
                })?;
                read(&mut source, &name, sidecars, options)
            }
            Self::InMemory { bytes, beside, .. } => {
                let find = |name: &str| Ok(beside.iter().find(|file| file.0 == name).map(|file| file.1.clone()));
                Sidecars::find(&name, find)
                    .and_then(|sidecars| read(&mut Cursor::new(*bytes), &name, sidecars, options))
            }
        };
        let (file, used) = read.map_err(|problem| Error::file(path, problem))?;
        Ok(HeightFile { sidecars: used.iter().map(|name| path.with_file_name(name)).collect(), ..file })
    }

    /// What `accept` makes of the file as the first release read it, if it takes that.
    pub fn read_as_version_1<T>(&self, options: &ReadOptions, accept: impl Fn(Heightmap) -> Option<T>) -> Option<T> {
        match self {
            Self::OnDisk(path) => version_1::find(&mut open(path).ok()?, &self.name(), options, accept),
            Self::InMemory { bytes, .. } => version_1::find(&mut Cursor::new(*bytes), &self.name(), options, accept),
        }
    }

    fn path(&self) -> &Path {
        match self {
            Self::OnDisk(path) => path,
            Self::InMemory { path, .. } => path,
        }
    }

    fn name(&self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

fn open(path: &Path) -> Result<BufReader<File>> {
    let unreadable = |error| Error::file(path, format!("cannot be read: {error}"));
    if std::fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Err(Error::file(path, "is a folder: name a heightmap file in it"));
    }
    Ok(BufReader::with_capacity(1 << 16, File::open(path).map_err(unreadable)?))
}

/// The file, and the names of those of its `sidecars` that were used.
type Read = std::result::Result<(HeightFile, Vec<String>), Problem>;

fn read(source: &mut impl Source, name: &str, sidecars: Sidecars, options: &ReadOptions) -> Read {
    let (length, opening) = detect::opening(source)?;
    let is_zip = opening.starts_with(b"PK\x03\x04") || opening.starts_with(b"PK\x05\x06");
    if !is_zip && !opening.starts_with(&[0x1f, 0x8b, 8]) {
        return read_plain(source, name, sidecars, options);
    }
    let is_raw = detect::is_raw_extension(&crate::disk::extension_of(Path::new(name)));
    match read_archive(source, (length, is_zip), name, sidecars.clone(), options) {
        // Bare numbers can spell these signatures by chance.
        Err(problem) if is_raw => read_plain(source, name, sidecars, options).map_err(|_| problem),
        read => read,
    }
}

#[cfg(feature = "formats")]
fn read_archive(
    source: &mut impl Source,
    (length, is_zip): (u64, bool),
    name: &str,
    beside: Sidecars,
    options: &ReadOptions,
) -> Read {
    let mut inner = super::archive::unpack(source, length, name, is_zip)?;
    let read = read_plain(&mut inner.source, &inner.name, inner.sidecars.unwrap_or(beside), options);
    let (file, used) = read.map_err(|problem| format!("{:?} in it: {problem}", inner.name))?;
    Ok((file, if is_zip { Vec::new() } else { used }))
}

#[cfg(not(feature = "formats"))]
fn read_archive(_: &mut impl Source, _: (u64, bool), _: &str, _: Sidecars, _: &ReadOptions) -> Read {
    Err(super::needs_formats("an archive"))
}

fn read_plain(source: &mut impl Source, name: &str, mut sidecars: Sidecars, options: &ReadOptions) -> Read {
    let mut grid = detect::decode(source, name, &mut sidecars, options)?;
    if let Some((name, mask)) = sidecars.take(sidecars::Kind::Mask) {
        #[cfg(feature = "formats")]
        let masked = super::tiff::apply_mask(&mut Cursor::new(&mask[..]), mask.len() as u64, &mut grid);
        #[cfg(not(feature = "formats"))]
        let masked = Err::<(), _>(super::needs_formats(if mask.is_empty() { "empty" } else { "TIFF" }));
        match masked {
            Ok(()) => sidecars.used.push(name),
            Err(problem) => grid.notes.push(format!("ignored {name} beside it, which {problem}")),
        }
    }
    sidecars.declare(&mut grid);
    Ok((interpret(grid, options)?, sidecars.used))
}

impl HeightFile {
    /// Reads PNG, raw (`.raw`, `.r8`, `.r16`, `.r32`), SRTM `.hgt`, `.bil` and `.flt`, Terragen, Surfer, ESRI ASCII, XYZ
    /// and text matrices, and with the `formats` feature TIFF, EXR, WebP, BMP, JPEG, PGM, TGA, zip and gzip.
    ///
    /// A header, a world file, a `.prj`, an `.aux.xml` or a mask that lies beside it is read too.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        StoredFile::OnDisk(path.as_ref().to_owned()).read(options)
    }

    /// Like [`Self::read`], for a file that is already in memory, with none beside it. `name` gives the extension and
    /// an SRTM tile's place, and is put in errors.
    pub fn decode(bytes: &[u8], name: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        StoredFile::InMemory { path: name.as_ref(), bytes, beside: &[] }.read(options)
    }
}

impl Heightmap {
    /// Reads a file that needs no [`ReadOptions`], [on square cells and in metres](HeightFile::into_metres).
    /// [`HeightFile::read`] gives its own grid, its stored numbers and its notes.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        HeightFile::read(path, &ReadOptions::default()).map(HeightFile::into_metres)
    }
}
