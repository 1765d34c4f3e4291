//! Patch terrain beside its peers: stitching against copying, and a whole level against a noise fill.
//!
//! Each pair is timed in turn, over and over, so that a noisy machine slows both alike.

mod common;
#[path = "../tests/suite/plain.rs"]
mod plain;

use std::hint::black_box;
use std::process::Command;

use bevy_landrace::patches::{Breeder, Start, Tiling};
use bevy_landrace::prelude::*;
use common::{percentile, seconds};
use noise::{Fbm, MultiFractal, NoiseFn, Perlin};
use serde_json::Value;

const SIDE: usize = 513;

fn main() {
    for (name, bench) in [("stitching", stitching as fn()), ("levels", levels), ("steps", steps)] {
        if common::is_wanted(name) {
            bench();
        }
    }
}

fn stitching() {
    for (grid, overlap) in [(5, 0.5), (9, 0.5), (5, 1.0)] {
        let patches = PatchDatabase::built_in().cut(Tiling::new(SIDE, grid).overlap(overlap)).unwrap();
        let genomes = Breeder::new(1).first_generation(&patches, Start::Random).unwrap();
        let maps: Vec<_> = genomes.iter().map(|genome| patches.stitch(genome).unwrap()).collect();
        // Taking eight in turn pushes each one's source out of the nearer caches. Repeating one keeps it there.
        for (inputs, how) in [(8, "eight in turn"), (1, "one repeated")] {
            let (mut stitches, mut copies) = (Vec::new(), Vec::new());
            for round in 0..200 {
                let picks = || (0..8).map(|turn| (round + turn % inputs) % 8);
                stitches.extend(picks().map(|pick| seconds(|| patches.stitch(&genomes[pick]))));
                copies.extend(picks().map(|pick| seconds(|| black_box(maps[pick].values()).to_vec())));
            }
            let [stitch, copy] = [stitches, copies].map(|times| 1e6 * percentile(&times, 0.5));
            println!(
                "stitch {grid}×{grid} at {overlap}, {how}: {stitch:.0} µs, {:.1}× a copy of {copy:.0} µs",
                stitch / copy
            );
        }
    }
}

/// Runs the command for 100 seeds, and checks each file that it writes.
fn levels() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("level.r32");
    let (mut commands, mut fills, mut met, mut exact) = (Vec::new(), Vec::new(), 0, 0);
    for seed in 1..=100 {
        let mut command = Command::new(env!("CARGO_BIN_EXE_landrace"));
        command.args(["patches", "--json", "--threads", "2", "--seed", &seed.to_string(), "--out"]).arg(&out);
        let mut answer = Value::Null;
        commands.push(seconds(|| answer = serde_json::from_slice(&command.output().unwrap().stdout).unwrap()));
        let noise = Fbm::<Perlin>::new(seed).set_octaves(6);
        let fill = || {
            (0..SIDE * SIDE)
                .map(|at| noise.get([(at % SIDE) as f64 / 128.0, (at / SIDE) as f64 / 128.0]) as f32)
                .collect::<Vec<_>>()
        };
        fills.push(seconds(fill));

        let heights: Vec<_> =
            std::fs::read(&out).unwrap().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        let plain = plain::measure(&heights, SIDE, 1.0, 58.0, answer["sea_level"].as_f64().map(|sea| sea as f32));
        let faults = plain.faults(0.65, 0.1, 2, &serde_json::from_value::<Vec<_>>(answer["sites"].clone()).unwrap());
        faults.iter().for_each(|fault| println!("seed {seed}: {fault}"));
        met += usize::from(faults.is_empty());
        exact += usize::from(
            answer["accessible_cells"] == plain.accessible_cells && answer["edge_cells"] == plain.edge_cells,
        );
    }
    let ([median, tail, worst], fill) =
        ([0.5, 0.9, 1.0].map(|share| percentile(&commands, share)), percentile(&fills, 0.5));
    println!("level: median {median:.2} s, 90th percentile {tail:.2} s, worst {worst:.2} s");
    println!("       {:.0}× a one-thread Fbm fill of {:.0} ms", median / fill, fill * 1e3);
    println!("       by a plain flood fill, {met} of 100 meet the goal and {exact} have the reported counts exactly");
}

/// A run can be cancelled only between steps.
fn steps() {
    let mut search = PatchSearch::new(&PatchDatabase::built_in(), PatchSettings::default()).unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let mut steps = Vec::new();
    while search.progress().fraction < 1.0 {
        steps.push(one_thread.install(|| seconds(|| search.step())) * 1e3);
    }
    println!("step on one thread: median {:.1} ms, worst {:.1} ms", percentile(&steps, 0.5), percentile(&steps, 1.0));
}
