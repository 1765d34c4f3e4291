//! A terrain as a grid of references to patches.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_range};

/// One of the eight ways to lay a square patch: four turns, each plain or mirrored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    /// The patch's rows become its columns. This comes before the flips.
    pub transposed: bool,
    /// Left and right change places.
    pub flipped_across: bool,
    /// Top and bottom change places.
    pub flipped_down: bool,
}

impl Orientation {
    /// The orientation numbered by the lowest three bits of `number`. 0 is upright.
    pub fn from_number(number: usize) -> Self {
        Self { transposed: number & 4 != 0, flipped_across: number & 1 != 0, flipped_down: number & 2 != 0 }
    }

    pub(super) fn number(self) -> usize {
        usize::from(self.transposed) * 4 + usize::from(self.flipped_down) * 2 + usize::from(self.flipped_across)
    }
}

/// The patch in one place of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "SavedGene", into = "SavedGene")]
#[non_exhaustive]
pub struct Gene {
    /// The patch's number in its [`PatchSet`](super::PatchSet).
    pub patch: usize,
    /// How it is laid.
    pub orientation: Orientation,
    /// Added to its heights, which run from about 0 to 1. From −4 to 4.
    pub lift: f32,
    /// A locked gene never mutates, and wins a crossover against one that is not locked.
    pub locked: bool,
}

/// The patch, the number of its orientation, its lift, and whether it is locked.
type SavedGene = (usize, usize, f32, bool);

impl From<SavedGene> for Gene {
    fn from((patch, orientation, lift, locked): SavedGene) -> Self {
        Self { patch, orientation: Orientation::from_number(orientation), lift, locked }
    }
}

impl From<Gene> for SavedGene {
    fn from(gene: Gene) -> Self {
        (gene.patch, gene.orientation.number(), gene.lift, gene.locked)
    }
}

impl Gene {
    /// A patch as it lies in its sample.
    pub fn new(patch: usize) -> Self {
        Self { patch, orientation: Orientation::default(), lift: 0.0, locked: false }
    }

    /// The same patch, laid another way.
    pub fn oriented(self, orientation: Orientation) -> Self {
        Self { orientation, ..self }
    }

    /// The same patch, raised by `lift`.
    pub fn lifted(self, lift: f32) -> Self {
        Self { lift, ..self }
    }
}

/// A square grid of genes, row by row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Gene>", into = "Vec<Gene>")]
pub struct Genome {
    pub(super) genes: Vec<Gene>,
}

impl TryFrom<Vec<Gene>> for Genome {
    type Error = Error;

    fn try_from(genes: Vec<Gene>) -> Result<Self> {
        Self::new(genes)
    }
}

impl From<Genome> for Vec<Gene> {
    fn from(genome: Genome) -> Self {
        genome.genes
    }
}

impl Genome {
    /// A genome of these genes, of which there must be a square number.
    pub fn new(genes: Vec<Gene>) -> Result<Self> {
        let genome = Self { genes };
        if genome.genes.is_empty() || genome.grid() * genome.grid() != genome.genes.len() {
            return Err(Error::setting("the number of genes", genome.genes.len(), "a square, such as 16 or 25"));
        }
        Ok(genome)
    }

    /// Patches a side.
    pub fn grid(&self) -> usize {
        self.genes.len().isqrt()
    }

    /// The genes, row by row.
    pub fn genes(&self) -> &[Gene] {
        &self.genes
    }

    /// Locks or frees the gene in a column and row of the grid.
    pub fn set_locked(&mut self, [column, row]: [usize; 2], locked: bool) -> Result<()> {
        let grid = self.grid();
        check_range("the gene's column", column as i128, 0..=grid as i128 - 1)?;
        check_range("the gene's row", row as i128, 0..=grid as i128 - 1)?;
        self.genes[row * grid + column].locked = locked;
        Ok(())
    }

    /// Locks or frees every gene.
    pub fn set_all_locked(&mut self, locked: bool) {
        self.genes.iter_mut().for_each(|gene| gene.locked = locked);
    }

    /// Gives genomes of one grid each other's locked genes. Where several lock a slot, the first has it.
    pub(super) fn share_locks(genomes: &mut [Self]) {
        for slot in 0..genomes.first().map_or(0, |first| first.genes.len()) {
            if let Some(locked) = genomes.iter().map(|genome| genome.genes[slot]).find(|gene| gene.locked) {
                genomes.iter_mut().for_each(|genome| genome.genes[slot] = locked);
            }
        }
    }

    /// The share of the genes that are locked.
    pub(super) fn locked_share(&self) -> f64 {
        self.genes.iter().filter(|gene| gene.locked).count() as f64 / self.genes.len().max(1) as f64
    }
}
