//! Water depth, flow, moisture and covers.

use std::sync::LazyLock;

use bevy_landrace::files::SurfaceMap;
use bevy_landrace::prelude::*;
use bevy_landrace::{Cover, Scatter, Surface};

use crate::fixtures::{assert_says, breed, quick};
use crate::plain_water::gap;

pub static ALPS: LazyLock<Level> = LazyLock::new(|| {
    let alpine = Landform::alpine();
    breed(quick(1).size(257).generations(20).landform(&alpine).goal(alpine.goal.water(0.03).players(3).roads(20.0)))
});

fn cells() -> impl Iterator<Item = ([usize; 2], Surface)> {
    (0..257 * 257).map(|at| [at % 257, at / 257]).map(|cell| (cell, ALPS.surface(cell).unwrap()))
}

/// The mean of something over the vertices whose main cover is `cover`.
fn mean_on(cover: Cover, of: impl Fn([usize; 2], Surface) -> f32) -> f32 {
    let values: Vec<_> =
        cells().filter(|own| own.1.covers.main() == cover).map(|(cell, surface)| of(cell, surface)).collect();
    assert!(values.len() > 30, "{cover:?} covers {}", values.len());
    values.iter().sum::<f32>() / values.len() as f32
}

#[test]
fn covers_add_up_and_follow_from_the_land() {
    let map = ALPS.heightmap();
    assert!(
        cells().all(|(_, own)| (Cover::ALL.iter().map(|&cover| own.covers[cover]).sum::<f32>() - 1.0).abs() < 1e-5)
    );
    let (slope, height) = (|cell, _| map.slope(cell).unwrap(), |cell, _| map.get(cell).unwrap());
    let moisture = |_, surface: Surface| surface.moisture;
    assert!(mean_on(Cover::Forest, moisture) > mean_on(Cover::Grass, moisture));
    assert!(mean_on(Cover::Rock, slope) > 80.0 && mean_on(Cover::Forest, slope) > mean_on(Cover::Grass, slope));
    assert!(mean_on(Cover::Snow, height) > 2.0 * mean_on(Cover::Forest, height));
    let under_cliff = |[column, row]: [usize; 2], _| {
        let mut near = (0..225).map(|at| [(column + at % 15).wrapping_sub(7), (row + at / 15).wrapping_sub(7)]);
        f32::from(u8::from(near.any(|other| map.slope(other) > Some(80.0) && map.get(other) > map.get([column, row]))))
    };
    assert!(mean_on(Cover::Scree, under_cliff) > 0.95 && mean_on(Cover::Grass, under_cliff) < 0.8);
    let road = ALPS.report().roads.iter().flat_map(|road| &road.points);
    assert!(road.into_iter().all(|&cell| ALPS.surface(cell).unwrap().covers.main() == Cover::Road));
}

#[test]
fn flow_gathers_in_the_rivers_and_depth_takes_in_the_sea() {
    let (map, water) = (ALPS.heightmap(), ALPS.water_map());
    assert!(cells().all(|(cell, own)| own.water_depth == water.get(cell).unwrap().max(-map.get(cell).unwrap())));
    let flow = |is_wet: bool| {
        let flows: Vec<_> =
            cells().filter(|own| (water.get(own.0) > Some(0.0)) == is_wet).map(|own| own.1.flow).collect();
        flows.iter().sum::<f32>() / flows.len() as f32
    };
    assert!(flow(true) > 10.0 * flow(false));
    let ramp = Goal::default()
        .players(0)
        .measure(Heightmap::from_fn(41, 41, |column, _| column as f32).unwrap(), None)
        .unwrap();
    // All the inland vertices drain to the left rim, and each of its own adds one.
    let out: f32 = (0..41).map(|row| ramp.surface([0, row]).unwrap().flow * 1681.0 - 1.0).sum();
    assert!(out > 1400.0 && out <= 1521.5, "{out}");
}

#[test]
fn a_point_has_the_blend_of_its_triangle() {
    let cell = ALPS.report().lakes[0].outlet;
    let [x, z] = cell.map(|at| 2.0 * at as f32);
    let [own, next] = [cell, [cell[0] + 1, cell[1]]].map(|cell| ALPS.surface(cell).unwrap());
    assert_eq!(ALPS.surface_at([x, z]), Some(own));
    assert!(
        (ALPS.surface_at([x + 1.0, z]).unwrap().water_depth - own.water_depth.midpoint(next.water_depth)).abs() < 1e-5
    );
    assert!(ALPS.surface_at([512.0, 512.0]).is_some() && ALPS.surface([257, 0]).is_none());
    assert!([[-1.0, 0.0], [0.0, f32::NAN]].iter().all(|&point| ALPS.surface_at(point).is_none()));
}

