//! A server, with no window and no GPU, gets the same level as its clients from the seed alone.

use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

fn main() -> AppExit {
    let sixty_hertz = ScheduleRunnerPlugin::run_loop(Duration::from_secs(1) / 60);
    App::new().add_plugins((MinimalPlugins.set(sixty_hertz), MinimalLandracePlugins)).add_systems(Startup, breed).run()
}

fn breed(mut commands: Commands) {
    let four_fair_starts = Goal::default().players(4).buildable(0.1).fairness(0.9).body(1.0);
    commands.spawn(Evolve::patches().seed(7).goal(four_fair_starts)).observe(announce).observe(
        |failed: On<Failed>, mut exit: MessageWriter<AppExit>| {
            eprintln!("{}", failed.error);
            exit.write(AppExit::error());
        },
    );
}

fn announce(
    done: On<Finished>,
    terrains: Query<(&Terrain, &GlobalTransform)>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    let (terrain, transform) = terrains.get(done.entity)?;
    let (ground, report) = (terrain.placed(transform), terrain.report());
    println!("goal met: {}; {:?}", report.goal_met, report.fairness);
    let sites: Vec<_> = ground.sites().collect();
    let road = ground.body_walk(sites[0].xz(), sites[1].xz()).ok_or("sites can always reach each other")?;
    println!("the road from {} to {} has {} points", sites[0], sites[1], road.len());
    exit.write(AppExit::Success);
    Ok(())
}
