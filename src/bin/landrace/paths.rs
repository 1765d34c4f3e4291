//! The files and folders that are read, and checks on the files that are to be written.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bevy_landrace::{can_read, decode_text};
pub use bevy_landrace::{files_in, has_extension};

use crate::failure::Failure;

/// A file that an option asks for.
pub struct Output<'a> {
    pub option: &'static str,
    pub path: &'a PathBuf,
    /// The one extension that it may have.
    pub extension: Option<&'static str>,
}

/// Refuses, before any work is done, outputs that cannot be written or that would overwrite an input or each other.
pub fn check_outputs<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: impl IntoIterator<Item = Output<'a>>,
) -> Result<(), Failure> {
    let mut taken: Vec<_> = inputs.into_iter().map(|input| (resolved(input), "an input")).collect();
    for Output { option, path, extension } in outputs {
        let (name, target) = (path.display(), resolved(path));
        if let Some(extension) = extension.filter(|extension| !has_extension(path, extension)) {
            return Err(Failure::Usage(format!("{name}: end the name for {option} in .{extension}")));
        }
        if target.is_dir() || !std::path::absolute(path).is_ok_and(|path| path.parent().is_some_and(Path::is_dir)) {
            return Err(Failure::Failed(format!("{name}: must name a file in a folder that exists")));
        }
        if let Some((_, other)) = taken.iter().find(|(known, other)| *known == target && *other != option) {
            return Err(Failure::Usage(format!("{name} is both {other} and {option}: choose another name")));
        }
        taken.push((target, option));
    }
    Ok(())
}

/// One spelling for a file, whether or not it exists yet.
fn resolved(path: &Path) -> PathBuf {
    let in_real_folder =
        || Some(std::path::absolute(path).ok()?.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// The start of a file as text, or nothing if it cannot be read.
fn opening(path: &Path) -> String {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(1 << 16).read_to_end(&mut bytes))
        .map_or_else(|_| String::new(), |_| decode_text(&bytes))
}

pub fn is_playback(path: &Path) -> bool {
    !can_read(path) && opening(path).lines().any(|line| line.split('#').next().is_some_and(|line| line.contains('|')))
}

/// Whether a file is meant as a Planet Wars map or playback, by its name or else by how it starts.
pub fn is_planet_wars(path: &Path) -> bool {
    let has_planet = || opening(path).lines().any(|line| line.split_whitespace().next() == Some("P"));
    !can_read(path) && (has_extension(path, "txt") || has_planet() || is_playback(path))
}
