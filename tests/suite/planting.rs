//! Places for plants, with no Bevy.

use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;
use bevy_landrace::{Cover, Planting, Scatter, Spot};

use crate::fixtures::{assert_says, countryside, hash};
use crate::plain_body::PlainBody;

/// Far more trunks and boulders than there is room for.
fn thicket() -> [Planting; 3] {
    [(1, 1.5, 0.4), (2, 5.0, 2.5), (3, 2.0, 0.0)]
        .map(|(seed, spacing, radius)| Planting::new(Scatter::new(seed, spacing), radius))
}

/// For each vertex, whether a disc that starts at the first site gets there between these trunks.
fn reached_between(level: &Level, body: f64, trunks: &[([f32; 3], f32)]) -> Vec<bool> {
    let (side, half_cell) = (2 * level.heightmap().width(), f64::from(level.heightmap().cell_size()) / 2.0);
    let mut is_taken = vec![false; side * side];
    for &([x, _, z], radius) in trunks {
        let ([x, z], reach) =
            ([x, z].map(|along| f64::from(along) / half_cell), (f64::from(radius) + body) / half_cell);
        let near = |middle: f64| (middle - reach) as usize..side.min((middle + reach) as usize + 1);
        for (column, row) in near(z).flat_map(|row| near(x).map(move |column| (column, row))) {
            is_taken[row * side + column] |= libm::hypot(column as f64 - x, row as f64 - z) < reach;
        }
    }
    PlainBody::new(level, body).reached_round(level.report().sites[0], |[x, y]| is_taken[y * side + x])
}

#[test]
fn the_body_gets_between_the_thickest_plants_to_every_site_and_road_and_all_open_ground() {
    for seed in 0..3 {
        let (level, kinds) = (countryside(seed), thicket());
        let solid = |spots: Vec<Vec<Spot>>| {
            let each = spots.into_iter().zip(&kinds[..2]);
            Vec::from_iter(each.flat_map(|(own, kind)| own.into_iter().map(|spot| (spot.position, kind.radius))))
        };
        let trunks = solid(level.plant(&kinds).unwrap());
        assert!(trunks.len() > 1000, "{}", trunks.len());
        let (reached, report) = (reached_between(&level, 1.0, &trunks), level.report());
        let is_reached = |&[column, row]: &[usize; 2]| reached[row * 257 + column];
        assert!(report.sites.iter().chain(report.roads.iter().flat_map(|road| &road.points)).all(is_reached));
        let cell = level.heightmap().cell_size();
        let is_by_a_trunk = |at: [usize; 2]| {
            trunks.iter().any(|&([x, _, z], radius)| {
                libm::hypotf(at[0] as f32 * cell - x, at[1] as f32 * cell - z) <= radius + 1.0 + 0.2 * cell
            })
        };
        assert!(level.reachable().cells().all(|at| is_reached(&at) || is_by_a_trunk(at)), "{seed}");

        // The same rules with no care for the body do block it.
        let careless = solid(kinds.iter().map(|kind| level.scatter(&kind.scatter).unwrap()).collect());
        let reached = reached_between(&level, 1.0, &careless);
        assert!(reached.iter().filter(|&&own| own).count() < level.reachable().cells().count() / 2);
    }
}

#[test]
fn plants_keep_off_roads_water_and_starts() {
    let level = countryside(1);
    let (cell, inland) = (level.heightmap().cell_size(), level.water_map());
    for Spot { position: [x, y, z], .. } in level.plant(&thicket()).unwrap().concat() {
        let nearest = [x, z].map(|along| (along / cell).round() as usize);
        assert!(Some(y) >= level.report().sea_level && inland.get(nearest) == Some(0.0));
        assert!(level.surface(nearest).unwrap().covers[Cover::Road] < 0.5);
        let from = |site: &[usize; 2]| libm::hypotf(site[0] as f32 - x / cell, site[1] as f32 - z / cell);
        assert!(level.report().sites.iter().all(|site| from(site) > 3.0));
    }
}

