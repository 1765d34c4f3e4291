//! What the plugin costs the main thread, and whether it holds on to memory, over 200 default levels.
//!
//! The app is headless and runs at 60 Hz. A frame is timed whole, so it includes Bevy's own work on the new meshes.

mod common;

use std::time::Duration;

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use common::{percentile, seconds};

const LEVELS: u64 = 200;

fn headless() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default(), MeshPlugin, TransformPlugin));
    app
}

fn frame_milliseconds(app: &mut App) -> f64 {
    std::thread::sleep(Duration::from_millis(16));
    1e3 * seconds(|| app.update())
}

/// The process's resident memory, where the system tells it this way.
fn resident_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MB", kilobytes / 1024))
}

fn main() {
    let (mut app, mut bare) = (headless(), headless());
    app.add_plugins(LandracePlugins).update();
    let (mut frames, mut bare_frames) = (Vec::new(), Vec::new());
    for seed in 1..=LEVELS {
        let run = app.world_mut().spawn(Evolve::patches().seed(seed)).id();
        while app.world().get::<Run>(run).is_none_or(|run| run.state() == RunState::Running) {
            frames.push(frame_milliseconds(&mut app));
            bare_frames.push(1e3 * seconds(|| bare.update()));
        }
        // Time for the last meshes to arrive.
        frames.extend((0..8).map(|_| frame_milliseconds(&mut app)));
        if [10, 20, 50, 100, 150, LEVELS].contains(&seed) {
            let (meshes, memory) =
                (app.world().resource::<Assets<Mesh>>().len(), resident_memory().unwrap_or_default());
            println!("level {seed}: {meshes} meshes, {memory}");
        }
        app.world_mut().despawn(run);
    }
    for (name, frames) in [("streaming", frames), ("without the plugin", bare_frames)] {
        let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(&frames, share));
        println!(
            "{name}: {} frames, median {median:.2} ms, 99th percentile {tail:.2} ms, worst {worst:.2} ms",
            frames.len()
        );
    }
}
