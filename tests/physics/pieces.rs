//! The children that make ground solid.

use avian3d::prelude::*;
use bevy::prelude::*;
use bevy_landrace::physics::ColliderAnchor;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;

use crate::{ground_under, random_points, rough, server, update_until};

fn endless() -> Endless {
    Endless::new("20*fbm(90, 4, 0.5, 0.2, 7)".parse().unwrap(), View::new(129, 128.0), Goal::default()).unwrap()
}

fn colliders(world: &mut World) -> usize {
    world.query::<&Collider>().iter(world).count()
}

#[test]
fn endless_colliders_take_their_worlds_layers_and_friction_and_follow_them() {
    let (mut app, layers) = (server(1), |bits: u32| CollisionLayers::new(bits, LayerMask::ALL));
    let world = app.world_mut().spawn((endless(), layers(4), Friction::new(0.1))).id();
    app.world_mut().spawn(ColliderAnchor);
    update_until(&mut app, |world| colliders(world) == 9);
    let all_have = |app: &mut App, expected: (CollisionLayers, Option<Friction>)| {
        app.update();
        let mut pieces = app.world_mut().query_filtered::<(&CollisionLayers, Option<&Friction>), With<Collider>>();
        pieces.iter(app.world()).filter(|piece| (*piece.0, piece.1.copied()) == expected).count() == 9
    };
    assert!(all_have(&mut app, (layers(4), Some(Friction::new(0.1)))));
    *app.world_mut().entity_mut(world).insert(layers(2)).get_mut::<Friction>().unwrap() = Friction::new(0.9);
    assert!(all_have(&mut app, (layers(2), Some(Friction::new(0.9)))));
    app.world_mut().entity_mut(world).remove::<(CollisionLayers, Friction)>();
    assert!(all_have(&mut app, (CollisionLayers::default(), None)));
}

#[test]
fn endless_colliders_come_back_when_they_are_despawned_and_are_not_doubled_by_a_clone() {
    let mut app = server(1);
    let world = app.world_mut().spawn(endless()).id();
    app.world_mut().spawn(ColliderAnchor);
    update_until(&mut app, |world| colliders(world) == 9);
    app.world_mut().entity_mut(world).despawn_children();
    app.update();
    assert!(colliders(app.world_mut()) > 0);
    update_until(&mut app, |world| colliders(world) == 9);
    let twin = app
        .world_mut()
        .entity_mut(world)
        .clone_and_spawn_with_opt_out(|clone| _ = clone.linked_cloning(true).deny::<RigidBodyColliders>());
    update_until(&mut app, |world| world.query::<&Collider>().iter(world).count() == 18);
    app.world_mut().despawn(world);
    assert!(ground_under(&mut app, random_points(50, 60.0)).iter().all(Option::is_some));
    update_until(&mut app, |world| colliders(world) == 9);
    app.world_mut().entity_mut(twin).remove::<Endless>();
    update_until(&mut app, |world| colliders(world) == 0);
}

#[test]
fn mirrored_ground_is_solid_where_it_is_drawn_and_keeps_its_transform() {
    let (mut app, terrain, points) = (server(1), rough(70, 41, 1), random_points(300, 20.0));
    let turned = Transform::from_xyz(2.0, -7.0, 1.0).with_rotation(Quat::from_rotation_y(0.7));
    app.world_mut().spawn(ColliderAnchor);
    for is_endless in [false, true] {
        let mut entity = app.world_mut().spawn_empty();
        let entity = if is_endless { entity.insert(endless()) } else { entity.insert(terrain.clone()) }.id();
        for scale in [[-1.5, 1.0, 1.0], [1.0, 2.0, -1.0], [-1.0, 1.0, -2.0], [1.0; 3], [1.0, -1.0, 1.0]] {
            let place = turned.with_scale(scale.into());
            app.world_mut().entity_mut(entity).insert(place);
            app.update();
            update_until(&mut app, |world| !is_endless || colliders(world) >= 9);
            for (&point, hit) in points.iter().zip(ground_under(&mut app, points.clone())) {
                let own = place.compute_affine().inverse().transform_point3(Vec3::new(point.x, 0.0, point.y));
                let height = match is_endless {
                    true => endless().height_at(own.xz().as_dvec2().into()),
                    false => terrain.placed(&GlobalTransform::IDENTITY).height_at(own.xz()).unwrap(),
                };
                assert!((hit.unwrap() - (place * own.with_y(height)).y).abs() < 2e-3, "{scale:?}");
            }
            assert!(app.world().get::<Transform>(entity).unwrap().to_matrix().abs_diff_eq(place.to_matrix(), 1e-4));
        }
        app.world_mut().despawn(entity);
    }
}

#[test]
fn endless_colliders_do_not_start_rayons_global_pool() {
    crate::own_process::leaves_the_global_pool_alone("endless_colliders_do_not_start", || {
        let mut app = server(1);
        app.world_mut().spawn(endless());
        app.world_mut().spawn(ColliderAnchor);
        update_until(&mut app, |world| colliders(world) == 9);
    });
}
