//! Whether battlefields are what they promise by outside judges, and what they cost.

mod common;
#[path = "../tests/suite/judges.rs"]
#[allow(dead_code, reason = "only the seats' wins are wanted here")]
mod judges;
#[path = "../tests/suite/plain.rs"]
#[allow(dead_code, reason = "only the accessible ground is wanted here")]
mod plain;
#[path = "../tests/suite/plain_layout.rs"]
#[allow(dead_code, reason = "only the walks are wanted here")]
mod plain_layout;

use std::path::{Path, PathBuf};
use std::process::Command;

use bevy_landrace::battlefield::Symmetry;
use bevy_landrace::planet_wars::{Bot, BuiltInBot};
use bevy_landrace::prelude::*;
use common::{Ran, Row, judge, landrace, mean, percentile};
use plain_layout::{PlainLayout, evenness};
use rayon::prelude::*;
use serde_json::Value;

/// No search was tuned on the seeds from here on.
const FIRST_SEED: u64 = 800_000;
const LADDER: [(&str, [f64; 2]); 5] = [
    ("accessible", [0.58, 0.75]),
    ("territory", [0.98, 1.0]),
    ("walk", [1.15, 1.45]),
    ("openness", [0.15, 0.22]),
    ("obstacles", [9.0, 18.0]),
];

fn main() {
    common::run_parts(&[("time", time), ("duels", duels), ("seats", seats), ("grid", grid)]);
}

fn time() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        |command: &str, seed: u64, more: &str| landrace(folder.path(), &format!("{command} --seed {seed} {more}"));
    for options in
        ["--players 2", "--players 4", "--players 2 --symmetry none", "--players 8", "--players 8 --symmetry none"]
    {
        let command = format!("battlefield {options}");
        let pair =
            |seed: u64| ["patches", &command].map(|command| run(command, FIRST_SEED + seed, "--threads 2").seconds);
        let (patches, ours): (Vec<_>, Vec<_>) = (0..15).map(pair).map(<(f64, f64)>::from).unzip();
        let ([median, worst], patches) = ([0.5, 1.0].map(|share| percentile(&ours, share)), percentile(&patches, 0.5));
        let row = Row::new(format!("`{options}` at 513×513"), format!("{median:.2} s (worst {worst:.1})"))
            .costs(median / patches, format!("A default patch level: {patches:.2} s"));
        if options == "--players 2" { row.target("About 1 s", median < 1.2) } else { row }
            .print("The commands in turn on two threads; median of 15 seeds");
    }
    let is_same = |&players: &u64| {
        let [one, two] = [1, 2].map(|threads| {
            run("battlefield", FIRST_SEED + players, &format!("--players {players} --threads {threads} --out a.r32"));
            std::fs::read(folder.path().join("a.r32")).unwrap()
        });
        one == two
    };
    let same = (2..=8).filter(is_same).count();
    Row::new("The same bytes on one and two threads", format!("{same} of 7"))
        .target("All", same == 7)
        .print("One seed for each number of players");
}

/// Breeds a level into `folder`, and gives what `levels.py` makes of it too.
fn judged(corpus: &Path, folder: &Path, options: &str) -> (Ran, Value) {
    let (ran, mut python) =
        (landrace(folder, &format!("battlefield {options} --out level.r32")), Command::new("python3"));
    python.arg("-B").arg(corpus.join("baselines/levels.py"));
    let figures = judge(python, folder, &ran, &[]);
    (ran, figures)
}

fn corpus() -> Option<PathBuf> {
    common::corpus().map(|corpus| corpus.canonicalize().unwrap())
}

fn duels() {
    let Some(corpus) = corpus() else { return };
    let duel =
        |seed| judged(&corpus, tempfile::tempdir().unwrap().path(), &format!("--seed {}", FIRST_SEED + 1000 + seed)).1;
    let duels: Vec<_> = (0..100_u64).into_par_iter().map(duel).collect();
    let is_in = |duel: &&Value| {
        LADDER.iter().all(|(key, [least, most])| (*least..=*most).contains(&duel[key].as_f64().unwrap()))
    };
    let spans = LADDER.map(|(key, _)| {
        let figures: Vec<_> = duels.iter().map(|duel| duel[key].as_f64().unwrap()).collect();
        let [least, most] = [0.0, 1.0].map(|share| (1e3 * percentile(&figures, share)).round() / 1e3);
        format!("{key} {least} to {most}")
    });
    let inside = duels.iter().filter(is_in).count();
    Row::new("Duels inside all five ranges of tournament maps", format!("{inside} of 100 ({})", spans.join(", ")))
        .target("95", inside >= 95)
        .print("SciPy and scikit-image on the delivered heights");
}

