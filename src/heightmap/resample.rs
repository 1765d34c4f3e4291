//! The same ground at another resolution. Corner vertices stay on the corners.

use super::{Heightmap, check_sides, grid_values, sides_within};
use crate::error::Result;
use crate::math::{cubic_weights, lerp};
use crate::steps::{VERTICES_A_STEP, at_once, pause_if_large};

impl Heightmap {
    /// This ground on a grid of `width` × `height`: cubic where it gains vertices, averaged where it loses them.
    ///
    /// The cell size changes so that the map stays as wide as it was.
    pub fn resampled(&self, width: usize, height: usize) -> Result<Self> {
        check_sides(width, height)?;
        Ok(self.resized(width, height))
    }

    /// [`Self::resampled`] for sides that are known to be valid.
    pub(crate) fn resized(&self, width: usize, height: usize) -> Self {
        at_once(self.resized_in_steps(width, height))
    }

    pub(crate) async fn resized_in_steps(&self, width: usize, height: usize) -> Self {
        if (width, height) == (self.width, self.height) {
            return self.copied().await;
        }
        let across = taps(self.width, width);
        let mut values = Vec::with_capacity(width * height);
        let mut blended = vec![0.0; self.width];
        for (row, down) in (1_usize..).zip(taps(self.height, height)) {
            blended.fill(0.0);
            for (row, weight) in down {
                blended.iter_mut().zip(self.row(row)).for_each(|(sum, value)| *sum += weight * value);
            }
            values.extend(across.iter().map(|taps| taps.iter().map(|&(at, weight)| weight * blended[at]).sum::<f32>()));
            if row.is_multiple_of((2 * VERTICES_A_STEP / width).max(1)) {
                pause_if_large(width * height).await;
            }
        }
        Self::from_valid(width, height, 1.0, values).spanning(self.extent()[0])
    }

    /// Each height averaged with its 8 neighbours, by the weights 1, 2, 1 along each axis.
    pub(crate) fn blurred(&self) -> Self {
        let weighted = |at: &dyn Fn(isize) -> f32| 0.25 * (at(-1) + at(1)) + 0.5 * at(0);
        let values = grid_values(self.width, self.height, |column, row| {
            weighted(&|down| weighted(&|right| self.at_clamped(column as isize + right, row as isize + down)))
        });
        Self { values, ..*self }
    }

    /// The bilinear heights at the vertices of a grid of `width` × `height`, with no averaging.
    pub(crate) fn point_sampled(&self, width: usize, height: usize) -> Self {
        let place = |index: usize, from: usize, to: usize| (index * (from - 1)) as f32 / (to - 1) as f32;
        let values = grid_values(width, height, |column, row| {
            self.bilinear(place(column, self.width, width), place(row, self.height, height))
        });
        Self::from_valid(width, height, 1.0, values).spanning(self.extent()[0])
    }

    /// [Those heights](Self::point_sampled) on a grid of the same shape, with at most so many vertices a side.
    pub(crate) fn sampled_within(&self, most: usize) -> Self {
        let [width, height] = sides_within(self.sides(), most);
        self.point_sampled(width, height)
    }

    /// The height between vertices, at a fractional column and row on the map.
    #[inline]
    pub(crate) fn bilinear(&self, column: f32, row: f32) -> f32 {
        let (left, top) = ((column as usize).min(self.width - 2), (row as usize).min(self.height - 2));
        let along = |row| lerp(self.at(left, row), self.at(left + 1, row), column - left as f32);
        lerp(along(top), along(top + 1), row - top as f32)
    }

    /// Like [`Self::bilinear`], but keeps the sharpness of ridges.
    #[inline]
    pub(crate) fn bicubic(&self, column: f32, row: f32) -> f32 {
        let (left, top) = (column as isize, row as isize);
        let (across, down) = (cubic_weights(column - left as f32), cubic_weights(row - top as f32));
        let columns = [-1, 0, 1, 2].map(|step| (left + step).clamp(0, self.width as isize - 1) as usize);
        let along = |step: usize| {
            let row = self.row((top + step as isize - 1).clamp(0, self.height as isize - 1) as usize);
            (0..4).map(|tap| across[tap] * row[columns[tap]]).sum::<f32>()
        };
        (0..4).map(|step| down[step] * along(step)).sum()
    }
}

/// For each of `to` vertices, the weights of the `from` vertices that make it.
fn taps(from: usize, to: usize) -> Vec<Vec<(usize, f32)>> {
    let (last, stride) = (from as isize - 1, (from - 1) as f64 / (to - 1) as f64);
    let weights_at = |centre: f64| -> Vec<(isize, f32)> {
        if stride <= 1.0 {
            return (centre as isize - 1..).zip(cubic_weights(centre.fract() as f32)).collect();
        }
        let reach = (centre - stride).ceil() as isize..=(centre + stride).floor() as isize;
        let tent: Vec<_> = reach.map(|at| (at, (1.0 - (at as f64 - centre).abs() / stride) as f32)).collect();
        let total: f32 = tent.iter().map(|tap| tap.1).sum();
        tent.into_iter().map(|(at, weight)| (at, weight / total)).collect()
    };
    // Past the border the ground carries on at its slope, so a plane stays a plane up to its rim.
    let on_map = |(at, weight): (isize, f32)| match at.clamp(0, last) {
        rim if rim == at => vec![(at as usize, weight)],
        rim => vec![(rim as usize, 2.0 * weight), ((2 * rim - at).clamp(0, last) as usize, -weight)],
    };
    (0..to).map(|index| weights_at(index as f64 * stride).into_iter().flat_map(on_map).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_stays_the_same_plane_at_any_size() {
        let plane = Heightmap::from_fn(33, 17, |column, row| 2.0 * column as f32 - row as f32).unwrap();
        for (width, height) in [(65, 33), (9, 5), (100, 7), (2, 2)] {
            let resampled = plane.resampled(width, height).unwrap();
            assert!((resampled.extent()[0] - 32.0).abs() < 1e-4);
            for (index, value) in resampled.values().iter().enumerate() {
                let x = (index % width) as f32 * 32.0 / (width - 1) as f32;
                let y = (index / width) as f32 * 16.0 / (height - 1) as f32;
                assert!((value - (2.0 * x - y)).abs() < 0.05, "{width}×{height} at {index}: {value}");
            }
        }
    }

    #[test]
    fn shrinking_averages_detail_away() {
        let chequers = Heightmap::from_fn(65, 65, |column, row| ((column + row) % 2) as f32).unwrap();
        assert!((chequers.resampled(17, 17).unwrap().at(8, 8) - 0.5).abs() < 0.01);
    }
}
