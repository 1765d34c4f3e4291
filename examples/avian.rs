//! A ball is dropped on a level the moment that it is finished, with no window. Needs the `avian` feature.

use std::time::Duration;

use avian3d::prelude::*;
use bevy::app::ScheduleRunnerPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

#[derive(Component)]
struct Ball;

fn main() -> AppExit {
    let sixty_hertz = ScheduleRunnerPlugin::run_loop(Duration::from_secs(1) / 60);
    App::new()
        .add_plugins((
            MinimalPlugins.set(sixty_hertz),
            TransformPlugin,
            PhysicsPlugins::default(),
            MinimalLandracePlugins,
        ))
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn(Evolve::patches().seed(7)).observe(drop_ball))
        .add_systems(Update, watch_ball)
        .run()
}

/// The terrain has its collider by now.
fn drop_ball(done: On<Finished>, terrains: Query<(&Terrain, &GlobalTransform)>, mut commands: Commands) -> Result {
    let (terrain, transform) = terrains.get(done.entity)?;
    let site = terrain.placed(transform).sites().next().ok_or("the level has no site")?;
    commands.spawn((
        Ball,
        RigidBody::Dynamic,
        Collider::sphere(0.5),
        Transform::from_translation(site + Vec3::Y * 5.0),
    ));
    Ok(())
}

fn watch_ball(ball: Single<(Entity, &Position), With<Ball>>, collisions: Collisions, mut exit: MessageWriter<AppExit>) {
    if collisions.collisions_with(ball.0).next().is_some() {
        println!("the ball has landed at {}", ball.1.0);
        exit.write(AppExit::Success);
    }
}
