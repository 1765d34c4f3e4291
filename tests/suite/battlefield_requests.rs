//! What a battlefield can be asked for besides its layout, what is refused, and its recipe.

use bevy_landrace::Term;
use bevy_landrace::battlefield::Symmetry;
use bevy_landrace::prelude::*;

use crate::battlefields::{DUEL, bred, small};
use crate::fixtures::{assert_says, correlation, database_of, fingerprint, layout_of, measure_plainly};
use crate::pins::assert_has;
use crate::plain_layout::PlainLayout;

#[test]
fn what_cannot_fit_is_refused_with_what_would() {
    let usual = BattlefieldSettings::default;
    let refusals: [(_, &[&str]); 10] = [
        (usual().pins([Pin::start([0.2, 0.2]), Pin::start([0.3, 0.2])]), &["at least 0.23 of the longer side"]),
        (usual().players(8).size(65), &["65x65", "at least", "8 players"]),
        (usual().players(3).symmetry(Symmetry::Mirror), &["rotation or none", "3 players"]),
        (usual().players(4).sides([513, 257]).symmetry(Symmetry::Rotation), &["point or mirror or none", "square"]),
        (usual().players(9), &["players", "2", "8"]),
        (usual().ramp_width(200.0), &["ramp width", "at most"]),
        (usual().goal(Goal::default().accessible(None).body(60.0)), &["body", "at most"]),
        (usual().goal(Goal::default().accessible(0.9)), &["accessible", "from 0.4 to"]),
        (usual().walk(f64::NAN), &["walk"]),
        (usual().pin(Pin::start([0.5, 0.5])).symmetry(Symmetry::Point), &["none", "pin"]),
    ];
    for (settings, words) in refusals {
        assert_says(BattlefieldSearch::new(&PatchDatabase::built_in(), settings).err().unwrap(), words);
    }
    assert!(BattlefieldSearch::new(&PatchDatabase::empty(), usual()).is_err());
}

#[test]
fn the_least_size_that_an_error_names_does_work() {
    for players in [2, 8] {
        let message = small(1).players(players).size(33).validate().unwrap_err().to_string();
        let size = message.split("at least ").nth(1).unwrap().split('x').next().unwrap().parse().unwrap();
        assert!(small(1).players(players).size(size - 1).validate().is_err());
        let level = bred(small(1).players(players).size(size)).level;
        let (plain, sites) = (layout_of(&level), &level.report().sites);
        assert!(sites.len() == players && plain.walk(sites).is_finite() && plain.territory(sites) > 0.85);
    }
}

#[test]
fn pins_hold_on_an_oblong_map_and_the_symmetry_repeats_them() {
    let pins = [
        Pin::start([0.15, 0.25]),
        Pin::flat([0.5, 0.5]).radius(0.05),
        Pin::water([0.55, 0.15]),
        Pin::peak([0.3, 0.75]),
    ];
    let level = bred(small(2).sides([257, 193]).pins(pins)).level;
    assert_eq!(level.heightmap().values().len(), 257 * 193);
    assert_has(&level, &pins);
    assert_eq!(level.report().sites, [[38, 48], [218, 144]]);
}

#[test]
fn a_goal_and_a_landform_are_met() {
    let goal = Goal::default().players(4).accessible(0.55).water(0.15).slope(40.0).roads(15.0);
    let level = bred(small(4).size(257).goal(goal)).level;
    crate::fixtures::assert_meets(&level, goal);
    assert_eq!(level.report().roads.len(), 3);
    let canyons = Landform::canyonlands();
    let level = bred(small(4).landform(&canyons)).level;
    assert!(level.report().goal_met && level.climate().palette == canyons.climate.palette);
}

#[test]
fn the_mountains_take_the_grain_of_the_sample() {
    let wave = |at: usize| (at % 24).abs_diff(12) as f32;
    // How much more the mountains rise and fall along the rows than along the columns.
    let grain = |sample: Heightmap| {
        let level = BattlefieldSearch::new(&database_of([sample]), small(1)).unwrap().finish().unwrap().level;
        let (map, at) = (level.heightmap(), |cell| level.heightmap().get(cell).unwrap_or(0.0));
        let high = (0..map.values().len()).map(|at| [at % 193, at / 193]).filter(|&cell| at(cell) > 40.0);
        let steps = high.map(|[x, y]| [[x + 1, y], [x, y + 1]].map(|next| (at(next) - at([x, y])).abs().min(5.0)));
        let [across, down] = steps.fold([0.0; 2], |sums, step| [sums[0] + step[0], sums[1] + step[1]]);
        across / down
    };
    let by_columns = grain(Heightmap::from_fn(200, 200, |column, _| wave(column)).unwrap());
    let by_rows = grain(Heightmap::from_fn(200, 200, |_, row| wave(row)).unwrap());
    assert!((by_columns / by_rows).max(by_rows / by_columns) > 1.2, "{by_columns} and {by_rows}");
}

