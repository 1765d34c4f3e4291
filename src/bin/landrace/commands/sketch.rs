//! `landrace sketch`.

use std::path::PathBuf;
use std::time::Instant;

use bevy_landrace::sketch::{Refined, Refinement, Sketch, SketchSearch, SketchSettings};
use bevy_landrace::{Erosion, Search};
use clap::Args;
use serde_json::{Value, json};

use crate::bred::Bred;
use crate::console::{note, print, warn_of, watch};
use crate::failure::Failure;
use crate::options::{OutputOptions, PinnedGoalOptions, RunningOptions, sides};

#[derive(Args)]
#[command(after_help = "A sketch takes its water from the drawing, and has no accessible share unless one is given.")]
pub struct Arguments {
    /// Rows of digits, each a zone of height, with ? for any height; or a small grey picture
    file: PathBuf,
    /// Zones of height, of which the lower half is under water [default: 2 up to 3 tiles wide, 4 up to 9, then 8]
    #[arg(long, value_name = "N")]
    zones: Option<u8>,
    /// Train exactly as Liapis's paper does, by backpropagation
    #[arg(long)]
    paper: bool,
    /// Train random networks, as the paper's control does
    #[arg(long)]
    no_novelty: bool,
    /// Write the network's own output, from 0 to 1, with no detail added
    #[arg(long, conflicts_with_all = ["pins", "landform", "rivers", "lakes", "roads", "road_grade"])]
    plain: bool,
    /// Vertices a side, or a width and a height of up to 4:1
    #[arg(long, value_name = "N or WxH", default_value = "513", value_parser = sides)]
    size: [usize; 2],
    /// The longer side's length, in the units of height
    #[arg(long, value_name = "LENGTH", default_value_t = 512.0)]
    extent: f32,
    /// Passes of erosion; 0 for none
    #[arg(long, value_name = "PASSES", default_value_t = Erosion::default().passes)]
    erosion: u32,
    #[command(flatten)]
    goal: PinnedGoalOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    running: RunningOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    if arguments.goal.terms.has_water() {
        return Err(Failure::Usage("a sketch takes its water from the drawing: leave out --water".to_owned()));
    }
    Sketch::new([1, 1], arguments.zones.unwrap_or(2))?;
    let mut settings = SketchSettings::new(Sketch::read(&arguments.file, arguments.zones)?);
    settings = arguments.goal.landform.iter().fold(settings, SketchSettings::landform);
    (settings.paper, settings.novelty, settings.erosion.passes) =
        (arguments.paper, !arguments.no_novelty, arguments.erosion);
    let goal = arguments.goal.over(settings.goal.water(0.0));
    settings =
        settings.goal(goal).pins(arguments.goal.pins.iter().copied()).sides(arguments.size).extent(arguments.extent);
    // The network alone needs no room round each tile.
    if arguments.plain {
        settings.clone().sides(arguments.size.map(|side| side.max(3 * Sketch::MAX_SIDE + 1)))
    } else {
        settings.clone()
    }
    .validate()?;
    arguments.output.check([&arguments.file], !arguments.plain)?;
    settings.seed = arguments.running.seed()?;
    arguments.running.threads.install(|| {
        if arguments.plain { plain(&arguments, settings, started) } else { finished(&arguments, settings, started) }
    })
}

fn finished(arguments: &Arguments, settings: SketchSettings, started: Instant) -> Result<(), Failure> {
    let conflicts = settings.conflicts();
    warn_of(&conflicts);
    let (seed, mut search) = (settings.seed, SketchSearch::new(settings)?);
    let bred = watch(&mut search)?;
    let (mut more, mut progress) = (facts(search.refinement(), &bred.refined), search.progress());
    (more["zone_heights"], progress.generations) =
        (json!(bred.zone_heights), search.refinement().novelty_generations());
    more["conflicts"] = json!(conflicts);
    let outcome = Bred { level: &bred.level, recipe: Some(bred.recipe.into()), seed, progress, started }
        .deliver(&arguments.output, more);
    describe(arguments, &bred.refined).and(outcome)
}

fn plain(arguments: &Arguments, settings: SketchSettings, started: Instant) -> Result<(), Failure> {
    let mut refinement = Refinement::new(settings.clone())?;
    let refined = watch(&mut refinement)?;
    let heights = refined.candidates[0].network.oblong_heightmap(arguments.size)?.with_extent(settings.extent)?;
    let mut answer = facts(&refinement, &refined);
    answer["files"] = arguments.output.write_heights(&heights, None, Some([0.0, 1.0]))?;
    if arguments.output.has_pictures() {
        let shore = f32::from(settings.sketch.lowest_land()) / f32::from(settings.sketch.zones());
        // Heights of 0 to 1 have no scale of their own, so the map is made three of them wide.
        arguments
            .output
            .write_pictures(&settings.goal.players(0).measure(heights.with_extent(3.0)?, Some(shore))?, None)?;
    }
    let keys = [("seed", json!(settings.seed)), ("evaluations", json!(refinement.progress().evaluations))];
    keys.into_iter().for_each(|(key, value)| answer[key] = value);
    (answer["width"], answer["height"]) = (json!(arguments.size[0]), json!(arguments.size[1]));
    answer["seconds"] = json!(started.elapsed().as_secs_f64());
    if arguments.output.json {
        print(answer)?;
    }
    describe(arguments, &refined)
}

fn facts(refinement: &Refinement, refined: &Refined) -> Value {
    let candidates = refined.candidates.iter().map(|candidate| {
        json!({ "conformity": candidate.conformity, "hidden_nodes": candidate.network.hidden_nodes(), "map": candidate.map })
    });
    json!({
        "generations": refinement.novelty_generations(),
        "training_rounds": refinement.progress().generations - refinement.novelty_generations(),
        "candidates": candidates.collect::<Vec<_>>(),
        "mean_distance": refined.mean_distance,
    })
}

fn describe(arguments: &Arguments, Refined { candidates, mean_distance, .. }: &Refined) -> Result<(), Failure> {
    let shares: Vec<_> = candidates.iter().map(|candidate| format!("{:.3}", candidate.conformity)).collect();
    if candidates[0].conformity < 1.0 {
        let rest = if arguments.plain { "" } else { "; the ground was lifted or sunk at the rest" };
        note(format!("warning: the best network has only {} of the painted tiles in their zones{rest}", shares[0]));
    }
    if arguments.output.json {
        return Ok(());
    }
    print(format_args!("conformity  {}\ndistance    {mean_distance:.3} between candidates", shares.join(" ")))
}
