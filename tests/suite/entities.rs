//! Our entities under what any Bevy game may do to an entity.

use bevy::prelude::*;
use bevy_landrace::planet_wars::Map;
use bevy_landrace::plugin::{PlanetEntities, PlanetNumber};
use bevy_landrace::prelude::*;

use crate::fixtures::{island, quick};
use crate::test_app::{Events, app, update_to, update_until};

fn state(app: &App, entity: Entity) -> RunState {
    app.world().get::<Run>(entity).unwrap().state()
}

/// Whether `change` starts a finished run again.
fn restarts(app: &mut App, entity: Entity, change: impl FnOnce(&mut EntityWorldMut)) -> bool {
    update_until(app, |world| world.get::<Run>(entity).is_some_and(|run| run.state() != RunState::Running));
    app.world_mut().resource_mut::<Events>().0.clear();
    change(&mut app.world_mut().entity_mut(entity));
    app.update();
    state(app, entity) == RunState::Running || !app.world().resource::<Events>().0.is_empty()
}

fn check_restarts<S: Component<Mutability = bevy::ecs::component::Mutable> + Clone>(settings: S, change: fn(&mut S)) {
    let mut app = app(1);
    let entity = app.world_mut().spawn(settings.clone()).id();
    assert!(!restarts(&mut app, entity, |entity| entity.get_mut::<S>().unwrap().set_changed()));
    assert!(restarts(&mut app, entity, |entity| _ = entity.insert(settings)));
    assert!(restarts(&mut app, entity, |entity| change(&mut entity.get_mut::<S>().unwrap())));
    assert!(!restarts(&mut app, entity, |entity| entity.get_mut::<S>().unwrap().set_changed()));
}

#[test]
fn settings_restart_their_run_when_they_differ_or_are_inserted_anew_and_not_when_they_are_touched() {
    check_restarts(quick(1).size(33).term(|_: &Level| 0.0), |settings| settings.extent = f32::NAN);
    check_restarts(Evolve::program().size(33).generations(1), |settings| settings.seed += 1);
    check_restarts(island(1).size(33), |settings| settings.goal.players = 1);
    check_restarts(Evolve::battlefield().size(129).generations(1), |settings| settings.tiers = 0);
    check_restarts(Evolve::planets().generations(1), |settings| settings.seed += 1);
}

#[test]
fn a_restart_keeps_a_pause_even_past_settings_that_are_refused() {
    let mut app = app(1);
    let entity = app.world_mut().spawn(quick(1).generations(100_000)).id();
    app.update();
    app.world().get::<Run>(entity).unwrap().pause();
    for (extent, expected) in [(100.0, RunState::Paused), (-1.0, RunState::Failed), (200.0, RunState::Paused)] {
        app.world_mut().get_mut::<PatchSettings>(entity).unwrap().extent = extent;
        app.update();
        assert_eq!(state(&app, entity), expected);
    }
}

#[test]
fn a_clone_of_a_finished_level_has_all_of_it_and_is_not_bred_again() {
    let mut app = app(1);
    let level = app.world_mut().spawn(quick(1).size(33)).id();
    let endless = app.world_mut().spawn(Evolve::endless().size(33).generations(1)).id();
    [level, endless].into_iter().for_each(|entity| update_to(&mut app, entity, RunState::Finished));
    app.world_mut().resource_mut::<Events>().0.clear();
    let [twin, endless_twin] = [level, endless].map(|entity| app.world_mut().entity_mut(entity).clone_and_spawn());
    app.update();
    let world = app.world();
    for (original, twin) in [(level, twin), (endless, endless_twin)] {
        assert_eq!(world.get::<Recipe>(twin), Some(world.get::<Recipe>(original).unwrap()));
        assert_eq!(world.entity(twin).archetype().id(), world.entity(original).archetype().id());
        assert_eq!(state(&app, twin), RunState::Finished);
    }
    assert_eq!(world.get::<PatchSettings>(twin).unwrap().seed, 1);
    assert_eq!(world.get::<Endless>(endless_twin), Some(world.get::<Endless>(endless).unwrap()));
    assert!(world.resource::<Events>().0.is_empty());
}

