//! `landrace inspect`.

use std::path::PathBuf;

use bevy_landrace::files::{FileKind, HeightFile};
use bevy_landrace::{Goal, Heightmap, Level, Recipe, planet_wars};
use clap::Args;
use serde_json::{Map, Value, json};

use super::battlefield;
use crate::console::{note, print};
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
    /// The distance between vertices, in the file's units of height [default: its true cells, or 1]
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
        let sea_level = arguments.sea_level.or(report.and_then(|report| report.sea_level));
        // A recipe's rivers and lakes hold only at its own scale and with its own sea.
        let built = built.filter(|_| arguments.cell_size.or(arguments.sea_level).is_none());
        let sides = [file.heightmap.width(), file.heightmap.height()];
        let level = arguments.threads.install(|| match built {
            Some(level) => Ok(level.at_slope(slope)?),
            None => arguments.measure(file, slope, sea_level),
        })?;
        let [accessible_cells, edge_cells] = counts(&level, sides);
        facts.extend([("accessible_cells", json!(accessible_cells)), ("edge_cells", json!(edge_cells))]);
        facts.push(("accessible", json!(level.report().accessible)));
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
    facts
        .iter()
        .try_for_each(|(key, value)| print(format_args!("{:18}{}", key.replace('_', " "), shortened(value))))?;
    field.iter().try_for_each(|field| battlefield::describe(field, 18))
}

impl Arguments {
    /// `sea_level` is in the file's stored units.
    fn measure(&self, file: HeightFile, slope: f64, sea_level: Option<f32>) -> Result<Level, Failure> {
        let remark = |text: &str| note(format!("{}: {text}", self.file.display()));
        let is_in_metres = self.cell_size.is_none() || self.reading.options().height_range.is_some();
        match (self.cell_size, file.has_cell_size, file.true_range()) {
            (None, false, _) => remark("it has no cell size, so its slopes are measured at 1: see --cell-size"),
            (None, true, None) => remark("it has no units, so its numbers are taken for metres: see --height-range"),
            (Some(_), ..) if !is_in_metres && !file.is_plain() => {
                remark("--cell-size measures its stored numbers on square cells: leave it out for its true slopes");
            }
            _ => {}
        }
        let sea_level = sea_level.map(|stored| file.in_metres(stored).filter(|_| is_in_metres).unwrap_or(stored));
        let heightmap = if is_in_metres { file.into_metres() } else { file.heightmap };
        let heightmap = self.cell_size.into_iter().try_fold(heightmap, Heightmap::with_cell_size)?;
        Ok(Goal::default().slope(slope).players(0).measure(heightmap, sea_level)?)
    }
}

/// The accessible and the edge cells of a file with these sides, whose level may have been put on another grid.
fn counts(level: &Level, [width, height]: [usize; 2]) -> [usize; 2] {
    let (report, sides) = (level.report(), level.walkable().size());
    if sides == [width, height] {
        return [report.accessible_cells, report.edge_cells];
    }
    let nearest = |cell: [usize; 2]| {
        [0, 1].map(|axis| {
            (cell[axis] as f64 * (sides[axis] - 1) as f64 / ([width, height][axis] - 1) as f64).round() as usize
        })
    };
    let is_walkable = |cell| level.walkable().contains(nearest(cell));
    let around = |index: usize, side: usize| index.saturating_sub(1)..=(index + 1).min(side - 1);
    let is_edge = |&[column, row]: &[usize; 2]| {
        is_walkable([column, row])
            && around(row, height).any(|row| around(column, width).any(|column| !is_walkable([column, row])))
    };
    let cells = || (0..height).flat_map(|row| (0..width).map(move |column| [column, row]));
    [cells().filter(|&cell| level.accessible().contains(nearest(cell))).count(), cells().filter(is_edge).count()]
}

/// With its real numbers rounded for people to read: to three decimals, or to four digits if that keeps more.
fn shortened(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(shortened).collect(),
        Value::Object(items) => items.iter().map(|(key, item)| (key.clone(), shortened(item))).collect(),
        Value::Number(number) if number.is_f64() => {
            let real = number.as_f64().unwrap_or_default();
            let rounded = if real.abs() < 1.0 { format!("{real:.3e}") } else { format!("{real:.3}") };
            json!(rounded.parse().unwrap_or(real))
        }
        other => other.clone(),
    }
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
        .try_for_each(|(key, value)| print(format_args!("{:30}{}", key.replace('_', " "), shortened(value))))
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
        ("extent", json!(file.extent())),
        ("true_range", json!(file.true_range())),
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
