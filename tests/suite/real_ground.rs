//! Breeding from samples that are partly holes or flat sea.

use bevy_landrace::files::ReadOptions;
use bevy_landrace::patches::{Gene, PatchBreeder, Start, Tiling};
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, changed, database_of, hills, quick};
use crate::made_files::{esri, mountains, read, stamped};

const SIDE: usize = 200;

fn is_off_shore(column: usize, row: usize) -> bool {
    column.abs_diff(110).pow(2) + row.abs_diff(90).pow(2) > 60 * 60
}

fn in_holes(is_hole: impl Fn(usize, usize) -> bool) -> bevy_landrace::Result<PatchDatabase> {
    let file = read(&[("a.asc", &esri(&stamped(&mountains(SIDE, SIDE), -1.0, is_hole), "nodata_value -1"))])?;
    let mut database = PatchDatabase::empty();
    database.add_file("island", &ReadOptions::default(), file).map(|()| database)
}

/// The share of a gene's patch that lies off the island.
fn share_off_shore(database: &PatchDatabase, tiling: Tiling, gene: &Gene) -> f64 {
    let (place, side) = (database.cut(tiling).unwrap().place(gene.patch).unwrap(), tiling.size / tiling.grid);
    let [left, top] = [place.column, place.row].map(|index| index * tiling.size / tiling.grid);
    (0..side * side).filter(|at| is_off_shore(left + at % side, top + at / side)).count() as f64 / (side * side) as f64
}

#[test]
fn no_breeder_draws_a_patch_from_filled_holes_even_after_the_sample_was_saved() {
    let database = in_holes(is_off_shore).unwrap();
    let first = PatchSearch::new(&database, quick(1)).unwrap().finish().unwrap();
    assert!(first.level.report().goal_met && database.shortages(quick(1).tiling).is_empty());
    let saved = Recipe::from(first.recipe.clone()).to_string();
    assert_eq!(saved.parse::<Recipe>().unwrap().to_string(), saved);
    assert!(saved.contains("holes: Some"));

    let tiling = first.recipe.tiling();
    let by_hand = PatchBreeder::new(2).first_generation(&database.cut(tiling).unwrap(), Start::Random).unwrap();
    for gene in by_hand.iter().chain([first.recipe.genome()]).flat_map(|genome| genome.genes()) {
        assert!(share_off_shore(&database, tiling, gene) < 0.1, "{gene:?}");
    }
}

#[test]
fn flat_sea_is_used_only_below_all_other_ground_and_only_as_far_as_there_is_water() {
    let database = database_of([stamped(&changed(&hills(SIDE, SIDE, 1), |height| height + 32.0), 0.0, is_off_shore)]);
    for water in [0.0, 0.3] {
        let settings = quick(1).generations(30).goal(Goal::default().water(water).accessible(0.55));
        let recipe = PatchSearch::new(&database, settings).unwrap().finish().unwrap().recipe;
        let genes = recipe.genome().genes();
        let seas: Vec<_> = genes.iter().map(|gene| share_off_shore(&database, recipe.tiling(), gene)).collect();
        assert!(seas.iter().sum::<f64>() / 25.0 <= water + 0.01, "{seas:?}");
        let lowest = genes.iter().map(|gene| gene.lift).fold(0.0, f32::min);
        assert!(
            genes.iter().zip(&seas).all(|(gene, &sea)| sea < 0.1 || (sea < 0.6 && gene.lift == lowest)),
            "{seas:?}"
        );
    }
}

#[test]
fn too_little_ground_is_told_of_and_next_to_none_is_refused() {
    let tiling = Tiling::new(257, 5);
    let strip = in_holes(|column, _| column.abs_diff(100) > 5).unwrap();
    assert_says(&strip.shortages(tiling)[0], &["island has too little real ground", "no patch"]);
    let islet = in_holes(|column, row| column > 60 || row > 60).unwrap();
    assert_says(&islet.shortages(tiling)[0], &["% of it is holes", "enlarged"]);
    assert_says(in_holes(|column, row| column > 20 || row > 20).unwrap_err(), &["too little real ground", "441"]);
    // Specks are filled well enough to breed from.
    assert!(in_holes(|column, row| (7 * column + 3 * row) % 5 == 0).unwrap().shortages(tiling).is_empty());
}

#[test]
fn a_battlefield_takes_its_relief_from_the_island_alone() {
    let settings = BattlefieldSettings::default().size(129).seed(1);
    let bred = BattlefieldSearch::new(&in_holes(is_off_shore).unwrap(), settings).unwrap().finish().unwrap();
    let text = Recipe::from(bred.recipe).to_string();
    let side: usize = text.split_once("size: (").unwrap().1.split_once(',').unwrap().0.parse().unwrap();
    // The largest square in a disc of radius 60.
    assert!((80..=92).contains(&side), "{side}");
}
