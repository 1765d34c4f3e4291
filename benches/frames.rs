//! What the plugin costs the main thread, and whether it holds on to memory, over 200 default levels.
//!
//! The app is headless and runs at 60 Hz. The levels are patch and program ones in turn.

mod common;
mod stopwatch;

use bevy::prelude::*;
use bevy_landrace::prelude::*;
use stopwatch::{frame, report_frames, resident_memory};

const LEVELS: u64 = 200;

fn main() {
    let mut app = stopwatch::app();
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
    report_frames(frames);
}
