//! `landrace render`.

use std::io::Read;
use std::path::PathBuf;

use bevy_landrace::__private::decode_text;
use bevy_landrace::files::HeightFile;
use bevy_landrace::programs::{Program, ProgramEvaluator, ProgramRecipe, View};
use bevy_landrace::{Goal, Heightmap, Level, Recipe};
use clap::Args;
use serde_json::json;

use crate::console::{note, print};
use crate::failure::Failure;
use crate::options::{GoalOptions, Ground, OutputOptions, ReadingOptions, ThreadOptions, ViewOptions};

#[derive(Args)]
#[command(
    after_help = "The goal changes no height: it only sets the slope limit of the pictures, and their scale where a file has none.\n\
    A file keeps its size, and a program has --size 128 --extent 10, unless they are given.\n\
    A program's sea is at height 0, unless --water is 0."
)]
pub struct Arguments {
    /// A heightmap or a recipe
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
    if program.is_none() && arguments.view.is_moved() {
        return Err(Failure::Usage("--zoom and --origin are for a --program, not a file".to_owned()));
    }
    let path = arguments.file.clone().unwrap_or_default();
    let ground = arguments.file.as_ref().map(|file| arguments.reading.ground(file)).transpose()?;
    let inputs = ground.as_ref().map_or_else(Vec::new, |ground| ground.inputs(&path));
    output.check(&inputs, !matches!(ground, Some(Ground::File(_))))?;
    goal.validate()?;
    arguments.threads.install(|| {
        let Rendered { heightmap, level, recipe } = match (&program, ground) {
            (Some(program), _) => arguments.of_program(program)?,
            (None, Some(Ground::Recipe(recipe))) => arguments.of_recipe(*recipe)?,
            (None, Some(Ground::File(file))) => arguments.of_file(file, goal)?,
            (None, None) => return Err(Failure::Usage("name a file or a --program".to_owned())),
        };
        let files = output.write_heights(&heightmap, recipe.as_ref(), None)?;
        let mut answer = json!({ "width": heightmap.width(), "height": heightmap.height(), "files": files });
        level.iter().try_for_each(|level| output.write_pictures(level, recipe.as_ref()))?;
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
    fn of_program(&self, program: &Program) -> Result<Rendered, Failure> {
        let view = self.view.over(View::default());
        let (heightmap, holes) = ProgramEvaluator::default().heightmap_and_holes(program, &view)?;
        if !holes.is_empty() {
            note(format!(
                "warning: the program has no finite height at {} vertices, which were filled from the ground around them",
                holes.len()
            ));
        }
        // Nothing is fitted, so the recipe asks only for what was given, and for the water that there is.
        let wet =
            heightmap.values().iter().filter(|&&height| height < 0.0).count() as f64 / heightmap.values().len() as f64;
        let goal = self.goal.over(Goal::default().players(0).accessible(None).water(wet.min(0.99)));
        let recipe = Some(ProgramRecipe::new(program.clone(), view, goal).into());
        let sea_level = (goal.water > 0.0).then_some(0.0);
        let level = self.output.has_pictures().then(|| goal.measure(heightmap.clone(), sea_level)).transpose()?;
        Ok(Rendered { heightmap, level, recipe })
    }

    fn of_recipe(&self, recipe: Recipe) -> Result<Rendered, Failure> {
        if self.view.extent.is_some() {
            return Err(Failure::Usage("a recipe has its own extent: leave out --extent".to_owned()));
        }
        let recipe = self.view.size.into_iter().fold(recipe, |recipe, [width, height]| recipe.sized(width.max(height)));
        let mut level = recipe.build()?;
        let built = [level.heightmap().width(), level.heightmap().height()];
        if self.view.size.is_some_and(|sides| sides[0] != sides[1] && sides != built) {
            let [width, height] = built;
            return Err(Failure::Usage(format!("a recipe keeps its proportions: give --size {width}x{height}")));
        }
        if self.view.size.is_some() && !level.report().goal_met {
            note("warning: at this size the level misses its recipe's goal");
        }
        if let Some(slope) = self.goal.slope {
            level = level.at_slope(slope)?;
        }
        Ok(Rendered { heightmap: level.heightmap().clone(), level: Some(level), recipe: Some(recipe) })
    }

    fn of_file(
        &self,
        HeightFile { mut heightmap, has_cell_size, .. }: HeightFile,
        goal: Goal,
    ) -> Result<Rendered, Failure> {
        if let Some([width, height]) = self.view.size {
            let stretch = heightmap.width() as f64 * height as f64 / (heightmap.height() as f64 * width as f64);
            if width == height && heightmap.width() != heightmap.height() {
                note(format!(
                    "warning: --size makes a square, so this {}×{} map is stretched",
                    heightmap.width(),
                    heightmap.height()
                ));
            } else if (stretch - 1.0).abs() > 0.02 {
                note(format!(
                    "warning: --size has other proportions than this {}×{} map, which is stretched",
                    heightmap.width(),
                    heightmap.height()
                ));
            }
            heightmap = heightmap.resampled(width, height)?;
        }
        if let Some(extent) = self.view.extent.or((!has_cell_size).then_some(512.0)) {
            heightmap = heightmap.with_extent(extent)?;
        }
        let level = match has_cell_size || self.view.extent.is_some() {
            _ if !self.output.has_pictures() => None,
            true => Some(goal.measure(heightmap.clone(), None)?),
            // With no scale of its own, the file has no slopes until the goal gives it some.
            false => Some(goal.fit(heightmap.clone())?),
        };
        Ok(Rendered { heightmap, level, recipe: None })
    }
}

struct Rendered {
    heightmap: Heightmap,
    /// What the pictures are of, if there are any.
    level: Option<Level>,
    recipe: Option<Recipe>,
}
