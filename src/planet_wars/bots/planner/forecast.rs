//! Every planet's future, given the fleets in flight and the missions that are planned.
//!
//! Sides are seen from the planner's seat: it is [`US`] and its opponent [`THEM`].

use super::missions::Mission;
use crate::planet_wars::game::battle;
use crate::planet_wars::{Game, Player};

pub(super) const US: Player = Player::One;
pub(super) const THEM: Player = Player::Two;

/// A planet in one turn. Turn 0 is now.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub landing: [i64; 2],
    /// Our ships that are planned to leave at the end of the turn.
    pub leaving: i64,
    pub owner: Option<Player>,
    /// After the battle and after those have left.
    pub ships: i64,
    /// What the owner could have sent away by now and still hold the planet for as long.
    pub spare: i64,
}

#[derive(Clone)]
pub(super) struct Forecast<'a> {
    pub game: &'a Game,
    /// The turns that are forecast, turn 0 included.
    pub turns: usize,
    /// For each planet, its moments in order.
    moments: Vec<Moment>,
    /// For each planet and turn, all that we could have landed on it from elsewhere, less all that they could.
    pressure: Vec<f32>,
    /// For each planet and turn, what it adds to the pressure on others: our spare ships, or less theirs.
    supply: Vec<f32>,
    outlooks: Vec<Outlook>,
    /// How much a planet of ours that could be taken counts as lost. Counting theirs as won made for weaker play.
    caution: f32,
    saved: Saved,
    /// The work that has been done on it, in planets times turns.
    pub steps: u64,
}

/// What follows from a planet's moments.
#[derive(Clone, Copy, Default)]
struct Outlook {
    /// Our ships at the horizon, less theirs.
    balance: f32,
    /// The turn from which its owner stays the same.
    settled_from: usize,
}

/// What trying a mission has changed, kept so that it can be put back.
#[derive(Clone, Default)]
struct Saved {
    moments: Vec<Moment>,
    supply: Vec<f32>,
    pressure: Vec<f32>,
    outlooks: Vec<Outlook>,
    change: Vec<f32>,
}

impl<'a> Forecast<'a> {
    pub fn new(game: &'a Game, player: Player, horizon: usize, caution: f32) -> Self {
        let (count, turns) = (game.planets().len(), horizon + 1);
        let seen = |owner: Player| if owner == player { US } else { THEM };
        let mut moments = vec![Moment::default(); count * turns];
        for (index, planet) in game.planets().iter().enumerate() {
            (moments[index * turns].owner, moments[index * turns].ships) = (planet.owner.map(seen), planet.ships);
        }
        for fleet in game.fleets().iter().filter(|fleet| (fleet.remaining as usize) < turns) {
            moments[fleet.destination * turns + fleet.remaining as usize].landing[seen(fleet.owner).index()] +=
                fleet.ships;
        }
        let (pressure, supply, outlooks) =
            (vec![0.0; count * turns], vec![0.0; count * turns], vec![Outlook::default(); count]);
        let mut forecast =
            Self { game, turns, moments, pressure, supply, outlooks, caution, saved: Saved::default(), steps: 0 };
        (0..count).for_each(|planet| forecast.work_out(planet));
        forecast
    }

    #[inline]
    pub fn moments(&self, planet: usize) -> &[Moment] {
        &self.moments[planet * self.turns..][..self.turns]
    }

    #[inline]
    pub fn pressure(&self, planet: usize) -> &[f32] {
        &self.pressure[planet * self.turns..][..self.turns]
    }

    /// Whether the planet is ours throughout and in no danger.
    pub fn is_settled(&self, planet: usize) -> bool {
        self.outlooks[planet].settled_from == 0
            && self.moments(planet)[0].owner == Some(US)
            && self.could_fall(planet).is_none()
    }

    /// The first turn in which we would lose a planet that ends up ours, if both sides sent all that they can spare.
    #[inline]
    pub fn could_fall(&self, planet: usize) -> Option<usize> {
        let (moments, pressure) = (self.moments(planet), self.pressure(planet));
        moments[self.turns - 1].owner.filter(|&owner| owner == US)?;
        (self.outlooks[planet].settled_from.max(1)..self.turns)
            .find(|&turn| moments[turn].ships as f32 + pressure[turn] < -0.5)
    }

