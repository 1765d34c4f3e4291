//! Entities that follow an asset.

use bevy::asset::{AssetLoadError, AssetLoadFailedEvent, AssetServerMode, LoadState};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};

use super::assets::{self, Decode, load_if_passed_over};
use super::run::Due;
use super::starting::{self, Starter, level_plugin};
use super::{Evolve, Failed, LandraceSystems, Run, component};
use crate::error::{Error, Result};
use crate::finish::FinishSettings;
use crate::goal::Goal;
use crate::heightmap::Heightmap;
use crate::planet_wars::Map;
use crate::recipe::Recipe;
use crate::search::Stepped;
use crate::sketch::{Sketch, SketchSettings};

/// Loads [`Heightmap`], [`HeightFile`](crate::files::HeightFile), [`Recipe`], [`Sketch`] and [`Map`] assets, and keeps each
/// [`FromAsset`] entity in step with its own. It does nothing in an app that has no `AssetPlugin` yet.
///
/// A loader is chosen by the type that is asked for, as in `load::<Heightmap>("alps.png")`. None claims an extension
/// that a game's other assets have, so `load::<Image>` and untyped loads of a PNG give textures as before.
pub struct LevelAssetPlugin;

impl Plugin for LevelAssetPlugin {
    fn build(&self, app: &mut App) {
        if app.world().contains_resource::<AssetServer>() {
            app.add_plugins((assets::plugin, starting::plugin::<Goal>, starting::plugin::<FinishSettings>));
            app.add_plugins((level_plugin::<FromAsset<Heightmap>>, level_plugin::<FromAsset<Recipe>>));
            app.add_plugins((level_plugin::<FromAsset<Sketch>>, starting::plugin::<FromAsset<Map>>));
            let follow = follow.after(bevy::asset::AssetTrackingSystems).before(super::evolve::start);
            app.add_systems(PreUpdate, follow.in_set(LandraceSystems::Start));
        }
    }
}

component!(Goal);
component!(FinishSettings);

/// Makes a level on its entity when the asset has loaded, and again whenever it is reloaded.
///
/// | Asset | The entity gets |
/// |---|---|
/// | [`Recipe`] | A run that builds its terrain |
/// | [`Heightmap`] | A run that finishes it by the entity's [`FinishSettings`]. With none, it is only [fitted](Goal::fit) to the entity's [`Goal`] or the default one. A change to either starts it again |
/// | [`Sketch`] | A run with the entity's [`SketchSettings`] but this sketch, or with the default ones |
/// | [`Map`] | The map |
///
/// If it cannot be loaded, the entity gets [`Failed`] and keeps the level that it has.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[type_path = "bevy_landrace"]
pub struct FromAsset<A: LevelAsset>(pub Handle<A>);

/// The assets that [`FromAsset`] can follow. No other crate can add one.
pub trait LevelAsset: Asset + Clone + LevelSource {}

impl<A: Asset + Clone + LevelSource> LevelAsset for A {}

/// Public only so that it can be a bound: it cannot be named from outside.
pub trait LevelSource: Decode + std::fmt::Debug + PartialEq {
    fn apply(self, entity: &mut EntityWorldMut);
}

impl LevelSource for Recipe {
    fn apply(self, entity: &mut EntityWorldMut) {
        Evolve::recipe(self).restart(entity);
    }
}

impl LevelSource for Heightmap {
    fn apply(self, entity: &mut EntityWorldMut) {
        finishing(self, entity.get(), entity.get()).restart(entity);
    }
}

fn finishing(heightmap: Heightmap, settings: Option<&FinishSettings>, goal: Option<&Goal>) -> Run {
    let goal = goal.copied().unwrap_or_default();
    match settings {
        Some(settings) => Evolve::heightmap(heightmap, settings.clone()),
        None => Evolve::search(Stepped::new(move || goal.fit(heightmap.clone()).map(Some))),
    }
}

impl LevelSource for Sketch {
    fn apply(self, entity: &mut EntityWorldMut) {
        let mut settings = entity.get().cloned().unwrap_or_else(|| SketchSettings::new(self.clone()));
        settings.sketch = self;
        entity.insert(settings);
    }
}

impl LevelSource for Map {
    fn apply(self, entity: &mut EntityWorldMut) {
        entity.insert(self);
    }
}

