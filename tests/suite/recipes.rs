use std::fs;
use std::path::Path;

use bevy_landrace::Scatter;
use bevy_landrace::files::{HeightFile, ReadOptions};
use bevy_landrace::prelude::*;
use bevy_landrace::programs::Terminals;

use crate::fixtures::{assert_says, database_of, hills, quick};

fn bred(database: &PatchDatabase, settings: PatchSettings) -> (Recipe, Level) {
    let bred = PatchSearch::new(database, settings).unwrap().finish().unwrap();
    (bred.recipe.into(), bred.level)
}

fn rebuilt(recipe: &Recipe, path: &Path) -> Level {
    recipe.write(path).unwrap();
    Recipe::read(path).unwrap().build().unwrap()
}

#[test]
fn a_written_recipe_rebuilds_its_level_bit_for_bit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.ron");
    // The second needs more than one attempt, and the third is stitched small and enlarged.
    let hard = quick(2).goal(Goal::default().relief(0.3).edges(0.2));
    let cases = [
        (PatchDatabase::built_in(), quick(1)),
        (PatchDatabase::built_in(), hard),
        (database_of([hills(60, 50, 1)]), quick(3)),
    ];
    for (database, settings) in cases {
        let (recipe, level) = bred(&database, settings);
        assert_eq!(rebuilt(&recipe, &path), level);
    }
    for terminals in [Terminals::Fractal, Terminals::T3] {
        let settings = ProgramSettings::new(terminals).size(96).generations(4);
        let bred = ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish().unwrap();
        assert_eq!(rebuilt(&bred.recipe.into(), &path), bred.level);
    }
}

#[test]
fn the_recipe_of_a_preview_is_of_the_size_that_was_asked_for() {
    let mut search = ProgramSearch::new(&ProgramEvaluator::default(), ProgramSettings::default().size(600)).unwrap();
    while search.step().unwrap() != bevy_landrace::Step::Improved {}
    let preview = search.best().unwrap();
    let finished = Recipe::from(preview.recipe).build().unwrap();
    assert_eq!([preview.level, finished].map(|level| level.heightmap().width()), [513, 600]);
}

#[test]
fn a_recipe_travels_as_text_with_its_samples_whole() {
    let recipe = Recipe::read(fixture("patches.ron")).unwrap();
    let received: Recipe = serde_json::from_str(&serde_json::to_string(&recipe).unwrap()).unwrap();
    assert!(received.sample_files().is_empty() && !recipe.sample_files().is_empty());
    assert_eq!(received.build().unwrap(), recipe.build().unwrap());
    assert_says(recipe.to_string().replace("version: 1", "version: 2").parse::<Recipe>().unwrap_err(), &["newer"]);
}

#[test]
fn a_recipe_finds_its_sample_after_a_move_and_says_when_it_is_missing_or_changed() {
    let root = tempfile::tempdir().unwrap();
    let at = |path: &str| root.path().join(path);
    ["old/samples", "old/levels"].into_iter().for_each(|folder| fs::create_dir_all(at(folder)).unwrap());
    let (sample, options, mut database) = (at("old/samples/downs.png"), ReadOptions::default(), PatchDatabase::empty());
    hills(150, 150, 1).write(&sample).unwrap();
    database.add_file(&sample, &options, HeightFile::read(&sample, &options).unwrap()).unwrap();
    let (recipe, level) = bred(&database, quick(1));
    recipe.write(at("old/levels/one.ron")).unwrap();
    assert!(fs::metadata(at("old/levels/one.ron")).unwrap().len() < 3000);
    let build = |path: &str| Recipe::read(at(path)).and_then(|recipe| recipe.build());

    fs::copy(at("old/levels/one.ron"), at("alone.ron")).unwrap();
    // Only the first release wrote where a sample was.
    let text = fs::read_to_string(at("alone.ron")).unwrap();
    assert!(!text.contains(root.path().file_name().unwrap().to_str().unwrap()) && build("alone.ron").is_err());
    fs::write(at("alone.ron"), text.replace("content:", &format!("was_at: {sample:?}, content:"))).unwrap();
    assert_eq!(build("alone.ron").unwrap(), level);
    fs::rename(at("old"), at("new")).unwrap();
    assert_eq!(build("new/levels/one.ron").unwrap(), level);
    assert_says(build("alone.ron").unwrap_err(), &["alone.ron", "downs.png is missing"]);
    fs::copy(at("new/samples/downs.png"), at("downs.png")).unwrap();
    assert_eq!(build("alone.ron").unwrap(), level);
    hills(150, 150, 2).write(at("downs.png")).unwrap();
    assert_says(build("alone.ron").unwrap_err(), &["downs.png has changed"]);
}

