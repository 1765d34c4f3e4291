use std::collections::{BTreeMap, BTreeSet};

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{ATTRIBUTE_COVERS, OwnMaterial, TerrainDetail, TerrainPart, TerrainViewer};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::quick;
use crate::shown::{app, cell_under, covered, endless, open_edges, picture, settle, shown, terrain, triangles};
use crate::test_app::update_until;

#[test]
fn the_mesh_agrees_with_the_queries_on_an_oblong_terrain_that_is_moved_and_scaled() {
    let (mut app, terrain) = (app(1), terrain(300, 130));
    let place = Transform::from_xyz(40.0, -3.0, 9.0).with_scale(Vec3::new(1.5, 2.0, 0.8));
    app.world_mut().spawn((terrain.clone(), place));
    settle(&mut app);
    let (ground, mut random) = (triangles(app.world_mut(), TerrainPart::Ground), Xoshiro256PlusPlus::seed_from_u64(1));
    assert_eq!(ground.len(), 2 * 299 * 129);
    for face in ground {
        let [a, b, c] = face.vertices.map(|corner| place * corner);
        let point = a.lerp(b, random.random_range(0.05..0.95)).lerp(c, random.random_range(0.05..0.95));
        let under = terrain.placed(&place.into()).ground_at(point.xz()).unwrap();
        assert!(
            under.position.distance(point) < 1e-3 && under.normal.distance((b - a).cross(c - a).normalize()) < 1e-3
        );
    }
    let is_outward = |wall: &Triangle3d| wall.normal().unwrap().dot(wall.centroid()) > 0.0;
    let walls = triangles(app.world_mut(), TerrainPart::Rim);
    assert!(walls.len() == 4 * (299 + 129) && walls.iter().all(is_outward));
}

#[test]
fn a_large_terrain_is_finest_at_the_viewer_and_has_no_crack_wherever_that_goes() {
    let mut app = app(1);
    app.world_mut().resource_mut::<TerrainDetail>().chunks = 30;
    let ground = terrain(1001, 731);
    app.world_mut().spawn(ground.clone());
    let viewer = app.world_mut().spawn(TerrainViewer).id();
    for point in [Vec2::new(-490.0, -360.0), Vec2::new(13.0, 140.0), Vec2::new(495.0, 360.0), Vec2::new(-250.0, 20.0)] {
        let height = ground.placed(&GlobalTransform::IDENTITY).height_at(point).unwrap();
        app.world_mut().get_mut::<Transform>(viewer).unwrap().translation = Vec3::new(point.x, height + 2.0, point.y);
        update_until(&mut app, |world| {
            cell_under(world, point) == Some(1.0)
                && cell_under(world, -500.0 * point.signum() * Vec2::new(1.0, 0.73)) > Some(1.0)
        });
        let world = app.world_mut();
        assert!(shown(world, TerrainPart::Ground).len() <= 30);
        assert_eq!(covered(world), 1000.0 * 730.0);
        let is_on_rim = |[from, to]: &[Vec3; 2]| {
            (from.x == to.x && from.x.abs() == 500.0) || (from.z == to.z && from.z.abs() == 365.0)
        };
        assert!(open_edges(world).iter().all(is_on_rim));
    }
}

#[test]
fn endless_ground_follows_its_viewer_and_is_as_exact_50_km_out_as_at_home() {
    let (mut app, ground) = (app(1), endless());
    app.world_mut().resource_mut::<TerrainDetail>().chunks = 36;
    app.world_mut().spawn(ground.clone());
    let viewer = app.world_mut().spawn(TerrainViewer).id();
    for point in [Vec2::new(10.0, -20.0), Vec2::new(-35_000.0, 36_000.0)] {
        let height = ground.height_at(point.as_dvec2().into());
        app.world_mut().get_mut::<Transform>(viewer).unwrap().translation = Vec3::new(point.x, height, point.y);
        update_until(&mut app, |world| cell_under(world, point) == Some(1.0));
        let world = app.world_mut();
        assert!(open_edges(world).iter().all(|[from, _]| (499.0..1500.0).contains(&from.xz().distance(point))));
        let near =
            triangles(world, TerrainPart::Ground).into_iter().filter(|face| face.centroid().xz().distance(point) < 9.0);
        for face in near {
            let middle = face.vertices.iter().map(|corner| corner.as_dvec3() / 3.0).sum::<bevy::math::DVec3>();
            assert!((f64::from(ground.height_at([middle.x, middle.z])) - middle.y).abs() < 1e-3);
        }
        // A chunk has ground, and may have water.
        update_until(&mut app, |world| world.resource::<Assets<Mesh>>().len() <= 2 * 36);
    }
}

