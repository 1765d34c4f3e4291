//! The plants that suit each climate.

use super::rules::Plant;
use super::species::Species::{self, *};
use crate::goal::Scatter;
use crate::surface::{Climate, Cover, Palette};

fn nearest_palette(palette: &Palette) -> Palette {
    let apart = |other: &Palette| {
        let pairs =
            [palette.grass, palette.rock].into_iter().flatten().zip([other.grass, other.rock].into_iter().flatten());
        pairs.map(|(one, other)| u32::from(one.abs_diff(other))).sum::<u32>()
    };
    [Palette::TEMPERATE, Palette::ARID, Palette::NORTHERN].into_iter().min_by_key(apart).unwrap_or_default()
}

/// `height` gives that at a share of the way up to the tree line.
pub(super) fn set(climate: &Climate, palette: &Palette, height: impl Fn(f32) -> f32) -> Vec<Plant> {
    let on = |species: Species, cover: Cover, spacing: f32, share: f32, clump: f32| {
        let scatter = Scatter::new(16 * species as u64 + cover as u64, spacing).heights(f32::MIN..f32::MAX);
        Plant::species(species, scatter.on(cover).cover(share, clump))
    };
    let only = |mut plant: Plant, narrow: &dyn Fn(Scatter) -> Scatter| {
        plant.planting.scatter = narrow(plant.planting.scatter);
        plant
    };
    let below = |share: f32, plant: Plant| only(plant, &|scatter| scatter.heights(f32::MIN..height(share)));
    let above = |share: f32, plant: Plant| only(plant, &|scatter| scatter.heights(height(share)..f32::MAX));
    let moist = |least: f32, plant: Plant| only(plant, &|scatter| scatter.moistures(least..f32::INFINITY));
    let (forest, turf, kind) = (Cover::Forest, Cover::Grass, nearest_palette(palette));

    let mut plants = vec![
        on(Boulder, Cover::Scree, 8.0, 0.5, 0.0).sizes(0.4..1.2),
        on(Boulder, turf, 13.0, 0.12, 25.0).sizes(0.4..1.1),
        on(Boulder, Cover::Forest, 9.0, 0.2, 15.0).sizes(0.3..0.8),
        on(Stones, Cover::Scree, 1.8, 0.8, 0.0).sizes(0.8..2.2),
        on(Stones, Cover::Sand, 2.5, 0.25, 6.0),
        moist((climate.rain + 0.3).min(0.9), on(Reeds, turf, 0.9, 0.25, 4.0)),
    ];
    if kind == Palette::ARID {
        plants.extend([
            on(Oak, forest, 5.0, 0.7, 0.0).sizes(0.45..0.85),
            on(Cactus, turf, 11.0, 0.2, 40.0),
            on(Cactus, Cover::Sand, 14.0, 0.15, 40.0).sizes(0.6..1.1),
            on(Bush, turf, 5.0, 0.3, 20.0).sizes(0.4..1.0),
            on(Bush, Cover::Sand, 7.0, 0.2, 20.0).sizes(0.3..0.7),
            on(Grass, turf, 0.55, 0.5, 3.0),
        ]);
        return plants;
    }
    plants.extend([
        on(Grass, turf, 0.42, 1.0, 0.0),
        on(Grass, forest, 0.5, 0.55, 4.0),
        on(Flowers, turf, 0.9, 0.16, 7.0),
        on(Fern, forest, 1.7, 0.5, 6.0),
        on(Bush, forest, 5.5, 0.45, 0.0).sizes(0.7..1.6),
        below(1.2, on(Bush, turf, 6.0, 0.1, 14.0)),
    ]);
    plants.extend(if kind == Palette::NORTHERN || climate.tree_line < 0.07 {
        vec![
            on(Spruce, forest, 3.2, 1.0, 0.0).sizes(0.6..1.3),
            below(0.6, on(Birch, forest, 6.0, 0.3, 25.0)),
            below(1.1, on(Spruce, turf, 11.0, 0.1, 30.0).sizes(0.4..1.0)),
        ]
    } else if climate.rain >= 0.6 && climate.tree_line >= 0.15 {
        vec![
            above(0.08, on(Oak, forest, 4.2, 0.9, 0.0).sizes(0.65..1.15)),
            below(0.3, on(Palm, forest, 4.5, 0.7, 0.0)),
            below(0.12, on(Palm, turf, 6.0, 0.35, 18.0)),
        ]
    } else {
        vec![
            below(0.6, on(Oak, forest, 4.2, 0.9, 0.0)),
            above(0.4, on(Spruce, forest, 3.6, 0.9, 0.0).sizes(0.6..1.2)),
            on(Birch, forest, 6.0, 0.25, 25.0),
            below(0.8, on(Oak, turf, 19.0, 0.12, 40.0).sizes(0.8..1.5)),
            moist((climate.rain + 0.2).min(0.9), on(Poplar, turf, 7.0, 0.2, 22.0)),
        ]
    });
    plants
}
