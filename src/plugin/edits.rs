//! Changing a terrain's ground while the game runs.

mod making;
mod measuring;

use bevy::prelude::*;
#[cfg(feature = "avian")]
pub(crate) use making::GroundMoved;
pub use making::{EditRefused, EditTerrain, Edited};
pub use measuring::{Editable, Measured};

use super::LandraceSystems;
use super::run::Ended;
use super::terrain::Terrain;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<Terrain, measuring::Jobs>();
    app.add_observer(|on: On<Ended>, mut commands: Commands| {
        _ = commands.entity(on.entity).queue_silenced(making::catch_up)
    });
    let systems = (making::catch_up_all, measuring::keep_up).chain();
    app.add_systems(PreUpdate, systems.in_set(LandraceSystems::Measure));
}
