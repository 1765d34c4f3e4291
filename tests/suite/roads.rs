//! Roads.

use std::collections::BTreeSet;

use bevy_landrace::Term;
use bevy_landrace::prelude::*;

use crate::fixtures::{breed, hills, quick};
use crate::plain_water::{faults, gap, road_faults};

#[test]
fn roads_join_the_sites_and_the_flat_pins_and_share_their_way() {
    for (seed, body, grade) in [(0, 1.0, 20.0), (1, 4.0, 20.0), (2, 1.0, 7.0)] {
        let goal = Goal::default().players(4).rivers(2).body(body).roads(grade);
        let level = breed(quick(seed).size(257).goal(goal).pin(Pin::flat([0.5, 0.4])));
        let roads = &level.report().roads;
        assert_eq!((faults(&level, goal), level.report().goal_met, roads.len()), (vec![], true, 4), "{seed}");
        assert!(roads.iter().any(|road| gap(road.points[0], [128, 102]) < 8.0));
        let points: Vec<_> = roads.iter().flat_map(|road| &road.points).collect();
        assert!(points.iter().collect::<BTreeSet<_>>().len() < points.len() * 9 / 10);
    }
}

#[test]
fn a_road_climbs_a_steep_slope_by_hairpins_and_not_in_a_trench() {
    let bumps = hills(129, 257, 2);
    let slope = Heightmap::from_fn(129, 257, |column, row| {
        0.4 * row.clamp(40, 216) as f32 + 0.05 * bumps.get([column, row]).unwrap()
    })
    .unwrap();
    let goal = Goal::default().accessible(None).relief(0.28).water(0.0).roads(15.0);
    let settings = FinishSettings::default().goal(goal).pins([Pin::start([0.5, 0.08]), Pin::start([0.5, 0.92])]);
    let (level, bare) =
        (settings.finish(slope.clone()).unwrap(), settings.goal(goal.roads(None)).finish(slope).unwrap());
    assert_eq!(road_faults(&level, 0.5, 15.0), [""; 0]);
    let points = &level.report().roads[0].points;
    let deepest =
        points.iter().map(|&cell| (level.heightmap().get(cell).unwrap() - bare.heightmap().get(cell).unwrap()).abs());
    assert!(deepest.fold(0.0, f32::max) < 4.0);
    let traverses: Vec<_> = points.iter().step_by(6).map(|point| point[0]).collect();
    let turns = traverses.windows(3).filter(|three| three[0].cmp(&three[1]) == three[2].cmp(&three[1])).count();
    assert!((3..20).contains(&turns), "{turns}");
}

#[test]
fn a_road_crosses_a_river_at_a_ford() {
    let goal = Goal::default().accessible(0.7).water(0.0).rivers(1).lakes(0).roads(20.0);
    let pins = [Pin::start([0.33, 0.85]), Pin::start([0.67, 0.85])];
    let level = FinishSettings::default().goal(goal).pins(pins).finish(crate::rivers::valley()).unwrap();
    assert_eq!(faults(&level, goal), [""; 0]);
    let (water, points) = (level.water_map(), &level.report().roads[0].points);
    let depths: Vec<_> = points.iter().map(|&cell| water.get(cell).unwrap()).filter(|&depth| depth > 0.0).collect();
    assert!((1..15).contains(&depths.len()) && depths.iter().all(|&depth| depth <= level.report().wading_depth));
}

#[test]
fn a_road_that_the_designer_has_blocked_is_a_miss() {
    let settings = FinishSettings::default().goal(Goal::default().roads(20.0));
    let open = settings.finish(hills(129, 129, 3)).unwrap();
    let points = &open.report().roads[0].points;
    let mound = Earthwork::raise(points[points.len() / 2].map(|at| at as f32), 5.0, 6.0);
    let blocked = settings.earthwork(mound).finish(hills(129, 129, 3)).unwrap();
    assert!(open.report().roads[0].open && !blocked.report().roads[0].open);
    assert!(blocked.report().missed.iter().any(|miss| miss.term == Term::Roads));
}
