//! Planet Wars: its speed, the strength of `hard`, and how fair and lively bred maps are.

mod common;
#[path = "../tests/suite/judges.rs"]
mod judges;

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;

use bevy_landrace::planet_wars::{BuiltInBot, Game, Map, Player, Symmetry};
use bevy_landrace::prelude::*;
use common::{Row, percentile, seconds};
use judges::{Verdict, dreamer, gambler, judge};
use rayon::prelude::*;

fn main() {
    common::run_parts(&[
        ("features", features),
        ("games", games),
        ("searches", searches),
        ("strength", strength),
        ("fairness", fairness),
    ]);
}

/// The contest's 100 starter maps.
fn starter_files() -> Option<Vec<PathBuf>> {
    let folder = common::corpus()?.join("planet_wars/maps/starter");
    Some((1..=100).map(|number| folder.join(format!("map{number}.txt"))).collect())
}

fn starters() -> Option<Vec<Map>> {
    Some(starter_files()?.iter().map(|file| Map::read(file).unwrap()).collect())
}

fn features() {
    let Some(files) = starter_files() else { return };
    let texts: Vec<_> = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let pass =
        |_| seconds(|| texts.iter().for_each(|text| _ = black_box(text.parse::<Map>().unwrap().features()))) * 1e4;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/planet_features.py");
    let round = |_| {
        let said =
            String::from_utf8(Command::new("python3").arg(script).args(&files).output().unwrap().stderr).unwrap();
        let theirs = 1e3 * said.split(' ').next().and_then(|number| number.parse::<f64>().ok()).expect(&said);
        (percentile(&(0..100).map(pass).collect::<Vec<_>>(), 0.5), theirs)
    };
    let (ours, theirs): (Vec<_>, Vec<_>) = (0..7).map(round).unzip();
    let (ours, theirs) = (percentile(&ours, 0.5), percentile(&theirs, 0.5));
    Row::new("From a map's text to its features", format!("{ours:.1} µs"))
        .faster(theirs / ours, format!("NetworkX: {theirs:.0} µs"))
        .target("100×", theirs >= 100.0 * ours)
        .print("The contest's 100 starter maps; median of seven rounds");
}

fn games() {
    let Some(maps) = starters() else { return };
    let (simple, mut rates) = (&BuiltInBot::ALL[3..], Vec::new());
    for (first, second) in simple.iter().flat_map(|first| simple.iter().map(move |second| (first, second))) {
        let play = |map| Game::new(map).play([&mut *first.seeded(1), &mut *second.seeded(2)], |_| {});
        rates.push(100.0 / seconds(|| maps.iter().map(play).collect::<Vec<_>>()));
    }
    let (overall, slowest) = (1.0 / common::mean(rates.iter().map(|rate| 1.0 / rate)), percentile(&rates, 0.0));
    Row::new("Whole games a second", format!("{overall:.0} (the slowest pairing {slowest:.0})"))
        .target("2,000", slowest >= 2000.0)
        .print("One core; every pair of simple bots on those maps");
}

fn bred(settings: PlanetSettings) -> Map {
    PlanetSearch::new(&PlanetWarsGenerator::default(), settings).unwrap().finish().unwrap().map
}

fn searches() {
    for (name, settings, most) in [
        ("A default map", PlanetSettings::default(), 2.0),
        ("A map with no symmetry", PlanetSettings::default().symmetry(Symmetry::None), 2.0),
        ("A `--paper` map", PlanetSettings::paper(), 1.0),
    ] {
        let times: Vec<_> = (1..=5).map(|seed| seconds(|| bred(settings.clone().seed(seed)))).collect();
        let median = percentile(&times, 0.5);
        Row::new(name, format!("{median:.2} s"))
            .target(&format!("{most} s"), median <= most)
            .print("Two cores; median of five seeds");
    }
}

fn strength() {
    let Some(maps) = starters() else { return };
    let wins = |other: BuiltInBot, seat: Player| {
        let is_won = |(seed, map): &(usize, &Map)| {
            let [mut first, mut second] =
                Player::BOTH.map(|player| if player == seat { BuiltInBot::Hard } else { other }.seeded(*seed as u64));
            Game::new(map).play([&mut *first, &mut *second], |_| {}).winner == Some(seat)
        };
        maps.par_iter().enumerate().filter(is_won).count()
    };
    let others = BuiltInBot::ALL.iter().filter(|&&bot| bot != BuiltInBot::Hard);
    let fewest = others.flat_map(|&other| Player::BOTH.map(|seat| wins(other, seat))).min().unwrap();
    Row::new("Wins of `hard`", format!("{fewest} of 100"))
        .target("95", fewest >= 95)
        .print("The fewest against any other built-in bot, from either seat, on the starter maps");
}

/// The median lead changes and reconquests.
fn medians(verdicts: &[Verdict]) -> [f64; 2] {
    let measures: [fn(&Verdict) -> f64; 2] = [|verdict| verdict.lead_changes, |verdict| verdict.reconquests];
    measures.map(|measure| percentile(&verdicts.iter().map(measure).collect::<Vec<_>>(), 0.5))
}

fn fairness() {
    let Some(starters) = starters() else { return };
    let twenty = |settings: PlanetSettings| (1..=20).map(|seed| bred(settings.clone().seed(seed))).collect::<Vec<_>>();
    let asymmetric = PlanetSettings::default().symmetry(Symmetry::None);
    let kinds = [
        ("Evolved maps, point symmetry", twenty(PlanetSettings::default()), true),
        ("Evolved maps, no symmetry", twenty(asymmetric.clone()), true),
        ("Unevolved, no symmetry", twenty(asymmetric.generations(0)), false),
        ("Unevolved, with no twin planets", twenty(PlanetSettings::paper().generations(0)), false),
    ];
    for (name, bot) in [("gambler", gambler as fn(_) -> _), ("dreamer", dreamer)] {
        let judged = |maps: &[Map], games| maps.par_iter().map(|map| judge(map, bot, games)).collect::<Vec<_>>();
        let usual = medians(&judged(&starters, 20));
        for (kind, maps, is_evolved) in &kinds {
            let verdicts = judged(maps, 100);
            let fair = verdicts.iter().filter(|verdict| (0.35..=0.65).contains(&verdict.first_seat)).count();
            let [leads, reconquests] = medians(&verdicts);
            let row =
                Row::new(*kind, format!("{fair} of 20 fair; {leads:.1} lead changes, {reconquests:.1} reconquests"))
                    .beside(format!("Starter maps: {:.1}, {:.1}", usual[0], usual[1]));
            let is_met = fair >= 16 && leads > usual[0] && reconquests > usual[1];
            if *is_evolved { row.target("16 fair, and livelier", is_met) } else { row }
                .print(&format!("100 games a map between two of the {name}; medians"));
        }
    }
}