#[test]
fn endless_ground_is_drawn_the_same_however_its_viewer_came() {
    let after = |stops: &[f32]| {
        let mut app = app(1);
        app.world_mut().resource_mut::<TerrainDetail>().chunks = 60;
        let viewer = app.world_mut().spawn(TerrainViewer).id();
        app.world_mut().spawn(endless());
        for &x in stops {
            app.world_mut().get_mut::<Transform>(viewer).unwrap().translation = Vec3::new(x, 20.0, 0.4 * x);
            settle(&mut app);
        }
        picture(app.world_mut(), |_| {})
    };
    assert!(after(&[0.0, 40.0, 80.0, 120.0, 160.0]) == after(&[160.0]));
    assert!(after(&[120.0]) != after(&[160.0]));
}

#[test]
fn the_vertices_of_endless_ground_have_the_covers_and_normals_of_their_places_at_every_level() {
    let (mut app, ground, mut steps) = (app(1), endless(), BTreeSet::new());
    app.world_mut().resource_mut::<TerrainDetail>().chunks = 60;
    app.world_mut().spawn(ground.clone());
    settle(&mut app);
    for (origin, mesh) in shown(app.world_mut(), TerrainPart::Ground) {
        let [positions, normals] = [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]
            .map(|name| mesh.attribute(name).unwrap().as_float3().unwrap());
        let covers = mesh.attribute(ATTRIBUTE_COVERS[0]).unwrap().get_bytes();
        steps.insert((positions[1][0] - positions[0][0]) as u32);
        for index in (0..positions.len()).step_by(33) {
            let [x, z] = (origin + Vec3::from(positions[index])).xz().as_dvec2().to_array();
            let fall = |[across, down]: [f64; 2]| {
                ground.height_at([x - across, z - down]) - ground.height_at([x + across, z + down])
            };
            let normal = Vec3::new(fall([1.0, 0.0]), 2.0, fall([0.0, 1.0])).normalize();
            assert!(normal.abs_diff_eq(normals[index].into(), 1e-4), "at {x}, {z}");
            for (&cover, &weight) in bevy_landrace::Cover::ALL.iter().zip(&covers[4 * index..][..4]) {
                assert!((255.0 * ground.surface_at([x, z]).covers[cover] - f32::from(weight)).abs() < 0.6);
            }
        }
    }
    assert!(steps.is_superset(&[1, 2, 4, 8].into()), "{steps:?}");
}

#[test]
fn a_new_terrain_is_uploaded_within_the_budget_and_takes_the_old_ones_place_in_one_frame() {
    for threads in [0, 1] {
        let mut app = app(threads);
        app.world_mut().resource_mut::<TerrainDetail>().uploads_a_frame = 2;
        let entity = app.world_mut().spawn(terrain(150, 150)).id();
        settle(&mut app);
        app.world_mut().entity_mut(entity).insert(terrain(200, 140));
        let mut chunks = 9;
        update_until(&mut app, |world| {
            let now = world.query::<&TerrainPart>().iter(world).filter(|&&part| part == TerrainPart::Ground).count();
            assert!(now <= std::mem::replace(&mut chunks, now) + 2);
            assert!([149.0 * 149.0, 199.0 * 139.0].contains(&covered(world)));
            covered(world) == 199.0 * 139.0
        });
    }
}

