//! Goals that are met by construction.

use bevy_landrace::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::{assert_meets, changed, correlation, fingerprint, hills, island, measure_plainly, quick};

#[test]
fn a_pass_is_opened_where_the_area_jumps_over_the_goal() {
    // Two rolling floors, with a scarp between them that is steeper than anything on them.
    let rolling = hills(140, 140, 4);
    let scarp = |column: usize, row: usize| rolling.get([column, row]).unwrap() + 4.0 * column.clamp(67, 73) as f32;
    let (shape, goal) = (Heightmap::from_fn(140, 140, scarp).unwrap(), Goal::default().accessible(0.62).water(0.0));
    assert!(!goal.fit(shape.clone()).unwrap().report().goal_met);
    let level = FinishSettings::default().goal(goal).finish(shape.clone()).unwrap();
    assert_meets(&level, goal);
    assert!(correlation(level.heightmap().values(), shape.values()) > 0.98);
}

#[test]
fn every_start_has_a_pad_and_the_earth_moved_is_what_differs_from_the_fitted_shape() {
    let (shape, goal) = (hills(200, 200, 7), Goal::default().players(5));
    let (level, fitted) =
        (FinishSettings::default().goal(goal).finish(shape.clone()).unwrap(), goal.fit(shape).unwrap());
    assert_meets(&level, goal);
    let plain = measure_plainly(&level);
    for &[column, row] in &level.report().sites {
        assert!((0..25).all(|at| plain.slopes[(row + at / 5 - 2) * 200 + column + at % 5 - 2] < 12.28));
    }
    let pairs = level.heightmap().values().iter().zip(fitted.heightmap().values());
    let moved = pairs.filter(|(after, before)| (*after - *before).abs() > 0.199).count() as f64 / 4e4;
    assert!(moved > 0.0 && moved < 0.1 && (moved - level.report().earth_moved).abs() < 1e-3, "{moved}");
}

#[test]
fn ground_with_no_room_to_build_is_levelled() {
    let (shape, goal) = (hills(257, 257, 3), Goal::default().accessible(0.75).buildable(0.4));
    assert!(goal.fit(shape.clone()).unwrap().report().buildable < 0.05);
    let level = FinishSettings::default().goal(goal).finish(shape).unwrap();
    assert_meets(&level, goal);
    assert!(crate::placing::plain_buildable(&level).len() as f64 >= 0.39 * 257.0 * 257.0);
}

#[test]
fn half_the_map_can_be_buildable_with_mountains_beside_it() {
    let goal = Goal::default().buildable(0.5).accessible(0.75).relief(0.12);
    let level = crate::fixtures::breed(PatchSettings::default().seed(1).goal(goal));
    assert_meets(&level, goal);
    let mut heights = level.heightmap().values().to_vec();
    heights.sort_by(f32::total_cmp);
    assert!(((heights[257_905] - heights[5263]) / 512.0 - 0.12).abs() <= 0.024);
}

#[test]
fn a_sketch_keeps_every_tile_in_its_zone_through_its_earthworks() {
    let goal = Goal::default().accessible(None).players(4).fairness(0.85).buildable(0.05).body(3.0);
    let settings = island(3).size(257).goal(goal);
    let bred = SketchSearch::new(settings.clone()).unwrap().finish().unwrap();
    assert!(bred.level.report().goal_met && bred.level.report().earth_moved > 0.02);
    let (map, tiles) = (bred.level.heightmap(), settings.sketch.size()[0]);
    for (at, zone) in
        settings.sketch.tiles().iter().enumerate().filter_map(|(at, zone)| Some((at, usize::from((*zone)?))))
    {
        let height =
            map.height_at([at % tiles, at / tiles].map(|tile| (tile as f32 + 0.5) * 512.0 / tiles as f32)).unwrap();
        assert!((bred.zone_heights[zone]..bred.zone_heights[zone + 1]).contains(&height), "tile {at}");
    }
}

/// This changes only with the search or the construction. A difference between machines is a fault.
#[test]
fn construction_gives_its_pinned_level_on_any_number_of_threads() {
    let goal = Goal::default().accessible(0.5).players(4).fairness(0.9).buildable(0.2).body(4.0);
    let settings = quick(5).sides([193, 145]).goal(goal).pins([Pin::start([0.2, 0.2]), Pin::peak([0.6, 0.5])]);
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let level = pool.install(|| crate::fixtures::breed(settings.clone()));
        assert_meets(&level, goal);
        assert_eq!(fingerprint(level.heightmap()), 5839459744664780321);
    }
}