/// One system for all four, since each system in a chain costs a frame a hand-over between threads.
fn follow(
    mut commands: Commands,
    mut all: (Followers<Heightmap>, Followers<Recipe>, Followers<Sketch>, Followers<Map>),
    (all_settings, goals): (Starter<FinishSettings>, Starter<Goal>),
    beside: Query<(Option<&FinishSettings>, Option<&Goal>), (With<FromAsset<Heightmap>>, Without<Due>)>,
) {
    let finish_again = |entity| {
        let (source, (settings, goal)) = (all.0.entities.get(entity).ok()?.1, beside.get(entity).ok()?);
        Some(finishing(all.0.assets.get(&source.0)?.clone(), settings, goal))
    };
    all_settings.start(&mut commands, |entity, _| finish_again(entity));
    goals.start(&mut commands, |entity, _| beside.get(entity).ok()?.0.is_none().then(|| finish_again(entity))?);
    all.0.follow(&mut commands);
    all.1.follow(&mut commands);
    all.2.follow(&mut commands);
    all.3.follow(&mut commands);
}

#[derive(SystemParam)]
struct Followers<'w, 's, A: LevelAsset> {
    server: Res<'w, AssetServer>,
    assets: Res<'w, Assets<A>>,
    changes: MessageReader<'w, 's, AssetEvent<A>>,
    failures: MessageReader<'w, 's, AssetLoadFailedEvent<A>>,
    entities: Query<'w, 's, (Entity, &'static FromAsset<A>)>,
    starter: Starter<'w, 's, FromAsset<A>>,
    /// Those from a scene, which need their asset only if it changes after it has loaded.
    restored: Local<'s, Vec<Entity>>,
    /// Of files that the asset processor may have passed over, each with whether the server has refused it.
    own_loads: Local<'s, Vec<(AssetId<A>, bool, Task<Option<Result<A>>>)>>,
}

impl<A: LevelAsset> Followers<'_, '_, A> {
    fn follow(&mut self, commands: &mut Commands) {
        self.collect_own_loads(commands);
        let (changes, failures): (Vec<_>, Vec<_>) = (self.changes.read().collect(), self.failures.read().collect());
        let renewed = self.starter.renewed(commands);
        self.restored
            .retain(|&entity| self.entities.contains(entity) && renewed.iter().all(|new| new.entity != entity));
        self.restored.extend(renewed.iter().filter(|new| new.has_its_level).map(|new| new.entity));
        for (entity, source) in &self.entities {
            let (id, asset) = (source.0.id(), self.assets.get(&source.0));
            let is_new = renewed.iter().any(|new| new.entity == entity && !new.has_its_level);
            let has_loaded = changes.iter().any(|change| change.is_added(id)) && !self.restored.contains(&entity);
            let is_due = is_new || has_loaded || changes.iter().any(|change| change.is_modified(id));
            if let Some(asset) = asset.filter(|_| is_due).cloned() {
                commands.entity(entity).queue_silenced(|mut entity: EntityWorldMut| asset.apply(&mut entity));
            }
            // A load may have failed before the entity began to follow it.
            let is_lacking = is_new && asset.is_none();
            if !is_lacking && failures.iter().all(|failure| failure.id != id) {
                continue;
            }
            // What it has is then no longer the asset's level, so it needs the asset if that is ever mended.
            self.restored.retain(|&other| other != entity);
            let Some(path) = self.server.get_path(id).map(|path| path.clone_owned()) else { continue };
            let is_processed = self.server.mode() == AssetServerMode::Processed;
            let was_refused = match self.server.load_state(id) {
                LoadState::Failed(error) => match *error {
                    AssetLoadError::CannotLoadIgnoredAsset { .. } if is_processed => true,
                    _ => {
                        fail(commands, entity, Error::file(path.path(), error));
                        continue;
                    }
                },
                _ => false,
            };
            if is_processed && self.own_loads.iter().all(|load| (load.0, load.1) != (id, was_refused)) {
                let load = load_if_passed_over(self.server.clone(), path, was_refused);
                self.own_loads.push((id, was_refused, IoTaskPool::get().spawn(load)));
            }
        }
    }

    fn collect_own_loads(&mut self, commands: &mut Commands) {
        self.own_loads.retain_mut(|&mut (id, _, ref mut task)| {
            let Some(outcome) = check_ready(task) else { return true };
            match outcome {
                Some(Ok(asset)) => {
                    commands.queue(move |world: &mut World| _ = world.resource_mut::<Assets<A>>().insert(id, asset))
                }
                Some(Err(error)) => {
                    let followers = self.entities.iter().filter(|(_, source)| source.0.id() == id);
                    followers.for_each(|(entity, _)| fail(commands, entity, error.clone()));
                }
                None => {}
            }
            false
        });
    }
}

fn fail(commands: &mut Commands, entity: Entity, error: Error) {
    commands.entity(entity).try_remove::<Due>();
    commands.trigger(Failed { entity, error });
}
