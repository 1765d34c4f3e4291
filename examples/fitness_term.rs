//! A wish of the game's own, a lake in the middle, steers the search. This needs no Bevy.

use bevy_landrace::prelude::*;

fn middle_height(level: &Level) -> f32 {
    let map = level.heightmap();
    map.get([map.width() / 2, map.height() / 2]).unwrap_or(0.0)
}

/// 0 for a level that is just right, and about 1 for one that is clearly wrong.
fn central_lake(draft: &Level) -> f64 {
    f64::from(middle_height(draft) + 3.0).max(0.0) / 5.0
}

fn main() -> bevy_landrace::Result<()> {
    let settings = PatchSettings::default().seed(1);
    for (name, settings) in [("without", settings.clone()), ("with", settings.term(central_lake))] {
        let level = PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?.level;
        println!("{name} the term, the middle is at {:.1} m", middle_height(&level));
    }
    Ok(())
}
