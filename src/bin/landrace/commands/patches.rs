//! `landrace patches`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bevy_landrace::patches::{Blend, Crossover, PatchDatabase, PatchSearch, PatchSettings, Start, Tiling};
use bevy_landrace::{Error, Goal, Search, can_read};
use clap::{Args, ValueEnum};
use serde_json::json;

use crate::console::{note, watch};
use crate::failure::Failure;
use crate::options::{Bred, GoalOptions, OutputOptions, ReadingOptions, RunningOptions};
use crate::paths::files_in;

#[derive(Args)]
pub struct Arguments {
    /// Heightmaps to cut patches from, or folders of them [default: the eight built-in samples]
    #[arg(value_name = "SAMPLE or FOLDER")]
    samples: Vec<PathBuf>,
    /// Breed toward the shape of this heightmap or recipe
    #[arg(long, value_name = "TARGET")]
    like: Option<PathBuf>,
    /// Vertices a side
    #[arg(long, value_name = "N", default_value_t = Tiling::default().size)]
    size: usize,
    /// The side's length, in the units of height
    #[arg(long, value_name = "LENGTH", default_value_t = PatchSettings::default().extent)]
    extent: f32,
    /// Patches a side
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
    goal: GoalOptions,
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
    let (database, read) = arguments.database(settings.tiling)?;
    arguments.output.check(read.iter().chain(&arguments.like), true)?;
    if let Some(target) = &arguments.like {
        settings = settings.like(arguments.reading.heightmap(target)?);
        settings.validate().map_err(|error| Failure::Failed(format!("{}: {error}", target.display())))?;
    }
    let seed = arguments.running.seed()?;
    arguments.running.threads.install(|| {
        let mut search = PatchSearch::new(&database, settings.seed(seed))?;
        let level = watch(&mut search)?;
        let (recipe, progress) = (search.recipe().map(Into::into), search.progress());
        arguments.output.deliver(Bred { level: &level, recipe, seed, progress, started }, json!({}))
    })
}

impl Arguments {
    fn settings(&self) -> PatchSettings {
        let mut settings = PatchSettings::default()
            .goal(self.goal.over(Goal::default()))
            .size(self.size)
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

    /// The samples, and the files that they came from.
    fn database(&self, tiling: Tiling) -> Result<(PatchDatabase, Vec<PathBuf>), Failure> {
        if self.samples.is_empty() {
            return Ok((PatchDatabase::built_in(), Vec::new()));
        }
        let (mut database, mut read) = (PatchDatabase::empty(), Vec::new());
        let mut add = |path: &Path| -> Result<(), Error> {
            let mut larger = database.clone();
            larger.add_file(path, &self.reading.options(), self.reading.noted(path)?)?;
            larger.check(tiling)?;
            database = larger;
            read.push(path.to_owned());
            Ok(())
        };
        for sample in &self.samples {
            if !sample.is_dir() {
                add(sample)?;
                continue;
            }
            // A folder may hold other pictures too, so a file that will not do is passed over.
            let added = files_in(sample)?
                .into_iter()
                .filter(|file| can_read(file) && add(file).map_err(|error| note(format!("skipped {error}"))).is_ok());
            if added.count() == 0 {
                let folder = sample.display();
                return Err(Failure::Failed(format!(
                    "{folder}: holds no usable heightmap: put PNG or raw files in it"
                )));
            }
        }
        Ok((database, read))
    }
}
