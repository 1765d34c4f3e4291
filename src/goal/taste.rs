//! What a search prefers where the goal is silent.

use rand::RngExt;

use crate::error::{Result, check_range};
use crate::math::random::Stream;

/// What a search prefers where the goal is silent. It steers the breeding, and never decides whether a goal is met.
///
/// Unless a [`Landform`](crate::Landform) gives one, each seed has its own, or every level would be the same ideal place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "plugin", derive(bevy::reflect::Reflect), type_path = "bevy_landrace")]
#[non_exhaustive]
pub struct Taste {
    /// The [relief](field@crate::Goal::relief) of the shape, at the default slope limit.
    pub relief: f64,
    /// The share of [obstacle edges](field@crate::Goal::edges).
    pub edges: f64,
    /// The share of the walkable ground that is below a fifth of the slope limit.
    pub flat: f64,
    /// How much it matters that the water is one body, from 0 to about 2.
    pub one_sea: f64,
    /// The share of the map that is walkable but cut off, as other islands are.
    pub islands: f64,
    /// For patches: about how many hills lie across the map, from 0.5 to 16. `None` leaves it to the seed.
    pub hills: Option<f64>,
    /// For patches: how far the middle of the map stands above its rim, from about −2 to 2. `None` leaves it to the seed.
    pub dome: Option<f64>,
}

impl Default for Taste {
    fn default() -> Self {
        Self { relief: 0.16, edges: 0.14, flat: 0.27, one_sea: 0.2, islands: 0.0, hills: None, dome: None }
    }
}

impl Taste {
    /// For country both taller and more broken than any can be, so that there is a front between the two.
    pub(crate) fn torn() -> Self {
        Self { relief: 0.26, edges: 0.3, flat: 0.22, one_sea: 0.15, ..Self::default() }
    }

    /// Anything from one great massif over open plains to low, broken country.
    pub(crate) fn drawn(random: &mut Stream) -> Self {
        let grandeur: f64 = random.random();
        Self {
            relief: 0.1 + 0.11 * grandeur,
            edges: 0.17 - 0.06 * grandeur + random.random_range(-0.02..0.02),
            flat: random.random_range(0.15..0.4),
            one_sea: random.random_range(0.05..0.4),
            ..Self::default()
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        check_range("the taste's relief", self.relief, 0.001..=1.0)?;
        check_range("the taste's edges", self.edges, 0.001..=1.0)?;
        check_range("the taste's flat share", self.flat, 0.0..=1.0)?;
        check_range("the taste for one sea", self.one_sea, 0.0..=100.0)?;
        check_range("the taste's islands", self.islands, 0.0..=1.0)?;
        check_range("the taste's hills", self.hills.unwrap_or(1.0), 0.5..=16.0)?;
        check_range("the taste's dome", self.dome.unwrap_or(0.0), -100.0..=100.0)
    }
}
