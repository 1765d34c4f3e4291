//! The formats of the `formats` feature, written here by their own crates' encoders.

use std::io::Cursor;

use bevy_landrace::files::{Encoding, HeightFile, ReadOptions};
use exr::prelude::{AnyChannel, AnyChannels, FlatSamples, Image, SpecificChannels, Vec2, WritableImage, f16};
use tiff::encoder::{Compression, Predictor, TiffEncoder, colortype};
use tiff::tags::Tag;

use crate::fixtures::assert_says;
use crate::made_files::{assert_near, mountains};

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

/// 16-bit [`mountains`] of 21×11, with the GeoTIFF `keys` and some more tags.
fn geotiff(keys: &[[u16; 2]], numbers: &[(Tag, &[f64])], metadata: &str) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut image = encoder.new_image::<colortype::Gray16>(21, 11).unwrap();
    let entries = keys.iter().flat_map(|&[key, value]| [key, 0, 1, value]);
    let directory: Vec<_> = [1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &directory[..]).unwrap();
    image.encoder().write_tag(Tag::Unknown(42_112), metadata).unwrap();
    numbers.iter().for_each(|&(tag, numbers)| image.encoder().write_tag(tag, numbers).unwrap());
    image.write_data(&mountains(21, 11).values().iter().map(|&height| height as u16).collect::<Vec<_>>()).unwrap();
    bytes.into_inner()
}

#[test]
fn a_geotiff_has_the_size_and_the_heights_that_its_codes_and_its_metadata_give() {
    let [low, high] = mountains(21, 11).range();
    let tags: [(_, &[f64]); 2] = [
        (Tag::ModelPixelScaleTag, &[100.0, 100.0, 0.0]),
        (Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 984_000.0, 8_400_288.0, 0.0]),
    ];
    let scaled = r#"<GDALMetadata><Item sample="0" role="scale">0.1</Item><Item sample="0" role="offset">5</Item></GDALMetadata>"#;
    let cases: [(&[[u16; 2]], _, f32, _); 3] = [
        (&[[1024, 1], [3072, 3857]], "", 1000.0, [low, high]),
        (&[[1024, 1], [3076, 9002], [4096, 5703]], scaled, 609.6, [5.0 + 0.1 * low, 5.0 + 0.1 * high]),
        (&[[1024, 1], [4096, 6360]], "", 2000.0, [0.3048 * low, 0.3048 * high]),
    ];
    for (keys, metadata, width, range) in cases {
        let file = read(&geotiff(keys, &tags, metadata)).unwrap();
        assert_near(file.extent(), [width, width / 2.0], 0.003);
        assert_near(file.true_range(), range, 1e-5);
    }
}

#[test]
fn a_matrix_puts_a_geotiff_north_up_unless_it_only_counts_pixels() {
    let with_cells = |cell: f64| {
        let matrix = [cell, 0.0, 0.0, 0.0, 0.0, cell, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];
        let file = read(&geotiff(&[], &[(Tag::ModelTransformationTag, &matrix)], "")).unwrap();
        (file.heightmap.get([3, 0]), file.extent())
    };
    assert_eq!(with_cells(30.0), (mountains(21, 11).get([3, 10]), Some([600.0, 300.0])));
    assert_eq!(with_cells(1.0), (mountains(21, 11).get([3, 0]), None));
}

#[test]
fn a_tiff_whose_white_is_0_has_its_stored_numbers_under_every_compression() {
    let deflate = Compression::Deflate(tiff::encoder::DeflateLevel::Fast);
    for compression in [Compression::Uncompressed, Compression::Lzw, Compression::Packbits, deflate] {
        let mut bytes = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(compression);
        let mut image = encoder.new_image::<colortype::Gray8>(3, 2).unwrap();
        image.encoder().write_tag(Tag::PhotometricInterpretation, 0_u16).unwrap();
        image.write_data(&[1, 1, 1, 1, 2, 9]).unwrap();
        assert_eq!(read(bytes.get_ref()).unwrap().heightmap.values(), [1.0, 1.0, 1.0, 1.0, 2.0, 9.0]);
    }
}

