//! `landrace bot`.

use std::io::BufRead;

use bevy_landrace::planet_wars::{BuiltInBot, Game, Map, Player};
use clap::Args;

use crate::console::print;
use crate::failure::Failure;

#[derive(Args)]
pub struct Arguments {
    /// easy, normal, hard, expert, random, bully, investor, settler or berserker
    name: String,
    /// The turn after which the engine counts ships, which the protocol does not say
    #[arg(long, value_name = "N", default_value_t = 200)]
    turns: u32,
    /// For the bots that have whims
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let mut bot = arguments.name.parse::<BuiltInBot>()?.seeded(arguments.seed);
    let (mut state, mut turn) = (String::new(), 0);
    for line in std::io::stdin().lock().split(b'\n') {
        let line = line.map_err(|error| Failure::Failed(format!("standard input cannot be read: {error}")))?;
        let line = String::from_utf8_lossy(&line);
        if !line.trim().eq_ignore_ascii_case("go") {
            state.extend([&line, "\n"]);
            continue;
        }
        let map: Map = std::mem::take(&mut state).parse()?;
        // An engine that plays on past the expected end gets a bot that plays on too.
        let game = Game::new(&map).with_turns(turn, if turn < arguments.turns { arguments.turns } else { turn + 100 });
        let mut orders = Vec::new();
        bot.give_orders(&game, Player::One, &mut orders).map_err(|forfeit| Failure::Failed(forfeit.to_string()))?;
        print(orders.iter().map(|order| format!("{order}\n")).chain(["go".to_owned()]).collect::<String>())?;
        turn = (turn + 1).min(Game::MAX_TURNS - 100);
    }
    Ok(())
}
