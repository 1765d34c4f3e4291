//! What a level promises to a body, against a plain disc.

use bevy_landrace::Term;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_meets, assert_says, breed, hills, island, quick};
use crate::plain_body::PlainBody;

/// Two floors, and between them a wall with a door that has `door` level cells across it.
fn two_rooms(door: usize) -> Heightmap {
    let is_wall = |column: usize, row: usize| (38..=42).contains(&column) && !(20..=20 + door).contains(&row);
    Heightmap::from_fn(81, 49, |column, row| if is_wall(column, row) { 5.0 + column as f32 } else { 0.0 }).unwrap()
}

#[test]
fn the_reachable_ground_is_what_a_plain_disc_gets_to_from_vertex_to_vertex() {
    for (seed, radius) in [0.4, 0.5, 0.71, 1.0, 1.5, 2.3, 4.0].into_iter().enumerate() {
        let goal = Goal::default().accessible(0.75).players(0).body(2.0 * radius);
        let level = goal.fit(hills(130, 70, seed as u32).with_cell_size(2.0).unwrap()).unwrap();
        let body = PlainBody::new(&level, 2.0 * radius);
        let fits = |cell: [usize; 2]| level.accessible().contains(cell) && body.fits(cell.map(|at| at as f64));
        let (mut area, mut due) =
            (std::collections::BTreeSet::new(), Vec::from_iter(level.reachable().cells().take(1)));
        while let Some(cell @ [column, row]) = due.pop() {
            if fits(cell) && area.insert(cell) {
                due.extend([[column + 1, row], [column - 1, row], [column, row + 1], [column, row - 1]]);
            }
        }
        // The level leaves out a triangle that is within a rounding error of the limit.
        let (report, fitting) = (level.report(), level.accessible().cells().filter(|&cell| fits(cell)).count());
        assert!(area.len() > 300 && level.reachable().cells().all(|cell| area.contains(&cell)), "{radius}");
        assert!((report.reachable - area.len() as f64 / 9100.0).abs() < 0.001, "{radius}");
        assert!((report.reach - area.len() as f64 / fitting as f64).abs() < 0.002, "{radius}");
        assert_eq!(report.body, Some(2.0 * radius as f32));
    }
}

#[test]
fn a_door_lets_through_a_body_that_is_no_wider_than_it() {
    let goal = Goal::default().accessible(None).water(0.0).players(0);
    for (door, radius, passes) in [(6, 3.0, true), (6, 3.1, false), (2, 1.0, true), (2, 1.1, false)] {
        let level = goal.body(radius).measure(two_rooms(door), None).unwrap();
        let missed: Vec<_> = level.report().missed.iter().map(|miss| miss.term).collect();
        assert_eq!(missed, if passes { vec![] } else { vec![Term::Reach] });
        assert!(level.walk([10, 10], [70, 40]).is_some());
        let Some(walk) = level.body_walk([10, 10], [70, 40]) else {
            assert!(!passes);
            continue;
        };
        let body = PlainBody::new(&level, radius);
        let midway = |step: &[[usize; 2]]| [0, 1].map(|axis| (step[0][axis] + step[1][axis]) as f64 / 2.0);
        assert!(passes && walk.cells.windows(2).map(midway).all(|point| body.fits(point)));
    }
}

#[test]
fn a_door_that_is_too_narrow_is_widened() {
    let goal = Goal::default().accessible(None).relief(0.05).water(0.0).body(3.0);
    let settings = FinishSettings::default().goal(goal).pins([Pin::start([0.15, 0.5]), Pin::start([0.85, 0.5])]);
    let level = settings.finish(two_rooms(2)).unwrap();
    assert!(level.report().goal_met && PlainBody::new(&level, 3.0).assert_joins_sites() >= 0.9);
}

#[test]
fn every_breeder_joins_its_sites_for_a_body_and_lets_it_reach_the_rest() {
    let rough = Goal::default().accessible(0.4).water(0.0).players(4);
    for (seed, radius) in [(1, 1.0), (2, 2.5), (3, 5.0)] {
        let program =
            ProgramSettings::default().seed(seed).size(161).extent(256.0).generations(4).goal(rough.body(radius));
        let sketch = island(seed).size(161).extent(256.0).goal(rough.accessible(None).body(radius));
        for level in [
            breed(quick(seed).size(161).extent(256.0).goal(rough.body(radius))),
            ProgramSearch::new(&ProgramEvaluator::default(), program).unwrap().finish().unwrap().level,
            SketchSearch::new(sketch).unwrap().finish().unwrap().level,
        ] {
            assert!(level.report().goal_met && level.report().sites.len() == 4, "{:?}", level.report().missed);
            assert!(PlainBody::new(&level, radius).assert_joins_sites() >= 0.9);
        }
    }
}

#[test]
fn with_no_radius_stated_half_a_cell_joins_the_sites_and_a_program_is_still_its_text() {
    let (goal, evaluator) = (Goal::default().accessible(0.4).water(0.0).players(4), ProgramEvaluator::default());
    for seed in 1..=3 {
        let settings = ProgramSettings::default().seed(seed).size(129).generations(4).goal(goal);
        let bred = ProgramSearch::new(&evaluator, settings).unwrap().finish().unwrap();
        assert_eq!(&evaluator.heightmap(&bred.program, &bred.view).unwrap(), bred.level.heightmap());
        for level in [bred.level, breed(quick(seed).goal(goal))] {
            assert_meets(&level, goal);
            assert_eq!(level.report().body, Some(2.0));
            PlainBody::new(&level, 2.0).assert_joins_sites();
        }
    }
}

#[test]
fn frades_terminals_have_no_body_and_a_radius_must_be_a_length() {
    let frades = ProgramSettings::new(bevy_landrace::programs::Terminals::T2).generations(1);
    let bred = ProgramSearch::new(&ProgramEvaluator::default(), frades.clone()).unwrap().finish().unwrap();
    assert_eq!(bred.level.report().body, None);
    assert_says(frades.clone().goal(frades.goal.body(1.0)).validate().unwrap_err(), &["body", "fractal"]);
    for radius in [f64::NAN, -1.0, f64::INFINITY] {
        assert_says(Goal::default().body(radius).validate().unwrap_err(), &["body is"]);
    }
}
