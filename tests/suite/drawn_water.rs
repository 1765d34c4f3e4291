//! The meshes of the sea, the lakes and the rivers.

use std::collections::BTreeMap;

use bevy::mesh::VertexAttributeValues;
use bevy::prelude::*;
use bevy_landrace::prelude::*;
use bevy_landrace::render::TerrainPart;

use crate::fixtures::countryside;
use crate::shown::{app, footprint, settle, shown, triangles};

/// The height, the depth and the current at each vertex of the water's surface.
fn surface(world: &mut World, level: &Level) -> BTreeMap<[usize; 2], (f32, f32, Vec2)> {
    let mut all = BTreeMap::new();
    for (_, mesh) in shown(world, TerrainPart::Water) {
        let [positions, normals] = [Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]
            .map(|own| mesh.attribute(own).unwrap().as_float3().unwrap());
        let [currents, depths] = [Mesh::ATTRIBUTE_UV_0, Mesh::ATTRIBUTE_UV_1].map(|own| match mesh.attribute(own) {
            Some(VertexAttributeValues::Float32x2(values)) => values,
            _ => panic!("{} is missing", own.name),
        });
        for (at, &[x, y, z]) in positions.iter().enumerate().filter(|own| normals[own.0][1] == 1.0) {
            let cell = [x, z].map(|along| (along / level.heightmap().cell_size() + 128.0).round() as usize);
            all.insert(cell, (y, depths[at][0], currents[at].into()));
        }
    }
    all
}

#[test]
fn water_is_drawn_where_the_level_has_it_as_deep_as_it_is_and_runs_downstream() {
    let (mut app, level) = (app(1), countryside(1));
    app.world_mut().spawn(Terrain::new(level.clone()));
    settle(&mut app);
    let (drawn, map) = (surface(app.world_mut(), &level), level.heightmap());
    let true_depth = |cell: [usize; 2]| level.surface(cell).unwrap().water_depth;
    for (&cell, &(height, depth, _)) in &drawn {
        assert!((depth.max(0.0) - true_depth(cell)).abs() < 1e-3, "{cell:?}");
        assert!(depth <= 0.0 || (height - depth - map.get(cell).unwrap()).abs() < 1e-3);
    }
    let cells = (0..256 * 256).map(|at| [at % 256, at / 256]);
    let wet = cells.filter(|&[x, y]| (0..4).any(|at| true_depth([x + at % 2, y + at / 2]) > 0.0)).count() as f64;
    let area: f64 = triangles(app.world_mut(), TerrainPart::Water).iter().map(footprint).sum();
    assert!((area / f64::from(map.cell_size() * map.cell_size()) - wet).abs() < 0.5);

    assert!(!level.report().rivers.is_empty());
    for river in &level.report().rivers {
        let place = |cell: [usize; 2]| Vec2::from(cell.map(|at| at as f32));
        let reaches = river.points.windows(7).filter(|own| map.get(own[3]) > level.report().sea_level);
        let alike = Vec::from_iter(reaches.filter_map(|own| {
            Some(drawn.get(&own[3])?.2.normalize_or_zero().dot((place(own[6]) - place(own[0])).normalize()))
        }));
        assert!(alike.len() > 10 && alike.iter().sum::<f32>() / alike.len() as f32 > 0.9);
    }
}

#[test]
fn dry_ground_has_none() {
    let (mut app, map) = (app(1), crate::fixtures::hills(90, 90, 1));
    app.world_mut().spawn(Terrain::new(Goal::default().measure(map, None).unwrap()));
    settle(&mut app);
    assert!(shown(app.world_mut(), TerrainPart::Water).is_empty());
}
