//! Recipes, sketches and other files through the command.

use std::fs;

use bevy_landrace::prelude::*;
use serde_json::json;
use tempfile::tempdir;

use crate::command::{assert_refuses, assert_reports, landrace};
use crate::fixtures::{assert_says, correlation, hills};

#[test]
fn each_breeders_recipe_renders_and_inspects_as_the_level_that_was_bred() {
    let folder = tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    hills(150, 150, 1).write(at("downs.asc")).unwrap();
    fs::write(at("isle.txt"), "000\n010\n000").unwrap();
    for breeding in ["patches downs.asc --generations 6", "program --generations 4", "sketch isle.txt"] {
        let bred =
            landrace(folder.path(), &format!("{breeding} --size 129 --seed 1 --json --out a.r32 --out a.ron")).json();
        assert_reports(&bred, &at("a.r32"), 58.0);
        assert_eq!(landrace(folder.path(), "render a.ron --out b.r32").status, 0);
        assert_eq!(fs::read(at("a.r32")).unwrap(), fs::read(at("b.r32")).unwrap(), "{breeding}");
        let found = landrace(folder.path(), "inspect a.ron --json").json();
        assert!(["accessible_cells", "sites", "width"].iter().all(|key| found[key] == bred[key]));
        landrace(folder.path(), "render a.ron --size 200 --out c.r32");
        let [small, large] = ["a.r32", "c.r32"].map(|name| Heightmap::read(at(name)).unwrap());
        assert!(
            large.width() == 200 && correlation(small.values(), large.resampled(129, 129).unwrap().values()) > 0.95
        );
    }
    // The last is the sketch's.
    landrace(folder.path(), "patches a.ron downs.asc --like a.ron --size 129 --generations 15 --seed 1 --out d.r32");
    let [island, like] = ["a.r32", "d.r32"].map(|name| Heightmap::read(at(name)).unwrap());
    assert!(correlation(island.values(), like.values()) > 0.7);
}

#[test]
fn a_plain_sketch_is_the_network_from_0_to_1_in_any_format() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.txt"), "0,1,5\n4,?,2").unwrap();
    let answer =
        landrace(folder.path(), "sketch a.txt --zones 6 --plain --size 13 --seed 2 --json --out a.r32 --out a.png")
            .json();
    assert_eq!(
        (answer["candidates"].as_array().unwrap().len(), &answer["candidates"][7]["conformity"]),
        (8, &json!(1.0))
    );
    assert!(
        ["seed", "generations", "evaluations", "seconds", "mean_distance"]
            .iter()
            .all(|key| answer[key].as_f64() > Some(0.0))
    );
    for (name, top) in [("a.r32", 1.0), ("a.png", 65_535.0)] {
        let map = Heightmap::read(folder.path().join(name)).unwrap();
        let zones = [[2, 3], [6, 3], [10, 3], [2, 9], [10, 9]].map(|cell| (6.0 * map.get(cell).unwrap() / top) as u8);
        assert_eq!(zones, [0, 1, 5, 4, 2]);
    }
}

#[test]
fn a_folder_of_mixed_formats_and_units_breeds_and_the_rest_is_skipped_with_a_note() {
    let folder = tempdir().unwrap();
    let at = |name: &str| folder.path().join("in").join(name);
    fs::create_dir(at("")).unwrap();
    for (name, size, unit) in [("a.TIF", 150, 900.0), ("b.exr", 90, 0.01), ("c.asc", 120, 1.0), ("d.r8", 64, 1.0)] {
        crate::fixtures::changed(&hills(size, size, size as u32), |height| height * unit).write(at(name)).unwrap();
    }
    [("notes.md", "# Mine\nAll mine."), ("map.txt", "P 0 0 1 9 5"), (".hidden", "")]
        .into_iter()
        .for_each(|(name, text)| fs::write(at(name), text).unwrap());
    let outcome = landrace(folder.path(), "patches in --size 129 --generations 8 --seed 1 --json --out level.ron");
    assert_eq!(outcome.json()["goal_met"], json!(true));
    assert_eq!(outcome.stderr.matches("skipped").count(), 2);
    assert_says(outcome.stderr, &["notes.md", "map.txt: is a Planet Wars map"]);
    assert_eq!(Recipe::read(folder.path().join("level.ron")).unwrap().sample_files().len(), 4);
    assert_refuses(folder.path(), &[("render level.ron --out in/c.asc", 2, "both an input and --out")]);
}

