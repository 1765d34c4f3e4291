//! Files with no header, whose layout has to be worked out.

use bevy_landrace::Heightmap;

use crate::fixtures::{assert_says, changed, hills};
use crate::made_files::{mountains, read, read_with};

fn bytes<const N: usize>(map: &Heightmap, of: impl Fn(f32) -> [u8; N]) -> Vec<u8> {
    map.values().iter().flat_map(|&height| of(height)).collect()
}

/// Whole heights from about 40 to 220.
fn shades(width: usize, height: usize) -> Heightmap {
    changed(&hills(width, height, 2), |height| (128.0 + 3.0 * height).round())
}

#[test]
fn every_layout_is_found_in_a_square_and_in_an_oblong_that_is_as_long_as_one() {
    for [width, height] in [[96, 96], [128, 72], [50, 200]] {
        let (grey, coast) = (shades(width, height), changed(&mountains(width, height), |height| height - 1000.0));
        let cases = [
            ("small, little-endian", &grey, bytes(&grey, |level| (level as u16).to_le_bytes())),
            ("small, big-endian", &grey, bytes(&grey, |level| (level as u16).to_be_bytes())),
            ("signed", &coast, bytes(&coast, |level| (level as i16).to_le_bytes())),
            ("signed, big-endian", &coast, bytes(&coast, |level| (level as i16).to_be_bytes())),
            ("32 bits", &coast, bytes(&coast, |level| (level as i32).to_le_bytes())),
            ("doubles", &coast, bytes(&coast, |level| f64::from(level).to_le_bytes())),
            ("bytes", &grey, bytes(&grey, |level| [level as u8])),
            ("grey and alpha", &grey, bytes(&grey, |level| [level as u8, 255])),
            ("RGB", &grey, bytes(&grey, |level| [level as u8; 3])),
            ("RGBA", &grey, bytes(&grey, |level| [level as u8, level as u8, level as u8, 255])),
        ];
        for (layout, map, stored) in cases {
            let found = read(&[("a.raw", &stored)]).unwrap_or_else(|error| panic!("{layout} at {width}: {error}"));
            assert!(found.heightmap == *map, "{layout} at {width}: {:?}", found.notes);
        }
    }
}

#[test]
fn the_options_overrule_what_is_worked_out() {
    let coast = changed(&mountains(64, 64), |height| height - 1000.0);
    let stored = bytes(&coast, |level| (level as i16).to_le_bytes());
    assert_says(&read(&[("a.r16", &stored)]).unwrap().notes[0], &["--signed no"]);
    assert_eq!(
        read_with(&[("a.r16", &stored)], |options| options.signed = Some(false)).unwrap().heightmap.range()[1],
        65_535.0
    );
    let depths = changed(&coast, |height| height - 2000.0);
    let stored = bytes(&depths, |level| (level as i16).to_le_bytes());
    assert_eq!(read_with(&[("a.r16", &stored)], |options| options.signed = Some(true)).unwrap().heightmap, depths);
    let shifted = bytes(&shades(64, 64), |level| [0, level as u8]);
    assert_says(&read(&[("a.r16", &shifted)]).unwrap().notes[0], &["as little-endian", "--big-endian"]);
    let file = read_with(&[("a.raw", &shifted)], |options| options.little_endian = true).unwrap();
    assert_eq!(file.heightmap, changed(&shades(64, 64), |level| 256.0 * level));
}

#[test]
fn a_file_that_is_no_square_is_refused_with_its_likely_size() {
    let stored = bytes(&mountains(120, 70), |level| (level as u16).to_le_bytes());
    assert_says(read(&[("a.raw", &stored)]).unwrap_err(), &["--raw-size", "120x70"]);
}

#[test]
fn ramps_masks_and_ground_that_repeats_stay_as_they_were_written() {
    let tile = mountains(32, 64);
    let grounds: [&dyn Fn(usize, usize) -> f32; 8] = [
        &|_, row| 1000.0 * row as f32,
        &|column, row| (1000 * row + 7 * column) as f32,
        &|column, _| if column < 30 { 0.0 } else { 65_535.0 },
        &|column, row| tile.get([if column < 32 { column } else { 63 - column }, row]).unwrap(),
        &|column, row| tile.get([column % 32, row]).unwrap(),
        &|column, row| if column.min(row) < 3 { 65_535.0 } else { (7 * (column - 3) * (row - 3)) as f32 },
        &|column, row| 256.0 * (2 * (column + row) + 3 * usize::from(column == 63)) as f32,
        &|column, row| 257.0 * (column + row) as f32,
    ];
    for (number, ground) in grounds.into_iter().enumerate() {
        let map = Heightmap::from_fn(64, 64, ground).unwrap();
        let found = read(&[("a.raw", &bytes(&map, |level| (level as u16).to_le_bytes()))]).unwrap();
        assert!(found.heightmap == map, "{number}: {:?}", found.notes);
    }
}
