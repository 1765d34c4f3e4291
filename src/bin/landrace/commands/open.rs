//! `landrace [FILE]`: opens the studio.

use std::path::PathBuf;

use bevy_landrace::patches::PatchSettings;
use bevy_landrace::{Goal, Level};
use clap::{Args, CommandFactory};

use crate::failure::Failure;
use crate::options::{GoalOptions, ReadingOptions, RunningOptions};

#[derive(Args)]
pub struct Arguments {
    /// A heightmap to look at and play on, scaled to the goal [default: breed one]
    file: Option<PathBuf>,
    /// Vertices a side of the levels that are bred
    #[arg(long, value_name = "N", default_value_t = PatchSettings::default().tiling.size)]
    size: usize,
    /// The side's length, in metres
    #[arg(long, value_name = "LENGTH", default_value_t = PatchSettings::default().extent)]
    extent: f32,
    /// Generations to breed each level for
    #[arg(long, value_name = "N", default_value_t = 240)]
    generations: u32,
    #[command(flatten)]
    goal: GoalOptions,
    #[command(flatten)]
    running: RunningOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    if let Some(word) = arguments.file.as_ref().filter(|file| file.extension().is_none() && !file.exists()) {
        let commands: Vec<_> =
            crate::Arguments::command().get_subcommands().map(|command| command.get_name().to_owned()).collect();
        return Err(Failure::Usage(format!(
            "{} is neither a file nor a command ({})",
            word.display(),
            commands.join(", ")
        )));
    }
    let goal = arguments.goal.over(Goal::default());
    let settings = PatchSettings::default().goal(goal).size(arguments.size).extent(arguments.extent);
    let settings = settings.generations(arguments.generations);
    settings.validate()?;
    let open = |file: &PathBuf| goal.fit(arguments.reading.heightmap(file)?.with_extent(arguments.extent)?);
    let level = arguments.file.as_ref().map(open).transpose()?;
    launch(settings.seed(arguments.running.seed()?), level, arguments.running.threads())
}

#[cfg(feature = "studio")]
fn launch(settings: PatchSettings, level: Option<Level>, threads: Option<usize>) -> Result<(), Failure> {
    crate::studio::run(settings, level, threads).map_err(Failure::Failed)
}

#[cfg(not(feature = "studio"))]
fn launch(_: PatchSettings, _: Option<Level>, _: Option<usize>) -> Result<(), Failure> {
    Err(Failure::Usage(
        "this build has no studio: give a command (see --help), or build with the studio feature".into(),
    ))
}
