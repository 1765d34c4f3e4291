//! The one error type of the crate.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong. Each message names the cause and, where there is one, what would work.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is NaN, out of range or at odds with another.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    Setting {
        /// What is wrong, in the words of the message, which may change.
        name: &'static str,
        /// What it was.
        value: String,
        /// What would work.
        expected: String,
    },
    /// A file could not be read, understood or written.
    #[error("{}: {problem}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// A patch database has no samples.
    #[error("the patch database is empty: add a sample, or start from PatchDatabase::built_in()")]
    EmptyDatabase,
    /// A sample cannot supply patches.
    #[error("sample {name} {problem}")]
    #[non_exhaustive]
    Sample {
        /// The name it was added under.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
    /// The text of a program, a map or a playback cannot be read.
    #[error("line {line}, column {column}: {problem}\n{excerpt}")]
    #[non_exhaustive]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong there.
        problem: String,
        /// The text around the place, and under it a line with a caret.
        excerpt: String,
    },
    /// A fitness term, a search or a job panicked. This is the panic's message.
    #[error("it panicked: {0}")]
    Panicked(String),
    /// A search gave up for a reason of its own.
    #[error("{0}")]
    Search(String),
}

impl Error {
    pub(crate) fn setting(name: &'static str, value: impl Display, expected: impl Into<String>) -> Self {
        Self::Setting { name, value: value.to_string(), expected: expected.into() }
    }

    pub(crate) fn file(path: &Path, problem: impl Display) -> Self {
        Self::File { path: path.to_owned(), problem: problem.to_string() }
    }
}

/// Refuses a setting outside `range`. NaN is outside every range.
pub(crate) fn check_range<T: PartialOrd + Display>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    if range.contains(&value) {
        Ok(())
    } else {
        Err(Error::setting(name, value, format!("from {} to {}", range.start(), range.end())))
    }
}
