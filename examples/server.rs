//! Breeds a level with no window and no GPU, with a fitness term of the game's own.

use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

fn main() -> AppExit {
    let sixty_hertz = ScheduleRunnerPlugin::run_loop(Duration::from_secs(1) / 60);
    App::new().add_plugins((MinimalPlugins.set(sixty_hertz), MinimalLandracePlugins)).add_systems(Startup, breed).run()
}

/// Wants the middle of the map under water.
fn central_lake(draft: &Level) -> f64 {
    let map = draft.heightmap();
    let middle = map.get(map.width() / 2, map.height() / 2).unwrap_or(0.0);
    f64::from(middle + 3.0).max(0.0) / 5.0
}

fn breed(mut commands: Commands) {
    commands
        .spawn(Evolve::patches().seed(7).term(central_lake))
        .observe(|done: On<Finished>, terrains: Query<&Terrain>, mut exit: MessageWriter<AppExit>| -> Result {
            println!("{:#?}", terrains.get(done.entity)?.report());
            exit.write(AppExit::Success);
            Ok(())
        })
        .observe(|failed: On<Failed>, mut exit: MessageWriter<AppExit>| {
            eprintln!("{}", failed.error);
            exit.write(AppExit::error());
        });
}
