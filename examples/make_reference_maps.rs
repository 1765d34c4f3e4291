//! Makes the built-in liked and disliked Planet Wars maps.
//!
//! `cargo run --example make_reference_maps -- FOLDER` writes `liked` and `disliked` there. The crate embeds those in
//! `assets/planet_wars`. Which is which is a model's judgement, so they are model-labelled.

use std::error::Error;
use std::f64::consts::{PI, TAU};
use std::path::PathBuf;

use bevy_landrace::planet_wars::{Map, Planet, Player};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// x and y from the middle of the field, and growth.
type Dot = (f64, f64, i64);

fn polar(radius: f64, angle: f64, growth: i64) -> Dot {
    (radius * libm::cos(angle), radius * libm::sin(angle), growth)
}

fn ring(count: usize, radius: f64, turn: f64, growths: &[i64]) -> Vec<Dot> {
    (0..count)
        .map(|index| polar(radius, TAU * (index as f64 + turn) / count as f64, growths[index % growths.len()]))
        .collect()
}

fn turned(half: impl IntoIterator<Item = Dot>) -> Vec<Dot> {
    half.into_iter().flat_map(|(x, y, growth)| [(x, y, growth), (-x, -y, growth)]).collect()
}

fn mirrored(half: impl IntoIterator<Item = Dot>) -> Vec<Dot> {
    half.into_iter().flat_map(|(x, y, growth)| [(x, y, growth), (-x, y, growth)]).collect()
}