#[test]
fn a_clone_of_a_run_under_way_breeds_the_same_level_by_itself() {
    let mut app = app(0);
    let original = app.world_mut().spawn(quick(2)).id();
    app.update();
    let twin = app.world_mut().entity_mut(original).clone_and_spawn();
    [original, twin].into_iter().for_each(|entity| update_to(&mut app, entity, RunState::Finished));
    let [one, other] = [original, twin].map(|entity| app.world().get::<Terrain>(entity).unwrap().level());
    assert_eq!(one, other);
}

#[test]
fn a_map_has_one_child_for_each_planet_when_it_is_cloned_or_loses_them() {
    let mut app = app(0);
    let original = app.world_mut().spawn("P 0 0 1 9 5\nP 5 5 2 9 5".parse::<Map>().unwrap()).id();
    app.update();
    let shallow = app.world_mut().entity_mut(original).clone_and_spawn();
    let deep =
        app.world_mut().entity_mut(original).clone_and_spawn_with_opt_out(|clone| _ = clone.linked_cloning(true));
    app.update();
    app.world_mut().entity_mut(original).despawn_children();
    app.update();
    for map in [original, shallow, deep] {
        let (planets, children) = (app.world().get::<PlanetEntities>(map), app.world().get::<Children>(map));
        assert_eq!(planets.unwrap()[..], children.unwrap()[..]);
        let numbers = children.unwrap().iter().map(|planet| app.world().get::<PlanetNumber>(planet).unwrap().0);
        assert_eq!(numbers.collect::<Vec<_>>(), [0, 1]);
    }
}

#[test]
fn no_run_starts_rayons_global_pool_even_with_no_threads() {
    crate::own_process::leaves_the_global_pool_alone("entities::no_run_starts", || {
        let mut app = app(0);
        let world = app.world_mut();
        let runs = [
            world.spawn(quick(1).goal(Goal::default().rivers(1).roads(20.0).fairness(0.5))).id(),
            world.spawn(Evolve::endless().size(65).generations(1)).id(),
            world.spawn(island(1).size(65)).id(),
            world.spawn(Evolve::battlefield().size(129).generations(1)).id(),
            world.spawn(Evolve::planets().generations(1)).id(),
        ];
        runs.into_iter().for_each(|run| update_to(&mut app, run, RunState::Finished));
    });
}

#[test]
fn a_preview_is_marked_as_a_draft_by_the_time_that_it_is_inserted() {
    let mut app = app(0);
    app.add_observer(|on: On<Insert, Terrain>, drafts: Query<Has<Draft>>, mut events: ResMut<Events>| {
        events.0.push((on.entity, format!("draft: {}", drafts.get(on.entity).unwrap())));
    });
    let entity = app.world_mut().spawn(quick(1).generations(60)).id();
    update_to(&mut app, entity, RunState::Finished);
    let said: Vec<_> = app.world_mut().resource_mut::<Events>().0.drain(..).map(|event| event.1).collect();
    let (previews, last) = said.split_at(said.len() - 2);
    assert!(!previews.is_empty() && previews.chunks(2).all(|pair| pair == ["draft: true", "improved"]));
    assert_eq!(last, ["draft: false", "finished"]);

    let level = app.world().get::<Terrain>(entity).unwrap().clone();
    app.world_mut().entity_mut(entity).insert(quick(2).generations(9999));
    update_until(&mut app, |world| world.entity(entity).contains::<Draft>());
    assert!(app.world_mut().entity_mut(entity).remove::<Run>().contains::<Draft>());
    assert!(!app.world_mut().entity_mut(entity).insert(level).contains::<Draft>());
}
