//! A Planet Wars bot of your own, against the built-in ones. This needs no Bevy.

use bevy_landrace::planet_wars::{Bot, BuiltInBot, Forfeit, Game, Order, Player};
use bevy_landrace::prelude::*;

/// Each planet takes the nearest that it can afford, unless ships are on their way there already.
struct Neighbourly;

impl Bot for Neighbourly {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        let planets = game.planets();
        for (source, own) in planets.iter().enumerate().filter(|(_, planet)| planet.owner == Some(player)) {
            let trips = game.trips_from(source);
            let price = |target: usize| {
                let growth = if planets[target].owner.is_some() { planets[target].growth } else { 0 };
                planets[target].ships + growth * i64::from(trips[target]) + 1
            };
            let is_open = |&target: &usize| {
                let is_claimed = game.fleets().iter().any(|fleet| fleet.owner == player && fleet.destination == target);
                planets[target].owner != Some(player) && !is_claimed && price(target) < own.ships
            };
            let nearest = (0..planets.len()).filter(is_open).min_by_key(|&target| trips[target]);
            orders.extend(nearest.map(|destination| Order { source, destination, ships: price(destination) }));
        }
        Ok(())
    }
}

fn main() -> bevy_landrace::Result<()> {
    let map = PlanetSearch::new(&PlanetWarsGenerator::default(), PlanetSettings::default().seed(7))?.finish()?.map;
    for rival in BuiltInBot::ALL {
        let outcome = Game::new(&map).play([&mut Neighbourly, &mut *rival.seeded(1)], |_| {});
        println!("against {}: {outcome}", rival.name());
    }
    Ok(())
}
