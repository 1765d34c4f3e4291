//! How a game ends.

use std::fmt;

use super::{Forfeit, Player};

/// How a game ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// `None` for a draw.
    pub winner: Option<Player>,
    /// What ended it.
    pub ending: Ending,
}

/// What ended a game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// A player had no planet and no fleet left.
    Elimination,
    /// The last turn was played, and the ships were counted.
    TurnLimit,
    /// One player forfeited, or both did. Each has a place.
    Forfeit([Option<Forfeit>; 2]),
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.winner {
            Some(winner) => write!(formatter, "player {} wins", winner.index() + 1)?,
            None => formatter.write_str("a draw")?,
        }
        match &self.ending {
            Ending::Elimination => formatter.write_str(" by elimination"),
            Ending::TurnLimit => formatter.write_str(" on the count of ships"),
            Ending::Forfeit(forfeits) => forfeits.iter().zip(1..).try_for_each(|(forfeit, number)| {
                forfeit.iter().try_for_each(|forfeit| write!(formatter, "; player {number} forfeits: {forfeit}"))
            }),
        }
    }
}
