use std::sync::Arc;

use bevy::prelude::*;
use bevy_landrace::Step;
use bevy_landrace::plugin::Workers;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_says, breed, database_of, hills, quick};
use crate::test_app::{Events, app, update_to, update_until};

#[derive(Component, Clone, Copy, Debug, PartialEq)]
struct Count(u32);

/// A game's own search, which counts up to `end`. Its token shows whether it has been dropped.
struct Counter {
    count: u32,
    end: u32,
    _token: Arc<()>,
}

impl Search for Counter {
    type Output = Count;

    fn step(&mut self) -> bevy_landrace::Result<Step> {
        self.count = (self.count + 1).min(self.end);
        Ok(if self.count == self.end { Step::Finished } else { Step::Improved })
    }

    fn best(&self) -> Option<Count> {
        Some(Count(self.count))
    }

    fn progress(&self) -> Progress {
        Progress::default()
    }
}

fn counter(end: u32, token: &Arc<()>) -> Run {
    Evolve::search(Counter { count: 0, end, _token: token.clone() })
}

fn level_on(app: &App, entity: Entity) -> &Level {
    app.world().get::<Terrain>(entity).unwrap().level()
}

#[test]
fn runs_stream_and_then_deliver_the_levels_of_plain_searches_on_any_number_of_threads() {
    let expected = [breed(quick(1)), breed(quick(2))];
    for threads in [0, 1, 2] {
        let mut app = app(threads);
        let runs = [1, 2].map(|seed| app.world_mut().spawn(quick(seed)).id());
        for (run, expected) in runs.into_iter().zip(&expected) {
            update_to(&mut app, run, RunState::Finished);
            assert_eq!(level_on(&app, run), expected);
            assert_eq!(app.world().get::<Progress>(run).unwrap().fraction, 1.0);
            app.update();
            let events = app.world().resource::<Events>().0.iter().filter(|event| event.0 == run);
            assert_eq!(
                events.map(|event| event.1.as_str()).skip_while(|&name| name == "improved").collect::<Vec<_>>(),
                ["finished"]
            );
        }
    }
}

#[test]
fn a_program_run_streams_terrains_with_their_programs() {
    let (mut app, settings) = (app(0), Evolve::program().seed(1).size(65).generations(3));
    app.add_observer(|on: On<Improved>, bred: Query<(&Terrain, &Program)>, evaluator: Res<ProgramEvaluator>| {
        let (terrain, program) = bred.get(on.entity).unwrap();
        assert_eq!(evaluator.height_at(program, [512.0, 8.0]), terrain.heightmap().get([64, 1]));
    });
    let run = app.world_mut().spawn(settings.clone()).id();
    update_to(&mut app, run, RunState::Finished);
    let expected = ProgramSearch::new(&ProgramEvaluator::default(), settings).unwrap().finish().unwrap();
    assert_eq!((level_on(&app, run), app.world().get::<Program>(run)), (&expected.level, Some(&expected.program)));
    assert_eq!(app.world().resource::<Events>().0[0].1, "improved");
}

#[test]
fn a_battlefield_streams_in_and_is_read_in_the_world_and_goes_with_its_level() {
    let (mut app, expected) = (app(0), &*crate::battlefields::DUEL);
    let run = app.world_mut().spawn(Evolve::battlefield().seed(1).size(193)).id();
    update_to(&mut app, run, RunState::Finished);
    assert_eq!(app.world().resource::<Events>().0[0].1, "improved");
    let rebuilt = Evolve::recipe(app.world().get::<Recipe>(run).unwrap().clone());
    let rebuilt = app.world_mut().spawn(rebuilt).id();
    update_to(&mut app, rebuilt, RunState::Finished);
    for entity in [run, rebuilt] {
        assert!(*level_on(&app, entity) == expected.level && app.world().get(entity) == Some(&expected.battlefield));
    }

    let (field, terrain) = (&expected.battlefield, app.world().get::<Terrain>(run).unwrap());
    let transform = GlobalTransform::from(Transform::from_xyz(900.0, 5.0, 0.0).with_scale(Vec3::splat(2.0)));
    let in_world = terrain.placed(&transform).battlefield(field);
    let place = |cell: [usize; 2]| {
        let [x, z] = cell.map(|at| at as f32 * 512.0 / 96.0 - 512.0);
        Vec3::new(900.0 + x, 5.0 + 2.0 * terrain.heightmap().get(cell).unwrap(), z)
    };
    assert!(in_world.resources[3].place.distance(place(field.resources[3].place)) < 0.01);
    for (moved, own) in in_world.chokepoints().zip(field.chokepoints()) {
        assert!(moved.centre.distance(place(own.centre)) < 0.01 && moved.width == 2.0 * own.width);
    }

    app.world_mut().entity_mut(run).insert(quick(1));
    update_until(&mut app, |world| world.get::<Terrain>(run).unwrap().heightmap().width() != 193);
    assert!(app.world().get::<Battlefield>(run).is_none());
}

