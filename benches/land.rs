//! Drainage, rivers and roads: whether they keep their promises, and what they cost.

mod common;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/plain.rs"]
mod plain;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/plain_body.rs"]
mod plain_body;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/plain_water.rs"]
mod plain_water;

use std::process::Command;

use bevy_landrace::Erosion;
use bevy_landrace::prelude::*;
use common::{Row, judge, landrace, noise_fill, peer, percentile, seconds};
use rayon::prelude::*;

/// Nothing was tuned on the seeds from here on.
const FIRST_SEED: u64 = 800_000;
const WATERED: &str = "patches --threads 2 --rivers 2 --roads --players 4";

fn main() {
    common::run_parts(&[
        ("hollows", hollows),
        ("promises", promises),
        ("drainage", drainage),
        ("cost", cost),
        ("large", large),
    ]);
}

fn hollows() {
    let Some(corpus) = common::corpus() else { return };
    let (folder, script) = (tempfile::tempdir().unwrap(), corpus.canonicalize().unwrap().join("baselines/levels.py"));
    let share = |seed: u64| {
        let (ran, mut python) =
            (landrace(folder.path(), &format!("patches --seed {seed} --out level.r32")), Command::new("python3"));
        python.arg("-B").arg(&script);
        100.0 * judge(python, folder.path(), &ran, &[])["hollows"].as_f64().unwrap()
    };
    let shares: Vec<_> = (FIRST_SEED..FIRST_SEED + 100).map(share).collect();
    let (under, most) = (shares.iter().filter(|&&share| share < 1.0).count(), percentile(&shares, 1.0));
    Row::new("Default levels with under 1% of their land in hollows", format!("{under} of 100 (at most {most:.2}%)"))
        .target("All", under == 100)
        .print("scikit-image's reconstruction");
}

fn promises() {
    for (name, landforms) in [
        ("the default country", vec![None]),
        ("the six landforms in turn", Landform::built_in().into_iter().map(Some).collect()),
    ] {
        let judged = |index: u64| {
            let landform = &landforms[index as usize % landforms.len()];
            let settings =
                landform.iter().fold(PatchSettings::default().seed(FIRST_SEED + 2000 + index), PatchSettings::landform);
            let goal = settings
                .goal
                .rivers(2)
                .roads(Goal::ROAD_GRADE)
                .players(4)
                .body([None, Some(2.0)][index as usize / 6 % 2]);
            let level =
                PatchSearch::new(&PatchDatabase::built_in(), settings.goal(goal)).unwrap().finish().unwrap().level;
            let faults = plain_water::faults(&level, goal);
            if !faults.is_empty() || !level.report().goal_met {
                eprintln!("{name}, number {index}: {faults:?}, {:?}", level.report().missed);
            }
            let roads = plain_water::road_faults(&level, goal.body.unwrap_or(0.5), Goal::ROAD_GRADE);
            [
                plain_water::water_faults(&level).is_empty(),
                roads.is_empty(),
                faults.is_empty() && level.report().goal_met,
            ]
        };
        let verdicts: Vec<_> = (0..100).into_par_iter().map(judged).collect();
        let [water, roads, met] = [0, 1, 2].map(|kind| verdicts.iter().filter(|verdict| verdict[kind]).count());
        Row::new(
            format!("Two rivers, roads and four players in {name}"),
            format!("Of 100: water sound in {water}, roads walked in {roads}, goal met in {met}"),
        )
        .target("100, 100 and 99", water == 100 && roads == 100 && met >= 99)
        .print("Plain checks that share no code with ours; half have a body of radius 2");
    }
}

fn drainage() {
    let (folder, one_thread) =
        (tempfile::tempdir().unwrap(), rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
    let (path, mut erosion) = (folder.path().join("shape.r32"), Erosion::default());
    erosion.sea_level = Some(0.0);
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for seed in FIRST_SEED..FIRST_SEED + 7 {
        let settings = PatchSettings::default().seed(seed).erosion(Erosion::none());
        let shape =
            PatchSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap().level.into_heightmap();
        shape.write(&path).unwrap();
        ours.extend([(); 5].map(|()| one_thread.install(|| seconds(|| shape.clone().drain(&erosion, seed)))));
        theirs.push(peer("fastscape.py", &[path.to_str().unwrap()])["seconds"].as_f64().unwrap());
    }
    let [ours, theirs] = [ours, theirs].map(|times| percentile(&times, 0.5));
    Row::new("Drainage at 513×513", format!("{:.0} ms", 1e3 * ours))
        .faster(theirs / ours, format!("`fastscapelib`, 50 steps: {theirs:.1} s"))
        .target("20×", theirs >= 20.0 * ours)
        .print("One core each, on seven bred shapes; median. The two give different ground");
}

fn cost() {
    let folder = tempfile::tempdir().unwrap();
    for (name, more) in [("A 513×513 level with two rivers and roads", ""), ("The same, alpine", " --landform alpine")]
    {
        let pair = |seed: u64| {
            (
                landrace(folder.path(), &format!("{WATERED}{more} --seed {seed} --out level.r32")).seconds,
                noise_fill(seed as u32),
            )
        };
        let (levels, fills): (Vec<_>, Vec<_>) = (FIRST_SEED..FIRST_SEED + 30).map(pair).unzip();
        let [level, fill] = [levels, fills].map(|times| percentile(&times, 0.5));
        Row::new(name, format!("{level:.2} s"))
            .costs(level / fill, format!("6-octave `Fbm<Perlin>` on one thread: {:.0} ms", 1e3 * fill))
            .target("25×", level <= 25.0 * fill)
            .print("The command on two threads; median of 30 seeds");
    }
}

fn large() {
    let (folder, seeds) = (tempfile::tempdir().unwrap(), FIRST_SEED..FIRST_SEED + 5);
    let pair = |seed: u64| {
        [513, 4097]
            .map(|size| landrace(folder.path(), &format!("{WATERED} --seed {seed} --size {size} --out level.r32")))
    };
    let runs: Vec<_> = seeds.clone().map(pair).collect();
    let [small, large] =
        [0, 1].map(|size| percentile(&runs.iter().map(|pair| pair[size].seconds).collect::<Vec<_>>(), 0.5));
    let (megabytes, met) = (
        runs.iter().map(|pair| pair[1].peak_megabytes).fold(0.0, f64::max),
        runs.iter().filter(|pair| pair[1].answer["goal_met"] == true).count(),
    );
    Row::new("The same at 4097×4097", format!("{large:.1} s, and at most {megabytes:.0} MB; {met} of 5 met"))
        .costs(large / small, format!("At 513×513: {small:.2} s"))
        .target("100×, 1 GB", large <= 100.0 * small && megabytes <= 1000.0)
        .print("The command on two threads; median of 5 seeds");
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let longest = |seed: u64| {
        let settings = PatchSettings::default()
            .seed(seed)
            .size(4097)
            .goal(Goal::default().rivers(2).roads(Goal::ROAD_GRADE).players(4));
        let (mut search, mut longest) = (PatchSearch::new(&PatchDatabase::built_in(), settings).unwrap(), 0.0_f64);
        while search.progress().fraction < 1.0 {
            longest = longest.max(1e3 * one_thread.install(|| seconds(|| search.step())));
        }
        longest
    };
    let steps: Vec<_> = seeds.map(longest).collect();
    let [median, worst] = [0.5, 1.0].map(|share| percentile(&steps, share));
    Row::new("Its longest step", format!("{worst:.0} ms (median of the seeds {median:.0})"))
        .target("100 ms", worst <= 100.0)
        .print("One thread; every step of those 5 searches");
}
