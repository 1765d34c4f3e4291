//! A series of games between two bots, which change seats after each.

use bevy_landrace::planet_wars::{Bot, Ending, Game, Player};
use serde_json::{Value, json};

use crate::console::{counted, note, progress_bar};
use crate::failure::Failure;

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
                bar.suspend(|| note(format_args!("game {}: {outcome}", number + 1)));
                (0..2).for_each(|seat| series.forfeits[seat ^ swaps] += u32::from(forfeits[seat].is_some()));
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

    pub fn summary(&self, [first, second]: [&str; 2]) -> String {
        let (wins, seat_wins, draws) = self.tally();
        format!(
            "of {}, {first} won {} and {second} won {}, with {}\nplayer 1's seat won {} and player 2's won {}",
            counted(self.winners.len(), "game"),
            wins[0],
            wins[1],
            counted(draws, "draw"),
            seat_wins[0],
            seat_wins[1]
        )
    }
}
