//! Runs the `landrace` command, and watches its time and its memory.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

pub struct Ran {
    pub answer: Value,
    pub seconds: f64,
    /// NaN where the system does not tell.
    pub peak_megabytes: f64,
}

/// `arguments` are split at spaces.
pub fn landrace(folder: &Path, arguments: &str) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_landrace"));
    command.current_dir(folder).args(arguments.split(' ')).arg("--json").stdout(Stdio::piped()).stderr(Stdio::piped());
    let (started, child) = (Instant::now(), command.spawn().unwrap());
    let process = child.id().to_string();
    let watcher = std::thread::spawn(move || {
        let readings = std::iter::from_fn(|| super::megabytes(&process, "VmHWM"));
        readings.inspect(|_| std::thread::sleep(Duration::from_millis(10))).fold(f64::NAN, f64::max)
    });
    let (output, seconds) = (child.wait_with_output().unwrap(), started.elapsed().as_secs_f64());
    let answer = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{arguments}: {}", String::from_utf8_lossy(&output.stderr)));
    Ran { answer, seconds, peak_megabytes: watcher.join().unwrap() }
}

/// Runs a judge on the level that was last written to `folder`, and gives the JSON that it prints.
pub fn judge(mut command: Command, folder: &Path, ran: &Ran, more: &[String]) -> Value {
    std::fs::write(folder.join("level.json"), ran.answer.to_string()).unwrap();
    let output = command.current_dir(folder).args(["level.r32", "level.json"]).args(more).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

/// A folder in which the corpus's `navmesh.mjs` can run.
pub fn recast(corpus: &Path) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in ["navmesh.mjs", "package.json"] {
        std::fs::copy(corpus.join("baselines/navmesh").join(file), folder.path().join(file)).unwrap();
    }
    assert!(Command::new("npm").arg("install").current_dir(&folder).output().expect("npm is needed").status.success());
    folder
}
