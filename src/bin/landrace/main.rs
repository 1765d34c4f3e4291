//! The `landrace` command: breeds and measures levels, and with no command opens the studio.

mod bred;
mod commands;
mod console;
mod failure;
mod options;
mod paths;
#[cfg(feature = "studio")]
mod studio;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{
    battlefield, bot, contest, finish, inspect, open, patches, planets, program, render, sketch, sweep,
};
use crate::failure::Failure;

/// Breeds game levels that are measured to meet a request. With no command, opens the studio.
#[derive(Parser)]
#[command(name = "landrace", version, args_conflicts_with_subcommands = true, allow_negative_numbers = true)]
#[command(after_help = "Exit status: 0 done, 1 failed, 2 wrong usage, 3 a level was written but misses its goal.")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    studio: open::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Evolve a terrain from patches of sample heightmaps
    #[command(allow_negative_numbers = true)]
    Patches(patches::Arguments),
    /// Evolve a terrain program: a formula for the height at every point
    #[command(allow_negative_numbers = true)]
    Program(program::Arguments),
    /// Refine a coarse drawing into a terrain
    #[command(allow_negative_numbers = true)]
    Sketch(sketch::Arguments),
    /// Evolve a map for a strategy game: bases, high ground, ramps and resources
    #[command(allow_negative_numbers = true)]
    Battlefield(battlefield::Arguments),
    /// Make a level of a heightmap of your own, with earthworks where the goal needs them
    #[command(allow_negative_numbers = true)]
    Finish(finish::Arguments),
    /// Run the 891 settings of Frade's paper on terrain programs into a CSV
    Sweep(sweep::Arguments),
    /// Evolve a Planet Wars map
    Planets(planets::Arguments),
    /// Play a game or a series of Planet Wars between two bots
    Match(contest::Arguments),
    /// Be a Planet Wars bot, speaking the 2010 protocol on standard input and output
    Bot(bot::Arguments),
    /// Write a recipe, a heightmap or a program in another format or size, or draw a Planet Wars map
    #[command(allow_negative_numbers = true)]
    Render(render::Arguments),
    /// Measure a heightmap, a recipe or a Planet Wars map
    #[command(allow_negative_numbers = true)]
    Inspect(inspect::Arguments),
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        None => open::run(arguments.studio),
        Some(Command::Patches(arguments)) => patches::run(arguments),
        Some(Command::Program(arguments)) => program::run(arguments),
        Some(Command::Sketch(arguments)) => sketch::run(arguments),
        Some(Command::Battlefield(arguments)) => battlefield::run(arguments),
        Some(Command::Finish(arguments)) => finish::run(arguments),
        Some(Command::Sweep(arguments)) => sweep::run(arguments),
        Some(Command::Planets(arguments)) => planets::run(arguments),
        Some(Command::Match(arguments)) => contest::run(arguments),
        Some(Command::Bot(arguments)) => bot::run(arguments),
        Some(Command::Render(arguments)) => render::run(arguments),
        Some(Command::Inspect(arguments)) => inspect::run(arguments),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
