//! `landrace patches`.

use std::path::PathBuf;
use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::patches::{Blend, Crossover, PatchSearch, PatchSettings, Start, Tiling};
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::bred::Bred;
use crate::console::{note, warn_of, watch};
use crate::failure::Failure;
use crate::options::{OutputOptions, PinnedGoalOptions, ReadingOptions, RunningOptions, sides};

#[derive(Args)]
pub struct Arguments {
    /// Heightmaps or recipes to cut patches from, or folders of heightmaps [default: the eight built-in samples]
    #[arg(value_name = "SAMPLE or FOLDER")]
    samples: Vec<PathBuf>,
    /// Breed toward the shape of this heightmap or recipe
    #[arg(long, value_name = "TARGET")]
    like: Option<PathBuf>,
    /// Vertices a side, or a width and a height of up to 4:1
    #[arg(long, value_name = "N or WxH", default_value = "513", value_parser = sides)]
    size: [usize; 2],
    /// The longer side's length, in the units of height
    #[arg(long, value_name = "LENGTH", default_value_t = PatchSettings::default().extent)]
    extent: f32,
    /// Patches along the longer side
    #[arg(long, value_name = "N", default_value_t = Tiling::default().grid)]
    grid: usize,
    /// How far each patch reaches under the next, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = Tiling::default().overlap)]
    overlap: f32,
    /// How patches fade into each other
    #[arg(long, default_value = "cubic")]
    blend: BlendName,
    /// Never turn or mirror a patch
    #[arg(long)]
    upright: bool,
    /// Generations to breed
    #[arg(long, value_name = "N", default_value_t = PatchSettings::default().generations)]
    generations: u32,
    /// Individuals in a generation
    #[arg(long, value_name = "N", default_value_t = PatchSettings::default().population)]
    population: usize,
    /// How parents are mixed; `none` is the evolution strategy
    #[arg(long, default_value = "two-point")]
    crossover: CrossoverName,
    /// Put the samples themselves in the first generation
    #[arg(long)]
    from_samples: bool,
    /// Passes of erosion; 0 for none
    #[arg(long, value_name = "PASSES", default_value_t = PatchSettings::default().erosion.passes)]
    erosion: u32,
    #[command(flatten)]
    goal: PinnedGoalOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    running: RunningOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum BlendName {
    Linear,
    Cubic,
}

#[derive(Clone, Copy, ValueEnum)]
enum CrossoverName {
    Uniform,
    OnePoint,
    TwoPoint,
    None,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    let mut settings = arguments.settings();
    settings.validate()?;
    let conflicts = settings.conflicts();
    warn_of(&conflicts);
    let (database, mut read) = arguments.reading.database(&arguments.samples, |some| some.check(settings.tiling))?;
    database.shortages(settings.tiling).iter().for_each(|shortage| note(format!("warning: {shortage}")));
    if let Some(target) = &arguments.like {
        let ground = arguments.reading.ground(target)?;
        read.extend(ground.inputs(target));
        settings = settings.like(ground.into_file()?.into_metres());
        settings.validate().map_err(|error| Failure::Failed(format!("{}: {error}", target.display())))?;
    }
    arguments.output.check(&read, true)?;
    let seed = arguments.running.seed()?;
    arguments.running.threads.install(|| {
        let mut search = PatchSearch::new(&database, settings.seed(seed))?;
        let bred = watch(&mut search)?;
        let (recipe, progress) = (Some(bred.recipe.into()), search.progress());
        Bred { level: &bred.level, recipe, seed, progress, started }
            .deliver(&arguments.output, json!({ "conflicts": conflicts }))
    })
}

impl Arguments {
    fn settings(&self) -> PatchSettings {
        let usual = self.goal.landform.iter().fold(PatchSettings::default(), PatchSettings::landform);
        let goal = self.goal.over(usual.goal);
        let mut settings = usual
            .goal(goal)
            .pins(self.goal.pins.iter().copied())
            .sides(self.size)
            .extent(self.extent)
            .grid(self.grid)
            .overlap(self.overlap)
            .blend(match self.blend {
                BlendName::Linear => Blend::Linear,
                BlendName::Cubic => Blend::Cubic,
            })
            .turns(!self.upright)
            .generations(self.generations)
            .population(self.population)
            .crossover(match self.crossover {
                CrossoverName::Uniform => Crossover::Uniform(0.5),
                CrossoverName::OnePoint => Crossover::OnePoint,
                CrossoverName::TwoPoint => Crossover::TwoPoint,
                CrossoverName::None => Crossover::None,
            })
            .start(if self.from_samples { Start::Samples } else { Start::Random });
        settings.erosion.passes = self.erosion;
        settings
    }
}
