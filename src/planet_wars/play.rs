//! How a map plays: its balance and its dynamism, measured by games between erratic bots.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::bots::{Hesitant, Skirmisher, Temper};
use super::{Bot, Game, Map, Player};
use crate::math::random::stream;

/// Erratic bots can throw away any smaller lead in ships.
const HOPELESS: f64 = 4.0;

/// What has happened in one game. Show it the game after each turn.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Story {
    /// The times that the player with more ships became the one with fewer.
    pub lead_changes: u32,
    /// The times that a planet passed from one player to the other.
    pub reconquests: u32,
    leader: Option<Player>,
    owners: Vec<Option<Player>>,
}

impl Story {
    /// The story of a game that starts on `map`.
    pub fn new(map: &Map) -> Self {
        Self {
            lead_changes: 0,
            reconquests: 0,
            leader: None,
            owners: map.planets.iter().map(|planet| planet.owner).collect(),
        }
    }

    /// Takes in a turn.
    pub fn follow(&mut self, game: &Game) {
        let [first, second] = Player::BOTH.map(|player| game.totals(player).ships);
        if first != second {
            let leader = Player::BOTH[usize::from(second > first)];
            self.lead_changes += u32::from(self.leader.replace(leader) == Some(leader.other()));
        }
        for (owner, planet) in self.owners.iter_mut().zip(game.planets()) {
            self.reconquests += u32::from(owner.is_some() & (*owner != planet.owner));
            *owner = planet.owner;
        }
    }
}

/// The results of a number of games on one map, each between two copies of a randomised bot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Play {
    /// The games that were played.
    pub games: u32,
    /// The games that each seat won.
    pub wins: [u32; 2],
    /// The mean [lead changes](Story::lead_changes) in a game.
    pub lead_changes: f64,
    /// The mean [reconquests](Story::reconquests) in a game.
    pub reconquests: f64,
    /// The mean over all turns and games of (a − b) / (a + b) for the seats' ships. 0 is even.
    pub advantage: f64,
}

impl Play {
    /// Plays the rounds that are numbered in `rounds`. A round is two games, with the bots changing seats between.
    pub fn measure(map: &Map, seed: u64, rounds: std::ops::Range<u32>) -> Self {
        Self::of_game(&Game::new(map), seed, rounds)
    }

    /// The same from any state of a game.
    pub fn of_game(start: &Game, seed: u64, rounds: std::ops::Range<u32>) -> Self {
        let games = rounds.flat_map(|round| [(round, [1, 2]), (round, [2, 1])]);
        games
            .map(|(round, seats)| one_game(start.clone(), seats.map(|seat| sparring_bot(seed, round, seat)), HOPELESS))
            .fold(Self::default(), Self::with)
    }

    /// These games and those together.
    pub(crate) fn with(self, other: Self) -> Self {
        let games = self.games + other.games;
        let mean = |own: f64, others: f64| {
            (own * f64::from(self.games) + others * f64::from(other.games)) / f64::from(games.max(1))
        };
        Self {
            games,
            wins: [0, 1].map(|seat| self.wins[seat] + other.wins[seat]),
            lead_changes: mean(self.lead_changes, other.lead_changes),
            reconquests: mean(self.reconquests, other.reconquests),
            advantage: mean(self.advantage, other.advantage),
        }
    }

    /// From 0 when the seats do equally well to 1 when one always wins, by their wins and by their lead in ships.
    pub fn imbalance(&self) -> f64 {
        let margin = (f64::from(self.wins[0]) - f64::from(self.wins[1])) / f64::from(self.games.max(1));
        0.6 * margin.abs() + 0.4 * (2.0 * self.advantage.abs()).min(1.0)
    }

    /// From 0 when nothing happens toward 1, by lead changes and reconquests alike.
    pub fn dynamism(&self) -> f64 {
        (self.lead_changes / (self.lead_changes + 3.0) * self.reconquests / (self.reconquests + 60.0)).sqrt()
    }
}

/// The two bots of a round have one character, and whims of their own.
fn sparring_bot(seed: u64, round: u32, whims: u64) -> Box<dyn Bot> {
    let (mut character, random) = (stream(seed, round.into(), 0), stream(seed, round.into(), whims));
    match round % 6 {
        2 => Box::new(Hesitant { temper: Temper::Investor, eagerness: character.random_range(0.4..0.8), random }),
        5 => Box::new(Hesitant { temper: Temper::Settler, eagerness: character.random_range(0.4..0.8), random }),
        _ => Box::new(Skirmisher::new(&mut character, random)),
    }
}

/// It is not played out once one side has `hopeless` times the ships of the other, and far more growth.
pub(super) fn one_game(mut game: Game, [mut first, mut second]: [Box<dyn Bot>; 2], hopeless: f64) -> Play {
    let (mut story, mut orders, mut leads) = (Story::new(game.map()), [Vec::new(), Vec::new()], 0.0);
    let mut bots: [&mut dyn Bot; 2] = [&mut *first, &mut *second];
    loop {
        game.play_turn(&mut bots, &mut orders);
        story.follow(&game);
        let totals = Player::BOTH.map(|player| game.totals(player));
        let lead = (totals[0].ships - totals[1].ships) as f64 / (totals[0].ships + totals[1].ships).max(1) as f64;
        leads += lead;
        let is_hopeless = |seat: usize| {
            totals[1 - seat].ships as f64 > hopeless * totals[seat].ships as f64 + 100.0
                && totals[1 - seat].growth as f64 > hopeless.sqrt() * totals[seat].growth as f64
        };
        if game.outcome().is_some() || is_hopeless(0) || is_hopeless(1) {
            let turns = f64::from(game.turn() + game.turns_left());
            return Play {
                games: 1,
                wins: [u32::from(lead > 0.0), u32::from(lead < 0.0)],
                lead_changes: story.lead_changes.into(),
                reconquests: story.reconquests.into(),
                advantage: (leads + lead * f64::from(game.turns_left())) / turns,
            };
        }
    }
}