/// Even spacing, a clear figure, and large planets among small ones.
fn liked() -> [(&'static str, Vec<Dot>); 10] {
    let size = |index: i32| [5, 2, 3, 1, 4, 2][index as usize % 6];
    let hexagon = |(q, r): (i32, i32)| {
        (5.8 * (f64::from(q) + f64::from(r) / 2.0), 5.0 * f64::from(r), [5, 2, 2][(q - r).rem_euclid(3) as usize])
    };
    let cells = (-2..=2).flat_map(|q| (-2..=2).map(move |r| (q, r))).filter(|(q, r): &(i32, i32)| (q + r).abs() <= 2);
    let islet = |(x, y, _): Dot| {
        ring(3, 3.6, 0.25 + x, &[1, 2, 3]).into_iter().map(move |dot| (x + dot.0, y + dot.1, dot.2)).chain([(x, y, 5)])
    };
    let arc = |radius: f64, count: i32, sweep: f64| {
        (0..count).map(move |index| {
            polar(
                radius,
                sweep * (f64::from(index) / f64::from(count - 1) - 0.5),
                size((2 * index - count + 1).abs() / 2),
            )
        })
    };
    let wing = [
        (12.0, -8.0, 5),
        (7.5, -10.0, 2),
        (12.5, -2.5, 3),
        (7.5, -4.5, 4),
        (3.5, -7.0, 1),
        (8.5, 2.0, 2),
        (4.0, 3.5, 1),
        (10.0, 7.5, 5),
        (5.0, 9.0, 3),
    ];
    [
        (
            "rings",
            [ring(14, 12.5, 0.0, &[5, 2, 3, 1, 1, 3, 2]), ring(8, 6.5, 0.5, &[2, 4]), vec![(0.0, 0.0, 5)]].concat(),
        ),
        (
            "spiral",
            turned((0..11).map(|index| {
                polar(
                    13.0 - 0.95 * f64::from(index),
                    0.33 * f64::from(index) + 0.022 * f64::from(index * index),
                    size(index),
                )
            })),
        ),
        ("honeycomb", cells.map(hexagon).collect()),
        (
            "sunflower",
            (0..26)
                .map(|index| {
                    polar(2.6 * (f64::from(index) + 0.5).sqrt(), 2.399_963 * f64::from(index), size(25 - index))
                })
                .collect(),
        ),
        ("crescents", [mirrored(arc(12.8, 7, 2.2).chain(arc(7.0, 4, 2.0))), vec![(0.0, 0.0, 5)]].concat()),
        ("wreath", [ring(12, 12.5, 0.0, &[5, 3, 3]), ring(12, 8.3, 0.5, &[1, 2]), vec![(0.0, 0.0, 4)]].concat()),
        ("butterfly", [mirrored(wing), vec![(0.0, -2.0, 5), (0.0, 6.0, 2), (0.0, -11.0, 3)]].concat()),
        (
            "compass",
            [
                ring(4, 13.0, 0.0, &[5]),
                ring(4, 8.2, 0.0, &[2]),
                ring(4, 11.0, 0.5, &[4]),
                ring(8, 11.0, 0.5, &[1]),
                ring(4, 5.0, 0.5, &[3]),
                vec![(0.0, 0.0, 5)],
            ]
            .concat(),
        ),
        (
            "archipelago",
            [turned([(9.5, 0.0, 0), (4.0, 9.0, 0), (-6.0, 8.5, 0)].into_iter().flat_map(islet)), vec![(0.0, 0.0, 4)]]
                .concat(),
        ),
        (
            "lens",
            (-3..=3_i32)
                .flat_map(|column| {
                    let count = 5 - column.abs() - i32::from(column.abs() == 3);
                    (0..count).map(move |row| {
                        (
                            4.3 * f64::from(column),
                            5.2 * (f64::from(row) - f64::from(count - 1) / 2.0),
                            size(3 - column.abs() + (2 * row - count + 1).abs()),
                        )
                    })
                })
                .collect(),
        ),
    ]
}

/// Crowding, empty halves, monotony and strays.
fn disliked(random: &mut Xoshiro256PlusPlus) -> [(&'static str, Vec<Dot>); 10] {
    let mut blob = |count: usize, [x, y, across, down]: [f64; 4], least: i64, most: i64| -> Vec<Dot> {
        let dot = |_| {
            (
                x + across * random.random_range(-1.0..1.0),
                y + down * random.random_range(-1.0..1.0),
                random.random_range(least..=most),
            )
        };
        (0..count).map(dot).collect()
    };
    [
        ("huddle", blob(24, [0.0, 0.0, 5.0, 5.0], 1, 5)),
        ("string", blob(20, [0.0, 0.0, 13.5, 0.8], 2, 4)),
        (
            "corners",
            (0..4)
                .flat_map(|corner| {
                    let (x, y, _) = polar(16.0, PI * (0.25 + f64::from(corner) / 2.0), 0);
                    blob(3 + corner as usize, [x, y, 1.6, 1.6], 1, 5)
                })
                .collect(),
        ),
        ("lopsided", [blob(20, [-9.0, 0.0, 4.0, 12.0], 1, 5), blob(2, [12.0, 0.0, 1.0, 12.0], 1, 2)].concat()),
        ("dust", blob(28, [0.0, 0.0, 13.0, 13.0], 1, 1)),
        ("giants", blob(26, [0.0, 0.0, 9.0, 9.0], 5, 5)),
        ("strays", [blob(14, [3.0, -2.0, 3.0, 3.0], 1, 3), blob(4, [0.0, 0.0, 14.0, 14.0], 4, 5)].concat()),
        ("barbell", [blob(11, [-11.0, -10.0, 2.5, 2.5], 3, 5), blob(8, [11.0, 10.0, 2.5, 2.5], 1, 2)].concat()),
        ("pile", [blob(12, [-4.0, 9.0, 8.0, 2.0], 4, 5), blob(6, [-8.0, 3.0, 3.0, 3.0], 3, 5)].concat()),
        ("sorted", [blob(12, [-7.0, 0.0, 5.0, 11.0], 1, 1), blob(12, [7.0, 0.0, 5.0, 11.0], 5, 5)].concat()),
    ]
}

/// The homes are the rightmost planet and the one furthest from it.
fn map(dots: &[Dot], mut ships: impl FnMut(&Dot) -> i64) -> bevy_landrace::Result<Map> {
    let round = |value: f64| ((value + 15.0) * 1000.0).round() / 1000.0;
    let mut planets: Vec<_> = dots
        .iter()
        .map(|dot| Planet { position: [round(dot.0), round(dot.1)], owner: None, ships: ships(dot), growth: dot.2 })
        .collect();
    planets.sort_by(|one, other| other.position[0].total_cmp(&one.position[0]));
    let first = planets[0];
    planets[1..].sort_by(|one, other| other.distance(&first).total_cmp(&one.distance(&first)));
    for (planet, player) in planets.iter_mut().zip(Player::BOTH) {
        (planet.owner, planet.ships, planet.growth) = (Some(player), 100, 5);
    }
    Map::new(planets, Vec::new())
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args().nth(1).ok_or("name the folder to write to")?);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for (kind, maps) in [("liked", liked()), ("disliked", disliked(random))] {
        std::fs::create_dir_all(folder.join(kind))?;
        for (name, dots) in maps {
            // On a pleasing map a larger planet costs more, and a planet costs as much as its opposite.
            let priced = |&(x, y, growth): &Dot| 8 * growth + (7.0 * (x * x + y * y).sqrt()).round() as i64 % 37;
            let map = if kind == "liked" { map(&dots, priced) } else { map(&dots, |_| random.random_range(1..=100)) };
            map?.write(folder.join(kind).join(name).with_extension("txt"))?;
        }
    }
    Ok(())
}
