//! The main thread's side of a run.

use bevy::ecs::entity::{ComponentCloneCtx, SourceComponent};
use bevy::prelude::*;

use super::deliver::{Deliver, Delivery};
use super::driver::{News, Pace, Task};
use super::workers::Workers;
use super::{LandraceSystems, component, draft};
use crate::error::{Error, Result};
use crate::search::{Progress, Search};

pub(super) fn plugin(app: &mut App) {
    // Being exclusive, it would count as ambiguous with every system of a game that checks for that.
    app.add_systems(PreUpdate, deliver.in_set(LandraceSystems::Deliver).ambiguous_with_all());
}

component!(Progress);

/// A search at work for its entity. Removing or replacing it, or despawning the entity, cancels the search.
///
/// It stays on the entity when the search is over, beside its last [`Progress`]. Only then is it cloned with the
/// entity: a clone of one that is under way gets a run of its own from its settings.
#[derive(Component)]
#[component(clone_behavior = Custom(clone_if_over))]
#[require(Progress)]
pub struct Run {
    task: Task<Delivery>,
    outcome: Option<Result<()>>,
}

fn clone_if_over(source: &SourceComponent, context: &mut ComponentCloneCtx) {
    if let Some(outcome) = source.read::<Run>().and_then(|run| run.outcome.clone()) {
        context.write_target_component(Run { task: Task::idle(), outcome: Some(outcome) });
    }
}

/// On an entity that has settings or an asset for which no run has started yet.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
pub(super) struct Due;

/// A run is over. It comes before [`Finished`] or [`Failed`], for what a game's observers of those should find done.
#[derive(EntityEvent)]
pub(super) struct Ended {
    pub entity: Entity,
}

/// Where a [`Run`] stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunState {
    /// It is searching.
    Running,
    /// It takes no new step until it is resumed or stepped.
    Paused,
    /// Its final result is on the entity.
    Finished,
    /// It stopped with [an error](Run::error).
    Failed,
}

/// A better result, not yet the final one, has been put on the entity. Results that come faster than frames are skipped.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Improved {
    /// The entity of the run.
    pub entity: Entity,
}

/// The final result has been put on the entity. A terrain's report says whether it meets the goal.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Finished {
    /// The entity of the run.
    pub entity: Entity,
}

/// The run could not start or go on. The entity keeps the last result that reached it.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Failed {
    /// The entity of the run.
    pub entity: Entity,
    /// Why.
    pub error: Error,
}

impl Run {
    /// A run of `search`, or one that fails at once.
    pub(super) fn new<S: Search<Output: Deliver>>(search: Result<S>) -> Self {
        Self { task: Task::new(search, Deliver::prepare), outcome: None }
    }

    /// Takes the place of the entity's run. If that is paused, so is this, also by way of settings that were refused.
    pub(super) fn restart(self, entity: &mut EntityWorldMut) {
        if let Some(old) = entity.get::<Self>().filter(|old| old.state() != RunState::Finished) {
            self.task.set_pace(old.task.pace());
        }
        entity.remove::<Due>().insert(self);
    }

    pub(super) fn is_live(&self) -> bool {
        self.outcome.is_none()
    }

    /// Stops after the step that is under way. Pausing never changes the result.
    pub fn pause(&self) {
        self.task.set_pace(Pace::Held);
    }

    /// Carries on to the end.
    pub fn resume(&self) {
        self.task.set_pace(Pace::Free);
    }

    /// Carries on for one generation, or to the next improvement, and then pauses.
    pub fn step(&self) {
        self.task.set_pace(Pace::OneGeneration);
    }

    /// Where the run stands.
    pub fn state(&self) -> RunState {
        match self.outcome {
            Some(Ok(())) => RunState::Finished,
            Some(Err(_)) => RunState::Failed,
            None if self.task.pace() == Pace::Held => RunState::Paused,
            None => RunState::Running,
        }
    }

    /// Why the run failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref()?.as_ref().err()
    }
}

/// Exclusive, so that an observer sees the result on its entity, and may despawn or restart any run.
fn deliver(world: &mut World, runs: &mut QueryState<(Entity, &Run)>) {
    let live: Vec<_> = runs.iter(world).filter(|(_, run)| run.is_live()).map(|(entity, _)| entity).collect();
    for entity in live {
        deliver_to(world, entity);
    }
}

fn deliver_to(world: &mut World, entity: Entity) -> Option<()> {
    let task = &world.get::<Run>(entity)?.task;
    let (identity, News { progress, best, outcome }) = (task.identity(), task.poll(world.get_resource::<Workers>()?));
    if let Some(mut shown) = world.get_mut::<Progress>(entity) {
        shown.set_if_neq(progress);
    }
    let is_draft = outcome != Some(Ok(()));
    let improved = best.map(|delivery| draft::deliver(world, entity, delivery, is_draft)).is_some();
    // The insertion's own observers may have ended or replaced the run.
    let mut run = world.get_mut::<Run>(entity).filter(|run| run.task.identity().ptr_eq(&identity))?;
    if outcome.is_some() {
        run.outcome.clone_from(&outcome);
        world.trigger(Ended { entity });
        world.flush();
        world.get_entity(entity).ok()?;
    }
    match outcome {
        Some(Ok(())) => world.trigger(Finished { entity }),
        Some(Err(error)) => {
            warn!("the run on {entity} failed: {error}");
            world.trigger(Failed { entity, error });
        }
        None if improved => world.trigger(Improved { entity }),
        None => {}
    }
    world.flush();
    Some(())
}