#[test]
fn a_games_own_term_steers_the_layout() {
    let in_middle = |level: &Level| {
        let side = level.heightmap().width();
        let cells = (0..121).map(|at| [at % 11, at / 11].map(|step| side * (40 + 2 * step) / 100));
        cells.filter(|&cell| level.accessible().contains(cell)).count() as f64 / 121.0
    };
    let quick = || small(6).size(97).generations(30);
    let open = bred(quick().term(move |draft: &Level| 1.0 - in_middle(draft))).level;
    let shut = bred(quick().term(move |draft: &Level| in_middle(draft))).level;
    assert!(in_middle(&open) > in_middle(&shut) + 0.4, "{} and {}", in_middle(&open), in_middle(&shut));
}

#[test]
fn a_recipe_builds_the_same_battlefield_from_its_file_and_the_same_plan_at_another_size() {
    let folder = tempfile::tempdir().unwrap();
    Recipe::from(DUEL.recipe.clone()).write(folder.path().join("a.ron")).unwrap();
    let recipe = Recipe::read(folder.path().join("a.ron")).unwrap();
    let Recipe::Battlefield(read) = &recipe else { panic!("it is another kind") };
    assert!(read.build().unwrap() == *DUEL);

    let large = recipe.sized(385).build().unwrap();
    let (small, plain) = (layout_of(&DUEL.level), layout_of(&large));
    let open = |plain: &PlainLayout, step: usize| {
        small.cells().map(|cell| f32::from(plain.is_open(cell.map(|at| step * at)))).collect::<Vec<_>>()
    };
    assert!(correlation(&open(&small, 1), &open(&plain, 2)) > 0.9 && large.report().goal_met);
}

#[test]
fn an_earthwork_that_shuts_a_base_in_is_reported() {
    let (field, cell_size) = (&DUEL.battlefield, DUEL.level.heightmap().cell_size());
    let gates = field.ways_from(field.region_at(field.starts[0]).unwrap());
    let heaps = gates.map(|(_, gate)| Earthwork::raise(gate.centre.map(|at| at as f32 * cell_size), 36.0, 200.0));
    let Recipe::Battlefield(recipe) = heaps.fold(Recipe::from(DUEL.recipe.clone()), Recipe::with_earthwork) else {
        panic!("it is another kind")
    };
    let shut = recipe.build().unwrap();
    assert!(!shut.level.report().goal_met && shut.battlefield.play.is_none());
    assert_says(shut.battlefield.game().unwrap_err(), &["cut off"]);
}

#[test]
fn a_ramp_that_is_shut_and_a_walk_that_is_out_of_reach_are_misses() {
    let missed = |level: &Level| level.report().missed.iter().map(|miss| miss.term).collect::<Vec<_>>();
    let ramp = DUEL.battlefield.ramps().next().unwrap().centre.map(|at| at as f32 * DUEL.level.heightmap().cell_size());
    let shut = Recipe::from(DUEL.recipe.clone()).with_earthwork(Earthwork::raise(ramp, 16.0, 60.0)).build().unwrap();
    assert!(missed(&shut).contains(&Term::Layout));
    let far = bred(small(1).size(97).generations(20).walk(3.0));
    assert!(missed(&far.level).contains(&Term::Walk) && far.recipe.build().unwrap() == far);
}

#[test]
fn a_large_peak_is_laid_out_round() {
    for (seed, pin) in [(1, Pin::peak([0.3, 0.6]).radius(0.08)), (3, Pin::peak([0.5, 0.5]).radius(0.12))] {
        assert_has(&bred(small(seed).pin(pin)).level, &[pin]);
    }
}

#[test]
fn rivers_leave_the_ramps_open() {
    let field = bred(small(3).size(257).goal(Goal::default().accessible(None).rivers(2)));
    let plain = layout_of(&field.level);
    assert!(field.level.report().rivers.len() == 2 && field.battlefield.ramps().all(|ramp| plain.is_open(ramp.centre)));
}

#[test]
fn low_ground_is_greener_than_high_ground() {
    let (map, plain) = (DUEL.level.heightmap(), measure_plainly(&DUEL.level));
    let preview = bevy_landrace::Preview::new(&DUEL.level, &DUEL.level.climate().palette);
    let floors = (0..map.values().len()).filter(|&at| plain.accessible[at] && map.values()[at] > 3.0);
    let greenness = |[red, green, _]: [u8; 3]| f32::from(green) / f32::from(red.max(1));
    let (heights, greens): (Vec<_>, Vec<_>) =
        floors.map(|at| (map.values()[at], greenness(preview.pixels()[at]))).unzip();
    assert!(correlation(&heights, &greens) < -0.4);
}

#[test]
fn a_seed_gives_the_same_level_everywhere() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| bred(small(1))) == *DUEL);
    }
    assert_eq!(fingerprint(DUEL.level.heightmap()), 0xab1c_0dca_cbd3_eb14);
}
