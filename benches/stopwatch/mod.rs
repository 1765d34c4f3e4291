//! A headless app at 60 Hz, and what the plugin costs its main thread.

#![allow(dead_code, reason = "each benchmark uses a part of it")]

use std::time::{Duration, Instant};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

use crate::common::{Row, percentile};

/// The time from before the plugin's system sets to after them, their commands included.
#[derive(Resource, Default)]
struct Stopwatch {
    started: Option<Instant>,
    total: Duration,
}

fn start(mut stopwatch: ResMut<Stopwatch>) {
    stopwatch.started = Some(Instant::now());
}

fn stop(mut stopwatch: ResMut<Stopwatch>) {
    stopwatch.total = stopwatch.total + stopwatch.started.map_or(Duration::ZERO, |started| started.elapsed());
}

/// The milliseconds of the plugin's systems in one frame.
pub fn frame(app: &mut App) -> f64 {
    std::thread::sleep(Duration::from_millis(16));
    app.update();
    1e3 * std::mem::take(&mut app.world_mut().resource_mut::<Stopwatch>().total).as_secs_f64()
}

pub fn app() -> App {
    app_with(on_one_thread)
}

/// Bevy's own pool would move work off the main thread, and add the time that its threads wait for a core.
pub fn on_one_thread(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

pub fn app_with(more: fn(&mut App)) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), MeshPlugin, TransformPlugin, LandracePlugins))
        .init_resource::<Stopwatch>()
        .add_systems(PreUpdate, start.after(bevy::asset::AssetTrackingSystems).before(LandraceSystems::Start))
        .add_systems(PreUpdate, stop.after(LandraceSystems::Planets))
        .add_systems(PostUpdate, (start.before(LandraceSystems::Mesh), stop.after(LandraceSystems::Mesh)));
    more(&mut app);
    app.finish();
    app.update();
    app
}

pub fn report_frames(doing: &str, frames: &[f64]) {
    let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(frames, share));
    Row::new(format!("A frame, {doing}"), format!("{tail:.2} ms (median {median:.2}, worst {worst:.1})"))
        .target("2 ms", tail < 2.0)
        .print(&format!("The plugin's systems and their commands; 99th percentile of {} frames", frames.len()));
}

/// Memory counts as flat if the last reading is within a tenth of the first.
pub fn report_memory(megabytes: &[f64], method: &str) {
    let [first, .., last] = megabytes else { return };
    let readings: Vec<_> = megabytes.iter().map(|reading| format!("{reading:.0}")).collect();
    Row::new("Its memory", format!("{} MB", readings.join(", "))).target("Flat", *last < 1.1 * first).print(method);
}
