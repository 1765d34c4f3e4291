//! The meshes of a terrain that is edited.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{TerrainDetail, TerrainPart, TerrainViewer};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::random_edits::random_edit;
use crate::shown::{app, covered, open_edges, picture, settle, shown, terrain};
use crate::test_app::update_until;

fn ground_of(app: &App, entity: Entity) -> Terrain {
    app.world().get::<Terrain>(entity).unwrap().clone()
}

fn shows(world: &mut World, ground: &Terrain) -> bool {
    let placed = ground.placed(&GlobalTransform::IDENTITY);
    shown(world, TerrainPart::Ground).iter().all(|(_, mesh)| {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
        positions.iter().all(|&[x, y, z]| (placed.height_at(Vec2::new(x, z)).unwrap() - y).abs() < 1e-3)
    })
}

#[test]
fn an_edit_is_drawn_by_the_next_frame_even_while_every_worker_is_busy() {
    let mut app = app(1);
    let entity = app.world_mut().spawn((terrain(129, 129), Editable)).id();
    settle(&mut app);
    let (_until_the_end, never) = std::sync::mpsc::channel::<()>();
    let _busy = app.world().resource::<Workers>().spawn(move || never.recv());
    app.world_mut().entity_mut(entity).edit_terrain(Earthwork::crater([64.0; 2], 16.0, 6.0));
    (0..2).for_each(|_| app.update());
    let edited = ground_of(&app, entity);
    assert!(shows(app.world_mut(), &edited));
}

#[test]
fn an_edit_is_drawn_by_the_next_frame_and_only_its_chunks_are_meshed_again() {
    for is_prepared in [true, false] {
        let mut app = app(1);
        let entity = app.world_mut().spawn(terrain(257, 257)).id();
        is_prepared.then(|| app.world_mut().entity_mut(entity).insert(Editable).id());
        settle(&mut app);
        let meshes = |app: &mut App| {
            let mut parts = app.world_mut().query::<(&Mesh3d, &TerrainPart)>();
            let ground = parts.iter(app.world()).filter(|own| *own.1 == TerrainPart::Ground);
            ground.map(|own| own.0.id()).collect::<BTreeSet<_>>()
        };
        for (centre, chunks) in [([96.0, 96.0], 1), ([128.0, 96.0], 2), ([128.0, 128.0], 4)] {
            let before = meshes(&mut app);
            app.world_mut().entity_mut(entity).edit_terrain(Earthwork::crater(centre, 16.0, 6.0));
            (0..2).for_each(|_| app.update());
            let edited = ground_of(&app, entity);
            assert!(shows(app.world_mut(), &edited));
            update_until(&mut app, |world| world.get::<Terrain>(entity).unwrap().is_measured());
            (0..20).for_each(|_| app.update());
            assert_eq!(meshes(&mut app).difference(&before).count(), chunks);
        }
    }
}

#[test]
fn ground_is_never_more_than_a_frame_behind_or_cracked_while_a_viewer_moves_among_edits() {
    let (mut app, mut random, ground) = (app(1), Xoshiro256PlusPlus::seed_from_u64(2), terrain(600, 333));
    let mut detail = app.world_mut().resource_mut::<TerrainDetail>();
    (detail.chunks, detail.uploads_a_frame) = (16, 2);
    let (entity, viewer) =
        (app.world_mut().spawn((ground.clone(), Editable)).id(), app.world_mut().spawn(TerrainViewer).id());
    let mut layouts = BTreeSet::new();
    for frame in 0..200 {
        if frame % 20 == 0 {
            let place = Vec3::new(random.random_range(-300.0..300.0), 20.0, random.random_range(-160.0..160.0));
            app.world_mut().get_mut::<Transform>(viewer).unwrap().translation = place;
        }
        let before = ground_of(&app, entity);
        app.world_mut().entity_mut(entity).edit_terrain(random_edit(&mut random, ground.heightmap()));
        app.update();
        let after = ground_of(&app, entity);
        assert!(shows(app.world_mut(), &before) || shows(app.world_mut(), &after), "in frame {frame}");
        let sizes =
            shown(app.world_mut(), TerrainPart::Ground).into_iter().map(|(_, mesh)| mesh.indices().unwrap().len());
        if layouts.insert(sizes.sum::<usize>()) {
            let is_on_rim = |[from, to]: &[Vec3; 2]| {
                (from.x == to.x && from.x.abs() == 299.5) || (from.z == to.z && from.z.abs() == 166.0)
            };
            assert!(open_edges(app.world_mut()).iter().all(is_on_rim));
        }
    }
    assert!(layouts.len() > 3);
}

