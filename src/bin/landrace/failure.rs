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

impl Failure {
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::Failed(message) => (1, format!("error: {message}")),
            Self::Usage(message) => (2, format!("error: {message}")),
            Self::GoalMissed(misses) => {
                let misses: Vec<_> = misses.iter().map(Miss::to_string).collect();
                (3, format!("warning: the best level found misses its goal: {}", misses.join("; ")))
            }
        };
        note(message);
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
