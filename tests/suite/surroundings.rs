//! The world beyond a terrain's rim.

use bevy::prelude::*;
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;
use bevy_landrace::render::{Quality, Surroundings, TerrainPart, TerrainViewer};

use crate::fixtures::hills;
use crate::shown::{app, covered, footprint, open_edges_of, settle, shown, terrain, triangles};

#[test]
fn it_joins_the_rim_with_no_crack_leaves_the_level_as_it_is_and_goes_far_out() {
    let cases = [
        (Surroundings::ranges(), Quality::Medium),
        (Surroundings::sea(), Quality::Medium),
        (Surroundings::ranges(), Quality::Low),
    ];
    for (surroundings, quality) in cases {
        let (mut app, ground) = (app(1), terrain(129, 193));
        app.insert_resource(quality).world_mut().spawn((TerrainViewer, Transform::from_xyz(50.0, 20.0, -90.0)));
        let entity = app.world_mut().spawn((ground.clone(), surroundings)).id();
        settle(&mut app);
        let world = app.world_mut();
        assert!(shown(world, TerrainPart::Rim).is_empty());
        let edges = open_edges_of(world, &[TerrainPart::Ground, TerrainPart::Surroundings]);
        assert!(
            edges
                .iter()
                .all(|[from, _]| from.xz().abs().max_element() > 7.0 * 192.0 || (surroundings.is_sea && from.y < -9.0))
        );
        let placed = ground.placed(&GlobalTransform::IDENTITY);
        for corner in triangles(world, TerrainPart::Ground).iter().flat_map(|face| face.vertices) {
            assert!(placed.height_at(corner.xz()).is_none_or(|height| (height - corner.y).abs() < 1e-3));
        }

        app.world_mut().entity_mut(entity).remove::<Surroundings>();
        settle(&mut app);
        assert!(shown(app.world_mut(), TerrainPart::Surroundings).is_empty());
        assert_eq!(covered(app.world_mut()), 128.0 * 192.0);
    }
}

#[test]
fn a_new_entity_has_them_in_its_first_frame() {
    let mut app = app(1);
    // The only worker is held up, so all that shows is the stand-in.
    let (release, held) = std::sync::mpsc::channel::<()>();
    let _busy = app.world().resource::<Workers>().spawn(move || held.recv());
    app.world_mut().spawn((terrain(129, 193), Surroundings::ranges()));
    app.update();
    let world = app.world_mut();
    assert!(shown(world, TerrainPart::Rim).is_empty());
    let edges = open_edges_of(world, &[TerrainPart::Ground, TerrainPart::Surroundings]);
    assert!(!edges.is_empty() && edges.iter().all(|[from, _]| from.xz().abs().max_element() > 5.0 * 192.0));
    drop(release);
}

#[test]
fn a_dry_level_has_ranges_higher_than_itself_or_a_sea_below_it() {
    let ground = Terrain::new(Goal::default().measure(hills(129, 129, 1), None).unwrap());
    let [lowest, highest] = ground.heightmap().range();
    let mut app = app(1);
    let entity = app.world_mut().spawn((ground, Surroundings::ranges())).id();
    let far_heights = |app: &mut App| {
        settle(app);
        let middles = triangles(app.world_mut(), TerrainPart::Surroundings).into_iter().map(|face| face.centroid());
        middles.filter(|own| own.xz().length() > 250.0).map(|own| own.y).fold(f32::MIN, f32::max)
    };
    assert!(far_heights(&mut app) > highest && shown(app.world_mut(), TerrainPart::Water).is_empty());
    app.world_mut().entity_mut(entity).insert(Surroundings::sea());
    let (bed, sea) = (far_heights(&mut app), triangles(app.world_mut(), TerrainPart::Water));
    assert!(sea.iter().all(|face| (bed..lowest).contains(&face.centroid().y)));
    assert!(sea.iter().map(footprint).sum::<f64>() > 1e4 * 128.0 * 128.0);
}

#[test]
fn each_level_has_a_horizon_of_its_own_that_no_edit_changes() {
    let peak = |ground: Terrain| {
        let mut app = app(1);
        app.world_mut().spawn((ground, Surroundings::ranges()));
        settle(&mut app);
        let corners = triangles(app.world_mut(), TerrainPart::Surroundings).into_iter().flat_map(|face| face.vertices);
        corners.max_by(|one, other| one.y.total_cmp(&other.y)).unwrap().xz()
    };
    let [one, other] = [1, 2].map(|seed| Terrain::new(Goal::default().measure(hills(65, 65, seed), None).unwrap()));
    let mut app = app(1);
    let mut entity = app.world_mut().spawn(one.clone());
    let edited = entity.edit_terrain(Earthwork::crater([30.0, 30.0], 20.0, 1.0)).get::<Terrain>().unwrap().clone();
    assert!(edited.heightmap() != one.heightmap());
    assert_eq!(peak(Terrain::new(edited.level().clone())), peak(one.clone()));
    assert_ne!(peak(one), peak(other));
}

#[test]
fn rugged_ground_goes_on_rugged_from_a_level_rim() {
    let steep_share = |height: f32| {
        let wave = |at: usize| ops::sin(at as f32 * std::f32::consts::PI / 8.0);
        let map = Heightmap::from_fn(129, 129, |column, row| height * wave(column) * wave(row)).unwrap();
        let mut app = app(1);
        app.world_mut().spawn((Terrain::new(Goal::default().measure(map, None).unwrap()), Surroundings::ranges()));
        app.world_mut().spawn((TerrainViewer, Transform::from_xyz(0.0, 20.0, 0.0)));
        settle(&mut app);
        let mut faces = triangles(app.world_mut(), TerrainPart::Surroundings);
        faces.retain(|face| (72.0..96.0).contains(&face.centroid().xz().abs().max_element()));
        let steep = faces.iter().filter(|face| face.normal().unwrap().y.abs() < 0.8);
        steep.map(footprint).sum::<f64>() / faces.iter().map(footprint).sum::<f64>()
    };
    let [rugged, gentle] = [6.0, 0.2].map(steep_share);
    assert!(rugged > 0.5 && gentle < 0.05, "{rugged}, {gentle}");
}

#[test]
fn a_level_with_sea_on_most_of_its_rim_has_islands_and_then_sea_to_the_horizon() {
    let cape = Heightmap::from_fn(65, 65, |column, row| 9.0 - (column + row.abs_diff(32)) as f32 / 4.0).unwrap();
    let mut app = app(1);
    app.world_mut().spawn((Terrain::new(Goal::default().measure(cape, Some(4.0)).unwrap()), Surroundings::ranges()));
    settle(&mut app);
    let corners = triangles(app.world_mut(), TerrainPart::Surroundings).into_iter().flat_map(|face| face.vertices);
    let furthest_land = corners.filter(|own| own.y > 4.0).map(|own| own.xz().length()).fold(0.0, f32::max);
    assert!((2.0..8.0).contains(&(furthest_land / 64.0)), "{furthest_land}");
    assert!(triangles(app.world_mut(), TerrainPart::Water).iter().map(footprint).sum::<f64>() > 1e4 * 64.0 * 64.0);
}
