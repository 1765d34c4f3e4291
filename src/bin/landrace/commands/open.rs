//! `landrace [FILE]`: opens the studio.

use std::path::{Path, PathBuf};

use bevy_landrace::files::FileKind;
use bevy_landrace::patches::PatchSettings;
use bevy_landrace::planet_wars::{Map, PlanetSettings, Replay};
use bevy_landrace::programs::ProgramSettings;
use bevy_landrace::{Goal, Level};
use clap::{Args, CommandFactory, ValueEnum};

use crate::failure::Failure;
use crate::options::{GoalOptions, ReadingOptions, RunningOptions};

#[derive(Args)]
pub struct Arguments {
    /// Saved work, a recipe, a sketch, a heightmap to play on, or a Planet Wars map or playback [default: breed a level]
    file: Option<PathBuf>,
    /// Vertices a side of the levels that are bred
    #[arg(long, value_name = "N", default_value_t = PatchSettings::default().tiling.size)]
    size: usize,
    /// The side's length, in metres
    #[arg(long, value_name = "LENGTH", default_value_t = PatchSettings::default().extent)]
    extent: f32,
    /// The panel's first tab
    #[arg(long, default_value = "patches")]
    breeder: Breeder,
    /// Begin by flying over an endless world
    #[arg(long, conflicts_with = "file")]
    endless: bool,
    /// How well the scene is drawn [default: low on a software GPU, and else medium]
    #[arg(long)]
    quality: Option<Graphics>,
    /// Generations to breed each level for [default: 70 for patches, 20 for a program, 24 for planets]
    #[arg(long, value_name = "N")]
    generations: Option<u32>,
    #[command(flatten)]
    goal: GoalOptions,
    #[command(flatten)]
    running: RunningOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Breeder {
    Patches,
    Program,
    Sketch,
    /// Planet Wars
    Planets,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Graphics {
    Low,
    Medium,
    High,
}

/// A file that the studio starts on.
#[cfg_attr(not(feature = "studio"), expect(dead_code, reason = "only the studio reads it"))]
pub enum Opened {
    /// Saved work, a recipe or a sketch.
    ForPanel(PathBuf),
    Level(Box<Level>),
    Map(Map),
    Replay(Replay),
}

impl Opened {
    pub fn planet_wars(file: &Path) -> bevy_landrace::Result<Self> {
        if FileKind::of(file)? == FileKind::Replay {
            Replay::read(file).map(Self::Replay)
        } else {
            Map::read(file).map(Self::Map)
        }
    }
}

/// How the studio is to breed its levels.
#[cfg_attr(not(feature = "studio"), expect(dead_code, reason = "only the studio reads it"))]
pub struct Plans {
    pub breeder: Breeder,
    pub starts_flying: bool,
    pub quality: Option<Graphics>,
    /// The first level's.
    pub seed: u64,
    pub generations: Option<u32>,
    pub patches: PatchSettings,
    pub program: ProgramSettings,
    pub planets: PlanetSettings,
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
    let patches = PatchSettings::default().goal(goal).size(arguments.size).extent(arguments.extent);
    let patches = patches.clone().generations(arguments.generations.unwrap_or(patches.generations));
    let program = ProgramSettings::default().goal(goal).size(arguments.size).extent(arguments.extent);
    let program = program.clone().generations(arguments.generations.unwrap_or(program.generations));
    patches.validate().and(program.validate())?;
    let planets = PlanetSettings::default();
    let planets = planets.clone().generations(arguments.generations.unwrap_or(planets.generations));
    let open = |file: &PathBuf| -> Result<_, Failure> {
        Ok(match FileKind::of(file)? {
            FileKind::PlanetMap | FileKind::Replay => Opened::planet_wars(file)?,
            FileKind::Heightmap => {
                let heightmap = arguments.reading.ground(file)?.into_file()?.into_metres();
                Opened::Level(goal.fit(heightmap.with_extent(arguments.extent)?)?.into())
            }
            _ => Opened::ForPanel(file.clone()),
        })
    };
    let opened = arguments.file.as_ref().map(open).transpose()?;
    launch(
        Plans {
            breeder: arguments.breeder,
            starts_flying: arguments.endless,
            quality: arguments.quality,
            seed: arguments.running.seed()?,
            generations: arguments.generations,
            patches,
            program,
            planets,
        },
        opened,
        arguments.running.threads.given(),
    )
}

#[cfg(feature = "studio")]
fn launch(plans: Plans, opened: Option<Opened>, threads: Option<usize>) -> Result<(), Failure> {
    crate::studio::run(plans, opened, threads).map_err(Failure::Failed)
}

#[cfg(not(feature = "studio"))]
fn launch(_: Plans, _: Option<Opened>, _: Option<usize>) -> Result<(), Failure> {
    Err(Failure::Usage(
        "this build has no studio: give a command (see --help), or build with the studio feature".into(),
    ))
}
