//! A flight over ground that is bred once and goes on for ever.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Plants, Quality};

const SKY: Color = Color::srgb(0.7, 0.8, 0.92);

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LandracePlugins))
        .insert_resource(ClearColor(SKY))
        .add_systems(Startup, set_up)
        .add_systems(Update, fly)
        .run();
}

fn set_up(mut commands: Commands, adapter: Res<RenderAdapterInfo>) {
    commands.insert_resource(Quality::suiting(&adapter));

    // The fog hides where the ground ends, which is 4 km from the camera.
    let fog = DistanceFog { color: SKY, falloff: FogFalloff::Linear { start: 300.0, end: 3800.0 }, ..default() };
    let lens = Projection::from(PerspectiveProjection { far: 4000.0, ..default() });
    let view = Transform::from_xyz(0.0, 150.0, 0.0).with_rotation(Quat::from_rotation_x(-0.3));
    commands.spawn((Camera3d::default(), Tonemapping::None, fog, lens, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y)));

    commands.spawn((Evolve::endless().seed(7), Plants::natural()));
}

fn fly(time: Res<Time>, ground: Single<&Endless>, mut camera: Single<&mut Transform, With<Camera3d>>) {
    camera.translation.z -= 60.0 * time.delta_secs();
    let below = ground.height_at(camera.translation.xz().as_dvec2().into());
    camera.translation.y.smooth_nudge(&(below.max(0.0) + 90.0), 1.0, time.delta_secs());
}
