//! A search's level, written and reported.

use std::time::Instant;

use bevy_landrace::{Level, Progress, Recipe};
use serde_json::{Value, json};

use crate::console::{note, print};
use crate::failure::Failure;
use crate::options::OutputOptions;

pub struct Bred<'a> {
    pub level: &'a Level,
    pub recipe: Option<Recipe>,
    pub seed: u64,
    pub progress: Progress,
    pub started: Instant,
}

impl Bred<'_> {
    /// Writes the level and prints its report, with the keys of `more` added to the JSON form.
    pub fn deliver(self, output: &OutputOptions, more: Value) -> Result<(), Failure> {
        let Self { level, recipe, seed, progress, started } = self;
        let seconds = started.elapsed().as_secs_f64();
        let (map, report) = (level.heightmap(), level.report());
        let (files, preview) = rayon::join(
            || output.write_heights(map, recipe.as_ref(), None),
            || output.write_pictures(level, recipe.as_ref()),
        );
        let files = files.and_then(|files| preview.map(|()| files))?;
        output.warn_of_terraces(level)?;
        if output.json {
            let run = json!({
                "seed": seed, "generations": progress.generations, "evaluations": progress.evaluations, "seconds": seconds,
                "fitness": progress.fitness, "width": map.width(), "height": map.height(), "files": files,
            });
            let parts = [json!(report), run, more].into_iter().filter_map(|part| part.as_object().cloned());
            print(Value::Object(parts.flatten().collect()))?;
        } else {
            let verdict = if report.goal_met { "met" } else { "missed" };
            let bred = if recipe.is_some() {
                format!("seed {seed}, {} generations, ", progress.generations)
            } else {
                String::new()
            };
            print(format_args!("goal {verdict}: {bred}{seconds:.2} s"))?;
            let sea = report.sea_level.map_or_else(String::new, |height| format!(" below height {height}"));
            print(format_args!("accessible  {:.3} at a slope below {}%", report.accessible, report.slope_limit))?;
            print(format_args!(
                "water       {:.3}{sea}\nedges       {:.3}\nrelief      {:.3}\nbuildable   {:.3}",
                report.water, report.edges, report.relief, report.buildable
            ))?;
            print(format_args!("sites       {:?}", report.sites))?;
            if let Some(fairness) = &report.fairness {
                print(format_args!(
                    "fairness    {:.3} by walk, {:.3} by room, {:.3} by territory",
                    fairness.by_walk(),
                    fairness.by_room(),
                    fairness.by_territory()
                ))?;
            }
            if let Some(radius) = report.body {
                print(format_args!("reachable   {:.3} for a body of radius {radius}", report.reachable))?;
            }
            for river in &report.rivers {
                let (from, to) = (river.points[0], river.points[river.points.len() - 1]);
                print(format_args!("river       from {from:?} to {to:?}, fords at {:?}", river.fords))?;
            }
            for lake in &report.lakes {
                print(format_args!(
                    "lake        {} cells at height {:.2}, outlet at {:?}",
                    lake.cells, lake.level, lake.outlet
                ))?;
            }
            for road in &report.roads {
                let state = if road.open { "" } else { ", not open" };
                print(format_args!(
                    "road        from {:?}, at most {:.1}% steep{state}",
                    road.points[0], road.steepest
                ))?;
            }
            for pin in &report.pins {
                print(format_args!("pin         {} is {}", pin.pin, if pin.met { "met" } else { "missed" }))?;
            }
            if report.earth_moved > 0.0 {
                print(format_args!("earth moved {:.3}", report.earth_moved))?;
            }
            if output.is_empty() {
                note("nothing was written: add --out level.png or --preview look.png");
            }
        }
        if report.goal_met { Ok(()) } else { Err(Failure::GoalMissed(report.missed.clone())) }
    }
}
