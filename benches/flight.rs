//! Flies 20 km over a 4097×4097 terrain and over an endless one, headless at 60 Hz.

mod common;
mod stopwatch;

use bevy::camera::CameraProjection;
use bevy::camera::primitives::{Aabb, Frustum};
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{TerrainPart, TerrainViewer};
use common::percentile;
use stopwatch::{frame, report_frames, resident_memory};

const METRES: f32 = 20_000.0;
const METRES_A_FRAME: f32 = 5.0;

fn main() {
    let bred = |settings| ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish().unwrap();
    let home = bred(Evolve::endless().seed(1));
    let ground = Endless::new(home.program.clone(), home.view, Goal::default()).unwrap();
    if common::is_wanted("large") {
        let view = bevy_landrace::programs::View::new(4097, 4096.0);
        let level =
            Goal::default().measure(ProgramEvaluator::default().heightmap(&home.program, &view).unwrap(), Some(0.0));
        // Round and round, and from just over the peaks to high above the whole map.
        fly("4097×4097", Terrain::new(level.unwrap()), |flown| {
            let (place, rise) = (Vec2::from_angle(flown / 1500.0) * 1500.0, (1.0 - ops::cos(flown / 1100.0)) / 2.0);
            let (eye, ahead) = (
                Vec3::new(place.x, 110.0 + 2500.0 * rise * rise, place.y),
                place.perp().normalize().lerp(-place.normalize(), rise),
            );
            Transform::from_translation(eye).looking_to(Vec3::new(ahead.x, -0.15 - rise, ahead.y), Vec3::Y)
        });
    }
    if common::is_wanted("endless") {
        fly("endless", ground.clone(), |flown| {
            let eye = Vec3::new(
                0.8 * flown,
                ground.height_at([0.8, -0.6].map(|share| f64::from(share * flown))).max(0.0) + 30.0,
                -0.6 * flown,
            );
            Transform::from_translation(eye).looking_to(Vec3::new(0.8, -0.1, -0.6), Vec3::Y)
        });
    }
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
        memory.extend((step > 0 && step % 800 == 0).then(resident_memory).flatten());
    }
    println!("{name}: triangles in view: median {}, most {}", percentile(&triangles, 0.5), percentile(&triangles, 1.0));
    println!("memory every 4 km: {}", memory.join(", "));
    report_frames(frames);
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
