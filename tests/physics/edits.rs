//! Colliders and bodies on a terrain that is edited.

use avian3d::prelude::*;
use bevy::prelude::*;
use bevy_landrace::physics::GroundCollider;
use bevy_landrace::prelude::*;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::bodies::{fall_asleep, flat};
use crate::random_edits::random_edit;
use crate::{ball, ground_under, random_points, rough, server, update_until};

fn tiles(world: &mut World) -> Vec<Collider> {
    let mut tiles: Vec<_> = world.query_filtered::<(Entity, &Collider), With<GroundCollider>>().iter(world).collect();
    tiles.sort_by_key(|tile| tile.0);
    tiles.into_iter().map(|tile| tile.1.clone()).collect()
}

fn assert_is_solid(app: &mut App, entity: Entity) {
    let points = random_points(1500, 190.0);
    let hits = ground_under(app, points.clone());
    let (terrain, place) = app.world().entity(entity).components::<(&Terrain, &GlobalTransform)>();
    for (&point, hit) in points.iter().zip(hits) {
        let height = terrain.placed(place).height_at(point);
        assert!(
            height.is_some() == hit.is_some() && (height.unwrap_or(0.0) - hit.unwrap_or(0.0)).abs() < 5e-3,
            "{point}"
        );
    }
}

#[test]
fn edited_ground_is_solid_whether_it_was_prepared_stretched_mirrored_or_robbed_of_its_children() {
    for (is_prepared, scale) in [(true, [1.0; 3]), (false, [0.7, 1.5, 1.2]), (true, [-1.0, 1.0, 1.0])] {
        let (mut app, mut random, terrain) = (server(1), Xoshiro256PlusPlus::seed_from_u64(1), rough(300, 140, 1));
        let entity = app.world_mut().spawn((terrain.clone(), Transform::from_scale(scale.into()))).id();
        if is_prepared {
            app.world_mut().entity_mut(entity).insert(Editable);
            update_until(&mut app, |world| tiles(world).len() == 6);
        }
        for _ in 0..60 {
            app.world_mut().entity_mut(entity).edit_terrain(random_edit(&mut random, terrain.heightmap()));
        }
        assert_is_solid(&mut app, entity);
        app.world_mut().entity_mut(entity).despawn_children();
        assert_is_solid(&mut app, entity);
        app.world_mut().entity_mut(entity).insert(rough(90, 90, 2));
        assert_is_solid(&mut app, entity);
    }
}

#[test]
fn an_edit_remakes_only_the_tiles_that_it_touches_and_does_so_before_its_event() {
    let mut app = server(1);
    let entity = app.world_mut().spawn((flat(385, 0.0), Editable, Friction::new(0.2))).id();
    update_until(&mut app, |world| tiles(world).len() == 9);
    app.add_observer(|_: On<Edited>, tiles: Query<(&Collider, &Friction, &ColliderOf)>| {
        assert!(
            tiles.iter().len() == 9 && tiles.iter().any(|tile| tile.0.aabb(Vec3::ZERO, Quat::IDENTITY).max.y > 3.0)
        );
    });
    for (centre, touched) in [([60.0, 60.0], 1), ([128.0, 60.0], 2), ([256.0, 128.0], 4)] {
        let before = tiles(app.world_mut());
        app.world_mut().entity_mut(entity).edit_terrain(Earthwork::raise(centre, 16.0, 4.0));
        let is_new = |(old, new): &(&Collider, Collider)| !std::sync::Arc::ptr_eq(&old.shape().0, &new.shape().0);
        assert_eq!(before.iter().zip(tiles(app.world_mut())).filter(is_new).count(), touched);
    }
}

