use std::path::Path;
use std::process::Command;

use bevy_landrace::prelude::*;
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::fixtures::{assert_says, breed, hills, quick};
use crate::plain;

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON; standard error has {}", self.stderr))
    }
}

/// Runs the command in `folder`, with arguments that are split at spaces.
pub fn landrace(folder: &Path, arguments: &str) -> Outcome {
    landrace_with(folder, arguments, &[])
}

/// Like [`landrace`], with `whole` arguments after the others.
pub fn landrace_with(folder: &Path, arguments: &str, whole: &[&str]) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_landrace"));
    let output = command
        .current_dir(folder)
        .env_remove("DISPLAY")
        .args(arguments.split_whitespace())
        .args(whole)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Each mistake is arguments, the status that they must end with, and words that the error must have.
#[track_caller]
pub fn assert_refuses(folder: &Path, mistakes: &[(&str, i32, &str)]) {
    for &(arguments, status, words) in mistakes {
        let outcome = landrace(folder, arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (status, ""), "{arguments}");
        assert_says(outcome.stderr, &[words]);
    }
}

/// Checks a search's JSON against the `.r32` file that it wrote.
pub fn assert_reports(answer: &Value, file: &Path, slope: f64) {
    let map = Heightmap::read(file).unwrap();
    let (cell_size, sea_level) =
        (answer["cell_size"].as_f64().unwrap() as f32, answer["sea_level"].as_f64().map(|sea| sea as f32));
    let plain = plain::measure(map.values(), map.width(), cell_size, slope, sea_level);
    assert_eq!(
        [&answer["accessible_cells"], &answer["edge_cells"]],
        [&json!(plain.accessible_cells), &json!(plain.edge_cells)]
    );
}

const QUICK: &str = "patches --size 129 --generations 8";

#[test]
fn patches_writes_the_librarys_level_on_any_threads_and_reports_it_truly() {
    let folder = tempdir().unwrap();
    let bytes = [1, 2].map(|threads| {
        let outcome = landrace(
            folder.path(),
            &format!("{QUICK} --seed 1 --threads {threads} --out a.r32 --out a.png --preview look.png --json"),
        );
        let answer = outcome.json();
        assert_eq!((outcome.status, &answer["seed"], &answer["goal_met"]), (0, &json!(1), &json!(true)));
        assert_eq!(answer["evaluations"].as_u64(), answer["generations"].as_u64().map(|generations| 48 * generations));
        assert!(answer["seconds"].is_f64() && answer["fitness"].is_f64() && answer["sites"][1][1].is_u64());
        assert_reports(&answer, &folder.path().join("a.r32"), 58.0);
        ["a.r32", "a.png", "look.png"].map(|name| std::fs::read(folder.path().join(name)).unwrap())
    });
    assert!(bytes[0] == bytes[1]);
    assert!(Heightmap::read(folder.path().join("a.r32")).unwrap().values() == breed(quick(1)).heightmap().values());
}

#[test]
fn the_preview_is_blue_where_the_level_is_under_water() {
    let level = breed(quick(1));
    let preview = bevy_landrace::Preview::new(&level, &Palette::default());
    for (&height, &[red, _, blue]) in level.heightmap().values().iter().zip(preview.pixels()) {
        assert!((height > -2.0 || blue > red) && (!(2.0..10.0).contains(&height) || blue < red.saturating_add(12)));
    }
}

#[test]
fn a_drawn_seed_is_printed_and_gives_the_level_again() {
    let folder = tempdir().unwrap();
    let first = landrace(folder.path(), &format!("{QUICK} --water 0 --json"));
    let seed = first.json()["seed"].to_string();
    assert_says(&first.stderr, &[&seed]);
    let again = landrace(folder.path(), &format!("{QUICK} --water 0 --json --seed {seed}")).json();
    assert_eq!((&again["fitness"], &again["sea_level"]), (&first.json()["fitness"], &Value::Null));
}

