//! `landrace render`.

use std::io::Read;
use std::path::PathBuf;

use bevy_landrace::programs::{Program, ProgramEvaluator, View};
use bevy_landrace::{Goal, Heightmap, decode_text};
use clap::Args;
use serde_json::json;

use crate::console::{note, print};
use crate::failure::Failure;
use crate::options::{GoalOptions, OutputOptions, ReadingOptions, ThreadOptions, ViewOptions};

#[derive(Args)]
#[command(after_help = "The goal changes no height: it only sets the look of the preview.\n\
    A heightmap keeps its size, and a program has --size 128 --extent 10, unless they are given.")]
pub struct Arguments {
    /// A heightmap
    #[arg(required_unless_present = "program", conflicts_with = "program")]
    file: Option<PathBuf>,
    /// A terrain program, such as "sin(x) + 0.5*y", or - to read one from standard input
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    program: Option<String>,
    #[command(flatten)]
    view: ViewOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    goal: GoalOptions,
    #[command(flatten)]
    threads: ThreadOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (output, goal) = (&arguments.output, arguments.goal.over(Goal::default().players(0)));
    let program = arguments.program.as_deref().map(parse).transpose()?;
    if output.is_empty() {
        return Err(Failure::Usage("there is nothing to write: add --out FILE or --preview FILE.png".to_owned()));
    }
    output.check(&arguments.file, false)?;
    goal.validate()?;
    arguments.threads.install(|| {
        let heightmap = match &program {
            Some(program) => arguments.of_program(program)?,
            None => arguments.of_file()?,
        };
        let files = output.write_heights(&heightmap, None)?;
        let mut answer = json!({ "width": heightmap.width(), "height": heightmap.height(), "files": files });
        if output.preview.is_some() {
            // A program has its own scale, with the sea at 0. A file's is not known, so the goal sets it.
            let sea_level = (goal.water > 0.0).then_some(0.0);
            output.write_preview(&if program.is_some() {
                goal.measure(heightmap, sea_level)
            } else {
                goal.fit(heightmap)
            }?)?;
        }
        if let Some(program) = &program {
            answer["program"] = json!(program);
        }
        if output.json { print(answer) } else { Ok(()) }
    })
}

fn parse(text: &str) -> Result<Program, Failure> {
    if text != "-" {
        return Ok(text.parse()?);
    }
    // Enough for the longest text in UTF-16, and for the parser to see that a longer one is too long.
    let (mut bytes, most) = (Vec::new(), 4 * Program::MAX_TEXT as u64);
    std::io::stdin()
        .take(most)
        .read_to_end(&mut bytes)
        .map_err(|error| Failure::Failed(format!("standard input cannot be read: {error}")))?;
    Ok(decode_text(&bytes).parse()?)
}

impl Arguments {
    fn of_program(&self, program: &Program) -> Result<Heightmap, Failure> {
        let (heightmap, holes) =
            ProgramEvaluator::default().heightmap_and_holes(program, &self.view.over(View::default()))?;
        if !holes.is_empty() {
            note(format!(
                "warning: the program has no finite height at {} vertices, which were filled from the ground around them",
                holes.len()
            ));
        }
        Ok(heightmap)
    }

    fn of_file(&self) -> Result<Heightmap, Failure> {
        if self.view.is_moved() {
            return Err(Failure::Usage("--zoom and --origin are for a --program, not a heightmap".to_owned()));
        }
        let mut heightmap = self.reading.heightmap(&self.file.clone().unwrap_or_default())?;
        if let Some(size) = self.view.size {
            if heightmap.width() != heightmap.height() {
                note(format!(
                    "warning: --size makes a square, so this {}×{} map is stretched",
                    heightmap.width(),
                    heightmap.height()
                ));
            }
            heightmap = heightmap.resample(size, size)?;
        }
        Ok(heightmap.with_extent(self.view.extent.unwrap_or(512.0))?)
    }
}
