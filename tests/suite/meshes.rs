use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{TerrainPart, TerrainRenderPlugin};

use crate::fixtures::hills;
use crate::test_app::{self, update_until};

fn app() -> App {
    let mut app = test_app::app(1);
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), MeshPlugin, TerrainRenderPlugin));
    app
}

fn terrain(width: usize, height: usize) -> Terrain {
    Terrain::new(Goal::default().fit(hills(width, height, 1)).unwrap())
}

fn triangles(world: &mut World, wanted: TerrainPart) -> Vec<Triangle3d> {
    let parts: Vec<_> = world
        .query::<(&TerrainPart, &Mesh3d)>()
        .iter(world)
        .filter(|part| *part.0 == wanted)
        .map(|part| part.1.id())
        .collect();
    parts
        .into_iter()
        .flat_map(|mesh| world.resource::<Assets<Mesh>>().get(mesh).unwrap().triangles().unwrap())
        .collect()
}

#[test]
fn the_chunks_cover_the_map_once_face_up_and_agree_with_the_queries() {
    let (mut app, terrain) = (app(), terrain(300, 130));
    app.world_mut().spawn(terrain.clone());
    update_until(&mut app, |world| !triangles(world, TerrainPart::Ground).is_empty());
    let ground = triangles(app.world_mut(), TerrainPart::Ground);
    assert_eq!(ground.len(), 2 * 299 * 129);
    for triangle in ground {
        let under = terrain.placed(&GlobalTransform::IDENTITY).ground(triangle.centroid().xz()).unwrap();
        assert!(
            under.position.distance(triangle.centroid()) < 1e-3
                && under.normal.distance(*triangle.normal().unwrap()) < 1e-3
        );
    }
    let is_outward = |wall: &Triangle3d| wall.normal().unwrap().dot(wall.centroid()) > 0.0;
    let walls = triangles(app.world_mut(), TerrainPart::Rim);
    assert!(walls.len() == 4 * (299 + 129) && walls.iter().all(is_outward));
    let sea: f32 = triangles(app.world_mut(), TerrainPart::Water)
        .iter()
        .filter(|face| face.centroid().y == 0.0)
        .map(Triangle3d::area)
        .sum();
    assert!((0.1..0.14).contains(&(sea / (299.0 * 129.0))));
}

#[test]
fn parts_and_their_meshes_follow_the_terrain_and_go_with_it() {
    let mut app = app();
    let entity = app.world_mut().spawn(terrain(300, 300)).id();
    let own_child = app.world_mut().spawn(ChildOf(entity)).id();
    for side in [300, 20, 150] {
        app.world_mut().entity_mut(entity).insert(terrain(side, side));
        update_until(&mut app, |world| triangles(world, TerrainPart::Ground).len() == 2 * (side - 1) * (side - 1));
    }
    app.world_mut().entity_mut(entity).remove::<Terrain>();
    update_until(&mut app, |world| world.resource::<Assets<Mesh>>().is_empty());
    assert_eq!(**app.world().get::<Children>(entity).unwrap(), [own_child]);

    app.world_mut().entity_mut(entity).insert(terrain(20, 20));
    update_until(&mut app, |world| !world.resource::<Assets<Mesh>>().is_empty());
    app.world_mut().entity_mut(entity).insert(terrain(300, 300));
    app.update();
    app.world_mut().despawn(entity);
    update_until(&mut app, |world| world.resource::<Assets<Mesh>>().is_empty());
}
