//! Rivers, lakes and fords.

use bevy_landrace::prelude::*;
use bevy_landrace::programs::Terminals;
use bevy_landrace::{Mouth, Term};

use crate::fixtures::{assert_says, breed, fingerprint, hills, island, measure_plainly, quick};
use crate::plain_body::PlainBody;
use crate::plain_water::{faults, gap, water_faults};

/// A wide valley that falls gently from the top of the map to the bottom, between hills.
pub fn valley() -> Heightmap {
    let bumps = hills(257, 257, 1);
    let height = |column: usize, row: usize| {
        let out = column.abs_diff(128).saturating_sub(30) as f32;
        (0.35 + 0.012 * bumps.get([column, row]).unwrap()) * out
            + 0.03 * (256 - row) as f32
            + 0.6 * 30_usize.saturating_sub(row) as f32
    };
    Heightmap::from_fn(257, 257, height).unwrap().with_extent(512.0).unwrap()
}

fn river_goal() -> Goal {
    Goal::default().accessible(0.7).water(0.0).rivers(1).lakes(0)
}

#[test]
fn rivers_start_high_only_fall_and_widen_and_lakes_are_level() {
    for seed in 0..4 {
        let goal = Goal::default().rivers(2).lakes(1).water([0.1, 0.0][seed as usize % 2]);
        let level = breed(quick(seed).sides([257, 201]).goal(goal));
        let (map, report) = (level.heightmap(), level.report());
        assert_eq!((faults(&level, goal), report.goal_met, report.lakes.len()), (vec![], true, 1), "{seed}");
        assert_eq!(report.accessible_cells, measure_plainly(&level).accessible_cells);
        for river in &report.rivers {
            let source = map.get(river.points[0]).unwrap();
            assert!(map.values().iter().filter(|&&height| height < source).count() > map.values().len() * 2 / 5);
            assert!(
                river.widths[river.widths.len() - 1] >= river.widths[0] && river.widths.len() == river.points.len()
            );
            let end = river.points[river.points.len() - 1];
            let surface = map.get(end).unwrap() + level.water_map().get(end).unwrap();
            assert_eq!(river.mouth == Mouth::Sea, goal.water > 0.0 && surface < 0.05);
            assert!(river.fords.iter().all(|&ford| level.walkable().contains(ford)));
        }
        assert!(report.rivers[0].widths[report.rivers[0].widths.len() - 1] > 1.3 * report.rivers[0].widths[0]);
    }
}

#[test]
fn a_level_that_asks_for_no_rivers_has_no_water_above_the_sea() {
    let level = breed(quick(1));
    assert!(level.water_map().values().iter().all(|&depth| depth == 0.0) && level.report().lakes.is_empty());
}

#[test]
fn a_river_bends_on_flat_ground_and_bars_the_way_but_at_its_fords() {
    let level = FinishSettings::default().goal(river_goal()).finish(valley()).unwrap();
    assert_eq!(faults(&level, river_goal()), [""; 0]);
    let (river, water) = (&level.report().rivers[0], level.water_map());
    let lower = &river.points[river.points.len() / 2..];
    let length: f64 = lower.windows(2).map(|pair| gap(pair[0], pair[1])).sum();
    assert!(length > 1.25 * gap(lower[0], lower[lower.len() - 1]), "{length}");
    let deep: Vec<_> = lower.iter().filter(|&&cell| water.get(cell) > Some(level.report().wading_depth)).collect();
    assert!(deep.len() > lower.len() / 2 && deep.iter().all(|&&cell| !level.walkable().contains(cell)));
    assert!(!river.fords.is_empty() && river.fords.iter().all(|&ford| level.accessible().contains(ford)));
}

#[test]
fn a_wide_body_gets_a_ford_between_starts_on_either_bank() {
    let goal = river_goal().body(9.0).wading_depth(0.05);
    let level = FinishSettings::default()
        .goal(goal)
        .pins([Pin::start([0.33, 0.8]), Pin::start([0.67, 0.8])])
        .finish(valley())
        .unwrap();
    assert_eq!((faults(&level, goal), level.report().goal_met), (vec![], true));
    PlainBody::new(&level, 9.0).assert_joins_sites();
    let (sites, water) = (&level.report().sites, level.water_map());
    let walk = level.body_walk(sites[0], sites[1]).unwrap();
    assert!(walk.cells.iter().any(|&cell| water.get(cell) > Some(0.0)));
}

