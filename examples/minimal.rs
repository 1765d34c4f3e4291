//! Breeds a level in a window, and stands a post on each player site when it is done.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

fn main() {
    App::new().add_plugins((DefaultPlugins, LandracePlugins)).add_systems(Startup, set_up).run();
}

fn set_up(mut commands: Commands) {
    let view = Transform::from_xyz(0.0, 380.0, 560.0).looking_at(Vec3::NEG_Y * 50.0, Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));

    commands.spawn(Evolve::patches().seed(7).goal(Goal::default().accessible(0.7).players(4))).observe(mark_sites);
}

fn mark_sites(
    done: On<Finished>,
    terrains: Query<(&Terrain, &GlobalTransform)>,
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) -> Result {
    let (terrain, transform) = terrains.get(done.entity)?;
    let post =
        (Mesh3d(meshes.add(Cylinder::new(3.0, 50.0))), MeshMaterial3d(materials.add(Color::srgb(0.9, 0.2, 0.1))));
    for site in terrain.placed(transform).sites() {
        commands.spawn((post.clone(), Transform::from_translation(site)));
    }
    Ok(())
}
