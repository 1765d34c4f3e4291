//! Colliders, under Avian itself. This is a binary of its own because its Bevy has other features than the suite's.

mod bodies;
mod edits;
#[path = "../suite/own_process.rs"]
mod own_process;
mod pieces;
#[path = "../suite/random_edits.rs"]
mod random_edits;

use std::time::{Duration, Instant};

use avian3d::prelude::*;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_landrace::physics::{ColliderAnchor, NoCollider};
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn server(threads: usize) -> App {
    let mut app = App::new();
    app.insert_resource(Workers::new(threads)).add_plugins((
        MinimalPlugins,
        TransformPlugin,
        PhysicsPlugins::default(),
        MinimalLandracePlugins,
    ));
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1) / 64)).finish();
    app
}

#[track_caller]
fn update_until(app: &mut App, mut is_done: impl FnMut(&mut World) -> bool) {
    let started = Instant::now();
    while !is_done(app.world_mut()) {
        assert!(started.elapsed() < Duration::from_secs(120), "it never happened");
        app.update();
    }
}

/// Where Avian's own ray, straight down, meets a collider.
fn ground_under(app: &mut App, points: Vec<Vec2>) -> Vec<Option<f32>> {
    (0..3).for_each(|_| app.update());
    let cast = move |query: SpatialQuery| {
        let hit = |at: &Vec2| query.cast_ray(Vec3::new(at.x, 200.0, at.y), Dir3::NEG_Y, 400.0, true, &default());
        points.iter().map(|at| hit(at).map(|hit| 200.0 - hit.distance)).collect::<Vec<_>>()
    };
    bevy::ecs::system::RunSystemOnce::run_system_once(app.world_mut(), cast).unwrap()
}

fn rough(width: usize, height: usize, seed: u64) -> Terrain {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let map =
        Heightmap::from_fn(width, height, |column, _| 0.2 * column as f32 + random.random_range(-1.0..1.0)).unwrap();
    Terrain::new(Goal::default().measure(map.with_cell_size(1.5).unwrap(), None).unwrap())
}

fn random_points(count: usize, reach: f32) -> Vec<Vec2> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(9);
    (0..count).map(|_| Vec2::new(random.random_range(-reach..reach), random.random_range(-reach..reach))).collect()
}

#[test]
fn the_collider_agrees_with_the_queries_on_an_oblong_terrain_that_is_moved_turned_and_scaled() {
    let place = Transform::from_xyz(12.0, -7.0, -5.0)
        .with_rotation(Quat::from_rotation_y(0.7))
        .with_scale(Vec3::new(1.5, 2.0, 0.8));
    let (mut app, points) = (server(1), random_points(2000, 70.0));
    let entity = app.world_mut().spawn((rough(20, 20, 0), place)).id();
    for (seed, is_inserted) in [(1, true), (2, false)] {
        let terrain = rough(70, 41, seed);
        app.update();
        if is_inserted {
            app.world_mut().entity_mut(entity).insert(terrain.clone());
        } else {
            *app.world_mut().get_mut::<Terrain>(entity).unwrap() = terrain.clone();
        }
        let hits = ground_under(&mut app, points.clone());
        assert!(hits.iter().flatten().count() > 500);
        for (&point, hit) in points.iter().zip(hits) {
            let height = terrain.placed(&place.into()).height_at(point);
            assert!(
                height.is_some() == hit.is_some() && (height.unwrap_or(0.0) - hit.unwrap_or(0.0)).abs() < 1e-3,
                "{height:?} {hit:?}"
            );
        }
    }
    app.world_mut().entity_mut(entity).insert(NoCollider);
    assert!(ground_under(&mut app, points.clone()).iter().all(Option::is_none));
    app.world_mut().entity_mut(entity).remove::<NoCollider>();
    assert!(ground_under(&mut app, points.clone()).iter().any(Option::is_some));
    app.world_mut().entity_mut(entity).remove::<Terrain>();
    assert!(ground_under(&mut app, points).iter().all(Option::is_none));
}

#[derive(Resource, Default)]
struct Seen(Vec<Vec<f32>>);

