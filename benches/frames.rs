//! What the plugin costs the main thread, and whether it holds on to memory, over 200 default levels.
//!
//! The app is headless and runs at 60 Hz. The levels are patch and program ones in turn.

mod common;
mod stopwatch;

use bevy::prelude::*;
use bevy_landrace::prelude::*;
use stopwatch::{frame, report_frames, report_memory};

const LEVELS: u64 = 200;

fn main() {
    let mut app = stopwatch::app();
    let (mut frames, mut memory) = (Vec::new(), Vec::new());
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
        memory.extend((seed % 40 == 0).then(|| common::megabytes("self", "VmRSS")).flatten());
        app.world_mut().despawn(run);
    }
    report_frames("while 200 levels stream in", &frames);
    report_memory(&memory, "After every 40 levels");
}
