//! Frade's grid of settings.

use serde::Deserialize;
use serde_json::Value;

use crate::common::{landrace, mean};
use crate::{begin_table, print_row};

const METHOD: &str = "\
The paper has 20 seeds of each of 891 settings. The default search has one seed of each (`landrace sweep`), and ours
of the paper's has one of an even ninth of them (`--paper --shard 1/9`).";

#[derive(Deserialize)]
struct Run {
    terminals: String,
    fitness: f64,
    generations: f64,
    nodes: f64,
    seconds: f64,
}

fn sweep(options: &str) -> (Value, Vec<Run>) {
    let folder = tempfile::tempdir().unwrap();
    let summary = landrace(folder.path(), &format!("sweep --out runs.csv{options}")).answer;
    let runs = csv::Reader::from_path(folder.path().join("runs.csv")).unwrap().into_deserialize();
    (summary, runs.map(Result::unwrap).collect())
}

fn commonest(summary: &Value) -> String {
    let shares = summary["occurrence"].as_object().unwrap().iter();
    let mut shares: Vec<_> = shares.map(|(name, share)| (share.as_f64().unwrap(), name)).collect();
    shares.sort_by(|one, other| other.0.total_cmp(&one.0));
    let names: Vec<_> = shares[..3].iter().map(|(share, name)| format!("`{name}` {:.0}%", 100.0 * share)).collect();
    names.join(", ")
}

pub fn run() {
    let sweeps = [sweep(" --paper --shard 1/9"), sweep("")];
    begin_table(
        "Frade: terrain programs",
        METHOD,
        &["Measure", "The paper", "Ours of the paper's search", "The default"],
    );
    let solved = |(_, runs): &(_, Vec<Run>)| {
        let solved = runs.iter().filter(|run| run.fitness == 0.0).count();
        format!("{:.1}% ({solved} of {})", 100.0 * solved as f64 / runs.len() as f64, runs.len())
    };
    print_row(&["Runs at fitness 0", "45.22%"], sweeps.iter().map(solved));
    let by_set: [(_, _, fn(&Run) -> f64); 3] = [
        ("Those of T1, T2 and T3, in %", "T2 has the fewest", |run| if run.fitness == 0.0 { 100.0 } else { 0.0 }),
        ("Mean generations of each set", "T2 has the most", |run| run.generations),
        ("Mean nodes of each set", "T2 has the most", |run| run.nodes),
    ];
    for (name, theirs, measure) in by_set {
        let of_set = |runs: &[Run], set: &str| mean(runs.iter().filter(|run| run.terminals == set).map(measure));
        let cell =
            |(_, runs): &(_, Vec<_>)| ["t1", "t2", "t3"].map(|set| format!("{:.0}", of_set(runs, set))).join(", ");
        print_row(&[name, theirs], sweeps.iter().map(cell));
    }
    print_row(&["Commonest nodes", "`myNoise`; `cos` is third"], sweeps.iter().map(|sweep| commonest(&sweep.0)));
    let time = |(_, runs): &(_, Vec<Run>)| format!("{:.2} s", mean(runs.iter().map(|run| run.seconds)));
    print_row(&["A run, on one core", "On a cluster"], sweeps.iter().map(time));
}
