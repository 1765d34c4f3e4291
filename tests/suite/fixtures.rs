//! Ground and settings that the tests share.

use bevy_landrace::prelude::*;
use noise::{NoiseFn, Perlin};

use crate::plain::{self, Plain};
use crate::plain_layout::PlainLayout;

/// Rolling ground about ±30 high.
pub fn hills(width: usize, height: usize, seed: u32) -> Heightmap {
    let noise = Perlin::new(seed);
    let octave = |column: usize, row: usize, period: f64| {
        period / 2.0 * noise.get([column as f64 / period + 0.3, row as f64 / period + 0.7])
    };
    Heightmap::from_fn(width, height, |column, row| {
        [47.0, 19.0, 7.3].map(|period| octave(column, row, period)).iter().sum::<f64>() as f32
    })
    .unwrap()
}

pub fn changed(map: &Heightmap, change: impl Fn(f32) -> f32) -> Heightmap {
    Heightmap::new(map.width(), map.height(), map.values().iter().map(|&height| change(height)).collect()).unwrap()
}

pub fn database_of(samples: impl IntoIterator<Item = Heightmap>) -> PatchDatabase {
    let mut database = PatchDatabase::empty();
    samples.into_iter().for_each(|sample| database.add("hills", sample).unwrap());
    database
}

/// A search that takes a moment.
pub fn quick(seed: u64) -> PatchSettings {
    PatchSettings::default().seed(seed).size(129).generations(8)
}

pub fn island(seed: u64) -> SketchSettings {
    SketchSettings::new(include_str!("../../assets/sketches/island-2.txt").parse().unwrap()).seed(seed)
}

pub fn breed(settings: PatchSettings) -> Level {
    PatchSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap().level
}

/// A level with a sea, rivers, roads and pads.
pub fn countryside(seed: u64) -> Level {
    breed(quick(seed).size(257).goal(Goal::default().players(4).rivers(2).body(1.0).roads(20.0)))
}

pub fn measure_plainly(level: &Level) -> Plain {
    let (map, report) = (level.heightmap(), level.report());
    let water = level.water_map();
    let is_deep = |index: usize| water.values()[index] > report.wading_depth;
    plain::measure_round(map.values(), map.width(), map.cell_size(), report.slope_limit, report.sea_level, is_deep)
}

pub fn layout_of(level: &Level) -> PlainLayout {
    PlainLayout::new(level.heightmap().width(), measure_plainly(level).accessible)
}

pub fn assert_meets(level: &Level, goal: Goal) {
    let faults =
        measure_plainly(level).faults(goal.accessible.unwrap(), goal.water, goal.players, &level.report().sites);
    assert!(faults.is_empty() && level.report().goal_met, "{goal:?}: {faults:?}, {:?}", level.report().missed);
}

pub fn correlation(one: &[f32], other: &[f32]) -> f64 {
    let centred = |values: &[f32]| {
        let mean = values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64;
        values.iter().map(|&value| f64::from(value) - mean).collect::<Vec<_>>()
    };
    let dot = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(one, other)| one * other).sum::<f64>();
    let (one, other) = (centred(one), centred(other));
    dot(&one, &other) / (dot(&one, &one) * dot(&other, &other)).sqrt()
}

pub fn fingerprint(map: &Heightmap) -> u64 {
    hash(map.values().iter().flat_map(|height| height.to_le_bytes()))
}

/// FNV-1a.
pub fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

#[track_caller]
pub fn assert_says(message: impl std::fmt::Display, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}
