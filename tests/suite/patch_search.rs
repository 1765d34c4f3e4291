use bevy_landrace::patches::{Crossover, Start};
use bevy_landrace::prelude::*;
use bevy_landrace::{Erosion, Step, Term};

use crate::fixtures::{
    assert_meets, assert_says, breed, correlation, database_of, fingerprint, hills, measure_plainly, quick,
};

#[test]
fn default_levels_meet_the_goal_by_a_plain_flood_fill_and_are_different_places() {
    let levels: Vec<_> = (0..4).map(|seed| breed(PatchSettings::default().seed(seed))).collect();
    for (index, level) in levels.iter().enumerate() {
        assert_meets(level, Goal::default());
        let (plain, report) = (measure_plainly(level), level.report());
        assert_eq!((report.accessible_cells, report.edge_cells), (plain.accessible_cells, plain.edge_cells));
        assert!(
            levels[..index]
                .iter()
                .all(|other| correlation(other.heightmap().values(), level.heightmap().values()) < 0.7)
        );
    }
}

/// These change only with the search itself. A difference between machines is a fault.
#[test]
fn a_seed_gives_its_pinned_level_on_any_number_of_threads() {
    for threads in [1, 2, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let own = || {
            PatchSearch::new(&database_of([hills(300, 200, 1)]), quick(2).size(200)).unwrap().finish().unwrap().level
        };
        let levels = pool.install(|| [breed(quick(1)), own()]);
        assert_eq!(levels.map(|level| fingerprint(level.heightmap())), [15918721748620106131, 10772372376007974855]);
    }
}

#[test]
fn other_goals_and_ways_of_breeding_are_met_too() {
    let goal = Goal::default();
    for settings in [
        quick(1).goal(goal.accessible(0.85).water(0.0).players(8)),
        quick(2).goal(goal.accessible(0.4).water(0.4).players(3)).crossover(Crossover::None),
        quick(3).goal(goal.slope(25.0).players(0)).extent(20.0).start(Start::Samples).turns(false),
        quick(4).size(512).grid(9).overlap(1.0).crossover(Crossover::Uniform(0.3)).erosion(Erosion::none()),
        quick(5).size(1100).grid(2).overlap(0.0).population(100).crossover(Crossover::OnePoint),
        quick(6).size(40).grid(1),
    ] {
        let level = breed(settings.clone());
        assert_meets(&level, settings.goal);
        assert_eq!(
            (level.heightmap().width(), level.heightmap().extent()[0].round()),
            (settings.tiling.size, settings.extent)
        );
    }
}

#[test]
fn required_edges_and_relief_are_met_on_the_finished_level() {
    for (edges, relief) in [(0.08, 0.16), (0.19, 0.07)] {
        let report = breed(PatchSettings::default().size(257).goal(Goal::default().edges(edges).relief(relief)))
            .report()
            .clone();
        assert!((report.edges - edges).abs() <= 0.02 && (report.relief / relief - 1.0).abs() <= 0.2, "{report:?}");
    }
}

#[test]
fn a_goal_that_cannot_be_met_gives_the_nearest_level_marked_as_missed() {
    let level = breed(quick(1).goal(Goal::default().accessible(0.9).water(0.3)));
    assert!(!level.report().goal_met && level.report().missed[0].term == Term::Accessible);
    assert!(level.report().accessible > 0.68);
}

#[test]
fn a_sample_of_one_patch_is_not_repeated_as_a_lattice() {
    let island = Heightmap::from_fn(60, 60, |column, row| {
        -((column.abs_diff(30).pow(2) + row.abs_diff(30).pow(2)) as f32).sqrt()
    });
    let level = PatchSearch::new(&database_of([island.unwrap()]), quick(1).size(255)).unwrap().finish().unwrap().level;
    let heights = level.heightmap().values();
    let rises: Vec<_> = heights.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(correlation(&rises[51..], &rises[..rises.len() - 51]) < 0.5);
}

#[test]
fn a_level_bred_like_a_target_has_its_shape() {
    let target = hills(90, 90, 4);
    let likeness =
        |settings| correlation(breed(settings).heightmap().resampled(90, 90).unwrap().values(), target.values());
    let (alike, unguided) =
        (likeness(quick(1).generations(70).like(target.clone())), likeness(quick(1).generations(70)));
    assert!(alike > 0.8 && unguided < 0.5, "{alike} and {unguided}");
}

