//! The rules of 2010.

use std::sync::Arc;

use super::{Bot, Ending, Fleet, Forfeit, Map, Order, Outcome, Planet, Player};

/// What one player has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// On planets and in flight.
    pub ships: i64,
    /// Ships gained each turn.
    pub growth: i64,
    /// Planets owned.
    pub planets: usize,
    /// Fleets in flight.
    pub fleets: usize,
}

/// A game in progress.
#[derive(Clone, Debug)]
pub struct Game {
    map: Map,
    /// The turns from each planet to each.
    trips: Arc<[u32]>,
    turn: u32,
    last_turn: u32,
    totals: [Totals; 2],
    outcome: Option<Outcome>,
    /// For each planet, what each player has landing on it in this turn.
    landing: Vec<[i64; 2]>,
}

impl Game {
    /// The longest that a game can be set to last.
    pub const MAX_TURNS: u32 = 10_000;

    /// The start of a game of 200 turns.
    pub fn new(map: &Map) -> Self {
        let trips =
            map.planets.iter().flat_map(|from| map.planets.iter().map(|to| from.distance(to).ceil() as u32)).collect();
        let landing = vec![[0; 2]; map.planets.len()];
        Self { map: map.clone(), trips, turn: 0, last_turn: 200, totals: Default::default(), outcome: None, landing }
            .with_turns(0, 200)
    }

    /// Sets the turns that have been played, and the turn after which ships are counted, up to [`Self::MAX_TURNS`].
    pub fn with_turns(mut self, played: u32, last: u32) -> Self {
        self.last_turn = last.min(Self::MAX_TURNS);
        self.turn = played.min(self.last_turn);
        self.take_stock();
        self
    }

    /// Sets the turns from each planet to each other, where they are not those of a straight line. A trip takes from 1
    /// to [`Self::MAX_TURNS`]. Bots that speak the contest's protocol are not told of them.
    pub fn with_trips(mut self, turns: impl Fn(usize, usize) -> u32) -> Self {
        let count = self.map.planets.len();
        let trip = |from, to| if from == to { 0 } else { turns(from, to).clamp(1, Self::MAX_TURNS) };
        self.trips = (0..count * count).map(|pair| trip(pair / count, pair % count)).collect();
        self
    }

    /// The planets and fleets as they stand.
    #[inline]
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The planets.
    #[inline]
    pub fn planets(&self) -> &[Planet] {
        &self.map.planets
    }

    /// The fleets in flight.
    #[inline]
    pub fn fleets(&self) -> &[Fleet] {
        &self.map.fleets
    }

    /// The turns that a fleet takes from `source` to each planet. It is empty if there is no such planet.
    #[inline]
    pub fn trips_from(&self, source: usize) -> &[u32] {
        let count = self.map.planets.len();
        if source < count { &self.trips[source * count..][..count] } else { &[] }
    }

    /// The turns that have been played.
    pub fn turn(&self) -> u32 {
        self.turn
    }

    /// The turns that are left to play.
    pub fn turns_left(&self) -> u32 {
        self.last_turn - self.turn
    }

    /// What a player has.
    #[inline]
    pub fn totals(&self, player: Player) -> Totals {
        self.totals[player.index()]
    }

    /// How the game ended, once it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// Plays one turn, with each player's orders or the reason that it gave none. An illegal order forfeits, and the
    /// turn is then not played. Once the game is over this does nothing.
    pub fn advance(&mut self, orders: [Result<&[Order], Forfeit>; 2]) {
        if self.outcome.is_some() {
            return;
        }
        let [first, second] = orders;
        match [self.checked(Player::One, first), self.checked(Player::Two, second)] {
            [Ok(first), Ok(second)] => {
                self.depart(Player::One, first);
                self.depart(Player::Two, second);
                self.fly_and_fight();
                self.turn += 1;
                self.take_stock();
            }
            verdicts => {
                let winner = Player::BOTH.into_iter().find(|player| verdicts[player.index()].is_ok());
                self.outcome = Some(Outcome { winner, ending: Ending::Forfeit(verdicts.map(Result::err)) });
            }
        }
    }

    /// Lets two bots play to the end, and shows `watch` the game after each turn.
    pub fn play(&mut self, mut bots: [&mut dyn Bot; 2], mut watch: impl FnMut(&Self)) -> Outcome {
        let mut orders = [Vec::new(), Vec::new()];
        loop {
            if let Some(outcome) = &self.outcome {
                return outcome.clone();
            }
            let turn = self.turn;
            self.play_turn(&mut bots, &mut orders);
            if self.turn > turn {
                watch(self);
            }
        }
    }