#[test]
fn what_cannot_work_is_refused_before_any_search() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.txt"), "01\n12").and(fs::create_dir(folder.path().join("folder.png"))).unwrap();
    hills(9, 9, 1).write(folder.path().join("a.png")).unwrap();
    let for_ever = "patches --generations 1000000";
    assert_refuses(
        folder.path(),
        &[
            (&format!("{for_ever} --out folder.png"), 1, "is a folder"),
            (&format!("{for_ever} --slope-map a.txt/b.png"), 1, "folder does not exist"),
            (&format!("{for_ever} --out {}.png", "long".repeat(99)), 1, "cannot be written"),
            (&format!("{for_ever} --engine unity --out b.png"), 2, "must end in .raw"),
            ("render a.png --out b.ron", 2, "no recipe"),
            ("render a.txt --out b.png", 1, "is a sketch"),
            ("sketch a.txt", 1, "row 2, tile 2 is zone 2"),
            ("sketch a.txt --zones 11", 2, "zones is 11"),
            ("sketch a.txt --zones 4 --water 0.2", 2, "from the drawing"),
            ("sketch a.png --preview ./a.png", 2, "both an input"),
        ],
    );
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_or_is_killed_leaves_the_old_file_whole() {
    let folder = tempdir().unwrap();
    // Past the limit on a file's size a write fails, as on a full disk, or else the process is killed.
    for (on_signal, status) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        fs::write(folder.path().join("a.r32"), "the old level").unwrap();
        let script = format!("{on_signal} ulimit -c 0; ulimit -f 8; exec \"$0\" render --program x --out a.r32");
        let mut shell = std::process::Command::new("sh");
        let outcome =
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_landrace")]).current_dir(&folder).output().unwrap();
        assert_eq!(
            (outcome.status.code(), &fs::read_to_string(folder.path().join("a.r32")).unwrap()[..]),
            (status, "the old level")
        );
        assert!(status.is_none() || folder.path().read_dir().unwrap().count() == 1);
    }
}

#[test]
fn the_walkable_map_of_a_recipe_is_at_the_slope_that_is_given() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(crate::recipes::fixture("program.ron"), folder.path().join("a.ron")).unwrap();
    let counted = landrace(folder.path(), "inspect a.ron --slope 30 --json").json()["accessible_cells"].clone();
    landrace(folder.path(), "render a.ron --slope 30 --walkable-map walk.png");
    let picture = bevy_landrace::Heightmap::read(folder.path().join("walk.png")).unwrap();
    assert_eq!(counted, picture.values().iter().filter(|&&grey| grey == 255.0).count());
}

#[test]
fn a_file_is_inspected_on_its_own_grid_and_exported_in_true_metres() {
    let folder = tempdir().unwrap();
    // In feet, on cells of 10 by 40. Its west half is flat, and its east half rises by 1 in 2.
    let ground = Heightmap::from_fn(81, 21, |column, _| 5.0 * column.saturating_sub(40) as f32).unwrap();
    fs::write(folder.path().join("a.asc"), crate::made_files::esri(&ground, "dx 10\ndy 40")).unwrap();
    fs::write(folder.path().join("a.prj"), "Projection STATEPLANE\nUnits FEET").unwrap();
    let found = landrace(folder.path(), "inspect a.asc --slope 30 --at 80,0 --json").json();
    let counts = ["width", "height", "accessible_cells", "edge_cells"].map(|key| found[key].as_u64().unwrap());
    // The last column is beside the border, which halves its slope.
    assert_eq!((counts, &found["at"]), ([81, 21, 41 * 21, 2 * 21], &json!([200.0])));
    let [width, top, share] =
        [&found["extent"][0], &found["true_range"][1], &found["accessible"]].map(|value| value.as_f64().unwrap());
    assert!((width - 243.84).abs() < 0.01 && (top - 60.96).abs() < 0.01 && (share - 41.0 / 81.0).abs() < 1e-9);

    landrace(folder.path(), "render a.asc --out true.tif");
    landrace(folder.path(), "render a.asc --stored --out stored.tif");
    let [exported, stored] = ["true.tif", "stored.tif"].map(|name| Heightmap::read(folder.path().join(name)).unwrap());
    assert!(exported.height() == 81 && (exported.slope([60, 40]).unwrap() - 50.0).abs() < 0.01);
    assert_eq!(stored.values(), ground.values());
}

#[test]
fn a_picture_is_exported_with_a_believable_height_or_the_one_that_is_given() {
    let folder = tempdir().unwrap();
    hills(129, 129, 1).write(folder.path().join("a.png")).unwrap();
    let export = |options: &str| {
        let outcome = landrace(folder.path(), &format!("render a.png --engine unreal --out b.png --json {options}"));
        (["low", "high"].map(|key| outcome.json()["files"][0][key].as_f64().unwrap()), outcome.stderr)
    };
    let ([low, high], notes) = export("");
    assert!((20.0..200.0).contains(&(high - low)) && notes.contains("--height-range"), "{notes}");
    let ([low, high], notes) = export("--height-range -10,90 --extent 900 --normal-map south.png");
    assert!((low + 10.0).abs() < 0.5 && (high - 90.0).abs() < 0.5 && !notes.contains("a.png"), "{notes}");
    landrace(folder.path(), "render a.png --height-range -10,90 --extent 900 --normal-map north.png");
    let [north, south] =
        ["north.png", "south.png"].map(|name| image::open(folder.path().join(name)).unwrap().to_rgb8());
    assert!(
        north.pixels().zip(south.pixels()).all(|(north, south)| (255 - north[1]).abs_diff(south[1]) <= 1)
            && north != south
    );
    assert_refuses(folder.path(), &[("inspect a.png --height-range 9,1", 2, "lower height")]);
}
