//! What a real renderer draws. They need a GPU, if only a software one: `cargo test --test pictures -- --ignored`.

#[path = "../examples/gallery/offscreen.rs"]
mod offscreen;
#[path = "suite/own_process.rs"]
mod own_process;

use bevy::anti_alias::taa::TemporalAntiAliasing;
use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::prepass::DepthPrepass;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap};
use bevy::pbr::ScreenSpaceAmbientOcclusion;
use bevy::prelude::*;
use bevy::render::renderer::RenderDevice;
use bevy::render::settings::{WgpuLimits, WgpuSettings, WgpuSettingsPriority};
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Clouds, CoverTexture, CoverTextures, Plant, Plants, Quality, Species, Surroundings};
use bevy_landrace::{Cover, Scatter};
use image::{Rgb, RgbImage};
use offscreen::Offscreen;

const SIZE: [u32; 2] = [240, 160];

/// The sky is magenta, and the sun shines from the east. Also returns the sun.
fn stage(settings: WgpuSettings) -> (Offscreen, Entity) {
    let mut app = Offscreen::new(settings);
    app.0.insert_resource(ClearColor(Color::srgb(1.0, 0.0, 1.0)));
    let sun = DirectionalLight { illuminance: 4000.0, shadow_maps_enabled: true, ..default() };
    let shadows = CascadeShadowConfigBuilder { num_cascades: 1, ..default() }.build();
    app.0.insert_resource(DirectionalLightShadowMap { size: 512 });
    let sun = app
        .0
        .world_mut()
        .spawn((sun, shadows, Transform::default().looking_to(Vec3::new(-1.0, -1.0, 0.0), Vec3::Y)))
        .id();
    (app, sun)
}

/// A plain 2 m above the sea, with a cliff to its north and a beach to its south.
fn coast() -> Terrain {
    let height = |row: f32| 2.0 + 4.0 * (30.0 - row).clamp(0.0, 10.0) - 0.15 * (row - 80.0).max(0.0);
    let map = Heightmap::from_fn(129, 129, |_, row| height(row as f32)).unwrap();
    Terrain::new(Goal::default().players(0).measure(map, Some(0.0)).unwrap())
}

fn view(from: [f32; 3], to: [f32; 3]) -> impl Bundle {
    (Transform::from_translation(from.into()).looking_at(to.into(), Vec3::Y), Tonemapping::None)
}

fn over_the_coast() -> impl Bundle {
    view([0.0, 26.0, 70.0], [0.0, 0.0, 32.0])
}

fn take(app: &mut Offscreen, camera: Entity) -> RgbImage {
    app.settle();
    app.picture(camera, 1)
}

fn colour(pixel: &Rgb<u8>) -> Vec3 {
    pixel.0.map(f32::from).into()
}

fn mean(picture: &RgbImage, is_chosen: impl Fn(u32, u32) -> bool) -> Vec3 {
    let chosen =
        Vec::from_iter(picture.enumerate_pixels().filter(|own| is_chosen(own.0, own.1)).map(|own| colour(own.2)));
    chosen.iter().sum::<Vec3>() / chosen.len() as f32
}

fn share(picture: &RgbImage, is_so: impl Fn(Vec3) -> bool) -> f32 {
    picture.pixels().filter(|pixel| is_so(colour(pixel))).count() as f32 / picture.pixels().count() as f32
}

/// The mean difference of a channel, out of 255.
fn difference(one: &RgbImage, other: &RgbImage) -> f32 {
    one.iter().zip(other.iter()).map(|(one, other)| f32::from(one.abs_diff(*other))).sum::<f32>() / one.len() as f32
}

fn wooded_coast() -> impl Bundle {
    let plants =
        [Species::Spruce, Species::Grass].map(|species| Plant::species(species, Scatter::new(1, 5.0)).reach(220.0));
    (coast(), Surroundings::sea(), Plants::new(plants).parting(45.0))
}

#[track_caller]
fn assert_shows_the_coast(picture: &RgbImage) {
    assert_eq!(share(picture, |own| own.x > 200.0 && own.y < 50.0), 0.0, "there is a hole");
    let sea = mean(picture, |_, row| row > 150);
    assert!(sea.z > 1.3 * sea.x && sea.z > 60.0, "the sea is {sea}");
}

