//! From a level to a navmesh, by Recast.

use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_rerecast::prelude::*;
use bevy_rerecast::rerecast::{AreaType, ConfigBuilder, Contour, DetailNavmesh, HeightfieldBuilder, TriMesh};

/// Bakes one for units of this `radius`, which can climb whatever the level calls walkable.
///
/// These are the steps of `NavmeshGenerator`, with one more. That gives up, and says nothing, where a small obstacle
/// lies wholly inside a region, as one does on most natural ground.
pub fn bake(terrain: &Terrain, transform: &GlobalTransform, radius: f32) -> Result<Navmesh> {
    let mut ground = triangles(terrain, transform);
    let config = ConfigBuilder {
        agent_radius: radius,
        walkable_slope_angle: ops::atan(terrain.report().slope_limit as f32 / 100.0),
        cell_size_fraction: 1.5,
        aabb: ground.compute_aabb().ok_or("the level has no dry ground")?,
        ..default()
    }
    .build();
    ground.mark_walkable_triangles(config.walkable_slope_angle);
    let mut voxels =
        HeightfieldBuilder { aabb: config.aabb, cell_size: config.cell_size, cell_height: config.cell_height }
            .build()?;
    voxels.rasterize_triangles(&ground, config.walkable_climb)?;
    voxels.filter_ledge_spans(config.walkable_height, config.walkable_climb);
    let mut open = voxels.into_compact(config.walkable_height, config.walkable_climb)?;
    open.erode_walkable_area(config.walkable_radius);
    open.build_distance_field();
    open.build_regions(config.border_size, config.min_region_area, config.merge_region_area)?;
    let mut outlines = open.build_contours(config.max_simplification_error, config.max_edge_len, config.contour_flags);
    // Such an obstacle is a few steep triangles, and units will walk over it.
    outlines.contours.retain(|outline| !is_hole(outline));
    let polygon = outlines.into_polygon_mesh(config.max_vertices_per_polygon)?;
    let detail = DetailNavmesh::new(&polygon, &open, config.detail_sample_dist, config.detail_sample_max_error)?;
    Ok(Navmesh { polygon, detail, settings: NavmeshSettings { agent_radius: radius, ..default() } })
}

/// A hole's outline runs the other way round.
fn is_hole(outline: &Contour) -> bool {
    let corners = || outline.vertices.iter().map(|(corner, _)| corner.xz().as_i64vec2());
    corners().zip(corners().cycle().skip(1)).map(|(from, to)| to.perp_dot(from)).sum::<i64>() <= 0
}

/// The dry triangles. They come from the level's heights, since its meshes are coarser with distance.
fn triangles(terrain: &Terrain, transform: &GlobalTransform) -> TriMesh {
    let (map, report, placed) = (terrain.heightmap(), terrain.report(), terrain.placed(transform));
    let (width, count, depths) = (map.width(), map.values().len(), terrain.level().water_map());
    let vertices =
        (0..count).filter_map(|index| placed.vertex([index % width, index / width])).map(Vec3A::from).collect();
    let is_dry = |&index: &usize| {
        report.sea_level.is_none_or(|sea| map.values()[index] >= sea) && depths.values()[index] <= report.wading_depth
    };
    let corners = (0..count - width).filter(|corner| corner % width < width - 1);
    let halves = corners.flat_map(|at| [[at, at + width, at + 1], [at + 1, at + width, at + width + 1]]);
    let indices: Vec<_> =
        halves.filter(|half| half.iter().all(is_dry)).map(|half| half.map(|at| at as u32).into()).collect();
    TriMesh { vertices, area_types: vec![AreaType::NOT_WALKABLE; indices.len()], indices }
}
