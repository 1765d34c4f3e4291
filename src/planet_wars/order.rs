//! What players say.

use std::fmt;
use std::str::FromStr;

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
pub struct Forfeit(String);

impl Forfeit {
    /// With words that follow the player's name, such as "it timed out".
    pub fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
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
            Forfeit::new(format!("it wrote {:?}, which {problem}", line.trim().chars().take(60).collect::<String>()))
        };
        let numbers: Option<Vec<i64>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
        let Some(&[source, destination, ships]) = numbers.as_deref() else { return Err(fault("is no order")) };
        let planet = |number: i64| usize::try_from(number).map_err(|_| fault("has a bad planet number"));
        Ok(Self { source: planet(source)?, destination: planet(destination)?, ships })
    }
}
