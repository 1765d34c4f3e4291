//! Earthworks of every kind, anywhere on a map.

use bevy_landrace::prelude::*;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

pub fn random_edit(random: &mut Xoshiro256PlusPlus, map: &Heightmap) -> Earthwork {
    let (extent, cell) = (map.extent(), map.cell_size());
    // Some fall on the very rim.
    let centre = extent.map(|side| random.random_range(-0.02 * side..1.02 * side).clamp(0.0, side));
    let end = [0, 1].map(|axis| (centre[axis] + cell * random.random_range(-25.0..25.0)).clamp(0.0, extent[axis]));
    let [size, height, grade] = [12.0 * cell, 3.0 * cell, 60.0].map(|most| random.random_range(0.05 * most..most));
    match random.random_range(0..6) {
        0 => Earthwork::crater(centre, size, height),
        1 => Earthwork::raise(centre, size, height),
        2 => Earthwork::lower(centre, size, height),
        3 => Earthwork::pad(centre, size / 2.0),
        4 => Earthwork::way([centre, end], size / 2.0, grade),
        _ => Earthwork::road([centre, end], size / 2.0, grade),
    }
}