    /// Our lead in ships at the horizon, less what we could yet lose.
    pub fn value(&self) -> f32 {
        let value_of = |planet: usize| {
            let at_stake = |turn: usize| 2.0 * self.game.planets()[planet].growth as f32 * (self.turns - turn) as f32;
            self.outlooks[planet].balance - self.could_fall(planet).map_or(0.0, |turn| self.caution * at_stake(turn))
        };
        (0..self.outlooks.len()).map(value_of).sum()
    }

    pub fn value_with(&mut self, mission: &Mission) -> f32 {
        let touched = || {
            mission
                .legs
                .iter()
                .map(|leg| leg.source)
                .chain([mission.target])
                .map(|planet| planet * self.turns..(planet + 1) * self.turns)
        };
        let touched: Vec<_> = touched().collect();
        self.saved.pressure.clone_from(&self.pressure);
        self.saved.outlooks.clone_from(&self.outlooks);
        self.saved.moments.clear();
        self.saved.supply.clear();
        for range in &touched {
            self.saved.moments.extend_from_slice(&self.moments[range.clone()]);
            self.saved.supply.extend_from_slice(&self.supply[range.clone()]);
        }
        self.commit(mission);
        let value = self.value();
        std::mem::swap(&mut self.pressure, &mut self.saved.pressure);
        std::mem::swap(&mut self.outlooks, &mut self.saved.outlooks);
        for (index, range) in touched.into_iter().enumerate() {
            self.moments[range.clone()].copy_from_slice(&self.saved.moments[index * self.turns..][..self.turns]);
            self.supply[range].copy_from_slice(&self.saved.supply[index * self.turns..][..self.turns]);
        }
        value
    }

    pub fn commit(&mut self, mission: &Mission) {
        for leg in &mission.legs {
            let moment = &mut self.moments[leg.source * self.turns + leg.turn];
            (moment.leaving, moment.ships) = (moment.leaving + leg.ships, moment.ships - leg.ships);
            self.work_out(leg.source);
        }
        self.moments[mission.target * self.turns + mission.arrival].landing[US.index()] += mission.ships();
        self.work_out(mission.target);
    }

    /// Plays one planet forward from turn 0, and passes on the change in what it can spare.
    fn work_out(&mut self, planet: usize) {
        let (turns, growth) = (self.turns, self.game.planets()[planet].growth);
        self.steps += self.pressure.len() as u64;
        let moments = &mut self.moments[planet * turns..][..turns];
        let (mut owner, mut ships, mut settled_from) = (moments[0].owner, moments[0].ships, 0);
        for (turn, moment) in moments.iter_mut().enumerate().skip(1) {
            ships += if owner.is_some() { growth } else { 0 };
            if moment.landing != [0; 2] {
                let before = owner;
                (owner, ships) = battle(owner, ships, moment.landing);
                settled_from = if owner == before { settled_from } else { turn };
            }
            ships -= moment.leaving;
            (moment.owner, moment.ships) = (owner, ships);
        }
        let sign = |owner| [0.0, 1.0, -1.0][Player::number(owner)];
        self.outlooks[planet] = Outlook { balance: sign(owner) * ships as f32, settled_from };

        // Ships that are sent away are missing from then on, so the least of the later garrisons is what is spare. A
        // planet that is lost in any case keeps its ships to make the opponent pay.
        let (supply, change) = (&mut self.supply[planet * turns..][..turns], &mut self.saved.change);
        change.resize(turns, 0.0);
        let mut least = i64::MAX;
        for turn in (0..turns).rev() {
            let moment = &mut moments[turn];
            least = if turn >= settled_from { least.min(moment.ships) } else { 0 };
            moment.spare = if moment.owner.is_some() { least } else { 0 };
            // Our orders for this turn are the ones being chosen, so anything else of ours leaves later.
            let now =
                if turn == 0 && moment.owner == Some(US) { 0.0 } else { sign(moment.owner) * moment.spare as f32 };
            (change[turn], supply[turn]) = (now - supply[turn], now);
        }
        for (other, &trip) in self
            .game
            .trips_from(planet)
            .iter()
            .enumerate()
            .filter(|&(other, &trip)| other != planet && (trip as usize) < turns)
        {
            let pressure = &mut self.pressure[other * turns..][..turns][trip as usize..];
            pressure.iter_mut().zip(change.iter()).for_each(|(pressure, change)| *pressure += change);
        }
    }
}
