//! A headless app at 60 Hz, and what the plugin costs its main thread.

use std::time::{Duration, Instant};

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

use crate::common::{percentile, seconds};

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

/// The milliseconds of the plugin's systems, and of the whole frame.
pub fn frame(app: &mut App) -> (f64, f64) {
    std::thread::sleep(Duration::from_millis(16));
    let whole = seconds(|| app.update());
    (1e3 * std::mem::take(&mut app.world_mut().resource_mut::<Stopwatch>().total).as_secs_f64(), 1e3 * whole)
}

/// The process's resident memory, where the system tells it this way.
pub fn resident_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MB", kilobytes / 1024))
}

pub fn app() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), MeshPlugin, TransformPlugin, LandracePlugins))
        .init_resource::<Stopwatch>()
        .add_systems(PreUpdate, (start.before(LandraceSystems::Start), stop.after(LandraceSystems::Planets)))
        .add_systems(PostUpdate, (start.before(LandraceSystems::Mesh), stop.after(LandraceSystems::Mesh)))
        .update();
    app
}

pub fn report_frames(frames: Vec<(f64, f64)>) {
    let (own, whole): (Vec<_>, Vec<_>) = frames.into_iter().unzip();
    for (name, frames) in [("the plugin's systems", own), ("whole frames", whole)] {
        let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(&frames, share));
        println!(
            "{name}: {} frames, median {median:.2} ms, 99th percentile {tail:.2} ms, worst {worst:.2} ms",
            frames.len()
        );
    }
}
