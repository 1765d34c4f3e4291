//! Terrain programs beside their peers in `benches/peers`, each on one core.
//!
//! It needs `pip install -r benches/peers/requirements.txt`, and `LANDRACE_CORPUS` for the population.

mod common;

use bevy_landrace::prelude::*;
use bevy_landrace::programs::{Terminals, View};
use common::{peer, percentile, seconds};

const SETS: [Terminals; 3] = [Terminals::T1, Terminals::T2, Terminals::T3];

fn main() {
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for (name, bench) in [("heights", heights as fn()), ("awkward", awkward), ("searches", searches)] {
        if common::is_wanted(name) {
            one_core.install(bench);
        }
    }
}

/// Like the peers: the best of three, with the text already parsed and the room for the heights already there.
fn best_of_three(programs: &[Program]) -> f64 {
    let mut heights = vec![1.0; programs.len() * 128 * 128];
    let cold =
        |_| seconds(|| ProgramEvaluator::default().heights_into(programs, &View::default(), &mut heights).unwrap());
    (0..3).map(cold).fold(f64::INFINITY, f64::min)
}

fn heights() {
    let file = common::corpus().join("programs/population.txt");
    let programs: Vec<Program> =
        std::fs::read_to_string(&file).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    let (ours, theirs) = (best_of_three(&programs), peer("evaluators.py", &[file.to_str().unwrap()]));
    println!("heights of {} programs: {:.1} ms", programs.len(), 1e3 * ours);
    for (name, key) in [("Operon", "operon_s"), ("NumPy", "numpy_s")] {
        let theirs = theirs[key].as_f64().unwrap();
        println!("  {:.0}× {name}'s {theirs:.2} s", theirs / ours);
    }
}

/// Huge angles and denormals, against the same calls on everyday numbers.
fn awkward() {
    for (name, form, everyday, awkward) in
        [("huge angles", "sin(x*y*K)", "3", "1e200"), ("denormals", "exp(x*y/5 - K)/(x+y)", "20", "735")]
    {
        let time = |number| {
            let programs: Vec<Program> = (0..50)
                .map(|shift| form.replace('K', number).replace('y', &format!("(Y+{shift}e-3)")).parse().unwrap())
                .collect();
            best_of_three(&programs)
        };
        println!("{name}: {:.1}× the time of everyday numbers", time(awkward) / time(everyday));
    }
}

/// The seconds, the evaluations and whether it reached fitness 0.
fn run(settings: ProgramSettings) -> (f64, f64, bool) {
    let mut search = ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap();
    let time = seconds(|| search.finish().unwrap());
    (time, search.progress().evaluations as f64, search.progress().fitness == Some(0.0))
}

/// One whole DEAP run for each set gives both its rate and its time. Ours are over ten seeds.
fn searches() {
    for terminals in SETS {
        let deap = peer("terrain_programs.py", &["--terminals", &format!("{terminals:?}"), "--seed", "1"]);
        let [time, evaluations, fitness] = ["seconds", "evaluations", "fitness"].map(|key| deap[key].as_f64().unwrap());
        println!(
            "{terminals:?}: DEAP took {time:.0} s to a fitness of {fitness:.4}, at {:.0} evaluations a second",
            evaluations / time
        );

        let rates: Vec<_> =
            (1..=10).map(|seed| run(ProgramSettings::paper(terminals).seed(seed))).map(|run| run.1 / run.0).collect();
        let rate = percentile(&rates, 0.5);
        println!("  the paper's search: {rate:.0} evaluations a second, {:.0}× DEAP", rate * time / evaluations);

        let runs: Vec<_> = (1..=10).map(|seed| run(ProgramSettings::new(terminals).seed(seed))).collect();
        let (mean, solved) =
            (runs.iter().map(|run| run.0).sum::<f64>() / 10.0, runs.iter().filter(|run| run.2).count());
        println!(
            "  the default search: {solved} of 10 at fitness 0 in a mean of {mean:.3} s, {:.0}× DEAP",
            time / mean
        );
    }
}
