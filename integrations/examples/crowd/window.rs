//! Draws the crowd.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;

use crate::{RADIUS, Unit};

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, set_up).add_systems(Update, show_units);
}

fn set_up(mut commands: Commands) {
    let view = Transform::from_xyz(0.0, 190.0, 150.0).looking_at(Vec3::Z * 15.0, Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));
}

fn show_units(
    new: Populated<(Entity, &Unit), Added<Unit>>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
    mut commands: Commands,
) {
    let body = meshes.add(Capsule3d::new(RADIUS, 2.0 * RADIUS).mesh().build().translated_by(Vec3::Y * 2.0 * RADIUS));
    let colours = [0.0, 50.0, 210.0, 290.0].map(|hue| materials.add(Color::hsl(hue, 1.0, 0.55)));
    for (entity, unit) in &new {
        commands.entity(entity).insert((Mesh3d(body.clone()), MeshMaterial3d(colours[unit.home % 4].clone())));
    }
}
