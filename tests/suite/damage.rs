//! Valid files, cut off and corrupted at random. Each must be read or refused, with no panic and no hang.

use std::path::Path;

use bevy_landrace::files::{FileKind, HeightFile, ReadOptions};
use bevy_landrace::planet_wars::{Map, Replay};
use bevy_landrace::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::hills;

const SPLINTERS: [&[u8]; 12] = [
    b"\n",
    b",",
    b" ",
    b"-",
    b"9999999999999999999999",
    b"1e99",
    b"NaN",
    b"\0",
    b"\xff\xff\xff\x7f",
    b"\"",
    b"(",
    "é".as_bytes(),
];

pub fn damaged(whole: &[u8], seed: u64) -> Vec<u8> {
    let (mut bytes, mut random) = (whole.to_vec(), Xoshiro256PlusPlus::seed_from_u64(seed));
    for _ in 0..random.random_range(1..4) {
        // Headers are short, and matter most.
        let reach = if random.random() { bytes.len().min(120) } else { bytes.len() };
        let at = random.random_range(0..=reach);
        let end = (at + random.random_range(0..6)).min(bytes.len());
        match random.random_range(0..5) {
            0 => bytes.truncate(at),
            1 => bytes[at..end].iter_mut().for_each(|byte| *byte = random.random()),
            2 => bytes[at..end]
                .iter_mut()
                .filter(|byte| byte.is_ascii_digit())
                .for_each(|digit| *digit = random.random_range(b'0'..=b'9')),
            3 => _ = bytes.drain(at..end),
            _ => _ = bytes.splice(at..end, SPLINTERS[random.random_range(0..SPLINTERS.len())].iter().copied()),
        }
    }
    bytes
}

/// `read` says whether it took the file. Some must be refused, or the damage would be doing nothing.
fn survives(name: &str, whole: &[u8], rounds: u64, read: impl Fn(&Path) -> bool) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let tried = |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        FileKind::of(&path).unwrap();
        read(&path)
    };
    assert!(tried(whole), "{name} is refused whole");
    let taken = (0..rounds).filter(|&seed| {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| tried(&damaged(whole, seed))));
        outcome.unwrap_or_else(|_| panic!("{name} with seed {seed}"))
    });
    assert!((taken.count() as u64) < rounds, "{name}");
}

#[test]
fn damaged_heightmaps() {
    let folder = tempfile::tempdir().unwrap();
    let written = crate::writing::FORMATS.iter().map(|extension| {
        let path = folder.path().join(format!("a.{extension}"));
        hills(16, 16, 1).write(&path).unwrap();
        (format!("a.{extension}"), std::fs::read(path).unwrap())
    });
    let by_hand = [
        ("a.csv", b"Title\n,0,1,2\n0,\"1,500.5\",2,3\n1,4,,6\n2,7,8,9e1\n".to_vec()),
        ("a.dat", "# rows\n1,5\t2\t3\r\n4\t5\t6,25\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect()),
        (
            "a.ter",
            [&b"TERRAGENTERRAIN SIZE\x03\0\0\0XPTS\x05\0\0\0SCAL123456789012ALTW\x01\0\x02\0"[..], &[7; 40]].concat(),
        ),
        ("a.hgt", vec![3; 72]),
        ("a.grd", b"DSAA\n3 2\n0 2\n0 1\n0 9\n1 2 3\n4 1.70141e38 6\n".to_vec()),
        ("a.xyz", b"x,y,z\n0,0,1\n1.5,0,2\n0,1,3\n1.5,1,4\n".to_vec()),
        #[cfg(feature = "formats")]
        ("a.zip", crate::archives::zip(&[("a.bil", &[7; 12]), ("a.hdr", b"ncols 3\nnrows 2")])),
    ];
    for (name, whole) in written.chain(by_hand.map(|(name, bytes)| (name.to_owned(), bytes))) {
        survives(&name, &whole, 1500, |path| {
            HeightFile::read(path, &ReadOptions::default())
                .inspect(|file| assert!(file.heightmap.values().iter().all(|height| height.is_finite())))
                .is_ok()
        });
    }
}

#[test]
fn damaged_sketches_maps_playbacks_and_programs() {
    survives("a.txt", b"# zones: 4\n0 1 ? 3\n2,2,1,0\n0123\n", 3000, |path| Sketch::read(path, None).is_ok());
    survives("a.txt", b"P 1.5 2 1 30 5\nP 9 9 2 30 5 # home\nF 1 5 0 1 9 3\n", 3000, |path| {
        Map::read(path).map(|map| map.features()).is_ok()
    });
    survives("a.txt", b"0,0,1,9,5:4,3,2,9,5|1.10,2.14,1.4.0.1.5.4:1.15,2.19,1.4.0.1.5.3:", 3000, |path| {
        Replay::read(path).is_ok()
    });
    survives("a.txt", b"plus(sin(X), fbm(90, 4, 0.5, 0.2, 7)) - 2.5e1*y/(x + 1)", 3000, |path| {
        let program = bevy_landrace::__private::decode_text(&std::fs::read(path).unwrap()).parse::<Program>();
        program.map(|program| ProgramEvaluator::default().height_at(&program, [1.0, 2.0])).is_ok()
    });
}

#[test]
fn damaged_recipes() {
    for name in ["patches", "program", "sketch"] {
        let whole = std::fs::read(crate::recipes::fixture(&format!("{name}.ron"))).unwrap();
        let sample = crate::recipes::fixture("downs.png");
        survives("a.ron", &whole, 400, |path| {
            std::fs::copy(&sample, path.with_file_name("downs.png")).unwrap();
            Recipe::read(path).and_then(|recipe| recipe.draft(24)).is_ok()
        });
    }
}

#[test]
fn damaged_battlefields() {
    let folder = tempfile::tempdir().unwrap();
    Recipe::from(crate::battlefields::DUEL.recipe.clone()).write(folder.path().join("a.ron")).unwrap();
    survives("a.ron", &std::fs::read(folder.path().join("a.ron")).unwrap(), 1500, |path| {
        Recipe::read(path).and_then(|recipe| recipe.draft(24)).is_ok()
    });
}
