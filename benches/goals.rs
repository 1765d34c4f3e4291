//! How often requests are met, what that takes, and whether outside judges agree.

mod common;

use std::path::Path;
use std::process::Command;

use common::{Ran, Row, judge, landrace, percentile};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// No search was tuned on the seeds from here on.
const FIRST_SEED: u64 = 700_000;
const HARD: [&str; 2] =
    ["--players 8 --fairness 0.9 --buildable 0.25 --accessible 0.7", "--buildable 0.5 --accessible 0.75 --relief 0.12"];
const ROUGH: &str = "--accessible 0.4 --edges 0.25 --water 0";
const PINNED: &str = "--players 4 --fairness 0.9 --body 2 --size 513x385 \
    --pin start:0.15,0.2 --pin flat:0.5,0.5,0.06 --pin water:0.8,0.8";
const SKETCHES: [&str; 6] = ["land-1", "land-2", "shore-1", "shore-2", "island-1", "island-2"];

fn main() {
    common::run_parts(&[
        ("patches", || grid("patches", 1000)),
        ("programs", || grid("program", 100)),
        ("sketches", || grid("sketch", 100)),
        ("earth", earth),
        ("navmesh", navmesh),
        ("territory", territory),
    ]);
}

/// The command, and for a sketch a file in `folder`.
fn breeder(name: &str, folder: &Path, seed: u64) -> String {
    if name != "sketch" {
        return format!("{name} --seed {seed}");
    }
    let file = format!("{}.txt", SKETCHES[seed as usize / 3 % SKETCHES.len()]);
    std::fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/sketches").join(&file), folder.join(&file))
        .unwrap();
    format!("sketch {file} --seed {seed}")
}

/// A sensible goal. A sketch brings its own land and water, and may have little room on it.
fn request(name: &str, seed: u64) -> String {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut pick = |values: &[f64]| *values.choose(random).unwrap();
    let shares = std::iter::repeat_with(|| [pick(&[0.4, 0.5, 0.6, 0.7, 0.8, 0.9]), pick(&[0.0, 0.05, 0.1, 0.2, 0.3])]);
    let [accessible, water] = { shares }.find(|[accessible, water]| accessible + water < 0.951).unwrap();
    let (slope, fairness) = (pick(&[30.0, 40.0, 47.0, 58.0, 70.0, 84.0]), pick(&[0.0, 0.7, 0.8, 0.9, 0.9]));
    let buildable = pick(&[0.0, 0.0, 0.1, 0.2, 0.3]).min(if name == "sketch" { 0.05 } else { accessible / 2.0 });
    let mut words = format!("--slope {slope} --players {}", random.random_range(2..=8));
    if name != "sketch" {
        words += &format!(" --accessible {accessible} --water {water}");
    }
    for (term, value) in [("fairness", fairness), ("buildable", buildable)].into_iter().filter(|term| term.1 > 0.0) {
        words += &format!(" --{term} {value}");
    }
    words
}

fn is_met(ran: &Ran) -> bool {
    ran.answer["goal_met"] == true
}

fn figures(runs: &[Ran], of: impl Fn(&Ran) -> f64) -> Vec<f64> {
    runs.iter().map(of).collect()
}

fn grid(name: &str, count: u64) {
    let folder = tempfile::tempdir().unwrap();
    let run = |index: u64| {
        let seed = FIRST_SEED + index;
        // One request in fifty of each kind is a hard one that is asked for by name.
        let goal = HARD
            .get(index as usize % 50)
            .filter(|_| name != "sketch")
            .map_or_else(|| request(name, seed), |hard| hard.to_string());
        let arguments = format!("{} {goal}", breeder(name, folder.path(), seed));
        let ran = landrace(folder.path(), &format!("{arguments} --threads 2"));
        if !is_met(&ran) || ran.seconds > 3.0 {
            eprintln!("{:.1} s: {arguments} misses {}", ran.seconds, ran.answer["missed"]);
        }
        ran
    };
    let runs: Vec<_> = (0..count).map(run).collect();
    let met = runs.iter().filter(|ran| is_met(ran)).count();
    let row = Row::new(format!("Requests that `{name}` meets"), format!("{met} of {count}"));
    if name == "patches" { row.target("99.5%", met as f64 >= 0.995 * count as f64) } else { row }
        .print("The grid above");
    let times = figures(&runs, |ran| ran.seconds);
    let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(&times, share));
    let slow = times.iter().filter(|&&time| time > 3.0 * median).count();
    let ours = format!("{worst:.1} s ({slow} over three times the median; 99% within {tail:.1} s)");
    let row = Row::new("The slowest of those", ours).costs(worst / median, format!("Their median: {median:.2} s"));
    if name == "patches" { row.target("3×", worst <= 3.0 * median) } else { row }.print("The command on two threads");
}

