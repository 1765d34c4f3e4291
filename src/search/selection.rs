//! Choosing parents.

use rand::RngExt;

use crate::math::random::Stream;

/// The best of `entrants` drawn at random from a population that is sorted best first.
pub(crate) fn tournament<'a, T>(ranked: &'a [T], entrants: usize, random: &mut Stream) -> &'a T {
    &ranked[(0..entrants).map(|_| random.random_range(0..ranked.len())).min().unwrap_or(0)]
}
