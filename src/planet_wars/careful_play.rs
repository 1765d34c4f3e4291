//! Whether the seat matters to careful players, measured by games between strong bots.

use serde::{Deserialize, Serialize};

use super::bots::Planner;
use super::play::one_game;
use super::{Game, Map};
use crate::math::random::stream;

/// A strong bot with so many times the ships of the other does not lose its lead.
const HOPELESS: f64 = 1.5;

/// The results of some pairings on one map. A pairing is two games between two planners that are about as strong as
/// [`hard`](super::BuiltInBot::Hard) and have different habits, with the seats changed between the games.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CarefulPlay {
    /// The pairings that were played.
    pub pairings: u32,
    /// The pairings in which each seat won both games.
    pub decided_by_seat: [u32; 2],
    /// The sum over the pairings of how far the first seat was ahead, from −1 to 1 for each.
    pub lead: f64,
    /// The same sum, whichever seat was ahead.
    pub gap: f64,
    /// The [reconquests](super::Story::reconquests) in all the games.
    pub reconquests: u32,
}

impl CarefulPlay {
    /// Plays the pairings that are numbered in `pairings`.
    pub fn measure(map: &Map, seed: u64, pairings: std::ops::Range<u32>) -> Self {
        let start = Game::new(map);
        let pairing = |number: u32| {
            let [one, other] = [3, 4].map(|label| Planner::varied(&mut stream(seed, number.into(), label)));
            let games = [[one, other], [other, one]]
                .map(|[first, second]| one_game(start.clone(), [Box::new(first), Box::new(second)], HOPELESS));
            let lead = games[0].advantage.midpoint(games[1].advantage);
            Self {
                pairings: 1,
                decided_by_seat: [0, 1].map(|seat| games[0].wins[seat] * games[1].wins[seat]),
                lead,
                gap: lead.abs(),
                reconquests: (games[0].reconquests + games[1].reconquests) as u32,
            }
        };
        pairings.map(pairing).fold(Self::default(), Self::with)
    }

    /// These pairings and those together.
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            pairings: self.pairings + other.pairings,
            decided_by_seat: [0, 1].map(|seat| self.decided_by_seat[seat] + other.decided_by_seat[seat]),
            lead: self.lead + other.lead,
            gap: self.gap + other.gap,
            reconquests: self.reconquests + other.reconquests,
        }
    }

    /// From 0 when the seat never matters to 1 when one seat always wins at once.
    pub fn imbalance(&self) -> f64 {
        let decided = f64::from(self.decided_by_seat[0] + self.decided_by_seat[1]);
        (0.4 * decided + 0.3 * self.gap + 0.3 * self.lead.abs()) / f64::from(self.pairings.max(1))
    }

    /// From 0 when no planet ever changes hands toward 1.
    pub fn dynamism(&self) -> f64 {
        f64::from(self.reconquests) / f64::from(self.reconquests + 20 * self.pairings).max(1.0)
    }
}
