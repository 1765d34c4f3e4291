//! The children that draw a terrain.

use bevy::camera::visibility::RenderLayers;
use bevy::light::{NotShadowCaster, NotShadowReceiver};
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::TerrainPart;

use crate::shown::{app, covered, endless, footprint, settle, terrain, triangles};
use crate::test_app::update_until;

/// What each kind of part has, with repeats left out.
fn looks(world: &mut World) -> Vec<(TerrainPart, Option<RenderLayers>, bool, bool)> {
    let mut parts =
        world.query::<(&TerrainPart, Option<&RenderLayers>, Has<NotShadowCaster>, Has<NotShadowReceiver>)>();
    let mut looks: Vec<_> = parts.iter(world).map(|part| (*part.0, part.1.cloned(), part.2, part.3)).collect();
    looks.retain(|look| look.0 != TerrainPart::Rim);
    looks.sort_by_key(|look| look.0 == TerrainPart::Water);
    looks.dedup();
    looks
}

#[test]
fn parts_take_their_terrains_layers_and_shadows_and_follow_them() {
    use TerrainPart::{Ground, Water};
    for is_endless in [false, true] {
        let mut app = app(1);
        let mut entity = app.world_mut().spawn((RenderLayers::layer(3), NotShadowCaster));
        let entity = if is_endless { entity.insert(endless()) } else { entity.insert(terrain(100, 70)) }.id();
        settle(&mut app);
        let layer = |number| Some(RenderLayers::layer(number));
        assert_eq!(looks(app.world_mut()), [(Ground, layer(3), true, false), (Water, layer(3), true, false)]);

        *app.world_mut().get_mut::<RenderLayers>(entity).unwrap() = RenderLayers::layer(1);
        app.world_mut().entity_mut(entity).remove::<NotShadowCaster>().insert(NotShadowReceiver);
        app.update();
        assert_eq!(looks(app.world_mut()), [(Ground, layer(1), false, true), (Water, layer(1), true, true)]);

        app.world_mut().entity_mut(entity).remove::<(RenderLayers, NotShadowReceiver)>();
        app.update();
        assert_eq!(looks(app.world_mut()), [(Ground, None, false, false), (Water, None, true, false)]);
    }
}

#[test]
fn parts_that_are_despawned_come_back() {
    let mut app = app(1);
    let entity = app.world_mut().spawn(terrain(150, 150)).id();
    let is_whole =
        |world: &mut World| covered(world) == 149.0 * 149.0 && triangles(world, TerrainPart::Rim).len() == 8 * 149;
    update_until(&mut app, is_whole);
    let count = app.world().get::<Children>(entity).unwrap().len();
    app.world_mut().entity_mut(entity).despawn_children();
    update_until(&mut app, is_whole);
    let last = *app.world().get::<Children>(entity).unwrap().last().unwrap();
    app.world_mut().despawn(last);
    update_until(&mut app, |world| is_whole(world) && world.get::<Children>(entity).unwrap().len() == count);

    // Also those that are still out of sight.
    app.world_mut().resource_mut::<bevy_landrace::render::TerrainDetail>().uploads_a_frame = 1;
    app.world_mut().entity_mut(entity).insert(terrain(130, 130));
    update_until(&mut app, |world| world.get::<Children>(entity).unwrap().len() > count + 3);
    app.world_mut().entity_mut(entity).despawn_children();
    update_until(&mut app, |world| covered(world) == 129.0 * 129.0);
}

#[test]
fn a_clone_is_drawn_once_in_its_own_colours_whether_or_not_its_children_are_cloned() {
    for is_deep in [false, true] {
        let mut app = app(1);
        let entity = app.world_mut().spawn((terrain(70, 70), Palette::ARID, Overlay::Slope)).id();
        settle(&mut app);
        let mut original = app.world_mut().entity_mut(entity);
        let twin = original.clone_and_spawn_with_opt_out(move |clone| _ = clone.linked_cloning(is_deep));
        original.despawn();
        app.world_mut().entity_mut(twin).insert(terrain(50, 50));
        update_until(&mut app, |world| covered(world) == 49.0 * 49.0);
        assert_eq!(
            app.world().entity(twin).get_components::<(&Palette, &Overlay)>().ok(),
            Some((&Palette::ARID, &Overlay::Slope))
        );
    }
}

#[test]
fn mirrored_ground_still_faces_up() {
    let mut app = app(1);
    let entity = app.world_mut().spawn(terrain(70, 40)).id();
    for scale in [[-1.0, 1.0, 1.0], [-1.0, 1.0, -1.0], [1.0, 1.0, -1.0], [1.0; 3]].map(Vec3::from) {
        app.world_mut().get_mut::<Transform>(entity).unwrap().scale = scale;
        update_until(&mut app, |world| {
            let [ground, water] = [TerrainPart::Ground, TerrainPart::Water].map(|part| {
                let placed = |face: Triangle3d| Triangle3d { vertices: face.vertices.map(|corner| scale * corner) };
                triangles(world, part).into_iter().map(|face| footprint(&placed(face))).sum::<f64>()
            });
            ground == 69.0 * 39.0 && water > 0.0
        });
    }
}

#[test]
fn meshes_stay_in_the_main_world_only_if_they_are_asked_to() {
    use bevy::asset::RenderAssetUsages;
    let mut app = app(1);
    app.world_mut().spawn(terrain(70, 40));
    for (keeps_meshes, usage) in [(false, RenderAssetUsages::RENDER_WORLD), (true, RenderAssetUsages::all())] {
        app.world_mut().resource_mut::<bevy_landrace::render::TerrainDetail>().keeps_meshes = keeps_meshes;
        update_until(&mut app, |world| {
            crate::shown::shown(world, TerrainPart::Ground).iter().filter(|(_, mesh)| mesh.asset_usage == usage).count()
                == 2
        });
    }
}
