//! Keeps a copy of each terrain's report beside it, where inspectors and change detection can see it.

use bevy::prelude::*;

use super::terrain::Terrain;
use super::{LandraceSystems, component};
use crate::goal::Report;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|on: On<Insert, Terrain>, mut commands: Commands| {
        _ = commands.entity(on.entity).queue_silenced(copy)
    });
    app.add_observer(|on: On<Remove, Terrain>, mut commands: Commands| {
        _ = commands.entity(on.entity).try_remove::<Report>()
    });
    app.add_systems(PreUpdate, follow_assignments.in_set(LandraceSystems::Start));
}

component!(Report);

pub(super) fn copy(mut entity: EntityWorldMut) {
    let report = entity.get::<Terrain>().map(Terrain::report);
    if let Some(report) = report.filter(|&report| entity.get() != Some(report)).cloned() {
        entity.insert(report);
    }
}

/// A terrain that is assigned to, and not inserted, tells no observer.
fn follow_assignments(mut commands: Commands, terrains: Query<Entity, Changed<Terrain>>) {
    terrains.iter().for_each(|entity| _ = commands.entity(entity).queue_silenced(copy));
}
