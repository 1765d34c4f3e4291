//! `landrace render`.

use std::io::Read;
use std::path::{Path, PathBuf};

use bevy_landrace::__private::decode_text;
use bevy_landrace::files::{FileKind, HeightFile};
use bevy_landrace::planet_wars::Map;
use bevy_landrace::programs::{Program, ProgramEvaluator, ProgramRecipe, View};
use bevy_landrace::{Goal, Heightmap, Level, Recipe};
use clap::Args;
use serde_json::json;

use crate::console::{note, print};
use crate::failure::Failure;
use crate::options::{GoalOptions, Ground, OutputOptions, ReadingOptions, ThreadOptions, ViewOptions};

#[derive(Args)]
#[command(
    after_help = "A file is made square and true to scale, in metres. What it does not say is made up, with a note.\n\
    The goal only sets the slope limit of the pictures, and the scale of a file that has none.\n\
    A file keeps its size, and a program has --size 128 --extent 10, unless they are given.\n\
    A program's sea is at height 0, unless --water is 0."
)]
pub struct Arguments {
    /// A heightmap, a recipe or a Planet Wars map
    #[arg(required_unless_present = "program", conflicts_with = "program")]
    file: Option<PathBuf>,
    /// A terrain program, such as "sin(x) + 0.5*y", or - to read one from standard input
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    program: Option<String>,
    /// Keep the file's own grid and its stored numbers, to change nothing but its format
    #[arg(long, conflicts_with_all = ["program", "height_range", "engine"])]
    stored: bool,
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
    if let Some(path) = arguments.file.as_ref().filter(|path| FileKind::of(path) == Ok(FileKind::PlanetMap)) {
        return draw_planets(path, &arguments);
    }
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
            (None, Some(Ground::File(file))) => arguments.of_file(file, &path, goal)?,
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

fn draw_planets(path: &PathBuf, arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { output, view, goal, .. } = arguments;
    let is_for_ground = view.size.is_some()
        || view.extent.is_some()
        || view.is_moved()
        || goal.over(Goal::default()) != Goal::default();
    let refusal =
        || Failure::Usage(format!("{} is a Planet Wars map, which has only a --preview FILE.png", path.display()));
    let preview = output.only_preview().filter(|_| !is_for_ground).ok_or_else(refusal)?;
    output.check([path], false)?;
    let picture = Map::read(path)?.preview();
    picture.write(preview)?;
    note(format!("wrote {}", preview.display()));
    let [width, height] = picture.size();
    if output.json { print(json!({ "width": width, "height": height, "files": [] })) } else { Ok(()) }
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

    fn of_file(&self, file: HeightFile, path: &Path, goal: Goal) -> Result<Rendered, Failure> {
        let has_scale = self.view.extent.is_some() || (file.has_cell_size && file.true_range().is_some());
        // With no scale of its own, a file that is only drawn is fitted to the goal, sea and all.
        let is_fitted = !has_scale && file.true_range().is_none() && (self.stored || !self.output.has_heights());
        let heightmap = if self.stored {
            if !file.is_plain() {
                note(format!(
                    "warning: {}: --stored writes neither its units nor its oblong cells, so what it writes is not to scale",
                    path.display()
                ));
            }
            let extent = self.view.extent.or((!file.has_cell_size).then_some(512.0));
            extent.into_iter().try_fold(file.heightmap, Heightmap::with_extent)?
        } else {
            let scaled = file.into_scale(self.view.extent, &goal)?;
            scaled.note.iter().filter(|_| !is_fitted).for_each(|remark| note(format!("{}: {remark}", path.display())));
            scaled.heightmap
        };
        let heightmap = self.resized(heightmap)?;
        let level = match is_fitted {
            _ if !self.output.has_pictures() => None,
            false => Some(goal.measure(heightmap.clone(), None)?),
            true => {
                let level = goal.fit(heightmap.clone().with_extent(512.0)?)?;
                let [low, high] = level.heightmap().range();
                note(format!(
                    "{}: it has no units, so it was drawn {:.0} m tall on 512 m (--height-range LOW,HIGH sets its heights)",
                    path.display(),
                    high - low
                ));
                Some(level)
            }
        };
        Ok(Rendered { heightmap, level, recipe: None })
    }

    fn resized(&self, mut heightmap: Heightmap) -> Result<Heightmap, Failure> {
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
        Ok(self.view.extent.into_iter().try_fold(heightmap, Heightmap::with_extent)?)
    }
}

struct Rendered {
    heightmap: Heightmap,
    /// What the pictures are of, if there are any.
    level: Option<Level>,
    recipe: Option<Recipe>,
}