#[test]
fn an_entity_has_endless_ground_or_a_terrain_as_its_settings_say() {
    let mut app = app(0);
    let entity = app.world_mut().spawn_empty().id();
    for is_endless in [false, true, false] {
        app.world_mut().entity_mut(entity).insert(Evolve::program().size(65).generations(2).endless(is_endless));
        update_to(&mut app, entity, RunState::Finished);
        let views = app.world().get::<Endless>(entity).map(|ground| ground.away().unwrap().views);
        assert_eq!((views, app.world().get::<Terrain>(entity).is_none()), (is_endless.then_some(16), is_endless));
    }
}

#[test]
fn a_new_level_takes_away_what_was_true_only_of_the_old_one() {
    struct Given(Level);
    impl Search for Given {
        type Output = Level;
        fn step(&mut self) -> bevy_landrace::Result<bevy_landrace::Step> {
            Ok(bevy_landrace::Step::Finished)
        }
        fn best(&self) -> Option<Level> {
            Some(self.0.clone())
        }
        fn progress(&self) -> Progress {
            Progress::default()
        }
    }
    let mut app = app(0);
    let entity = app.world_mut().spawn_empty().id();
    let endless = ProgramSearch::new(&default(), Evolve::endless().size(65).generations(2)).unwrap();
    let patches = PatchSearch::new(&default(), quick(1)).unwrap();
    let runs = [
        (Evolve::search(endless), [false, true, true, true]),
        (Evolve::search(patches), [true, false, true, false]),
        (Evolve::search(Given(breed(quick(2)))), [true, false, false, false]),
    ];
    for (run, expected) in runs {
        app.world_mut().entity_mut(entity).insert(run);
        update_to(&mut app, entity, RunState::Finished);
        let own = app.world().entity(entity);
        let has =
            [own.contains::<Terrain>(), own.contains::<Endless>(), own.contains::<Recipe>(), own.contains::<Program>()];
        assert_eq!(has, expected);
    }
}

#[test]
fn the_saved_recipe_of_an_endless_world_gives_that_world_again() {
    let (mut app, folder) = (app(0), tempfile::tempdir().unwrap());
    let [bred, rebuilt] = [Evolve::endless(), Evolve::program()].map(|settings| {
        let entity = app.world_mut().spawn(settings.size(65).generations(2)).id();
        update_to(&mut app, entity, RunState::Finished);
        entity
    });
    let path = folder.path().join("world.ron");
    app.world().get::<Recipe>(bred).unwrap().write(&path).unwrap();
    app.world_mut().entity_mut(rebuilt).insert(Evolve::recipe(Recipe::read(&path).unwrap()));
    update_to(&mut app, rebuilt, RunState::Finished);
    let far_view = |entity| app.world().get::<Endless>(entity).unwrap().level([70, -3]).unwrap();
    assert_eq!(far_view(rebuilt), far_view(bred));
    assert!(app.world().get::<Terrain>(rebuilt).is_none());
}

#[test]
fn a_paused_run_shows_its_best_steps_by_generations_and_ends_as_it_would_have() {
    let mut app = app(0);
    app.add_observer(|added: On<Add, Run>, runs: Query<&Run>| runs.get(added.entity).unwrap().pause());
    let run = app.world_mut().spawn(quick(1)).id();
    for generation in 0..3 {
        update_to(&mut app, run, RunState::Paused);
        (0..20).for_each(|_| app.update());
        assert_eq!(app.world().get::<Progress>(run).unwrap().generations, generation);
        assert_eq!(app.world().get::<Terrain>(run).is_some(), generation > 0);
        app.world().get::<Run>(run).unwrap().step();
    }
    assert_eq!(app.world().resource::<Events>().0[0], (run, "improved".to_owned()));
    app.world().get::<Run>(run).unwrap().resume();
    update_to(&mut app, run, RunState::Finished);
    assert_eq!(level_on(&app, run), &breed(quick(1)));
}

#[test]
fn an_endless_search_starves_no_other_and_stops_when_despawned() {
    let (mut app, token) = (app(1), Arc::new(()));
    let endless = app.world_mut().spawn(counter(u32::MAX, &token)).id();
    update_until(&mut app, |world| world.get::<Count>(endless).is_some());
    let short = app.world_mut().spawn(counter(50, &token)).id();
    update_to(&mut app, short, RunState::Finished);
    assert_eq!(app.world().get::<Count>(short), Some(&Count(50)));
    app.world_mut().despawn(endless);
    update_until(&mut app, |_| Arc::strong_count(&token) == 1);
}

