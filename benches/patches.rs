//! Patch terrain beside its peers: stitching against copying, and a whole level against a noise fill.
//!
//! Each pair is timed in turn, over and over, so that a noisy machine slows both alike.

mod common;
#[path = "../tests/suite/plain.rs"]
mod plain;

use std::hint::black_box;

use bevy_landrace::patches::{PatchBreeder, Start, Tiling};
use bevy_landrace::prelude::*;
use common::{Row, landrace, noise_fill, percentile, seconds};

const SIDE: usize = 513;

fn main() {
    common::run_parts(&[("levels", levels), ("stitching", stitching), ("steps", steps)]);
}

fn stitching() {
    for (grid, overlap) in [(5, 0.5), (9, 0.5)] {
        let patches = PatchDatabase::built_in().cut(Tiling::new(SIDE, grid).overlap(overlap)).unwrap();
        let genomes = PatchBreeder::new(1).first_generation(&patches, Start::Random).unwrap();
        let maps: Vec<_> = genomes.iter().map(|genome| patches.stitch(genome).unwrap()).collect();
        // Taking eight in turn pushes each one's source out of the nearer caches. Repeating one keeps it there.
        for (inputs, how) in [(8, "Eight genomes in turn"), (1, "One genome repeated, so all in cache")] {
            let (mut stitches, mut copies) = (Vec::new(), Vec::new());
            for round in 0..200 {
                let picks = || (0..8).map(|turn| (round + turn % inputs) % 8);
                stitches.extend(picks().map(|pick| seconds(|| patches.stitch(&genomes[pick]))));
                copies.extend(picks().map(|pick| seconds(|| black_box(maps[pick].values()).to_vec())));
            }
            let [stitch, copy] = [stitches, copies].map(|times| 1e6 * percentile(&times, 0.5));
            Row::new(format!("Stitching 513×513 from {grid}×{grid} patches"), format!("{stitch:.0} µs"))
                .costs(stitch / copy, format!("A copy: {copy:.0} µs"))
                .target("5×", stitch <= 5.0 * copy)
                .print(&format!("{how}; median of 1,600"));
        }
    }
}

/// Runs the command for 100 seeds, and checks each file that it writes.
fn levels() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("level.r32");
    let (mut commands, mut fills, mut met, mut exact) = (Vec::new(), Vec::new(), 0, 0);
    for seed in 1..=100 {
        let ran = landrace(folder.path(), &format!("patches --threads 2 --seed {seed} --out level.r32"));
        let answer = ran.answer;
        commands.push(ran.seconds);
        fills.push(noise_fill(seed));

        let heights: Vec<_> =
            std::fs::read(&out).unwrap().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        let plain = plain::measure(&heights, SIDE, 1.0, 58.0, answer["sea_level"].as_f64().map(|sea| sea as f32));
        let faults = plain.faults(0.65, 0.1, 2, &serde_json::from_value::<Vec<_>>(answer["sites"].clone()).unwrap());
        faults.iter().for_each(|fault| eprintln!("seed {seed}: {fault}"));
        met += usize::from(faults.is_empty());
        exact += usize::from(
            answer["accessible_cells"] == plain.accessible_cells && answer["edge_cells"] == plain.edge_cells,
        );
    }
    let ([median, tail, worst], fill) =
        ([0.5, 0.9, 1.0].map(|share| percentile(&commands, share)), percentile(&fills, 0.5));
    Row::new("A default 513×513 level", format!("{median:.2} s (90% within {tail:.2}, worst {worst:.2})"))
        .costs(median / fill, format!("6-octave `Fbm<Perlin>` on one thread: {:.0} ms", 1e3 * fill))
        .target("About 1 s", median < 1.1)
        .print("The command on two threads; median of seeds 1 to 100");
    Row::new("Levels that meet the goal", format!("{met} of 100; {exact} with exactly the reported counts"))
        .target("All", met == 100)
        .print("Those files, by a plain flood fill that shares no code with ours");
}

/// A run can be cancelled only between steps.
fn steps() {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let (mut search, mut steps) =
        (PatchSearch::new(&PatchDatabase::built_in(), PatchSettings::default()).unwrap(), Vec::new());
    while search.progress().fraction < 1.0 {
        steps.push(one_thread.install(|| seconds(|| search.step())) * 1e3);
    }
    let [median, worst] = [0.5, 1.0].map(|share| percentile(&steps, share));
    Row::new("One step of a search at 513×513", format!("{median:.0} ms (worst {worst:.0})"))
        .print("One thread; median");
}