#[test]
fn a_games_own_term_steers_the_search_and_its_nan_does_no_harm() {
    let middle =
        |level: &Level| level.heightmap().get([level.heightmap().width() / 2, level.heightmap().height() / 2]).unwrap();
    for (wanted, range) in [(-4.0, -20.0..1.0), (60.0, 35.0..90.0)] {
        let term = move |draft: &Level| {
            if draft.report().edge_cells.is_multiple_of(5) { f64::NAN } else { f64::from(middle(draft) - wanted).abs() }
        };
        let found = middle(&breed(quick(1).generations(30).term(term)));
        assert!(range.contains(&found), "{found} for {wanted}");
    }
}

#[test]
fn fitness_falls_as_the_search_goes_and_looking_at_it_changes_nothing() {
    let mut search = PatchSearch::new(&PatchDatabase::built_in(), quick(3)).unwrap();
    let mut fitnesses = Vec::new();
    while let step @ (Step::Working | Step::Improved) = search.step().unwrap() {
        if step == Step::Improved && search.best().is_some() {
            fitnesses.extend(search.progress().fitness);
        }
    }
    assert!(fitnesses.len() > 3 && fitnesses[0] > 1.2 * fitnesses[3], "{fitnesses:?}");
    assert_eq!((search.step().unwrap(), search.progress().fraction), (Step::Finished, 1.0));
    assert_eq!(search.best().unwrap().level, breed(quick(3)));
}

#[test]
fn a_search_refuses_bad_settings_before_any_work() {
    let refusal = |settings| PatchSearch::new(&PatchDatabase::built_in(), settings).err().unwrap();
    assert_says(refusal(quick(0).extent(f32::NAN)), &["extent is NaN"]);
    assert_says(refusal(quick(0).size(1 << 40)), &["size", "8193"]);
    assert_says(refusal(quick(0).grid(0)), &["grid is 0"]);
    assert_says(refusal(quick(0).population(1)), &["population"]);
    assert_says(refusal(quick(0).generations(0)), &["generations"]);
    assert_says(refusal(quick(0).like(Heightmap::new(2, 2, vec![1.0; 4]).unwrap())), &["like is flat"]);
}

#[test]
fn every_corner_of_the_settings_gives_finite_heights() {
    let lone_spike = Heightmap::from_fn(70, 9, |column, row| f32::from(u8::from((column, row) == (69, 8)))).unwrap();
    for database in [PatchDatabase::built_in(), database_of([lone_spike])] {
        for (size, grid, extent) in [(8, 1, 0.001), (8, 4, 1e7), (9, 2, 1.0), (128, 64, 512.0), (131, 63, 512.0)] {
            for goal in [
                Goal::default().slope(0.01).water(0.99).players(64),
                Goal::default().slope(1e4).accessible(0.01).water(0.0),
            ] {
                let settings =
                    quick(1).size(size).grid(grid).extent(extent).overlap(1.0).generations(1).population(2).goal(goal);
                let level = PatchSearch::new(&database, settings).unwrap().finish().unwrap().level;
                assert!(level.heightmap().values().iter().all(|height| height.is_finite()), "{size} in {grid}");
            }
        }
    }
}

#[test]
fn a_search_goes_on_from_a_recipe_whose_small_sample_was_cut_for_a_smaller_map() {
    let database = database_of([crate::fixtures::hills(60, 50, 1)]);
    let breed = |settings| PatchSearch::new(&database, settings).unwrap().finish().unwrap();
    let parent = breed(quick(3));
    assert!(parent.recipe.tiling().size < 129);
    let child = breed(quick(4).grid(2).continuing(&parent.recipe));
    assert_eq!((child.recipe.tiling(), child.level.heightmap().width()), (parent.recipe.tiling(), 129));
    assert!(crate::fixtures::correlation(child.level.heightmap().values(), parent.level.heightmap().values()) > 0.7);
}

#[test]
fn finishing_a_winners_genome_by_hand_gives_the_level_of_the_search() {
    let database = PatchDatabase::built_in();
    let bred = PatchSearch::new(&database, quick(1)).unwrap().finish().unwrap();
    let by_hand = quick(1).finishing(&database, bred.recipe.genome().clone());
    assert_eq!(Recipe::from(by_hand).build().unwrap(), bred.level);
}
