//! A small game with the evolution panel in it: roll a ball over the terrain with W, A, S and D. F1 brings the panel back.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::input::mouse::AccumulatedMouseScroll;
use bevy::prelude::*;
use bevy_landrace::editor::{PanelPlugin, PanelStage, PlayLevel};
use bevy_landrace::prelude::*;

const RADIUS: f32 = 5.0;
const SPEED: f32 = 60.0;

#[derive(Component)]
struct Ball;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, PanelPlugin::default()))
        .add_systems(Startup, set_up)
        .add_systems(Update, (roll, zoom))
        .add_observer(place_ball)
        .run();
}

fn set_up(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut materials: ResMut<Assets<StandardMaterial>>) {
    let view = Transform::from_xyz(0.0, 700.0, 700.0).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, view));
    let sun = DirectionalLight { illuminance: 5000.0, ..default() };
    commands.spawn((sun, Transform::default().looking_to(Vec3::new(1.0, -0.8, 0.3), Vec3::Y)));
    let red = MeshMaterial3d(materials.add(Color::srgb(0.9, 0.1, 0.1)));
    commands.spawn((Ball, Mesh3d(meshes.add(Sphere::new(RADIUS))), red, Visibility::Hidden));
}

fn place_ball(
    play: On<PlayLevel>,
    stage: Single<&GlobalTransform, With<PanelStage>>,
    mut ball: Single<(&mut Transform, &mut Visibility), With<Ball>>,
) {
    if let PlayLevel::Terrain(terrain) = play.event() {
        ball.0.translation = terrain.placed(&stage).sites().next().unwrap_or_default() + Vec3::Y * RADIUS;
        *ball.1 = Visibility::Inherited;
    }
}

/// The game reads its input as it always has: what is meant for the panel never gets here.
fn roll(
    time: Res<Time>,
    keys: Res<ButtonInput<KeyCode>>,
    stage: Single<(&Terrain, &GlobalTransform), With<PanelStage>>,
    mut ball: Single<&mut Transform, With<Ball>>,
) {
    let held = |key| f32::from(u8::from(keys.pressed(key)));
    let way = Vec2::new(held(KeyCode::KeyD) - held(KeyCode::KeyA), held(KeyCode::KeyS) - held(KeyCode::KeyW));
    let (ground, next) = (stage.0.placed(stage.1), ball.translation.xz() + way * SPEED * time.delta_secs());
    if let Some(height) = ground.height_at(next).filter(|_| ground.is_walkable(next)) {
        ball.translation = Vec3::new(next.x, height + RADIUS, next.y);
    }
}

fn zoom(scroll: Res<AccumulatedMouseScroll>, mut camera: Single<&mut Transform, With<Camera3d>>) {
    camera.translation *= 1.0 - 0.05 * scroll.delta.y.clamp(-1.0, 1.0);
}
