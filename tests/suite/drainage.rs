//! The erosion that solves for valleys.

use bevy_landrace::Erosion;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, breed, changed, correlation, fingerprint, hills, quick};
use crate::plain_water::hollows;

/// How far each inland vertex lies from the mean of the four that are `reach` away.
fn bumpiness(map: &Heightmap, reach: usize, [column, row]: [usize; 2]) -> f64 {
    let around = [[column - reach, row], [column + reach, row], [column, row - reach], [column, row + reach]];
    f64::from(around.iter().map(|&cell| map.get(cell).unwrap()).sum::<f32>() / 4.0 - map.get([column, row]).unwrap())
        .abs()
}

#[test]
fn pitted_ground_is_left_with_no_hollow_and_keeps_its_shape() {
    let broad = hills(65, 49, 5).resampled(257, 193).unwrap().with_cell_size(1.0).unwrap();
    for sea_level in [None, Some(-12.0)] {
        let mut erosion = Erosion::default();
        erosion.sea_level = sea_level;
        let drained = broad.clone().drain(&erosion, 1).unwrap();
        assert!(hollows(&broad, sea_level, None) > 0.03 && hollows(&drained, sea_level, None) == 0.0);
        assert!(correlation(drained.values(), broad.values()) > 0.9);
        // A level fill would do as well for the hollows, and leave a table in each.
        let level = drained.values().windows(2).filter(|pair| pair[0] == pair[1]).count();
        assert!(level < drained.values().len() / 25, "{level}");
    }
}

#[test]
fn bred_levels_have_next_to_no_hollows() {
    for seed in 0..4 {
        let level = breed(quick(seed).size(257));
        assert!(hollows(level.heightmap(), level.report().sea_level, None) < 0.005, "{seed}");
    }
}

#[test]
fn the_gullies_on_a_cone_favour_no_direction_of_the_grid() {
    let cone = Heightmap::from_fn(401, 401, |column, row| {
        -0.5 * ((column.abs_diff(200).pow(2) + row.abs_diff(200).pow(2)) as f32).sqrt()
    });
    // The ground's tilt, sorted by how far it is turned from the nearest axis: up to 15°, up to 30°, and up to 45°.
    let mut counts = [0.0_f64; 3];
    for seed in 0..3 {
        let map = cone.clone().unwrap().drain(&Erosion::default(), seed).unwrap();
        let on_flank = |cell: &[usize; 2]| (30.0..180.0).contains(&crate::plain_water::gap(*cell, [200, 200]));
        for [column, row] in (0..401 * 401).map(|at| [at % 401, at / 401]).filter(on_flank) {
            let at = |column, row| map.get([column, row]).unwrap();
            let [x, y] =
                [at(column + 1, row) - at(column - 1, row), at(column, row + 1) - at(column, row - 1)].map(f32::abs);
            counts[[0.268, 0.577].into_iter().filter(|&tangent| x.min(y) / x.max(y) > tangent).count()] += 1.0;
        }
        assert!(bumpiness(&map, 6, [120, 110]) + bumpiness(&map, 6, [290, 250]) + bumpiness(&map, 6, [200, 90]) > 0.3);
    }
    let third = counts.iter().sum::<f64>() / 3.0;
    assert!(counts.iter().all(|count| (count / third - 1.0).abs() < 0.12), "{counts:?}");
}

#[test]
fn a_large_level_is_the_same_place_with_gullies_of_its_own() {
    let goal = Goal::default().rivers(1).roads(Goal::ROAD_GRADE).players(3);
    let recipe = Recipe::from(
        PatchSearch::new(&PatchDatabase::built_in(), quick(3).size(300).goal(goal)).unwrap().finish().unwrap().recipe,
    );
    let [small, large] = [300, 1197].map(|size| recipe.clone().sized(size).build().unwrap());
    assert_eq!(crate::plain_water::faults(&large, goal), [""; 0]);
    assert!(hollows(large.heightmap(), Some(0.0), Some(&large.water_map())) < 0.01);
    let enlarged = small.heightmap().resampled(1197, 1197).unwrap();
    assert!(correlation(enlarged.values(), large.heightmap().values()) > 0.97);
    let detail = |map: &Heightmap| {
        (0..90_000).map(|at| bumpiness(map, 1, [100 + at % 300 * 3, 100 + at / 300 * 3])).sum::<f64>()
    };
    assert!(detail(large.heightmap()) > 2.0 * detail(&enlarged));
    let mut heights = large.heightmap().values().to_vec();
    heights.sort_by(f32::total_cmp);
    let [low, high] = [0.02, 0.98].map(|share| heights[(share * (heights.len() - 1) as f64).round() as usize]);
    assert!((large.report().relief - f64::from(high - low) / 512.0).abs() < 1e-7);
}

/// This changes only with the drainage. A difference between machines is a fault.
#[test]
fn the_seed_alone_decides_the_valleys() {
    let mut erosion = Erosion::default();
    (erosion.ice, erosion.strata, erosion.creep, erosion.sea_level) = (0.4, 0.4, 0.6, Some(-15.0));
    let drain = |seed, threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        fingerprint(&pool.install(|| hills(203, 150, 1).drain(&erosion, seed).unwrap()))
    };
    assert_eq!([drain(1, 1), drain(1, 3)], [16808059635860673259; 2]);
    assert_ne!(drain(1, 1), drain(2, 1));
}

#[test]
fn any_ground_and_any_settings_come_through_or_are_refused() {
    for (side, height, cell, most) in
        [(2, 1.0, 1.0, false), (3, 0.0, 1.0, true), (40, 1e13, 1e-9, true), (40, 1e-30, 1e9, true)]
    {
        let mut erosion = Erosion::default();
        if most {
            (erosion.passes, erosion.strength, erosion.deposition, erosion.creep) = (100_000, 10.0, 1.0, 1.0);
            (erosion.uplift, erosion.ice, erosion.strata, erosion.talus, erosion.sea_level) =
                (4.0, 1.0, 1.0, 0.0, Some(0.0));
        }
        let map =
            changed(&hills(side, 17, 0), |own| own * height).with_cell_size(cell).unwrap().drain(&erosion, 0).unwrap();
        assert!(Heightmap::new(side, 17, map.values().to_vec()).is_ok(), "{side} {height}");
    }
    assert_eq!(hills(9, 9, 0).drain(&Erosion::none(), 1).unwrap(), hills(9, 9, 0));
    let mut erosion = Erosion::default();
    erosion.ice = 2.0;
    assert_says(hills(9, 9, 0).drain(&erosion, 0).unwrap_err(), &["erosion ice is 2"]);
}