fn endless() -> Endless {
    Endless::new("30*fbm(90, 4, 0.5, 0.2, 7)".parse().unwrap(), View::new(257, 256.0), Goal::default()).unwrap()
}

fn bits(all: Vec<Vec<Spot>>) -> Vec<(usize, [u32; 3])> {
    let each = all.into_iter().enumerate();
    let mut bits = Vec::from_iter(
        each.flat_map(|(kind, own)| own.into_iter().map(move |spot| (kind, spot.position.map(f32::to_bits)))),
    );
    bits.sort();
    bits
}

#[test]
fn endless_ground_has_the_same_plants_however_it_is_cut_up_and_on_every_machine() {
    let (ground, kinds) = (endless(), thicket());
    let whole = bits(ground.plant(&kinds, [-60.0..90.0, 900.0..1000.0]).unwrap());
    let parts = [[-60.0..7.3, 900.0..1000.0], [7.3..90.0, 900.0..941.0], [7.3..90.0, 941.0..1000.0]];
    let mut joined = parts.map(|area| bits(ground.plant(&kinds, area).unwrap())).concat();
    joined.sort();
    assert!(whole == joined && (0..3).all(|kind| whole.iter().any(|own| own.0 == kind)));
    assert_eq!(hash(whole.iter().flat_map(|own| own.1).flat_map(u32::to_le_bytes)), 8_064_669_282_785_714_907);
}

#[test]
fn endless_ground_has_covers_that_suit_its_slopes() {
    let ground = endless();
    let points = Vec::from_iter((0..4000).map(|at| [f64::from(at % 80) * 13.0, f64::from(at / 80) * 13.0]));
    let rock = |slopes: std::ops::Range<f32>| {
        let chosen = points.iter().filter(|&&point| slopes.contains(&ground.slope_at(point)));
        let weights = Vec::from_iter(chosen.map(|&point| ground.surface_at(point).covers[Cover::Rock]));
        weights.iter().sum::<f32>() / weights.len() as f32
    };
    assert!(rock(0.0..15.0) < 0.05 && rock(90.0..1e9) > 0.6);
    for covers in points.iter().map(|&point| ground.surface_at(point).covers) {
        assert!((Cover::ALL.iter().map(|&cover| covers[cover]).sum::<f32>() - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_radius_that_is_no_length_or_is_vast_is_refused() {
    for radius in [-1.0, f32::NAN, 1e6] {
        let kinds = [Planting::new(Scatter::new(1, 3.0), radius)];
        assert_says(endless().plant(&kinds, [0.0..9.0, 0.0..9.0]).unwrap_err(), &["radius"]);
    }
}

#[test]
fn no_trunk_stands_in_an_endless_canyon_that_the_body_only_just_fits() {
    let trunks = |body: f64| {
        let canyon = "20*max(abs(x) - 6, 0)".parse().unwrap();
        let ground = Endless::new(canyon, View::new(257, 256.0), Goal::default().water(0.0).body(body)).unwrap();
        let spots = ground.plant(&[Planting::new(Scatter::new(1, 2.0), 0.4)], [-140.0..140.0, 0.0..200.0]).unwrap();
        let is_in_the_middle = |spot: &&Spot| {
            [-4.0, 4.0].iter().all(|aside| ground.height_at([f64::from(spot.position[0]) + aside, 0.0]) == 0.0)
        };
        spots[0].iter().filter(is_in_the_middle).count()
    };
    let counts = [0.5, 4.0].map(trunks);
    assert!(counts[0] > 10 && counts[1] == 0, "{counts:?}");
}

#[test]
fn a_dense_wood_on_coarse_cells_is_thinned_and_not_refused() {
    let map = Heightmap::from_fn(20, 20, |_, _| 1.0).unwrap().with_cell_size(90.0).unwrap();
    let level = Goal::default().players(0).measure(map, None).unwrap();
    assert!((20..200).contains(&level.plant(&[Planting::new(Scatter::new(1, 3.0), 0.3)]).unwrap()[0].len()));
}
