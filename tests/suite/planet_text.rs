use bevy_landrace::Error;
use bevy_landrace::planet_wars::{BuiltInBot, Game, Map, Planet, PlanetWarsGenerator, Player, Replay};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::json;

use crate::fixtures::assert_says;

const CLEAN: &str = "P 0.30000000000000004 2.5 1 100 5\nP 12 -7.25 2 30 0\nF 2 8 1 0 16 3\n";

#[test]
fn a_map_reads_the_same_however_it_was_saved() {
    let (folder, clean) = (tempfile::tempdir().unwrap(), CLEAN.parse::<Map>().unwrap());
    assert_eq!(clean.to_string(), CLEAN);
    let untidy = format!(
        "\u{feff}# a map, née duel\r\n\r\n{}",
        CLEAN.replace(' ', " \t ").replace('.', ",").replace('\n', " # note\r\n\r\n").replace("100", "100,0")
    );
    for bytes in [
        untidy.clone().into_bytes(),
        untidy.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        untidy.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ] {
        std::fs::write(folder.path().join("map.txt"), bytes).unwrap();
        assert_eq!(Map::read(folder.path().join("map.txt")).unwrap(), clean);
    }
    assert_eq!(
        clean.seen_by(Player::Two).to_string(),
        CLEAN.replace(" 1 100", " 2 100").replace(" 2 30", " 1 30").replace("F 2", "F 1")
    );
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    for (third, words) in [
        ("P 1 2 0 5", "has 4 values"),
        ("Q 1 2 0 5 1", "starts with P"),
        ("P 1 north 0 5 1", "y must be a number"),
        ("P NaN 1 0 5 1", "x is NaN"),
        ("P 1 2 3 5 1", "0, 1 or 2"),
        ("P 1 2 0 -5 1", "whole number"),
        ("P 1 2 0 5.5 1", "whole number"),
        ("P 1 2 0 1,000 1", "thousands"),
        ("P 1 2 0 99999999999999999999 1", "too large"),
        ("P 1 2 0 5 9999999", "growth is 9999999"),
        ("F 0 5 0 1 3 2", "1 or 2"),
        ("F 1 5 0 2 3 2", "destination is 2"),
        ("F 1 5 0 1 3 0", "remaining is 0"),
    ] {
        let error = format!("P 0 0 1 9 1\n\n{third}\nP 5 5 2 9 1").parse::<Map>().unwrap_err();
        assert!(matches!(error, Error::Syntax { line: 3, .. }), "{error}");
        assert_says(error, &[words]);
    }
    assert_says("# nothing".parse::<Map>().unwrap_err(), &["planets is 0"]);
    assert_says("P 0 0 0 1 1\n".repeat(501).parse::<Map>().unwrap_err(), &["line 501", "500 planets"]);
    assert_says("P 0 0 1 1000000000000000 1\n".repeat(3).parse::<Map>().unwrap_err(), &["ships in all"]);
}

fn recorded() -> Replay {
    let map = &PlanetWarsGenerator::default().liked[0];
    let mut replay = Replay::new(map);
    Game::new(map)
        .with_turns(0, 20)
        .play([&mut *BuiltInBot::Bully.seeded(0), &mut *BuiltInBot::Random.seeded(0)], |game| replay.record(game));
    replay
}

#[test]
fn a_playback_ends_each_turn_with_a_colon_and_is_read_with_or_without_the_last() {
    let (replay, mut game) = (recorded(), Game::new(&"P 0 0 1 9 1\nP 2.5 0 2 9 2".parse().unwrap()));
    let text = replay.to_string();
    assert!(text.parse() == Ok(replay.clone()) && format!("{}\r\n", text.trim_end_matches(':')).parse() == Ok(replay));
    let mut short = Replay::new(game.map());
    game.advance([Ok(&["0 1 4".parse().unwrap()]), Ok(&[])]);
    short.record(&game);
    assert_eq!(short.to_string(), "0,0,1,9,1:2.5,0,2,9,2|1.6,2.11,1.4.0.1.3.2:");
    assert_says("0,0,1,9,1:2.5,0,2,9,2|1.6".parse::<Replay>().unwrap_err(), &["column 23", "cut off"]);
}

