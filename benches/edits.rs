//! Sixty edits a second for a minute on a 2049×2049 terrain, headless, with meshes and with Avian's colliders.

mod common;
mod stopwatch;

use std::time::Instant;

use avian3d::prelude::*;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{TerrainPart, TerrainViewer};
use common::{Row, percentile};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use stopwatch::{frame, report_memory};

const FRAMES: usize = 3600;

/// Each is meant to change about 32×32 vertices.
const KINDS: [(&str, fn([f32; 2]) -> Earthwork); 3] = [
    ("crater", |centre| Earthwork::crater(centre, 16.5, 3.0)),
    ("plot", |centre| Earthwork::pad(centre, 2.5)),
    ("road", |[x, z]| Earthwork::road([[x - 3.0, z - 3.0], [x + 3.0, z + 3.0]], 3.0, 15.0)),
];

#[derive(Resource, Default)]
struct Seen {
    vertices: usize,
    measurements: usize,
}

fn main() {
    let settings = Evolve::patches().seed(1).size(2049).extent(2048.0).goal(Goal::default().rivers(2).roads(20.0));
    let bred = PatchSearch::new(&PatchDatabase::built_in(), settings).unwrap().finish().unwrap();
    let level = || (Terrain::new(bred.level.clone()), Recipe::from(bred.recipe.clone()));
    let (mut app, entity) = start(level());
    let first = edit(&mut app, entity, KINDS[0].1([1024.0; 2]));
    Row::new("The first edit of a 2049×2049 terrain that is not `Editable`", format!("{first:.0} ms"))
        .print("Its frame");
    drop(app);

    let (mut app, entity) = start((level(), Editable));
    let (mut random, mut memory, mut late) = (Xoshiro256PlusPlus::seed_from_u64(1), Vec::new(), 0);
    let idle = percentile(&(0..200).map(|_| frame(&mut app)).collect::<Vec<_>>(), 0.5);
    let (mut times, mut sizes) = (KINDS.map(|_| Vec::new()), KINDS.map(|_| Vec::new()));
    let mut last = None;
    for step in 0..FRAMES {
        // Near the viewer, where every vertex is drawn.
        let (kind, centre) = (step % KINDS.len(), [(); 2].map(|()| 1024.0 + random.random_range(-180..180) as f32));
        times[kind].push(edit(&mut app, entity, KINDS[kind].1(centre)));
        sizes[kind].push(app.world().resource::<Seen>().vertices as f64);
        let vertex = app.world().get::<Terrain>(entity).unwrap().placed(&GlobalTransform::IDENTITY);
        let vertex = vertex.vertex(centre.map(|at| at as usize)).unwrap();
        let was_drawn = last.replace(vertex).is_none_or(|last| is_drawn(app.world_mut(), last));
        late += usize::from(!was_drawn || !is_solid(app.world_mut(), entity, vertex));
        memory.extend(((step + 1) % 600 == 0).then(|| common::megabytes("self", "VmRSS")).flatten());
    }
    for (((name, _), times), sizes) in KINDS.iter().zip(&times).zip(&sizes) {
        let [median, tail, worst] = [0.5, 0.99, 1.0].map(|share| percentile(times, share));
        let [usual, largest] = [0.5, 0.99].map(|share| percentile(sizes, share).sqrt());
        Row::new(format!("A frame with a {name} on a 2049×2049 terrain"), format!("{tail:.2} ms (median {median:.2}, worst {worst:.1})"))
            .costs(median / idle, format!("A frame with no edit: {idle:.2} ms"))
            .target("2 ms", tail < 2.0)
            .print(&format!(
                "The edit, the plugin's systems and their commands; 99th percentile of {}. The median edit is {usual:.0} vertices a side, and the 99th percentile {largest:.0}",
                times.len()
            ));
        let small = Vec::from_iter(times.iter().zip(sizes).filter(|own| *own.1 <= 32.0 * 32.0).map(|own| *own.0));
        if largest > 40.0 {
            let tail = percentile(&small, 0.99);
            Row::new("Those that move at most 32×32 vertices", format!("{tail:.2} ms"))
                .target("2 ms", tail < 2.0)
                .print(&format!("99th percentile of {}", small.len()));
        }
    }
    let reports = app.world().resource::<Seen>().measurements;
    Row::new(
        "Edits that are solid at once and drawn in the next frame",
        format!("{} of {FRAMES}; the first took {:.2} ms", FRAMES - late, times[0][0]),
    )
    .target("Within three", late == 0)
    .print(&format!("By the mesh and by Avian's ray. The report followed every {} frames", FRAMES / reports.max(1)));
    report_memory(&memory, "After every 600 edits");
}

fn start(level: impl Bundle) -> (App, Entity) {
    let mut app = stopwatch::app_with(|app| {
        stopwatch::on_one_thread(app.add_plugins(PhysicsPlugins::default()).init_resource::<Seen>())
    });
    app.add_observer(|on: On<Edited>, mut seen: ResMut<Seen>| seen.vertices = on.columns.len() * on.rows.len());
    app.add_observer(|_: On<Measured>, mut seen: ResMut<Seen>| seen.measurements += 1);
    let entity = app.world_mut().spawn(level).id();
    let ground = app.world().get::<Terrain>(entity).unwrap().heightmap().get([1024; 2]).unwrap();
    app.world_mut().spawn((TerrainViewer, Transform::from_xyz(0.0, ground + 10.0, 0.0)));
    (0..150).for_each(|_| _ = frame(&mut app));
    (app, entity)
}

/// The milliseconds of an edit and of the plugin's systems in its frame.
fn edit(app: &mut App, entity: Entity, earthwork: Earthwork) -> f64 {
    let started = Instant::now();
    app.world_mut().entity_mut(entity).edit_terrain(earthwork);
    1e3 * started.elapsed().as_secs_f64() + frame(app)
}

fn is_solid(world: &mut World, entity: Entity, vertex: Vec3) -> bool {
    let placed = world.get::<Terrain>(entity).unwrap().placed(&GlobalTransform::IDENTITY);
    // Off the edges of the triangles, between which Avian's ray can slip.
    let beside = placed.ground_at(vertex.xz() + Vec2::new(0.3, 0.2)).unwrap().position;
    let cast = |In(from): In<Vec3>, query: SpatialQuery| query.cast_ray(from, Dir3::NEG_Y, 99.0, true, &default());
    let hit = world.run_system_cached_with(cast, beside + Vec3::Y * 50.0).unwrap();
    hit.is_some_and(|hit| (hit.distance - 50.0).abs() < 0.01)
}

fn is_drawn(world: &mut World, vertex: Vec3) -> bool {
    let mut parts = world.query_filtered::<(&Mesh3d, &bevy::camera::primitives::Aabb), With<TerrainPart>>();
    let mut near =
        parts.iter(world).filter(|part| (Vec3::from(part.1.center) - vertex).xz().abs().max_element() <= 32.0);
    near.any(|(mesh, _)| {
        let positions = world.resource::<Assets<Mesh>>().get(mesh).unwrap().attribute(Mesh::ATTRIBUTE_POSITION);
        positions.unwrap().as_float3().unwrap().contains(&vertex.into())
    })
}
