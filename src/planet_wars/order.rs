//! What players say, and how a game ends.

use std::fmt;
use std::str::FromStr;

use super::Player;

/// Sends ships from one planet to another. One for 0 ships, or from a planet to itself, does nothing.
///
/// It prints and parses as the protocol's `source destination ships`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    /// A planet of the player's own.
    pub source: usize,
    /// Any planet.
    pub destination: usize,
    /// No more than the source has left after the turn's earlier orders.
    pub ships: i64,
}

/// Why a player has lost without a fight.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Forfeit(pub String);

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

impl fmt::Display for Order {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {} {}", self.source, self.destination, self.ships)
    }
}

impl FromStr for Order {
    type Err = Forfeit;

    fn from_str(line: &str) -> Result<Self, Forfeit> {
        let fault = |problem| {
            Forfeit(format!("it wrote {:?}, which {problem}", line.trim().chars().take(60).collect::<String>()))
        };
        let numbers: Option<Vec<i64>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
        let Some(&[source, destination, ships]) = numbers.as_deref() else { return Err(fault("is no order")) };
        let planet = |number: i64| usize::try_from(number).map_err(|_| fault("has a bad planet number"));
        Ok(Self { source: planet(source)?, destination: planet(destination)?, ships })
    }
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
