use std::fs;

use bevy_landrace::{Encoding, HeightFile, Heightmap, ReadOptions, Written};
use image::{Rgb, RgbImage};
use tempfile::tempdir;

use crate::fixtures::{assert_says, hills};

#[test]
fn every_written_format_reads_back_within_half_a_level() {
    let (folder, map) = (tempdir().unwrap(), hills(64, 64, 1));
    let eight_bit = folder.path().join("eight.png");
    let mut options = bevy_landrace::WriteOptions::default();
    options.eight_bit = true;
    let mut files = vec![(map.write_with(&eight_bit, &options).unwrap(), eight_bit)];
    for path in ["a.png", "b.PNG", "a.raw", "a.r8", "a.r16", "a.r32"].map(|name| folder.path().join(name)) {
        files.push((map.write(&path).unwrap(), path));
    }
    for (written, path) in files {
        let (zero, step) = match written {
            Written::Stretched { low, high, top } => (low, (high - low) / f32::from(top)),
            _ => (0.0, 1.0),
        };
        let slack = if written == Written::RealHeights { 0.0 } else { 0.52 * step };
        let read = Heightmap::read(&path).unwrap();
        assert_eq!(read.width(), 64);
        assert!(
            read.values().iter().zip(map.values()).all(|(stored, real)| (zero + stored * step - real).abs() <= slack),
            "{path:?}"
        );
    }
}

#[test]
fn a_raw_file_gives_up_its_depth_and_byte_order() {
    let (folder, map) = (tempdir().unwrap(), hills(64, 64, 1));
    let words = || map.values().iter().map(|height| (height * 700.0 + 30_000.0) as u16);
    let bytes = || map.values().iter().map(|height| (height * 3.0 + 128.0) as u8);
    let cases: [(Vec<u8>, Vec<f32>); 5] = [
        (words().flat_map(u16::to_le_bytes).collect(), words().map(f32::from).collect()),
        (words().flat_map(u16::to_be_bytes).collect(), words().map(f32::from).collect()),
        (bytes().collect(), bytes().map(f32::from).collect()),
        (map.values().iter().flat_map(|height| height.to_le_bytes()).collect(), map.values().to_vec()),
        (map.values().iter().flat_map(|height| height.to_be_bytes()).collect(), map.values().to_vec()),
    ];
    for (number, (stored, heights)) in cases.into_iter().enumerate() {
        let path = folder.path().join("ground.raw");
        fs::write(&path, stored).unwrap();
        assert!(Heightmap::read(&path).unwrap().values() == heights, "case {number}");
    }
}

#[test]
fn an_oblong_raw_file_needs_its_size() {
    let folder = tempdir().unwrap();
    let (path, map, mut options) = (folder.path().join("wide.r32"), hills(30, 20, 1), ReadOptions::default());
    map.write(&path).unwrap();
    assert_says(Heightmap::read(&path).unwrap_err(), &["wide.r32", "--raw-size"]);
    options.raw_size = Some([30, 21]);
    assert_says(HeightFile::read(&path, &options).unwrap_err(), &["2400 bytes", "2520"]);
    options.raw_size = Some([30, 20]);
    assert_eq!(HeightFile::read(&path, &options).unwrap().heightmap, map);
}

#[test]
fn holes_are_counted_and_filled_from_around_them() {
    let folder = tempdir().unwrap();
    let (path, mut options) = (folder.path().join("holed.r32"), ReadOptions::default());
    let heights = [4.0, 4.0, 4.0, 4.0, f32::NAN, -9999.0, 4.0, f32::INFINITY, 4.0];
    fs::write(&path, heights.map(f32::to_le_bytes).as_flattened()).unwrap();
    options.nodata = Some(-9999.0);
    let file = HeightFile::read(&path, &options).unwrap();
    assert_eq!((file.holes, file.heightmap.range()), (vec![4, 5, 7], (4.0, 4.0)));
}

#[test]
fn a_coloured_picture_is_read_only_with_an_encoding() {
    let folder = tempdir().unwrap();
    let (path, mut options) = (folder.path().join("tile.png"), ReadOptions::default());
    RgbImage::from_pixel(4, 4, Rgb([1, 140, 64])).save(&path).unwrap();
    assert_says(Heightmap::read(&path).unwrap_err(), &["tile.png", "--encoding"]);
    for (encoding, metres) in [(Encoding::TerrainRgb, 144.0), (Encoding::Terrarium, -32_371.75)] {
        options.encoding = Some(encoding);
        assert_eq!(HeightFile::read(&path, &options).unwrap().heightmap.get(0, 0), Some(metres));
    }
}

#[test]
fn a_file_that_is_no_heightmap_is_named_with_its_fault() {
    let folder = tempdir().unwrap();
    let whole = folder.path().join("whole.png");
    hills(64, 64, 1).write(&whole).unwrap();
    let png = fs::read(&whole).unwrap();
    let cases: [(&str, &[u8], &str); 7] = [
        ("cut.png", &png[..png.len() / 2], "cut off"),
        ("words.png", b"not a picture at all", "not a picture"),
        ("empty.r16", b"", "empty"),
        ("cut.r16", &png[..1001], "cut off"),
        ("packed.raw", &png[200..2248], "noise"),
        ("hello.raw", b"hello, world!!!\n", "no heightmap"),
        ("notes.doc", b"hello", ".png"),
    ];
    for (name, bytes, fault) in cases {
        fs::write(folder.path().join(name), bytes).unwrap();
        assert_says(Heightmap::read(folder.path().join(name)).unwrap_err(), &[name, fault]);
    }
    assert_says(Heightmap::read(folder.path().join("gone.png")).unwrap_err(), &["gone.png", "cannot be read"]);
    assert_says(hills(4, 4, 0).write(folder.path().join("a.xyz")).unwrap_err(), &["a.xyz", ".r32"]);
    assert_says(hills(4, 4, 0).write(folder.path().join("no/a.png")).unwrap_err(), &["a.png", "folder"]);
}

#[test]
fn a_heightmap_refuses_what_is_not_a_grid_of_numbers() {
    assert_says(Heightmap::new(2, 2, vec![0.0, 0.0, f32::NAN, 0.0]).unwrap_err(), &["NaN at column 0, row 1"]);
    assert_says(Heightmap::new(2, 2, vec![0.0]).unwrap_err(), &["4 for a 2×2"]);
    assert_says(Heightmap::from_fn(usize::MAX, 2, |_, _| 0.0).unwrap_err(), &["width"]);
    assert_says(hills(4, 4, 0).with_cell_size(0.0).unwrap_err(), &["cell size"]);
    assert_says(hills(4, 4, 0).resample(4, 1).unwrap_err(), &["height is 1"]);
}
