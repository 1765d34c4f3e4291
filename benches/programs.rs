//! Terrain programs beside their peers in `benches/peers`.

mod common;

use bevy_landrace::prelude::*;
use bevy_landrace::programs::{Terminals, View};
use common::{Row, landrace, mean, peer, percentile, seconds};

fn main() {
    common::run_parts(&[("heights", heights), ("awkward", awkward), ("searches", searches), ("sizes", sizes)]);
}

fn seconds_on_one_core<T: Send>(work: impl FnOnce() -> T + Send) -> f64 {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| seconds(work))
}

/// Like the peers: the best of three, with the text already parsed and the room for the heights already there.
fn best_of_three(programs: &[Program]) -> f64 {
    let mut heights = vec![1.0; programs.len() * 128 * 128];
    let mut cold = || ProgramEvaluator::default().heights_into(programs, &View::default(), &mut heights).unwrap();
    (0..3).map(|_| seconds_on_one_core(&mut cold)).fold(f64::INFINITY, f64::min)
}

fn heights() {
    let Some(file) = common::corpus().map(|corpus| corpus.join("programs/population.txt")) else { return };
    let programs: Vec<Program> =
        std::fs::read_to_string(&file).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    let (ours, theirs) = (best_of_three(&programs), peer("evaluators.py", &[file.to_str().unwrap()]));
    for (name, key) in [("Operon", "operon_s"), ("NumPy", "numpy_s")] {
        let theirs = theirs[key].as_f64().unwrap();
        let row = Row::new("Heights of a real population of 500", format!("{:.0} ms", 1e3 * ours))
            .faster(theirs / ours, format!("{name}: {theirs:.2} s"));
        if name == "Operon" { row.target("10×", theirs >= 10.0 * ours) } else { row }
            .print("128×128, one core, cold cache; best of three");
    }
}

/// Huge angles and denormals, against the same calls on everyday numbers.
fn awkward() {
    for (name, form, everyday, awkward) in
        [("Angles near 10²⁰⁰", "sin(x*y*K)", "3", "1e200"), ("Denormals", "exp(x*y/5 - K)/(x+y)", "20", "735")]
    {
        let [everyday, awkward] = [everyday, awkward].map(|number| {
            let programs: Vec<Program> = (0..50)
                .map(|shift| form.replace('K', number).replace('y', &format!("(Y+{shift}e-3)")).parse().unwrap())
                .collect();
            1e3 * best_of_three(&programs)
        });
        Row::new(name, format!("{awkward:.1} ms"))
            .costs(awkward / everyday, format!("Everyday numbers: {everyday:.1} ms"))
            .print("50 programs, likewise");
    }
}

/// The seconds and the progress of seeds 1 to 10.
fn runs(settings: ProgramSettings) -> Vec<(f64, Progress)> {
    let run = |seed| {
        let mut search = ProgramSearch::new(&ProgramEvaluator::default(), settings.clone().seed(seed)).unwrap();
        (seconds_on_one_core(|| search.finish().unwrap()), search.progress())
    };
    (1..=10).map(run).collect()
}

/// One whole DEAP run for each set gives both its rate and its time.
fn searches() {
    for terminals in [Terminals::T1, Terminals::T2, Terminals::T3] {
        let deap = peer("terrain_programs.py", &["--terminals", &format!("{terminals:?}"), "--seed", "1"]);
        let [time, evaluations, fitness] = ["seconds", "evaluations", "fitness"].map(|key| deap[key].as_f64().unwrap());

        let rates: Vec<_> =
            runs(ProgramSettings::paper(terminals)).iter().map(|run| run.1.evaluations as f64 / run.0).collect();
        let (ours, theirs) = (percentile(&rates, 0.5), evaluations / time);
        Row::new(format!("Evaluations a second with `--paper`, {terminals:?}"), format!("{ours:.0}"))
            .faster(ours / theirs, format!("DEAP: {theirs:.0}"))
            .target("25×", ours >= 25.0 * theirs)
            .print("One core; median of ten seeds, and one DEAP run");

        let runs = runs(ProgramSettings::new(terminals));
        let ours = mean(runs.iter().map(|run| run.0));
        let solved = runs.iter().filter(|run| run.1.fitness == Some(0.0)).count();
        Row::new(format!("Time to fitness 0, {terminals:?}"), format!("{ours:.2} s; {solved} of 10 reach it"))
            .faster(time / ours, format!("DEAP: {time:.0} s, ending at {fitness:.4}"))
            .target("50×", time >= 50.0 * ours)
            .print("One core; mean of ten seeds, and that DEAP run");
    }
}

fn sizes() {
    let folder = tempfile::tempdir().unwrap();
    for options in ["--size 513", "--size 1025", "--size 2049", "--size 4097", "--paper"] {
        let ran = landrace(folder.path(), &format!("program --seed 1 --threads 2 {options}"));
        Row::new(
            format!("`landrace program {options}`"),
            format!("{:.2} s, {:.0} MB", ran.seconds, ran.peak_megabytes),
        )
        .target("300 MB", ran.peak_megabytes < 300.0)
        .print("Two threads, seed 1; peak memory");
    }
    let far = |seed| landrace(folder.path(), &format!("program --endless --seed {seed}")).answer["away"].clone();
    let reports: Vec<_> = (11..=20).map(far).collect();
    for (term, goal) in [("accessible", 0.65), ("water", 0.1)] {
        let means: Vec<_> = reports.iter().map(|report| report[term][0].as_f64().unwrap()).collect();
        let deviation = mean(reports.iter().map(|report| report[term][1].as_f64().unwrap()));
        let [least, most] = [0.0, 1.0].map(|share| percentile(&means, share));
        Row::new(format!("Endless worlds' far views: {term}"), format!("{least:.2} to {most:.2}, ± {deviation:.2}"))
            .beside(format!("The goal: {goal}"))
            .print("Each world's mean over 16 views, and their deviation; seeds 11 to 20");
    }
}
