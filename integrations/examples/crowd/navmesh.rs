//! A level as Recast takes it.

use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_rerecast::prelude::*;
use bevy_rerecast::rerecast::{AreaType, TriMesh};

/// For units of this `radius`, which can climb whatever the level calls walkable.
pub fn settings(report: &Report, radius: f32) -> NavmeshSettings {
    let walkable_slope_angle = ops::atan(report.slope_limit as f32 / 100.0);
    NavmeshSettings { agent_radius: radius, agent_height: 4.0 * radius, walkable_slope_angle, ..default() }
}

/// The dry triangles of every terrain. They come from its heights, since its meshes are coarser with distance.
pub fn triangles(_: In<NavmeshSettings>, terrains: Query<(&Terrain, &GlobalTransform)>) -> TriMesh {
    let mut mesh = TriMesh::default();
    for (terrain, transform) in &terrains {
        let (map, placed, first) = (terrain.heightmap(), terrain.placed(transform), mesh.vertices.len());
        let (width, cell) = (map.width(), |index: usize| [index % map.width(), index / map.width()]);
        mesh.vertices.extend((0..map.values().len()).filter_map(|index| placed.vertex(cell(index))).map(Vec3A::from));
        let (depths, sea) = (terrain.level().water_map(), terrain.report().sea_level.unwrap_or(f32::MIN));
        let is_dry =
            |&index: &usize| map.values()[index] >= sea && depths.values()[index] <= terrain.report().wading_depth;
        for corner in (0..map.values().len() - width).filter(|corner| corner % width < width - 1) {
            let halves = [[corner, corner + width, corner + 1], [corner + 1, corner + width, corner + width + 1]];
            let dry = halves.into_iter().filter(|half| half.iter().all(is_dry));
            mesh.indices.extend(dry.map(|half| UVec3::from(half.map(|index| (first + index) as u32))));
        }
    }
    // Recast marks the triangles that are gentle enough.
    mesh.area_types = vec![AreaType::NOT_WALKABLE; mesh.indices.len()];
    mesh
}