#[test]
fn despawning_at_any_frame_frees_the_search_and_silences_it() {
    let (mut app, token) = (app(0), Arc::new(()));
    for frames in 0..40 {
        let held = token.clone();
        let run = app
            .world_mut()
            .spawn(quick(1).generations(2).term(move |_: &Level| 0.0 * Arc::strong_count(&held) as f64))
            .id();
        (0..frames).for_each(|_| app.update());
        app.world_mut().despawn(run);
        app.world_mut().resource_mut::<Events>().0.clear();
        app.update();
        assert_eq!((Arc::strong_count(&token), app.world().resource::<Events>().0.len()), (1, 0));
    }
}

#[test]
fn an_observer_may_despawn_every_run() {
    let (mut app, token) = (app(0), Arc::new(()));
    app.add_observer(|_: On<Insert, Count>, runs: Query<Entity, With<Run>>, mut commands: Commands| {
        runs.iter().for_each(|run| commands.entity(run).despawn());
    });
    app.world_mut().spawn_batch([counter(1, &token), counter(9, &token), counter(u32::MAX, &token)]);
    update_until(&mut app, |_| Arc::strong_count(&token) == 1);
    assert_eq!(app.world_mut().query::<&Run>().iter(app.world()).count(), 0);
}

#[test]
fn a_panicking_term_or_a_bad_setting_fails_its_own_run_only() {
    let mut app = app(2);
    let panicking = app.world_mut().spawn(quick(1).term(|_: &Level| -> f64 { panic!("my term broke") })).id();
    let invalid = app.world_mut().spawn(quick(1).overlap(7.0)).id();
    let sound = app.world_mut().spawn(quick(1)).id();
    update_to(&mut app, sound, RunState::Finished);
    for (run, words) in [(panicking, "my term broke"), (invalid, "overlap is 7")] {
        update_to(&mut app, run, RunState::Failed);
        assert_says(app.world().get::<Run>(run).unwrap().error().unwrap(), &[words]);
        assert_says(&app.world().resource::<Events>().0.iter().find(|event| event.0 == run).unwrap().1, &[words]);
    }
    let job = app.world().resource::<Workers>().spawn(|| panic!("my job broke"));
    update_until(&mut app, |_| job.take().is_some_and(|outcome: bevy_landrace::Result<()>| outcome.is_err()));
}

#[test]
fn changed_settings_start_again_with_the_samples_that_there_are_by_then() {
    let mut app = app(1);
    app.insert_resource(PatchDatabase::empty());
    let run = app.world_mut().spawn(quick(1)).id();
    update_to(&mut app, run, RunState::Failed);
    app.world_mut().resource_mut::<PatchDatabase>().add("late", hills(200, 200, 1)).unwrap();
    app.world_mut().get_mut::<PatchSettings>(run).unwrap().seed = 2;
    update_to(&mut app, run, RunState::Finished);
    assert_eq!(
        level_on(&app, run),
        &PatchSearch::new(&database_of([hills(200, 200, 1)]), quick(2)).unwrap().finish().unwrap().level
    );
}

#[test]
fn a_game_gets_pinned_levels_from_a_breeder_and_from_a_heightmap_of_its_own() {
    let (goal, pin) = (Goal::default().players(4).fairness(0.9).body(4.0), Pin::start([0.25, 0.25]));
    let (own, settings) =
        (hills(129, 97, 2).with_extent(512.0).unwrap(), FinishSettings::default().goal(goal).pin(pin));
    let (mut app, bred) = (app(2), quick(1).sides([129, 97]).goal(goal).pin(pin));
    let runs = [
        app.world_mut().spawn(bred.clone()).id(),
        app.world_mut().spawn(Evolve::heightmap(own.clone(), settings.clone())).id(),
    ];
    for (run, expected) in runs.into_iter().zip([breed(bred), settings.finish(own).unwrap()]) {
        update_to(&mut app, run, RunState::Finished);
        assert!(level_on(&app, run) == &expected && expected.report().goal_met);
        let placed = app.world().get::<Terrain>(run).unwrap().placed(&GlobalTransform::IDENTITY);
        let sites: Vec<_> = placed.sites().map(Vec3::xz).collect();
        assert_eq!(sites[0], Vec2::new(-128.0, -96.0));
        let walk = placed.body_walk(sites[0], sites[3]).unwrap();
        assert!(walk.len() > 10 && walk.iter().all(|point| placed.ground_at(point.xz()).unwrap().reachable));
    }
}
