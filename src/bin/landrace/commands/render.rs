//! `landrace render`.

use std::path::PathBuf;

use bevy_landrace::Goal;
use clap::Args;
use serde_json::json;

use crate::console::print;
use crate::failure::Failure;
use crate::options::{GoalOptions, OutputOptions, ReadingOptions};

#[derive(Args)]
pub struct Arguments {
    /// A heightmap. Its heights are kept; the goal only sets the sea and the scale of the preview
    file: PathBuf,
    /// Resample to this many vertices a side [default: the file's own size]
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    /// The side's length in the preview
    #[arg(long, value_name = "LENGTH", default_value_t = 512.0)]
    extent: f32,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    goal: GoalOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let output = &arguments.output;
    if output.is_empty() {
        return Err(Failure::Usage("there is nothing to write: add --out FILE or --preview FILE.png".to_owned()));
    }
    output.check([&arguments.file])?;
    let mut heightmap = arguments.reading.heightmap(&arguments.file)?;
    if let Some(size) = arguments.size {
        heightmap = heightmap.resample(size, size)?;
    }
    let goal = arguments.goal.over(Goal::default().players(0));
    // A file's heights have no known scale, so they are shown at the one that meets the goal.
    let level =
        output.preview.is_some().then(|| goal.fit(heightmap.clone().with_extent(arguments.extent)?)).transpose()?;
    let files = output.write_heights(&heightmap)?;
    level.iter().try_for_each(|level| output.write_preview(level))?;
    if output.json {
        print(json!({ "width": heightmap.width(), "height": heightmap.height(), "files": files }))?;
    }
    Ok(())
}
