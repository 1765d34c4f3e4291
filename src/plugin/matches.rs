//! Games of Planet Wars, played in time with the app. Bots think on the workers.

use bevy::platform::cell::SyncCell;
use bevy::prelude::*;

use super::{LandraceSystems, Pending, Workers};
use crate::error::{Error, Result, check_range};
use crate::planet_wars::{Bot, Forfeit, Game, Map, Order, Outcome, Player, Replay};

/// Plays each [`Match`]. Without Bevy's `Time`, a match goes as fast as its bots think.
pub struct MatchPlugin;

impl Plugin for MatchPlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(PreUpdate, play_matches.run_if(any_with_component::<Match>).in_set(LandraceSystems::Play));
    }
}

/// Who plays one side.
#[non_exhaustive]
pub enum Seat {
    /// Orders come from [`Match::send`].
    Human,
    /// A bot. If it panics it forfeits.
    Bot(Box<dyn Bot>),
}

type Thought = (SyncCell<Box<dyn Bot>>, Result<Vec<Order>, Forfeit>);

enum Mind {
    Human,
    Idle(SyncCell<Box<dyn Bot>>),
    Thinking(Pending<Thought>),
    Decided(SyncCell<Box<dyn Bot>>),
    Forfeited(Forfeit),
}

/// A game on an entity, whose [`Map`] component and planet entities follow it turn by turn.
#[derive(Component)]
pub struct Match {
    /// The pace. It is at most a turn a frame, and waits for the bots.
    pub turns_per_second: f32,
    /// Whether time stands still. Orders can still be given.
    pub is_paused: bool,
    game: Game,
    replay: Replay,
    minds: [Mind; 2],
    orders: [Vec<Order>; 2],
    elapsed: f32,
}

/// A [`Match`] has played a turn.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct TurnPlayed {
    /// The entity of the match.
    pub entity: Entity,
}

/// A [`Match`] is over.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct MatchEnded {
    /// The entity of the match.
    pub entity: Entity,
    /// Who won, and how.
    pub outcome: Outcome,
}

impl Match {
    /// A match at two turns a second. Make the game with [`Game::new`].
    pub fn new(game: Game, seats: [Seat; 2]) -> Self {
        let minds = seats.map(|seat| match seat {
            Seat::Human => Mind::Human,
            Seat::Bot(bot) => Mind::Idle(SyncCell::new(bot)),
        });
        Self {
            turns_per_second: 2.0,
            is_paused: false,
            replay: Replay::new(game.map()),
            game,
            minds,
            orders: default(),
            elapsed: 0.0,
        }
    }

    /// The game as it stands.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Every turn so far.
    pub fn replay(&self) -> &Replay {
        &self.replay
    }

    /// How far it is to the next turn, from 0 to 1, for drawing fleets between turns.
    pub fn elapsed(&self) -> f32 {
        self.elapsed
    }

    /// Whether a seat is a [human](Seat::Human) one.
    pub fn is_human(&self, player: Player) -> bool {
        matches!(self.minds[player.index()], Mind::Human)
    }

    /// The orders that a human player has given for the coming turn.
    pub fn orders(&self, player: Player) -> &[Order] {
        if self.is_human(player) { &self.orders[player.index()] } else { &[] }
    }

    /// Orders `share` of the ships that a human player has left on `source` to `destination`, at the next turn. Gives
    /// the number of ships. A mistake is an error here, and never a forfeit.
    pub fn send(&mut self, player: Player, source: usize, destination: usize, share: f32) -> Result<i64> {
        let planets = self.game.planets();
        check_range("the share", share, 0.0..=1.0)?;
        check_range("the destination", destination, 0..=planets.len() - 1)?;
        let owned = planets
            .get(source)
            .filter(|planet| planet.owner == Some(player) && self.is_human(player) && self.game.outcome().is_none());
        let planet = owned.ok_or_else(|| {
            Error::setting("the source", source, "a planet of a human player in a game that is not over")
        })?;
        let orders = &mut self.orders[player.index()];
        let left =
            planet.ships - orders.iter().filter(|order| order.source == source).map(|order| order.ships).sum::<i64>();
        let ships = if source == destination { 0 } else { ((left as f64 * f64::from(share)).round() as i64).min(left) };
        orders.extend((ships > 0).then_some(Order { source, destination, ships }));
        Ok(ships)
    }

    /// Sets the bots thinking or hears what they have decided, and says whether all have.
    fn consult(&mut self, workers: &Workers) -> bool {
        for player in Player::BOTH {
            let (mind, orders) = (&mut self.minds[player.index()], &mut self.orders[player.index()]);
            *mind = match std::mem::replace(mind, Mind::Human) {
                Mind::Idle(mut bot) => {
                    let (game, mut orders) = (self.game.clone(), Vec::new());
                    Mind::Thinking(workers.spawn(move || {
                        let verdict = bot.get().give_orders(&game, player, &mut orders);
                        (bot, verdict.map(|()| orders))
                    }))
                }
                Mind::Thinking(pending) => match pending.take() {
                    None => Mind::Thinking(pending),
                    Some(Ok((bot, Ok(given)))) => {
                        *orders = given;
                        Mind::Decided(bot)
                    }
                    Some(Ok((_, Err(forfeit)))) => Mind::Forfeited(forfeit),
                    Some(Err(error)) => Mind::Forfeited(Forfeit::new(error.to_string())),
                },
                settled => settled,
            };
        }
        !self.minds.iter().any(|mind| matches!(mind, Mind::Thinking(_)))
    }

    /// Says whether the turn was played, which it is not after a forfeit.
    fn play_turn(&mut self) -> bool {
        let (orders, turn) = (std::mem::take(&mut self.orders), self.game.turn());
        self.game.advance([0, 1].map(|seat| match &self.minds[seat] {
            Mind::Forfeited(forfeit) => Err(forfeit.clone()),
            _ => Ok(&orders[seat][..]),
        }));
        for mind in &mut self.minds {
            *mind = match std::mem::replace(mind, Mind::Human) {
                Mind::Decided(bot) => Mind::Idle(bot),
                other => other,
            };
        }
        self.elapsed = 0.0;
        (self.game.turn() > turn).then(|| self.replay.record(&self.game)).is_some()
    }
}

fn play_matches(
    mut commands: Commands,
    time: Option<Res<Time>>,
    workers: Res<Workers>,
    mut matches: Query<(Entity, &mut Match, Option<&mut Map>)>,
) {
    for (entity, mut contest, shown) in &mut matches {
        let (is_new, mut has_moved) = (contest.is_added() || contest.game.turn() == 0, false);
        let was_over = contest.game.outcome().is_some();
        if !was_over {
            if !contest.is_paused {
                let passed = time.as_ref().map_or(1.0, |time| time.delta_secs() * contest.turns_per_second);
                contest.elapsed = (contest.elapsed + passed.max(0.0)).min(1.0);
            }
            has_moved =
                contest.consult(&workers) && contest.elapsed == 1.0 && !contest.is_paused && contest.play_turn();
        }
        match shown {
            Some(mut shown) if has_moved || is_new => _ = shown.set_if_neq(contest.game.map().clone()),
            Some(_) => {}
            None => _ = commands.entity(entity).try_insert(contest.game.map().clone()),
        }
        if has_moved {
            commands.trigger(TurnPlayed { entity });
        }
        if let Some(outcome) = contest.game.outcome().filter(|_| !was_over || contest.is_added()) {
            commands.trigger(MatchEnded { entity, outcome: outcome.clone() });
        }
    }
}
