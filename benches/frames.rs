//! What the plugin costs the main thread, and whether it holds on to memory, over 200 default levels.
//!
//! The app is headless and runs at 60 Hz. The levels are patch and program ones in turn.

mod common;

use std::time::{Duration, Instant};

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use common::{percentile, seconds};

const LEVELS: u64 = 200;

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
fn frame(app: &mut App) -> (f64, f64) {
    std::thread::sleep(Duration::from_millis(16));
    let whole = seconds(|| app.update());
    (1e3 * std::mem::take(&mut app.world_mut().resource_mut::<Stopwatch>().total).as_secs_f64(), 1e3 * whole)
}

/// The process's resident memory, where the system tells it this way.
fn resident_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MB", kilobytes / 1024))
}

fn main() {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), MeshPlugin, TransformPlugin, LandracePlugins))
        .init_resource::<Stopwatch>()
        .add_systems(PreUpdate, (start.before(LandraceSystems::Start), stop.after(LandraceSystems::Deliver)))
        .add_systems(PostUpdate, (start.before(LandraceSystems::Mesh), stop.after(LandraceSystems::Mesh)))
        .update();
    let mut frames = Vec::new();
    for seed in 1..=LEVELS {
        let mut run = app.world_mut().spawn_empty();
        let run = if seed % 2 == 0 {
            run.insert(Evolve::patches().seed(seed))
        } else {
            run.insert(Evolve::program().seed(seed))
        }
        .id();
        while app.world().get::<Run>(run).is_none_or(|run| run.state() == RunState::Running) {
            frames.push(frame(&mut app));
        }
        // Time for the last meshes to arrive.
        frames.extend((0..8).map(|_| frame(&mut app)));
        if [10, 20, 50, 100, 150, LEVELS].contains(&seed) {
            let (meshes, memory) =
                (app.world().resource::<Assets<Mesh>>().len(), resident_memory().unwrap_or_default());
            println!("level {seed}: {meshes} meshes, {memory}");
        }
        app.world_mut().despawn(run);
    }
    let (own, whole): (Vec<_>, Vec<_>) = frames.into_iter().unzip();
    for (name, frames) in [("the plugin's systems", own), ("whole frames", whole)] {
        let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(&frames, share));
        println!(
            "{name}: {} frames, median {median:.2} ms, 99th percentile {tail:.2} ms, worst {worst:.2} ms",
            frames.len()
        );
    }
}
