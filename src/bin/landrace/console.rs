//! Results go to standard output, and everything else to standard error. A closed pipe is no reason to panic.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use bevy_landrace::{Result, Search, Step};
use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::Failure;

pub fn note(message: impl Display) {
    // There is nowhere left to say that standard error failed.
    let _ = writeln!(stderr(), "{message}");
}

pub fn print(result: impl Display) -> Result<(), Failure> {
    match writeln!(stdout(), "{result}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

/// Runs a search to its end, under a progress bar if standard error is a terminal.
pub fn watch<S: Search>(search: &mut S) -> Result<S::Output> {
    let style = ProgressStyle::with_template("{bar:32} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1000).with_style(style);
    let outcome = loop {
        match search.step() {
            Ok(Step::Finished) => break search.finish(),
            Err(error) => break Err(error),
            Ok(_) => {}
        }
        let progress = search.progress();
        bar.set_position((progress.fraction * 1000.0) as u64);
        bar.set_message(if progress.finishing {
            "finishing".to_owned()
        } else {
            format!("generation {}", progress.generations)
        });
    };
    bar.finish_and_clear();
    outcome
}