#[test]
fn a_designers_earthwork_is_made_last_and_kept_by_any_recipe() {
    let crater = Earthwork::lower([256.0, 256.0], 60.0, 25.0);
    let bred = PatchSearch::new(&PatchDatabase::built_in(), quick(1)).unwrap().finish().unwrap();
    let released =
        ["patches.ron", "program.ron", "sketch.ron"].map(|name| Recipe::read(crate::recipes::fixture(name)).unwrap());
    for recipe in released.into_iter().chain([bred.recipe.into()]) {
        let before = recipe.build().unwrap();
        let mut expected = before.heightmap().clone();
        expected.reshape(&crater, before.report().sea_level).unwrap();
        let kept: Recipe = recipe.with_earthwork(crater.clone()).to_string().parse().unwrap();
        let after = kept.build().unwrap();
        assert_eq!((after.heightmap(), kept.earthworks()), (&expected, std::slice::from_ref(&crater)));
        assert_eq!(after.report().accessible_cells, measure_plainly(&after).accessible_cells);
        assert!(after.report().sites.iter().all(|site| before.report().sites.contains(site)));
    }
}

#[test]
fn any_request_on_any_ground_ends_with_finite_heights_and_a_true_report() {
    for seed in 0..300 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut pick = |values: &[f64]| values[random.random_range(0..values.len())];
        let [width, height] = [(); 2].map(|()| pick(&[2.0, 3.0, 8.0, 21.0, 64.0]) as usize);
        let (step, cell) = (pick(&[1e-6, 1e-6, 9.0, 1e3]) as f32, pick(&[1e-6, 1.0, 1.0, 1e5]) as f32);
        let ground = changed(&hills(width, height, seed as u32), |height| (height / step).round());
        let mut maybe = |values: &[f64]| Some(pick(values)).filter(|_| pick(&[0.0, 1.0]) > 0.0);
        let goal = Goal::default()
            .accessible(maybe(&[0.01, 0.5, 1.0]))
            .relief(maybe(&[0.001, 0.1, 1.0]))
            .buildable(maybe(&[0.0, 0.3, 1.0]))
            .fairness(maybe(&[0.0, 0.9, 1.0]))
            .body(maybe(&[0.0, 1e-30, 1.0, 6.0, 1e9]))
            .slope(pick(&[0.01, 58.0, 58.0, 1e4]))
            .water(pick(&[0.0, 0.1, 0.99]))
            .players(pick(&[0.0, 1.0, 2.0, 5.0, 64.0]) as usize);
        let goal = goal
            .rivers(pick(&[0.0, 1.0, 5.0]) as usize)
            .roads([None, Some(1.0), Some(20.0)][pick(&[0.0, 1.0, 2.0]) as usize]);
        let goal = goal
            .lakes([None, Some(3)][pick(&[0.0, 1.0]) as usize])
            .wading_depth([None, Some(1e-9), Some(1e9)][pick(&[0.0, 0.0, 1.0, 2.0]) as usize]);
        let mut settings = FinishSettings::default().goal(goal);
        if let Some(landform) = Landform::built_in().get(pick(&[0.0, 1.0, 2.0, 4.0, 9.0, 9.0, 9.0]) as usize) {
            settings = settings.landform(landform).goal(goal);
        }
        for kind in [Pin::start, Pin::start, Pin::flat, Pin::water, Pin::peak] {
            let pin = kind([pick(&[0.0, 0.4, 1.0]), pick(&[0.0, 0.5, 1.0])]).radius(pick(&[0.001, 0.05, 0.5]));
            settings = settings.pins(Some(pin).filter(|_| pick(&[0.0, 0.0, 1.0]) > 0.0));
        }
        let ground = ground.with_cell_size(cell).unwrap();
        assert!(settings.conflicts(&ground).iter().all(|conflict| !conflict.message.contains("NaN")));
        let level = settings.finish(ground).unwrap();
        assert!(level.heightmap().values().iter().all(|height| height.is_finite()), "{seed}: {settings:?}");
        assert!(level.report().sites.iter().all(|&site| level.accessible().contains(site)), "{seed}");
        let surface = level.surface([width / 2, height - 1]).unwrap();
        assert!(surface.moisture.is_finite() && surface.covers[surface.covers.main()] > 0.0, "{seed}: {surface:?}");
        assert!(level.report().sites.len() <= goal.players && level.report().reach <= 1.0, "{seed}");
    }
}
