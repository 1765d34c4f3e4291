use std::fs;
use std::path::Path;

use bevy_landrace::planet_wars::{Map, PlanetWarsGenerator, Replay};
use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::command::{Outcome, assert_refuses, landrace, landrace_with};
use crate::fixtures::assert_says;

fn with_map() -> TempDir {
    let folder = tempdir().unwrap();
    PlanetWarsGenerator::default().liked[1].write(folder.path().join("map.txt")).unwrap();
    folder
}

#[test]
fn planets_writes_the_map_that_it_describes() {
    let folder = with_map();
    let bred = landrace(
        folder.path(),
        "planets --seed 1 --generations 2 --like . --out bred.txt --preview look.png --som som.png --json",
    )
    .json();
    let found = landrace(folder.path(), "inspect bred.txt --json").json();
    assert_eq!(
        (&bred["planets"], &bred["features"], &bred["evaluations"]),
        (&found["planets"], &found["features"], &json!(48))
    );
    assert_eq!(bred["front"][0]["map"], fs::read_to_string(folder.path().join("bred.txt")).unwrap());
    assert!(["look.png", "som.png"].iter().all(|name| image::open(folder.path().join(name)).is_ok()));
    assert!(landrace(folder.path(), "planets --paper --generations 2").stdout.parse::<Map>().is_ok());
}

#[test]
fn planets_takes_a_count_and_a_distance_and_names_its_judges() {
    let folder = with_map();
    let said = landrace(folder.path(), "planets --seed 1 --generations 1 --planets 9 --home-distance 10").stdout;
    assert_says(&said, &["1 generation,", "9 planets", "erratic bots (skirmishers", "strong bots (hard"]);
    let map: Map = said.parse().unwrap();
    assert!(map.planets().len() == 9 && (9.0..=11.0).contains(&map.planets()[0].distance(&map.planets()[1])));
}

#[test]
fn a_map_is_drawn_and_its_numbers_are_short() {
    let folder = with_map();
    assert_eq!(landrace(folder.path(), "render map.txt --preview map.png").status, 0);
    let drawn = image::open(folder.path().join("map.png")).unwrap().into_rgb8();
    assert_eq!(*drawn, *PlanetWarsGenerator::default().liked[1].preview().pixels().as_flattened());
    let (said, exact) =
        (landrace(folder.path(), "inspect map.txt").stdout, landrace(folder.path(), "inspect map.txt --json").json());
    for (name, number) in said.lines().skip(2).map(|line| line.split_at(30)) {
        let exact = exact["features"][name.trim().replace(' ', "_")].as_f64().unwrap();
        assert!(number.len() <= 10 && (number.parse::<f64>().unwrap() - exact).abs() <= 5e-4, "{name}{number}");
    }
}

#[test]
fn a_series_swaps_the_seats_and_counts_wins_by_bot_and_by_seat() {
    let folder = with_map();
    fs::write(folder.path().join("tilted.txt"), "P 0 0 1 900 5\nP 9 0 2 1 1\n").unwrap();
    for (arguments, wins, seat_wins, draws) in [
        ("map.txt easy hard --games 5", [0, 5], [2, 3], 0),
        ("tilted.txt easy hard --games 3", [2, 1], [3, 0], 0),
        ("map.txt berserker berserker --games 2 --turns 1", [0, 0], [0, 0], 2),
    ] {
        let found = landrace(folder.path(), &format!("match {arguments} --json")).json();
        assert_eq!(
            [&found["wins"], &found["seat_wins"], &found["draws"]],
            [&json!(wins), &json!(seat_wins), &json!(draws)]
        );
    }
    assert_says(
        landrace(folder.path(), "match map.txt easy hard --games 1").stdout,
        &["1 game, with 0 draws", "(hard) won 1"],
    );
    assert_says(landrace(folder.path(), "match map.txt easy hard --turns 1").stdout, &["after 1 turn,"]);
}

#[test]
fn a_bot_plays_the_same_game_through_the_protocol_from_either_seat() {
    let (folder, command) = (with_map(), |name| format!("'{}' bot {name}", env!("CARGO_BIN_EXE_landrace")));
    let direct = landrace(folder.path(), "match map.txt normal hard --json").json();
    let piped = landrace_with(
        folder.path(),
        "match map.txt --json --turn-time 60000 --playback game.txt",
        &[&command("normal"), &command("hard")],
    )
    .json();
    assert_eq!((&direct, &direct["winner"]), (&piped, &json!(2)));
    let [direct_expert, piped_expert] = ["expert".to_owned(), command("expert")]
        .map(|bot| landrace_with(folder.path(), "match map.txt --json --turn-time 60000 hard", &[&bot]).json());
    assert_eq!(direct_expert, piped_expert);
    assert_eq!(json!(Replay::read(folder.path().join("game.txt")).unwrap().frames().len() - 1), direct["turns"]);
}

