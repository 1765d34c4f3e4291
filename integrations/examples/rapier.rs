//! Gives a terrain a collider for Rapier, keeps it in step with edits, and drops a ball into a crater. It needs no window.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_landrace::prelude::*;
use bevy_rapier3d::prelude::*;

const RADIUS: f32 = 0.5;

fn main() -> AppExit {
    App::new()
        .add_plugins((
            MinimalPlugins,
            TransformPlugin,
            RapierPhysicsPlugin::<NoUserData>::default(),
            MinimalLandracePlugins,
        ))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1) / 60))
        .add_systems(Startup, |mut commands: Commands| {
            commands.spawn(Evolve::patches().seed(7).sides([257, 193]).extent(256.0)).observe(drop_ball);
        })
        .add_systems(Update, (make_solid, watch_ball))
        .run()
}

fn make_solid(mut commands: Commands, terrains: Query<(Entity, &Terrain), Changed<Terrain>>) {
    for (entity, terrain) in &terrains {
        let field = terrain.heightmap().heightfield();
        let collider = Collider::heightfield(field.heights, field.rows, field.columns, field.scale.into());
        commands.entity(entity).insert(collider);
    }
}

fn drop_ball(done: On<Finished>, terrains: Query<(&Terrain, &GlobalTransform)>, mut commands: Commands) -> Result {
    let (terrain, transform) = terrains.get(done.entity)?;
    let placed = terrain.placed(transform);
    let site = placed.sites().next().and_then(|site| placed.ground_at(site.xz())).ok_or("the level has no site")?;
    commands.entity(done.entity).edit_terrain(Earthwork::crater(site.place, 8.0, 3.0));
    let (brakes, place) =
        (Damping { linear_damping: 0.5, angular_damping: 2.0 }, site.position + Vec3::new(2.0, 3.0, 1.0));
    commands.spawn((RigidBody::Dynamic, Collider::ball(RADIUS), brakes, Transform::from_translation(place)));
    Ok(())
}

fn watch_ball(
    ball: Single<&Transform, With<RigidBody>>,
    terrain: Single<(&Terrain, &GlobalTransform)>,
    (mut frames, mut exit): (Local<u32>, MessageWriter<AppExit>),
) {
    *frames += 1;
    if *frames == 600 {
        let ground = terrain.0.placed(terrain.1).height_at(ball.translation.xz());
        let gap = ground.map_or(f32::INFINITY, |ground| ball.translation.y - RADIUS - ground);
        println!("after ten seconds, the ball lies {gap:.3} above the crater's floor");
        exit.write(if gap.abs() < 0.05 { AppExit::Success } else { AppExit::error() });
    }
}