#[test]
fn once_it_is_measured_an_edited_terrain_is_drawn_as_a_new_one_would_be_with_any_overlay() {
    for overlay in [Overlay::Walkable, Overlay::Edges] {
        let (mut edited, mut random, ground) = (app(1), Xoshiro256PlusPlus::seed_from_u64(3), terrain(193, 131));
        let entity = edited.world_mut().spawn((ground.clone(), Editable, overlay)).id();
        settle(&mut edited);
        for _ in 0..40 {
            edited.world_mut().entity_mut(entity).edit_terrain(random_edit(&mut random, ground.heightmap()));
            edited.update();
        }
        update_until(&mut edited, |world| world.get::<Terrain>(entity).unwrap().is_measured());
        let mut new = app(1);
        new.world_mut().spawn((edited.world().get::<Terrain>(entity).unwrap().clone(), overlay));
        settle(&mut new);
        let expected = picture(new.world_mut(), |_| {});
        update_until(&mut edited, |world| picture(world, |_| {}) == expected);
    }
}

#[test]
fn an_edit_leaves_chunks_that_morph_as_new_ones_would_be_by_the_next_frame() {
    let start = |ground: Terrain| {
        let mut app = app(1);
        app.world_mut().resource_mut::<TerrainDetail>().chunks = 14;
        app.world_mut().spawn((TerrainViewer, Transform::from_xyz(-120.0, 20.0, 60.0)));
        let entity = app.world_mut().spawn((ground, Editable)).id();
        settle(&mut app);
        (app, entity)
    };
    // What is accessible waits for a measurement.
    let without_masks = |mesh: &mut Mesh| _ = mesh.remove_attribute(Mesh::ATTRIBUTE_UV_0);
    let (mut random, ground) = (Xoshiro256PlusPlus::seed_from_u64(4), terrain(300, 203));
    let (mut edited, entity) = start(ground.clone());
    let ground_meshes = shown(edited.world_mut(), TerrainPart::Ground);
    assert!(ground_meshes.iter().all(|(_, mesh)| mesh.attributes().any(|own| own.0.name == "CoarseRises")));
    for _ in 0..4 {
        for _ in 0..6 {
            edited.world_mut().entity_mut(entity).edit_terrain(random_edit(&mut random, ground.heightmap()));
            edited.update();
        }
        edited.update();
        let (mut new, _) = start(Terrain::new(edited.world().get::<Terrain>(entity).unwrap().level().clone()));
        assert!(picture(edited.world_mut(), without_masks) == picture(new.world_mut(), without_masks));
    }
}

#[test]
fn edits_and_meshes_do_not_start_rayons_global_pool() {
    crate::own_process::leaves_the_global_pool_alone("edits_and_meshes_do_not_start", || {
        let mut app = app(0);
        let flat = Goal::default().players(0).measure(Heightmap::from_fn(99, 99, |_, _| 0.0).unwrap(), None);
        app.world_mut().spawn(crate::shown::endless().with_reach(30.0).unwrap());
        let entity = app
            .world_mut()
            .spawn(Terrain::new(flat.unwrap()))
            .edit_terrain(Earthwork::raise([50.0; 2], 45.0, 9.0))
            .id();
        update_until(&mut app, |world| {
            covered(world) > 99.0 * 99.0 && world.get::<Terrain>(entity).unwrap().is_measured()
        });
    });
}
