//! Planet Wars: its speed, the strength of `hard`, and how fair and lively bred maps are.
//!
//! It needs `LANDRACE_CORPUS` for the contest's maps, and `pip install -r benches/peers/requirements.txt`.

mod common;
#[path = "../tests/suite/judges.rs"]
mod judges;

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;

use bevy_landrace::planet_wars::{BuiltInBot, Game, Map, Player, Symmetry};
use bevy_landrace::prelude::*;
use common::{percentile, seconds};
use judges::{Verdict, dreamer, gambler, judge};
use rayon::prelude::*;

fn main() {
    for (name, bench) in [
        ("features", features as fn()),
        ("games", games),
        ("searches", searches),
        ("strength", strength),
        ("fairness", fairness),
    ] {
        if common::is_wanted(name) {
            bench();
        }
    }
}

fn starter_files() -> Vec<PathBuf> {
    (1..=100).map(|number| common::corpus().join(format!("planet_wars/maps/starter/map{number}.txt"))).collect()
}

fn starters() -> Vec<Map> {
    starter_files().iter().map(|file| Map::read(file).unwrap()).collect()
}

/// Both sides start from the map's text.
fn features() {
    let texts: Vec<_> = starter_files().iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let pass =
        |_| seconds(|| texts.iter().for_each(|text| _ = black_box(text.parse::<Map>().unwrap().features()))) * 1e4;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/planet_features.py");
    let round = |_| {
        let said =
            String::from_utf8(Command::new("python3").arg(script).args(starter_files()).output().unwrap().stderr)
                .unwrap();
        let theirs = 1e3 * said.split(' ').next().and_then(|number| number.parse::<f64>().ok()).expect(&said);
        (percentile(&(0..100).map(pass).collect::<Vec<_>>(), 0.5), theirs)
    };
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..7).map(round).unzip();
    let (ours, theirs) = (percentile(&ours, 0.5), percentile(&theirs, 0.5));
    println!("features: {ours:.1} µs a map, {:.0}× NetworkX's {theirs:.0} µs", theirs / ours);
}

fn games() {
    let (maps, simple, mut rates, mut turns) = (starters(), &BuiltInBot::ALL[3..], Vec::new(), 0);
    for (first, second) in simple.iter().flat_map(|first| simple.iter().map(move |second| (first, second))) {
        let play = |map| Game::new(map).play([&mut *first.seeded(1), &mut *second.seeded(2)], |_| turns += 1);
        rates.push(100.0 / seconds(|| maps.iter().map(play).collect::<Vec<_>>()));
    }
    let overall = 25.0 / rates.iter().map(|rate| 1.0 / rate).sum::<f64>();
    println!(
        "games a second on one core: {overall:.0}, of {} turns; the slowest pairing {:.0}",
        turns / 2500,
        percentile(&rates, 0.0)
    );
}

fn bred(settings: PlanetSettings) -> Map {
    PlanetSearch::new(&PlanetWarsGenerator::default(), settings).unwrap().finish().unwrap().map
}

fn searches() {
    for (name, settings) in [
        ("default", PlanetSettings::default()),
        ("no symmetry", PlanetSettings::default().symmetry(Symmetry::None)),
        ("paper", PlanetSettings::paper()),
    ] {
        let times: Vec<_> = (1..=5).map(|seed| seconds(|| bred(settings.clone().seed(seed)))).collect();
        println!("{name}: median {:.2} s", percentile(&times, 0.5));
    }
}

fn strength() {
    let maps = starters();
    for &other in BuiltInBot::ALL.iter().filter(|&&bot| bot != BuiltInBot::Hard) {
        let wins = Player::BOTH.map(|seat| {
            let is_won = |(seed, map): &(usize, &Map)| {
                let [mut first, mut second] = Player::BOTH
                    .map(|player| if player == seat { BuiltInBot::Hard } else { other }.seeded(*seed as u64));
                Game::new(map).play([&mut *first, &mut *second], |_| {}).winner == Some(seat)
            };
            maps.par_iter().enumerate().filter(is_won).count()
        });
        println!("hard against {}: {} and {} of 100 from the two seats", other.name(), wins[0], wins[1]);
    }
}

fn fairness() {
    let twenty = |settings: PlanetSettings| (1..=20).map(|seed| bred(settings.clone().seed(seed))).collect::<Vec<_>>();
    let asymmetric = PlanetSettings::default().symmetry(Symmetry::None);
    let kinds = [
        ("evolved, no symmetry", twenty(asymmetric.clone())),
        ("unevolved, no symmetry", twenty(asymmetric.generations(0))),
        ("unevolved, with no twins", twenty(PlanetSettings::paper().generations(0))),
        ("evolved, point symmetry", twenty(PlanetSettings::default())),
        ("starter maps", starters()),
    ];
    for (name, bot, games) in [("gambler", gambler as fn(_) -> _, 100), ("dreamer", dreamer, 100)] {
        for (kind, maps) in &kinds {
            // The starter maps are symmetric, and are there only for the medians.
            let verdicts: Vec<_> =
                maps.par_iter().map(|map| judge(map, bot, if maps.len() > 20 { games / 5 } else { games })).collect();
            let median =
                |measure: fn(&Verdict) -> f64| percentile(&verdicts.iter().map(measure).collect::<Vec<_>>(), 0.5);
            let fair = verdicts.iter().filter(|verdict| (0.35..=0.65).contains(&verdict.first_seat)).count();
            let fair = if maps.len() > 20 { String::new() } else { format!("{fair} of 20 fair, ") };
            println!(
                "{name}, {kind}: {fair}median {:.1} lead changes and {:.1} reconquests",
                median(|verdict| verdict.lead_changes),
                median(|verdict| verdict.reconquests)
            );
        }
    }
}