#[test]
fn a_missed_goal_is_written_and_exits_with_3() {
    let folder = tempdir().unwrap();
    let outcome = landrace(folder.path(), &format!("{QUICK} --seed 1 --accessible 0.95 --out a.r16 --json"));
    assert_eq!((outcome.status, &outcome.json()["goal_met"]), (3, &json!(false)));
    assert_says(outcome.stderr, &["more than the whole map", "accessible is 0.89", "not 0.95"]);
    assert!(folder.path().join("a.r16").exists());
}

#[test]
fn an_8_bit_file_comes_with_what_it_really_measures() {
    let folder = tempdir().unwrap();
    let outcome = landrace(folder.path(), "patches --generations 3 --seed 1 --out a.r8 --json");
    let [low, high] = ["low", "high"].map(|key| outcome.json()["files"][0][key].as_f64().unwrap() as f32);
    let heights: Vec<_> = std::fs::read(folder.path().join("a.r8"))
        .unwrap()
        .iter()
        .map(|&level| low + f32::from(level) * (high - low) / 255.0)
        .collect();
    let accessible = plain::measure(&heights, 513, 1.0, 58.0, Some(0.0)).accessible_cells as f64 / heights.len() as f64;
    assert_says(outcome.stderr, &["a.r8 has 8 bits", &format!("{accessible:.3} is accessible")]);
}

#[test]
fn a_folder_gives_its_usable_files_in_order_of_name() {
    let folder = tempdir().unwrap();
    for (name, side) in [("b.png", 150), ("a.r16", 90), ("tiny.png", 5)] {
        hills(side, side, side as u32).write(folder.path().join(name)).unwrap();
    }
    std::fs::write(folder.path().join("README.md"), "words").unwrap();
    let whole = landrace(folder.path(), &format!("{QUICK} . --seed 1 --json"));
    assert_says(&whole.stderr, &["skipped", "tiny.png"]);
    assert_eq!(
        whole.json()["fitness"],
        landrace(folder.path(), &format!("{QUICK} a.r16 b.png --seed 1 --json")).json()["fitness"]
    );
}

#[test]
fn inspect_and_render_keep_to_the_files_own_units() {
    let folder = tempdir().unwrap();
    Heightmap::from_fn(5, 5, |column, row| (10 * row + column) as f32 - 4.0)
        .unwrap()
        .write(folder.path().join("ramp.r32"))
        .unwrap();
    let answer =
        landrace(folder.path(), "inspect ramp.r32 --nodata -4 --at 4,1 --at 0,0 --slope 60 --cell-size 10 --json")
            .json();
    let expected = json!({ "width": 5, "height": 5, "cell_size": null, "nodata_cells": 1, "min": -3.0, "max": 40.0, "mean": 454.0 / 24.0,
        "at": [10.0, null], "accessible_cells": 5, "edge_cells": 10, "accessible": 0.2, "extent": null, "true_range": null });
    assert_eq!(answer, expected);
    assert_eq!(landrace(folder.path(), "render ramp.r32 --size 9 --out fine.r32 --preview look.png").status, 0);
    assert_eq!(Heightmap::read(folder.path().join("fine.r32")).unwrap().get([3, 1]), Some(2.5));
}

