//! The plants that a terrain's entity is given.

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{RenderLayers, VisibilityRange};
use bevy::light::NotShadowCaster;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Plant, Planted, Plants, Quality, Species, Surroundings, TerrainPart, TerrainViewer};
use bevy_landrace::{Cover, Planting, Scatter, Spot};

use crate::fixtures::countryside;
use crate::shown::{app, endless, settle};
use crate::test_app::update_until;

#[derive(Component)]
struct Post;

fn posts(reach: f32) -> Plant {
    Plant::bundle(|_| Post, Scatter::new(1, 5.0).on(Cover::Grass)).reach(reach)
}

fn key(position: Vec3) -> [i32; 3] {
    (100.0 * position).round().as_ivec3().into()
}

fn standing(world: &mut World) -> BTreeMap<[i32; 3], Entity> {
    let mut posts = world.query_filtered::<(&Transform, Entity), With<Post>>();
    posts.iter(world).map(|(place, entity)| (key(place.translation), entity)).collect()
}

fn assert_has_the_levels_spots(world: &mut World, entity: Entity) {
    let level = world.get::<Terrain>(entity).unwrap().level();
    let half = Vec2::from(level.heightmap().extent()) / 2.0;
    let spots = level.plant(&[posts(1.0).planting]).unwrap().remove(0);
    let mut expected =
        Vec::from_iter(spots.iter().map(|spot| key(Vec3::from(spot.position) - Vec3::new(half.x, 0.0, half.y))));
    expected.sort();
    assert!(expected.len() > 500 && standing(world).into_keys().eq(expected));
}

fn parts(world: &mut World, wanted: TerrainPart) -> Vec<Aabb> {
    let mut parts = world.query::<(&TerrainPart, &Aabb, &Visibility)>();
    parts.iter(world).filter(|own| *own.0 == wanted && own.2 != Visibility::Hidden).map(|own| *own.1).collect()
}

#[test]
fn what_is_drawn_is_what_the_level_gives_at_any_quality_and_thread_count() {
    let terrain = Terrain::new(countryside(1));
    for (threads, quality) in [(0, Quality::Low), (2, Quality::High)] {
        let mut app = app(threads);
        app.insert_resource(quality).world_mut().spawn(TerrainViewer);
        let entity = app.world_mut().spawn((terrain.clone(), Plants::new([posts(700.0)]))).id();
        settle(&mut app);
        assert_has_the_levels_spots(app.world_mut(), entity);
    }
}

#[test]
fn an_edit_uproots_at_once_what_it_moves_and_leaves_the_rest_their_entities() {
    let mut app = app(1);
    app.world_mut().spawn(TerrainViewer);
    let entity = app.world_mut().spawn((Terrain::new(countryside(1)), Editable, Plants::new([posts(700.0)]))).id();
    settle(&mut app);
    let before = standing(app.world_mut());
    let place = |key: &[i32; 3]| IVec3::from(*key).as_vec3() / 100.0;
    let middle = place(before.keys().nth(before.len() / 2).unwrap()).xz();
    let half = Vec2::from(app.world().get::<Terrain>(entity).unwrap().heightmap().extent()) / 2.0;
    app.world_mut().entity_mut(entity).edit_terrain(Earthwork::crater((middle + half).into(), 25.0, 4.0));
    app.update();
    let (left, terrain) = (standing(app.world_mut()), app.world().get::<Terrain>(entity).unwrap());
    let ground = terrain.placed(&GlobalTransform::IDENTITY);
    assert!(left.len() < before.len());
    assert!(left.keys().map(place).all(|foot| (ground.height_at(foot.xz()).unwrap() - foot.y).abs() < 0.06));

    update_until(&mut app, |world| world.get::<Terrain>(entity).unwrap().is_measured());
    settle(&mut app);
    let after = standing(app.world_mut());
    assert!(
        before
            .iter()
            .filter(|own| place(own.0).xz().distance(middle) > 80.0)
            .all(|own| after.get(own.0) == Some(own.1))
    );
    assert_has_the_levels_spots(app.world_mut(), entity);
}

#[test]
fn plants_follow_the_viewer_over_endless_ground_and_are_let_go_behind_it() {
    let (mut app, ground) = (app(1), endless());
    app.world_mut().spawn((ground.clone(), Plants::new([posts(100.0)])));
    let viewer = app.world_mut().spawn(TerrainViewer).id();
    for [x, z] in [[0.0, 0.0], [150.0, -20.0], [-9000.0, 4000.0]] {
        let eye = Vec3::new(x as f32, ground.height_at([x, z]), z as f32);
        app.world_mut().entity_mut(viewer).insert(Transform::from_translation(eye));
        settle(&mut app);
        let drawn = standing(app.world_mut());
        let near = ground.plant(&[posts(1.0).planting], [x - 70.0..x + 70.0, z - 70.0..z + 70.0]).unwrap().remove(0);
        assert!(near.len() > 20 && near.iter().all(|spot: &Spot| drawn.contains_key(&key(spot.position.into()))));
        assert!(drawn.keys().all(|&own| (IVec3::from(own).as_vec3() / 100.0 - eye).xz().length() < 190.0));
    }
}

