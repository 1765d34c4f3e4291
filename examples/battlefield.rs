//! Breeds a battlefield, and puts a marker on each start and each resource. Space breeds the next seed, and the keys
//! from 2 to 8 set the players.

use bevy::color::palettes::css::{CRIMSON, GOLD};
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_landrace::prelude::*;

#[derive(Component)]
struct Marker;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LandracePlugins))
        .add_systems(Startup, set_up)
        .add_systems(Update, steer)
        .run();
}

fn set_up(mut commands: Commands) {
    let view = Transform::from_xyz(0.0, 430.0, 450.0).looking_at(Vec3::Z * 45.0, Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));

    commands.spawn(Evolve::battlefield().players(4)).observe(mark);
}

/// Changing the settings starts the run again.
fn steer(keys: Res<ButtonInput<KeyCode>>, mut settings: Single<&mut BattlefieldSettings>) {
    use KeyCode::{Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8};
    if keys.just_pressed(KeyCode::Space) {
        settings.seed += 1;
    }
    for (players, key) in (2..).zip([Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8]) {
        if keys.just_pressed(key) {
            settings.goal.players = players;
        }
    }
}

fn mark(
    done: On<Finished>,
    fields: Query<(&Terrain, &Battlefield, &GlobalTransform)>,
    old: Query<Entity, With<Marker>>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
    mut commands: Commands,
) -> Result {
    let (terrain, battlefield, transform) = fields.get(done.entity)?;
    let in_world = terrain.placed(transform).battlefield(battlefield);
    old.iter().for_each(|marker| commands.entity(marker).despawn());
    let starts = in_world.starts.iter().map(|&start| (start, 7.0, CRIMSON));
    for (place, radius, colour) in starts.chain(in_world.resources.iter().map(|resource| (resource.place, 4.0, GOLD))) {
        let look = (Mesh3d(meshes.add(Sphere::new(radius))), MeshMaterial3d(materials.add(Color::from(colour))));
        commands.spawn((Marker, look, Transform::from_translation(place)));
    }
    info!("{} regions, and {} chokepoints", in_world.regions.len(), in_world.chokepoints().count());
    Ok(())
}