fn seats() {
    const JUDGES: [(&str, fn(u64) -> Box<dyn Bot>); 3] = [
        ("gambler", judges::gambler),
        ("dreamer", judges::dreamer),
        ("dozer", |seed| judges::napping(BuiltInBot::Hard, seed)),
    ];
    let first_seat = |seed: u64| {
        let settings = BattlefieldSettings::default().seed(FIRST_SEED + 2000 + seed).symmetry(Symmetry::None);
        let bred = BattlefieldSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap();
        let game = bred.battlefield.game().unwrap();
        JUDGES.map(|(_, bot)| 100.0 * judges::judge_game(&game, bot, 1000).first_seat)
    };
    let maps: Vec<_> = (0..40_u64).into_par_iter().map(first_seat).collect();
    for (judge, (name, _)) in JUDGES.into_iter().enumerate() {
        let shares: Vec<_> = maps.iter().map(|map| map[judge]).collect();
        let fair = shares.iter().filter(|share| (40.0..=60.0).contains(*share)).count();
        let [least, most] = [0.0, 1.0].map(|share| percentile(&shares, share));
        Row::new(
            format!("Duels with no symmetry where each seat wins 40 to 60%, for the {name}"),
            format!("{fair} of 40 (the first seat {least:.0} to {most:.0}%, and {:.1}% in all)", mean(shares)),
        )
        .target("All", fair == 40)
        .print("1,000 games a map");
    }
}

/// The territory, the evenness of the walks to the resources, and whether Recast joins the starts.
fn promises(corpus: &Path, recast: &Path, options: &str) -> (f64, f64, bool) {
    let folder = tempfile::tempdir().unwrap();
    let ((ran, figures), mut node) = (judged(corpus, folder.path(), options), Command::new("node"));
    node.arg(recast.join("navmesh.mjs"));
    let is_joined =
        judge(node, folder.path(), &ran, &["2".to_owned()]).as_array().unwrap().iter().all(|one| one == true);
    let map = Heightmap::read(folder.path().join("level.r32")).unwrap();
    let ground = PlainLayout::new(513, plain::measure(map.values(), 513, 1.0, 58.0, Some(0.0)).accessible);
    let cells = |key: &str| serde_json::from_value::<Vec<[usize; 2]>>(ran.answer[key].clone()).unwrap();
    let three_nearest = |start: [usize; 2]| {
        let from_start = ground.walks_from(start);
        let mut walks: Vec<_> = cells("resources").into_iter().map(|cell| from_start[ground.index(cell)]).collect();
        walks.sort_by(f64::total_cmp);
        walks[..3].iter().sum()
    };
    let sums: Vec<f64> = cells("sites").into_iter().map(three_nearest).collect();
    let found = (figures["territory"].as_f64().unwrap(), evenness(&sums), is_joined);
    eprintln!("{options}: {found:.3?}, and it misses {}", ran.answer["missed"]);
    found
}

fn grid() {
    let Some(corpus) = corpus() else { return };
    let recast = common::recast(&corpus);
    for players in 2..=8_u64 {
        let symmetries = &["rotation", "none", "point", "mirror"][..if players % 2 == 0 { 4 } else { 2 }];
        let level = |index: usize| {
            let (seed, symmetry) = (FIRST_SEED + 3000 + 100 * players + index as u64, symmetries[index / 20]);
            promises(&corpus, recast.path(), &format!("--players {players} --symmetry {symmetry} --seed {seed}"))
        };
        let levels: Vec<_> = (0..20 * symmetries.len()).into_par_iter().with_max_len(1).map(level).collect();
        let kept = levels.iter().filter(|level| level.0 >= 0.9 && 1.1 * level.1 >= 1.0 && level.2).count();
        let (territory, walks) =
            levels.iter().fold((1.0, 1.0), |least, level| (level.0.min(least.0), level.1.min(least.1)));
        Row::new(
            format!("Even and joined levels for {players} players"),
            format!(
                "{kept} of {} (territory from {territory:.3}; walks within {:.1}%)",
                levels.len(),
                100.0 / walks - 100.0
            ),
        )
        .target("All", kept == levels.len())
        .print(&format!("20 seeds each of {}", symmetries.join(", ")));
    }
}
