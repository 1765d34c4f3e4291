//! Runs the app, and says in a sentence when the machine has no display or no GPU, at which Bevy panics.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

const NO_DISPLAY: &str = "the studio found no display to open a window on (on Linux that takes X11 or XWayland)";
const NO_GPU: &str = "the studio found no GPU with a Vulkan, Metal or DX12 driver";

pub fn run(build: impl FnOnce() -> App) -> Result<(), String> {
    let (lack, usual_hook) = (Arc::new(OnceLock::new()), std::panic::take_hook());
    let noted = lack.clone();
    std::panic::set_hook(Box::new(move |panic| match lack_behind(panic.payload_as_str().unwrap_or_default()) {
        Some(lack) => _ = noted.set(lack),
        None => usual_hook(panic),
    }));
    match (catch_unwind(AssertUnwindSafe(|| build().run())), lack.get()) {
        (Ok(AppExit::Success), _) => Ok(()),
        (_, Some(lack)) => Err(format!("{lack}; the commands need none, and `landrace --help` lists them")),
        (_, None) => Err("the studio stopped, for the reason above".to_owned()),
    }
}

fn lack_behind(panic: &str) -> Option<String> {
    if panic.contains("Unable to find a GPU") {
        Some(NO_GPU.to_owned())
    } else if panic.contains("Failed to build event loop") {
        Some(NO_DISPLAY.to_owned())
    } else {
        let library = panic.strip_prefix("Library ")?.split_once(" could not be loaded")?.0;
        Some(format!("the studio cannot open a window without {library}"))
    }
}
