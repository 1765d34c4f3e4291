use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, changed, correlation, hills};
use crate::plain_body::{distance_to_segment, slope_of, triangles};

fn reshaped(mut map: Heightmap, earthwork: &Earthwork, sea_level: Option<f32>) -> Heightmap {
    map.reshape(earthwork, sea_level).unwrap();
    map
}

/// How far a vertex is from a line, in the units of height.
fn distance(map: &Heightmap, cell: [usize; 2], line: &[[f32; 2]]) -> f64 {
    let point = cell.map(|at| at as f64 * f64::from(map.cell_size()));
    let leg =
        |at: usize| distance_to_segment(point, line[at].map(f64::from), line[at.saturating_sub(1)].map(f64::from));
    (0..line.len()).map(leg).fold(f64::MAX, f64::min)
}

fn cells(map: &Heightmap) -> impl Iterator<Item = [usize; 2]> + use<> {
    let width = map.width();
    (0..map.values().len()).map(move |at| [at % width, at / width])
}

#[test]
fn pads_and_ways_leave_every_triangle_dry_and_within_their_grade_and_flood_nothing() {
    let lines: [&[[f32; 2]]; 6] = [
        &[[100.0, 90.0]],
        &[[0.0, 0.0]],
        &[[20.0, 30.0], [210.0, 150.0]],
        &[[238.0, 0.0], [238.0, 178.0], [100.0, 178.0]],
        // A hairpin, and a line that crosses itself.
        &[[30.0, 80.0], [200.0, 84.0], [30.0, 96.0]],
        &[[40.0, 40.0], [180.0, 140.0], [180.0, 40.0], [40.0, 140.0]],
    ];
    for (seed, line) in lines.into_iter().enumerate() {
        for (steepness, half_width, grade) in [(1.0, 3.0, 30.0), (4.0, 9.0, 45.0), (2.0, 14.0, 5.0)] {
            let before =
                changed(&hills(120, 90, seed as u32), |height| steepness * height).with_cell_size(2.0).unwrap();
            let earthwork = match line {
                &[centre] => Earthwork::graded_pad(centre, half_width, grade),
                _ => Earthwork::way(line.iter().copied(), 2.0 * half_width, grade),
            };
            let after = reshaped(before.clone(), &earthwork, Some(-4.0));
            let all = cells(&after).filter(|cell| cell[0] < 119 && cell[1] < 89).flat_map(|[x, y]| triangles(x, y));
            for corners in
                all.filter(|corners| corners.iter().any(|&at| distance(&after, at, line) < half_width.into()))
            {
                assert!(slope_of(&after, corners) <= grade.into(), "{earthwork:?} at {corners:?}");
                assert!(corners.iter().all(|&corner| after.get(corner) >= Some(-4.0)));
            }
            assert!(cells(&after).all(|cell| before.get(cell) < Some(-4.0) || after.get(cell) >= Some(-4.0)));
        }
    }
}

#[test]
fn a_way_over_a_ridge_makes_a_saddle_and_not_a_trench() {
    let ridge = Heightmap::from_fn(161, 161, |column, _| (24.0 - 1.2 * column.abs_diff(80) as f32).max(0.0)).unwrap();
    let pass = reshaped(ridge, &Earthwork::way([[30.0, 80.0], [130.0, 80.0]], 6.0, 40.0), None);
    let crest: Vec<_> = (0..161).map(|row| pass.get([80, row]).unwrap()).collect();
    assert!(crest[80] < 18.0 && crest[0] == 24.0 && crest[160] == 24.0);
    // The crest sinks toward it from far off, and much more gently than the ridge's own flanks, which are at 1.2.
    assert!(crest[55] < 23.0 && crest[105] < 23.0);
    assert!(crest.windows(2).all(|step| (step[1] - step[0]).abs() < 0.7), "{crest:?}");
}

#[test]
fn a_pad_keeps_the_form_of_its_ground_and_what_will_do_is_left_alone() {
    let before = hills(100, 100, 2);
    let after = reshaped(before.clone(), &Earthwork::pad([50.0, 50.0], 8.0), None);
    let within = |map: &Heightmap, range: std::ops::Range<f64>| -> Vec<_> {
        cells(map)
            .filter(|&cell| range.contains(&distance(map, cell, &[[50.0; 2]])))
            .map(|cell| map.get(cell).unwrap())
            .collect()
    };
    assert!(correlation(&within(&before, 0.0..8.0), &within(&after, 0.0..8.0)) > 0.98);
    assert_eq!(within(&before, 50.0..99.0), within(&after, 50.0..99.0));
    assert_eq!(reshaped(after.clone(), &Earthwork::pad([50.0, 50.0], 8.0), None), after);
}

#[test]
fn raising_and_lowering_move_the_middle_by_their_amount_and_nothing_past_their_radius() {
    let flat = Heightmap::from_fn(90, 90, |_, _| 0.0).unwrap().with_cell_size(0.5).unwrap();
    for (earthwork, amount) in
        [(Earthwork::raise([20.0, 25.0], 15.0, 6.0), 6.0), (Earthwork::lower([20.0, 25.0], 15.0, 2.0), -2.0)]
    {
        let after = reshaped(flat.clone(), &earthwork, None);
        assert_eq!(after.get([40, 50]), Some(amount));
        for cell in cells(&after) {
            let share = after.get(cell).unwrap() / amount;
            assert!((0.0..=1.05).contains(&share) && (share == 0.0 || distance(&after, cell, &[[20.0, 25.0]]) < 15.0));
        }
    }
}

#[test]
fn an_earthwork_that_makes_no_sense_is_refused_and_an_extreme_one_leaves_finite_ground() {
    for (earthwork, words) in [
        (Earthwork::pad([f32::NAN, 1.0], 2.0), &["place", "on the map"][..]),
        (Earthwork::pad([5.0, 40.0], 2.0), &["[5.0, 40.0]", "[19.0, 9.0]"]),
        (Earthwork::pad([5.0, 5.0], 0.0), &["radius"]),
        (Earthwork::way([], 2.0, 10.0), &["points is 0"]),
        (Earthwork::way([[1.0; 2]], 2.0, -3.0), &["grade"]),
        (Earthwork::raise([1.0; 2], 2.0, f32::INFINITY), &["height"]),
        (Earthwork::lower([1.0; 2], 2.0, -1.0), &["depth"]),
    ] {
        assert_says(hills(20, 10, 0).reshape(&earthwork, None).unwrap_err(), words);
    }
    for (map, size) in [hills(2, 2, 0), hills(20, 10, 0), changed(&hills(9, 9, 1), |height| 1e13 * height)]
        .iter()
        .flat_map(|map| [1e-30, 1e9].map(|size| (map, size)))
    {
        for earthwork in [
            Earthwork::graded_pad([1.0; 2], size, 0.01),
            Earthwork::way([[0.0; 2], [1.0; 2], [1.0; 2]], size, 1e4),
            Earthwork::raise([0.0; 2], size, 1e9),
            Earthwork::lower([0.5; 2], size, 1e9),
        ] {
            assert!(reshaped(map.clone(), &earthwork, Some(0.0)).values().iter().all(|height| height.is_finite()));
        }
    }
}
