//! `landrace sweep`.

mod grid;
mod ledger;
mod summary;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::Instant;

use bevy_landrace::Search;
use bevy_landrace::programs::{ProgramEvaluator, ProgramSearch};
use clap::Args;
use grid::Trial;
use ledger::{Ledger, Row};

use crate::console::{note, progress_bar};
use crate::failure::Failure;
use crate::options::{ThreadOptions, pair};

#[derive(Args)]
pub struct Arguments {
    /// Run each of the 891 settings with seeds 1 to N; the paper has 20
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// Run only the Ith of N even parts. I may count from 0 or from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<[usize; 2]>,
    /// Search exactly as the paper does
    #[arg(long)]
    paper: bool,
    /// The CSV to add to. Runs that it has already are not repeated [default: sweep.csv, or sweep-I-of-N.csv]
    #[arg(long, value_name = "FILE.csv")]
    out: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadOptions,
}

fn shard(text: &str) -> Result<[usize; 2], String> {
    let [part, parts] = pair(text, &['/'], "3/8")?;
    if parts == 0 || part > parts {
        Err("N must be 1 or more, and I no more than N".to_owned())
    } else {
        Ok([part, parts])
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let started = Instant::now();
    let default_name =
        arguments.shard.map_or("sweep.csv".to_owned(), |[part, parts]| format!("sweep-{part}-of-{parts}.csv"));
    let path = arguments.out.unwrap_or(default_name.into());
    let (mut ledger, mut rows) = Ledger::open(&path)?;
    if rows.iter().any(|row| row.paper != arguments.paper) {
        let kind = if arguments.paper { "without" } else { "with" };
        return Err(Failure::Usage(format!("{} holds runs made {kind} --paper: choose another --out", path.display())));
    }
    let [part, parts] = arguments.shard.unwrap_or([0, 1]);
    let mut trials: Vec<_> = grid::trials(arguments.seeds, arguments.paper).skip(part % parts).step_by(parts).collect();
    // Files that were joined may have a run twice.
    let (all, mut done) = (trials.len(), BTreeSet::new());
    rows.retain(|row| done.insert(row.trial().key()));
    trials.retain(|trial| !done.contains(&trial.key()));
    if trials.len() < all {
        note(format!("{} has {} of these {all} runs already", path.display(), all - trials.len()));
    }

    let bar = progress_bar(trials.len() as u64, "{pos}/{len} runs, {eta} left");
    run_all(&trials, arguments.threads.count(), |row| {
        ledger.append(&row)?;
        rows.push(row);
        bar.inc(1);
        Ok(())
    })?;
    bar.finish_and_clear();
    note(format!("{} has {} runs", path.display(), rows.len()));
    arguments.threads.install(|| summary::report(&rows, started.elapsed().as_secs_f64(), arguments.json))
}

/// Each run has one thread to itself, so that its time is its own. Rows are recorded as they come.
fn run_all(
    trials: &[Trial],
    threads: usize,
    mut record: impl FnMut(Row) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let next = &AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for sender in vec![sender; threads.min(trials.len())] {
            scope.spawn(move || {
                let work = || {
                    let evaluator = ProgramEvaluator::default();
                    let unclaimed = std::iter::from_fn(|| trials.get(next.fetch_add(1, Ordering::Relaxed)));
                    // The receiver goes when the sweep has failed, and its failure is the one that is reported.
                    let _ = unclaimed.map(|trial| run_one(trial, &evaluator)).try_for_each(|row| sender.send(row).ok());
                    Ok(())
                };
                ThreadOptions::exactly(1).install(work).map_err(|failure| sender.send(Err(failure)).is_ok())
            });
        }
        results.into_iter().try_for_each(|row| record(row?))
    })
}

fn run_one(trial: &Trial, evaluator: &ProgramEvaluator) -> Result<Row, Failure> {
    let (started, mut search) = (Instant::now(), ProgramSearch::new(evaluator, trial.settings())?);
    let bred = search.finish()?;
    Ok(Row::new(trial, bred, search.progress(), started.elapsed().as_secs_f64()))
}
