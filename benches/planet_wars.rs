//! Planet Wars: its speed, the strength of `hard` and `expert`, and how fair and lively bred maps are.

mod common;
#[path = "../tests/suite/judges.rs"]
mod judges;

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;

use bevy_landrace::planet_wars::{Bot, BuiltInBot, Game, Map, Order, Player, Symmetry};
use bevy_landrace::prelude::*;
use common::{Row, percentile, seconds};
use judges::{Verdict, dreamer, gambler, judge, twinned_share};
use rayon::prelude::*;

fn main() {
    common::run_parts(&[
        ("features", features),
        ("games", games),
        ("searches", searches),
        ("strength", strength),
        ("expert", expert),
        ("fairness", fairness),
        ("seats", seats),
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
    let (simple, mut rates) = (&BuiltInBot::ALL[3..8], Vec::new());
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
        let times: Vec<_> = (1..=15).map(|seed| seconds(|| bred(settings.clone().seed(seed)))).collect();
        let median = percentile(&times, 0.5);
        Row::new(name, format!("{median:.2} s (worst {:.1})", percentile(&times, 1.0)))
            .target(&format!("{most} s"), median <= most)
            .print("Two cores; median of 15 seeds");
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
    let others = BuiltInBot::ALL.iter().filter(|bot| ![BuiltInBot::Hard, BuiltInBot::Expert].contains(bot));
    let fewest = others.flat_map(|&other| Player::BOTH.map(|seat| wins(other, seat))).min().unwrap();
    Row::new("Wins of `hard`", format!("{fewest} of 100"))
        .target("95", fewest >= 95)
        .print("The fewest against any other built-in bot but `expert`, from either seat, on the starter maps");
}

/// The seat that won with `expert` in the first seat and `hard` in the second, then the other way round. Also the
/// milliseconds of each of `expert`'s turns.
fn pairing(map: &Map) -> ([Option<Player>; 2], Vec<f64>) {
    let mut times = Vec::new();
    let winners = Player::BOTH.map(|seat| {
        let (mut expert, mut hard) = (BuiltInBot::Expert.seeded(0), BuiltInBot::Hard.seeded(0));
        let mut timed = |game: &Game, player, orders: &mut Vec<Order>| {
            times.push(1e3 * seconds(|| expert.give_orders(game, player, orders).unwrap()));
            Ok(())
        };
        let mut bots: [&mut dyn Bot; 2] = [&mut timed, &mut *hard];
        bots.rotate_left(seat.index());
        Game::new(map).play(bots, |_| {}).winner
    });
    (winners, times)
}

fn expert() {
    let Some((corpus, starters)) = common::corpus().zip(starters()) else { return };
    // It was tuned on the first 35 maps of the finals and the first 25 starter maps.
    let of_finals =
        |number| Map::read(corpus.join(format!("planet_wars/maps/finals-1/map_finals-1_{number}.txt"))).unwrap();
    let contest = Vec::from_iter((46..=75).map(of_finals).chain(starters[80..].iter().cloned()));
    let ours = Vec::from_iter((101..=130).map(|seed| bred(PlanetSettings::default().seed(seed))));
    let mut times = Vec::new();
    for (name, maps) in [("the contest's maps", contest), ("our default maps", ours)] {
        let pairings: Vec<_> = maps.par_iter().map(pairing).collect();
        let count = |winners: [Option<Player>; 2]| {
            pairings.iter().flat_map(|own| own.0.into_iter().zip(winners)).filter(|(one, other)| one == other).count()
        };
        let [first, second] = Player::BOTH.map(Some);
        let [wins, losses, draws] = [[first, second], [second, first], [None; 2]].map(count);
        let share = 100.0 * wins as f64 / (wins + losses) as f64;
        Row::new(
            format!("`expert` against `hard` on {name}"),
            format!("{share:.0}% of decided games ({wins}–{losses}–{draws})"),
        )
        .target("65%", share >= 65.0)
        .print(&format!("Wins, losses and draws from both seats, on {} maps that it was not tuned on", maps.len()));
        times.extend(pairings.into_iter().flat_map(|own| own.1));
    }
    let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(&times, share));
    Row::new("A turn of `expert`", format!("{worst:.0} ms (median {median:.1}, 99th percentile {tail:.0})"))
        .target("100 ms", worst <= 100.0)
        .print("The slowest in those games, with two running at once");
}

fn seats() {
    let settings = PlanetSettings::default().symmetry(Symmetry::None);
    let maps = Vec::from_iter((101..=150).map(|seed| bred(settings.clone().seed(seed))));
    let is_decided = |map: &&Map| matches!(pairing(map).0, [Some(one), Some(other)] if one == other);
    let decided = maps.par_iter().filter(is_decided).count();
    Row::new("Pairings that the seat decides, with no symmetry", format!("{decided} of {}", maps.len()))
        .target("15%", 100 * decided <= 15 * maps.len())
        .print("`expert` and `hard` from both seats. The search plays neither, but its strong bots are kin to `hard`");
    let [least, median, most] =
        [0.0, 0.5, 1.0].map(|at| 100.0 * percentile(&Vec::from_iter(maps.iter().map(twinned_share)), at));
    Row::new("Their neutral planets with a twin", format!("{median:.0}% (from {least:.0} to {most:.0})"))
        .print("With a planet within 1.5 of where point or mirror symmetry would put one; median");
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
