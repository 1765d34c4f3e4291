//! The options that several commands share.

mod goal;
mod output;
mod reading;
mod running;

pub use goal::GoalOptions;
pub use output::OutputOptions;
pub use reading::ReadingOptions;
pub use running::RunningOptions;

/// Reads two whole numbers with one of `separators` between them.
pub fn pair(text: &str, separators: &[char], example: &str) -> Result<[usize; 2], String> {
    let numbers = |(first, second): (&str, &str)| Some([first.trim().parse().ok()?, second.trim().parse().ok()?]);
    text.split_once(separators)
        .and_then(numbers)
        .ok_or_else(|| format!("expected two whole numbers, such as {example}"))
}
