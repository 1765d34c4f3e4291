//! Players that are programs.

mod expert;
mod planner;
mod simple;
mod skirmisher;

use std::str::FromStr;

use expert::Expert;
use planner::Habits;
pub(super) use planner::Planner;
pub(super) use simple::{Hesitant, Temper};
pub(super) use skirmisher::Skirmisher;

use super::{Forfeit, Game, Order, Player};
use crate::error::{Error, Result};
use crate::math::random::stream;

/// Something that plays. Closures with the signature of [`Bot::give_orders`] are bots.
pub trait Bot: Send {
    /// Adds this turn's orders for `player` to `orders`, which is empty. An error forfeits the game.
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit>;
}

impl<F: FnMut(&Game, Player, &mut Vec<Order>) -> Result<(), Forfeit> + Send> Bot for F {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        self(game, player, orders)
    }
}

/// The bots that come with the crate. Each parses from its [name](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuiltInBot {
    /// An investor that acts in one turn of four.
    Easy,
    /// Forecasts the fleets in flight and defends, but is slow, and blind to what its opponent could do.
    Normal,
    /// Forecasts every planet, weighs what both sides could send, snipes, and moves ships to the front.
    Hard,
    /// Sends half of a random planet's ships to a random planet.
    Random,
    /// Its strongest planet attacks the weakest that it does not own.
    Bully,
    /// Goes for the most growth for the price.
    Investor,
    /// Expands until it is ahead, and then attacks.
    Settler,
    /// Throws everything at the nearest enemy planet.
    Berserker,
    /// Plays several plans of `Hard`'s kind 30 turns ahead against its opponent's replies, and follows the best.
    Expert,
}

impl BuiltInBot {
    /// Three levels, the five simple tempers, and the strongest level.
    pub const ALL: &[Self] = &[
        Self::Easy,
        Self::Normal,
        Self::Hard,
        Self::Random,
        Self::Bully,
        Self::Investor,
        Self::Settler,
        Self::Berserker,
        Self::Expert,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["easy", "normal", "hard", "random", "bully", "investor", "settler", "berserker", "expert"][self as usize]
    }

    /// A bot for one game. Only `Easy` and `Random` use the seed.
    pub fn seeded(self, seed: u64) -> Box<dyn Bot> {
        let random = stream(seed, 0, 0);
        match self {
            Self::Easy => Box::new(Hesitant { temper: Temper::Investor, eagerness: 0.25, random }),
            Self::Normal => Box::new(Planner::new(Habits::NORMAL)),
            Self::Hard => Box::new(Planner::new(Habits::HARD)),
            Self::Random => Box::new(simple::Whim(random)),
            Self::Bully => Box::new(Temper::Bully),
            Self::Investor => Box::new(Temper::Investor),
            Self::Settler => Box::new(Temper::Settler),
            Self::Berserker => Box::new(Temper::Berserker),
            Self::Expert => Box::new(Expert::default()),
        }
    }
}

impl FromStr for BuiltInBot {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|bot| bot.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            Error::setting(
                "the bot",
                format_args!("{name:?}"),
                format!("one of {}", Self::ALL.iter().map(|bot| bot.name()).collect::<Vec<_>>().join(", ")),
            )
        })
    }
}
