//! What a sweep's rows come to, by Frade's measures.

use std::collections::BTreeMap;

use bevy_landrace::programs::{ProgramEvaluator, mean_overlaps, occurrence};
use bevy_landrace::{Mask, Result};
use rayon::prelude::*;
use serde_json::json;

use super::ledger::Row;
use crate::console::print;
use crate::failure::Failure;

pub fn report(rows: &[Row], seconds: f64, as_json: bool) -> Result<(), Failure> {
    let solved = rows.iter().filter(|row| row.fitness == 0.0).count();
    let generations = mean(rows.iter().map(|row| row.generations.into()));
    let nodes = mean(rows.iter().map(|row| row.program.node_count() as f64));
    let (overlap, occurrence) = (overlap(rows)?, occurrence(rows.iter().map(|row| &row.program)));
    if as_json {
        return print(json!({
            "runs": rows.len(), "solved": solved, "seconds": seconds, "mean_generations": generations, "mean_nodes": nodes,
            "mean_overlap": overlap, "occurrence": occurrence,
        }));
    }
    let Some((generations, nodes)) = generations.zip(nodes) else { return print("this shard has no runs") };
    print(format_args!(
        "fitness 0    {solved} of {} runs ({:.2}%)",
        rows.len(),
        100.0 * solved as f64 / rows.len() as f64
    ))?;
    print(format_args!("generations  {generations:.1} on average\nnodes        {nodes:.1} on average"))?;
    overlap
        .into_iter()
        .try_for_each(|overlap| print(format_args!("overlap      {overlap:.1}% between the seeds of a setting")))?;
    let mut commonest: Vec<_> = occurrence.into_iter().collect();
    commonest.sort_by(|one, other| other.1.total_cmp(&one.1));
    let shares: Vec<_> = commonest.iter().map(|(name, share)| format!("{name} {:.1}%", 100.0 * share)).collect();
    print(format_args!("occurrence   {}", shares.join(", ")))
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| values.sum::<f64>() / count as f64)
}

/// The mean of Eq. 17 over the runs whose setting has another seed too.
fn overlap(rows: &[Row]) -> Result<Option<f64>> {
    let (mut by_setting, evaluator) = (BTreeMap::<_, Vec<_>>::new(), ProgramEvaluator::default());
    rows.iter().for_each(|row| by_setting.entry(row.trial().key().0).or_default().push(row));
    let walkable = |row: &&Row| -> Result<Mask> {
        let settings = row.trial().settings();
        Ok(settings.goal.measure(evaluator.heightmap(&row.program, &settings.view)?, None)?.walkable().clone())
    };
    let groups = by_setting.into_par_iter().filter(|(_, rows)| rows.len() > 1);
    let overlaps: Vec<_> = groups
        .map(|(_, rows)| mean_overlaps(&rows.iter().map(walkable).collect::<Result<Vec<_>>>()?))
        .collect::<Result<_>>()?;
    Ok(mean(overlaps.concat().into_iter()))
}