#[test]
fn a_sleeping_body_is_lifted_by_a_hill_falls_into_a_crater_and_sleeps_through_a_distant_edit() {
    let mut app = server(1);
    let entity = app.world_mut().spawn((flat(101, 0.0), Editable)).id();
    let [near, far] = [0.0, 40.0].map(|x| {
        app.world_mut().spawn((ball(Vec3::new(x, 0.6, 0.0)), LockedAxes::ALL_LOCKED.unlock_translation_y())).id()
    });
    [near, far].into_iter().for_each(|body| _ = fall_asleep(&mut app, body));
    for earthwork in [Earthwork::raise([50.0; 2], 30.0, 4.0), Earthwork::lower([50.0; 2], 30.0, 9.0)] {
        app.world_mut().entity_mut(entity).edit_terrain(earthwork);
        assert!(app.world().entity(far).contains::<Sleeping>());
        let ground = app.world().get::<Terrain>(entity).unwrap().heightmap().get([50, 50]).unwrap();
        assert!((fall_asleep(&mut app, near) - 0.5 - ground).abs() < 0.1 && ground.abs() > 3.0);
    }
}

#[test]
fn a_player_that_the_game_moves_when_the_level_is_finished_goes_where_it_is_put() {
    let mut app = server(1);
    let entity = app.world_mut().spawn(flat(129, -90.0)).id();
    let player = app.world_mut().spawn(ball(Vec3::new(3.0, -89.0, 3.0))).id();
    fall_asleep(&mut app, player);
    let put = move |_: On<Finished>, mut places: Query<&mut Transform>| {
        places.get_mut(player).unwrap().translation = Vec3::splat(150.0)
    };
    app.world_mut().entity_mut(entity).insert(Evolve::patches().size(65).generations(2)).observe(put);
    update_until(&mut app, |world| world.get::<Run>(entity).is_some_and(|run| run.state() == RunState::Finished));
    app.update();
    assert!(app.world().get::<Position>(player).unwrap().distance(Vec3::splat(150.0)) < 2.0);
}

#[test]
fn a_terrain_and_its_clone_are_both_solid_whichever_of_them_is_left() {
    for case in 0..8 {
        let (mut app, [is_deep, is_edited, keeps_twin]) = (server(1), [1, 2, 4].map(|bit| case & bit > 0));
        let original = app.world_mut().spawn(rough(200, 140, 1)).id();
        if is_edited {
            app.world_mut().entity_mut(original).edit_terrain(Earthwork::crater([90.0; 2], 40.0, 9.0));
        }
        (0..3).for_each(|_| app.update());
        let deeply = move |clone: &mut bevy::ecs::entity::EntityClonerBuilder<bevy::ecs::entity::OptOut>| {
            _ = clone.linked_cloning(is_deep).deny::<RigidBodyColliders>()
        };
        let twin = app.world_mut().entity_mut(original).clone_and_spawn_with_opt_out(deeply);
        (0..3).for_each(|_| app.update());
        let (kept, gone) = if keeps_twin { (twin, original) } else { (original, twin) };
        app.world_mut().despawn(gone);
        assert_is_solid(&mut app, kept);
        app.world_mut().entity_mut(kept).edit_terrain(Earthwork::lower([150.0; 2], 50.0, 9.0));
        assert_is_solid(&mut app, kept);
        assert_eq!(tiles(app.world_mut()).len(), 4);
    }
}

#[test]
fn a_ray_finds_new_ground_before_physics_has_stepped_and_an_edit_of_what_it_hit_reaches_the_terrain() {
    let mut app = server(1);
    let entity = app.world_mut().spawn((flat(201, 0.0), Transform::from_scale(Vec3::splat(2.0)))).id();
    let level_ray = |app: &mut App, height: f32| {
        let cast = |In(from): In<Vec3>, query: SpatialQuery| query.cast_ray(from, Dir3::X, 999.0, true, &default());
        app.world_mut().run_system_cached_with(cast, Vec3::new(-300.0, height, 0.3)).unwrap().map(|hit| hit.entity)
    };
    let hill = Earthwork::raise([100.0; 2], 30.0, 10.0);
    app.update();
    let hilly = app.world().get::<Terrain>(entity).unwrap().level().clone().edited(std::slice::from_ref(&hill));
    app.world_mut().entity_mut(entity).insert(Terrain::new(hilly.unwrap()));
    for height in [10.0, 30.0, 50.0] {
        let hit = level_ray(&mut app, height).unwrap_or_else(|| panic!("nothing at {height}"));
        assert!(level_ray(&mut app, height + 20.0).is_none());
        app.world_mut().entity_mut(hit).edit_terrain(hill.clone());
    }
    assert!(level_ray(&mut app, 70.0).is_some());
}