#[test]
fn a_recipe_that_is_newer_or_damaged_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("level.ron");
    bred(&PatchDatabase::built_in(), quick(1)).0.write(&path).unwrap();
    let text = fs::read_to_string(&path).unwrap();
    let faults = [
        ("version: 1", "version: 2, novelty: Unheard(of)", &["level.ron", "version 2", "newer"][..]),
        ("\"erode\": 2", "\"erode\": 3", &["version 3", "erode"]),
        ("\"erode\": 2", "\"erode\": 1", &["erode", "go with version 2"]),
        ("grid: 5", "grid: 4", &["the number of genes"]),
        ("grid: 5", "grid: 0", &["grid is 0"]),
        ("extent: 512.0", "extent: NaN", &["extent"]),
        ("genome: [", "genome: [(1, 0, 0.0, false),", &["a square"]),
        ("water: 0.1", "water: 0.1, caves: 3", &["caves"]),
        ("bends: 5", "bends: 5, wraps: true", &["wraps"]),
        ("tiling:", "tiles:", &["line", "tiling"]),
    ];
    for (right, wrong, words) in faults {
        fs::write(&path, text.replacen(right, wrong, 1)).unwrap();
        assert_says(Recipe::read(&path).and_then(|recipe| recipe.build()).unwrap_err(), words);
    }
}

/// Files that a release has written. They never change, and nor do their hashes.
pub fn fixture(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1").join(name)
}

#[test]
fn recipes_of_version_1_give_the_heights_that_they_always_have() {
    let hashes = ["patches.ron", "program.ron", "sketch.ron"]
        .map(|name| crate::fixtures::fingerprint(Recipe::read(fixture(name)).unwrap().build().unwrap().heightmap()));
    assert_eq!(hashes, [15533968237582680962, 8496205784070268460, 8482329592862343617]);
}

#[test]
fn an_endless_recipe_of_version_1_gives_the_far_ground_that_it_always_has() {
    let Recipe::Program(recipe) = Recipe::read(fixture("endless.ron")).unwrap() else { panic!("it is a program") };
    let far_view = recipe.endless().unwrap().unwrap().level([90, -40]).unwrap();
    assert_eq!(crate::fixtures::fingerprint(far_view.heightmap()), 209358902792674579);
}

#[test]
fn recipes_of_version_1_give_the_sites_and_spots_that_they_always_have() {
    let levels = ["patches.ron", "program.ron", "sketch.ron", "fair.ron"]
        .map(|name| Recipe::read(fixture(name)).unwrap().build().unwrap());
    let sites: [&[_]; 4] =
        [&[[58, 40], [6, 6]], &[[6, 46], [46, 6]], &[[39, 43], [21, 11]], &[[110, 95], [29, 106], [80, 73], [44, 73]]];
    assert_eq!(levels.each_ref().map(|level| &level.report().sites[..]), sites);
    let spots = levels[3].scatter(&Scatter::new(5, 9.0).slopes(0.0..40.0).cover(0.5, 80.0)).unwrap();
    let bytes = spots.iter().flat_map(|spot| [spot.position, spot.whims]).flatten().flat_map(f32::to_le_bytes);
    assert_eq!((spots.len(), crate::fixtures::hash(bytes)), (951, 9575393298632392431));
}

#[test]
fn a_recipe_of_version_1_keeps_its_verdict_and_stays_of_version_1_when_it_is_saved_again() {
    let recipe = Recipe::read(fixture("fair.ron")).unwrap();
    let level = recipe.build().unwrap();
    // It asks for 0.8, which territory was no part of.
    assert!(level.report().goal_met && level.fairness().by_territory() < 0.7);
    assert_eq!(recipe.to_string().parse::<Recipe>().unwrap().build().unwrap(), level);
    let with_body = recipe.to_string().replace("players: 4", "players: 4, body: Some(2.0)");
    assert_says(with_body.parse::<Recipe>().unwrap_err(), &["sites", "pins, a body"]);
}

#[cfg(feature = "formats")]
#[test]
fn a_recipe_of_version_1_finds_samples_that_are_now_read_differently() {
    let folder = tempfile::tempdir().unwrap();
    for file in fixture("misread").read_dir().unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let recipe = Recipe::read(folder.path().join("level.ron")).unwrap();
    assert_eq!(recipe.sample_files().len(), 8);
    for level in [recipe.build().unwrap(), rebuilt(&recipe, &folder.path().join("again.ron"))] {
        assert_eq!(crate::fixtures::fingerprint(level.heightmap()), 1857252690272634114);
    }
}

#[test]
fn a_recipe_spells_out_no_folder_above_its_own_and_needs_the_files_beside_its_sample() {
    let folder = tempfile::tempdir().unwrap();
    let (sample, options, mut database) = (folder.path().join("a.png"), ReadOptions::default(), PatchDatabase::empty());
    hills(90, 60, 1).write(&sample).unwrap();
    fs::write(folder.path().join("a.pgw"), "10 0 0 20 0 0").unwrap();
    database.add_file(&sample, &options, HeightFile::read(&sample, &options).unwrap()).unwrap();
    let (recipe, level) = bred(&database, quick(1));
    assert_eq!(recipe.sample_files().len(), 2);
    // The build's folder has nothing but the root in common with the temporary one, on most machines.
    let far = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    assert_eq!(rebuilt(&recipe, &far.path().join("far.ron")), level);
    for text in [recipe.to_string(), fs::read_to_string(far.path().join("far.ron")).unwrap()] {
        assert!(!text.contains(folder.path().to_str().unwrap()));
    }
    assert_eq!(rebuilt(&recipe, &folder.path().join("near.ron")), level);
    fs::remove_file(folder.path().join("a.pgw")).unwrap();
    assert_says(Recipe::read(folder.path().join("near.ron")).unwrap_err(), &["has changed", "a file beside it"]);
}
