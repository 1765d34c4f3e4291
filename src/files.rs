//! Reading and writing whole files.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::text::decode_text;

const LARGEST_TEXT: u64 = 64 << 20;

pub(crate) fn read_text(path: &Path) -> Result<String> {
    read_text_up_to(path, LARGEST_TEXT)
}

pub(crate) fn read_text_up_to(path: &Path, largest: u64) -> Result<String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(largest + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Error::file(path, format!("cannot be read: {error}")))? as u64 > largest {
        return Err(Error::file(
            path,
            format!("is too large: the limit for this kind of text is {} MB", largest >> 20),
        ));
    }
    Ok(decode_text(&bytes))
}

/// The files of a folder in order of their names, since a seed must not depend on the disk's order.
pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let folder = folder.as_ref();
    let paths = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| Error::file(folder, format!("cannot be read: {error}")))?;
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}

/// Whether `path` ends in a dot and `extension`, in any letter case.
pub fn has_extension(path: impl AsRef<Path>, extension: &str) -> bool {
    path.as_ref().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and renames, so that a failure leaves the old file as it was.
pub(crate) fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    // Resolved so that a link is written through, not replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let write = || -> std::io::Result<()> {
        // `File::create_new` gives the usual permissions, where a temporary file's own would be private.
        let mut file = tempfile::Builder::new().make_in(folder_of(&target), |path| std::fs::File::create_new(path))?;
        file.write_all(bytes)?;
        file.persist(&target)?;
        Ok(())
    };
    write().map_err(|error| Error::file(path, format!("cannot be written: {}", error.kind())))
}
