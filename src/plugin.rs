//! Runs, terrains and Planet Wars matches as entities. Nothing here needs a GPU or a window.

mod assets;
mod battlefields;
mod deliver;
mod driver;
mod evolve;
mod from_asset;
mod matches;
mod placed;
mod planets;
mod run;
#[cfg(feature = "avian")]
mod shape;
mod terrain;
mod workers;

pub use assets::{LevelAssetPlugin, SketchOptions};
use bevy::prelude::*;
pub use deliver::{Deliver, Delivery};
#[cfg(feature = "editor")]
pub(crate) use driver::{Pace, Task};
pub use evolve::Evolve;
pub use from_asset::{FromAsset, LevelAsset};
pub use matches::{Match, MatchEnded, MatchPlugin, Seat, TurnPlayed};
pub use placed::{Ground, PlacedTerrain, Ribbon};
pub use planets::{PlanetEntities, PlanetNumber};
pub use run::{Failed, Finished, Improved, Run, RunState};
#[cfg(feature = "avian")]
pub(crate) use shape::heightfield;
pub use terrain::Terrain;
pub use workers::{Pending, Workers};

/// Starts runs, and brings their results into the world.
pub struct RunPlugin;

impl Plugin for RunPlugin {
    fn build(&self, app: &mut App) {
        app.configure_sets(
            PreUpdate,
            (
                LandraceSystems::Start,
                LandraceSystems::Deliver,
                LandraceSystems::Colliders,
                LandraceSystems::Play,
                LandraceSystems::Planets,
            )
                .chain(),
        );
        app.add_plugins((workers::plugin, evolve::plugin, battlefields::plugin, run::plugin, planets::plugin));
    }
}

/// The crate's systems, for a game to order its own against.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LandraceSystems {
    /// In `PreUpdate`: gives a [`Run`] to each entity whose settings or [asset](FromAsset) are new or changed.
    Start,
    /// In `PreUpdate`, after `Start`: updates [`Progress`](crate::Progress) and [`Terrain`], and triggers the events.
    Deliver,
    /// In `PreUpdate`, after `Deliver`: keeps colliders in step with terrains and anchors.
    Colliders,
    /// In `PreUpdate`, after `Colliders`: plays the turns of each [`Match`].
    Play,
    /// In `PreUpdate`, after `Play`: brings planet entities into line with their maps.
    Planets,
    /// In `PostUpdate`, before transforms and visibility are worked out: gives terrains their meshes.
    Mesh,
}

/// Makes a type from the Bevy-free layers a component.
macro_rules! component {
    ($type:ty) => {
        impl bevy::ecs::component::Component for $type {
            const STORAGE_TYPE: bevy::ecs::component::StorageType = bevy::ecs::component::StorageType::Table;
            type Mutability = bevy::ecs::component::Mutable;
        }
    };
}
pub(crate) use component;

/// Makes a type from the Bevy-free layers a resource, as Bevy's derive would.
macro_rules! resource {
    ($type:ty) => {
        impl bevy::ecs::component::Component for $type {
            const STORAGE_TYPE: bevy::ecs::component::StorageType = bevy::ecs::component::StorageType::SparseSet;
            type Mutability = bevy::ecs::component::Mutable;

            fn register_required_components(
                id: bevy::ecs::component::ComponentId,
                required: &mut bevy::ecs::component::RequiredComponentsRegistrator,
            ) {
                required.register_required(move || bevy::ecs::resource::IsResource::new(id));
            }
        }

        impl bevy::ecs::resource::Resource for $type {}
    };
}
use resource;
