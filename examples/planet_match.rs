//! Breeds a Planet Wars map, and has two bots play on it, with no window.

use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::prelude::*;
use bevy_landrace::planet_wars::{BuiltInBot, Game, Map};
use bevy_landrace::plugin::{Match, MatchEnded, Seat};
use bevy_landrace::prelude::*;

fn main() -> AppExit {
    App::new()
        .add_plugins((
            MinimalPlugins.set(ScheduleRunnerPlugin::run_loop(Duration::from_millis(5))),
            MinimalLandracePlugins,
        ))
        .add_systems(Startup, |mut commands: Commands| {
            _ = commands.spawn(Evolve::planets().seed(7)).observe(start_match)
        })
        .add_observer(|ended: On<MatchEnded>, mut exit: MessageWriter<AppExit>| {
            println!("{}", ended.outcome);
            exit.write(AppExit::Success);
        })
        .run()
}

fn start_match(bred: On<Finished>, maps: Query<&Map>, mut commands: Commands) -> Result {
    let seats = [BuiltInBot::Hard, BuiltInBot::Normal].map(|bot| Seat::Bot(bot.seeded(1)));
    let mut contest = Match::new(Game::new(maps.get(bred.entity)?), seats);
    contest.turns_per_second = 100.0;
    commands.spawn(contest);
    Ok(())
}
