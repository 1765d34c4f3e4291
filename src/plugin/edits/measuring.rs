//! The workers' side of editing: they copy a level beforehand, and measure it afterwards.

use std::sync::Arc;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;

use crate::battlefield::{Battlefield, Judge};
use crate::earthworks::Earthwork;
use crate::error::Result;
use crate::goal::{Findings, Level};
use crate::heightmap::Window;
use crate::plugin::draft::Draft;
use crate::plugin::reports;
use crate::plugin::terrain::{GroundState, Terrain};
use crate::plugin::workers::{Pending, Workers};
use crate::recipe::Recipe;
use crate::steps::pause;

/// While edits keep coming, the pause after a measurement is so many times as long as that took, and at most so long.
const REST_PER_COST: u32 = 4;
const LONGEST_REST: Duration = Duration::from_millis(500);

/// Has the workers get a terrain ready for [edits](super::EditTerrain), so that the first is as quick as the rest.
///
/// Spawn it with the settings. The terrain then keeps a second copy of its level and the vertices of its meshes, and
/// its collider is split into children. An edit inserts it if it is missing, and does that work on the main thread.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace"]
pub struct Editable;

/// An edited terrain has been measured again. Its report, its sites and any battlefield are those of the ground as it
/// was when that began. If there have been [edits since](Terrain::is_measured), another follows.
#[derive(EntityEvent, Clone, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// The entity of the terrain.
    pub entity: Entity,
    /// Where the accessible area has changed.
    #[cfg_attr(not(feature = "render"), expect(dead_code, reason = "only meshes need it"))]
    pub(crate) rejoined: Vec<Window>,
}

/// Each job is kept with the ground that it is for. One that has failed is kept too, so that it is not tried again.
#[derive(Component, Default)]
pub(super) struct Jobs {
    copying: Option<(GroundState, Pending<Level>)>,
    measuring: Option<(GroundState, Option<Pending<Result<Measurement>>>)>,
    rests_until: Option<Instant>,
}

struct Measurement {
    took: Duration,
    level: Arc<Level>,
    findings: Findings,
    battlefield: Option<Battlefield>,
    rejoined: Vec<Window>,
}

async fn measure(before: Arc<Level>, earthworks: Vec<Earthwork>, judge: Option<Judge>) -> Result<Measurement> {
    let started = Instant::now();
    let level = Level::clone(&before).edited_in_steps(&earthworks).await;
    let (level, battlefield) = match judge {
        Some(judge) => judge.measure(level).await.map(|(level, battlefield)| (level, Some(battlefield)))?,
        None => (level, None),
    };
    pause().await;
    let (findings, rejoined) = (level.findings(), level.accessible_differs(&before));
    Ok(Measurement { took: started.elapsed(), level: Arc::new(level), findings, battlefield, rejoined })
}

pub(super) fn keep_up(
    mut commands: Commands,
    workers: Res<Workers>,
    mut terrains: Query<(Entity, &mut Terrain, &mut Jobs, Option<&Recipe>, Has<Editable>), Without<Draft>>,
) {
    for (entity, mut terrain, mut jobs, recipe, is_editable) in &mut terrains {
        let state = terrain.state();
        jobs.copying.take_if(|job| job.0 != state);
        match &jobs.copying {
            Some((_, job)) => {
                // The heights stay as they are, so nothing that watches the terrain need hear of it.
                job.take().into_iter().flatten().for_each(|copy| terrain.bypass_change_detection().take_copy(copy));
            }
            None if is_editable && terrain.shares_its_level() => {
                let level = terrain.snapshot().0.clone();
                let copy = move || {
                    level.settle_layers();
                    Level::clone(&level)
                };
                jobs.copying = Some((state, workers.spawn(copy)));
            }
            None => {}
        }

        jobs.measuring.take_if(|job| terrain.changed_since(job.0).is_none());
        if let Some((of, job @ Some(_))) = &mut jobs.measuring {
            let Some(outcome) = job.as_ref().and_then(Pending::take) else { continue };
            *job = None;
            match outcome.flatten() {
                Ok(Measurement { took, mut level, mut findings, battlefield, rejoined }) => {
                    terrain.adopt(*of, &mut level, &mut findings);
                    jobs.measuring = None;
                    jobs.rests_until = Some(Instant::now() + LONGEST_REST.min(REST_PER_COST * took));
                    workers.discard((level, findings));
                    let mut target = commands.entity(entity);
                    target.queue_silenced(reports::copy);
                    battlefield.into_iter().for_each(|battlefield| _ = target.try_insert(battlefield));
                    commands.trigger(Measured { entity, rejoined });
                }
                Err(error) => error!("the edited terrain on {entity} could not be measured: {error}"),
            }
        }
        let has_failed = jobs.measuring.as_ref().is_some_and(|job| job.0 == state);
        if !terrain.is_measured() && !has_failed && jobs.rests_until.is_none_or(|until| Instant::now() >= until) {
            let judge = if let Some(Recipe::Battlefield(recipe)) = recipe { Some(recipe.judge()) } else { None };
            let work = measure(terrain.snapshot().0.clone(), terrain.unmeasured(), judge);
            jobs.measuring = Some((state, Some(workers.spawn_in_steps(work))));
        }
    }
}
