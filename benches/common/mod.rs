//! What the benchmarks share.

#![allow(dead_code, unused_imports, reason = "each benchmark uses some of it")]

#[cfg(feature = "cli")]
mod command;
mod row;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

#[cfg(feature = "cli")]
pub use command::{Ran, judge, landrace, recast};
use noise::{Fbm, MultiFractal, NoiseFn, Perlin};
pub use row::Row;

/// Runs the parts that are named on the command line, or all if none is.
pub fn run_parts(parts: &[(&str, fn())]) {
    let names: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let wanted = parts.iter().filter(|part| names.is_empty() || names.iter().any(|name| name == part.0));
    wanted.for_each(|part| part.1());
}

/// Runs a script of `benches/peers` on one core, and gives the JSON that it prints.
pub fn peer(script: &str, arguments: &[&str]) -> serde_json::Value {
    let mut python = std::process::Command::new("python3");
    python.arg("-B").arg(format!("{}/benches/peers/{script}", env!("CARGO_MANIFEST_DIR"))).args(arguments);
    let output = python.env("OMP_NUM_THREADS", "1").output().expect("python3 is needed");
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{script}: {}", String::from_utf8_lossy(&output.stderr)))
}

/// The folder of other projects' files. Without it, the part that asks is left out.
pub fn corpus() -> Option<PathBuf> {
    let folder = std::env::var_os("LANDRACE_CORPUS").map(PathBuf::from);
    if folder.is_none() {
        eprintln!("skipped a part that needs LANDRACE_CORPUS");
    }
    folder
}

/// A line of Linux's status of a process, such as `VmRSS`.
pub fn megabytes(process: &str, key: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes: f64 = status.lines().find(|line| line.starts_with(key))?.split_whitespace().nth(1)?.parse().ok()?;
    Some(kilobytes * 1024.0 / 1e6)
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    black_box(work());
    started.elapsed().as_secs_f64()
}

/// The seconds that it takes to fill 513×513 heights with the noise that many games use for terrain.
pub fn noise_fill(seed: u32) -> f64 {
    let noise = Fbm::<Perlin>::new(seed).set_octaves(6);
    let height = |at: usize| noise.get([(at % 513) as f64 / 128.0, (at / 513) as f64 / 128.0]) as f32;
    seconds(|| (0..513 * 513).map(height).collect::<Vec<_>>())
}

/// The value `share` of the way through `values` in order.
pub fn percentile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}