#[test]
#[ignore = "needs a GPU"]
fn every_kind_of_camera_and_two_at_once_show_the_same_scene() {
    let (mut app, _) = stage(default());
    let ground = app.0.world_mut().spawn(wooded_coast()).id();
    let camera = app.camera(SIZE, (over_the_coast(), Msaa::Off));
    let plain = take(&mut app, camera);
    assert_shows_the_coast(&plain);
    let others = [
        app.camera(SIZE, (over_the_coast(), Msaa::Sample4, DepthPrepass)),
        app.camera(SIZE, (over_the_coast(), Msaa::Off, TemporalAntiAliasing::default())),
        app.camera(SIZE, (over_the_coast(), Msaa::Off, ScreenSpaceAmbientOcclusion::default())),
    ];
    let pictures = others.map(|other| app.picture(other, 1));
    others.into_iter().for_each(|other| _ = app.0.world_mut().despawn(other));
    app.0.world_mut().entity_mut(ground).remove::<Plants>();
    let bare = difference(&plain, &take(&mut app, camera));
    for picture in pictures {
        assert_shows_the_coast(&picture);
        assert!(difference(&plain, &picture) < bare / 2.0, "{} of {bare}", difference(&plain, &picture));
    }
}

#[test]
#[ignore = "needs a GPU"]
fn it_is_drawn_at_each_quality_within_the_limits_of_webgl2() {
    // Bevy notes once for a whole process whether its GPU has storage buffers.
    own_process::alone("within_the_limits_of_webgl2", draws_on_webgl2);
}

fn draws_on_webgl2() {
    let limits = WgpuLimits::downlevel_webgl2_defaults();
    let (mut app, _) = stage(WgpuSettings { priority: WgpuSettingsPriority::WebGL2, limits, ..default() });
    assert_eq!(app.0.world().resource::<RenderDevice>().limits().max_storage_buffers_per_shader_stage, 0);
    let textures = CoverTextures::default().with(Cover::Rock, CoverTexture::new(paint(&mut app, |_| [90; 3])));
    let (ground, camera) = (app.0.world_mut().spawn_empty().id(), app.camera(SIZE, over_the_coast()));
    for quality in [Quality::Low, Quality::High] {
        app.0.insert_resource(quality).world_mut().entity_mut(ground).insert((wooded_coast(), textures.clone()));
        let wooded = take(&mut app, camera);
        assert_shows_the_coast(&wooded);
        app.0.world_mut().entity_mut(ground).remove::<Plants>();
        assert!(difference(&wooded, &take(&mut app, camera)) > 8.0);
    }

    assert_clouds_cover_the_sky_alone(&mut app);

    let world = app.0.world_mut();
    let red = world.add_asset(StandardMaterial { base_color: Color::srgb(1.0, 0.0, 0.0), unlit: true, ..default() });
    let posts = Plant::mesh::<StandardMaterial>(world.add_asset(Cuboid::new(1.0, 6.0, 1.0)), red, Scatter::new(1, 5.0));
    world.entity_mut(ground).insert(Plants::new([posts]));
    assert!(share(&take(&mut app, camera), |own| own.x > 200.0 && own.y + own.z < 50.0) > 0.03);
}

fn assert_clouds_cover_the_sky_alone(app: &mut Offscreen) {
    let camera = app.camera(SIZE, view([0.0, 3.0, 0.0], [0.0, 6.0, 10.0]));
    let (clear, sky) = (take(app, camera), app.0.world_mut().spawn_empty().id());
    let is_sky = |own: Vec3| own.x > 200.0 && own.y < 50.0;
    let [none, some, all] = [0.0, 0.35, 1.0].map(|cover| {
        app.0.world_mut().entity_mut(sky).insert(Clouds::covering(cover));
        let picture = app.picture(camera, 2);
        let low = |picture: &RgbImage| mean(picture, |_, row| row > 150);
        assert!(low(&picture).distance(low(&clear)) < 8.0, "they are over the ground");
        1.0 - share(&picture, is_sky) / share(&clear, is_sky)
    });
    assert!(none.abs() < 0.01 && (0.1..0.8).contains(&some) && all > 0.9, "{none} {some} {all}");
    app.0.world_mut().entity_mut(sky).remove::<Clouds>();
    assert!((share(&app.picture(camera, 2), is_sky) - share(&clear, is_sky)).abs() < 0.01);
    app.0.world_mut().despawn(camera);
}

#[test]
#[ignore = "needs a GPU"]
fn clouds_cover_as_much_of_the_sky_as_is_asked() {
    let (mut app, _) = stage(default());
    app.0.world_mut().spawn((coast(), Surroundings::sea()));
    assert_clouds_cover_the_sky_alone(&mut app);
}

/// An image with a colour for each of its rows.
fn paint(app: &mut Offscreen, row: impl Fn(u32) -> [u8; 3]) -> Handle<Image> {
    let texels = RgbImage::from_fn(32, 32, |_, y| Rgb(row(y)));
    app.0.world_mut().add_asset(Image::from_dynamic(texels.into(), true, RenderAssetUsages::all()))
}

