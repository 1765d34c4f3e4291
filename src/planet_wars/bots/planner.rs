//! The bot behind `normal` and `hard`.
//!
//! It forecasts every planet from the fleets in flight, and tries missions on that forecast: enough ships, from the
//! nearest planets that can spare them, to land on one planet in one turn. It takes the mission that gains most for
//! its ships, and tries again. Only what has to leave now is ordered, and the rest is planned afresh next turn.

mod forecast;
mod missions;

use forecast::Forecast;
use missions::{Mission, missions_to, redeployments};

use super::Bot;
use crate::planet_wars::{Forfeit, Game, Order, Player};

/// Missions are sought only to this many planets, the nearest, so that a huge map cannot run out the clock.
const MOST_TARGETS: usize = 40;
const STANDOFF: u32 = 40;

#[derive(Clone, Copy)]
pub(super) struct Planner {
    /// How much it counts a planet as lost that the opponent could take with all it has.
    caution: f32,
    /// The turns that it looks ahead, beyond the trip to the nearest enemy.
    patience: usize,
    /// Added to a mission's ships when its gain is set against them.
    overhead: f32,
    /// What a move to the front may cost in the forecast, for each ship moved.
    boldness: f32,
    most_missions: usize,
    /// It acts in one turn of this many.
    period: u32,
    /// The turns since the opponent last had a fleet in flight.
    quiet_turns: u32,
}

impl Planner {
    pub fn hard() -> Self {
        Self {
            caution: 1.15,
            patience: 30,
            overhead: 50.0,
            boldness: 0.4,
            most_missions: 10,
            period: 1,
            quiet_turns: 0,
        }
    }

    pub fn normal() -> Self {
        Self { caution: 0.0, overhead: 20.0, boldness: 0.02, most_missions: 1, period: 3, ..Self::hard() }
    }

    fn best_mission(&self, forecast: &mut Forecast, targets: &[usize]) -> Option<Mission> {
        let (standing, mut best, mut most) = (forecast.value(), None, 0.0);
        for &target in targets {
            for mission in missions_to(forecast, target) {
                let gain = forecast.value_with(&mission) - standing;
                let worth = gain / (mission.ships() as f32 + self.overhead);
                if gain > 0.5 && worth > most {
                    (best, most) = (Some(mission), worth);
                }
            }
        }
        best
    }
}

impl Bot for Planner {
    fn give_orders(&mut self, game: &Game, player: Player, orders: &mut Vec<Order>) -> Result<(), Forfeit> {
        if !game.turn().is_multiple_of(self.period) || game.totals(player).planets == 0 {
            return Ok(());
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
        let horizon = (to_enemy.unwrap_or(0) as usize + self.patience).min(game.turns_left() as usize).clamp(1, 200);
        let (own, theirs) = (game.totals(player), game.totals(player.other()));
        self.quiet_turns = if theirs.fleets == 0 { self.quiet_turns + 1 } else { 0 };
        // A long standoff that it is not winning is worth a risk.
        let is_stuck = self.quiet_turns > STANDOFF && own.growth <= theirs.growth && own.ships <= theirs.ships;
        let mut forecast =
            Forecast::new(game, player, horizon, if is_stuck { 0.3 * self.caution } else { self.caution });
        let mut targets: Vec<_> = (0..planets.len()).collect();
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
        for _ in 0..self.most_missions {
            let Some(mission) = self.best_mission(&mut forecast, &targets) else { break };
            launch(&mut forecast, &mission);
        }
        for source in 0..planets.len() {
            let (standing, mut moves) = (forecast.value(), redeployments(&forecast, source).into_iter());
            if let Some(mission) =
                moves.find(|mission| forecast.value_with(mission) + self.boldness * mission.ships() as f32 >= standing)
            {
                launch(&mut forecast, &mission);
            }
        }
        Ok(())
    }
}