#[test]
fn a_games_own_material_goes_on_the_ground_and_comes_off_again() {
    let mut app = app(1);
    let own = Handle::<StandardMaterial>::default();
    let entity = app.world_mut().spawn((terrain(40, 40), OwnMaterial::new(own))).id();
    let dressed = |world: &mut World| {
        world
            .query_filtered::<&TerrainPart, With<MeshMaterial3d<StandardMaterial>>>()
            .iter(world)
            .copied()
            .collect::<Vec<_>>()
    };
    settle(&mut app);
    let parts = dressed(app.world_mut());
    assert!(parts.len() == 2 && parts.contains(&TerrainPart::Ground) && parts.contains(&TerrainPart::Rim));
    app.world_mut().entity_mut(entity).remove::<OwnMaterial>();
    update_until(&mut app, |world| dressed(world).is_empty());
    assert_eq!(covered(app.world_mut()), 39.0 * 39.0);
}

#[test]
fn parts_go_with_their_terrain_and_leave_its_other_children() {
    let mut app = app(1);
    let entity = app.world_mut().spawn(terrain(300, 300)).id();
    let own_child = app.world_mut().spawn(ChildOf(entity)).id();
    update_until(&mut app, |world| !world.resource::<Assets<Mesh>>().is_empty());
    app.world_mut().entity_mut(entity).remove::<Terrain>();
    update_until(&mut app, |world| world.resource::<Assets<Mesh>>().is_empty());
    assert_eq!(**app.world().get::<Children>(entity).unwrap(), [own_child]);
}

#[test]
fn a_thousand_random_spawns_restarts_pauses_and_despawns_leak_nothing() {
    use std::sync::{Arc, Mutex};
    let (mut app, mut random) = (app(2), Xoshiro256PlusPlus::seed_from_u64(5));
    app.update();
    // Resources and cached systems are entities too, and come when they are first needed.
    type Others = (Without<bevy::ecs::resource::IsResource>, Without<bevy::ecs::system::SystemIdMarker>);
    let count = |world: &mut World| world.query_filtered::<Entity, Others>().iter(world).count();
    let (before, mut runs) = (count(app.world_mut()), Vec::new());
    // Each search holds this for as long as it lives, and notes the threads that it runs on.
    let threads = Arc::new(Mutex::new(std::collections::HashSet::new()));
    let mut most_meshes = 0;
    for turn in 0..1000 {
        let (world, seen) = (app.world_mut(), threads.clone());
        let term = move |_: &Level| {
            seen.lock().unwrap().insert(std::thread::current().id());
            0.0
        };
        let (action, chosen) = (random.random_range(0..8), random.random_range(0..runs.len().max(1)));
        match (action, runs.get(chosen).copied()) {
            (0, _) | (_, None) if runs.len() < 4 => {
                runs.push(world.spawn(quick(turn).size(33).generations(2).term(term)).id())
            }
            (1, Some(run)) => {
                _ = world.entity_mut(run).insert(Evolve::program().size(33).generations(1).population(8).term(term))
            }
            (2, Some(run)) => _ = world.entity_mut(run).insert(quick(turn).size(70).generations(1).term(term)),
            (3, Some(run)) => world.get::<Run>(run).into_iter().for_each(Run::pause),
            (4, Some(run)) => world.get::<Run>(run).into_iter().for_each(Run::resume),
            (5, Some(run)) => _ = world.entity_mut(run).remove::<Terrain>().insert(endless().with_reach(30.0).unwrap()),
            (_, Some(_)) => _ = world.despawn(runs.swap_remove(chosen)),
            _ => {}
        }
        app.update();
        std::thread::sleep(std::time::Duration::from_millis(2));
        most_meshes = most_meshes.max(app.world().resource::<Assets<Mesh>>().len());
    }
    runs.into_iter().for_each(|run| _ = app.world_mut().despawn(run));
    update_until(&mut app, |world| {
        count(world) == before && world.resource::<Assets<Mesh>>().is_empty() && Arc::strong_count(&threads) == 1
    });
    assert!(most_meshes > 0 && (1..=2).contains(&threads.lock().unwrap().len()));
}