#[test]
#[ignore = "needs a GPU"]
fn a_games_images_colour_and_bump_their_covers_and_are_not_stretched_on_a_cliff() {
    let (mut app, _) = stage(default());
    let stripes = paint(&mut app, |row| if row < 16 { [220, 0, 0] } else { [0, 0, 220] });
    let (grey, rock) = (paint(&mut app, |_| [128; 3]), CoverTexture::new(stripes).width(2.0));
    let (ground, camera) =
        (app.0.world_mut().spawn(coast()).id(), app.camera(SIZE, view([0.0, 22.0, -14.0], [0.0, 22.0, -39.0])));
    let [towards_the_sun, away] = [[200, 128, 230], [55, 128, 230]].map(|normal| {
        let turf = CoverTexture::new(grey.clone()).normal(paint(&mut app, |_| normal));
        let textures = CoverTextures::default().with(Cover::Rock, rock.clone());
        let textures =
            [Cover::Grass, Cover::Forest].into_iter().fold(textures, |all, cover| all.with(cover, turf.clone()));
        app.0.world_mut().entity_mut(ground).insert(textures);
        let above = app.camera(SIZE, view([0.0, 12.0, 0.0], [0.0, 0.0, -1.0]));
        let seen = mean(&take(&mut app, above), |_, _| true);
        app.0.world_mut().despawn(above);
        seen
    });
    assert!((towards_the_sun.x / towards_the_sun.y - 1.0).abs() < 0.1 && towards_the_sun.y > 1.3 * away.y);

    // The camera sees 21 m of the cliff, which is 5 m wide on the map.
    let cliff = take(&mut app, camera);
    let is_red = Vec::from_iter((0..SIZE[1]).map(|row| cliff.get_pixel(120, row)).map(|own| own[0] > own[2]));
    let changes = is_red.windows(2).filter(|pair| pair[0] != pair[1]).count();
    assert!((19..=23).contains(&changes), "{changes}");
}

#[test]
#[ignore = "needs a GPU"]
fn water_tints_what_stands_in_it_and_is_dark_at_night() {
    let (mut app, sun) = stage(default());
    let world = app.0.world_mut();
    let white = world.add_asset(StandardMaterial { unlit: true, ..default() });
    let post = world.add_asset(Cuboid::new(2.0, 8.0, 0.1));
    let post = world
        .spawn((Mesh3d(post), MeshMaterial3d::<StandardMaterial>(white), Transform::from_xyz(0.0, 0.0, 38.0)))
        .id();
    world.spawn(coast());
    let camera = app.camera(SIZE, view([0.0, 3.0, 43.0], [0.0, 0.0, 38.0]));
    let day = take(&mut app, camera);
    let on_post =
        |rows: std::ops::Range<u32>| mean(&day, |column, row| column.abs_diff(120) < 10 && rows.contains(&row));
    let (dry, wet) = (on_post(60..75), on_post(85..95));
    let beside = mean(&day, |column, row| column < 60 && (85..95).contains(&row));
    assert!(dry.min_element() > 250.0 && wet.z > wet.x + 8.0 && wet.x > beside.x + 30.0, "{dry}, {wet}, {beside}");

    [post, sun].into_iter().for_each(|entity| _ = app.0.world_mut().despawn(entity));
    app.0.insert_resource(GlobalAmbientLight::NONE);
    assert!(mean(&take(&mut app, camera), |_, row| row > 100).max_element() < 5.0);
}

#[test]
#[ignore = "needs a GPU"]
fn trees_part_in_front_of_a_camera_if_they_are_asked_to() {
    let (mut app, _) = stage(default());
    let ground = app.0.world_mut().spawn(coast()).id();
    let camera = app.camera(SIZE, (view([0.0, 16.0, 0.0], [0.0, 0.0, -1.0]), DepthPrepass));
    let wood = Plants::new([Plant::species(Species::Oak, Scatter::new(1, 2.5)).radius(0.0).reach(40.0)]);
    let [shut, open] = [0.0, 30.0].map(|distance| {
        // So that the ground is seen as red.
        let red = CoverTexture::new(paint(&mut app, |_| [255, 0, 0]));
        let textures = Cover::ALL.iter().fold(CoverTextures::default(), |all, &cover| all.with(cover, red.clone()));
        app.0.world_mut().entity_mut(ground).insert((textures, wood.clone().parting(distance)));
        share(&take(&mut app, camera), |own| own.x > 2.0 * (own.y + own.z))
    });
    assert!(shut < 0.05 && open > 0.4, "{shut}, {open}");
}
