//! Earthworks on a terrain's entity while the game runs.

use bevy::prelude::*;
use bevy_landrace::plugin::EditRefused;
use bevy_landrace::prelude::*;
use bevy_landrace::shapes::ShapeRecipe;
use bevy_landrace::{Cover, Scatter, Term};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fixtures::{assert_says, hills, island, measure_plainly, quick};
use crate::plain_water::water_faults;
use crate::random_edits::random_edit;
use crate::test_app::{Events, app, update_to, update_until};

fn terrain(app: &App, entity: Entity) -> &Terrain {
    app.world().get(entity).unwrap()
}

fn edit(app: &mut App, entity: Entity, earthwork: Earthwork) {
    app.world_mut().entity_mut(entity).edit_terrain(earthwork);
}

fn until_measured(app: &mut App, entity: Entity) {
    update_until(app, |world| world.get::<Terrain>(entity).unwrap().is_measured());
}

fn spawn_finished(app: &mut App, run: impl Bundle) -> Entity {
    let entity = app.world_mut().spawn(run).id();
    update_to(app, entity, RunState::Finished);
    entity
}

fn with_rivers_and_roads() -> PatchSettings {
    quick(3).size(193).goal(Goal::default().players(3).rivers(2).roads(20.0).body(3.0).fairness(0.5))
}

fn cells(level: &Level) -> impl Iterator<Item = [usize; 2]> + use<> {
    let (width, height) = (level.heightmap().width(), level.heightmap().height());
    (0..width * height).map(move |index| [index % width, index / width])
}

/// Makes edits between frames, so that some are measured alone and some together, and rebuilds the saved recipe.
fn check_rebuilding(run: impl Bundle, count: usize) {
    let (mut app, mut random) = (app(1), Xoshiro256PlusPlus::seed_from_u64(count as u64));
    let entity = spawn_finished(&mut app, run);
    let before = terrain(&app, entity).level().clone();
    for _ in 0..count {
        edit(&mut app, entity, random_edit(&mut random, before.heightmap()));
        (0..random.random_range(0..4) / 2).for_each(|_| app.update());
    }
    until_measured(&mut app, entity);
    let saved: Recipe = app.world().get::<Recipe>(entity).unwrap().to_string().parse().unwrap();
    let client = spawn_finished(&mut app, Evolve::recipe(saved));
    let [played, rebuilt] = [entity, client].map(|entity| terrain(&app, entity).level());
    let bits = |map: &Heightmap| map.values().iter().map(|height| height.to_bits()).collect::<Vec<_>>();
    assert!(bits(played.heightmap()) == bits(rebuilt.heightmap()) && played.heightmap() != before.heightmap());
    assert_eq!(played.report(), rebuilt.report());
    assert!(played == rebuilt && cells(played).all(|cell| played.surface(cell) == rebuilt.surface(cell)));
    assert_eq!(
        played.scatter(&Scatter::new(1, 9.0).on(Cover::Forest)),
        rebuilt.scatter(&Scatter::new(1, 9.0).on(Cover::Forest))
    );
    assert_eq!(app.world().get::<Battlefield>(entity), app.world().get::<Battlefield>(client));
    assert_eq!(app.world().get::<Report>(entity), Some(played.report()));
    assert_eq!(played.report().accessible_cells, measure_plainly(played).accessible_cells);
    assert_eq!(played.report().rivers.len(), before.report().rivers.len());
}

#[test]
fn a_thousand_random_edits_give_the_same_bits_when_they_are_saved_and_rebuilt() {
    check_rebuilding(with_rivers_and_roads(), 1000);
}

#[test]
fn so_do_the_edits_of_every_kind_of_recipe() {
    let fixture = |name| Evolve::recipe(Recipe::read(crate::recipes::fixture(name)).unwrap());
    check_rebuilding(fixture("patches.ron"), 60);
    check_rebuilding(Evolve::program().size(65).generations(2), 61);
    check_rebuilding(island(1).sides([97, 65]).earthwork(Earthwork::raise([200.0, 100.0], 40.0, 9.0)), 62);
    check_rebuilding(Evolve::recipe(crate::battlefields::DUEL.recipe.clone().into()), 63);
    check_rebuilding((Editable, Evolve::heightmap(hills(70, 131, 2), FinishSettings::default())), 64);
}

#[test]
fn queries_are_right_before_the_report_has_followed() {
    let (mut app, mut random) = (app(1), Xoshiro256PlusPlus::seed_from_u64(4));
    let entity = spawn_finished(&mut app, with_rivers_and_roads());
    let (mut expected, mut wholly_right) = (terrain(&app, entity).level().clone(), 0);
    for _ in 0..80 {
        let earthwork = random_edit(&mut random, expected.heightmap());
        edit(&mut app, entity, earthwork.clone());
        expected = expected.edited(&[earthwork]).unwrap();
        let (now, sites) = (terrain(&app, entity).level(), &expected.report().sites);
        assert!(!terrain(&app, entity).is_measured());
        assert!(now.heightmap() == expected.heightmap() && now.walkable() == expected.walkable());
        assert_eq!(now.water_map(), expected.water_map());
        assert_eq!(now.body_walk(sites[0], sites[1]), expected.body_walk(sites[0], sites[1]));
        // These can also change far away, which takes a measurement.
        let areas = |level: &Level| [level.accessible(), level.buildable(), level.reachable()].map(Clone::clone);
        wholly_right += usize::from(areas(now) == areas(&expected));
        until_measured(&mut app, entity);
        assert!(terrain(&app, entity).level() == &expected);
    }
    assert!(wholly_right >= 30, "{wholly_right}");
    assert_eq!(water_faults(&expected), [""; 0]);
}

