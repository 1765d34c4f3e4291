//! A series of games between two bots, which change seats after each.

use bevy_landrace::planet_wars::{Bot, Ending, Game, Player};
use serde_json::{Value, json};

use crate::console::{counted, note, progress_bar};
use crate::failure::Failure;

/// What messages call the two bots, whose own names may be the same.
pub const BOTS: [&str; 2] = ["the first bot", "the second bot"];

/// The first bot has the first seat in games 0, 2, 4 and so on.
#[derive(Default)]
pub struct Series {
    games: u32,
    /// The games that each bot won.
    wins: [u32; 2],
    seat_wins: [u32; 2],
    draws: u32,
    /// The games that each bot forfeited.
    forfeits: [u32; 2],
}

impl Series {
    /// `bots` makes the first bot and the second for the game with a number.
    pub fn play(
        start: &Game,
        games: u32,
        bots: impl Fn(u32) -> Result<[Box<dyn Bot>; 2], Failure>,
    ) -> Result<Self, Failure> {
        let (mut series, bar) = (Self { games, ..Self::default() }, progress_bar(games.into(), "games"));
        for number in 0..games {
            let (mut seats, swaps) = (bots(number)?, number as usize % 2);
            seats.rotate_left(swaps);
            let [first, second] = &mut seats;
            let outcome = start.clone().play([&mut **first, &mut **second], |_| {});
            if let Ending::Forfeit(forfeits) = &outcome.ending {
                for (bot, forfeit) in (0..2).filter_map(|seat| Some((seat ^ swaps, forfeits[seat].as_ref()?))) {
                    bar.suspend(|| note(format_args!("game {}: {} forfeits: {forfeit}", number + 1, BOTS[bot])));
                    series.forfeits[bot] += 1;
                }
            }
            match outcome.winner.map(Player::index) {
                Some(seat) => {
                    series.wins[seat ^ swaps] += 1;
                    series.seat_wins[seat] += 1;
                }
                None => series.draws += 1,
            }
            bar.inc(1);
        }
        bar.finish_and_clear();
        Ok(series)
    }

    pub fn facts(&self) -> Value {
        let Self { games, wins, seat_wins, draws, forfeits } = self;
        json!({ "games": games, "wins": wins, "draws": draws, "seat_wins": seat_wins, "games_forfeited": forfeits })
    }

    pub fn summary(&self, names: [&str; 2]) -> String {
        let Self { games, wins, seat_wins: [first, second], draws, .. } = self;
        let [one, other] = [0, 1].map(|bot| {
            let forfeits =
                if self.forfeits[bot] > 0 { format!(" and forfeited {}", self.forfeits[bot]) } else { String::new() };
            format!("{} ({}) won {}{forfeits}", BOTS[bot], names[bot], wins[bot])
        });
        let (games, draws) = (counted(games, "game"), counted(draws, "draw"));
        format!("{games}, with {draws}\n{one}\n{other}\nthe first seat won {first} and the second {second}")
    }
}
