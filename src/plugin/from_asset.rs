//! Entities that follow an asset.

use bevy::asset::AssetLoadFailedEvent;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Evolve, Failed, LandraceSystems, component};
use crate::error::Error;
use crate::finish::FinishSettings;
use crate::goal::Goal;
use crate::heightmap::Heightmap;
use crate::planet_wars::Map;
use crate::recipe::Recipe;
use crate::search::Stepped;
use crate::sketch::{Sketch, SketchSettings};

pub(super) fn plugin(app: &mut App) {
    let follow = follow.after(bevy::asset::AssetTrackingSystems).before(super::evolve::start);
    app.add_systems(PreUpdate, follow.in_set(LandraceSystems::Start));
}

component!(Goal);
component!(FinishSettings);

/// Makes a level on its entity when the asset has loaded, and again whenever it is reloaded.
///
/// | Asset | The entity gets |
/// |---|---|
/// | [`Recipe`] | A run that builds its terrain |
/// | [`Heightmap`] | A run that finishes it by the entity's [`FinishSettings`]. With none, it is only [fitted](Goal::fit) to the entity's [`Goal`] or the default one |
/// | [`Sketch`] | A run with the entity's [`SketchSettings`] but this sketch, or with the default ones |
/// | [`Map`] | The map |
///
/// If it cannot be loaded, the entity gets [`Failed`] and keeps the level that it has.
#[derive(Component, Clone, Debug)]
pub struct FromAsset<A: LevelAsset>(pub Handle<A>);

/// The assets that [`FromAsset`] can follow. No other crate can add one.
pub trait LevelAsset: Asset + Clone + LevelSource {}

impl<A: Asset + Clone + LevelSource> LevelAsset for A {}

/// Public only so that it can be a bound: it cannot be named from outside.
pub trait LevelSource {
    fn apply(self, entity: &mut EntityWorldMut);
}

impl LevelSource for Recipe {
    fn apply(self, entity: &mut EntityWorldMut) {
        entity.insert(Evolve::recipe(self));
    }
}

impl LevelSource for Heightmap {
    fn apply(self, entity: &mut EntityWorldMut) {
        if let Some(settings) = entity.get::<FinishSettings>().cloned() {
            entity.insert(Evolve::heightmap(self, settings));
            return;
        }
        let goal = entity.get::<Goal>().copied().unwrap_or_default();
        entity.insert(Evolve::search(Stepped::new(move || goal.fit(self.clone()).map(Some))));
    }
}

impl LevelSource for Sketch {
    fn apply(self, entity: &mut EntityWorldMut) {
        match entity.get_mut::<SketchSettings>() {
            Some(mut settings) => settings.sketch = self,
            None => _ = entity.insert(SketchSettings::new(self)),
        }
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
) {
    all.0.follow(&mut commands);
    all.1.follow(&mut commands);
    all.2.follow(&mut commands);
    all.3.follow(&mut commands);
}

#[derive(SystemParam)]
struct Followers<'w, 's, A: LevelAsset> {
    assets: Res<'w, Assets<A>>,
    changes: MessageReader<'w, 's, AssetEvent<A>>,
    failures: MessageReader<'w, 's, AssetLoadFailedEvent<A>>,
    entities: Query<'w, 's, (Entity, Ref<'static, FromAsset<A>>)>,
}

impl<A: LevelAsset> Followers<'_, '_, A> {
    fn follow(&mut self, commands: &mut Commands) {
        let (changes, failures): (Vec<_>, Vec<_>) = (self.changes.read().collect(), self.failures.read().collect());
        for (entity, source) in &self.entities {
            let id = source.0.id();
            let is_due =
                source.is_changed() || changes.iter().any(|change| change.is_added(id) || change.is_modified(id));
            if let Some(asset) = self.assets.get(id).filter(|_| is_due).cloned() {
                commands.entity(entity).queue_silenced(|mut entity: EntityWorldMut| asset.apply(&mut entity));
            }
            if let Some(failure) = failures.iter().find(|failure| failure.id == id) {
                commands.trigger(Failed { entity, error: Error::file(failure.path.path(), &failure.error) });
            }
        }
    }
}