#[test]
fn a_plot_can_be_built_on_at_once_and_stays_so_when_an_older_measurement_arrives() {
    let mut app = app(0);
    let ramp = Heightmap::from_fn(120, 90, |column, _| 0.3 * column as f32).unwrap();
    let entity = app.world_mut().spawn(Terrain::new(Goal::default().measure(ramp, None).unwrap())).id();
    edit(&mut app, entity, Earthwork::crater([20.0, 20.0], 8.0, 5.0));
    app.update();
    assert!(!terrain(&app, entity).level().buildable().contains([70, 50]));
    edit(&mut app, entity, Earthwork::pad([70.0, 50.0], 9.0));
    app.add_observer(|on: On<Measured>, mut events: ResMut<Events>| events.0.push((on.entity, "measured".into())));
    update_until(&mut app, |world| {
        let terrain = world.get::<Terrain>(entity).unwrap();
        assert!(terrain.level().buildable().contains([70, 50]));
        terrain.is_measured()
    });
    assert!(app.world().resource::<Events>().0.len() == 2 && terrain(&app, entity).report().buildable > 0.0);
}

#[test]
fn the_event_says_just_what_changed_and_no_cover_changes_elsewhere() {
    #[derive(Resource)]
    struct Last(Edited);
    let (mut app, mut random) = (app(1), Xoshiro256PlusPlus::seed_from_u64(8));
    app.add_observer(|edited: On<Edited>, mut commands: Commands| commands.insert_resource(Last(edited.clone())));
    let entity = spawn_finished(&mut app, quick(1));
    for _ in 0..24 {
        let before = terrain(&app, entity).clone();
        let earthwork = random_edit(&mut random, before.heightmap());
        edit(&mut app, entity, earthwork.clone());
        until_measured(&mut app, entity);
        let (Last(said), old, new) = (app.world().resource(), before.level(), terrain(&app, entity).level());
        let spans = [said.columns.clone(), said.rows.clone()];
        let is_within = |cell: [usize; 2]| (0..2).all(|axis| spans[axis].contains(&cell[axis]));
        assert!(cells(old).all(|cell| is_within(cell) || old.heightmap().get(cell) == new.heightmap().get(cell)));
        assert_eq!((said.entity, &said.earthwork), (entity, &earthwork));
        if let Earthwork::Crater { radius, .. } | Earthwork::Raise { radius, .. } = earthwork {
            assert!(spans.iter().all(|span| span.len() as f32 <= 2.0 * radius / old.heightmap().cell_size() + 1.0));
        }
        let is_far =
            |cell: &[usize; 2]| (0..2).any(|axis| cell[axis] + 1 < spans[axis].start || cell[axis] > spans[axis].end);
        assert!(cells(old).filter(is_far).all(|cell| old.surface(cell) == new.surface(cell)));
    }
}

#[test]
fn a_start_that_is_walled_in_is_missed_until_a_road_is_cut_to_it() {
    let mut app = app(1);
    let plain = Heightmap::from_fn(121, 121, |_, _| 1.0).unwrap();
    let level = Goal::default().accessible(None).water(0.0).measure(plain, None).unwrap();
    let (sites, entity) = (level.report().sites.clone(), app.world_mut().spawn(Terrain::new(level)).id());
    let start = sites[0].map(|at| at as f32);
    edit(&mut app, entity, Earthwork::crater(start, 14.0, 9.0));
    until_measured(&mut app, entity);
    let report = terrain(&app, entity).report();
    assert!(report.sites == sites[1..] && report.missed[0].term == Term::Players && report.earth_moved > 0.0);
    edit(&mut app, entity, Earthwork::road([start, [60.0, 60.0]], 5.0, 30.0));
    assert_eq!(terrain(&app, entity).level().surface([60, 60]).unwrap().covers.main(), Cover::Road);
    until_measured(&mut app, entity);
    assert!(terrain(&app, entity).report().sites == sites && terrain(&app, entity).report().goal_met);
}

