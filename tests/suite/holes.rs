//! Holes that a file marks by transparency, and those that it does not declare at all.

use bevy_landrace::Heightmap;
use image::{ImageBuffer, LumaA, Rgba};

use crate::fixtures::{assert_says, changed};
use crate::made_files::{esri, grey_png, mountains, png, read, read_with, stamped};

const PLACED: &str = "xllcorner 307000\nyllcorner 4900000\ncellsize 30";

fn is_corner(column: usize, row: usize) -> bool {
    column + row < 14
}

fn corner() -> Vec<u32> {
    (0..40 * 40).filter(|index| is_corner(*index as usize % 40, *index as usize / 40)).collect()
}

#[test]
fn wholly_transparent_cells_are_holes_whatever_colour_they_hide() {
    let hidden = |x: u32, y: u32| is_corner(x as usize, y as usize);
    let grey = ImageBuffer::from_fn(40, 40, |x, y| LumaA([(9 * x + y) as u16, if hidden(x, y) { 0 } else { 65_535 }]));
    let magenta = ImageBuffer::from_fn(40, 40, |x, y| {
        Rgba(if hidden(x, y) { [255, 0, 255, 0] } else { [x as u8, x as u8, x as u8, 255] })
    });
    for picture in [png(grey), png(magenta)] {
        assert_eq!(read(&[("a.png", &picture)]).unwrap().holes, corner());
    }
    let unused = read(&[("a.png", &png(ImageBuffer::from_fn(9, 9, |x, _| LumaA([x as u8, 0]))))]).unwrap();
    assert_eq!((unused.holes.len(), unused.heightmap.range()), (0, [0.0, 8.0]));
    assert_says(&unused.notes[0], &["hides every cell"]);
}

#[test]
fn a_fill_value_far_from_the_ground_is_a_hole_unless_the_user_says_otherwise() {
    for fill in [-9999.0, -32_767.0, -99_999.0, 32_767.0, 1e10, 0.0] {
        let grid = esri(&stamped(&mountains(40, 40), fill, is_corner), PLACED);
        let file = read(&[("a.asc", &grid)]).unwrap();
        assert_eq!(file.holes, corner(), "{fill}");
        assert_says(&file.notes[0], &[&format!("105 cells of {fill}"), "--nodata none"]);
        assert!(read_with(&[("a.asc", &grid)], |options| options.nodata = Some(f32::NAN)).unwrap().holes.is_empty());
    }
}

#[test]
fn the_rim_that_resampling_has_smeared_a_fill_value_into_goes_with_it() {
    let smeared = stamped(&mountains(40, 40), -4000.0, |column, row| column + row == 14);
    let file = read(&[("a.asc", &esri(&stamped(&smeared, -9999.0, is_corner), PLACED))]).unwrap();
    assert!(file.holes.len() == 105 + 15 && file.heightmap.range()[0] > 500.0);
}

#[test]
fn a_fill_value_is_found_though_resampling_has_overshot_it_and_a_small_void_is_pointed_out() {
    let rung = stamped(&mountains(40, 40), -11_000.0, |column, row| column + row == 14);
    assert_eq!(read(&[("a.asc", &esri(&stamped(&rung, -9999.0, is_corner), PLACED))]).unwrap().holes.len(), 105 + 15);
    let void = stamped(&mountains(90, 90), -8888.0, |column, row| column / 2 == 9 && row / 2 == 9);
    assert_says(&read(&[("a.asc", &esri(&void, PLACED))]).unwrap().notes[0], &["4 cells", "--nodata -8888"]);
}

#[test]
fn padding_that_may_be_ground_is_kept_and_pointed_out() {
    let mesa = read(&[("a.png", &grey_png(&stamped(&mountains(40, 40), 0.0, is_corner)))]).unwrap();
    let cliffs = stamped(&changed(&mountains(40, 40), |height| height / 10.0), 0.0, is_corner);
    for file in [mesa, read(&[("a.asc", &esri(&cliffs, PLACED))]).unwrap()] {
        assert!(file.holes.is_empty());
        assert_says(&file.notes[0], &["--nodata 0"]);
    }
}

#[test]
fn a_sea_a_trench_and_a_drawing_of_steps_are_ground() {
    let (map, middle) = (mountains(60, 60), 1000.0);
    let coast = changed(&map, |height| (height - middle).max(0.0));
    let trench = changed(&map, |height| height - map.range()[0] - 9999.0);
    let steps = Heightmap::from_fn(60, 60, |column, _| [0.0, 900.0, 1000.0][column / 20]).unwrap();
    for ground in [coast, trench, steps] {
        assert_eq!(read(&[("a.asc", &esri(&ground, PLACED))]).unwrap().notes, [""; 0]);
    }
}
