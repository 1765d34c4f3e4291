//! Timing for the benchmarks.

#![allow(dead_code, reason = "each benchmark uses some of it")]

use std::hint::black_box;
use std::time::Instant;

/// Whether a part was named on the command line, or none was.
pub fn is_wanted(part: &str) -> bool {
    let names: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|name| name == part)
}

/// Runs a script of `benches/peers` on one core, and gives the JSON that it prints.
pub fn peer(script: &str, arguments: &[&str]) -> serde_json::Value {
    let mut python = std::process::Command::new("python3");
    python.arg("-B").arg(format!("{}/benches/peers/{script}", env!("CARGO_MANIFEST_DIR"))).args(arguments);
    let output = python.env("OMP_NUM_THREADS", "1").output().expect("python3 is needed");
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{script}: {}", String::from_utf8_lossy(&output.stderr)))
}

/// The folder of other projects' files.
pub fn corpus() -> std::path::PathBuf {
    std::env::var_os("LANDRACE_CORPUS").expect("set LANDRACE_CORPUS").into()
}

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    black_box(work());
    started.elapsed().as_secs_f64()
}

/// The value `share` of the way through `values` in order.
pub fn percentile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}
