use std::fs;

use serde_json::json;
use tempfile::tempdir;

use crate::command::{assert_refuses, assert_reports, landrace, landrace_with};
use crate::fixtures::assert_says;

#[test]
fn the_printed_program_renders_the_bytes_that_were_bred() {
    let folder = tempdir().unwrap();
    for (options, view, slope) in [
        ("--generations 3", "--size 200 --extent 300", 58.0),
        ("--terminals T2", "", 27.0),
        ("--paper --generations 2", "--origin -3,4 --zoom 2", 27.0),
    ] {
        let bred = landrace(folder.path(), &format!("program {options} {view} --seed 1 --out bred.r32 --json"));
        assert_eq!(bred.status, if bred.json()["goal_met"] == true { 0 } else { 3 });
        assert_reports(&bred.json(), &folder.path().join("bred.r32"), slope);
        let again = landrace_with(
            folder.path(),
            &format!("render {view} --out again.r32 --preview look.png --program"),
            &[bred.json()["program"].as_str().unwrap()],
        );
        assert!(
            again.status == 0
                && fs::read(folder.path().join("bred.r32")).unwrap()
                    == fs::read(folder.path().join("again.r32")).unwrap()
        );
    }
}

#[test]
fn a_mistake_with_a_program_is_named() {
    let folder = tempdir().unwrap();
    assert_refuses(
        folder.path(),
        &[
            ("render --out a.png --program plus(X,Z)", 1, "column 8"),
            ("render --out a.png --program -", 1, "text ends"),
            ("render --out a.png --program exp(1e9)", 2, "infinite"),
            ("render --out a.png --program -x --zoom -1", 2, "zoom is -1"),
            ("render --out a.png", 2, "required"),
            ("program --weight 0.3", 2, "--terminals"),
            ("program --terminals t1 --players 2", 2, "players is 2"),
            ("program --paper --terminals fractal", 2, "t1, t2 or t3"),
            ("sweep --shard 5/4", 2, "no more than N"),
            ("sweep --out nowhere/a.csv", 1, "a.csv"),
        ],
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    assert_says(landrace(folder.path(), "render --out a.png --program 0*exp(100*x)").stderr, &["warning", "filled"]);
}

/// The rows in order, without their times.
fn results(csv: &str) -> Vec<Vec<&str>> {
    let mut rows: Vec<Vec<_>> = csv
        .lines()
        .map(|line| line.split(',').enumerate().filter(|field| field.0 != 10).map(|field| field.1).collect())
        .collect();
    rows.sort();
    rows
}

#[test]
fn a_sweep_that_was_killed_mid_line_resumes_to_the_same_rows() {
    let folder = tempdir().unwrap();
    let (sweep, path) =
        (|| landrace(folder.path(), "sweep --shard 2/297 --seeds 2 --json"), folder.path().join("sweep-2-of-297.csv"));
    let summary = sweep().json();
    assert_eq!((&summary["runs"], &summary["solved"]), (&json!(6), &json!(6)));
    assert!((0.0..100.0).contains(&summary["mean_overlap"].as_f64().unwrap()) && summary["occurrence"]["ERC"].is_f64());
    let whole = fs::read_to_string(&path).unwrap();
    for (cut, kept) in [(1, "6 of these 6"), (3, "5 of these 6"), (whole.len() - 20, "has 6 runs")] {
        fs::write(&path, &whole[..whole.len() - cut]).unwrap();
        assert_says(sweep().stderr, &[kept]);
        assert_eq!(results(&fs::read_to_string(&path).unwrap()), results(&whole));
    }
    fs::write(&path, whole.repeat(2)).unwrap();
    assert_eq!(sweep().json()["runs"], 6);
    assert_says(landrace(folder.path(), "sweep --shard 2/297 --paper").stderr, &["without --paper"]);
}

#[test]
fn shards_split_the_runs_and_a_sweep_leaves_other_files_alone() {
    let folder = tempdir().unwrap();
    let runs = |shard: &str| {
        landrace(folder.path(), &format!("sweep --shard {shard} --out all.csv --json")).json()["runs"].clone()
    };
    assert_eq!(["0/891", "1/891", "891/891", "1/446"].map(runs), [1, 2, 2, 3].map(|count| json!(count)));

    let held = fs::File::open(folder.path().join("all.csv")).unwrap();
    held.lock().unwrap();
    assert_says(landrace(folder.path(), "sweep --out all.csv").stderr, &["another sweep"]);
    fs::write(folder.path().join("mine.csv"), "my,data").unwrap();
    assert_says(landrace(folder.path(), "sweep --out mine.csv").stderr, &["mine.csv", "not a sweep's"]);
    assert_eq!(fs::read_to_string(folder.path().join("mine.csv")).unwrap(), "my,data");
}

#[test]
fn a_sweep_of_version_1_is_resumed_and_left_as_it_was() {
    let (folder, saved) = (tempdir().unwrap(), fs::read(crate::recipes::fixture("sweep.csv")).unwrap());
    fs::write(folder.path().join("old.csv"), &saved).unwrap();
    let resumed = landrace(folder.path(), "sweep --shard 2/297 --out old.csv --json");
    assert_says(&resumed.stderr, &["3 of these 3"]);
    assert_eq!((&resumed.json()["solved"], fs::read(folder.path().join("old.csv")).unwrap()), (&json!(3), saved));
}

#[test]
fn the_recipe_of_a_rendered_program_asks_for_nothing_that_was_not_given() {
    let folder = tempdir().unwrap();
    let cases = [
        ("x-5", json!(0.0), true),
        ("x+5", json!(null), true),
        ("x-5 --water 0", json!(null), true),
        ("x-5 --water 0.1", json!(0.0), false),
    ];
    for (options, sea_level, is_met) in cases {
        assert_eq!(landrace(folder.path(), &format!("render --out a.ron --program {options}")).status, 0);
        let found = landrace(folder.path(), "inspect a.ron --json").json();
        assert_eq!((&found["sea_level"], &found["goal_met"]), (&sea_level, &json!(is_met)), "{options}");
    }
}
