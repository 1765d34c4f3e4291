//! The ways a command can end badly, and their exit statuses.

use std::process::ExitCode;

use bevy_landrace::{Error, Miss};

use crate::console::note;

pub enum Failure {
    Failed(String),
    Usage(String),
    /// The level was written all the same.
    GoalMissed(Vec<Miss>),
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Failed(message) | Self::Usage(message) => formatter.write_str(message),
            Self::GoalMissed(misses) => {
                let misses: Vec<_> = misses.iter().map(Miss::to_string).collect();
                write!(formatter, "the best level found misses its goal: {}", misses.join("; "))
            }
        }
    }
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (status, gravity) = match self {
            Self::Failed(_) => (1, "error"),
            Self::Usage(_) => (2, "error"),
            Self::GoalMissed(_) => (3, "warning"),
        };
        note(format!("{gravity}: {self}"));
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Setting { .. } => Self::Usage(error.to_string()),
            _ => Self::Failed(error.to_string()),
        }
    }
}
