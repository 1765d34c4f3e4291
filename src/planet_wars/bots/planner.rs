//! The bot behind `normal` and `hard`.
//!
//! It forecasts every planet from the fleets in flight, and tries missions on that forecast: enough ships, from the
//! nearest planets that can spare them, to land on one planet in one turn. It takes the mission that gains most for
//! its ships, and tries again. Only what has to leave now is ordered, and the rest is planned afresh next turn.

mod forecast;
mod missions;

use forecast::Forecast;
use missions::{Mission, missions_to, redeployments};
use rand::RngExt;

use super::Bot;
use crate::math::random::Stream;
use crate::planet_wars::{Forfeit, Game, Order, Player};

/// Missions are sought only to this many planets, the nearest, so that a huge map cannot run out the clock.
const MOST_TARGETS: usize = 40;
const STANDOFF: u32 = 40;
/// The turns that a [`lead`] is forecast for.
const LEAD_HORIZON: usize = 25;

#[derive(Clone, Copy)]
pub(super) struct Habits {
    /// How much it counts a planet as lost that the opponent could take with all it has. Under 1, it takes planets that
    /// it cannot keep, and is soon wiped out.
    pub caution: f32,
    /// The turns that it looks ahead, beyond the trip to the nearest enemy.
    pub patience: usize,
    /// Added to a mission's ships when its gain is set against them.
    pub overhead: f32,
    /// How much less a mission is worth for each turn until it lands.
    pub haste: f32,
    /// What a move to the front may cost in the forecast, for each ship moved.
    pub boldness: f32,
    /// Whether it takes neutral planets.
    pub expands: bool,
    pub most_missions: usize,
    /// It acts in one turn of this many.
    pub period: u32,
}

impl Habits {
    pub const HARD: Self = Self {
        caution: 1.15,
        patience: 30,
        overhead: 50.0,
        haste: 0.0,
        boldness: 0.4,
        expands: true,
        most_missions: 10,
        period: 1,
    };
    pub const NORMAL: Self =
        Self { caution: 0.0, overhead: 20.0, boldness: 0.02, most_missions: 1, period: 3, ..Self::HARD };
}

#[derive(Clone, Copy)]
pub(crate) struct Planner {
    habits: Habits,
    /// The turns since the opponent last had a fleet in flight.
    quiet_turns: u32,
}

impl Planner {
    pub(super) fn new(habits: Habits) -> Self {
        Self { habits, quiet_turns: 0 }
    }

    /// One that is about as strong as `hard`, with habits of its own.
    pub fn varied(random: &mut Stream) -> Self {
        Self::new(Habits {
            caution: random.random_range(1.05..1.8),
            patience: random.random_range(12..45),
            overhead: random.random_range(10.0..150.0),
            haste: random.random_range(0.0..0.12),
            boldness: random.random_range(0.1..1.5),
            most_missions: 3,
            ..Habits::HARD
        })
    }

    fn best_mission(&self, forecast: &mut Forecast, targets: &[usize]) -> Option<Mission> {
        let (standing, mut best, mut most) = (forecast.value(), None, 0.0);
        for &target in targets {
            for mission in missions_to(forecast, target) {
                let gain = forecast.value_with(&mission) - standing;
                let worth = gain
                    / (mission.ships() as f32 + self.habits.overhead)
                    / (1.0 + self.habits.haste * mission.arrival as f32);
                if gain > 0.5 && worth > most {
                    (best, most) = (Some(mission), worth);
                }
            }
        }
        best
    }

    /// Adds this turn's orders, and returns the steps that they took. A step is one planet in one turn of a forecast.
    pub(super) fn plan(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> u64 {
        if !game.turn().is_multiple_of(self.habits.period) || game.totals(player).planets == 0 {
            return 0;
        }
        let planets = game.planets();
        let from_own = |target: usize| {
            (0..planets.len())
                .filter(|&own| planets[own].owner == Some(player) && own != target)
                .map(|own| game.trips_from(target)[own])
                .min()
        };
        let to_enemy =
            (0..planets.len()).filter(|&index| planets[index].owner == Some(player.other())).filter_map(from_own).min();
        let horizon =
            (to_enemy.unwrap_or(0) as usize + self.habits.patience).min(game.turns_left() as usize).clamp(1, 200);
        let (own, theirs) = (game.totals(player), game.totals(player.other()));
        self.quiet_turns = if theirs.fleets == 0 { self.quiet_turns + 1 } else { 0 };
        // A long standoff that it is not winning is worth a risk.
        let is_stuck = self.quiet_turns > STANDOFF && own.growth <= theirs.growth && own.ships <= theirs.ships;
        let mut forecast = Forecast::new(
            game,
            player,
            horizon,
            if is_stuck { 0.3 * self.habits.caution } else { self.habits.caution },
        );
        let mut targets: Vec<_> = (0..planets.len()).collect();
        targets.retain(|&target| self.habits.expands || forecast.moments(target)[horizon].owner.is_some());
        targets.sort_by_cached_key(|&target| {
            if planets[target].owner == Some(player) { 0 } else { from_own(target).unwrap_or(0) }
        });
        targets.sort_by_key(|&target| forecast.is_settled(target));
        targets.truncate(MOST_TARGETS);

        let mut launch = |forecast: &mut Forecast, mission: &Mission| {
            forecast.commit(mission);
            let leaving = mission.legs.iter().filter(|leg| leg.turn == 0);
            orders.extend(leaving.map(|leg| Order {
                source: leg.source,
                destination: mission.target,
                ships: leg.ships,
            }));
        };
        for _ in 0..self.habits.most_missions {
            let Some(mission) = self.best_mission(&mut forecast, &targets) else { break };
            launch(&mut forecast, &mission);
        }
        for source in 0..planets.len() {
            let (standing, mut moves) = (forecast.value(), redeployments(&forecast, source).into_iter());
            if let Some(mission) = moves.find(|mission| {
                forecast.value_with(mission) + self.habits.boldness * mission.ships() as f32 >= standing
            }) {
                launch(&mut forecast, &mission);
            }
        }
        forecast.steps
    }
}

impl Bot for Planner {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        self.plan(game, player, orders);
        Ok(())
    }
}

/// By how many ships a player is set to be ahead, if the planets that could be taken have an even chance to be.
pub(super) fn lead(game: &Game, player: Player) -> f32 {
    let horizon = LEAD_HORIZON.min(game.turns_left() as usize);
    let [own, theirs] =
        [player, player.other()].map(|side| Forecast::new(game, side, horizon, Habits::HARD.caution).value());
    let far_off = game.fleets().iter().filter(|fleet| fleet.remaining as usize > horizon);
    (own - theirs) / 2.0
        + far_off.map(|fleet| if fleet.owner == player { fleet.ships } else { -fleet.ships }).sum::<i64>() as f32
}
