//! The smallest game that breeds a level while it runs.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Plants, Surroundings};

fn main() {
    App::new().add_plugins((DefaultPlugins, LandracePlugins)).add_systems(Startup, set_up).run();
}

fn set_up(mut commands: Commands) {
    let view = Transform::from_xyz(0.0, 380.0, 560.0).looking_at(Vec3::NEG_Y * 50.0, Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));

    let level = Evolve::patches().seed(7).goal(Goal::default().accessible(0.7).players(4));
    commands.spawn((level, Plants::natural(), Surroundings::ranges())).observe(list_sites);
}

fn list_sites(done: On<Finished>, terrains: Query<(&Terrain, &GlobalTransform)>) -> Result {
    let (terrain, transform) = terrains.get(done.entity)?;
    terrain.placed(transform).sites().for_each(|site| info!("a player starts at {site}"));
    Ok(())
}
