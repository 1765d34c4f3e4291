//! The sun, the clouds, the sky and the haze: Bevy's atmosphere where the device has it, and else a painted dome and fog.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::camera::Hdr;
use bevy::light::atmosphere::ScatteringMedium;
use bevy::light::{Atmosphere, CascadeShadowConfigBuilder, NotShadowCaster, NotShadowReceiver};
use bevy::pbr::{AtmosphereSettings, ExtractedAtmosphere, GpuAtmosphereSettings};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_component::DynamicUniformIndex;
use bevy::render::render_resource::AsBindGroup;
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice};
use bevy::shader::ShaderRef;
use bevy_landrace::render::{Clouds, Quality};

use super::graphics::has_atmosphere;
use super::{Screen, WORLD_SIDE};

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(HORIZON.into()));
    app.insert_resource(GlobalAmbientLight { color: Color::srgb(0.78, 0.86, 1.0), brightness: 520.0, ..default() });
    load_internal_asset!(app, GLOW, "dome.wgsl", Shader::from_wgsl);
    app.add_plugins(MaterialPlugin::<Glow>::default()).add_systems(Startup, spawn_sky);
    app.add_systems(
        Update,
        (aim_shadows, choose_sky).run_if(state_changed::<Screen>.or_else(resource_changed::<Quality>)),
    );
    app.add_systems(PostUpdate, follow_camera.before(TransformSystems::Propagate));
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        renderer.add_systems(ExtractSchedule, forget_atmosphere);
    }
}

const HORIZON: Srgba = Srgba::rgb(0.78, 0.86, 0.93);
const ZENITH: Srgba = Srgba::rgb(0.22, 0.45, 0.82);
const SUNLIGHT: Srgba = Srgba::rgb(1.0, 0.95, 0.85);
const TO_SUN: Vec3 = Vec3::new(-0.8, 0.56, 0.2);
/// Beyond the furthest sea.
pub const DOME_RADIUS: f32 = 200.0 * WORLD_SIDE;
/// A level is a small model of a country, so its planet is small too, and its far ranges turn blue.
const PLANET_SCALE: f32 = 0.125;

#[derive(Component)]
struct Dome;

const GLOW: Handle<Shader> = uuid_handle!("6f1c2a0e-53b7-4d1a-9c4e-7be1d20a8f35");

#[derive(Asset, AsBindGroup, TypePath, Clone)]
struct Glow {}

impl Material for Glow {
    fn fragment_shader() -> ShaderRef {
        GLOW.into()
    }

    /// Masked meshes are drawn after the ground, so that only the sky that shows is worked out.
    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Mask(0.0)
    }

    fn enable_prepass() -> bool {
        false
    }
}

fn spawn_sky(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<Glow>>,
    mut media: ResMut<Assets<ScatteringMedium>>,
) {
    commands.spawn((DirectionalLight::default(), Transform::default().looking_to(-TO_SUN, Vec3::Y)));
    commands.spawn(Clouds::default());

    // In air as thick as the earth's, blue underflows along the horizon, and leaves a yellow line.
    let air = Atmosphere::earth(media.add(ScatteringMedium::earth(256, 256).with_density_multiplier(0.8)));
    let centre = Vec3::NEG_Y * (air.inner_radius * PLANET_SCALE + 0.1 * WORLD_SIDE);
    commands.spawn((air, Transform::from_translation(centre).with_scale(Vec3::splat(PLANET_SCALE))));

    let mut dome = Sphere::new(1.0).mesh().uv(48, 48);
    let points = dome.attribute(Mesh::ATTRIBUTE_POSITION).and_then(|points| points.as_float3()).unwrap_or_default();
    let colours: Vec<_> = points.iter().map(|&point| sky_colour(point.into()).to_f32_array()).collect();
    dome.insert_attribute(Mesh::ATTRIBUTE_COLOR, colours);
    // It is seen from within. Only a mesh of no whole triangles can fail.
    _ = dome.invert_winding();
    let glow = materials.add(Glow {});
    let mut part =
        |mesh: Mesh| (Mesh3d(meshes.add(mesh)), MeshMaterial3d(glow.clone()), NotShadowCaster, NotShadowReceiver);
    let sun = (part(Sphere::new(0.022).into()), Transform::from_translation(TO_SUN.normalize() * 0.95));
    commands.spawn((Dome, part(dome), Transform::from_scale(Vec3::splat(DOME_RADIUS)), children![sun]));
}