#[test]
fn scatter_chooses_by_them_and_keeps_off_water_roads_and_pads() {
    let (report, water) = (ALPS.report(), ALPS.water_map());
    let in_the_way = |scatter: &Scatter| {
        let cells = ALPS
            .scatter(scatter)
            .unwrap()
            .into_iter()
            .map(|spot| [0, 2].map(|axis| (spot.position[axis] / 2.0).round() as usize));
        cells.fold([0; 3], |[wet, paved, padded], cell| {
            let on_road = report.roads.iter().any(|road| road.points.contains(&cell));
            let on_pad = report.sites.iter().any(|&site| gap(site, cell) < 3.0);
            [wet + u32::from(water.get(cell) > Some(0.0)), paved + u32::from(on_road), padded + u32::from(on_pad)]
        })
    };
    assert_eq!(in_the_way(&Scatter::new(1, 3.0)), [0; 3]);
    assert!(in_the_way(&Scatter::new(1, 3.0).keeping_clear(false)).iter().all(|&count| count > 0));
    let surfaces = |scatter: Scatter| -> Vec<_> {
        let spots = ALPS.scatter(&scatter).unwrap();
        assert!(spots.len() > 20);
        spots.iter().map(|spot| ALPS.surface_at([spot.position[0], spot.position[2]]).unwrap()).collect()
    };
    assert!(surfaces(Scatter::new(1, 3.0).on(Cover::Forest)).iter().all(|own| own.covers[Cover::Forest] > 0.0));
    assert!(surfaces(Scatter::new(1, 3.0).moistures(0.7..1.0)).iter().all(|own| own.moisture >= 0.7));
    assert!(surfaces(Scatter::new(1, 3.0).flows(0.002..1.0)).iter().all(|own| own.flow >= 0.002));
    let endless = Endless::new("x".parse().unwrap(), Default::default(), Goal::default()).unwrap();
    assert_says(
        endless.scatter(&Scatter::new(1, 3.0).flows(0.1..1.0), [0.0..9.0, 0.0..9.0]).unwrap_err(),
        &["endless"],
    );
}

#[test]
fn the_splat_maps_hold_the_covers_and_the_preview_shows_the_water() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = [SurfaceMap::FirstSplat, SurfaceMap::SecondSplat].map(|map| {
        map.write(&ALPS, folder.path().join("splat.png")).unwrap();
        image::open(folder.path().join("splat.png")).unwrap().into_bytes()
    });
    let preview = bevy_landrace::Preview::new(&ALPS, &ALPS.climate().palette);
    for (at, (cell, surface)) in cells().enumerate() {
        let bytes = [&first[4 * at..][..4], &second[3 * at..][..3]].concat();
        assert_eq!(bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>(), 255);
        assert!(
            Cover::ALL
                .iter()
                .zip(bytes)
                .all(|(&cover, byte)| (255.0 * surface.covers[cover] - f32::from(byte)).abs() <= 1.0)
        );
        let [red, _, blue] = preview.pixels()[at];
        assert!(surface.water_depth < 1.0 || blue > red, "{cell:?}");
    }
}

#[cfg(feature = "plugin")]
#[test]
fn a_placed_terrain_answers_in_the_world() {
    use bevy::prelude::*;
    let terrain = Terrain::new(ALPS.clone());
    let transform =
        Transform::from_xyz(50.0, 7.0, -20.0).with_rotation(Quat::from_rotation_y(1.0)).with_scale(Vec3::splat(3.0));
    let placed = terrain.placed(&transform.into());
    let (river, road, report) = (placed.rivers().next().unwrap(), placed.roads().next().unwrap(), ALPS.report());
    assert!(river.points.windows(2).all(|pair| pair[1].y <= pair[0].y));
    assert!((river.widths[9] - 3.0 * report.rivers[0].widths[9]).abs() < 1e-3);
    let depth = placed.surface_at(river.points[40].xz()).unwrap().water_depth;
    assert!(
        depth > 0.0
            && (river.points[40].y - placed.height_at(river.points[40].xz()).unwrap() - 3.0 * depth).abs() < 0.01
    );
    assert!(road.points.iter().all(|point| placed.surface_at(point.xz()).unwrap().covers.main() == Cover::Road));
    assert!(road.points[road.points.len() - 1].distance(placed.sites().next().unwrap()) < 1e-3);
}