#[cfg(target_os = "linux")]
fn against_script(folder: &Path, script: &str, options: &str) -> Outcome {
    fs::write(
        folder.join("bot.sh"),
        format!("sleep 600 & near=$!; setsid sleep 600 & echo $near $! $$ > pids\n{script}"),
    )
    .unwrap();
    let outcome = landrace_with(folder, &format!("match map.txt --json {options} easy"), &["sh bot.sh"]);
    for pid in fs::read_to_string(folder.join("pids")).unwrap().split_whitespace() {
        // A killed orphan may wait a moment to die, and longer to be reaped.
        let is_gone = || fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z "));
        assert!(
            (0..2000).any(|_| is_gone() || (std::thread::sleep(std::time::Duration::from_millis(5)), false).1),
            "{script} left {pid}"
        );
    }
    outcome
}

#[test]
#[cfg(target_os = "linux")]
fn a_bot_that_misbehaves_forfeits_and_leaves_no_process() {
    let folder = with_map();
    for (script, options, words) in [
        (
            "echo 'out of memory\nat line 3' >&2; exit 7",
            "--turn-time 300",
            ["never started", "crashed", "7", "out of memory"].as_slice(),
        ),
        ("sleep 600", "--turn-time 300", &["timed out"]),
        ("echo go; exit 3", "--turn-time 300", &["it crashed"]),
        ("yes '1 2 0'", "--turn-time 60000", &["flooded"]),
        ("yes | tr -d '\\n'", "", &["no order"]),
        ("echo hello; sleep 600", "", &["\"hello\"", "no order"]),
        ("echo -1 2 5; sleep 600", "", &["bad planet number"]),
        ("echo 0 2 5; echo go; sleep 600", "", &["does not own planet 0"]),
        ("echo 1 2 101; echo go; sleep 600", "", &["only 100"]),
    ] {
        let outcome = against_script(folder.path(), script, options);
        assert_eq!(
            (outcome.status, &outcome.json()["winner"], &outcome.json()["forfeits"][0]),
            (0, &json!(1), &json!(null)),
            "{script}"
        );
        assert_says(outcome.json()["forfeits"][1].as_str().unwrap(), words);
        assert!(!script.starts_with("echo go") || !outcome.stdout.contains("never started"));
    }
    let series = against_script(folder.path(), "exit 1", "--games 3").json();
    assert_eq!((&series["wins"], &series["games_forfeited"]), (&json!([3, 0]), &json!([0, 3])));
    // One that never reads, and chatters on standard error, is within the rules.
    assert_eq!(
        against_script(folder.path(), "yes oops >&2 & yes go", "--turn-time 60000").json()["forfeits"],
        json!([null, null])
    );
    assert_eq!(against_script(folder.path(), "kill -TERM $PPID; sleep 600", "--turn-time 60000").status, 143);
}

#[test]
fn a_mistake_with_a_map_or_a_bot_is_named() {
    let folder = with_map();
    fs::write(folder.path().join("bad.txt"), "P 1 1 1 1 1\nP 2 two 2 2 2\n").unwrap();
    fs::create_dir(folder.path().join("bare")).unwrap();
    assert_refuses(
        folder.path(),
        &[
            ("inspect bad.txt", 1, "bad.txt: line 2, column 5"),
            ("bad.txt", 1, "line 2"),
            ("match gone.txt easy easy", 1, "gone.txt"),
            ("match map.txt easy hrad", 1, "one of easy, normal, hard"),
            ("match map.txt hrad easy", 1, "the first bot is not built in, and the command \"hrad\" cannot be started"),
            ("match map.txt easy easy --games 0", 2, "--games"),
            ("match map.txt easy easy --games 2 --playback game.txt", 2, "--playback"),
            ("render map.txt --out map.png", 2, "only a --preview"),
            ("render map.txt --preview map.png --size 99", 2, "only a --preview"),
            ("planets --planets 1", 2, "from 2 to 50"),
            ("planets --home-distance NaN", 2, "from 3 to 30"),
            ("planets --paper --planets 20", 2, "lets it evolve"),
            ("match map.txt easy easy --playback map.txt", 2, "an input"),
            ("match map.txt easy ./bad.txt --playback bad.txt", 2, "an input"),
            ("bot hrad", 2, "one of easy"),
            ("planets --like bare", 1, "no Planet Wars map"),
            ("planets --out map.png", 2, ".txt"),
            ("planets --like . --out map.txt", 2, "an input"),
            ("planets --paper --features both", 2, "one set"),
        ],
    );
    assert_says(landrace_with(folder.path(), "match map.txt easy", &[""]).stderr, &["the second bot is empty"]);
}

#[test]
fn a_playback_never_replaces_a_bot_with_a_space_in_its_name() {
    let folder = with_map();
    let bot = folder.path().join("my bot.sh");
    fs::write(&bot, "echo go\n").unwrap();
    let outcome = landrace_with(folder.path(), "match map.txt easy", &["my bot.sh", "--playback", "my bot.sh"]);
    assert_eq!(outcome.status, 2);
    assert_says(outcome.stderr, &["an input"]);
    assert_eq!(fs::read_to_string(bot).unwrap(), "echo go\n");
}
