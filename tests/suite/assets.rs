use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use bevy::asset::io::file::FileAssetReader;
use bevy::asset::io::{AssetSourceBuilder, AssetSourceEvent, AssetSourceId, AssetWatcher};
use bevy::asset::processor::{AssetProcessor, FileTransactionLogFactory};
use bevy::prelude::*;
use bevy_landrace::files::{HeightFile, ReadOptions};
use bevy_landrace::planet_wars::Map;
use bevy_landrace::plugin::LevelAsset;
use bevy_landrace::prelude::*;

use crate::fixtures::{assert_meets, assert_says, hills};
use crate::recipes::fixture;
use crate::test_app::{update_to, update_until};

/// Stands in for the file system's notices, which need Bevy's `file_watcher` feature.
struct Watcher;

impl AssetWatcher for Watcher {}

struct Game {
    app: App,
    folder: tempfile::TempDir,
    tell_of_change: Arc<Mutex<Option<Box<dyn Fn(PathBuf) + Send>>>>,
}

impl Game {
    fn new() -> Self {
        let mut game = Self { app: App::new(), folder: tempfile::tempdir().unwrap(), tell_of_change: default() };
        let (root, tell) = (game.folder.path().to_owned(), game.tell_of_change.clone());
        let source =
            AssetSourceBuilder::new(move || Box::new(FileAssetReader::new(&root))).with_watcher(move |sender| {
                *tell.lock().unwrap() =
                    Some(Box::new(move |path| sender.try_send(AssetSourceEvent::ModifiedAsset(path)).unwrap()));
                Some(Box::new(Watcher))
            });
        game.app.register_asset_source(AssetSourceId::Default, source);
        let assets = AssetPlugin { watch_for_changes_override: Some(true), ..default() };
        game.app.add_plugins((TaskPoolPlugin::default(), assets, MinimalLandracePlugins));
        game
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn spawn<A: LevelAsset>(&mut self, name: &'static str, more: impl Bundle) -> Entity {
        let handle = self.app.world().resource::<AssetServer>().load::<A>(name);
        self.app.world_mut().spawn((FromAsset(handle), more)).id()
    }

    fn change(&self, name: &str, write: impl FnOnce(&Path)) {
        write(&self.path(name));
        self.tell_of_change.lock().unwrap().as_ref().unwrap()(name.into());
    }

    fn level(&mut self, entity: Entity) -> Level {
        update_to(&mut self.app, entity, RunState::Finished);
        self.app.world().get::<Terrain>(entity).unwrap().level().clone()
    }
}

#[test]
fn a_heightmap_asset_is_fitted_to_its_entitys_goal_and_follows_its_file() {
    let (mut game, goal) = (Game::new(), Goal::default().accessible(0.5).water(0.3));
    hills(100, 80, 1).write(game.path("a.png")).unwrap();
    let entity = game.spawn::<Heightmap>("a.png", goal);
    assert_meets(&game.level(entity), goal);
    game.change("a.png", |path| _ = hills(60, 60, 2).write(path).unwrap());
    update_until(&mut game.app, |world| world.get::<Terrain>(entity).unwrap().heightmap().width() == 60);
}

#[test]
fn a_recipe_asset_finds_its_sample_and_keeps_its_level_when_that_is_spoilt() {
    let mut game = Game::new();
    std::fs::create_dir(game.path("levels")).unwrap();
    ["patches.ron", "downs.png"]
        .into_iter()
        .for_each(|name| _ = std::fs::copy(fixture(name), game.path("levels").join(name)).unwrap());
    let (entity, failure) = (game.spawn::<Recipe>("levels/patches.ron", ()), Arc::new(Mutex::new(None)));
    let level = game.level(entity);
    assert_eq!(level, Recipe::read(fixture("patches.ron")).unwrap().build().unwrap());

    let heard = failure.clone();
    game.app.add_observer(move |failed: On<Failed>| *heard.lock().unwrap() = Some(failed.error.clone()));
    game.change("levels/downs.png", |path| _ = hills(60, 60, 9).write(path).unwrap());
    update_until(&mut game.app, |_| failure.lock().unwrap().is_some());
    assert_says(failure.lock().unwrap().take().unwrap(), &["downs.png has changed"]);
    assert_eq!(game.level(entity), level);
}

#[test]
fn sketches_and_maps_follow_their_files_and_a_run_leaves_its_recipe_on_its_entity() {
    let mut game = Game::new();
    std::fs::write(game.path("isle.txt"), "000\n010\n000")
        .and(std::fs::write(game.path("map.txt"), "P 0 0 1 9 5\nP 5 5 2 9 5"))
        .unwrap();
    game.app.add_observer(|failed: On<Failed>| panic!("{}", failed.error));
    let settings = Evolve::sketch("11\n11".parse().unwrap()).size(65).seed(4);
    let (isle, map) = (game.spawn::<Sketch>("isle.txt", settings), game.spawn::<Map>("map.txt", ()));
    let counts = |world: &mut World| {
        let (terrain, map) = (world.get::<Terrain>(isle)?, world.get::<Map>(map)?);
        Some((
            terrain.heightmap().width(),
            terrain.heightmap().get([32, 32]) > Some(0.0),
            terrain.report().water > 0.3,
            map.planets().len(),
        ))
    };
    update_until(&mut game.app, |world| counts(world) == Some((65, true, true, 2)));
    game.change("isle.txt", |path| std::fs::write(path, "000\n100\n000").unwrap());
    game.change("map.txt", |path| std::fs::write(path, "P 0 0 1 9 5\nP 5 5 2 9 5\nP 9 9 0 1 1").unwrap());
    update_until(&mut game.app, |world| counts(world) == Some((65, false, true, 3)));

    let world = game.app.world_mut();
    let bred =
        [world.spawn(crate::fixtures::quick(1)).id(), world.spawn(Evolve::program().size(65).generations(2)).id()];
    for entity in bred.into_iter().chain([isle]) {
        assert_eq!(game.level(entity), game.app.world().get::<Recipe>(entity).unwrap().build().unwrap());
    }
}

#[test]
fn the_sketch_that_holds_an_assets_place_in_the_settings_is_never_bred() {
    let mut game = Game::new();
    let settings = Evolve::sketch("11\n11".parse().unwrap()).size(65);
    let handle = game.app.world().resource::<Assets<Sketch>>().reserve_handle();
    let isle = game.app.world_mut().spawn((FromAsset(handle.clone()), settings.clone())).id();
    (0..3).for_each(|_| game.app.update());
    assert!(game.app.world().get::<Run>(isle).is_none());

    let sketch: Sketch = "000\n010\n000".parse().unwrap();
    game.app.world_mut().resource_mut::<Assets<Sketch>>().insert(&handle, sketch.clone()).unwrap();
    for seed in [0, 1] {
        let wanted = SketchSearch::new(Evolve::sketch(sketch.clone()).size(65).seed(seed)).unwrap().finish().unwrap();
        update_until(&mut game.app, |world| world.get::<Terrain>(isle).map(Terrain::level) == Some(&wanted.level));
        game.app.world_mut().entity_mut(isle).insert(settings.clone().seed(seed + 1));
    }
}

/// A game's `.meta` files name the loaders by their Rust paths, so those can never change.
#[test]
fn meta_files_of_version_1_still_choose_the_loaders_and_their_settings() {
    let mut game = Game::new();
    let heights: Vec<_> = (0..12_u16).flat_map(u16::to_le_bytes).collect();
    let files: [(_, &[u8], _, _); 4] = [
        ("a.r16", &heights, "HeightmapLoader", "(raw_size: Some((4, 3)))"),
        ("b.txt", b"05\n50", "SketchLoader", "(zones: Some(6))"),
        ("c.txt", b"P 0 0 1 9 5\nP 5 5 2 9 5", "MapLoader", "()"),
        ("d.ron", &std::fs::read(fixture("program.ron")).unwrap(), "RecipeLoader", "()"),
    ];
    for (name, bytes, loader, settings) in files {
        let load = format!("Load(loader: \"bevy_landrace::plugin::assets::{loader}\", settings: {settings})");
        let meta = format!("(meta_format_version: \"1.0\", asset: {load})");
        std::fs::write(game.path(name), bytes).and(std::fs::write(game.path(&format!("{name}.meta")), meta)).unwrap();
    }
    game.app.add_observer(|failed: On<Failed>| panic!("{}", failed.error));
    let heightmap = game.spawn::<Heightmap>("a.r16", ());
    let sketch = game.spawn::<Sketch>("b.txt", ());
    let (map, recipe) = (game.spawn::<Map>("c.txt", ()), game.spawn::<Recipe>("d.ron", ()));
    update_until(&mut game.app, |world| {
        world.get::<Terrain>(heightmap).is_some_and(|terrain| terrain.heightmap().width() == 4)
            && world.get::<SketchSettings>(sketch).is_some_and(|settings| settings.sketch.zones() == 6)
            && world.get::<Map>(map).is_some()
            && world.get::<Terrain>(recipe).is_some()
    });
}

#[derive(Asset, TypePath)]
struct Texture;

/// Bevy's own loader claims PNG in just this way, but is not built here.
#[derive(TypePath)]
struct TextureLoader;

impl bevy::asset::AssetLoader for TextureLoader {
    type Asset = Texture;
    type Settings = ();
    type Error = std::io::Error;

