//! `landrace battlefield`, and `landrace match` on its recipe.

use bevy_landrace::planet_wars::{BuiltInBot, Player};
use bevy_landrace::prelude::*;
use serde_json::json;
use tempfile::tempdir;

use crate::battlefields::DUEL;
use crate::command::{assert_refuses, assert_reports, landrace, landrace_with};
use crate::fixtures::{assert_says, hills};

#[test]
fn battlefield_writes_the_librarys_level_and_tells_what_is_on_it() {
    let (folder, field) = (tempdir().unwrap(), &DUEL.battlefield);
    let outcome = landrace(folder.path(), "battlefield --seed 1 --size 193 --out a.r32 --preview look.png --json");
    let answer = outcome.json();
    assert_eq!((outcome.status, &answer["goal_met"], &answer["symmetry"]), (0, &json!(true), &json!("point")));
    assert_reports(&answer, &folder.path().join("a.r32"), 58.0);
    assert!(Heightmap::read(folder.path().join("a.r32")).unwrap().values() == DUEL.level.heightmap().values());
    assert_eq!(answer["resources"], json!(field.resources.iter().map(|found| found.place).collect::<Vec<_>>()));
    assert_eq!(answer["ramps"], json!(field.ramps().map(|ramp| ramp.centre).collect::<Vec<_>>()));
    let keys = ["accessible", "territory", "walk", "openness", "obstacles"];
    assert!(keys.iter().all(|key| answer["layout"][key].is_number()) && answer["play"]["dynamism"].is_f64());
    let ([column, row], preview) = (field.resources[0].place, image::open(folder.path().join("look.png")).unwrap());
    assert_eq!(preview.to_rgb8().get_pixel(column as u32, row as u32).0, [255, 214, 64]);
}

#[test]
fn a_battlefield_of_a_users_sample_is_rendered_again_from_its_recipe() {
    let folder = tempdir().unwrap();
    hills(200, 180, 4).write(folder.path().join("downs.png")).unwrap();
    let options = "--seed 2 --size 129 --players 4 --symmetry mirror --resources 2 --tiers 2";
    let outcome = landrace(folder.path(), &format!("battlefield downs.png {options} --out a.r32 --out a.ron"));
    assert_says(outcome.stdout, &["mirror", "resources   8"]);
    assert_eq!(landrace(folder.path(), "render a.ron --out b.r32").status, 0);
    assert!(std::fs::read(folder.path().join("a.r32")).unwrap() == std::fs::read(folder.path().join("b.r32")).unwrap());
    let inspected = landrace(folder.path(), "inspect a.ron --json").json();
    assert_eq!((inspected["resources"].as_array().unwrap().len(), &inspected["symmetry"]), (8, &json!("mirror")));
    assert_refuses(folder.path(), &[("match a.ron hard normal", 1, "2 for a game of Planet Wars")]);
}

#[test]
fn match_plays_a_duel_by_its_walks_and_tells_outside_bots_why_not() {
    let folder = tempdir().unwrap();
    Recipe::from(DUEL.recipe.clone()).write(folder.path().join("a.ron")).unwrap();
    let answer = landrace(folder.path(), "match a.ron hard bully --playback game.txt --json").json();
    let [mut hard, mut bully] = [BuiltInBot::Hard, BuiltInBot::Bully].map(|bot| bot.seeded(0));
    let mut game = DUEL.battlefield.game().unwrap();
    let winner = game.play([&mut *hard, &mut *bully], |_| ()).winner;
    assert_eq!([&answer["winner"], &answer["turns"]], [&json!(Player::number(winner)), &json!(game.turn())]);
    assert!(bevy_landrace::planet_wars::Replay::read(folder.path().join("game.txt")).is_ok());

    let outcome = landrace_with(folder.path(), "match a.ron hard", &["python3 MyBot.py"]);
    assert_eq!(outcome.status, 1);
    assert_says(outcome.stderr, &["as long as the walk", "coordinates"]);
}

#[test]
fn mistakes_are_named() {
    let folder = tempdir().unwrap();
    std::fs::copy(crate::recipes::fixture("program.ron"), folder.path().join("program.ron")).unwrap();
    let mistakes = [
        ("battlefield --players 8 --size 65", 2, "at least"),
        ("battlefield --players 5 --symmetry point", 2, "rotation or none"),
        ("battlefield --symmetry spiral", 2, "mirror"),
        ("battlefield missing.png", 1, "missing.png"),
        ("match program.ron hard normal", 1, "landrace battlefield"),
    ];
    assert_refuses(folder.path(), &mistakes);
}
