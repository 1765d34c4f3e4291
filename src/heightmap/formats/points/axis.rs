//! The evenly spaced values that one coordinate of a grid of points takes.

use std::collections::HashSet;

use crate::heightmap::formats::MAX_SIDE;

/// How far, in steps, rounding may have moved a coordinate.
const SLACK: f64 = 0.25;

/// The values that a coordinate has taken.
#[derive(Default)]
pub(super) struct Coordinates(HashSet<u64>);

/// `count` values, from `first` up.
pub(super) struct Lattice {
    pub first: f64,
    pub step: f64,
    pub count: u64,
}

impl Coordinates {
    /// Returns false once there are too many for a side, even if each was rounded in a few ways.
    pub fn insert(&mut self, value: f64) -> bool {
        self.0.insert((value + 0.0).to_bits());
        self.0.len() <= 4 * MAX_SIDE
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The lattice that they all lie on, though some of its values may be missing.
    pub fn lattice(&self) -> Option<Lattice> {
        let mut values: Vec<f64> = self.0.iter().map(|&bits| f64::from_bits(bits)).collect();
        values.sort_unstable_by(f64::total_cmp);
        let (first, span) = (*values.first()?, values.last()? - values.first()?);
        // A gap far below the finest step that a side could have is one value, rounded in two ways.
        let gaps = || values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.1 * span / MAX_SIDE as f64);
        let mut sorted: Vec<f64> = gaps().collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let usual = *sorted.get(sorted.len().saturating_sub(1) / 2)?;
        // Rounding makes single steps differ, and their mean is what measures a wide gap.
        sorted.retain(|gap| (gap / usual - 1.0).abs() < 0.6);
        let single = sorted.iter().sum::<f64>() / sorted.len() as f64;
        let steps: f64 = gaps().map(|gap| (gap / single).round()).sum();
        let lattice = Lattice { first, step: span / steps, count: (steps as u64).saturating_add(1) };
        let is_on = |&value: &f64| ((value - first) / lattice.step - lattice.index(value) as f64).abs() <= SLACK;
        (lattice.step.is_normal() && values.iter().all(is_on)).then_some(lattice)
    }
}

impl Lattice {
    pub fn index(&self, value: f64) -> usize {
        (((value - self.first) / self.step).round() as u64).min(self.count - 1) as usize
    }
}
