//! `landrace match`.

mod process;
mod process_bot;
mod series;

use std::path::PathBuf;
use std::time::Duration;

use bevy_landrace::Recipe;
use bevy_landrace::files::FileKind;
use bevy_landrace::planet_wars::{Bot, BuiltInBot, Ending, Game, Map, Player, Replay};
use clap::Args;
use process_bot::{ProcessBot, words_of};
use serde_json::json;
use series::{BOTS, Series};

use crate::console::{counted, note, print};
use crate::failure::Failure;
use crate::options::ThreadOptions;
use crate::paths::{Output, check_outputs};

#[derive(Args)]
#[command(after_help = "A bot is easy, normal, hard, expert, random, bully, investor, settler or berserker, \
    or a command line in quotes, such as \"python3 MyBot.py\". No shell runs it.")]
pub struct Arguments {
    /// A map in the contest's format, or the recipe of a battlefield for two
    map: PathBuf,
    /// Player 1
    #[arg(value_name = "BOT")]
    first: String,
    /// Player 2
    #[arg(value_name = "BOT")]
    second: String,
    /// Write the game in the contest's playback format, which the studio also opens
    #[arg(long, value_name = "FILE")]
    playback: Option<PathBuf>,
    /// Play a series of so many games, with the seats swapped in every other one. Bots with no whims play the same two
    /// over and over
    #[arg(long, value_name = "N", conflicts_with = "playback", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    games: Option<u32>,
    /// The turn after which ships are counted
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..=i64::from(Game::MAX_TURNS)))]
    turns: u32,
    /// The time that a command has for a turn; the first two turns get three times as long
    #[arg(long, value_name = "MILLISECONDS", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    turn_time: u32,
    /// For the built-in bots that have whims
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print one JSON object and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadOptions,
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let (game, samples) = arguments.game()?;
    let words = arguments.names().into_iter().flat_map(|bot| words_of(bot).unwrap_or_default());
    let inputs: Vec<_> =
        words.map(PathBuf::from).filter(|word| word.is_file()).chain([arguments.map.clone()]).chain(samples).collect();
    check_outputs(
        &inputs,
        arguments.playback.iter().map(|path| Output { option: "--playback", path, extension: None }),
    )?;
    let mut game = game.with_turns(0, arguments.turns);
    if let Some(games) = arguments.games {
        let has_no_whims =
            |bot: &str| bot.parse().is_ok_and(|bot| ![BuiltInBot::Easy, BuiltInBot::Random].contains(&bot));
        if games > 2 && arguments.names().into_iter().all(has_no_whims) {
            note("warning: neither bot has whims, so they play the same two games over and over");
        }
        let series = Series::play(&game, games, |number| arguments.bots(number))?;
        return if arguments.json { print(series.facts()) } else { print(series.summary(arguments.names())) };
    }
    let ([mut first, mut second], mut replay) = (arguments.bots(0)?, Replay::new(game.map()));
    let outcome = game.play([&mut *first, &mut *second], |game| {
        if arguments.playback.is_some() {
            replay.record(game);
        }
    });
    arguments.playback.iter().try_for_each(|path| replay.write(path))?;
    let ships = Player::BOTH.map(|player| game.totals(player).ships);
    if !arguments.json {
        let (turns, own) = (counted(game.turn(), "turn"), counted(ships[0], "ship"));
        return print(format_args!("{outcome}\nafter {turns}, with {own} to {}", ships[1]));
    }
    let forfeits = match &outcome.ending {
        Ending::Forfeit(forfeits) => {
            note(&outcome);
            forfeits.each_ref().map(|forfeit| forfeit.as_ref().map(ToString::to_string))
        }
        _ => [None, None],
    };
    let planets: Vec<_> =
        game.planets().iter().map(|planet| json!([Player::number(planet.owner), planet.ships])).collect();
    print(json!({
        "winner": Player::number(outcome.winner), "turns": game.turn(), "planets": planets, "ships": ships,
        "reason": outcome.to_string(), "forfeits": forfeits,
    }))
}

impl Arguments {
    fn names(&self) -> [&str; 2] {
        [&self.first, &self.second]
    }

    /// The first bot and the second, new for the game with this number.
    fn bots(&self, game: u32) -> Result<[Box<dyn Bot>; 2], Failure> {
        let bot = |index: usize| -> Result<Box<dyn Bot>, Failure> {
            let (text, which) = (self.names()[index], BOTS[index]);
            if let Ok(bot) = text.parse::<BuiltInBot>() {
                return Ok(bot.seeded(self.seed.wrapping_add(2 * u64::from(game) + index as u64)));
            }
            let bot = ProcessBot::start(text, Duration::from_millis(self.turn_time.into())).map_err(|problem| {
                let names = Vec::from_iter(BuiltInBot::ALL.iter().map(|bot| bot.name())).join(", ");
                let fault = match text.trim() {
                    "" => "is empty".to_owned(),
                    _ => format!("is not built in, and the command {text:?} {problem}"),
                };
                Failure::Failed(format!("{which} {fault}. A bot is one of {names}, or a command line"))
            })?;
            Ok(Box::new(bot))
        };
        Ok([bot(0)?, bot(1)?])
    }

    /// The start of the game, and the files besides the map that were read for it.
    fn game(&self) -> Result<(Game, Vec<PathBuf>), Failure> {
        if FileKind::of(&self.map)? != FileKind::Recipe {
            return Ok((Game::new(&Map::read(&self.map)?), Vec::new()));
        }
        let (recipe, refuse) =
            (Recipe::read(&self.map)?, |problem| Failure::Failed(format!("{}: {problem}", self.map.display())));
        let Recipe::Battlefield(field) = &recipe else {
            return Err(refuse(
                "is the recipe of a terrain with no resources: make one with `landrace battlefield`".to_owned(),
            ));
        };
        if let Some(unknown) = self.names().into_iter().find_map(|bot| bot.parse::<BuiltInBot>().err()) {
            return Err(refuse(format!(
                "{unknown}. An outside bot cannot play a battlefield: it works trips out from the planets' \
                 coordinates, and here a trip takes as long as the walk"
            )));
        }
        let bred = self.threads.install(|| Ok(field.build()?))?;
        Ok((bred.battlefield.game().map_err(|error| refuse(error.to_string()))?, recipe.sample_files()))
    }
}
