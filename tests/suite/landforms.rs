//! Kinds of country.

use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, breed, database_of, hills, quick};
use crate::plain_water::faults;

#[test]
fn each_landform_meets_its_goal_and_has_ground_of_its_own() {
    // The shares of the land that are level, and that are sheer.
    let character = |landform: &Landform| {
        let level = breed(quick(2).size(257).generations(20).landform(landform));
        assert_eq!((faults(&level, landform.goal), level.climate()), (vec![], &landform.climate), "{}", landform.name);
        let map = level.heightmap();
        let land =
            (0..257 * 257).map(|at| [at % 257, at / 257]).filter(|&cell| map.get(cell) >= level.report().sea_level);
        let slopes: Vec<_> = land.map(|cell| map.slope(cell).unwrap()).collect();
        [0.0..6.0, 100.0..f32::MAX]
            .map(|band| slopes.iter().filter(|slope| band.contains(slope)).count() as f64 / slopes.len() as f64)
    };
    let all: Vec<_> = Landform::built_in().iter().map(character).collect();
    let [alpine, rolling, canyons, _, _, plain] = all[..] else { panic!("{all:?}") };
    assert!(alpine[1] > 0.2 && canyons[1] > 0.08 && rolling[1] < 0.01 && plain[0] > 2.0 * rolling[0], "{all:?}");
}

#[test]
fn a_games_own_landform_picks_its_own_samples() {
    let mut database = database_of([hills(129, 129, 1)]);
    database.add("moor", hills(129, 129, 2)).unwrap();
    let mut moor = Landform::new("moor");
    moor.samples = vec!["moor".to_owned()];
    let recipe = PatchSearch::new(&database, quick(1).landform(&moor)).unwrap().finish().unwrap().recipe;
    let count = database.cut(recipe.tiling()).unwrap().count();
    assert!(recipe.genome().genes().iter().all(|gene| gene.patch >= count / 2));
    moor.taste.relief = f64::NAN;
    assert_says(quick(1).landform(&moor).validate().unwrap_err(), &["taste's relief is NaN"]);
}

#[test]
fn landforms_are_found_by_name() {
    assert_eq!(" River Plain".parse::<Landform>().unwrap(), Landform::river_plain());
    assert_says("tundra".parse::<Landform>().unwrap_err(), &["tundra", "alpine", "rolling-hills"]);
}

#[cfg(feature = "cli")]
#[test]
fn the_command_writes_the_water_the_layers_and_the_lines() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_landrace"));
        String::from_utf8(command.current_dir(&folder).args(arguments.split(' ')).output().unwrap().stdout).unwrap()
    };
    let answer: serde_json::Value = serde_json::from_str(&run(
        "patches --seed 1 --size 129 --generations 8 --landform canyonlands --rivers 2 --roads --players 3 --json --out a.ron \
         --water-map water.r32 --splat-maps a.png b.png --flow-map f.png --moisture-map m.png --preview bred.png",
    ))
    .unwrap();
    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    let depths: Vec<_> = read("water.r32").as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    let points: Vec<[usize; 2]> = serde_json::from_value(answer["rivers"][1]["points"].clone()).unwrap();
    assert!(
        points.iter().all(|[column, row]| depths[row * 129 + column] > 0.0)
            && answer["wading_depth"].as_f64() > Some(0.0)
    );
    assert_eq!(answer["roads"][1]["points"].as_array().unwrap().last(), Some(&answer["sites"][0]));
    run("render a.ron --preview rebuilt.png --splat-maps c.png d.png");
    assert!(
        read("bred.png") == read("rebuilt.png") && read("a.png") == read("c.png") && read("f.png") != read("m.png")
    );
    run("render a.ron --slope 58 --water-map again.r32");
    let inspected: serde_json::Value = serde_json::from_str(&run("inspect a.ron --slope 58 --json")).unwrap();
    assert!(read("again.r32") == read("water.r32") && inspected["accessible_cells"] == answer["accessible_cells"]);
    assert!(Landform::built_in().iter().all(|landform| run("patches --help").contains(&landform.name)));
}