#[test]
fn our_systems_add_no_ambiguity_to_any_schedule() {
    #[derive(Asset, AsBindGroup, TypePath, Clone)]
    struct Blank<const KIND: u8> {}
    impl<const KIND: u8> Material for Blank<KIND> {}

    fn ambiguities(mut app: App) -> BTreeMap<String, usize> {
        app.update();
        let schedules = app.world().resource::<Schedules>().iter();
        let counts =
            schedules.map(|(label, schedule)| (format!("{label:?}"), schedule.graph().conflicting_systems().len()));
        counts.filter(|count| count.1 > 0).collect()
    }
    let mut bare = App::new();
    bare.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), MeshPlugin, TransformPlugin));
    // Each material brings some of Bevy's own, and we have three.
    bare.add_plugins(MaterialPlugin::<Blank<0>>::default());
    bare.add_plugins((MaterialPlugin::<Blank<1>>::default(), MaterialPlugin::<Blank<2>>::default()));
    assert_eq!(ambiguities(app(1)), ambiguities(bare));
}

#[test]
fn new_ground_is_all_there_in_its_first_frame() {
    for threads in [0, 1] {
        let mut app = app(threads);
        let entity = app.world_mut().spawn(terrain(700, 300)).id();
        app.update();
        assert_eq!(covered(app.world_mut()), 699.0 * 299.0);
        app.world_mut().despawn(entity);
        app.world_mut().spawn(endless());
        app.update();
        assert!(covered(app.world_mut()) > std::f64::consts::PI * 500.0 * 500.0);
    }
}

#[test]
fn a_chunk_that_has_morphed_all_the_way_is_the_surface_of_the_next_coarser() {
    let (mut app, ground) = (app(1), terrain(1025, 1025));
    app.world_mut().resource_mut::<TerrainDetail>().chunks = 30;
    app.world_mut().spawn(ground.clone());
    app.world_mut().spawn((TerrainViewer, Transform::from_xyz(-100.0, 20.0, 200.0)));
    settle(&mut app);
    // The height of the triangles that join every so many vertices.
    let coarse = |point: Vec3, step: f32| {
        let place = (point.xz() + 512.0) / step;
        let (first, Vec2 { x, y }) = (place.floor(), place.fract());
        let at = |by: Vec2| ground.heightmap().get(((first + by) * step).to_array().map(|at| at as usize));
        let [a, b, c, d] = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|by| at(by).unwrap_or(0.0));
        if x + y <= 1.0 { a + x * (b - a) + y * (c - a) } else { d + (1.0 - x) * (c - d) + (1.0 - y) * (b - d) }
    };
    let mut steps = BTreeSet::new();
    for (_, mesh) in shown(app.world_mut(), TerrainPart::Ground) {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
        let rises = mesh.attributes().find(|own| own.0.name == "CoarseRises").unwrap().1.as_float3().unwrap();
        let step = positions[1][0] - positions[0][0];
        steps.insert(step as u32);
        for (&position, &[first, second, level]) in positions.iter().zip(rises) {
            // The shader moves a vertex only once the levels that have it are out of range.
            let rise = |coarser: f32| match coarser * step / (1 << level as u32) as f32 {
                ..=1.0 => 0.0,
                2.0 => first,
                _ => first + second,
            };
            for coarser in [2.0, 4.0] {
                assert!((position[1] + rise(coarser) - coarse(position.into(), coarser * step)).abs() < 1e-3);
            }
        }
    }
    assert!(steps.len() >= 3);
}

#[test]
fn a_games_own_material_is_given_the_weights_of_the_covers() {
    let (mut app, level) = (app(1), crate::fixtures::countryside(1));
    app.world_mut().spawn((Terrain::new(level.clone()), OwnMaterial::new(Handle::<StandardMaterial>::default())));
    settle(&mut app);
    for (_, mesh) in shown(app.world_mut(), TerrainPart::Ground) {
        let [first, second] = ATTRIBUTE_COVERS.map(|own| mesh.attribute(own).unwrap().get_bytes());
        for (at, &[x, _, z]) in
            mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap().iter().enumerate()
        {
            let cell = [x, z].map(|along| (along / level.heightmap().cell_size() + 128.0).round() as usize);
            let (bytes, covers) =
                ([first, second].map(|all| &all[4 * at..][..4]).concat(), level.surface(cell).unwrap().covers);
            use bevy_landrace::Cover::*;
            for (byte, cover) in bytes.into_iter().zip([Sand, Grass, Forest, Scree, Rock, Snow, Road]) {
                assert!((f32::from(byte) / 255.0 - covers[cover]).abs() < 0.003, "{cover:?} at {cell:?}");
            }
        }
    }
}
