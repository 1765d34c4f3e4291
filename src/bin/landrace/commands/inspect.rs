//! `landrace inspect`.

use std::path::PathBuf;

use bevy_landrace::files::{FileKind, HeightFile};
use bevy_landrace::{Goal, Recipe, planet_wars};
use clap::Args;
use serde_json::{Map, Value, json};

use super::battlefield;
use crate::console::print;
use crate::failure::Failure;
use crate::options::{Ground, ReadingOptions, ThreadOptions, pair};

#[derive(Args)]
pub struct Arguments {
    /// A heightmap, a recipe or a Planet Wars map
    file: PathBuf,
    /// Also give the height here; 0,0 is the top left. May be repeated
    #[arg(long, value_name = "COLUMN,ROW", value_parser = |text: &str| pair::<usize>(text, &[','], "10,36"))]
    at: Vec<[usize; 2]>,
    /// Also count the accessible and edge cells at this slope limit
    #[arg(long, value_name = "PERCENT")]
    slope: Option<f64>,
    /// The distance between vertices, in the file's units of height [default: the file's own, or 1]
    #[arg(long, value_name = "LENGTH", requires = "slope")]
    cell_size: Option<f32>,
    /// Ground below this height is not walkable
    #[arg(long, value_name = "HEIGHT", requires = "slope")]
    sea_level: Option<f32>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    if matches!(FileKind::of(&arguments.file)?, FileKind::PlanetMap | FileKind::Replay) {
        return inspect_map(&arguments);
    }
    let mut field = None;
    let (file, built) = match arguments.reading.ground(&arguments.file)? {
        Ground::File(file) => (file, None),
        Ground::Recipe(recipe) => {
            let level = arguments.threads.install(|| match &*recipe {
                Recipe::Battlefield(recipe) => {
                    let bred = recipe.build()?;
                    field = Some(bred.battlefield);
                    Ok(bred.level)
                }
                _ => Ok(recipe.build()?),
            })?;
            (level.heightmap().clone().into(), Some(level))
        }
    };
    let (mut facts, report) = (summary(&file), built.as_ref().map(|level| level.report().clone()));
    if let Some(report) = &report {
        facts.extend([
            ("goal_met", json!(report.goal_met)),
            ("sea_level", json!(report.sea_level)),
            ("sites", json!(report.sites)),
        ]);
    }
    if !arguments.at.is_empty() {
        facts.push(("at", arguments.at.iter().map(|&cell| probe(&file, cell)).collect::<Result<_, _>>()?));
    }
    if let Some(slope) = arguments.slope {
        let cell_size = arguments.cell_size.unwrap_or(file.heightmap.cell_size());
        let sea_level = arguments.sea_level.or(report.and_then(|report| report.sea_level));
        let heightmap = file.heightmap.with_cell_size(cell_size)?;
        // A recipe's rivers and lakes hold only at its own scale and with its own sea.
        let built = built.filter(|_| arguments.cell_size.or(arguments.sea_level).is_none());
        let level = arguments.threads.install(|| match built {
            Some(level) => Ok(level.at_slope(slope)?),
            None => Ok(Goal::default().slope(slope).players(0).measure(heightmap, sea_level)?),
        })?;
        facts.push(("accessible_cells", json!(level.report().accessible_cells)));
        facts.push(("edge_cells", json!(level.report().edge_cells)));
    } else if let Some(report) = report {
        facts.extend([("accessible_cells", json!(report.accessible_cells)), ("edge_cells", json!(report.edge_cells))]);
    }
    if arguments.json {
        let mut object: Map<_, _> = facts.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        if let Some(Value::Object(more)) = field.as_ref().map(battlefield::facts) {
            object.extend(more);
        }
        return print(Value::Object(object));
    }
    facts.iter().try_for_each(|(key, value)| print(format_args!("{:18}{value}", key.replace('_', " "))))?;
    field.iter().try_for_each(|field| battlefield::describe(field, 18))
}

fn inspect_map(arguments: &Arguments) -> Result<(), Failure> {
    if !arguments.at.is_empty() || arguments.slope.is_some() {
        return Err(Failure::Usage("--at and --slope are for heightmaps, not Planet Wars maps".to_owned()));
    }
    let map = planet_wars::Map::read(&arguments.file)?;
    let (planets, fleets, features) = (map.planets().len(), map.fleets().len(), json!(map.features()));
    if arguments.json {
        return print(json!({ "planets": planets, "fleets": fleets, "features": features }));
    }
    print(format_args!("{:30}{planets}\n{:30}{fleets}", "planets", "fleets"))?;
    features
        .as_object()
        .into_iter()
        .flatten()
        .try_for_each(|(key, value)| print(format_args!("{:30}{value}", key.replace('_', " "))))
}

fn summary(file: &HeightFile) -> Vec<(&'static str, Value)> {
    let map = &file.heightmap;
    let valid = || {
        let mut holes = file.holes.iter().peekable();
        let cells = (0..).zip(map.values()).filter(move |(index, _)| holes.next_if_eq(&index).is_none());
        cells.map(|(_, &height)| f64::from(height))
    };
    vec![
        ("width", json!(map.width())),
        ("height", json!(map.height())),
        ("cell_size", json!(file.has_cell_size.then(|| map.cell_size()))),
        ("nodata_cells", json!(file.holes.len())),
        ("min", json!(valid().reduce(f64::min))),
        ("max", json!(valid().reduce(f64::max))),
        ("mean", json!(valid().sum::<f64>() / valid().count() as f64)),
    ]
}

/// The stored height, or null in a hole.
fn probe(file: &HeightFile, [column, row]: [usize; 2]) -> Result<Value, Failure> {
    let map = &file.heightmap;
    let height = map.get([column, row]).ok_or_else(|| {
        let (right, bottom) = (map.width() - 1, map.height() - 1);
        Failure::Usage(format!("--at {column},{row} is off the map, which runs from 0,0 to {right},{bottom}"))
    })?;
    Ok(json!(file.holes.binary_search(&((row * map.width() + column) as u32)).is_err().then_some(height)))
}
