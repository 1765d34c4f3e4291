//! The studio's frame time at each quality, beside that of the build that `LANDRACE_RELEASE` names.
//!
//! It needs an X server, `xdotool`, and Mesa's overlay layer, which counts the frames.

mod common;

use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use common::Row;

const MEASURING: Duration = Duration::from_secs(20);

fn main() {
    let Some(release) = std::env::var_os("LANDRACE_RELEASE") else {
        return eprintln!("skipped the studio's frames, which need LANDRACE_RELEASE");
    };
    let (release, folder) = (Path::new(&release), tempfile::tempdir().unwrap());
    // The older build breeds the level, so that both have the very same ground.
    let level = folder.path().join("level.ron");
    assert!(
        Command::new(release).args(["patches", "--seed", "1", "--out"]).arg(&level).output().unwrap().status.success()
    );
    let before = frame_times(Command::new(release).arg(&level));
    for quality in ["low", "medium", "high"] {
        let now = frame_times(Command::new(env!("CARGO_BIN_EXE_landrace")).arg(&level).args(["--quality", quality]));
        for ((view, now), before) in ["at the panel", "at a race's start"].into_iter().zip(now).zip(before) {
            let row = Row::new(format!("The studio's frame {view}, at {quality} quality"), format!("{now:.0} ms"));
            let peer = format!("The first release: {before:.0} ms");
            let row = if now < before { row.faster(before / now, peer) } else { row.costs(now / before, peer) };
            let row = if quality == "low" { row.target("2× faster", before >= 2.0 * now) } else { row };
            row.print("1280×720 on Mesa's software GPU; mean of 20 s");
        }
    }
}

/// In milliseconds, at the panel and then at the start of a race.
fn frame_times(studio: &mut Command) -> [f64; 2] {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("frames.csv");
    let config = format!("no_display,frame,fps_sampling_period=1,output_file={}", log.display());
    studio.env("VK_INSTANCE_LAYERS", "VK_LAYER_MESA_overlay").env("VK_LAYER_MESA_OVERLAY_CONFIG", config);
    let mut studio = studio.env("XDG_DATA_HOME", folder.path()).stderr(Stdio::null()).spawn().unwrap();
    let measure = |title: &str, then: &[&str]| {
        let xdotool = |then: &[&str]| {
            let search = Command::new("timeout")
                .args(["300", "xdotool", "search", "--sync", "--name", title])
                .args(then)
                .output();
            assert!(search.unwrap().status.success(), "the window was never titled {title:?}");
        };
        xdotool(&["windowfocus"]);
        settle(&log);
        let time = milliseconds_a_frame(&log);
        xdotool(then);
        time
    };
    let times = [measure("panel, ready", &["key", "--window", "0", "Return"]), measure("at the start", &[])];
    studio.kill().and_then(|()| studio.wait()).unwrap();
    times
}

/// The log has a line for each frame.
fn frames(log: &Path) -> usize {
    std::fs::read_to_string(log).expect("Mesa's overlay layer is needed").lines().count()
}

/// Ground and plants come in at so many a frame.
fn settle(log: &Path) {
    let (first, started) = (frames(log), Instant::now());
    while frames(log) < first + 12 {
        assert!(started.elapsed() < Duration::from_secs(900), "the studio has stopped drawing");
        sleep(Duration::from_millis(100));
    }
}

fn milliseconds_a_frame(log: &Path) -> f64 {
    let count = || frames(log);
    let next_frame = || {
        let before = count();
        while count() == before {
            sleep(Duration::from_millis(10));
        }
        (count(), Instant::now())
    };
    let (first, started) = next_frame();
    sleep(MEASURING);
    let (last, ended) = next_frame();
    1e3 * (ended - started).as_secs_f64() / (last - first) as f64
}
