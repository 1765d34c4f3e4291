//! When settings start a run, and when they leave the one that there is.

use std::fmt::Debug;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::draft::Draft;
use super::run::{Due, Run};
use super::terrain::Terrain;
use crate::goal::Report;
use crate::parallel;
use crate::recipe::Recipe;

/// A component that says how a level is to be made.
pub(super) trait Settings: Component + Clone + Debug + PartialEq {}

impl<S: Component + Clone + Debug + PartialEq> Settings for S {}

/// An entity whose finished level was saved in a scene. A terrain is not saved, but its recipe and its report are.
pub(super) type FromScene = (With<Recipe>, With<Report>, Without<Terrain>, Without<Draft>, Without<Run>);

/// The settings that were last acted on, and the entity that had them, which is another in a clone.
#[derive(Component, Clone)]
struct Started<S: Settings>(S, Entity);

/// Makes settings that are inserted anew start their run again, even if they are the same.
pub(super) fn plugin<S: Settings>(app: &mut App) {
    app.add_observer(|old: On<Discard, S>, mut commands: Commands| {
        _ = commands.entity(old.entity).try_remove::<Started<S>>()
    });
}

/// The same for settings that make a level by themselves, which is [`Due`] from when they are inserted.
pub(super) fn level_plugin<S: Settings>(app: &mut App) {
    app.add_plugins(plugin::<S>);
    app.add_observer(|new: On<Insert, S>, mut commands: Commands| _ = commands.entity(new.entity).try_insert(Due));
    app.add_observer(|old: On<Remove, S>, mut commands: Commands| _ = commands.entity(old.entity).try_remove::<Due>());
}

/// An entity whose settings are other than they were, or have been inserted anew.
pub(super) struct Renewed<'a, S> {
    pub entity: Entity,
    pub settings: &'a S,
    /// Whether it is a clone or from a scene, and has brought along the level of these settings.
    pub has_its_level: bool,
}

#[derive(SystemParam)]
pub(super) struct Starter<'w, 's, S: Settings> {
    touched: Query<'w, 's, (Entity, &'static S, Option<&'static Started<S>>, Has<Run>), Changed<S>>,
    from_scenes: Query<'w, 's, (), FromScene>,
}

impl<S: Settings> Starter<'_, '_, S> {
    /// Each is given once.
    pub fn renewed(&self, commands: &mut Commands) -> Vec<Renewed<'_, S>> {
        let mut renewed = Vec::new();
        for (entity, settings, started, has_run) in &self.touched {
            let started_on = started.filter(|started| are_same(&started.0, settings)).map(|started| started.1);
            if started_on == Some(entity) {
                continue;
            }
            // Only a run that is over is cloned with its entity.
            let has_its_level = (started_on.is_some() && has_run) || self.from_scenes.contains(entity);
            commands.entity(entity).try_insert(Started(settings.clone(), entity));
            if has_its_level {
                commands.entity(entity).try_remove::<Due>();
            }
            renewed.push(Renewed { entity, settings, has_its_level });
        }
        renewed
    }

    /// Gives each entity whose settings are new the run that `run_of` makes of them, if that makes one.
    pub fn start(&self, commands: &mut Commands, run_of: impl Fn(Entity, &S) -> Option<Run>) {
        for Renewed { entity, settings, .. } in self.renewed(commands).into_iter().filter(|new| !new.has_its_level) {
            if let Some(run) = parallel::alone(|| run_of(entity, settings)) {
                commands.entity(entity).queue_silenced(|mut entity: EntityWorldMut| run.restart(&mut entity));
            }
        }
    }
}

/// Settings with a NaN in them do not even equal themselves.
fn are_same<S: Settings>(one: &S, other: &S) -> bool {
    one == other || (*one != one.clone() && format!("{one:?}") == format!("{other:?}"))
}
