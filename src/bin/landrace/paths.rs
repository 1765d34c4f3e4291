//! Checks on the files that are to be written.

use std::path::{Path, PathBuf};

use bevy_landrace::__private::check_replaceable;
pub use bevy_landrace::__private::{files_in, has_extension};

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
        if let Some((_, other)) = taken.iter().find(|(known, other)| *known == target && *other != option) {
            return Err(Failure::Usage(format!("{name} is both {other} and {option}: choose another name")));
        }
        check_replaceable(path)?;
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
