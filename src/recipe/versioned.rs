//! RON files that begin with their kind and the version of their format, as in `Recipe(version: 1, …)`.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::disk::{read_text_up_to, replace_file};
use crate::error::{Error, Result};

/// Such a file may hold whole samples.
const LARGEST: u64 = 4 << 30;

/// A file's contents. Its first field is `version`.
pub(crate) trait Versioned: Serialize + DeserializeOwned {
    /// The word that the file begins with.
    const KIND: &str;
    /// What a message calls it.
    const DESCRIPTION: &str;
    /// The version that is written, and the latest that can be read.
    const VERSION: u32;
    /// What is nested deeper than this is written on one line.
    const DEPTH: usize;

    fn text(&self) -> Result<String, ron::Error> {
        let style = ron::ser::PrettyConfig::new().depth_limit(Self::DEPTH).new_line("\n");
        Ok(format!("{}{}\n", Self::KIND, ron::ser::to_string_pretty(self, style)?))
    }

    fn write(&self, path: &Path) -> Result<()> {
        replace_file(path, self.text().map_err(|error| Error::file(path, error))?.as_bytes())
    }

    fn parse(text: &str, path: &Path) -> Result<Self> {
        match heading(text) {
            Some((kind, version)) if kind == Self::KIND && version > Self::VERSION.into() => {
                let problem = format!(
                    "is {} of version {version}, and this release reads up to version {}: use a newer bevy_landrace",
                    Self::DESCRIPTION,
                    Self::VERSION
                );
                Err(Error::file(path, problem))
            }
            Some((kind, _)) if kind == Self::KIND => ron::from_str(text).map_err(|error| {
                let place = error.span.start;
                Error::file(path, format!("line {}, column {}: {}", place.line, place.col, error.code))
            }),
            _ => {
                let problem = format!("is not {}, which begins with {}(version: …", Self::DESCRIPTION, Self::KIND);
                Err(Error::file(path, problem))
            }
        }
    }
}

pub(crate) fn read(path: &Path) -> Result<String> {
    read_text_up_to(path, LARGEST)
}

/// The kind and the version. They are found without parsing the rest, which a newer release may write differently.
pub(crate) fn heading(text: &str) -> Option<(&str, u64)> {
    let code = text.lines().map(|line| line.split("//").next().unwrap_or_default());
    let mut words =
        code.flat_map(|line| line.split(|next: char| !next.is_alphanumeric())).filter(|word| !word.is_empty());
    let (kind, field, version) = (words.next()?, words.next()?, words.next()?);
    Some((kind, version.parse().ok().filter(|_| field == "version")?))
}