#[test]
fn a_mistake_is_named_gets_its_status_and_overwrites_nothing() {
    let folder = tempdir().unwrap();
    hills(40, 40, 1).write(folder.path().join("small.png")).unwrap();
    std::fs::create_dir(folder.path().join("bare")).unwrap();
    assert_refuses(
        folder.path(),
        &[
            ("patches gone.png", 1, "gone.png"),
            ("patches small.png", 1, "smaller than one patch"),
            ("patches bare", 1, "no usable heightmap"),
            ("patches --like gone.png", 1, "gone.png"),
            ("patches --out nowhere/a.png", 1, "folder"),
            ("patches --overlap NaN", 2, "overlap is NaN"),
            ("patches --water -1", 2, "water is -1"),
            ("patches --threads 0", 2, "--threads"),
            ("patches --preview look.jpg", 2, "look.jpg"),
            ("patches --out a.png --preview ./a.png", 2, "both"),
            ("patches small.png --size 100 --out bare/../small.png", 2, "an input"),
            ("inspect small.png --at 40,0", 2, "39,39"),
            ("render small.png", 2, "--out"),
            ("pathces", 2, "patches"),
            ("gone.png", 1, "gone.png"),
        ],
    );
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
#[cfg(all(feature = "studio", target_os = "linux"))]
fn with_no_display_the_studio_says_so_in_a_sentence_and_points_to_the_commands() {
    let outcome = landrace(tempdir().unwrap().path(), "--seed 1");
    assert_eq!((outcome.status, outcome.stderr.lines().count()), (1, 1), "{}", outcome.stderr);
    assert_says(outcome.stderr, &["no display", "landrace --help"]);
}

#[test]
fn a_pinned_oblong_level_is_written_and_reported_and_a_file_of_ones_own_is_finished_alike() {
    let folder = tempdir().unwrap();
    hills(129, 97, 1).write(folder.path().join("own.png")).unwrap();
    std::fs::write(folder.path().join("land.txt"), "011\n111\n111\n").unwrap();
    let request =
        "--players 4 --fairness 0.9 --body 2 --pin start:0.15,0.2 --pin flat:0.5,0.5,0.06 --pin water:0.8,0.8";
    let sized = "--seed 1 --size 129x97";
    for command in [
        format!("patches {sized}"),
        format!("program {sized}"),
        format!("sketch land.txt {sized}"),
        "finish own.png".into(),
    ] {
        let outcome = landrace(folder.path(), &format!("{command} {request} --out a.tif --json"));
        let answer = outcome.json();
        assert_eq!((outcome.status, &answer["sites"][0]), (0, &json!([19, 19])), "{command}: {}", outcome.stderr);
        assert_eq!(
            ["width", "height", "cell_size", "body"].map(|key| answer[key].as_f64()),
            [129.0, 97.0, 4.0, 2.0].map(Some)
        );
        assert_eq!(answer["pins"][1], json!({ "kind": "flat", "place": [0.5, 0.5], "radius": 0.06, "met": true }));
        let territories: Vec<u64> = serde_json::from_value(answer["fairness"]["territories"].clone()).unwrap();
        assert_eq!(json!(territories.iter().sum::<u64>()), answer["accessible_cells"]);
        assert!(answer["reachable"].as_f64() < answer["accessible"].as_f64() && answer["conflicts"] == json!([]));
        assert_reports(&answer, &folder.path().join("a.tif"), 58.0);
    }
    assert_eq!(landrace(folder.path(), "finish own.png --out own.ron --out a.r32").status, 0);
    assert_eq!(landrace(folder.path(), "render own.ron --out b.r32").status, 0);
    assert_eq!(
        std::fs::read(folder.path().join("a.r32")).unwrap(),
        std::fs::read(folder.path().join("b.r32")).unwrap()
    );
    let three = landrace(
        folder.path(),
        &format!("{QUICK} --seed 1 --pin start:0.2,0.2 --pin start:0.8,0.2 --pin start:0.5,0.8 --json"),
    );
    assert_eq!(three.json()["sites"], json!([[26, 26], [102, 26], [64, 102]]));
    let drowned = landrace(folder.path(), &format!("{QUICK} --seed 1 --pin start:0.5,0.5 --pin water:0.5,0.5 --json"));
    assert!(drowned.status == 3 && drowned.stderr.starts_with("warning: the pin start:0.5,0.5 is inside"));
    assert_eq!(drowned.json()["conflicts"][0]["terms"], json!(["pins"]));
    assert_refuses(
        folder.path(),
        &[
            ("patches --pin start:2,0", 2, "pin's x is 2"),
            ("program --pin flat:nan,0", 2, "pin's x is NaN"),
            ("program --terminals t1 --pin flat:0,0", 2, "fractal"),
            ("patches --size 513x100", 2, "4:1"),
            ("patches --size 513x", 2, "513x385"),
            ("patches --body -1", 2, "body is -1"),
        ],
    );
}
