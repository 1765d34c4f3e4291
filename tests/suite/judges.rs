//! Randomised bots that the map search never meets, and the measures of a map by their games.

use bevy_landrace::planet_wars::{Bot, BuiltInBot, Game, Map, Order, Planet, Player};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Now and then a planet sends a random part of its ships to one of its three most tempting targets.
pub fn gambler(seed: u64) -> Box<dyn Bot> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    Box::new(move |game: &Game, player: Player, orders: &mut Vec<Order>| {
        let planets = game.planets();
        for source in
            (0..planets.len()).filter(|&source| planets[source].owner == Some(player) && planets[source].ships > 15)
        {
            if random.random_bool(0.3) {
                let cost = |&target: &usize| {
                    (planets[target].ships + 10) * i64::from(game.trips_from(source)[target] + 2)
                        / planets[target].growth.max(1)
                };
                let mut targets: Vec<_> =
                    (0..planets.len()).filter(|&target| planets[target].owner != Some(player)).collect();
                targets.sort_by_key(cost);
                let (pick, ships) =
                    (random.random_range(0..3), planets[source].ships * random.random_range(40..90) / 100);
                orders.extend(targets.get(pick).map(|&destination| Order { source, destination, ships }));
            }
        }
        Ok(())
    })
}

/// `normal`, which forecasts and defends, missing two turns in five.
pub fn dreamer(seed: u64) -> Box<dyn Bot> {
    napping(BuiltInBot::Normal, seed)
}

pub fn napping(bot: BuiltInBot, seed: u64) -> Box<dyn Bot> {
    let (mut random, mut bot) = (Xoshiro256PlusPlus::seed_from_u64(seed), bot.seeded(0));
    Box::new(
        move |game: &Game, player: Player, orders: &mut Vec<Order>| {
            if random.random_bool(0.6) { bot.give_orders(game, player, orders) } else { Ok(()) }
        },
    )
}

pub struct Verdict {
    /// The first seat's share of the decided games.
    pub first_seat: f64,
    pub lead_changes: f64,
    pub reconquests: f64,
}

pub fn judge(map: &Map, bot: fn(u64) -> Box<dyn Bot>, games: u64) -> Verdict {
    judge_game(&Game::new(map), bot, games)
}

pub fn judge_game(start: &Game, bot: fn(u64) -> Box<dyn Bot>, games: u64) -> Verdict {
    let (mut wins, mut lead_changes, mut reconquests) = ([0.0; 3], 0, 0);
    for seed in 0..games {
        let (mut before, mut lead) = (start.planets().to_vec(), 0);
        let outcome = start.clone().play([&mut *bot(2 * seed), &mut *bot(2 * seed + 1)], |game| {
            let now = (game.totals(Player::One).ships - game.totals(Player::Two).ships).signum();
            lead_changes += i32::from(now * lead < 0);
            lead = if now == 0 { lead } else { now };
            reconquests += before
                .iter()
                .zip(game.planets())
                .filter(|(was, is)| was.owner.is_some() && was.owner != is.owner)
                .count();
            before = game.planets().to_vec();
        });
        wins[Player::number(outcome.winner)] += 1.0;
    }
    let games = games as f64;
    Verdict {
        first_seat: wins[1] / (wins[1] + wins[2]),
        lead_changes: f64::from(lead_changes) / games,
        reconquests: reconquests as f64 / games,
    }
}

/// The share of the neutral planets that have a planet within 1.5 of a place which is as far from each home as they are
/// from the other. Those are the two places where a symmetric map could have their twins.
pub fn twinned_share(map: &Map) -> f64 {
    let [first, second, neutral @ ..] = map.planets() else { return 0.0 };
    let (apart, square) = (first.distance(second), |length: f64| length * length);
    // Along the line from the first home to the second, and how far from it.
    let place = |planet: &Planet| {
        let along = (square(planet.distance(first)) - square(planet.distance(second))) / (2.0 * apart);
        (along, (square(planet.distance(first)) - square(along + apart / 2.0)).max(0.0).sqrt())
    };
    let has_twin = |own: &&Planet| {
        map.planets()
            .iter()
            .any(|other| libm::hypot(place(own).0 + place(other).0, place(own).1 - place(other).1) < 1.5)
    };
    neutral.iter().filter(has_twin).count() as f64 / neutral.len() as f64
}
