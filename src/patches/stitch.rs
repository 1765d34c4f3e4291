//! Roof-tiling: each row of patches is blended from left to right, and the rows from top to bottom.

use fearless_simd::{Level as Instructions, dispatch, prelude::*};

use super::patch_set::View;
use super::{Genome, PatchSet, Tiling};
use crate::error::Result;
use crate::heightmap::Heightmap;
use crate::math::simd::{prefetch, widest};

impl PatchSet {
    /// The terrain that a genome describes, with heights from about 0 to 1 and a cell size of 1.
    ///
    /// [`Goal::fit`](crate::Goal::fit) makes a level of it.
    pub fn stitch(&self, genome: &Genome) -> Result<Heightmap> {
        self.check(genome)?;
        Ok(self.stitched(genome))
    }

    /// [`Self::stitch`] for a genome that is known to fit.
    pub(super) fn stitched(&self, genome: &Genome) -> Heightmap {
        self.stitched_with(widest(), genome)
    }

    fn stitched_with(&self, instructions: Instructions, genome: &Genome) -> Heightmap {
        let tiling = self.tiling();
        let views: Vec<_> = genome.genes.iter().map(|gene| self.view(gene)).collect();
        let values = dispatch!(instructions, simd => lay_rows(simd, &tiling, &views));
        Heightmap::from_valid(tiling.size, tiling.size, 1.0, values)
    }
}

/// Rows that are laid together, one patch after another. Two such strips fit in the first-level cache.
const STRIP: usize = 8;

/// Lays rows of patches into strips of the map.
struct Layer {
    /// Where each patch starts along a row, and its length with its band, rounded up to whole vectors.
    spans: Vec<(usize, usize)>,
    /// Padded with ones to whole vectors.
    fade: Vec<f32>,
    /// A strip's rows have room past their end for the last patch's last vector.
    stride: usize,
    gathered: Vec<f32>,
}

#[inline(always)]
fn lay_rows<S: Simd>(simd: S, tiling: &Tiling, views: &[View]) -> Vec<f32> {
    let (size, grid, band, lanes) = (tiling.size, tiling.grid, tiling.band(), S::f32s::LEN);
    let span = |index| {
        let (start, end) = (tiling.start(index), (tiling.start(index + 1) + band).min(size));
        (start, (end - start).next_multiple_of(lanes))
    };
    let stride = (size + lanes).next_multiple_of(lanes);
    let mut layer =
        Layer { spans: (0..grid).map(span).collect(), fade: tiling.fade(), stride, gathered: vec![0.0; stride] };
    layer.fade.resize(band.next_multiple_of(lanes), 1.0);
    let (mut upper, mut lower) = (vec![0.0; STRIP * stride], vec![0.0; STRIP * stride]);
    let mut values = Vec::with_capacity(size * size);
    for (index, own) in views.chunks(grid).enumerate() {
        let height = tiling.start(index + 1) - tiling.start(index);
        for top in (0..height).step_by(STRIP) {
            let rows = STRIP.min(height - top);
            let faded = if index == 0 { 0 } else { band.saturating_sub(top).min(rows) };
            layer.lay(simd, own, top, &mut lower[..rows * stride]);
            if faded > 0 {
                let top = tiling.start(index) - tiling.start(index - 1) + top;
                layer.lay(simd, &views[(index - 1) * grid..][..grid], top, &mut upper[..faded * stride]);
            }
            for (row, (lower, upper)) in lower.chunks_mut(stride).zip(upper.chunks(stride)).take(rows).enumerate() {
                if row < faded {
                    let share = layer.fade[top + row];
                    for (lower, upper) in lower.chunks_exact_mut(lanes).zip(upper.chunks_exact(lanes)) {
                        let (under, over) = (S::f32s::from_slice(simd, upper), S::f32s::from_slice(simd, lower));
                        (under + (over - under) * share).store_slice(lower);
                    }
                }
                values.extend_from_slice(&lower[..size]);
            }
        }
    }
    values
}

impl Layer {
    /// Fills `strip` from one row of patches, starting `top` rows into them.
    #[inline(always)]
    fn lay<S: Simd>(&mut self, simd: S, views: &[View], top: usize, strip: &mut [f32]) {
        for (view, &(start, length)) in views.iter().zip(&self.spans) {
            let (fade, first) = (if start == 0 { &[] } else { &self.fade[..] }, view.origin[0] as usize);
            let rows = strip.chunks_exact_mut(self.stride).zip(top..);
            if !view.is_inside(0, length) {
                for (row, down) in rows {
                    fetch_ahead(simd, view, down, length);
                    gather(view, view.row(down), &mut self.gathered[..length]);
                    lay_patch::<S, false>(simd, &self.gathered[..length], view.lift, fade, &mut row[start..]);
                }
            } else if view.stride[0] > 0 {
                for (row, down) in rows {
                    fetch_ahead(simd, view, down, length);
                    lay_patch::<S, false>(simd, &view.row(down)[first..][..length], view.lift, fade, &mut row[start..]);
                }
            } else {
                for (row, down) in rows {
                    fetch_ahead(simd, view, down, length);
                    lay_patch::<S, true>(
                        simd,
                        &view.row(down)[first + 1 - length..=first],
                        view.lift,
                        fade,
                        &mut row[start..],
                    );
                }
            }
        }
    }
}

