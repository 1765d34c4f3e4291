//! Starting runs.

use bevy::prelude::*;

use super::{Deliver, LandraceSystems, Run, component, resource};
use crate::patches::{PatchDatabase, PatchSearch, PatchSettings};
use crate::search::Search;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PatchDatabase>();
    app.add_systems(PreUpdate, start_patch_runs.in_set(LandraceSystems::Start));
}

resource!(PatchDatabase);
component!(PatchSettings);

/// Makes the components that start runs.
///
/// Settings stay on their entity. Changing or replacing them starts the run again, and the old terrain is shown until
/// the new run has one.
pub enum Evolve {}

impl Evolve {
    /// A terrain bred from the samples that the [`PatchDatabase`] resource holds when the run starts.
    pub fn patches() -> PatchSettings {
        PatchSettings::default()
    }

    /// A search of the game's own.
    pub fn search(search: impl Search<Output: Deliver>) -> Run {
        Run::new(Ok(search))
    }
}

fn start_patch_runs(
    mut commands: Commands,
    database: Res<PatchDatabase>,
    requests: Query<(Entity, &PatchSettings), Changed<PatchSettings>>,
) {
    for (entity, settings) in &requests {
        commands.entity(entity).try_insert(Run::new(PatchSearch::new(&database, settings.clone())));
    }
}