fn check_collider(entity: Entity, terrains: &Query<(&Terrain, &Collider)>, seen: &mut Seen) {
    let (terrain, collider) = terrains.get(entity).unwrap();
    let field = collider.shape().as_heightfield().unwrap();
    assert_eq!(field.heights()[(40, 7)], terrain.heightmap().get([7, 40]).unwrap());
    seen.0.push(field.heights().data().to_vec());
}

#[test]
fn every_event_of_a_run_finds_its_collider_there_and_it_is_the_same_with_no_threads() {
    let colliders = [0, 2].map(|threads| {
        let mut app = server(threads);
        app.init_resource::<Seen>();
        app.add_observer(|on: On<Improved>, terrains: Query<_>, mut seen: ResMut<Seen>| {
            check_collider(on.entity, &terrains, &mut seen)
        });
        app.add_observer(|on: On<Finished>, terrains: Query<_>, mut seen: ResMut<Seen>| {
            check_collider(on.entity, &terrains, &mut seen)
        });
        let run = app.world_mut().spawn(Evolve::patches().seed(1).size(129).generations(60)).id();
        update_until(&mut app, |world| world.get::<Run>(run).is_some_and(|run| run.state() == RunState::Finished));
        let mut seen = app.world_mut().remove_resource::<Seen>().unwrap().0;
        assert!(seen.len() > 1);
        seen.pop()
    });
    assert_eq!(colliders[0], colliders[1]);
}

fn ball(at: Vec3) -> impl Bundle {
    (
        RigidBody::Dynamic,
        Collider::sphere(0.5),
        AngularDamping(4.0),
        LinearDamping(0.5),
        Transform::from_translation(at),
    )
}

#[test]
fn a_dropped_ball_comes_to_rest_on_the_ground() {
    let mut app = server(1);
    let bowl = Heightmap::from_fn(41, 31, |column, row| {
        3.0 + 0.02 * ((column as f32 - 25.0).abs() + (row as f32 - 12.0).abs()).max(2.0) * 9.0
    });
    let terrain = Terrain::new(Goal::default().measure(bowl.unwrap(), None).unwrap());
    app.world_mut().spawn(terrain.clone());
    let ball = app.world_mut().spawn(ball(Vec3::new(1.0, 20.0, 0.5))).id();
    update_until(&mut app, |world| world.entity(ball).contains::<Sleeping>());
    let rest = app.world().get::<Position>(ball).unwrap().0;
    assert!(
        (rest.y - 0.5 - terrain.placed(&GlobalTransform::IDENTITY).height_at(rest.xz()).unwrap()).abs() < 0.03,
        "{rest}"
    );
}

#[test]
fn endless_ground_has_colliders_round_an_anchor_and_frees_them_behind_it() {
    let mut app = server(1);
    let ground =
        Endless::new("20*fbm(90, 4, 0.5, 0.2, 7)".parse().unwrap(), View::new(129, 128.0), Goal::default()).unwrap();
    app.world_mut().spawn(ground.clone());
    let anchor = app.world_mut().spawn(ColliderAnchor).id();
    for middle in [Vec2::ZERO, Vec2::new(900.0, -700.0), Vec2::new(-300.0, 10.0)] {
        app.world_mut().get_mut::<Transform>(anchor).unwrap().translation = Vec3::new(middle.x, 0.0, middle.y);
        app.update();
        assert!(app.world_mut().query::<&Collider>().iter(app.world()).count() > 0);
        update_until(&mut app, |world| world.query::<&Collider>().iter(world).count() == 9);
        let points: Vec<_> = random_points(300, 60.0).into_iter().map(|point| middle + point).collect();
        for (point, hit) in points.iter().zip(ground_under(&mut app, points.clone())) {
            assert!((hit.unwrap() - ground.height_at(point.as_dvec2().into())).abs() < 1e-3, "{point}");
        }
    }
}

#[test]
fn our_systems_are_in_a_definite_order() {
    let mut app = App::new();
    app.add_plugins(MinimalLandracePlugins).edit_schedule(PreUpdate, |schedule| {
        schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
    });
    assert!(app.world_mut().schedule_scope(PreUpdate, |world, schedule| schedule.initialize(world).is_ok()));
}
