//! Changes the ground while the game runs. A click blasts a crater, and a right click levels a plot and lays a road to
//! it from the last. The map in the corner is a second terrain on another render layer, which gets the same edits as a
//! client would. N switches between day and night, and M mirrors the ground. The scorch marks are clustered decals,
//! which Bevy draws only where the GPU has arrays of textures.

use bevy::asset::RenderAssetUsages;
use bevy::camera::Viewport;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::oit::OrderIndependentTransparencySettings;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::ClusteredDecal;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_landrace::prelude::*;

const SUN: f32 = 5000.0;
const MOON: f32 = 350.0;
const MAP_LAYER: RenderLayers = RenderLayers::layer(1);

#[derive(Component)]
struct Minimap;

#[derive(Resource)]
struct Scorch(ClusteredDecal);

fn main() {
    let mut app = App::new();
    app.add_plugins((DefaultPlugins, LandracePlugins)).add_systems(Startup, set_up).add_systems(Update, steer).run();
}

fn set_up(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    let lens = (Camera3d::default(), Tonemapping::None, Msaa::Off);
    let view = Transform::from_xyz(10.0, 105.0, 175.0).looking_at(Vec3::new(10.0, 0.0, 35.0), Vec3::Y);
    commands.spawn((lens.clone(), view, OrderIndependentTransparencySettings::default()));
    let sun = DirectionalLight { illuminance: SUN, ..default() };
    let slant = Transform::default().looking_to(Vec3::new(1.0, -0.8, -0.3), Vec3::Y);
    commands.spawn((sun, slant));
    let soot = images.add(star(|out| Srgba::new(0.1, 0.08, 0.06, (2.0 * (1.0 - out)).clamp(0.0, 0.85))));
    let embers = images.add(star(|out| Srgba::rgb(1.0 - 3.5 * out, 0.45 - 2.5 * out, 0.0).with_alpha(1.0)));
    let decal = ClusteredDecal { base_color_texture: Some(soot), emissive_texture: Some(embers), ..default() };
    commands.insert_resource(Scorch(decal));
    let settings = Evolve::patches().seed(7).size(257).extent(256.0).goal(Goal::default().water(0.2));
    commands.spawn((settings.clone(), Editable)).observe(dig).observe(pass_on).observe(report);

    let viewport = Viewport { physical_position: UVec2::splat(16), physical_size: UVec2::splat(200), ..default() };
    let corner = Camera { order: 1, viewport: Some(viewport), clear_color: ClearColorConfig::None, ..default() };
    commands.spawn((lens, corner, Transform::from_xyz(0.0, 330.0, 0.0).looking_at(Vec3::ZERO, Vec3::NEG_Z), MAP_LAYER));
    commands.spawn((sun, slant, Minimap, MAP_LAYER));
    commands.spawn((settings, Editable, Overlay::Walkable, Pickable::IGNORE, Minimap, MAP_LAYER));
}

fn dig(
    click: On<Pointer<Click>>,
    terrains: Query<(&Terrain, &GlobalTransform), Without<Draft>>,
    scorch: Res<Scorch>,
    mut last_plot: Local<Option<[f32; 2]>>,
    mut commands: Commands,
) {
    let Ok((terrain, transform)) = terrains.get(click.entity) else { return };
    let Some(ground) = click.hit.position.and_then(|at| terrain.placed(transform).ground_at(at.xz())) else { return };
    let mut target = commands.entity(click.entity);
    if click.button == PointerButton::Primary {
        target.edit_terrain(Earthwork::crater(ground.place, 14.0, 5.0));
        let from_above = Transform::from_translation(ground.position).looking_to(Vec3::NEG_Y, Vec3::Z);
        commands.spawn((scorch.0.clone(), from_above.with_scale(Vec3::splat(30.0))));
    } else {
        target.edit_terrain(Earthwork::pad(ground.place, 6.0));
        if let Some(last) = last_plot.replace(ground.place) {
            target.edit_terrain(Earthwork::road([last, ground.place], 4.0, 25.0));
        }
    }
}

fn pass_on(edited: On<Edited>, map: Single<Entity, (With<Minimap>, With<Editable>)>, mut commands: Commands) {
    commands.entity(*map).edit_terrain(edited.earthwork.clone());
}

fn report(measured: On<Measured>, reports: Query<&Report>) -> Result {
    info!("{:.1}% of the map is accessible now", 100.0 * reports.get(measured.entity)?.accessible);
    Ok(())
}

fn steer(
    keys: Res<ButtonInput<KeyCode>>,
    mut sun: Single<&mut DirectionalLight, Without<Minimap>>,
    mut ground: Single<&mut Transform, (With<Editable>, Without<Minimap>)>,
    (mut ambient, mut sky): (ResMut<GlobalAmbientLight>, ResMut<ClearColor>),
) {
    if keys.just_pressed(KeyCode::KeyN) {
        let moonlight = (MOON, Color::srgb(0.7, 0.8, 1.0), 12.0, Color::srgb(0.01, 0.015, 0.04));
        let daylight = (SUN, Color::WHITE, GlobalAmbientLight::default().brightness, ClearColor::default().0);
        let now = if sun.illuminance == SUN { moonlight } else { daylight };
        (sun.illuminance, sun.color, ambient.brightness, sky.0) = now;
    }
    if keys.just_pressed(KeyCode::KeyM) {
        ground.scale.x *= -1.0;
    }
}

/// A picture whose colour goes by how far out a pixel is, from 0 in the middle to 1 on a ragged outline.
fn star(colour: fn(f32) -> Srgba) -> Image {
    const SIDE: u32 = 64;
    let pixel = |at: u32| {
        let from_middle = (UVec2::new(at % SIDE, at / SIDE).as_vec2() + 0.5) / SIDE as f32 * 2.0 - 1.0;
        let rays = [5.0, 13.0].map(|count| ops::sin(count * from_middle.to_angle()));
        colour(from_middle.length() * (1.15 + 0.06 * (rays[0] + rays[1]))).to_u8_array()
    };
    let (size, data) =
        (Extent3d { width: SIDE, height: SIDE, ..default() }, (0..SIDE * SIDE).flat_map(pixel).collect());
    Image::new(size, TextureDimension::D2, data, TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::RENDER_WORLD)
}