#[test]
fn damaged_maps_and_playbacks_are_refused_or_print_back() {
    let (random, playback) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), recorded().to_string());
    let mut damaged = |text: &str| {
        let (at, piece) = (
            random.random_range(0..text.len()),
            ["", "-", "9999999999", ".", ",", ":", "|", "\n", "é", "e9", " "][random.random_range(0..11)],
        );
        format!("{}{piece}{}", &text[..at], &text[(at + random.random_range(0..3)).min(text.len())..])
    };
    let maps = (0..3000)
        .filter_map(|_| damaged(CLEAN).parse::<Map>().ok())
        .inspect(|map| assert_eq!(map.to_string().parse().as_ref(), Ok(map)))
        .count();
    let replays = (0..500)
        .filter_map(|_| damaged(&playback).parse::<Replay>().ok())
        .inspect(|replay| assert!(replay.to_string().parse().as_ref() == Ok(replay)))
        .count();
    assert!((100..2900).contains(&maps) && (20..480).contains(&replays));
}

#[test]
fn features_of_a_small_map_are_those_worked_by_hand() {
    // A chain of three whose outer circles just touch, and a pair far away.
    let map: Map = "P 0 0 1 10 1\nP 3 0 0 20 2\nP 6 0 0 30 3\nP 0 40 2 40 4\nP 3 40 0 50 5".parse().unwrap();
    assert_eq!(map.influence_graph(), [[0, 1], [0, 2], [1, 2], [3, 4]]);
    let found = json!(map.features());
    for (key, value) in [
        ("components", 2.0),
        ("degree_mean", 1.6),
        ("density", 0.4),
        ("clustering", 0.6),
        ("size_mean", 3.0),
        ("size_ships_correlation", 1.0),
        ("size_betweenness_correlation", 0.0),
        ("size_degree_correlation", -0.75_f64.sqrt()),
    ] {
        assert!((found[key].as_f64().unwrap() - value).abs() < 1e-12, "{key}");
    }
    // Only the middle planet of the five lies between any others, and only it is large.
    let bridged: Map = "P 0 0 0 1 1\nP 1 0 0 1 1\nP 4 0 0 1 5\nP 7 0 0 1 1\nP 8 0 0 1 1".parse().unwrap();
    assert!((bridged.features().size_betweenness_correlation - 1.0).abs() < 1e-12);
}

#[test]
fn copies_of_a_map_far_apart_have_its_graph_features() {
    let one = &PlanetWarsGenerator::default().liked[3];
    let moved = |copy: u8| {
        one.planets().iter().map(move |planet| Planet {
            position: [planet.position[0] + 512.0 * f64::from(copy), planet.position[1]],
            ..*planet
        })
    };
    let (one, many) =
        (json!(one.features()), json!(Map::new((0..7).flat_map(moved).collect(), Vec::new()).unwrap().features()));
    assert_eq!(many["components"].as_u64(), one["components"].as_u64().map(|components| 7 * components));
    for key in
        ["degree_mean", "clustering", "size_betweenness_correlation", "size_degree_correlation", "size_assortativity"]
    {
        assert!((many[key].as_f64().unwrap() - one[key].as_f64().unwrap()).abs() < 1e-9, "{key}");
    }
}

#[test]
fn features_are_finite_on_degenerate_maps() {
    for text in [
        "P 0 0 1 5 2\nP 1 1 2 5 2",
        "P 3 3 0 0 0\nP 3 3 0 0 0\nP 3 3 0 0 0",
        "P -1e6 0 1 1000000000000000 1000000\nP 1e6 1e-300 2 0 0",
    ] {
        let map: Map = text.parse().unwrap();
        assert!(json!(map.features()).as_object().unwrap().values().all(|value| value.as_f64().is_some()), "{text}");
        assert_eq!(map.preview().size(), [640, 640]);
    }
}
