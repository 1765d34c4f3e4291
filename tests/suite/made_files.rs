//! Heightmap files that the tests write themselves.

use bevy_landrace::files::{HeightFile, ReadOptions};
use bevy_landrace::{Heightmap, Result};

use crate::fixtures::{changed, hills};

/// Whole heights from about 700 to 1300.
pub fn mountains(width: usize, height: usize) -> Heightmap {
    changed(&hills(width, height, 1), |height| (1000.0 + 12.0 * height).round())
}

/// A line for each row.
pub fn rows_of(map: &Heightmap) -> String {
    let line = |row: &[f32]| row.iter().map(f32::to_string).collect::<Vec<_>>().join(" ") + "\n";
    map.values().chunks(map.width()).map(line).collect()
}

/// An ESRI ASCII grid whose header has `keys` after its counts.
pub fn esri(map: &Heightmap, keys: &str) -> Vec<u8> {
    format!("ncols {}\nnrows {}\n{keys}\n{}", map.width(), map.height(), rows_of(map)).into_bytes()
}

/// `map`, with `value` wherever `is_there` says.
pub fn stamped(map: &Heightmap, value: f32, is_there: impl Fn(usize, usize) -> bool) -> Heightmap {
    let height = |column, row| if is_there(column, row) { value } else { map.get([column, row]).unwrap() };
    Heightmap::from_fn(map.width(), map.height(), height).unwrap()
}

/// Writes some files into a new folder, and reads the first.
pub fn read_with(files: &[(&str, &[u8])], set: impl FnOnce(&mut ReadOptions)) -> Result<HeightFile> {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), ReadOptions::default());
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    set(&mut options);
    HeightFile::read(folder.path().join(files[0].0), &options)
}

pub fn read(files: &[(&str, &[u8])]) -> Result<HeightFile> {
    read_with(files, |_| ())
}

pub fn png(picture: impl Into<image::DynamicImage>) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// A 16-bit grey PNG of whole heights.
pub fn grey_png(map: &Heightmap) -> Vec<u8> {
    let level = |column: u32, row: u32| image::Luma([map.get([column as usize, row as usize]).unwrap() as u16]);
    png(image::ImageBuffer::from_fn(map.width() as u32, map.height() as u32, level))
}

#[track_caller]
pub fn assert_near(found: Option<[f32; 2]>, known: [f32; 2], share: f32) {
    let is_near = |found: [f32; 2]| (0..2).all(|at| (found[at] - known[at]).abs() <= share * known[at].abs());
    assert!(found.is_some_and(is_near), "{found:?} is not {known:?}");
}