    /// `orders` is only room to work in.
    pub(super) fn play_turn(&mut self, bots: &mut [&mut dyn Bot; 2], orders: &mut [Vec<Order>; 2]) {
        let [first, second] = Player::BOTH.map(|player| {
            orders[player.index()].clear();
            bots[player.index()].give_orders(self, player, &mut orders[player.index()])
        });
        self.advance([first.map(|()| &orders[0][..]), second.map(|()| &orders[1][..])]);
    }

    fn checked<'a>(&mut self, player: Player, orders: Result<&'a [Order], Forfeit>) -> Result<&'a [Order], Forfeit> {
        let (orders, planets) = (orders?, &self.map.planets);
        // Nothing is landing between turns, so that room holds what has been spent.
        let spent = &mut self.landing;
        let verdict = orders.iter().try_for_each(|order| {
            let problem = match planets.get(order.source).filter(|_| order.destination < planets.len()) {
                None => format!("the planets are numbered from 0 to {}", planets.len() - 1),
                Some(source) if source.owner != Some(player) => format!("it does not own planet {}", order.source),
                Some(_) if order.ships < 0 => "the count is negative".to_owned(),
                Some(source) if order.ships > source.ships - spent[order.source][0] => {
                    format!("planet {} has only {} ships left", order.source, source.ships - spent[order.source][0])
                }
                Some(_) => {
                    spent[order.source][0] += if order.source == order.destination { 0 } else { order.ships };
                    return Ok(());
                }
            };
            Err(Forfeit::new(format!("it ordered \"{order}\", but {problem}")))
        });
        orders.iter().filter(|order| order.source < planets.len()).for_each(|order| spent[order.source][0] = 0);
        verdict.map(|()| orders)
    }

    fn depart(&mut self, owner: Player, orders: &[Order]) {
        let first_new = self.map.fleets.len();
        for &Order { source, destination, ships } in
            orders.iter().filter(|order| order.ships > 0 && order.source != order.destination)
        {
            self.map.planets[source].ships -= ships;
            let total = self.trips_from(source)[destination].max(1);
            // Orders along one route fly as one fleet, which bounds the fleets that a bot can make.
            match self.map.fleets[first_new..]
                .iter_mut()
                .find(|fleet| (fleet.source, fleet.destination) == (source, destination))
            {
                Some(fleet) => fleet.ships += ships,
                None => self.map.fleets.push(Fleet { owner, ships, source, destination, total, remaining: total }),
            }
        }
    }

    fn fly_and_fight(&mut self) {
        self.map.fleets.retain_mut(|fleet| {
            fleet.remaining -= 1;
            if fleet.remaining == 0 {
                self.landing[fleet.destination][fleet.owner.index()] += fleet.ships;
            }
            fleet.remaining > 0
        });
        for (planet, landing) in self.map.planets.iter_mut().zip(&mut self.landing) {
            planet.ships += if planet.owner.is_some() { planet.growth } else { 0 };
            if *landing != [0; 2] {
                (planet.owner, planet.ships) = battle(planet.owner, planet.ships, std::mem::take(landing));
            }
        }
    }

    fn take_stock(&mut self) {
        self.totals = Player::BOTH.map(|player| self.map.totals(player));
        let is_alive = self.totals.map(|totals| totals.planets + totals.fleets > 0);
        let ahead =
            |scores: [i64; 2]| (scores[0] != scores[1]).then(|| Player::BOTH[usize::from(scores[1] > scores[0])]);
        self.outcome = if is_alive != [true; 2] {
            Some(Outcome { winner: ahead(is_alive.map(i64::from)), ending: Ending::Elimination })
        } else {
            (self.turn == self.last_turn)
                .then(|| Outcome { winner: ahead(self.totals.map(|totals| totals.ships)), ending: Ending::TurnLimit })
        };
    }
}

impl Map {
    /// What a player has.
    pub fn totals(&self, player: Player) -> Totals {
        let mut totals = Totals::default();
        for planet in &self.planets {
            let own = i64::from(planet.owner == Some(player));
            (totals.ships, totals.growth, totals.planets) =
                (totals.ships + own * planet.ships, totals.growth + own * planet.growth, totals.planets + own as usize);
        }
        for fleet in &self.fleets {
            let own = i64::from(fleet.owner == player);
            (totals.ships, totals.fleets) = (totals.ships + own * fleet.ships, totals.fleets + own as usize);
        }
        totals
    }
}

/// The largest force takes the planet and keeps its lead over the second. On a tie the owner keeps it, with no ships.
#[inline]
pub(super) fn battle(owner: Option<Player>, garrison: i64, landing: [i64; 2]) -> (Option<Player>, i64) {
    let mut forces = [0, landing[0], landing[1]];
    forces[Player::number(owner)] += garrison;
    let [neutral, first, second] = forces;
    let (leader, most, least) =
        if first > second { (Player::One, first, second) } else { (Player::Two, second, first) };
    match most - neutral.max(least) {
        lead @ 1.. => (Some(leader), lead),
        lead => (owner, -lead),
    }
}
