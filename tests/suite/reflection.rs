//! What an inspector, a scene or the remote protocol does with our components.

use bevy::prelude::*;
use bevy::reflect::serde::{ReflectDeserializer, ReflectSerializer};
use bevy::reflect::{GetPath, ReflectMut};
use bevy_landrace::prelude::*;
use serde::de::DeserializeSeed;

use crate::fixtures::{island, quick};
use crate::test_app::{app, update_to, update_until};

/// The text of each of our reflected components on an entity, as a scene has it.
fn saved(app: &App, entity: Entity) -> Vec<String> {
    let registry = app.world().resource::<AppTypeRegistry>().read();
    let ours = registry.iter().filter(|found| found.type_info().type_path().starts_with("bevy_landrace"));
    let values = ours.filter_map(|found| found.data::<ReflectComponent>()?.reflect(app.world().entity(entity)));
    let mut texts: Vec<_> =
        values.map(|value| ron::to_string(&ReflectSerializer::new(value, &registry)).unwrap()).collect();
    texts.sort();
    texts
}

fn load(app: &mut App, texts: &[String]) -> Entity {
    let registry = app.world().resource::<AppTypeRegistry>().clone();
    let (registry, mut entity) = (registry.read(), app.world_mut().spawn_empty());
    for text in texts {
        let value =
            ReflectDeserializer::new(&registry).deserialize(&mut ron::Deserializer::from_str(text).unwrap()).unwrap();
        let kind = registry.get_type_data::<ReflectComponent>(value.get_represented_type_info().unwrap().type_id());
        kind.unwrap().insert(&mut entity, &*value, &registry);
    }
    entity.id()
}

#[test]
fn a_scene_of_an_edited_level_gives_that_level_and_does_not_breed_again() {
    let mut game = app(1);
    let goal = Goal::default().rivers(1).roads(20.0).fairness(0.4);
    let entity = game.world_mut().spawn(quick(1).goal(goal).pin(Pin::start([0.3, 0.3]))).id();
    game.world_mut().entity_mut(entity).edit_terrain(Earthwork::crater([99.0, 99.0], 30.0, 9.0));
    update_to(&mut game, entity, RunState::Finished);
    update_until(&mut game, |world| world.get::<Terrain>(entity).unwrap().is_measured());
    let texts = saved(&game, entity);
    let paths: Vec<_> =
        texts.iter().map(|text| text.split('"').nth(1).unwrap().trim_start_matches("bevy_landrace::")).collect();
    assert_eq!(paths, ["Editable", "Progress", "Recipe", "Report", "patches::PatchSettings"]);

    let mut later = app(1);
    let loaded = load(&mut later, &texts);
    assert_eq!(saved(&later, loaded), texts);
    update_to(&mut later, loaded, RunState::Finished);
    assert_eq!(
        later.world().get::<Terrain>(loaded).unwrap().level(),
        game.world().get::<Terrain>(entity).unwrap().level()
    );
}

#[test]
fn all_settings_and_looks_come_through_a_scene_whole() {
    fn check<C: Component + Clone + PartialEq + std::fmt::Debug>(value: C) {
        let mut app = app(0);
        #[cfg(feature = "render")]
        app.add_plugins((
            TaskPoolPlugin::default(),
            AssetPlugin::default(),
            bevy_landrace::render::TerrainRenderPlugin,
        ));
        let entity = app.world_mut().spawn(value.clone()).id();
        let texts = saved(&app, entity);
        let loaded = load(&mut app, &texts);
        assert_eq!(app.world().get::<C>(loaded), Some(&value));
    }
    check(quick(4).sides([129, 65]).landform(&Landform::alpine()).earthwork(Earthwork::road(
        [[1.0; 2], [9.0; 2]],
        2.0,
        9.0,
    )));
    check(Evolve::endless().seed(u64::MAX));
    check(island(2).sides([65, 97]));
    check(Evolve::battlefield().players(6));
    check(Evolve::planets().seed(3));
    check(FinishSettings::default().seed(5));
    check(Goal::default().lakes(2));
    check("x + 2".parse::<Program>().unwrap());
    check("P 0 0 1 9 5\nP 5 5 2 9 5".parse::<bevy_landrace::planet_wars::Map>().unwrap());
    #[cfg(feature = "render")]
    (check(Palette::ARID), check(Overlay::Slope)).0
}

#[test]
fn a_goal_that_is_edited_by_its_path_breeds_another_level() {
    let mut app = app(1);
    let entity = app.world_mut().spawn(quick(1)).id();
    update_to(&mut app, entity, RunState::Finished);
    *app.world_mut().get_mut::<PatchSettings>(entity).unwrap().path_mut::<usize>("goal.players").unwrap() = 5;
    update_to(&mut app, entity, RunState::Finished);
    assert_eq!(app.world().get::<Report>(entity).unwrap().path::<Vec<[usize; 2]>>("sites").unwrap().len(), 5);
}

/// Sets the number that is so many along, in a walk over all fields, to its least or its most.
fn spoil(value: &mut dyn PartialReflect, to_skip: &mut isize, is_most: bool) {
    macro_rules! numbers {
        ($($number:ty: $ends:expr),*) => {$(
            if let Some(number) = value.try_downcast_mut::<$number>() {
                *number = if *to_skip == 0 { $ends[usize::from(is_most)] } else { *number };
                return *to_skip -= 1;
            }
        )*};
    }
    numbers!(usize: [0, usize::MAX], u32: [0, u32::MAX], u8: [0, u8::MAX], i64: [i64::MIN, i64::MAX]);
    numbers!(f32: [f32::NAN, f32::MAX], f64: [f64::NAN, f64::MAX]);
    let mut inner =
        |field: Option<&mut dyn PartialReflect>| field.map(|field| spoil(field, to_skip, is_most)).is_some();
    _ = match value.reflect_mut() {
        ReflectMut::Struct(own) => (0..).take_while(|&at| inner(own.field_at_mut(at))).count(),
        ReflectMut::Enum(own) => (0..).take_while(|&at| inner(own.field_at_mut(at))).count(),
        ReflectMut::List(own) => (0..).take_while(|&at| inner(own.get_mut(at))).count(),
        ReflectMut::Array(own) => (0..).take_while(|&at| inner(own.get_mut(at))).count(),
        _ => 0,
    };
}

#[test]
fn no_number_that_an_inspector_can_enter_makes_starting_a_run_panic() {
    fn check<S: Component + Clone + Reflect>(settings: S) {
        let mut app = app(0);
        for (number, is_most) in (0..).flat_map(|number| [(number, false), (number, true)]) {
            let (mut spoilt, mut to_skip) = (settings.clone(), number);
            spoil(&mut spoilt, &mut to_skip, is_most);
            if to_skip >= 0 {
                return assert!(number > 0);
            }
            let entity = app.world_mut().spawn(spoilt).id();
            app.update();
            let error = app.world().get::<Run>(entity).unwrap().error();
            assert!(!matches!(error, Some(bevy_landrace::Error::Panicked(_))), "{error:?}");
            app.world_mut().despawn(entity);
        }
    }
    let pin = Pin::flat([0.5, 0.5]);
    check(quick(1).sides([65, 33]).pin(pin).landform(&Landform::alpine()));
    check(Evolve::program().sides([65, 33]).pin(pin));
    check(island(1).sides([65, 33]).pin(pin));
    check(Evolve::battlefield().size(129));
    check(Evolve::planets());
}
