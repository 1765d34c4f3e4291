//! Heightmaps in zip and gzip files.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;

use crate::fixtures::assert_says;
use crate::made_files::{esri, grey_png, mountains, read};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(bytes).and_then(|()| packer.finish()).unwrap()
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_tile_reads_the_same_packed_as_plain() {
    let tile: Vec<_> = mountains(40, 40).values().iter().flat_map(|&height| (height as i16).to_be_bytes()).collect();
    let plain = read(&[("N44W072.hgt", &tile)]).unwrap().into_metres();
    let zipped = zip(&[("__MACOSX/._N44W072.hgt", b"x"), ("readme.txt", b"Hello"), ("srtm/N44W072.hgt", &tile)]);
    let in_parts = [gzip(&tile[..900]), gzip(&tile[900..])].concat();
    for file in [("download.zip", &zipped), ("N44W072.hgt.GZ", &gzip(&tile)), ("N44W072.hgt.gz", &in_parts)] {
        assert_eq!(read(&[(file.0, file.1)]).unwrap().into_metres(), plain, "{}", file.0);
    }
}

#[test]
fn the_files_that_go_with_it_are_in_a_zip_and_beside_a_gzip() {
    let (grid, feet) = (esri(&mountains(11, 11), "cellsize 100"), b"Projection STATEPLANE\nUnits FEET");
    let zipped = zip(&[("a.asc", &grid), ("a.prj", feet), ("preview.png", &grey_png(&mountains(4, 4)))]);
    for files in [&[("b.zip", &zipped[..])][..], &[("a.asc.gz", &gzip(&grid)), ("a.prj", feet)]] {
        assert_eq!(read(files).unwrap().extent().map(|extent| extent[0].round()), Some(305.0));
    }
}

#[test]
fn an_archive_is_refused_by_what_it_claims_and_held_to_what_it_may_be() {
    let claiming = |mut bytes: Vec<u8>, length: u32| {
        bytes.splice(bytes.len() - 4.., length.to_le_bytes());
        bytes
    };
    let cases = [
        ("a.hgt.gz", claiming(gzip(&[0; 8]), 600 << 20), "past the limit of 16385×16385"),
        // The last part is honest about itself.
        ("a.r32.gz", gzip(&vec![0; 1 << 20]).repeat(50), "100 times its size"),
        ("a.zip", zip(&[("a.tif", b""), ("b.tif", b"")]), "2 files that may be the heightmap"),
        ("a.zip", zip(&[]), "no heightmap"),
        ("a.xlsx", zip(&[("[Content_Types].xml", b"")]), "save it as CSV"),
        ("a.gz", gzip(&gzip(b"1 2\n3 4")), "within an archive"),
    ];
    for (name, bytes, words) in cases {
        assert_says(read(&[(name, &bytes)]).unwrap_err(), &[name, words]);
    }
}