fn earth() {
    let folder = tempfile::tempdir().unwrap();
    let rough = format!("{ROUGH} --players 4 --body 2");
    for goal in ["--players 2", "--players 4 --fairness 0.9", PINNED, &rough, HARD[0], HARD[1]] {
        let run = |seed: u64| {
            landrace(folder.path(), &format!("patches --threads 2 --seed {} {goal}", FIRST_SEED + 2000 + seed))
        };
        let runs: Vec<_> = (0..12).map(run).collect();
        let moved = figures(&runs, |ran| 100.0 * ran.answer["earth_moved"].as_f64().unwrap());
        let ([median, most], time) =
            ([0.5, 1.0].map(|share| percentile(&moved, share)), percentile(&figures(&runs, |ran| ran.seconds), 0.5));
        let met = runs.iter().filter(|ran| is_met(ran)).count();
        Row::new(
            format!("Earth moved by `{goal}`"),
            format!("{median:.1}% of the cells (most {most:.1}%); {met} met, in {time:.2} s"),
        )
        .print("Patches; median of 12 seeds");
    }
}

fn navmesh() {
    let Some(corpus) = common::corpus() else { return };
    let folder = common::recast(&corpus);
    let is_joined = |&index: &u64| {
        let (name, radius) =
            (["patches", "program", "sketch"][index as usize % 3], [0.5, 1.0, 2.0, 3.5, 5.0][index as usize % 5]);
        let mut arguments = breeder(name, folder.path(), FIRST_SEED + 3000 + index) + " --players 4 --out level.r32";
        if index % 2 == 1 {
            arguments += &format!(" {}", if name == "sketch" { "--relief 0.3" } else { ROUGH });
        }
        // Half a cell is the default, with which a program gets no earthworks.
        if radius > 0.5 {
            arguments += &format!(" --body {radius}");
        }
        let (ran, mut node) = (landrace(folder.path(), &arguments), Command::new("node"));
        node.arg("navmesh.mjs");
        let joined = judge(node, folder.path(), &ran, &[radius.to_string()]);
        let is_joined = joined == serde_json::json!([true, true, true]);
        if !is_joined || !is_met(&ran) {
            eprintln!("{arguments}: Recast says {joined}, and it misses {}", ran.answer["missed"]);
        }
        is_joined
    };
    let joined = (0..100).filter(is_joined).count();
    Row::new("Levels whose four starts Recast joins", format!("{joined} of 100"))
        .target("All", joined == 100)
        .print("The three breeders, default and rough goals, and radii from 0.5 to 5, at 513×513");
}

fn territory() {
    let Some(corpus) = common::corpus() else { return };
    let (folder, script) = (tempfile::tempdir().unwrap(), corpus.canonicalize().unwrap().join("baselines/levels.py"));
    let spare = |index: u64| {
        let (players, wanted) = (2 + index % 7, [0.8, 0.9, 0.9, 0.95][index as usize % 4]);
        let breeder =
            breeder(["patches", "patches", "sketch"][index as usize % 3], folder.path(), FIRST_SEED + 4000 + index);
        let ran =
            landrace(folder.path(), &format!("{breeder} --players {players} --fairness {wanted} --out level.r32"));
        let mut python = Command::new("python3");
        python.arg("-B").arg(&script);
        judge(python, folder.path(), &ran, &[])["territory"].as_f64().unwrap() - wanted
    };
    let spares: Vec<_> = (0..42).map(spare).collect();
    let [least, median] = [0.0, 0.5].map(|share| percentile(&spares, share));
    Row::new(
        "Territory, less the fairness that was asked for",
        format!("{least:+.3} at the least (median {median:+.3})"),
    )
    .target("−0.02", least >= -0.02)
    .print("scikit-image's walks, on 42 patch and sketch levels of 2 to 8 players at 0.8 to 0.95");
}
