//! A series of games between two bots, which change seats after each.

use bevy_landrace::planet_wars::{Bot, Ending, Game, Player};
use serde_json::{Value, json};

use crate::console::{counted, note, progress_bar};
use crate::failure::Failure;

const BOTS: [&str; 2] = ["the first bot", "the second bot"];

/// The seat that won each game. The first bot has the first seat in games 0, 2, 4 and so on.
pub struct Series {
    winners: Vec<Option<Player>>,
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
        let (mut series, bar) = (Self { winners: Vec::new(), forfeits: [0; 2] }, progress_bar(games.into(), "games"));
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
            series.winners.push(outcome.winner);
            bar.inc(1);
        }
        bar.finish_and_clear();
        Ok(series)
    }

    /// The wins of each bot and of each seat, and the draws.
    fn tally(&self) -> ([usize; 2], [usize; 2], usize) {
        let (mut wins, mut seat_wins, mut draws) = ([0; 2], [0; 2], 0);
        for (number, winner) in self.winners.iter().enumerate() {
            match winner.map(Player::index) {
                Some(seat) => {
                    (wins[seat ^ (number % 2)], seat_wins[seat]) = (wins[seat ^ (number % 2)] + 1, seat_wins[seat] + 1)
                }
                None => draws += 1,
            }
        }
        (wins, seat_wins, draws)
    }

    pub fn facts(&self) -> Value {
        let (wins, seat_wins, draws) = self.tally();
        json!({ "games": self.winners.len(), "wins": wins, "draws": draws, "seat_wins": seat_wins, "games_forfeited": self.forfeits })
    }

    pub fn summary(&self, names: [&str; 2]) -> String {
        let (wins, [first, second], draws) = self.tally();
        let [one, other] = [0, 1].map(|bot| {
            let forfeits =
                if self.forfeits[bot] > 0 { format!(" and forfeited {}", self.forfeits[bot]) } else { String::new() };
            format!("{} ({}) won {}{forfeits}", BOTS[bot], names[bot], wins[bot])
        });
        let (games, draws) = (counted(self.winners.len(), "game"), counted(draws, "draw"));
        format!("{games}, with {draws}\n{one}\n{other}\nthe first seat won {first} and the second {second}")
    }
}