/// Asks for the row of a patch that is a strip further down. Rows are too short for the processor to see them coming.
#[inline(always)]
fn fetch_ahead<S: Simd>(simd: S, view: &View, down: usize, length: usize) {
    let first = (view.origin[0] - if view.stride[0] > 0 { 0 } else { length as isize - 1 }).max(0) as usize;
    let row = view.row(down + STRIP);
    // A little more, since the first value may come late in its cache line.
    let end = (first + length + 15).min(row.len());
    prefetch(simd.level(), &row[first.min(end)..end]);
}

/// Copies a row of a patch that passes its sample's edge, turning back at each edge.
#[inline(always)]
fn gather(view: &View, source: &[f32], mut gathered: &mut [f32]) {
    let (mut at, mut forward) = ((view.origin[0] as usize).min(source.len() - 1), view.stride[0] > 0);
    while !gathered.is_empty() {
        let room = if forward { source.len() - 1 - at } else { at };
        let (part, rest) = gathered.split_at_mut(room.min(gathered.len()));
        if forward {
            part.copy_from_slice(&source[at..][..part.len()]);
        } else {
            part.iter_mut().zip(source[..=at].iter().rev()).for_each(|(to, from)| *to = *from);
        }
        (at, forward, gathered) = (if forward { source.len() - 1 } else { 0 }, !forward, rest);
    }
}

#[inline(always)]
fn lay_patch<S: Simd, const BACKWARD: bool>(simd: S, source: &[f32], lift: f32, fade: &[f32], laid: &mut [f32]) {
    let lanes = S::f32s::LEN;
    let (mut sources, mut shares) = (source.chunks_exact(lanes), fade.chunks_exact(lanes));
    for laid in laid.chunks_exact_mut(lanes) {
        let Some(source) = (if BACKWARD { sources.next_back() } else { sources.next() }) else { return };
        let source = S::f32s::from_slice(simd, source);
        let mut heights = if BACKWARD { source.reverse() } else { source } + lift;
        if let Some(shares) = shares.next() {
            let (under, shares) = (S::f32s::from_slice(simd, laid), S::f32s::from_slice(simd, shares));
            // Past the band the patch is taken as it is, so the width of a vector cannot change the rounding.
            heights = shares.simd_lt(1.0).select(under + (heights - under) * shares, heights);
        }
        heights.store_slice(laid);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::heightmap::grid_values;
    use crate::math::lerp;
    use crate::math::random::{derive, unit};
    use crate::math::simd::every_level;
    use crate::patches::{Blend, PatchBreeder, PatchDatabase, Start};

    /// One vertex from the up to four patches over it.
    fn plain_height(patches: &PatchSet, genome: &Genome, column: usize, row: usize) -> f32 {
        let (tiling, fade) = (patches.tiling(), patches.tiling().fade());
        let blend = |at: usize, height_in: &dyn Fn(usize, usize) -> f32| {
            let index = (0..tiling.grid).rfind(|&index| tiling.start(index) <= at).unwrap();
            let own = height_in(index, at - tiling.start(index));
            match fade.get(at - tiling.start(index)) {
                Some(&share) if index > 0 => lerp(height_in(index - 1, at - tiling.start(index - 1)), own, share),
                _ => own,
            }
        };
        blend(row, &|slot_row, down| {
            blend(column, &|slot, across| patches.view(&genome.genes[slot_row * tiling.grid + slot]).at(across, down))
        })
    }

    #[test]
    fn every_instruction_set_stitches_the_bits_of_one_vertex_at_a_time() {
        let mut database = PatchDatabase::empty();
        for (width, height) in [(90, 70), (33, 150)] {
            let sample = Heightmap::from_fn(width, height, |column, row| unit(derive(column as u64, row as u64)));
            database.add("noise", sample.unwrap()).unwrap();
        }
        for (size, grid, overlap, blend) in [
            (100, 3, 1.0, Blend::Linear),
            (97, 5, 0.5, Blend::Cubic),
            (64, 9, 0.0, Blend::Cubic),
            (33, 1, 0.7, Blend::Cubic),
            (9, 4, 0.5, Blend::Linear),
        ] {
            let patches = database.cut(Tiling::new(size, grid).overlap(overlap).blend(blend)).unwrap();
            for mut genome in PatchBreeder::new(1).first_generation(&patches, Start::Random).unwrap() {
                genome.genes[0].lift = 0.3;
                let plain = grid_values(size, size, |column, row| plain_height(&patches, &genome, column, row));
                for instructions in every_level() {
                    assert!(patches.stitched_with(instructions, &genome).values() == plain, "{size} in {grid}");
                }
            }
        }
    }
}