#[test]
fn a_client_that_is_still_building_the_level_makes_the_edits_that_reach_it_before_it_finishes() {
    let (mut app, craters) = (app(0), [40.0, 45.0].map(|x| Earthwork::crater([x, 30.0], 9.0, 4.0)));
    let recipe = Recipe::from(ShapeRecipe::new(hills(90, 60, 1), FinishSettings::default()));
    let expected = craters.iter().cloned().fold(recipe.clone(), Recipe::with_earthwork).build().unwrap();
    let client = spawn_finished(&mut app, Evolve::heightmap(hills(20, 20, 2), FinishSettings::default()));
    app.world_mut().entity_mut(client).insert(Evolve::recipe(recipe));
    craters.into_iter().for_each(|crater| edit(&mut app, client, crater));
    let heights = expected.heightmap().clone();
    app.add_observer(move |_: On<Finished>, terrain: Single<&Terrain>| assert_eq!(terrain.heightmap(), &heights));
    update_to(&mut app, client, RunState::Finished);
    until_measured(&mut app, client);
    assert_eq!(terrain(&app, client).level(), &expected);
}

#[test]
fn a_terrain_that_was_kept_undoes_the_edits_since_and_is_itself_untouched() {
    let mut app = app(0);
    let entity = spawn_finished(&mut app, (Editable, quick(1).size(65)));
    let [first, second] = [100.0, 300.0].map(|x| Earthwork::raise([x, 200.0], 80.0, 30.0));
    let expected = terrain(&app, entity).level().clone().edited(std::slice::from_ref(&first)).unwrap();
    edit(&mut app, entity, first);
    let kept = terrain(&app, entity).clone();
    edit(&mut app, entity, second);
    app.update();
    for _ in 0..2 {
        app.world_mut().entity_mut(entity).insert(kept.clone());
        until_measured(&mut app, entity);
        assert_eq!(terrain(&app, entity).level(), &expected);
    }
}

#[test]
fn an_edit_that_follows_new_settings_is_made_on_the_new_level() {
    let (mut app, crater) = (app(1), Earthwork::crater([200.0; 2], 50.0, 9.0));
    let entity = spawn_finished(&mut app, quick(1).size(33));
    app.world_mut().entity_mut(entity).insert(quick(2).size(65)).edit_terrain(crater.clone());
    update_to(&mut app, entity, RunState::Finished);
    assert_eq!(terrain(&app, entity).heightmap().width(), 65);
    assert_eq!(app.world().get::<Recipe>(entity).unwrap().earthworks(), [crater]);
}

#[test]
fn an_edit_that_cannot_be_made_says_why_and_changes_nothing() {
    let mut app = app(0);
    let level = spawn_finished(&mut app, quick(1).size(33));
    let endless = spawn_finished(&mut app, Evolve::endless().size(33).generations(1));
    let [cancelled, failed] =
        [100.0, -1.0].map(|extent| app.world_mut().spawn(quick(1).generations(9999).extent(extent)).id());
    update_until(&mut app, |world| world.get::<Draft>(cancelled).is_some());
    app.world_mut().entity_mut(cancelled).remove::<Run>();
    app.add_observer(|on: On<EditRefused>, mut events: ResMut<Events>| {
        events.0.push((on.entity, on.error.to_string()))
    });
    let crater = |x, radius| Earthwork::crater([x, 9.0], radius, 1.0);
    let wrong = [
        (level, crater(600.0, 5.0), "on the map"),
        (level, crater(f32::NAN, 5.0), "place"),
        (level, crater(9.0, -5.0), "radius"),
        (level, Earthwork::road([], 3.0, 20.0), "points"),
        (endless, crater(9.0, 5.0), "endless"),
        (cancelled, crater(9.0, 5.0), "a draft"),
        (failed, crater(9.0, 5.0), "missing"),
        (app.world_mut().spawn_empty().id(), crater(9.0, 5.0), "missing"),
    ];
    for (entity, earthwork, word) in wrong {
        edit(&mut app, entity, earthwork);
        let said = app.world_mut().resource_mut::<Events>().0.pop().unwrap();
        assert_says(said.1, &[word]);
        assert!(
            said.0 == entity && app.world().get::<Recipe>(entity).is_none_or(|recipe| recipe.earthworks().is_empty())
        );
    }
    assert!(terrain(&app, level).is_measured());
}

#[test]
fn a_crater_leaves_rubble_and_a_plot_clears_it_and_the_woods() {
    let level = crate::fixtures::breed(quick(1).size(257));
    let covers = |level: &Level, cell| level.surface(cell).unwrap().covers;
    let is_deep_in_woods =
        |&cell: &[usize; 2]| covers(&level, cell)[Cover::Forest] > 0.9 && level.heightmap().get(cell) > Some(5.0);
    let wood =
        cells(&level).filter(|cell| cell.iter().all(|at| (30..220).contains(at))).find(is_deep_in_woods).unwrap();
    let (place, mut level) = (wood.map(|at| at as f32 * level.heightmap().cell_size()), level.clone());
    let steps = [
        (Earthwork::road([place, [place[0] + 20.0, place[1]]], 6.0, 20.0), Cover::Road),
        (Earthwork::crater(place, 14.0, 1.0), Cover::Scree),
        (Earthwork::pad(place, 14.0), Cover::Grass),
    ];
    for (earthwork, cover) in steps {
        level = level.edited(&[earthwork]).unwrap();
        assert!(covers(&level, wood).main() == cover && covers(&level, wood)[Cover::Forest] == 0.0, "{cover:?}");
    }
}
