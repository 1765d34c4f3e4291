//! Reading and writing whole files.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::text::decode_text;

const LARGEST_TEXT: u64 = 64 << 20;

/// Up to `most` bytes from the start of a file.
pub(crate) fn read_opening(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| match path.is_dir() {
        true => Error::file(path, "is a folder: name a file in it"),
        false => Error::file(path, format!("cannot be read: {error}")),
    })
}

/// Reads a text file, and lays a fault in it at the file's door.
pub(crate) fn read_parsed<T: std::str::FromStr<Err = Error>>(path: &Path) -> Result<T> {
    read_text_up_to(path, LARGEST_TEXT)?.parse().map_err(|error| Error::file(path, error))
}

pub(crate) fn read_text_up_to(path: &Path, largest: u64) -> Result<String> {
    let bytes = read_opening(path, largest + 1)?;
    if bytes.len() as u64 > largest {
        return Err(Error::file(
            path,
            format!("is too large: the limit for this kind of text is {} MB", largest >> 20),
        ));
    }
    Ok(decode_text(&bytes))
}

/// The files of a folder that are not hidden, in order of their names, since a seed must not depend on the disk's order.
pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let folder = folder.as_ref();
    let paths = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = paths.map_err(|error| Error::file(folder, format!("cannot be read: {error}")))?;
    paths.retain(|path| {
        path.is_file() && !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    Ok(paths)
}

/// In lower case, or empty if there is none.
pub(crate) fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether `path` ends in a dot and `extension`, in any letter case.
pub fn has_extension(path: impl AsRef<Path>, extension: &str) -> bool {
    extension_of(path.as_ref()) == extension
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn unwritable(path: &Path, error: std::io::Error) -> Error {
    // A temporary file's error has its name in it, which would mean nothing to the reader.
    let cause = if error.kind() == std::io::ErrorKind::Other { error.to_string() } else { error.kind().to_string() };
    Error::file(path, format!("cannot be written: {cause}"))
}

/// The file that `path` stands for, and a new one beside it that is to take its place.
fn successor(path: &Path) -> Result<(PathBuf, NamedTempFile)> {
    // Resolved so that a link is written through, not replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = match target.metadata() {
        Ok(old) if !old.is_file() => return Err(Error::file(path, "is a folder or a device: name a file")),
        Ok(old) if old.permissions().readonly() => return Err(Error::file(path, "is read-only: choose another name")),
        Ok(old) => Some(old),
        Err(_) if !folder_of(&target).is_dir() => {
            return Err(Error::file(path, "cannot be written: its folder does not exist"));
        }
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
        Err(error) => return Err(unwritable(path, error)),
    };
    // `File::create_new` gives the usual permissions, where a temporary file's own would be private.
    let file = tempfile::Builder::new().make_in(folder_of(&target), |path| File::create_new(path));
    let file = file.map_err(|error| unwritable(path, error))?;
    // Some file systems have no permissions to keep.
    old.into_iter().for_each(|old| _ = file.as_file().set_permissions(old.permissions()));
    Ok((target, file))
}

/// Refuses a path at which no file can be written, and leaves nothing behind.
pub fn check_replaceable(path: impl AsRef<Path>) -> Result<()> {
    successor(path.as_ref()).map(drop)
}

pub(crate) fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    replace_file_with(path, |file| file.write_all(bytes))
}

/// Writes beside `path` and renames, so that a full disk, a kill or a power cut leaves the old file as it was.
pub(crate) fn replace_file_with(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> std::io::Result<()>,
) -> Result<()> {
    let (target, file) = successor(path)?;
    let mut buffered = BufWriter::with_capacity(1 << 16, file.as_file());
    let written = write(&mut buffered).and_then(|()| buffered.flush()).and_then(|()| file.as_file().sync_all());
    drop(buffered);
    written.and_then(|()| Ok(file.persist(target).map(drop)?)).map_err(|error| unwritable(path, error))
}
