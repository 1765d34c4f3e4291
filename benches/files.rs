//! Reading a large heightmap in each format, beside NumPy and Pillow.

mod common;

use std::path::Path;

use bevy_landrace::Heightmap;
use common::{Row, landrace, peer, seconds};

const FORMATS: [&str; 7] = ["r16", "r32", "png", "tif", "exr", "asc", "csv"];

fn write_all(folder: &Path, side: usize) {
    let outs: String = FORMATS[..6].iter().map(|format| format!(" --out {side}.{format}")).collect();
    landrace(folder, &format!("render --program 90*fbm(300,9,0.5,0.2,1) --extent 1024 --size {side}{outs}"));
    let map = Heightmap::read(folder.join(format!("{side}.r32"))).unwrap();
    let line = |row: &[f32]| row.iter().map(f32::to_string).collect::<Vec<_>>().join(",") + "\n";
    std::fs::write(folder.join(format!("{side}.csv")), map.values().chunks(side).map(line).collect::<String>())
        .unwrap();
}

fn main() {
    let (folder, sides) = (tempfile::tempdir().unwrap(), [1025, 4097]);
    sides.into_iter().for_each(|side| write_all(folder.path(), side));
    for format in FORMATS {
        let file = |side: usize| folder.path().join(format!("{side}.{format}"));
        let [small, large] = sides.map(|side| {
            let best = (0..3).map(|_| seconds(|| Heightmap::read(file(side)).unwrap())).fold(f64::INFINITY, f64::min);
            1e9 * best / (side * side) as f64
        });
        let memory =
            landrace(folder.path(), &format!("inspect 4097.{format}")).peak_megabytes / (4e-6 * 4097.0 * 4097.0);
        let ours = format!("{large:.1} ns a cell ({small:.1} at 1025²), {memory:.1}× the heights' memory");
        let mut row = Row::new(format!("Reading a 4097×4097 `.{format}`"), ours).target("3× memory", memory <= 3.0);
        if format != "exr" {
            let answer = peer("heightmaps.py", &[file(4097).to_str().unwrap()]);
            let theirs = 1e9 * answer["seconds"].as_f64().unwrap() / (4097.0 * 4097.0);
            row = row.costs(large / theirs, format!("{}: {theirs:.1} ns", answer["reader"].as_str().unwrap()));
        }
        row.print(if format == FORMATS[0] { "Best of three; the peak memory of `inspect`" } else { "Likewise" });
    }
}