#[test]
fn a_designers_way_makes_a_ford_and_no_earthwork_dams_a_river() {
    let settings = FinishSettings::default().goal(river_goal());
    let before = settings.finish(valley()).unwrap();
    let points = &before.report().rivers[0].points;
    let deep: Vec<_> = points.iter().copied().filter(|&cell| !before.walkable().contains(cell)).collect();
    let [crossed, buried] = [deep[deep.len() * 3 / 4], deep[deep.len() / 2]];
    let [[x, z], hill] = [crossed, buried].map(|cell| cell.map(|at| 2.0 * at as f32));
    let way = Earthwork::way([[x - 30.0, z], [x + 30.0, z]], 8.0, 30.0);
    let after = settings.earthwork(Earthwork::raise(hill, 40.0, 15.0)).earthwork(way).finish(valley()).unwrap();
    assert_eq!((water_faults(&after), &after.report().rivers[0].points), (vec![], points));
    assert!(after.walkable().contains(crossed) && after.water_map().get(crossed) > Some(0.0));
    assert_eq!(after.heightmap().get(buried), before.heightmap().get(buried));
}

#[test]
fn more_rivers_than_the_land_can_carry_are_a_miss() {
    let level = FinishSettings::default().goal(river_goal().rivers(64).lakes(40)).finish(valley()).unwrap();
    let (report, missed) = (level.report(), level.report().missed.iter().map(|miss| miss.term).collect::<Vec<_>>());
    assert!((1..40).contains(&report.rivers.len()) && missed.contains(&Term::Rivers) && missed.contains(&Term::Lakes));
    assert_eq!(water_faults(&level), [""; 0]);
    let lakes_alone = FinishSettings::default().goal(Goal::default().lakes(3)).conflicts(&valley());
    assert_says(&lakes_alone[0], &["raise rivers to 2"]);
}

#[test]
fn every_breeder_gets_rivers_and_roads_and_its_recipe_keeps_them() {
    let goal = Goal::default().rivers(1).roads(Goal::ROAD_GRADE);
    let patches = PatchSearch::new(&PatchDatabase::built_in(), quick(2).goal(goal)).unwrap().finish().unwrap();
    let settings = ProgramSettings::default().landform(&Landform::alpine()).size(129).generations(3).goal(goal);
    let program = ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish().unwrap();
    let settings = island(1).landform(&Landform::rolling_hills()).size(129).goal(goal.accessible(None));
    let sketch = SketchSearch::new(settings).unwrap().finish().unwrap();
    let bred: [(Level, Recipe); 3] = [
        (patches.level, patches.recipe.into()),
        (program.level, program.recipe.into()),
        (sketch.level, sketch.recipe.into()),
    ];
    for (level, recipe) in bred {
        let report = level.report();
        assert_eq!(
            (report.goal_met, report.rivers.len(), report.roads.len(), water_faults(&level)),
            (true, 1, 1, vec![])
        );
        assert_eq!(recipe.to_string().parse::<Recipe>().unwrap().build().unwrap(), level);
        assert!(recipe.draft(64).unwrap().report().missed.iter().all(|miss| miss.term != Term::Rivers));
    }
}

#[test]
fn ground_that_is_its_formula_alone_refuses_them() {
    for settings in [ProgramSettings::default().endless(true), ProgramSettings::new(Terminals::T3)] {
        assert_says(settings.clone().goal(settings.goal.rivers(1)).validate().unwrap_err(), &["rivers is 1"]);
        assert_says(settings.clone().goal(settings.goal.roads(9.0)).validate().unwrap_err(), &["roads is 9"]);
    }
}

/// This changes only with the search or the finish. A difference between machines is a fault.
#[test]
fn water_and_roads_are_the_same_on_any_number_of_threads() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let level = pool.install(|| breed(quick(4).goal(Goal::default().rivers(2).roads(15.0).players(3))));
        assert_eq!(
            [fingerprint(level.heightmap()), fingerprint(&level.water_map())],
            [14817669324127174528, 169984634766035768]
        );
    }
}
