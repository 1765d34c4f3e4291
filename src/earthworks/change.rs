//! A change of height over part of a map, and the curves that blend one in.

use crate::heightmap::{Heightmap, Window};
use crate::math::{lattice, soft_clamp, square};
use crate::parallel;
use crate::steps::{at_once, bands, pause};

/// What is to be added to each vertex of a window.
pub(crate) struct Change {
    pub window: Window,
    amounts: Vec<f32>,
}

/// A window outside which no ground was moved, and its heights from before.
pub(crate) struct Moved {
    pub window: Window,
    pub before: Heightmap,
}

impl Moved {
    pub(super) fn about_to_be(map: &Heightmap, window: Window) -> Self {
        Self { window, before: map.cropped(window) }
    }
}

impl Change {
    pub(super) fn from_fn(window: Window, amount_at: impl Fn([usize; 2]) -> f32 + Sync) -> Self {
        at_once(Self::from_rows(window, usize::MAX, |row, amounts| {
            amounts.iter_mut().zip(window.origin[0]..).for_each(|(amount, column)| *amount = amount_at([column, row]));
        }))
    }

    /// `fill` is given a row of the map, and the window's part of it as zeros. It fills so many `vertices` in a step.
    pub(super) async fn from_rows(window: Window, vertices: usize, fill: impl Fn(usize, &mut [f32]) + Sync) -> Self {
        let mut amounts = vec![0.0; window.area()];
        for rows in bands(window.size, vertices.min(window.area())) {
            if rows.start > 0 {
                pause().await;
            }
            let band = amounts[rows.start * window.size[0]..rows.end * window.size[0]].chunks_mut(window.size[0]);
            parallel::for_each_in_runs(band.zip(rows), 16, |(amounts, down)| fill(window.origin[1] + down, amounts));
        }
        Self { window, amounts }
    }

    pub(super) fn add_to(&self, map: &mut Heightmap, times: f32) -> Moved {
        let moved = Moved::about_to_be(map, self.window);
        self.combine(map, |height, amount| height + times * amount);
        moved
    }

    /// Adds it, but floods no land.
    pub(super) fn add_keeping_dry(&self, map: &mut Heightmap, sea_level: Option<f32>) {
        let shelf = SHELF * map.cell_size();
        self.combine(map, |height, amount| match sea_level {
            Some(sea) if height >= sea => sea + short_of_zero(height - sea, amount, shelf),
            _ => height + amount,
        });
    }

    /// The window of `map` with this added `times` over. The shore stays where it is.
    pub fn tried_on(&self, map: &Heightmap, times: f32, sea_level: Option<f32>) -> Heightmap {
        let (mut part, shelf) = (map.cropped(self.window), SHELF * map.cell_size());
        for (height, amount) in part.values_mut().iter_mut().zip(&self.amounts) {
            *height = match sea_level {
                Some(sea) if *height >= sea => sea + from_shore(*height - sea, times * amount, shelf),
                Some(sea) => sea - from_shore(sea - *height, -times * amount, shelf),
                None => *height + times * amount,
            };
        }
        part
    }

    fn combine(&self, map: &mut Heightmap, combined: impl Fn(f32, f32) -> f32) {
        let ([columns, rows], width) = (self.window.ranges(), map.width());
        for (row, amounts) in rows.zip(self.amounts.chunks(columns.len().max(1))) {
            for (height, &amount) in map.values_mut()[row * width..][columns.clone()].iter_mut().zip(amounts) {
                *height = if amount == 0.0 { *height } else { combined(*height, amount) };
            }
        }
    }
}

/// Ground that would cross the shore slows down within this many cells' height of it.
const SHELF: f32 = 0.6;

/// `value + change`, which eases toward 0 where it would pass it.
fn short_of_zero(value: f32, change: f32, shelf: f32) -> f32 {
    let (sum, knee) = (value + change, shelf.min(0.5 * value));
    if sum >= knee { sum } else { square(knee) / (2.0 * knee - sum) }
}

/// The same, but a change away from 0 at most triples `value`, so that a beach gets steeper and never becomes a step.
fn from_shore(value: f32, change: f32, shelf: f32) -> f32 {
    if change > 0.0 { value + soft_clamp(change, 1.3 * value) } else { short_of_zero(value, change, shelf) }
}

/// Rolling noise from about −1 to 1, whose largest swells are `wavelength` cells apart.
pub(crate) fn swell(cell: [usize; 2], wavelength: f32, octaves: u32) -> f32 {
    swells::<1>(cell, wavelength, octaves)[0]
}

/// The [`swell`] at `N` vertices of a row from this one on, in loops that compile to vectors.
#[inline(always)]
pub(super) fn swells<const N: usize>([first, row]: [usize; 2], wavelength: f32, octaves: u32) -> [f32; N] {
    let place = |at: usize| f64::from(at as i32) / f64::from(wavelength) + 0.37;
    let (mut xs, mut ys, mut sums, mut gain) = ([0.0; N], [place(row); N], [0.0; N], 0.8);
    for (lane, x) in xs.iter_mut().enumerate() {
        *x = place(first + lane);
    }
    for octave in 0..octaves {
        for ((x, y), sum) in xs.iter_mut().zip(&mut ys).zip(&mut sums) {
            // Turned, so that no octave lines up with the map's axes.
            (*x, *y) = (1.6 * *x - 1.2 * *y, 1.2 * *x + 1.6 * *y);
            *sum += gain * lattice::gradient(0.5 * *x, 0.5 * *y, octave)[0];
        }
        gain *= 0.45;
    }
    sums.map(|sum: f32| sum.clamp(-1.0, 1.0))
}
