//! A headless app that meshes terrains, and what it has on show.

use std::collections::BTreeMap;

use bevy::mesh::MeshPlugin;
use bevy::prelude::*;
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;
use bevy_landrace::programs::View;
use bevy_landrace::render::{Streaming, TerrainPart};

use crate::fixtures::hills;
use crate::test_app::update_until;

pub fn app(threads: usize) -> App {
    let mut app = App::new();
    app.insert_resource(Workers::new(threads));
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), MeshPlugin, TransformPlugin, LandracePlugins));
    app
}

pub fn terrain(width: usize, height: usize) -> Terrain {
    Terrain::new(Goal::default().fit(hills(width, height, 1)).unwrap())
}

pub fn endless() -> Endless {
    let ground = Endless::new("30*fbm(90, 4, 0.5, 0.2, 7)".parse().unwrap(), View::new(257, 256.0), Goal::default());
    ground.unwrap().with_reach(500.0).unwrap()
}

/// Runs frames until all is there that was asked for.
#[track_caller]
pub fn settle(app: &mut App) {
    update_until(app, |world| world.query::<&Streaming>().iter(world).next().is_none());
}

/// The meshes on show, each with where it is in its terrain's space.
pub fn shown(world: &mut World, wanted: TerrainPart) -> Vec<(Vec3, &Mesh)> {
    let mut parts = world.query::<(&TerrainPart, &Mesh3d, &Transform, &Visibility)>();
    let parts = parts.iter(world).filter(|part| *part.0 == wanted && part.3 != Visibility::Hidden);
    parts.map(|(_, mesh, place, _)| (place.translation, world.resource::<Assets<Mesh>>().get(mesh).unwrap())).collect()
}

/// Every byte of every mesh of ground or water on show, after `change`.
pub fn picture(world: &mut World, change: impl Fn(&mut Mesh)) -> BTreeMap<(usize, Vec<u8>, Vec<usize>), usize> {
    let mut all = BTreeMap::new();
    for (kind, part) in [TerrainPart::Ground, TerrainPart::Water].into_iter().enumerate() {
        for mut mesh in shown(world, part).into_iter().map(|(_, mesh)| mesh.clone()) {
            change(&mut mesh);
            let indices = mesh.indices().unwrap().iter().collect();
            *all.entry((kind, mesh.create_packed_vertex_buffer_data(), indices)).or_default() += 1;
        }
    }
    all
}

pub fn triangles(world: &mut World, wanted: TerrainPart) -> Vec<Triangle3d> {
    let moved = |(origin, mesh): (Vec3, &Mesh)| {
        mesh.triangles()
            .unwrap()
            .map(|face| Triangle3d { vertices: face.vertices.map(|corner| origin + corner) })
            .collect::<Vec<_>>()
    };
    shown(world, wanted).into_iter().flat_map(moved).collect()
}

/// Seen from above. It is negative for a triangle that faces down.
pub fn footprint(face: &Triangle3d) -> f64 {
    let [a, b, c] = face.vertices.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a).y / 2.0
}

pub fn covered(world: &mut World) -> f64 {
    triangles(world, TerrainPart::Ground).iter().map(footprint).sum()
}

pub fn cell_under(world: &mut World, point: Vec2) -> Option<f32> {
    let chunks = shown(world, TerrainPart::Ground).into_iter().map(|(origin, mesh)| {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
        let [first, last] =
            [positions[0], positions[positions.len() - 1]].map(|corner| (origin + Vec3::from(corner)).xz());
        (Rect::from_corners(first, last), positions[1][0] - positions[0][0])
    });
    chunks.filter(|chunk| chunk.0.contains(point)).map(|chunk| chunk.1).reduce(f32::min)
}

pub fn open_edges(world: &mut World) -> Vec<[Vec3; 2]> {
    open_edges_of(world, &[TerrainPart::Ground])
}

/// Checks that chunks agree on all that they share, and gives the edges that only one triangle has.
pub fn open_edges_of(world: &mut World, parts: &[TerrainPart]) -> Vec<[Vec3; 2]> {
    let (mut vertices, mut edges) = (BTreeMap::new(), BTreeMap::new());
    let meshes =
        parts.iter().flat_map(|&part| Vec::from_iter(shown(world, part).into_iter().map(|own| (own.0, own.1.clone()))));
    for (origin, mesh) in Vec::from_iter(meshes) {
        let [positions, normals] = [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]
            .map(|name| mesh.attribute(name).unwrap().as_float3().unwrap());
        let (indices, at): (Vec<_>, _) =
            (mesh.indices().unwrap().iter().collect(), |index: usize| origin + Vec3::from(positions[index]));
        let key = |index: usize| at(index).xz().floor().as_ivec2().to_array();
        for (index, normal) in normals.iter().enumerate() {
            assert_eq!(*vertices.entry(key(index)).or_insert((at(index), *normal)), (at(index), *normal));
        }
        for (from, to) in indices.chunks(3).flat_map(|face| [0, 1, 2].map(|side| (face[side], face[(side + 1) % 3]))) {
            if edges.remove(&[key(to), key(from)]).is_none() {
                assert!(edges.insert([key(from), key(to)], [at(from), at(to)]).is_none());
            }
        }
    }
    assert!(triangles(world, TerrainPart::Ground).iter().all(|face| footprint(face) > 0.0));
    edges.into_values().collect()
}