#[test]
fn a_tiffs_mask_is_its_next_picture_or_a_file_beside_it() {
    let pictures = |levels: &[[u8; 4]]| {
        let mut bytes = Cursor::new(Vec::new());
        let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
        for (number, levels) in (0_u32..).zip(levels) {
            let mut image = encoder.new_image::<colortype::Gray8>(2, 2).unwrap();
            image.encoder().write_tag(Tag::NewSubfileType, 4 * number).unwrap();
            image.write_data(levels).unwrap();
        }
        bytes.into_inner()
    };
    let (heights, mask) = ([1, 2, 3, 4], [255, 0, 255, 255]);
    assert_eq!(read(&pictures(&[heights, mask])).unwrap().holes, [1]);
    assert_eq!(
        crate::made_files::read(&[("a.tif", &pictures(&[heights])), ("a.tif.msk", &pictures(&[mask]))]).unwrap().holes,
        [1]
    );
}

#[test]
fn zstandard_strips_are_read() {
    let plain = geotiff(&[], &[], "");
    let mut decoder = tiff::decoder::Decoder::new(Cursor::new(&plain)).unwrap();
    let [start, length] =
        [Tag::StripOffsets, Tag::StripByteCounts].map(|tag| decoder.get_tag_u32(tag).unwrap() as usize);
    let packed =
        ruzstd::encoding::compress_to_vec(&plain[start..start + length], ruzstd::encoding::CompressionLevel::Fastest);
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap();
    let mut tags = encoder.image_directory().unwrap();
    let offset = tags.write_data(&packed[..]).unwrap() as u32;
    let numbers = [(256, 21), (257, 11), (258, 16), (259, 50_000), (262, 1), (273, offset), (279, packed.len() as u32)];
    numbers.into_iter().for_each(|(tag, number)| tags.write_tag(Tag::from_u16_exhaustive(tag), number).unwrap());
    tags.finish().unwrap();
    assert_eq!(read(bytes.get_ref()).unwrap().heightmap, mountains(21, 11));
}

#[test]
fn terrain_rgb_in_webp_is_metres_with_holes_where_it_is_transparent() {
    let (mut bytes, mut options) = (Cursor::new(Vec::new()), ReadOptions::default());
    let tile = image::RgbaImage::from_fn(4, 4, |x, y| {
        image::Rgba([1, 140, 64 + 10 * x as u8, if x + y == 0 { 0 } else { 255 }])
    });
    tile.write_to(&mut bytes, image::ImageFormat::WebP).unwrap();
    options.encoding = Some(Encoding::TerrainRgb);
    let file = HeightFile::decode(bytes.get_ref(), "a", &options).unwrap();
    assert_eq!((file.true_range(), file.extent(), file.holes), (Some([144.0, 147.0]), None, vec![0]));
}

#[test]
fn an_exr_gives_the_channel_that_is_named_for_heights_or_the_one_that_is_asked_for() {
    let (mut bytes, mut options) = (Cursor::new(Vec::new()), ReadOptions::default());
    let levels = [
        ("A", [1.0, 1.0, 0.0, 1.0]),
        ("debris", [7.0; 4]),
        ("Height", [1.0, 2.0, 3.0, 4.0]),
        ("height_mask", [9.0; 4]),
    ];
    let channels = levels.map(|(name, levels)| AnyChannel::new(name, FlatSamples::F32(levels.to_vec())));
    Image::from_channels((2, 2), AnyChannels::sort(channels.into_iter().collect()))
        .write()
        .to_buffered(&mut bytes)
        .unwrap();
    let file = read(bytes.get_ref()).unwrap();
    assert_eq!((file.heightmap.range(), file.holes), ([1.0, 4.0], vec![2]));
    let mut read_band = |name: &str| {
        options.band = Some(name.to_owned());
        HeightFile::decode(bytes.get_ref(), "a", &options)
    };
    assert_eq!(read_band("debris").unwrap().heightmap.range(), [7.0; 2]);
    assert_says(read_band("Z").unwrap_err(), &["no channel", "debris"]);
}
