use bevy_landrace::{Erosion, Heightmap};

use crate::fixtures::{assert_says, hills};

/// For each cell, the cells whose steepest way down passes through it.
fn catchments(map: &Heightmap) -> Vec<u32> {
    let (heights, width) = (map.values(), map.width());
    let mut order: Vec<_> = (0..heights.len()).collect();
    order.sort_by(|&a, &b| heights[b].total_cmp(&heights[a]));
    let mut areas = vec![1; heights.len()];
    for cell in order.into_iter().filter(|cell| cell % width % (width - 1) > 0 && cell / width % (map.height() - 1) > 0)
    {
        let around = (0..9).map(|at| cell + at / 3 * width + at % 3 - width - 1);
        let lowest = around.min_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap();
        if lowest != cell {
            areas[lowest] += areas[cell];
        }
    }
    areas
}

#[test]
fn rivers_drain_a_pitted_slope_to_the_rim() {
    let bumps = hills(120, 90, 2);
    let slope =
        Heightmap::from_fn(120, 90, |column, row| 0.25 * column as f32 + 0.5 * bumps.get([column, row]).unwrap())
            .unwrap();
    let drained = |map: &Heightmap| {
        let rim =
            catchments(map).into_iter().enumerate().filter(|(cell, _)| cell % 120 % 119 == 0 || cell / 120 % 89 == 0);
        f64::from(rim.map(|(_, area)| area).sum::<u32>()) / 10_800.0
    };
    let mut erosion = Erosion::default();
    (erosion.passes, erosion.creep, erosion.deposition, erosion.catchment) = (120, 0.0, 0.3, 1e6);
    let (before, after) = (drained(&slope), drained(&slope.clone().erode(&erosion, 1).unwrap()));
    assert!(before < 0.4 && after > 0.8, "{before} to {after}");
}

#[test]
fn rockfall_brings_a_tower_down_to_its_talus_slope_and_loses_no_rock() {
    let tower = Heightmap::from_fn(41, 41, |column, row| if (column, row) == (20, 20) { 400.0 } else { 0.0 }).unwrap();
    let mut erosion = Erosion::default();
    (erosion.passes, erosion.strength, erosion.creep, erosion.talus) = (2000, 0.0, 0.0, 70.0);
    let pile = tower.erode(&erosion, 0).unwrap();
    assert!((pile.values().iter().sum::<f32>() - 400.0).abs() < 0.05);
    let steepest = pile.values().windows(2).map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f32::max);
    assert!((steepest - 0.7).abs() < 0.01, "{steepest}");
}

#[test]
fn the_seed_alone_decides_the_result() {
    let erode = |seed| hills(60, 33, 0).erode(&Erosion::default(), seed).unwrap();
    assert!(erode(1) == erode(1) && erode(1) != erode(2));
    assert_eq!(hills(9, 9, 0).erode(&Erosion::none(), 1).unwrap(), hills(9, 9, 0));
}

#[test]
fn flat_and_tiny_maps_come_through_and_bad_settings_do_not() {
    for side in [2, 3, 20] {
        let flat = Heightmap::from_fn(side, side, |_, _| 3.0).unwrap();
        assert_eq!(flat.clone().erode(&Erosion::default(), 0).unwrap(), flat);
    }
    let mut erosion = Erosion::default();
    erosion.strength = f32::NAN;
    assert_says(hills(9, 9, 0).erode(&erosion, 0).unwrap_err(), &["erosion strength is NaN"]);
}
