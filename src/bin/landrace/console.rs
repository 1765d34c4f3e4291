//! Results go to standard output, and everything else to standard error. A closed pipe is no reason to panic.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use bevy_landrace::{Conflict, Result, Search, Step};
use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::Failure;

pub fn note(message: impl Display) {
    // There is nowhere left to say that standard error failed.
    let _ = writeln!(stderr(), "{message}");
}

/// "1 turn", or "2 turns".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Says what cannot be met, before any work is done.
pub fn warn_of(conflicts: &[Conflict]) {
    conflicts.iter().for_each(|conflict| note(format_args!("warning: {conflict}")));
}

pub fn print(result: impl Display) -> Result<(), Failure> {
    match writeln!(stdout(), "{result}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("standard output cannot be written: {error}")))
        }
        _ => Ok(()),
    }
}

/// A bar with `caption` after it, which shows only if standard error is a terminal.
pub fn progress_bar(length: u64, caption: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{bar:32}} {caption}"));
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Runs a search to its end, under a progress bar.
pub fn watch<S: Search>(search: &mut S) -> Result<S::Output> {
    let bar = progress_bar(1000, "{msg}");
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
