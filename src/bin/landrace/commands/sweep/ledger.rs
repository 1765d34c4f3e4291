//! The sweep's CSV. Each run is added as one whole line, so a killed sweep loses at most the runs under way.

use std::fs::{File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use bevy_landrace::__private::decode_text;
use bevy_landrace::Progress;
use bevy_landrace::programs::{BredProgram, Program};
use serde::{Deserialize, Serialize};

use super::grid::Trial;
use crate::commands::program::TerminalsName;
use crate::failure::Failure;

const HEADER: &str = "terminals,slope,accessible,edges,weight,seed,paper,fitness,generations,evaluations,seconds,accessible_cells,edge_cells,nodes,program";

/// In the order of [`HEADER`].
#[derive(Serialize, Deserialize)]
pub struct Row {
    terminals: TerminalsName,
    slope: f64,
    accessible: f64,
    edges: f64,
    weight: f64,
    seed: u64,
    pub paper: bool,
    pub fitness: f64,
    pub generations: u32,
    evaluations: u64,
    seconds: f64,
    accessible_cells: usize,
    edge_cells: usize,
    nodes: usize,
    pub program: Program,
}

impl Row {
    pub fn new(trial: &Trial, bred: BredProgram, progress: Progress, seconds: f64) -> Self {
        let (Trial { terminals, slope, accessible, edges, weight, seed, paper }, report) =
            (*trial, bred.level.report());
        Self {
            terminals,
            slope,
            accessible,
            edges,
            weight,
            seed,
            paper,
            fitness: bred.fitness,
            generations: progress.generations,
            evaluations: progress.evaluations,
            seconds: (seconds * 1000.0).round() / 1000.0,
            accessible_cells: report.accessible_cells,
            edge_cells: report.edge_cells,
            nodes: bred.program.node_count(),
            program: bred.program,
        }
    }

    pub fn trial(&self) -> Trial {
        let Self { terminals, slope, accessible, edges, weight, seed, paper, .. } = *self;
        Trial { terminals, slope, accessible, edges, weight, seed, paper }
    }
}

pub struct Ledger {
    path: PathBuf,
    file: File,
}

impl Ledger {
    /// Opens or starts the file, and gives the rows that it has. A file that is not a sweep's is left as it is.
    pub fn open(path: &Path) -> Result<(Self, Vec<Row>), Failure> {
        let fail = |problem: String| Failure::Failed(format!("{}: {problem}", path.display()));
        let unusable = |error: std::io::Error| fail(format!("cannot be written: {error}"));
        let mut file = File::options().read(true).append(true).create(true).open(path).map_err(unusable)?;
        // Some network file systems have no locks, and a sweep still has to run there.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(fail("another sweep is writing to it: give each shard its own --out".to_owned()));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(unusable)?;
        let is_new = HEADER.as_bytes().starts_with(&bytes);
        // Rows could not be added to UTF-16.
        if !is_new
            && (bytes.contains(&0) || decode_text(&bytes).trim_start().lines().next().map(str::trim) != Some(HEADER))
        {
            return Err(fail("is not a sweep's CSV as this command writes it: choose another --out".to_owned()));
        }
        let whole = bytes.iter().rposition(|byte| b"\r\n".contains(byte)).map_or(0, |end| end + 1);
        // A last line with no line end was cut off by a kill, unless it ends as a whole row does.
        let is_last_whole = bytes.trim_ascii_end().ends_with(b")\"") && rows(&bytes).is_ok();
        let kept = if is_last_whole { bytes.len() } else { whole };
        let rows = rows(&bytes[..kept]).map_err(|error| fail(format!("{error}: mend or delete that line")))?;
        file.set_len(kept as u64).map_err(unusable)?;
        let opening = if kept == 0 { format!("{HEADER}\n") } else { "\n".repeat(usize::from(kept > whole)) };
        file.write_all(opening.as_bytes()).map_err(unusable)?;
        Ok((Self { path: path.to_owned(), file }, rows))
    }

    pub fn append(&mut self, row: &Row) -> Result<(), Failure> {
        let mut write = || -> Result<(), csv::Error> {
            let mut line = Vec::new();
            csv::WriterBuilder::new().has_headers(false).from_writer(&mut line).serialize(row)?;
            Ok(self.file.write_all(&line)?)
        };
        write().map_err(|error| Failure::Failed(format!("{}: cannot be written: {error}", self.path.display())))
    }
}

/// Shards that were joined end to end repeat the header.
fn rows(bytes: &[u8]) -> Result<Vec<Row>, csv::Error> {
    let text = decode_text(bytes);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let is_row =
        |record: &csv::StringRecord| record.get(0) != Some("terminals") && record.iter().any(|field| !field.is_empty());
    reader
        .records()
        .filter(|record| record.as_ref().map_or(true, is_row))
        .map(|record| record?.deserialize(None))
        .collect()
}
