use bevy_landrace::Scatter;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::{BredProgram, Terminals, View};

use crate::fixtures::{assert_says, measure_plainly};

fn bred(seed: u64, is_endless: bool) -> BredProgram {
    let settings = ProgramSettings::default().seed(seed).size(129).generations(10).endless(is_endless);
    ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish().unwrap()
}

#[test]
fn bred_on_several_views_the_goal_holds_better_far_from_home_and_the_report_says_how_well() {
    let mut errors = [0.0; 2];
    for (seed, is_endless) in (1..=4).flat_map(|seed| [(seed, false), (seed, true)]) {
        let bred = bred(seed, is_endless);
        let away = bred.endless.as_ref().map(|ground| *ground.away().unwrap());
        let ground = Endless::new(bred.program, bred.view, Goal::default()).unwrap();
        let share = |tile: i64| {
            measure_plainly(&ground.level([200 + 3 * tile, -150 - tile]).unwrap()).accessible_cells as f64
                / (129.0 * 129.0)
        };
        let shares: Vec<_> = (0..24).map(share).collect();
        errors[usize::from(is_endless)] += shares.iter().map(|share| (share - 0.65).abs()).sum::<f64>() / (24.0 * 4.0);
        assert_eq!((away.is_some(), bred.level.report().goal_met), (is_endless, true));
        assert!(away.iter().all(|away| (away.accessible[0] - shares.iter().sum::<f64>() / 24.0).abs() < 0.08));
    }
    assert!(errors[1] < 0.1 && errors[1] < 0.7 * errors[0], "{errors:?}");
    assert_says(ProgramSettings::new(Terminals::T1).endless(true).validate().unwrap_err(), &["endless", "fractal"]);
}

#[test]
fn its_heights_are_mostly_those_of_its_ranges() {
    for seed in 1..=4 {
        let program = bred(seed, true).program;
        let text = program.to_string();
        let ranges = text[text.find("ranges(").unwrap()..].split_inclusive(')').next().unwrap().parse().unwrap();
        let [all, own] = [program, ranges].map(|program| {
            let map = ProgramEvaluator::default().heightmap(&program, &View::new(65, 4096.0)).unwrap();
            let mean = map.values().iter().sum::<f32>() / (65.0 * 65.0);
            Vec::from_iter(map.values().iter().map(|height| height - mean))
        });
        let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
        assert!(dot(&all, &own) > 0.9 * (dot(&all, &all) * dot(&own, &own)).sqrt(), "{text}");
    }
}

#[test]
fn its_queries_are_those_of_a_level_of_any_of_its_views() {
    let view = View::new(65, 128.0).origin([5.0, -9.0]).zoom(2.0);
    let ground = Endless::new("25*fbm(40, 4, 0.5, 0.2, 7)".parse().unwrap(), view, Goal::default()).unwrap();
    for tile in [[0, 0], [-390, 2]] {
        let level = ground.level(tile).unwrap();
        for at in 0..400 {
            let [x, z] = [2.3 + 0.3071 * f64::from(at), 2.1 + (f64::from(at) * 7.77) % 123.0];
            let point = [x - 64.0 + 128.0 * tile[0] as f64, z - 64.0 + 128.0 * tile[1] as f64];
            let [column, row] = [x, z].map(|along| (along / 2.0).round() as usize);
            assert!(
                (ground.height_at(point) - level.heightmap().height_at([x as f32, z as f32]).unwrap()).abs() < 1e-3
            );
            assert!((ground.slope_at(point) - level.heightmap().slope([column, row]).unwrap()).abs() < 0.01);
            assert_eq!(ground.is_walkable(point), level.walkable().contains([column, row]));
        }
    }
    assert_eq!([1e300, f64::NAN, f64::INFINITY].map(|z| ground.height_at([3.0, z])), [0.0; 3]);
    assert!(!ground.is_walkable([3.0, f64::NAN]));
    let trees = |across| ground.scatter(&Scatter::new(3, 4.0).cover(0.5, 20.0), [across, -30.0..30.0]).unwrap().len();
    assert!(trees(-50.0..70.0) > 20 && trees(-50.0..1.5) + trees(1.5..70.0) == trees(-50.0..70.0));
}

#[test]
fn where_a_program_has_no_height_a_level_has_the_ground_that_is_walked_on() {
    let ground = Endless::new("5 + exp(x)".parse().unwrap(), View::new(65, 64.0), Goal::default()).unwrap();
    let level = ground.level([0, 0]).unwrap();
    assert_eq!([0, 50].map(|column| level.heightmap().get([column, 32])), [Some(6.0), Some(0.0)]);
    assert_eq!([-32.0, 18.0].map(|x| ground.height_at([x, 0.0])), [6.0, 0.0]);
}

#[test]
fn a_ray_stops_where_creeping_along_it_first_crosses_endless_ground() {
    use rand::{RngExt, SeedableRng};
    let view = bevy_landrace::programs::View::new(129, 256.0);
    let ground = Endless::new("30*fbm(90, 4, 0.5, 0.2, 7)".parse().unwrap(), view, Goal::default()).unwrap();
    let (ground, mut random) = (ground.with_reach(300.0).unwrap(), rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1));
    let (mut hits, mut grazed) = (0, 0);
    for _ in 0..200 {
        let origin = [5e4, 40.0, 5e4].map(|most: f64| random.random_range(-most..most));
        let direction = [1.0, 0.3, 1.0].map(|most: f64| random.random_range(-most..most));
        let gap = |distance: f64| {
            let [x, y, z] = [0, 1, 2].map(|axis| origin[axis] + distance * direction[axis]);
            y - f64::from(ground.height_at([x, z]))
        };
        let furthest = 300.0 / libm::hypot(direction[0], direction[2]);
        let crept = (0..3000).map(|step| furthest * f64::from(step) / 3000.0).find(|&far| gap(far) * gap(0.0) <= 0.0);
        let cast = ground.raycast(origin, direction).map(|hit| f64::from(hit.distance));
        assert!(cast.is_none_or(|distance| gap(distance).abs() < 1e-3));
        let is_first = cast.zip(crept).map_or(cast == crept, |(cast, crept)| (cast - crept).abs() < furthest / 2000.0);
        (hits, grazed) = (hits + usize::from(cast.is_some()), grazed + usize::from(!is_first));
    }
    assert!(hits > 80 && grazed <= 4, "{hits} {grazed}");
    assert!(
        [[0.0; 3], [f64::NAN; 3], [0.0, 1.0, 0.0]].iter().all(|&way| ground.raycast([0.0, 99.0, 0.0], way).is_none())
    );
}
