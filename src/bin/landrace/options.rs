//! The options that several commands share.

mod goal;
mod output;
mod reading;
mod running;
mod samples;
mod view;

use std::str::FromStr;

pub use goal::{GoalOptions, PinnedGoalOptions};
pub use output::OutputOptions;
pub use reading::{Ground, ReadingOptions};
pub use running::{RunningOptions, ThreadOptions};
pub use view::ViewOptions;

/// Reads a level's columns and rows, from one number for a square or from two.
pub fn sides(text: &str) -> Result<[usize; 2], String> {
    let sides = text.trim().parse().map(|side| [side; 2]).or_else(|_| pair(text, &['x', 'X', '×'], ""));
    sides.map_err(|_| "expected vertices a side, such as 513, or a width and a height, such as 513x385".to_owned())
}

/// Reads two numbers with one of `separators` between them.
pub fn pair<T: FromStr>(text: &str, separators: &[char], example: &str) -> Result<[T; 2], String> {
    let numbers = |(first, second): (&str, &str)| Some([first.trim().parse().ok()?, second.trim().parse().ok()?]);
    text.split_once(separators).and_then(numbers).ok_or_else(|| format!("expected two numbers, such as {example}"))
}
