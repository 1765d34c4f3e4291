//! Takes the manual's pictures: each landform, a battlefield and endless ground, from the air and from eye height.
//!
//! `cargo run --example gallery -- FOLDER [NAME]...` needs a GPU, if only a software one, but no window.

mod offscreen;

use std::path::PathBuf;

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::atmosphere::ScatteringMedium;
use bevy::light::{Atmosphere, CascadeShadowConfigBuilder};
use bevy::pbr::AtmosphereSettings;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Clouds, Plant, Plants, Surroundings};
use bevy_landrace::{Planting, Spot};
use offscreen::Offscreen;

const SEED: u64 = 3;

fn main() -> Result {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("name a folder for the pictures")?);
    let names: Vec<_> = arguments.collect();
    std::fs::create_dir_all(&folder)?;

    let mut app = Offscreen::new(default());
    let camera = app.camera([1280, 720], (Tonemapping::None, AtmosphereSettings::default()));
    let sun = light_up(app.0.world_mut());
    let landforms = Landform::built_in().into_iter().map(|landform| landform.name);
    for name in landforms
        .chain(["battlefield".into(), "endless".into()])
        .filter(|name| names.is_empty() || names.contains(name))
    {
        let mut ground = app.0.world_mut().spawn((Plants::natural(), Surroundings::ranges()));
        let views = breed(&name, &mut ground)?;
        let ground = ground.id();
        for (view, (kind, nearest)) in views.into_iter().zip([("air", 450.0), ("eye", 20.0)]) {
            let shadows = CascadeShadowConfigBuilder {
                first_cascade_far_bound: nearest,
                maximum_distance: 500.0 + 2.0 * nearest,
                num_cascades: 3,
                ..default()
            };
            app.0.world_mut().entity_mut(sun).insert(shadows.build());
            app.0.world_mut().entity_mut(camera).insert(view);
            app.settle();
            app.picture(camera, 1).save(folder.join(format!("{name}-{kind}.png")))?;
        }
        app.0.world_mut().despawn(ground);
    }
    Ok(())
}

/// Returns the sun.
fn light_up(world: &mut World) -> Entity {
    // In air as thick as the earth's, blue underflows along the horizon, and leaves a yellow line.
    let air = Atmosphere::earth(world.add_asset(ScatteringMedium::earth(256, 256).with_density_multiplier(0.8)));
    // A small planet, so that ranges turn blue within a few kilometres.
    let planet = Transform::from_xyz(0.0, -air.inner_radius / 8.0 - 50.0, 0.0).with_scale(Vec3::splat(1.0 / 8.0));
    world.spawn((air, planet));
    world.spawn(Clouds::default());
    // The air makes sunlight warmer.
    let color = Color::linear_rgb(0.92, 0.95, 1.0);
    let sun = DirectionalLight { color, illuminance: 5100.0, shadow_maps_enabled: true, ..default() };
    world.spawn((sun, Transform::default().looking_to(Vec3::new(0.8, -0.56, -0.2), Vec3::Y))).id()
}

/// Returns a view from the air and one from eye height.
fn breed(name: &str, ground: &mut EntityWorldMut) -> Result<[Transform; 2]> {
    let level = match name {
        "battlefield" => {
            BattlefieldSearch::new(&PatchDatabase::built_in(), Evolve::battlefield().players(4).water(0.08).seed(SEED))?
                .finish()?
                .level
        }
        "endless" => {
            let settings = Evolve::endless().seed(SEED);
            let endless =
                ProgramSearch::new(&ProgramEvaluator::default(), settings)?.finish()?.endless.ok_or("it has an end")?;
            let home = Terrain::new(endless.level([0, 0])?);
            let tall = tall(Plants::natural().on_endless(&endless, &endless.climate().palette));
            let trees = places(endless.plant(&tall, [-256.0..256.0, -256.0..256.0])?, Vec2::ZERO);
            ground.insert(endless);
            return Ok([from_the_air(&home), by_the_water(&home, &trees)?]);
        }
        landform => {
            let landform: Landform = landform.parse()?;
            let settings = Evolve::patches().landform(&landform).goal(landform.goal.players(3).roads(15.0)).seed(SEED);
            PatchSearch::new(&PatchDatabase::built_in(), settings)?.finish()?.level
        }
    };
    let tall = tall(Plants::natural().on_level(&level, &level.climate().palette));
    let trees = places(level.plant(&tall)?, Vec2::from(level.heightmap().extent()) / 2.0);
    let terrain = Terrain::new(level);
    ground.insert(terrain.clone());
    Ok([from_the_air(&terrain), by_the_water(&terrain, &trees)?])
}

