//! The files that a command writes, and the form of its answer.

use std::path::PathBuf;
use std::time::Instant;

use bevy_landrace::{Goal, Heightmap, Level, Palette, Preview, Progress, Recipe, Written, check_writable};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use crate::console::{note, print};
use crate::failure::Failure;
use crate::paths::{Output, check_outputs, has_extension};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Write the heights: .png, .raw or .r16 (16 bits), .r8, or .r32 (real heights); or the recipe, as .ron. May be repeated
    #[arg(long, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Write .png heights with 8 bits, not 16
    #[arg(long = "8-bit")]
    eight_bit: bool,
    /// Write a shaded picture
    #[arg(long, value_name = "FILE.png")]
    pub preview: Option<PathBuf>,
    /// The colours of the preview
    #[arg(long, default_value = "temperate")]
    palette: PaletteName,
    /// Print one JSON object and nothing else
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum PaletteName {
    Temperate,
    Arid,
    Northern,
}

/// A search's result.
pub struct Bred<'a> {
    pub level: &'a Level,
    pub recipe: Option<Recipe>,
    pub seed: u64,
    pub progress: Progress,
    pub started: Instant,
}

impl OutputOptions {
    pub fn is_empty(&self) -> bool {
        self.out.is_empty() && self.preview.is_none()
    }

    /// Refuses, before any work is done, names that cannot be written or that would overwrite one of `inputs`.
    pub fn check<'a>(&'a self, inputs: impl IntoIterator<Item = &'a PathBuf>, has_recipe: bool) -> Result<(), Failure> {
        let heights = self.out.iter().map(|path| Output { option: "--out", path, extension: None });
        let preview = self.preview.iter().map(|path| Output { option: "--preview", path, extension: Some("png") });
        check_outputs(inputs, heights.chain(preview))?;
        if let Some(path) = self.out.iter().find(|path| has_extension(path, "ron") && !has_recipe) {
            return Err(Failure::Usage(format!(
                "{}: these heights have no recipe: name a heightmap file",
                path.display()
            )));
        }
        self.out
            .iter()
            .filter(|path| !has_extension(path, "ron"))
            .try_for_each(check_writable)
            .map_err(|error| Failure::Usage(error.to_string()))
    }

    /// Writes every `--out`, and describes the files for the JSON answer.
    pub fn write_heights(&self, heightmap: &Heightmap, recipe: Option<&Recipe>) -> Result<Value, Failure> {
        self.write(heightmap, recipe, None)
    }

    /// The same for heights that run from 0 to 1, which a file of whole numbers then spans.
    pub fn write_shares(&self, heightmap: &Heightmap) -> Result<Value, Failure> {
        self.write(heightmap, None, Some([0.0, 1.0]))
    }

    fn write(&self, heightmap: &Heightmap, recipe: Option<&Recipe>, range: Option<[f32; 2]>) -> Result<Value, Failure> {
        let mut options = bevy_landrace::WriteOptions::default();
        (options.eight_bit, options.range) = (self.eight_bit, range);
        let write = |path: &PathBuf| {
            let name = path.display().to_string();
            if let Some(recipe) = recipe.filter(|_| has_extension(path, "ron")) {
                recipe.write(path)?;
                note(format!("wrote {name}: the recipe"));
                return Ok(json!({ "path": name }));
            }
            let written = heightmap.write_with(path, &options)?;
            Ok(if let Written::Stretched { low, high, top } = written {
                note(format!("wrote {name}: 0 is height {low} and {top} is height {high}"));
                json!({ "path": name, "low": low, "high": high })
            } else {
                note(format!("wrote {name}: real heights"));
                json!({ "path": name })
            })
        };
        self.out.iter().map(write).collect()
    }

    pub fn write_preview(&self, level: &Level) -> Result<(), Failure> {
        let Some(path) = &self.preview else { return Ok(()) };
        let palette = match self.palette {
            PaletteName::Temperate => Palette::TEMPERATE,
            PaletteName::Arid => Palette::ARID,
            PaletteName::Northern => Palette::NORTHERN,
        };
        Preview::new(level, &palette).marked(&level.report().sites).write(path)?;
        note(format!("wrote {}", path.display()));
        Ok(())
    }

    /// The report is of the real heights, and 256 levels are too few to keep their slopes.
    fn warn_of_terraces(&self, level: &Level) -> Result<(), Failure> {
        let is_coarse = |path: &&PathBuf| (self.eight_bit && has_extension(path, "png")) || has_extension(path, "r8");
        let Some(path) = self.out.iter().find(is_coarse) else { return Ok(()) };
        let (map, report, (low, high)) = (level.heightmap(), level.report(), level.heightmap().range());
        let step = ((high - low) / 255.0).max(f32::MIN_POSITIVE);
        let stepped = map.values().iter().map(|height| low + ((height - low) / step).round() * step).collect();
        let stepped = Heightmap::new(map.width(), map.height(), stepped)?.with_cell_size(map.cell_size())?;
        let accessible =
            Goal::default().slope(report.slope_limit).measure(stepped, report.sea_level)?.report().accessible;
        note(format!(
            "warning: {} has 8 bits, and with its terraces {accessible:.3} is accessible, not {:.3}: use 16 bits to keep the goal",
            path.display(),
            report.accessible
        ));
        Ok(())
    }

    /// Writes a bred level and prints its report, with the keys of `more` added to the JSON form.
    pub fn deliver(&self, Bred { level, recipe, seed, progress, started }: Bred, more: Value) -> Result<(), Failure> {
        let seconds = started.elapsed().as_secs_f64();
        let (map, report) = (level.heightmap(), level.report());
        let (files, preview) = rayon::join(|| self.write_heights(map, recipe.as_ref()), || self.write_preview(level));
        let files = files.and_then(|files| preview.map(|()| files))?;
        self.warn_of_terraces(level)?;
        if self.json {
            let run = json!({
                "seed": seed, "generations": progress.generations, "evaluations": progress.evaluations, "seconds": seconds,
                "fitness": progress.fitness, "width": map.width(), "height": map.height(), "files": files,
            });
            let parts = [json!(report), run, more].into_iter().filter_map(|part| part.as_object().cloned());
            print(Value::Object(parts.flatten().collect()))?;
        } else {
            let verdict = if report.goal_met { "met" } else { "missed" };
            print(format_args!("goal {verdict}: seed {seed}, {} generations, {seconds:.2} s", progress.generations))?;
            print(format_args!("accessible  {:.3} at a slope below {}%", report.accessible, report.slope_limit))?;
            print(format_args!(
                "water       {:.3}\nedges       {:.3}\nrelief      {:.3}",
                report.water, report.edges, report.relief
            ))?;
            print(format_args!("sites       {:?}", report.sites))?;
            if self.is_empty() {
                note("nothing was written: add --out level.png or --preview look.png");
            }
        }
        if report.goal_met { Ok(()) } else { Err(Failure::GoalMissed(report.missed.clone())) }
    }
}
