//! Flies 20 km over a 4097×4097 terrain and over an endless one, headless at 60 Hz.

mod common;
mod stopwatch;

use bevy::camera::CameraProjection;
use bevy::camera::primitives::{Aabb, Frustum};
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;
use bevy_landrace::render::{TerrainPart, TerrainViewer};
use common::{Row, percentile};
use stopwatch::{frame, report_frames, report_memory};

const METRES: f32 = 20_000.0;
const METRES_A_FRAME: f32 = 5.0;

fn main() {
    common::run_parts(&[("large", large), ("endless", endless)]);
}

fn world() -> Endless {
    let mut search = ProgramSearch::new(&ProgramEvaluator::default(), Evolve::endless().seed(1)).unwrap();
    search.finish().unwrap().endless.unwrap()
}

fn large() {
    let heights = ProgramEvaluator::default().heightmap(world().program(), &View::new(4097, 4096.0)).unwrap();
    // Round and round, and from just over the peaks to high above the whole map.
    fly("4097×4097", Terrain::new(Goal::default().measure(heights, Some(0.0)).unwrap()), |flown| {
        let (place, rise) = (Vec2::from_angle(flown / 1500.0) * 1500.0, (1.0 - ops::cos(flown / 1100.0)) / 2.0);
        let eye = Vec3::new(place.x, 110.0 + 2500.0 * rise * rise, place.y);
        let ahead = place.perp().normalize().lerp(-place.normalize(), rise);
        Transform::from_translation(eye).looking_to(Vec3::new(ahead.x, -0.15 - rise, ahead.y), Vec3::Y)
    });
}

fn endless() {
    let ground = world();
    fly("endless ground", ground.clone(), |flown| {
        let [x, z] = [0.8 * flown, -0.6 * flown];
        let eye = Vec3::new(x, ground.height_at([x.into(), z.into()]).max(0.0) + 30.0, z);
        Transform::from_translation(eye).looking_to(Vec3::new(0.8, -0.1, -0.6), Vec3::Y)
    });
}

fn fly(name: &str, ground: impl Bundle, place: impl Fn(f32) -> Transform) {
    let mut app = stopwatch::app();
    app.world_mut().spawn(ground);
    let viewer = app.world_mut().spawn(TerrainViewer).id();
    let (mut frames, mut triangles, mut memory) = (Vec::new(), Vec::new(), Vec::new());
    for step in 0..=(METRES / METRES_A_FRAME) as usize {
        let view = place(step as f32 * METRES_A_FRAME);
        app.world_mut().entity_mut(viewer).insert(view);
        frames.push(frame(&mut app));
        if step % 10 == 0 {
            triangles.push(triangles_in_view(app.world_mut(), view));
        }
        memory.extend((step > 0 && step % 800 == 0).then(|| common::megabytes("self", "VmRSS")).flatten());
    }
    report_frames(&format!("flying over {name} at 300 m/s"), &frames);
    let most = percentile(&triangles, 1.0);
    Row::new("Its triangles in view", format!("{most:.0}")).target("1 million", most < 1e6).print("The most, at 16:9");
    report_memory(&memory, "After every 4 km");
}

/// Of the chunks that Bevy's default camera, in a 16:9 window, would not cull.
fn triangles_in_view(world: &mut World, view: Transform) -> f64 {
    let lens = PerspectiveProjection { aspect_ratio: 16.0 / 9.0, far: 10_000.0, ..default() };
    let frustum: Frustum = lens.compute_frustum(&view.into());
    let mut parts = world.query_filtered::<(&Mesh3d, &Aabb, &GlobalTransform, &Visibility), With<TerrainPart>>();
    let seen = parts
        .iter(world)
        .filter(|part| part.3 != Visibility::Hidden && frustum.intersects_obb(part.1, &part.2.affine(), true, true));
    seen.filter_map(|part| world.resource::<Assets<Mesh>>().get(part.0)?.indices())
        .map(|indices| indices.len() as f64 / 3.0)
        .sum()
}
