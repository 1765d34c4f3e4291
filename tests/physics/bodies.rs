//! Bodies on ground that changes under them.

use avian3d::prelude::*;
use bevy::prelude::*;
use bevy_landrace::physics::ColliderAnchor;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;

use crate::{ball, server, update_until};

pub fn flat(side: usize, height: f32) -> Terrain {
    Terrain::new(Goal::default().measure(Heightmap::from_fn(side, side, |_, _| height).unwrap(), None).unwrap())
}

pub fn fall_asleep(app: &mut App, body: Entity) -> f32 {
    (0..3).for_each(|_| app.update());
    update_until(app, |world| {
        world.entity(body).contains::<Sleeping>() || world.get::<Position>(body).unwrap().y < -500.0
    });
    app.world().get::<Position>(body).unwrap().y
}

#[test]
fn a_sleeping_body_goes_up_and_down_with_the_ground_and_one_beneath_it_stays() {
    let mut app = server(1);
    let terrain = app.world_mut().spawn((flat(30, 0.0), Transform::from_scale([2.0, 0.5, 1.0].into()))).id();
    let body = app.world_mut().spawn(ball(Vec3::new(1.3, 1.0, 0.4))).id();
    let in_a_cave = app.world_mut().spawn((ball(Vec3::new(5.0, -100.0, 0.0)), GravityScale(0.0))).id();
    for height in [0.0, 80.0, -40.0, -39.0] {
        app.world_mut().entity_mut(terrain).insert(flat(30, height));
        assert!((fall_asleep(&mut app, body) - 0.5 - height / 2.0).abs() < 0.03, "{height}");
    }
    assert_eq!(app.world().get::<Position>(in_a_cave).unwrap().y, -100.0);
}

#[test]
fn a_body_goes_up_with_endless_ground() {
    let mut app = server(1);
    let ground = |text: &str| Endless::new(text.parse().unwrap(), View::new(129, 128.0), Goal::default()).unwrap();
    let world = app.world_mut().spawn(ground("2")).id();
    let body = app.world_mut().spawn((ball(Vec3::new(70.3, 3.0, 0.4)), ColliderAnchor)).id();
    assert!((fall_asleep(&mut app, body) - 2.5).abs() < 0.03);
    app.world_mut().entity_mut(world).insert(ground("30"));
    assert!((fall_asleep(&mut app, body) - 30.5).abs() < 0.03);
}

#[test]
fn a_body_that_rests_on_the_ground_through_a_whole_run_is_never_lost_over_20_seeds() {
    let (mut app, mut changes) = (server(1), 0);
    let terrain = app.world_mut().spawn(flat(513, 0.0)).id();
    for seed in 1..=20 {
        let level = app.world().get::<Terrain>(terrain).unwrap().clone();
        let on_ground = |xz: Vec2| level.placed(&GlobalTransform::IDENTITY).ground_at(xz).unwrap().position + Vec3::Y;
        let shapes = [Collider::sphere(0.5), Collider::cuboid(3.0, 0.4, 1.0), Collider::capsule(0.3, 1.2)];
        let places = [[-90.3, 40.1], [10.6, -70.2], [100.2, 99.9]].map(|xz| on_ground(xz.into()));
        let spawn =
            |(shape, place)| app.world_mut().spawn(ball(place + Vec3::Y)).insert((shape, Friction::new(2.0))).id();
        let bodies: Vec<_> = shapes.into_iter().zip(places).map(spawn).collect();
        (0..64).for_each(|_| app.update());
        let mut run = app.world_mut().entity_mut(terrain);
        if seed % 2 == 0 {
            run.insert(Evolve::patches().seed(seed))
        } else {
            run.insert(Evolve::program().seed(seed))
        };
        let (mut frames_since_the_end, mut middle) = (0, None);
        while frames_since_the_end < 64 {
            app.update();
            let (run, level) = app.world().entity(terrain).components::<(&Run, &Terrain)>();
            frames_since_the_end += usize::from(run.state() == RunState::Finished);
            let ground = level.placed(&GlobalTransform::IDENTITY);
            changes += usize::from(std::mem::replace(&mut middle, ground.height_at(Vec2::ZERO)) != middle);
            for &body in &bodies {
                let at = app.world().get::<Position>(body).unwrap().0;
                let above = at.y - ground.height_at(at.xz()).unwrap();
                assert!((0.0..12.0).contains(&above), "seed {seed}: {above} above the ground");
            }
            // About as many steps of physics as a game would take, so that nothing rolls off the map.
            std::thread::sleep(std::time::Duration::from_millis(4));
        }
        bodies.into_iter().for_each(|body| _ = app.world_mut().despawn(body));
    }
    assert!(changes >= 60, "{changes}");
}
