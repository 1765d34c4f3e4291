use bevy_landrace::Term;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_meets, assert_says, changed, correlation, hills, measure_plainly};

#[test]
fn a_report_agrees_with_a_plain_flood_fill_at_every_shape_and_limit() {
    for (seed, (width, height)) in
        [(2, 2), (3, 70), (63, 9), (64, 64), (65, 40), (128, 128), (200, 131)].into_iter().enumerate()
    {
        for (slope, sea_level) in [(0.1, None), (45.0, None), (70.0, Some(-6.0)), (95.0, Some(3.0)), (9000.0, None)] {
            let level = Goal::default().slope(slope).measure(hills(width, height, seed as u32), sea_level).unwrap();
            let (plain, report) = (measure_plainly(&level), level.report());
            assert_eq!((report.accessible_cells, report.edge_cells), (plain.accessible_cells, plain.edge_cells));
            assert_eq!(report.water, plain.wet_cells as f64 / (width * height) as f64);
            let mask: Vec<_> =
                (0..width * height).map(|at| level.accessible().contains([at % width, at / width])).collect();
            assert_eq!(mask, plain.accessible);
        }
    }
}

#[test]
fn fitting_floods_and_scales_a_shape_to_the_goal_and_keeps_its_form() {
    for (accessible, water, players) in [(0.65, 0.1, 2), (0.9, 0.0, 8), (0.6, 0.25, 4), (1.0, 0.0, 1)] {
        let (goal, shape) = (Goal::default().accessible(accessible).water(water).players(players), hills(160, 160, 5));
        let level = goal.fit(shape.clone()).unwrap();
        assert_meets(&level, goal);
        assert_eq!(level.report().sea_level, (water > 0.0).then_some(0.0));
        assert!(correlation(level.heightmap().values(), shape.values()) > 0.999_999);
    }
}

#[test]
fn a_shape_fits_the_same_in_any_unit() {
    let shape = hills(100, 100, 5);
    let relief =
        |scale: f32| Goal::default().fit(changed(&shape, |height| (height + 50.0) * scale)).unwrap().report().relief;
    for scale in [1e-25, 1e-6, 1e3, 1e12] {
        assert!((relief(scale) / relief(1.0) - 1.0).abs() < 0.01, "{scale}");
    }
}

#[test]
fn a_shape_whose_area_jumps_over_the_goal_is_reported_as_missed() {
    let two_floors = Heightmap::from_fn(60, 60, |column, _| if column < 30 { 0.0 } else { 1.0 }).unwrap();
    let level = Goal::default().accessible(0.75).water(0.0).fit(two_floors).unwrap();
    let missed: Vec<_> = level.report().missed.iter().map(|miss| miss.term).collect();
    assert_eq!((level.report().goal_met, missed), (false, vec![Term::Accessible]));
}

#[test]
fn flat_ground_stays_flat_and_misses_what_it_cannot_have() {
    let level = Goal::default().fit(Heightmap::from_fn(20, 20, |_, _| 7.0).unwrap()).unwrap();
    assert_eq!(
        (level.heightmap().range(), level.report().accessible, level.report().goal_met),
        ([0.0, 0.0], 1.0, false)
    );
}

#[test]
fn with_no_accessible_term_the_relief_sets_the_heights() {
    let level = Goal::default().accessible(None).relief(0.05).fit(hills(101, 101, 1)).unwrap();
    let mut heights = level.heightmap().values().to_vec();
    heights.sort_by(f32::total_cmp);
    assert!((heights[9996] - heights[204] - 5.0).abs() < 0.01);
}

#[test]
fn edges_are_those_of_the_map_at_128_a_side() {
    let fine = hills(255, 255, 3);
    let coarse = Heightmap::from_fn(128, 128, |column, row| fine.get([2 * column, 2 * row]).unwrap()).unwrap();
    let plain = crate::plain::measure(coarse.values(), 128, 2.0, 58.0, Some(-5.0));
    let level = Goal::default().measure(fine, Some(-5.0)).unwrap();
    assert_eq!(level.report().edges, plain.edge_cells as f64 / 16384.0);
}

#[test]
fn a_goal_out_of_range_names_the_term_and_the_range() {
    let refusal = |goal: Goal| goal.fit(hills(9, 9, 0)).unwrap_err();
    assert_says(refusal(Goal::default().accessible(70.0)), &["accessible is 70", "0.01 to 1"]);
    assert_says(refusal(Goal::default().slope(f64::NAN)), &["slope is NaN"]);
    assert_says(refusal(Goal::default().water(-0.1)), &["water"]);
    assert_says(refusal(Goal::default().edges(f64::INFINITY)), &["edges"]);
    assert_says(refusal(Goal::default().relief(0.0)), &["relief"]);
    assert_says(refusal(Goal::default().players(1000)), &["players", "64"]);
}

#[test]
fn the_edge_overlay_colours_as_many_vertices_as_the_report_counts() {
    let level = Goal::default().water(0.0).fit(crate::fixtures::hills(120, 90, 3)).unwrap();
    let picture = bevy_landrace::Preview::overlaid(&level, &Palette::TEMPERATE, Overlay::Edges);
    let is_yellow = |&&[red, _, blue]: &&[u8; 3]| u16::from(red) > 2 * u16::from(blue);
    assert_eq!(picture.pixels().iter().filter(is_yellow).count(), level.report().edge_cells);
}
