//! The patches of a database, cut for one tiling. They are views of the samples: nothing is copied.

mod offers;

use std::fmt;
use std::sync::Arc;

pub(super) use offers::Offer;

use super::makeup::{Makeup, Shares};
use super::sample::Ground;
use super::{Gene, Genome, Tiling};
use crate::error::{Error, Result, check_range};
use crate::heightmap::Heightmap;
use crate::math::mirror;
use crate::parallel;

/// Where a patch was cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatchPlace {
    /// The sample's number in the database.
    pub sample: usize,
    /// How many patches lie to its left in the sample.
    pub column: usize,
    /// How many lie above it.
    pub row: usize,
}

/// Numbered patches, ready to be stitched. Made by [`PatchDatabase::cut`](super::PatchDatabase::cut).
#[derive(Clone)]
pub struct PatchSet {
    tiling: Tiling,
    grounds: Vec<Arc<Ground>>,
    /// For each sample, the number of its first patch, and its columns and rows of patches.
    sheets: Vec<(usize, [usize; 2])>,
    count: usize,
    /// For each sample, where it is not real ground; and the tiling at the samples' own size.
    makeups: (Vec<Option<Arc<Makeup>>>, Tiling),
}

/// A gene's patch as it lies on the map, reaching as far right and down as it is asked to.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub heights: &'a Heightmap,
    /// The column and row of the sample that come first.
    pub origin: [isize; 2],
    /// 1, or −1 where the patch is flipped.
    pub stride: [isize; 2],
    pub lift: f32,
}

impl View<'_> {
    /// The sample's row that is `down` rows into the patch.
    #[inline(always)]
    pub fn row(&self, down: usize) -> &[f32] {
        self.heights.row(mirror(self.origin[1] + self.stride[1] * down as isize, self.heights.height()))
    }

    #[inline]
    pub fn at(&self, across: usize, down: usize) -> f32 {
        self.row(down)[mirror(self.origin[0] + self.stride[0] * across as isize, self.heights.width())] + self.lift
    }

    /// Whether the first `side` vertices along an axis lie on the sample, with no mirroring.
    #[inline(always)]
    pub fn is_inside(&self, axis: usize, side: usize) -> bool {
        let last = self.origin[axis] + self.stride[axis] * (side as isize - 1);
        let sample = 0..[self.heights.width(), self.heights.height()][axis] as isize;
        sample.contains(&self.origin[axis]) && sample.contains(&last)
    }
}

impl PatchSet {
    pub(super) fn new(grounds: Vec<Arc<Ground>>, makeups: Vec<Option<Arc<Makeup>>>, tiling: Tiling) -> Self {
        let mut count = 0;
        let sheet = |ground: &Arc<Ground>| {
            let heights = ground.heights(false);
            let patches = [heights.width(), heights.height()].map(|side| tiling.patches_along(side));
            count += patches[0] * patches[1];
            (count - patches[0] * patches[1], patches)
        };
        let sheets = grounds.iter().map(sheet).collect();
        Self { tiling, grounds, sheets, count, makeups: (makeups, tiling) }
    }

    /// The same patches under the same numbers, for a map of another size.
    pub(super) fn resized(&self, size: usize) -> Self {
        let grounds = parallel::map(&self.grounds, |ground| ground.scaled(self.tiling.size, size));
        Self { tiling: Tiling { size, ..self.tiling }, grounds, ..self.clone() }
    }

    /// The same patches, with the overlap and the blend of `tiling`.
    pub(super) fn blended_as(&self, tiling: Tiling) -> Self {
        Self { tiling: self.tiling.overlap(tiling.overlap).blend(tiling.blend), ..self.clone() }
    }

    /// The tiling that it was cut for.
    pub fn tiling(&self) -> Tiling {
        self.tiling
    }

    /// How many patches there are. There is at least one.
    pub fn count(&self) -> usize {
        self.count
    }

    /// How many samples they come from.
    pub(super) fn sample_count(&self) -> usize {
        self.grounds.len()
    }

    /// A sample on the common scale of about 0 to 1, as its patches have it.
    pub fn sample(&self, sample: usize) -> Option<&Heightmap> {
        self.grounds.get(sample).map(|ground| ground.heights(false))
    }

    /// Where a patch was cut, or `None` if there is no such patch.
    pub fn place(&self, patch: usize) -> Option<PatchPlace> {
        (patch < self.count).then(|| self.place_of(patch))
    }

    /// The genome that lays a sample's own patches in order. A sample smaller than the map is repeated, mirrored.
    pub fn genome_of(&self, sample: usize) -> Option<Genome> {
        let &(first, [columns, rows]) = self.sheets.get(sample)?;
        let fold = |index: usize, count: usize| match index / count % 2 {
            0 => (index % count, false),
            _ => (count - 1 - index % count, true),
        };
        let gene = |slot: usize| {
            let (column, flipped_across) = fold(slot % self.tiling.grid, columns);
            let (row, flipped_down) = fold(slot / self.tiling.grid, rows);
            let orientation = super::Orientation { transposed: false, flipped_across, flipped_down };
            Gene::new(first + row * columns + column).oriented(orientation)
        };
        Some(Genome { genes: (0..self.slots()).map(gene).collect() })
    }

    /// How much of a patch is filled holes and flat sea.
    pub(super) fn shares(&self, patch: usize) -> Shares {
        let (sample, (makeups, tiling)) = (self.place_of(patch).sample, &self.makeups);
        makeups[sample]
            .as_ref()
            .map_or_else(Shares::default, |makeup| makeup.patch(*tiling, patch - self.sheets[sample].0))
    }

    /// The numbers of a sample's patches.
    fn patches_of(&self, sample: usize) -> std::ops::Range<usize> {
        let (first, [columns, rows]) = self.sheets[sample];
        first..first + columns * rows
    }

    /// The genes in a genome.
    pub(super) fn slots(&self) -> usize {
        self.tiling.grid * self.tiling.grid
    }

    pub(super) fn check(&self, genome: &Genome) -> Result<()> {
        if genome.genes.len() != self.slots() {
            let expected = format!("{} for a grid of {}", self.slots(), self.tiling.grid);
            return Err(Error::setting("the number of genes", genome.genes.len(), expected));
        }
        genome.genes.iter().try_for_each(|gene| {
            check_range("a gene's patch", gene.patch, 0..=self.count - 1)?;
            check_range("a gene's lift", gene.lift, -4.0..=4.0)
        })
    }

    pub(super) fn place_of(&self, patch: usize) -> PatchPlace {
        let sample = self.sheets.partition_point(|sheet| sheet.0 <= patch) - 1;
        let (first, [columns, _]) = self.sheets[sample];
        PatchPlace { sample, column: (patch - first) % columns, row: (patch - first) / columns }
    }

    pub(super) fn view(&self, gene: &Gene) -> View<'_> {
        let (place, orientation) = (self.place_of(gene.patch), gene.orientation);
        let indices = if orientation.transposed { [place.row, place.column] } else { [place.column, place.row] };
        let flips = [orientation.flipped_across, orientation.flipped_down];
        let first = |axis: usize| match flips[axis] {
            false => self.tiling.start(indices[axis]) as isize,
            true => self.tiling.start(indices[axis] + 1) as isize - 1,
        };
        View {
            heights: self.grounds[place.sample].heights(orientation.transposed),
            origin: [first(0), first(1)],
            stride: flips.map(|flipped| if flipped { -1 } else { 1 }),
            lift: gene.lift,
        }
    }
}

impl fmt::Debug for PatchSet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "PatchSet({} patches, {:?})", self.count, self.tiling)
    }
}
