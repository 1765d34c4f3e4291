//! Breeds from your own heightmaps: `cargo run --example own_samples -- alps.tif dunes.png`. This needs no Bevy.
//!
//! In a game, add them to the `PatchDatabase` resource before spawning `Evolve::patches()`.

use bevy_landrace::files::{HeightFile, ReadOptions};
use bevy_landrace::prelude::*;

fn main() -> bevy_landrace::Result<()> {
    let mut paths: Vec<_> = std::env::args().skip(1).collect();
    if paths.is_empty() {
        paths
            .extend(["mesas", "coast"].map(|name| format!("{}/assets/samples/{name}.png", env!("CARGO_MANIFEST_DIR"))));
    }
    let (mut samples, options) = (PatchDatabase::empty(), ReadOptions::default());
    for path in &paths {
        samples.add_file(path, &options, HeightFile::read(path, &options)?)?;
    }
    let level = PatchSearch::new(&samples, PatchSettings::default().seed(7))?.finish()?.level;
    let picture = std::env::temp_dir().join("own_samples.png");
    bevy_landrace::Preview::new(&level, &Palette::ARID).write(&picture)?;
    println!("{:.0}% is walkable and connected; see {}", 100.0 * level.report().accessible, picture.display());
    Ok(())
}
