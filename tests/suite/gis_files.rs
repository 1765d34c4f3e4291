//! The formats of the `formats` feature, written here by their own crates' encoders.

use std::io::Cursor;

use bevy_landrace::files::{Encoding, HeightFile, ReadOptions};
use exr::prelude::{Image, SpecificChannels, Vec2, WritableImage, f16};
use tiff::encoder::{Compression, Predictor, TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::fixtures::assert_says;

fn read(bytes: &[u8]) -> bevy_landrace::Result<HeightFile> {
    HeightFile::decode(bytes, "nameless", &ReadOptions::default())
}

#[test]
fn a_big_tiff_in_strips_has_its_declared_and_undeclared_holes_and_its_true_depths() {
    let (mut bytes, heights) = (Cursor::new(Vec::new()), [-9200, 5, -32_768, 7, -9999, 9, 10, 11, 12_i16]);
    let mut encoder = TiffEncoder::new_big(&mut bytes)
        .unwrap()
        .with_compression(Compression::Lzw)
        .with_predictor(Predictor::Horizontal);
    let mut image = encoder.new_image::<colortype::GrayI16>(3, 3).unwrap();
    image.rows_per_strip(2).unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "-9999.0 ").unwrap();
    image.write_data(&heights).unwrap();
    let file = read(bytes.get_ref()).unwrap();
    assert_eq!(
        (file.heightmap.get([0, 0]), file.heightmap.get([2, 2]), file.holes),
        (Some(-9200.0), Some(12.0), vec![2, 4])
    );
}

#[test]
fn a_coloured_tiff_needs_an_encoding_as_any_picture_does() {
    let (mut bytes, mut options) = (Cursor::new(Vec::new()), ReadOptions::default());
    TiffEncoder::new(&mut bytes)
        .unwrap()
        .write_image::<colortype::RGB8>(2, 2, [[1, 140, 64]; 4].as_flattened())
        .unwrap();
    assert_says(read(bytes.get_ref()).unwrap_err(), &["--encoding"]);
    options.encoding = Some(Encoding::TerrainRgb);
    assert_eq!(HeightFile::decode(bytes.get_ref(), "a", &options).unwrap().heightmap.values(), [144.0; 4]);
}

#[test]
fn an_exr_gives_its_red_channel_though_alpha_is_stored_first() {
    let mut bytes = Cursor::new(Vec::new());
    let pixel = |Vec2(x, y): Vec2<usize>| {
        <(f16, f16, f16, f16)>::from([x as f32 + 100.0 * y as f32, 0.0, 0.0, 1.0].map(f16::from_f32))
    };
    Image::from_channels((90, 3), SpecificChannels::rgba(pixel)).write().to_buffered(&mut bytes).unwrap();
    let map = read(bytes.get_ref()).unwrap().heightmap;
    assert_eq!((map.width(), map.get([70, 2])), (90, Some(270.0)));
}

#[test]
fn a_pgm_keeps_its_own_levels_and_a_jpeg_that_is_cut_off_is_refused() {
    assert_eq!(
        read(b"P2\n# by hand\n2 2\n1000\n0 7 999 1000\n").unwrap().heightmap.values(),
        [0.0, 7.0, 999.0, 1000.0]
    );
    assert_says(read(b"P5 9000 9000 255 abc").unwrap_err(), &["claims 9000×9000"]);
    let mut bytes = Cursor::new(Vec::new());
    image::GrayImage::from_fn(64, 64, |x, y| image::Luma([(x * y) as u8]))
        .write_to(&mut bytes, image::ImageFormat::Jpeg)
        .unwrap();
    assert_eq!(read(bytes.get_ref()).unwrap().heightmap.width(), 64);
    assert_says(read(&bytes.get_ref()[..bytes.get_ref().len() - 99]).unwrap_err(), &["cut off"]);
}

#[test]
fn lzw_tiles_that_overhang_the_edge_are_read() {
    // As GDAL writes it: `i16` in tiles of 32×16, with the horizontal predictor.
    let map = read(&std::fs::read(crate::recipes::fixture("../tiled-lzw.tif")).unwrap()).unwrap().heightmap;
    let wave =
        |column: usize, row: usize| 60.0 + 40.0 * libm::sin(column as f64 / 9.0) + 20.0 * libm::cos(row as f64 / 7.0);
    assert_eq!(
        map,
        bevy_landrace::Heightmap::from_fn(131, 77, |column, row| wave(column, row).trunc() as f32).unwrap()
    );
}
