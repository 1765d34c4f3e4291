//! The sun, and a dome of sky that moves with the camera.

use bevy::light::{CascadeShadowConfigBuilder, NotShadowCaster, NotShadowReceiver};
use bevy::prelude::*;

use super::{Screen, WORLD_SIDE};

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(HORIZON.into()));
    app.insert_resource(GlobalAmbientLight { color: Color::srgb(0.78, 0.86, 1.0), brightness: 520.0, ..default() });
    app.add_systems(Startup, spawn_sky);
    app.add_systems(Update, (aim_shadows, show_sky).run_if(state_changed::<Screen>));
    app.add_systems(PostUpdate, follow_camera.before(TransformSystems::Propagate));
}

pub const HORIZON: Srgba = Srgba::rgb(0.78, 0.86, 0.93);
const ZENITH: Srgba = Srgba::rgb(0.22, 0.45, 0.82);
const NADIR: Srgba = Srgba::rgb(0.36, 0.48, 0.62);
const SUNLIGHT: Srgba = Srgba::rgb(1.0, 0.95, 0.85);
const TO_SUN: Vec3 = Vec3::new(-0.8, 0.56, 0.2);
const RADIUS: f32 = 6.0 * WORLD_SIDE;

#[derive(Component)]
struct Sky;

fn spawn_sky(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let light =
        DirectionalLight { color: SUNLIGHT.into(), illuminance: 4600.0, shadow_maps_enabled: true, ..default() };
    commands.spawn((light, Transform::default().looking_to(-TO_SUN, Vec3::Y)));

    let mut dome = Sphere::new(RADIUS).mesh().uv(96, 64);
    let points = dome.attribute(Mesh::ATTRIBUTE_POSITION).and_then(|points| points.as_float3()).unwrap_or_default();
    let colours: Vec<_> = points.iter().map(|&point| sky_colour(Vec3::from(point) / RADIUS).to_f32_array()).collect();
    dome.insert_attribute(Mesh::ATTRIBUTE_COLOR, colours);
    let glow = materials.add(StandardMaterial { unlit: true, fog_enabled: false, cull_mode: None, ..default() });
    let mut part =
        |mesh: Mesh| (Mesh3d(meshes.add(mesh)), MeshMaterial3d(glow.clone()), NotShadowCaster, NotShadowReceiver);
    let sun =
        (part(Sphere::new(0.022 * RADIUS).into()), Transform::from_translation(TO_SUN.normalize() * 0.95 * RADIUS));
    commands.spawn((Sky, part(dome), children![sun]));
}

fn sky_colour(direction: Vec3) -> LinearRgba {
    let far = if direction.y > 0.0 { ZENITH } else { NADIR };
    let halo = ops::exp(14.0 * (direction.dot(TO_SUN.normalize()) - 1.0));
    HORIZON.mix(&far, 1.0 - ops::exp(-3.0 * direction.y.abs())).mix(&SUNLIGHT, 0.8 * halo).into()
}

/// From afar one shadow map covers the level. On the ground a second keeps the runner's shadow sharp.
fn aim_shadows(mut commands: Commands, screen: Res<State<Screen>>, sun: Single<Entity, With<DirectionalLight>>) {
    let (num_cascades, reach) = if *screen == Screen::Racing { (2, 1.0) } else { (1, 3.0) };
    let cascades = CascadeShadowConfigBuilder {
        num_cascades,
        first_cascade_far_bound: 70.0,
        maximum_distance: reach * WORLD_SIDE,
        ..default()
    };
    commands.entity(*sun).insert(cascades.build());
}

/// Planet Wars covers the window. Turning the camera to an empty render layer would save as much, but Bevy then goes
/// on drawing the shadows of whatever was despawned meanwhile.
fn show_sky(screen: Res<State<Screen>>, mut sky: Single<&mut Visibility, With<Sky>>) {
    **sky = if *screen == Screen::Planets { Visibility::Hidden } else { Visibility::Inherited };
}

fn follow_camera(camera: Single<&Transform, (With<Camera>, Without<Sky>)>, mut sky: Single<&mut Transform, With<Sky>>) {
    sky.translation = camera.translation;
}