#[test]
fn there_are_none_unless_they_are_asked_for_and_grass_is_only_near() {
    let (mut app, level) = (app(1), countryside(1));
    let terrain = Terrain::new(level);
    let eye = terrain.placed(&GlobalTransform::IDENTITY).sites().next().unwrap();
    app.world_mut().spawn((TerrainViewer, Transform::from_translation(eye)));
    let entity = app.world_mut().spawn(terrain).id();
    let counts = |app: &mut App| {
        settle(app);
        [TerrainPart::Plants, TerrainPart::Undergrowth].map(|part| parts(app.world_mut(), part).len())
    };
    assert_eq!(counts(&mut app), [0, 0]);
    app.world_mut().entity_mut(entity).insert(Plants::natural());
    let planted = counts(&mut app);
    assert!(planted[0] > 50 && planted[1] > 50, "{planted:?}");
    assert!(
        parts(app.world_mut(), TerrainPart::Undergrowth)
            .iter()
            .all(|own| Vec3::from(own.center).xz().distance(eye.xz()) < 220.0)
    );

    app.world_mut().entity_mut(entity).insert(Overlay::Walkable);
    assert_eq!(counts(&mut app), [0, 0]);
    app.world_mut().entity_mut(entity).insert(Overlay::None);
    assert_eq!(counts(&mut app), planted);
    app.world_mut().entity_mut(entity).despawn_children();
    assert_eq!(counts(&mut app), planted);
}

#[test]
fn a_rule_that_cannot_be_used_is_left_out_and_the_others_keep_their_numbers() {
    let scatter = Scatter::new(1, 5.0);
    let bad = [posts(f32::NAN), posts(1e4), posts(50.0).radius(-1.0), Plant::bundle(|_| Post, scatter.flows(0.1..1.0))];
    let dense = Plant::species(Species::Oak, Scatter::new(2, 1.0)).radius(0.0);
    let mut app = app(1);
    app.world_mut().spawn((endless().with_reach(100.0).unwrap(), Plants::new(bad).with(dense)));
    settle(&mut app);
    let rules = Vec::from_iter(app.world_mut().query::<&Planted>().iter(app.world()).map(|own| own.rule));
    assert!(!rules.is_empty() && rules.iter().all(|&rule| rule == 4));
}

#[test]
fn a_felled_plant_stays_away_but_all_come_back_after_despawning_the_children() {
    let mut app = app(1);
    app.world_mut().spawn(TerrainViewer);
    let entity = app.world_mut().spawn((Terrain::new(countryside(1)), Plants::new([posts(700.0)]))).id();
    settle(&mut app);
    let mut left = standing(app.world_mut());
    app.world_mut().despawn(left.pop_first().unwrap().1);
    settle(&mut app);
    assert_eq!(standing(app.world_mut()), left);
    app.world_mut().entity_mut(entity).despawn_children();
    settle(&mut app);
    assert_has_the_levels_spots(app.world_mut(), entity);
}

#[test]
fn a_transform_in_a_bundle_counts_from_where_its_plant_stands() {
    let [plain, raised] = [0.0, 2.0].map(|up| {
        let mut app = app(1);
        let rule = Plant::bundle(move |_| (Post, Transform::from_xyz(0.0, up, 0.0)), Scatter::new(1, 9.0));
        app.world_mut().spawn((endless(), Plants::new([rule.sizes(0.5..0.5).reach(50.0)])));
        settle(&mut app);
        Vec::from_iter(standing(app.world_mut()).into_keys().map(IVec3::from))
    });
    assert!(plain.len() > 10 && plain.len() == raised.len());
    assert!(plain.iter().zip(raised).all(|(plain, raised)| (raised - plain - 100 * IVec3::Y).length_squared() <= 1));
}

#[test]
fn a_viewer_who_rushes_past_takes_no_plants_from_one_who_walks() {
    let (mut app, ground) = (app(1), endless());
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(16)));
    let place = |x: f32| Transform::from_xyz(x, ground.height_at([x.into(), 0.0]), 0.0);
    app.world_mut().spawn((TerrainViewer, place(0.0)));
    let (jet, mut flown) = (app.world_mut().spawn((TerrainViewer, place(1000.0))).id(), 1000.0);
    app.world_mut().spawn((ground.clone(), Plants::new([Plant::bundle(|_| Post, Scatter::new(1, 5.0)).reach(50.0)])));
    update_until(&mut app, |world| {
        flown += 20.0;
        world.entity_mut(jet).insert(place(flown));
        standing(world).keys().filter(|key| key[0] < 10_000).count() > 50
    });
    assert!(standing(app.world_mut()).keys().all(|key| key[0] < 120_000));
}

