//! Other projects' files, which are not in this repository. `LANDRACE_CORPUS` names their folder.

use std::path::PathBuf;

use bevy_landrace::planet_wars::{self, Game, Order, Player, Replay};
use serde_json::{Map, Value, json};

use crate::command::{assert_reports, landrace, landrace_with};

pub fn corpus(part: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("LANDRACE_CORPUS").expect("set LANDRACE_CORPUS")).join(part).canonicalize().unwrap()
}

/// Each file, with the options to read it by and what other readers found in it.
fn readable() -> Vec<(String, Value)> {
    let all: Map<_, _> = serde_json::from_slice(&std::fs::read(corpus("heightmaps/expected.json")).unwrap()).unwrap();
    let with_options = |(name, facts): (String, Value)| match facts["options"]["encoding"].as_str() {
        Some(encoding) => (format!("{name} --encoding {encoding}"), facts),
        None => (name, facts),
    };
    let files: Vec<_> = all.into_iter().map(with_options).collect();
    assert_eq!(files.len(), 30);
    files
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn heightmaps_read_as_other_readers_read_them() {
    for (file, facts) in readable() {
        let probes = facts["probes"].as_array().unwrap();
        let at: String = probes.iter().map(|probe| format!(" --at {},{}", probe[0], probe[1])).collect();
        let found = landrace(&corpus("heightmaps"), &format!("inspect {file} --json {at}")).json();
        for key in ["width", "height", "nodata_cells"] {
            assert_eq!(found[key], facts[key], "{file}: {key}");
        }
        // JPEG decoders may round differently.
        let slack = if file.ends_with(".jpg") { 2.0 } else { 2e-4 };
        let summary = ["min", "max", "mean"].map(|key| (&found[key], &facts[key]));
        for (found, known) in
            summary.into_iter().chain(found["at"].as_array().unwrap().iter().zip(probes.iter().map(|probe| &probe[2])))
        {
            assert!((found.as_f64().unwrap() - known.as_f64().unwrap()).abs() <= slack, "{file}: {found} for {known}");
        }
    }
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn awkward_files_are_read_as_they_should_be() {
    let all = json_at(corpus("awkward_files/expected.json"));
    assert_eq!(all.as_object().unwrap().len(), 24);
    let numbers = |value: &Value| -> Vec<_> {
        value.as_array().map_or_else(|| vec![value.as_f64()], |all| all.iter().map(Value::as_f64).collect())
    };
    for (file, known) in all.as_object().unwrap() {
        let mut options: String = known["options"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|word| format!(" {}", word.as_str().unwrap()))
            .collect();
        options.extend(known.get("at").map(|at| format!(" --at {},{}", at[0], at[1])));
        let found = landrace(&corpus("awkward_files"), &format!("inspect {file} --slope 30 --json {options}")).json();
        for (key, wanted) in known.as_object().unwrap() {
            let slack = |wanted: f64| match key.as_str() {
                "width" | "height" | "nodata_cells" => 0.0,
                "extent" => 0.015 * wanted,
                "accessible" => 0.03,
                _ => 0.001 * wanted.abs(),
            };
            let wanted = match key.as_str() {
                "note" | "options" | "or_says" => continue,
                "at" => &wanted[2],
                _ => wanted,
            };
            let is_right = |(found, wanted): (Option<f64>, Option<f64>)| {
                found.zip(wanted).map_or(found == wanted, |(found, wanted)| (found - wanted).abs() <= slack(wanted))
            };
            assert!(
                found.get(key).is_some() && numbers(&found[key]).into_iter().zip(numbers(wanted)).all(is_right),
                "{file}: {key} is {}",
                found[key]
            );
        }
    }
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn real_samples_breed_levels_that_meet_the_goal() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("level.r32");
    let alone = readable().into_iter().filter(|(_, facts)| facts["patch_sample"] == true).map(|(file, _)| file);
    for samples in alone.chain(["ogre_terrain.png scrawk_heights.raw".to_owned(), ".".to_owned()]) {
        let answer =
            landrace(&corpus("heightmaps"), &format!("patches {samples} --seed 1 --json --out {}", out.display()))
                .json();
        assert_eq!(answer["goal_met"], json!(true), "{samples}");
        assert_reports(&answer, &out, 58.0);
    }
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn programs_have_the_heights_and_the_counts_that_numpy_gives() {
    let folder = tempfile::tempdir().unwrap();
    let programs: Vec<Value> =
        serde_json::from_slice(&std::fs::read(corpus("programs/expected.json")).unwrap()).unwrap();
    assert_eq!(programs.len(), 15);
    for known in programs {
        let (text, probes) = (known["program"].as_str().unwrap(), known["probes"].as_array().unwrap());
        assert_eq!(landrace_with(folder.path(), "render --out a.r32 --program", &[text]).status, 0);
        let at: String = probes.iter().map(|probe| format!(" --at {},{}", probe[0], probe[1])).collect();
        let found = landrace(folder.path(), &format!("inspect a.r32 --json {at}")).json();
        for (found, probe) in found["at"].as_array().unwrap().iter().zip(probes) {
            let (found, known) = (found.as_f64().unwrap(), probe[2].as_f64().unwrap());
            assert!((found - known).abs() <= 1e-7 * known.abs(), "{text}: {found} for {known}");
        }
        for (slope, counts) in known["slopes"].as_object().into_iter().flatten() {
            let found =
                landrace(folder.path(), &format!("inspect a.r32 --json --slope {slope} --cell-size {}", 10.0 / 127.0))
                    .json();
            for key in ["accessible_cells", "edge_cells"] {
                assert_eq!(found[key], counts[key], "{text}: {key} at {slope}");
            }
        }
    }
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn a_real_population_prints_back_as_it_was_written() {
    let text = std::fs::read_to_string(corpus("programs/population.txt")).unwrap();
    assert_eq!(
        text.lines()
            .filter(|&line| line.parse::<bevy_landrace::programs::Program>().unwrap().to_string() == line)
            .count(),
        500
    );
}

fn json_at(path: impl AsRef<std::path::Path>) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Plays a recorded game's orders, checking the planets after each turn.
fn replayed(recorded: &Value) -> (Game, Replay) {
    let map: planet_wars::Map = recorded["map"].as_str().unwrap().parse().unwrap();
    let (mut game, mut replay) = (Game::new(&map), Replay::new(&map));
    for turn in recorded["turns"].as_array().unwrap() {
        assert_eq!(game.outcome(), None);
        let given: Vec<(usize, usize, usize, i64)> = serde_json::from_value(turn["orders"].clone()).unwrap();
        let of = |seat| {
            given
                .iter()
                .filter(|order| order.0 == seat)
                .map(|&(_, source, destination, ships)| Order { source, destination, ships })
                .collect::<Vec<_>>()
        };
        game.advance([Ok(&of(1)), Ok(&of(2))]);
        let planets: Vec<_> =
            game.planets().iter().map(|planet| (Player::number(planet.owner), planet.ships)).collect();
        assert_eq!(json!(planets), turn["planets"], "turn {}", game.turn());
        replay.record(&game);
    }
    (game, replay)
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn the_contests_games_replay_turn_by_turn() {
    let mut turns = 0;
    for file in std::fs::read_dir(corpus("planet_wars/games")).unwrap() {
        let recorded = json_at(file.unwrap().path());
        let (game, _) = replayed(&recorded);
        assert_eq!(json!(Player::number(game.outcome().unwrap().winner)), recorded["winner"]);
        turns += game.turn();
    }
    assert_eq!(turns, 5971);
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn the_contests_playback_is_the_one_that_we_record() {
    let (_, ours) = replayed(&json_at(corpus("planet_wars/games/04_map7_Dual_Rage.json")));
    // The server lists a turn's new fleets in the order in which the bots happened to answer.
    let sorted = |replay: &Replay| {
        let lines = |frame: &planet_wars::Map| {
            frame.to_string().lines().map(String::from).collect::<std::collections::BTreeSet<_>>()
        };
        replay.frames().iter().map(|frame| (frame.fleets().len(), lines(frame))).collect::<Vec<_>>()
    };
    assert_eq!(sorted(&Replay::read(corpus("planet_wars/playback-of-game-04.txt")).unwrap()), sorted(&ours));
}

#[test]
#[ignore = "needs LANDRACE_CORPUS"]
fn features_are_those_that_networkx_gives() {
    let all = json_at(corpus("planet_wars/features.json"));
    assert_eq!(all.as_object().unwrap().len(), 175);
    for (name, known) in all.as_object().unwrap() {
        let found = json!(planet_wars::Map::read(corpus("planet_wars/maps").join(name)).unwrap().features());
        for (key, known) in known.as_object().unwrap() {
            assert!((found[key].as_f64().unwrap() - known.as_f64().unwrap()).abs() < 1e-9, "{name}: {key}");
        }
    }
}
