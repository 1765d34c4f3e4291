//! When settings start a run, and when they leave the one that there is.

use std::fmt::Debug;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::draft::Draft;
use super::run::Run;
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

#[derive(SystemParam)]
pub(super) struct Starter<'w, 's, S: Settings> {
    touched: Query<'w, 's, (Entity, &'static S, Option<&'static Started<S>>, Has<Run>), Changed<S>>,
    from_scenes: Query<'w, 's, (), FromScene>,
}

impl<S: Settings> Starter<'_, '_, S> {
    /// Gives each entity whose settings are new the run that `run_of` makes of them, if that makes one.
    pub fn start(&self, commands: &mut Commands, run_of: impl Fn(Entity, &S) -> Option<Run>) {
        for (entity, settings, started, has_run) in &self.touched {
            let started_on = started.filter(|started| are_same(&started.0, settings)).map(|started| started.1);
            if started_on == Some(entity) {
                continue;
            }
            let mut target = commands.entity(entity);
            target.try_insert(Started(settings.clone(), entity));
            // Only a run that is over is cloned with its entity.
            let has_its_level = (started_on.is_some() && has_run) || self.from_scenes.contains(entity);
            if let Some(run) = parallel::alone(|| (!has_its_level).then(|| run_of(entity, settings))).flatten() {
                target.queue_silenced(|mut entity: EntityWorldMut| run.restart(&mut entity));
            }
        }
    }
}

/// Settings with a NaN in them do not even equal themselves.
fn are_same<S: Settings>(one: &S, other: &S) -> bool {
    one == other || (*one != one.clone() && format!("{one:?}") == format!("{other:?}"))
}
