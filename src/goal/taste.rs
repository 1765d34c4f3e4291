//! What a search prefers where the goal is silent.

use rand::RngExt;

use crate::math::random::Stream;

/// Each seed has its own, or every level would be the same ideal place.
#[derive(Clone, Copy)]
pub(crate) struct Taste {
    /// How much all of this counts beside the required terms.
    pub(super) weight: f64,
    /// At the default slope limit.
    pub(super) relief: f64,
    pub(super) edges: f64,
    /// The share of the walkable ground that is below a fifth of the slope limit.
    pub(super) flat: f64,
    /// How much it matters that the water is one body.
    pub(super) one_sea: f64,
}

impl Taste {
    /// For country both taller and more broken than any can be, so that there is a front between the two.
    pub fn torn() -> Self {
        Self { weight: 1.0, relief: 0.26, edges: 0.3, flat: 0.22, one_sea: 0.15 }
    }

    /// Anything from one great massif over open plains to low, broken country.
    pub fn drawn(weight: f64, random: &mut Stream) -> Self {
        let grandeur: f64 = random.random();
        Self {
            weight,
            relief: 0.1 + 0.11 * grandeur,
            edges: 0.17 - 0.06 * grandeur + random.random_range(-0.02..0.02),
            flat: random.random_range(0.15..0.4),
            one_sea: random.random_range(0.05..0.4),
        }
    }
}
