//! Bots with one idea each.

use rand::RngExt;

use super::Bot;
use crate::math::random::Stream;
use crate::planet_wars::{Forfeit, Game, Order, Planet, Player};

/// The planet to which `score` gives the most, of those to which it gives anything. The first wins a tie.
#[inline]
pub(super) fn best(game: &Game, mut score: impl FnMut(usize, &Planet) -> Option<f64>) -> Option<usize> {
    let (mut found, mut most) = (None, f64::NEG_INFINITY);
    for (index, planet) in game.planets().iter().enumerate() {
        if let Some(score) = score(index, planet).filter(|&score| score > most) {
            (found, most) = (Some(index), score);
        }
    }
    found
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Temper {
    Bully,
    Investor,
    Settler,
    Berserker,
}

impl Temper {
    fn raid(self, game: &Game, player: Player) -> Option<Order> {
        let (own, theirs) = (game.totals(player), game.totals(player.other()));
        if own.fleets >= if self == Self::Bully { 2 } else { 2 + own.planets / 2 } {
            return None;
        }
        let source = best(game, |_, planet| (planet.owner == Some(player)).then_some(planet.ships as f64))?;
        let trips = game.trips_from(source);
        let is_ahead = own.growth > theirs.growth && own.ships > theirs.ships;
        let destination = best(game, |index, planet| {
            let (is_enemy, price) =
                (planet.owner == Some(player.other()), 1.0 + planet.ships as f64 + 2.0 * f64::from(trips[index]));
            (planet.owner != Some(player)).then(|| match self {
                Self::Bully => -planet.ships as f64,
                Self::Settler if is_enemy != is_ahead => planet.growth as f64 / price - 1e7,
                _ => planet.growth as f64 / price,
            })
        })?;
        Some(Order { source, destination, ships: game.planets()[source].ships / 2 })
    }
}

impl Bot for Temper {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        if *self != Self::Berserker {
            orders.extend(self.raid(game, player));
            return Ok(());
        }
        for (source, planet) in game.planets().iter().enumerate() {
            if planet.owner == Some(player) && planet.ships >= 10 * planet.growth.max(1) {
                let trips = game.trips_from(source);
                let nearest = best(game, |index, target| {
                    (target.owner == Some(player.other())).then(|| -f64::from(trips[index]))
                });
                orders.extend(nearest.map(|destination| Order { source, destination, ships: planet.ships }));
            }
        }
        Ok(())
    }
}

/// A temper that lets some turns go by.
pub(crate) struct Hesitant {
    pub temper: Temper,
    /// The chance that it acts in a turn.
    pub eagerness: f64,
    pub random: Stream,
}

impl Bot for Hesitant {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        if self.random.random_bool(self.eagerness) { self.temper.give_orders(game, player, orders) } else { Ok(()) }
    }
}

pub(super) struct Whim(pub Stream);

impl Bot for Whim {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        let (planets, own) = (game.planets(), game.totals(player));
        if own.fleets < 3 && own.planets > 0 {
            let mut sources = (0..planets.len()).filter(|&index| planets[index].owner == Some(player));
            let (source, destination) =
                (sources.nth(self.0.random_range(0..own.planets)), self.0.random_range(0..planets.len()));
            orders.extend(source.map(|source| Order { source, destination, ships: planets[source].ships / 2 }));
        }
        Ok(())
    }
}
