use std::fs;

use bevy_landrace::Heightmap;
use bevy_landrace::files::{Encoding, HeightFile, ReadOptions};
use image::{Rgb, RgbImage};
use tempfile::tempdir;

use crate::fixtures::{assert_says, hills};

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
    assert_eq!((file.holes, file.heightmap.range()), (vec![4, 5, 7], [4.0, 4.0]));
}

#[test]
fn a_coloured_picture_is_read_only_with_an_encoding() {
    let folder = tempdir().unwrap();
    let (path, mut options) = (folder.path().join("tile.png"), ReadOptions::default());
    RgbImage::from_pixel(4, 4, Rgb([1, 140, 64])).save(&path).unwrap();
    assert_says(Heightmap::read(&path).unwrap_err(), &["tile.png", "--encoding"]);
    for (encoding, metres) in [(Encoding::TerrainRgb, 144.0), (Encoding::Terrarium, -32_371.75)] {
        options.encoding = Some(encoding);
        assert_eq!(HeightFile::read(&path, &options).unwrap().heightmap.get([0, 0]), Some(metres));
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
        ("notes.doc", b"hello\0\x01", ".png"),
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
    assert_says(hills(4, 4, 0).resampled(4, 1).unwrap_err(), &["height is 1"]);
}

#[test]
fn a_wide_hole_in_a_slope_is_filled_with_that_slope() {
    let slope = |column: usize, row: usize| 2.0 * column as f32 - row as f32;
    let is_hole = |column: usize, row: usize| column.abs_diff(60).pow(2) + row.abs_diff(70).pow(2) < 40 * 40;
    let cell = |at: usize| if is_hole(at % 128, at / 128) { f32::NAN } else { slope(at % 128, at / 128) };
    let bytes: Vec<_> = (0..128 * 128).flat_map(|at| cell(at).to_le_bytes()).collect();
    let filled = HeightFile::decode(&bytes, "a.r32", &ReadOptions::default()).unwrap().heightmap;
    // The ground falls by 180 across the hole.
    let worst = (0..128 * 128).map(|at| (filled.values()[at] - slope(at % 128, at / 128)).abs()).fold(0.0, f32::max);
    assert!(worst < 2.0, "{worst}");
}

#[test]
fn content_counts_for_more_than_a_name_in_any_case() {
    let (folder, map) = (tempdir().unwrap(), hills(40, 30, 1));
    for (written, renamed) in [("a.png", "a.RAW"), ("b.png", "b"), ("c.asc", "c.PNG"), ("d.asc", "d.r16")] {
        map.write(folder.path().join(written)).unwrap();
        let right = Heightmap::read(folder.path().join(written)).unwrap();
        fs::rename(folder.path().join(written), folder.path().join(renamed)).unwrap();
        assert_eq!(Heightmap::read(folder.path().join(renamed)).unwrap(), right, "{renamed}");
    }
    // These heights begin with the letters of a BMP's signature.
    let words: Vec<_> = (0..1024_u16).map(|at| if at < 7 { 0x4d42 } else { at % 32 * u16::from(at > 9) }).collect();
    let bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    assert_eq!(
        HeightFile::decode(&bytes, "a.r16", &ReadOptions::default()).unwrap().heightmap.get([0, 0]),
        Some(19_778.0)
    );
}

#[test]
fn srtm_tiles_are_signed_and_big_endian_and_terragen_has_its_bottom_row_first() {
    let read = |bytes: &[u8], name| HeightFile::decode(bytes, name, &ReadOptions::default()).unwrap();
    let tile = read([-5, 300, -32_768, 300_i16].map(i16::to_be_bytes).as_flattened(), "N00E000.HGT");
    assert_eq!((&tile.heightmap.values()[..2], tile.holes), (&[-5.0, 300.0][..], vec![2]));
    let chunks = b"TERRAGENTERRAIN SIZE\x01\0\0\0XPTS\x03\0\0\0YPTS\x02\0\0\0CRAD\0\0\0\0ALTW\x01\0\x02\0";
    let terrain =
        read(&[chunks, [1, 2, 3, -4, -5, -6_i16].map(i16::to_le_bytes).as_flattened(), b"EOF "].concat(), "a");
    assert_eq!((terrain.heightmap.width(), terrain.heightmap.values()), (3, &[-4.0, -5.0, -6.0, 1.0, 2.0, 3.0][..]));
}

#[test]
fn grey_keeps_all_its_bits_in_any_kind_of_png() {
    let (folder, levels) =
        (tempdir().unwrap(), image::ImageBuffer::from_fn(7, 5, |x, y| image::Luma([(9001 * x + y) as u16])));
    let (path, grey) = (folder.path().join("a.png"), image::DynamicImage::ImageLuma16(levels.clone()));
    let kinds: [image::DynamicImage; 3] =
        [grey.to_luma_alpha16().into(), grey.to_rgb16().into(), grey.to_rgba16().into()];
    for picture in kinds {
        picture.save(&path).unwrap();
        assert!(
            Heightmap::read(&path).unwrap().values().iter().copied().eq(levels.iter().map(|&level| f32::from(level)))
        );
    }
}

#[test]
fn a_header_that_claims_too_much_is_refused_by_its_claim() {
    let claims: [(&[u8], &str); 4] = [
        (b"ncols 16000\nnrows 16000\n1 2 3", "claims 16000×16000"),
        (b"ncols 16386\nnrows 2\n1 2 3", "limit of 16385×16385"),
        (b"ncols 99999999999999999999\nnrows 2\n1", "limit"),
        (b"TERRAGENTERRAIN SIZE\xff\x3f\0\0ALTW\0\0\0\0\0\0", "claims 16384×16384"),
    ];
    for (bytes, words) in claims {
        assert_says(HeightFile::decode(bytes, "a.txt", &ReadOptions::default()).unwrap_err(), &[words]);
    }
}
