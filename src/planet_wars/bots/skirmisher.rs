//! A quick, sensible and erratic bot, for playing the thousands of games that judge a map.

use rand::RngExt;

use super::Bot;
use super::simple::best;
use crate::math::random::Stream;
use crate::planet_wars::{Forfeit, Game, Order, Player};

pub(crate) struct Skirmisher {
    /// The chance that a planet acts in a turn.
    eagerness: f64,
    /// How many ships a turn of travel counts as.
    laziness: f64,
    /// How much more an enemy's planet is worth than a neutral one.
    spite: f64,
    /// Whether it sends what it takes to win, or else most of what it has.
    is_thrifty: bool,
    random: Stream,
    /// For each planet, the ships bound for it: the player's less the opponent's.
    bound: Vec<i64>,
}

impl Skirmisher {
    /// `character` draws its habits, so that two copies can share them, and `random` its whims.
    pub fn new(character: &mut Stream, random: Stream) -> Self {
        let (eagerness, laziness, spite) =
            (character.random_range(0.2..0.6), character.random_range(1.0..8.0), character.random_range(0.8..2.5));
        Self { eagerness, laziness, spite, is_thrifty: character.random_bool(0.65), random, bound: Vec::new() }
    }
}

impl Bot for Skirmisher {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        self.bound.clear();
        self.bound.resize(game.planets().len(), 0);
        game.fleets().iter().for_each(|fleet| {
            self.bound[fleet.destination] += if fleet.owner == player { fleet.ships } else { -fleet.ships }
        });
        for (source, planet) in game.planets().iter().enumerate().filter(|(_, planet)| planet.owner == Some(player)) {
            let spare = planet.ships + self.bound[source].min(0);
            if spare < 10 || !self.random.random_bool(self.eagerness) {
                continue;
            }
            let trips = game.trips_from(source);
            let need = |index: usize| {
                let (target, trip) = (&game.planets()[index], i64::from(trips[index]));
                let garrison = target.ships + if target.owner.is_some() { target.growth * trip } else { 0 };
                1 - self.bound[index] + if target.owner == Some(player) { -garrison } else { garrison }
            };
            let mut whims = self.random.random::<u64>();
            let target = best(game, |index, target| {
                let need = need(index);
                whims = whims.rotate_left(7);
                let worth = target.growth as f64
                    * if target.owner.is_some() { self.spite } else { 1.0 }
                    * (200.0 + f64::from(whims as u8));
                let price =
                    need as f64 * if need > spare { 2.0 } else { 1.0 } + self.laziness * f64::from(trips[index]);
                (need > 0 && index != source).then(|| worth / price)
            });
            if let Some(destination) = target {
                let need = need(destination);
                let ships = if self.is_thrifty { (need + 2).min(spare) } else { spare * 2 / 3 };
                if need <= spare || spare >= 40 || !self.is_thrifty {
                    self.bound[destination] += ships;
                    orders.push(Order { source, destination, ships });
                }
            }
        }
        Ok(())
    }
}
