//! `landrace finish`.

use std::path::PathBuf;
use std::time::Instant;

use bevy_landrace::shapes::ShapeRecipe;
use bevy_landrace::{FinishSettings, Heightmap, Progress, Recipe};
use clap::Args;
use serde_json::json;

use crate::bred::Bred;
use crate::console::{note, warn_of};
use crate::failure::Failure;
use crate::options::{OutputOptions, PinnedGoalOptions, ReadingOptions, ThreadOptions};

#[derive(Args)]
#[command(
    after_help = "The file keeps its size, once its cells are square. Its heights may be in any unit, since the goal sets the sea and the scale."
)]
pub struct Arguments {
    /// A heightmap or a recipe
    file: PathBuf,
    /// The longer side's length, in the units of height [default: the file's own, or 512]
    #[arg(long, value_name = "LENGTH")]
    extent: Option<f32>,
    /// Passes of erosion [default: 0, or 10 with a landform]
    #[arg(long, value_name = "PASSES")]
    erosion: Option<u32>,
    /// The seed of the erosion and the rivers
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    goal: PinnedGoalOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    threads: ThreadOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (started, Arguments { seed, goal, output, .. }) = (Instant::now(), &arguments);
    let mut settings = goal.landform.iter().fold(FinishSettings::default().seed(*seed), FinishSettings::landform);
    (settings.goal, settings.pins) = (goal.over(settings.goal), goal.pins.clone());
    settings.erosion.passes = arguments.erosion.unwrap_or(settings.erosion.passes);
    let ground = arguments.reading.ground(&arguments.file)?;
    if arguments.reading.options().height_range.is_some() {
        note("warning: the goal sets the heights of a level, so --height-range changes nothing: see --relief");
    }
    output.check(&ground.inputs(&arguments.file), true)?;
    arguments.threads.install(|| {
        let file = ground.into_file()?;
        let extent = arguments.extent.or((!file.has_cell_size).then_some(512.0));
        let heightmap = extent.into_iter().try_fold(file.into_metres(), Heightmap::with_extent)?;
        let conflicts = settings.conflicts(&heightmap);
        warn_of(&conflicts);
        let recipe = Recipe::from(ShapeRecipe::new(heightmap, settings));
        Bred { level: &recipe.build()?, recipe: Some(recipe), seed: *seed, progress: Progress::default(), started }
            .deliver(output, json!({ "conflicts": conflicts }))
    })
}