fn tall(plants: Vec<Plant>) -> Vec<Planting> {
    plants.into_iter().filter(|plant| plant.reach > 100.0).map(|plant| plant.planting).collect()
}

fn places(spots: Vec<Vec<Spot>>, middle: Vec2) -> Vec<Vec2> {
    spots.iter().flatten().map(|spot| Vec3::from(spot.position).xz() - middle).collect()
}

fn from_the_air(terrain: &Terrain) -> Transform {
    let middle = Vec3::Y * 0.3 * terrain.heightmap().range()[1];
    Transform::from_translation(middle + Vec3::new(150.0, 150.0, 400.0)).looking_at(middle + Vec3::Y * 12.0, Vec3::Y)
}

/// From a clearing, along the most river and away from the sun. Lakes and the sea count for less.
fn by_the_water(terrain: &Terrain, trees: &[Vec2]) -> Result<Transform> {
    let ground = terrain.placed(&GlobalTransform::IDENTITY);
    let worth = |eye: Vec3, way: Vec2, near: &[Vec2]| {
        let ahead = |metres: f32| {
            let at = eye.xz() + way * metres;
            let (surface, height) = ground.surface_at(at).zip(ground.height_at(at))?;
            let water = f32::from(surface.water_depth > 0.1) * if surface.flow > 0.005 { 1.0 } else { 0.4 };
            Some(if metres < 7.0 { -water } else { water } - (height - eye.y + 1.0 - 0.08 * metres).clamp(0.0, 2.0))
        };
        let seen =
            [0.0, 3.0, 6.0, 9.0, 12.0, 16.0, 20.0, 26.0, 34.0, 45.0, 60.0].map(|metres| ahead(metres).unwrap_or(-1.0));
        let hidden = near
            .iter()
            .filter(|to| to.length() < 5.0 || to.perp_dot(way).abs() < 2.0 + 0.15 * to.dot(way) && to.dot(way) > 0.0);
        let hidden: f32 = hidden.map(|to| 16.0 / (1.0 + to.length())).sum();
        seen.iter().sum::<f32>() - hidden + 1.2 * way.x.min(0.3) - 0.005 * (eye.xz() + 100.0 * way).length()
    };
    let grid = (0..110 * 110).map(|at| Vec2::new((at % 110) as f32, (at / 110) as f32) * 4.0 - 218.0);
    let eyes =
        grid.filter(|&at| ground.is_walkable(at)).filter_map(|at| Some(ground.ground_at(at)?.position + Vec3::Y * 1.7));
    let views = eyes.flat_map(|eye| {
        let near = Vec::from_iter(trees.iter().map(|tree| tree - eye.xz()).filter(|to| to.length_squared() < 900.0));
        let ways = (0..16).map(|turn| Vec2::from_angle(turn as f32 * std::f32::consts::TAU / 16.0));
        ways.map(move |way| (worth(eye, way, &near), eye, way))
    });
    let (_, eye, way) = views.max_by(|one, other| one.0.total_cmp(&other.0)).ok_or("there is nowhere to stand")?;
    Ok(Transform::from_translation(eye).looking_to(Vec3::new(way.x, -0.03, way.y), Vec3::Y))
}