    async fn load(
        &self,
        _: &mut dyn bevy::asset::io::Reader,
        (): &(),
        _: &mut bevy::asset::LoadContext<'_>,
    ) -> std::io::Result<Texture> {
        Ok(Texture)
    }

    fn extensions(&self) -> &[&str] {
        &["png"]
    }
}

#[test]
fn a_png_is_still_a_texture_unless_it_is_asked_for_as_a_heightmap() {
    let mut game = Game::new();
    game.app.init_asset::<Texture>().register_asset_loader(TextureLoader);
    hills(20, 10, 1).write(game.path("a.png")).unwrap();
    let server = game.app.world().resource::<AssetServer>().clone();
    let (heights, untyped) = (server.load::<Heightmap>("a.png"), server.load_builder().load_untyped("a.png"));
    update_until(&mut game.app, |_| server.is_loaded(&heights) && server.is_loaded_with_dependencies(&untyped));
    let found = &game.app.world().resource::<Assets<bevy::asset::LoadedUntypedAsset>>().get(&untyped).unwrap().handle;
    assert_eq!(found.type_id(), std::any::TypeId::of::<Texture>());
}

#[test]
fn a_heightmap_asset_and_a_recipes_sample_are_read_with_the_files_beside_them() {
    let (mut game, options, mut database) = (Game::new(), ReadOptions::default(), PatchDatabase::empty());
    let floats: Vec<_> = hills(80, 41, 1).values().iter().flat_map(|height| height.to_le_bytes()).collect();
    std::fs::write(game.path("a.flt"), floats).unwrap();
    std::fs::write(game.path("a.hdr"), "ncols 80\nnrows 41\nxdim 1\nydim 2").unwrap();
    let entity = game.spawn::<Heightmap>("a.flt", ());
    assert_eq!(game.level(entity).heightmap().height(), 81);
    game.change("a.hdr", |path| std::fs::write(path, "ncols 80\nnrows 41\ncellsize 1").unwrap());
    update_until(&mut game.app, |world| world.get::<Terrain>(entity).unwrap().heightmap().height() == 41);

    let handle = game.app.world().resource::<AssetServer>().load::<HeightFile>("a.flt");
    update_until(&mut game.app, |world| world.resource::<Assets<HeightFile>>().contains(&handle));
    let file = game.app.world().resource::<Assets<HeightFile>>().get(&handle).unwrap().clone();
    database.add_file(game.path("a.flt"), &options, file).unwrap();
    let bred = PatchSearch::new(&database, crate::fixtures::quick(1)).unwrap().finish().unwrap();
    Recipe::from(bred.recipe).write(game.path("a.ron")).unwrap();
    let entity = game.spawn::<Recipe>("a.ron", ());
    assert_eq!(game.level(entity), bred.level);
}

fn note_failures(app: &mut App) -> Arc<Mutex<Vec<(Entity, String)>>> {
    let failures = Arc::new(Mutex::new(Vec::new()));
    let heard = failures.clone();
    app.add_observer(move |failed: On<Failed>| heard.lock().unwrap().push((failed.entity, failed.error.to_string())));
    failures
}

#[test]
fn an_entity_hears_once_that_its_asset_failed_even_if_that_was_long_ago() {
    let mut game = Game::new();
    let (failures, early) = (note_failures(&mut game.app), game.spawn::<Recipe>("missing.ron", ()));
    update_until(&mut game.app, |_| !failures.lock().unwrap().is_empty());
    (0..5).for_each(|_| game.app.update());
    let source = game.app.world().get::<FromAsset<Recipe>>(early).unwrap().clone();
    let late = game.app.world_mut().spawn(source).id();
    (0..5).for_each(|_| game.app.update());
    let failures = failures.lock().unwrap();
    assert_eq!(failures.iter().map(|failure| failure.0).collect::<Vec<_>>(), [early, late]);
    assert_says(&failures[1].1, &["missing.ron"]);
}

#[test]
fn a_heightmap_asset_follows_a_real_change_to_the_goal_beside_it() {
    let mut game = Game::new();
    hills(60, 60, 1).write(game.path("a.png")).unwrap();
    let entity = game.spawn::<Heightmap>("a.png", Goal::default());
    game.level(entity);
    game.app.world_mut().get_mut::<Goal>(entity).unwrap().water = 0.3;
    assert_meets(&game.level(entity), Goal::default().water(0.3));
}

/// The processor writes a `.meta` for every file, by its extension alone. Those of a PNG name the loader of textures,
/// and those of an extension that no loader claims say to ignore the file.
#[test]
fn processed_assets_load_as_the_manual_shows() {
    let (mut app, folder) = (App::new(), tempfile::tempdir().unwrap());
    let [raw, processed] = ["raw", "processed"].map(|name| folder.path().join(name));
    std::fs::create_dir(&raw).unwrap();
    ["patches.ron", "downs.png"].into_iter().for_each(|name| _ = std::fs::copy(fixture(name), raw.join(name)).unwrap());
    ["a.png", "a.landrace.png"].into_iter().for_each(|name| _ = hills(30, 20, 1).write(raw.join(name)).unwrap());
    let texts = [("isle.txt", "000\n010\n000"), ("map.txt", "P 0 0 1 9 5\nP 5 5 2 9 5"), ("bad.ron", "Recipe(")];
    texts.into_iter().for_each(|(name, text)| std::fs::write(raw.join(name), text).unwrap());
    let [file_path, processed_file_path] = [raw, processed].map(|path| path.to_str().unwrap().to_owned());
    let (mode, use_asset_processor_override) = (AssetMode::Processed, Some(true));
    let assets = AssetPlugin { file_path, processed_file_path, mode, use_asset_processor_override, ..default() };
    app.add_plugins((TaskPoolPlugin::default(), assets, MinimalLandracePlugins));
    app.init_asset::<Texture>().register_asset_loader(TextureLoader);
    let log = Box::new(FileTransactionLogFactory { file_path: folder.path().join("log") });
    app.world().resource::<AssetProcessor>().data().set_log_factory(log).unwrap();
    let (failures, server) = (note_failures(&mut app), app.world().resource::<AssetServer>().clone());
    let world = app.world_mut();
    let recipe = world.spawn(FromAsset::<Recipe>(server.load("patches.ron"))).id();
    let heightmap = world.spawn(FromAsset::<Heightmap>(server.load("a.png"))).id();
    let sketch = world.spawn(FromAsset::<Sketch>(server.load("isle.txt"))).id();
    let map = world.spawn(FromAsset::<Map>(server.load("map.txt"))).id();
    let bad = ["bad.ron", "missing.ron"].map(|name| world.spawn(FromAsset::<Recipe>(server.load(name))).id());
    let plain = server.load::<Heightmap>("a.landrace.png");
    update_until(&mut app, |world| {
        assert!(failures.lock().unwrap().iter().all(|failure| bad.contains(&failure.0)), "{failures:?}");
        [recipe, heightmap].iter().all(|&entity| world.get::<Terrain>(entity).is_some())
            && world.get::<SketchSettings>(sketch).is_some()
            && world.get::<Map>(map).is_some()
            && server.is_loaded(&plain)
            && failures.lock().unwrap().len() == 2
    });
    let expected = Recipe::read(fixture("patches.ron")).unwrap().build().unwrap();
    assert_eq!(app.world().get::<Terrain>(recipe).unwrap().level(), &expected);
    assert!(
        failures.lock().unwrap().iter().any(|failure| failure.0 == bad[0] && failure.1.contains("is not a recipe"))
    );
}

#[test]
fn edits_of_an_assets_level_wait_for_it_and_outlast_a_touch_a_clone_and_a_scene() {
    let (mut game, crater) = (Game::new(), Earthwork::crater([5.0; 2], 3.0, 1.0));
    ["a.ron", "b.ron"].into_iter().for_each(|name| _ = std::fs::copy(fixture("program.ron"), game.path(name)).unwrap());
    let original = game.spawn::<Recipe>("a.ron", ());
    game.app.world_mut().entity_mut(original).edit_terrain(crater.clone());
    game.level(original);
    let mut entity = game.app.world_mut().entity_mut(original);
    entity.get_mut::<FromAsset<Recipe>>().unwrap().set_changed();
    let saved = (entity.get::<Recipe>().unwrap().clone(), entity.get::<Report>().unwrap().clone());
    let twin = entity.clone_and_spawn();
    let restored = game.spawn::<Recipe>("b.ron", saved);
    update_until(&mut game.app, |world| world.resource::<Assets<Recipe>>().len() == 2);
    (0..5).for_each(|_| game.app.update());
    for entity in [original, twin, restored] {
        game.level(entity);
        assert_eq!(game.app.world().get::<Recipe>(entity).unwrap().earthworks(), std::slice::from_ref(&crater));
    }
}