#[test]
fn nothing_is_planted_on_a_pad_that_an_edit_has_levelled_until_a_crater_breaks_it() {
    let meadow = Goal::default().players(0).measure(Heightmap::from_fn(101, 101, |_, _| 1.0).unwrap(), None).unwrap();
    let near_the_middle = |level: &Level| {
        let spots = level.plant(&[Planting::new(Scatter::new(1, 3.0), 0.4), Planting::new(Scatter::new(2, 1.0), 0.0)]);
        let away = |spot: &Spot| Vec3::from(spot.position).xz().distance(Vec2::splat(50.0));
        spots.unwrap().iter().map(|spots| spots.iter().map(away).fold(f32::MAX, f32::min)).collect::<Vec<_>>()
    };
    let levelled = meadow.edited(&[Earthwork::pad([50.0; 2], 10.0)]).unwrap();
    assert!(near_the_middle(&levelled).iter().all(|away| (10.0..18.0).contains(away)));
    let broken = levelled.edited(&[Earthwork::crater([50.0; 2], 8.0, 0.5)]).unwrap();
    assert!(near_the_middle(&broken)[1] < 1.0);
}

#[test]
fn the_meshes_of_a_scene_fade_with_their_plant_and_follow_the_terrains_layers_and_shadows() {
    let mut app = app(1);
    app.world_mut().spawn(TerrainViewer);
    let scene = Plant::bundle(|_| children![(Post, Mesh3d::default())], Scatter::new(1, 9.0)).reach(50.0);
    let entity = app.world_mut().spawn((endless(), Plants::new([scene]), NotShadowCaster)).id();
    settle(&mut app);
    app.update();
    let mut meshes = app.world_mut().query_filtered::<Option<&VisibilityRange>, With<Post>>();
    let ends = Vec::from_iter(meshes.iter(app.world()).map(|range| range.map(|range| range.end_margin.end)));
    assert!(ends.len() > 10 && ends.iter().all(|&end| end == Some(50.0)));

    let mut meshes = app.world_mut().query_filtered::<(&RenderLayers, Has<NotShadowCaster>), With<Post>>();
    assert!(meshes.iter(app.world()).all(|own| own == (&RenderLayers::layer(0), true)));
    app.world_mut().entity_mut(entity).insert(RenderLayers::layer(2)).remove::<NotShadowCaster>();
    app.update();
    assert_eq!(meshes.iter(app.world()).filter(|&own| own == (&RenderLayers::layer(2), false)).count(), ends.len());
}

#[test]
fn each_species_is_drawn_as_often_as_the_level_has_it() {
    let (mut app, level) = (app(1), countryside(2));
    let rules =
        [Plant::species(Species::Oak, Scatter::new(1, 4.0)), Plant::species(Species::Bush, Scatter::new(2, 2.0))];
    let spots = level.plant(&rules.clone().map(|rule| rule.planting)).unwrap();
    app.world_mut().spawn(TerrainViewer);
    app.world_mut().spawn((Terrain::new(level), Plants::new(rules)));
    settle(&mut app);
    let (mut counts, mut entities) = ([0; 2], 0);
    for planted in app.world_mut().query::<&Planted>().iter(app.world()) {
        counts[planted.rule] += planted.count;
        entities += 1;
    }
    assert!(counts == [spots[0].len(), spots[1].len()] && 20 * entities < counts[0] + counts[1]);
}

#[test]
fn a_games_own_plants_keep_to_their_reach_and_the_level_and_outlast_a_palette_and_an_overlay() {
    let mut app = app(1);
    app.world_mut().spawn((TerrainViewer, Transform::from_xyz(230.0, 20.0, 0.0)));
    let plants = Plants::new([Plant::species(Species::Oak, Scatter::new(7, 30.0)), posts(150.0)]);
    let entity = app.world_mut().spawn((Terrain::new(countryside(1)), Surroundings::ranges(), plants)).id();
    settle(&mut app);
    let before = standing(app.world_mut());
    assert!(before.len() > 20 && before.keys().all(|key| (-3000..=25_600).contains(&key[0])));
    assert!(parts(app.world_mut(), TerrainPart::Plants).iter().any(|own| own.center.x > 400.0));
    for overlay in [Overlay::Slope, Overlay::None] {
        app.world_mut().entity_mut(entity).insert((Palette::ARID, overlay));
        settle(&mut app);
        assert_eq!(standing(app.world_mut()), before);
    }
}

#[test]
fn none_stands_beyond_endless_grounds_reach() {
    let mut app = app(1);
    app.world_mut().spawn((endless().with_reach(100.0).unwrap(), Plants::new([posts(2000.0)])));
    settle(&mut app);
    let drawn = standing(app.world_mut());
    assert!(!drawn.is_empty() && drawn.keys().all(|key| key[0].abs() < 16_000));
}
