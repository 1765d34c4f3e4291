//! Wishes that a game adds to a search's fitness.

use std::fmt;
use std::sync::Arc;

use super::Level;

/// A game's own wish, added to a search's fitness. Closures from `&Level` to `f64` are terms.
///
/// It is given drafts: levels of at most 128×128 that are fitted to the goal but not yet eroded. It must give the
/// same answer for the same level, or a seed will not. If it panics, that run fails and the game goes on.
pub trait FitnessTerm: Send + Sync + 'static {
    /// 0 for a level that is just right, and about 1 for one that is clearly wrong. NaN counts as the worst.
    fn cost(&self, draft: &Level) -> f64;
}

impl<F: Fn(&Level) -> f64 + Send + Sync + 'static> FitnessTerm for F {
    fn cost(&self, draft: &Level) -> f64 {
        self(draft)
    }
}

/// The terms that a game has added.
#[derive(Clone, Default)]
pub(crate) struct FitnessTerms(Vec<Arc<dyn FitnessTerm>>);

impl FitnessTerms {
    pub fn push(&mut self, term: impl FitnessTerm) {
        self.0.push(Arc::new(term));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn cost(&self, draft: &Level) -> f64 {
        let cost: f64 = self.0.iter().map(|term| term.cost(draft)).sum();
        // Kept finite, so that fitness can be printed and averaged.
        if cost.is_nan() { 1e30 } else { cost.clamp(-1e30, 1e30) }
    }
}

/// Closures cannot be compared, so only a term and its clones are the same.
impl PartialEq for FitnessTerms {
    fn eq(&self, other: &Self) -> bool {
        self.count() == other.count() && self.0.iter().zip(&other.0).all(|(one, other)| Arc::ptr_eq(one, other))
    }
}

impl fmt::Debug for FitnessTerms {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "FitnessTerms({})", self.0.len())
    }
}
