//! Flies 20 km over a 4097×4097 terrain and over an endless one, bare and planted, headless at 60 Hz. It also
//! skims the grass at a runner's pace.

mod common;
mod stopwatch;

use std::collections::BTreeSet;

use bevy::camera::CameraProjection;
use bevy::camera::primitives::{Aabb, Frustum};
use bevy::prelude::*;
use bevy_landrace::Scatter;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;
use bevy_landrace::render::{Plant, Planted, Plants, Species, Streaming, TerrainPart, TerrainViewer};
use common::{Row, percentile};
use stopwatch::{frame, report_frames, report_memory};

const FRAMES: usize = 4000;
/// In metres a second.
const FLIGHT: f32 = 300.0;
const RUN: f32 = 12.0;

fn main() {
    common::run_parts(&[
        ("large", large),
        ("endless", || endless(stopwatch::app(), "endless ground", None)),
        ("large-plants", large_with_plants),
        ("endless-plants", || endless(stopwatch::app(), "endless ground with plants", Some(plants()))),
        ("grass", through_the_grass),
        ("pool", || endless(stopwatch::app_with(|_| {}), "the same with Bevy's thread pool", Some(plants()))),
    ]);
}

fn world() -> Endless {
    let mut search = ProgramSearch::new(&ProgramEvaluator::default(), Evolve::endless().seed(1)).unwrap();
    search.finish().unwrap().endless.unwrap()
}

fn large_terrain() -> Terrain {
    let heights = ProgramEvaluator::default().heightmap(world().program(), &View::new(4097, 4096.0)).unwrap();
    Terrain::new(Goal::default().measure(heights, Some(0.0)).unwrap())
}

/// Grass is left out in flight, and the rest of the natural set falls short of 100,000.
fn plants() -> Plants {
    Plants::natural().with(Plant::species(Species::Bush, Scatter::new(99, 8.0)).reach(1000.0))
}

fn large() {
    // Round and round, and from just over the peaks to high above the whole map.
    fly(stopwatch::app(), "4097×4097", large_terrain(), None, FLIGHT, |flown| {
        let (place, rise) = (Vec2::from_angle(flown / 1500.0) * 1500.0, (1.0 - ops::cos(flown / 1100.0)) / 2.0);
        let eye = Vec3::new(place.x, 110.0 + 2500.0 * rise * rise, place.y);
        let ahead = place.perp().normalize().lerp(-place.normalize(), rise);
        Transform::from_translation(eye).looking_to(Vec3::new(ahead.x, -0.15 - rise, ahead.y), Vec3::Y)
    });
}

/// Low all the way, where the most plants are in reach.
fn large_with_plants() {
    let terrain = large_terrain();
    fly(stopwatch::app(), "4097×4097 with plants", terrain.clone(), Some(plants()), FLIGHT, |flown| {
        let place = Vec2::from_angle(flown / 1000.0) * 1000.0;
        let height = terrain.placed(&GlobalTransform::IDENTITY).height_at(place).unwrap().max(0.0) + 30.0;
        let ahead = place.perp().normalize();
        Transform::from_xyz(place.x, height, place.y).looking_to(Vec3::new(ahead.x, -0.1, ahead.y), Vec3::Y)
    });
}

fn endless(app: App, name: &str, plants: Option<Plants>) {
    let ground = world();
    fly(app, name, ground.clone(), plants, FLIGHT, |flown| straight_over(&ground, flown, 30.0));
}

fn through_the_grass() {
    let (ground, name) = (world(), "the grass of endless ground");
    fly(stopwatch::app(), name, ground.clone(), Some(plants()), RUN, |flown| straight_over(&ground, flown, 1.7));
}

fn straight_over(ground: &Endless, flown: f32, height: f32) -> Transform {
    let [x, z] = [0.8 * flown, -0.6 * flown];
    let eye = Vec3::new(x, ground.height_at([x.into(), z.into()]).max(0.0) + height, z);
    Transform::from_translation(eye).looking_to(Vec3::new(0.8, -0.1, -0.6), Vec3::Y)
}

fn fly(
    mut app: App,
    name: &str,
    ground: impl Bundle,
    plants: Option<Plants>,
    speed: f32,
    place: impl Fn(f32) -> Transform,
) {
    let (ground, viewer) =
        (app.world_mut().spawn(ground).id(), app.world_mut().spawn((TerrainViewer, place(0.0))).id());
    if let Some(plants) = plants.clone() {
        app.world_mut().entity_mut(ground).insert(plants);
        frame(&mut app);
        while app.world().entity(ground).contains::<Streaming>() {
            frame(&mut app);
        }
    }
    let (mut frames, mut views, mut counts, mut memory) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for step in 0..=FRAMES {
        let view = place(step as f32 * speed / 60.0);
        app.world_mut().entity_mut(viewer).insert(view);
        frames.push(frame(&mut app));
        if step % 10 == 0 {
            views.push(in_view(app.world_mut(), view));
            counts.push(app.world_mut().query::<&Planted>().iter(app.world()).map(|own| own.count as f64).sum());
        }
        memory.extend((step > 0 && step % 800 == 0).then(|| common::megabytes("self", "VmRSS")).flatten());
    }
    report_frames(&format!("flying over {name} at {speed} m/s"), &frames);
    let [triangles, draws] = [0, 1].map(|figure| views.iter().map(|own| own[figure]).fold(0.0, f64::max));
    let row = Row::new("Its triangles and draw calls in view", format!("{triangles:.0} in {draws}"));
    if plants.is_some() {
        row.print("The most, at 16:9 and medium quality");
        let [least, median] = [0.0, 0.5].map(|share| percentile(&counts, share));
        Row::new("Its plants", format!("{median:.0} (least {least:.0})"))
            .target("100,000", least >= 1e5)
            .print("The natural set and more bushes, standing round the viewer; median");
    } else {
        row.target("1 million triangles", triangles < 1e6).print("The most, at 16:9");
    }
    report_memory(&memory, &format!("After every {:.0} m", 800.0 * speed / 60.0));
}

/// The triangles and the draw calls of the parts that Bevy's default camera, in a 16:9 window, would not cull. Parts
/// that share a mesh and a rule are one call.
fn in_view(world: &mut World, view: Transform) -> [f64; 2] {
    let lens = PerspectiveProjection { aspect_ratio: 16.0 / 9.0, far: 10_000.0, ..default() };
    let frustum: Frustum = lens.compute_frustum(&view.into());
    let mut parts =
        world.query_filtered::<(&Mesh3d, &Aabb, &GlobalTransform, &Visibility, Option<&Planted>), With<TerrainPart>>();
    let (mut triangles, mut draws) = (0, BTreeSet::new());
    for (mesh, bounds, transform, visibility, planted) in parts.iter(world) {
        if visibility != Visibility::Hidden && frustum.intersects_obb(bounds, &transform.affine(), true, true) {
            let indices = world.resource::<Assets<Mesh>>().get(mesh).and_then(Mesh::indices);
            triangles += indices.map_or(0, |indices| indices.len() / 3);
            draws.insert((mesh.id(), planted.map(|own| own.rule)));
        }
    }
    [triangles as f64, draws.len() as f64]
}