fn sky_colour(direction: Vec3) -> LinearRgba {
    let halo = ops::exp(14.0 * (direction.dot(TO_SUN.normalize()) - 1.0));
    HORIZON.mix(&ZENITH, 1.0 - ops::exp(-3.0 * direction.y.max(0.0))).mix(&SUNLIGHT, 0.8 * halo).into()
}

/// From afar one shadow map covers the level. Near the ground more of them keep near shadows sharp.
fn aim_shadows(
    mut commands: Commands,
    (screen, quality): (Res<State<Screen>>, Res<Quality>),
    sun: Single<Entity, With<DirectionalLight>>,
) {
    let is_near = matches!(screen.get(), Screen::Racing | Screen::Flying);
    let cascades = CascadeShadowConfigBuilder {
        num_cascades: if is_near { 2 + usize::from(*quality == Quality::High) } else { 1 },
        first_cascade_far_bound: 70.0,
        maximum_distance: if is_near { 1.2 } else { 3.0 } * WORLD_SIDE,
        ..default()
    };
    let shadow_maps_enabled = *quality != Quality::Low;
    let light = DirectionalLight { illuminance: 4600.0, shadow_maps_enabled, ..default() };
    commands.entity(*sun).insert((light, cascades.build()));
}

fn choose_sky(
    mut commands: Commands,
    (screen, quality): (Res<State<Screen>>, Res<Quality>),
    (device, adapter): (Res<RenderDevice>, Res<RenderAdapterInfo>),
    camera: Single<Entity, With<Camera>>,
    mut dome: Single<&mut Visibility, With<Dome>>,
    mut clouds: Single<&mut Visibility, (With<Clouds>, Without<Dome>)>,
) {
    // Planet Wars covers the window. Turning the camera to an empty render layer would save as much, but Bevy then
    // goes on drawing the shadows of whatever was despawned meanwhile.
    let (is_covered, has_air) =
        (*screen == Screen::Planets, *quality != Quality::Low && has_atmosphere(&device, &adapter));
    **dome = if is_covered || has_air { Visibility::Hidden } else { Visibility::Inherited };
    **clouds = if is_covered || *quality == Quality::Low { Visibility::Hidden } else { Visibility::Inherited };
    let mut camera = commands.entity(*camera);
    if has_air {
        camera.insert(AtmosphereSettings::default()).remove::<DistanceFog>();
        return;
    }
    let falloff = match screen.get() {
        // Endless ground has to fade out before it ends.
        Screen::Flying => FogFalloff::ExponentialSquared { density: 0.00055 },
        Screen::Racing => FogFalloff::Exponential { density: 0.0004 },
        _ => FogFalloff::ExponentialSquared { density: 0.00028 },
    };
    camera.insert(DistanceFog { color: HORIZON.into(), falloff, ..default() }).remove::<(AtmosphereSettings, Hdr)>();
}

/// Bevy 0.19 goes on drawing the sky of a camera that has lost its `AtmosphereSettings`, and quits if it has lost `Hdr` too.
fn forget_atmosphere(
    mut commands: Commands,
    views: Query<Entity, (With<ExtractedAtmosphere>, Without<GpuAtmosphereSettings>)>,
) {
    for view in &views {
        commands.entity(view).remove::<(ExtractedAtmosphere, DynamicUniformIndex<GpuAtmosphereSettings>)>();
    }
}

/// The planet follows too. The ground is flat, so a long flight over a planet that stayed would end in space.
fn follow_camera(
    camera: Single<&Transform, With<Camera>>,
    mut dome: Single<&mut Transform, (With<Dome>, Without<Camera>)>,
    mut planet: Single<&mut Transform, (With<Atmosphere>, Without<Dome>, Without<Camera>)>,
) {
    dome.translation = camera.translation;
    planet.translation = camera.translation.with_y(planet.translation.y);
}
