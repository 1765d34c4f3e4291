//! Runs, terrains and Planet Wars matches as entities. Nothing here needs a GPU or a window.

mod assets;
mod battlefields;
#[cfg(any(feature = "render", feature = "avian"))]
pub(crate) mod children;
mod deliver;
mod draft;
mod driver;
mod edits;
mod evolve;
mod from_asset;
mod matches;
mod placed;
mod planets;
mod ray_cast;
mod reflection;
mod reports;
mod run;
#[cfg(feature = "avian")]
mod shape;
mod starting;
mod terrain;
mod workers;

pub use assets::SketchOptions;
use bevy::prelude::*;
pub use deliver::{Deliver, Delivery};
pub use draft::Draft;
#[cfg(feature = "editor")]
pub(crate) use driver::{Pace, Task};
#[cfg(feature = "avian")]
pub(crate) use edits::GroundMoved;
pub use edits::{EditRefused, EditTerrain, Editable, Edited, Measured};
pub use evolve::Evolve;
pub use from_asset::{FromAsset, LevelAsset, LevelAssetPlugin};
pub use matches::{Match, MatchEnded, MatchPlugin, Seat, TurnPlayed};
pub use placed::{Ground, PlacedTerrain, Ribbon};
pub use planets::{PlanetEntities, PlanetNumber};
pub use ray_cast::{GroundHit, GroundRayCast};
#[cfg(feature = "render")]
pub(crate) use reflection::register_with_default;
pub use run::{Failed, Finished, Improved, Run, RunState};
#[cfg(feature = "avian")]
pub(crate) use shape::shape_of;
#[cfg(any(feature = "render", feature = "avian"))]
pub(crate) use terrain::GroundState;
pub use terrain::Terrain;
#[cfg(feature = "render")]
pub(crate) use workers::Promised;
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
                LandraceSystems::Measure,
                LandraceSystems::Colliders,
                LandraceSystems::Play,
                LandraceSystems::Planets,
            )
                .chain(),
        );
        app.add_plugins((workers::plugin, evolve::plugin, battlefields::plugin, run::plugin, planets::plugin));
        app.add_plugins((draft::plugin, reports::plugin, edits::plugin, reflection::plugin));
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
    /// In `PreUpdate`, after `Measure`: keeps colliders in step with terrains and anchors.
    Colliders,
    /// In `PreUpdate`, after `Colliders`: plays the turns of each [`Match`].
    Play,
    /// In `PreUpdate`, after `Play`: brings planet entities into line with their maps.
    Planets,
    /// In `PostUpdate`, before transforms and visibility are worked out: gives terrains their meshes.
    Mesh,
    /// In `PreUpdate`, after `Deliver`: brings edited terrains their new reports, and triggers [`Measured`].
    Measure,
    /// In `PreUpdate`, after Bevy's `InputSystems`: takes away the input that is meant for the evolution panel. A game
    /// that reads input in `PreUpdate` should do so after it.
    PanelInput,
}

/// Makes a type from the Bevy-free layers a component.
macro_rules! component {
    ($type:ty) => {
        impl bevy::ecs::component::Component for $type {
            const STORAGE_TYPE: bevy::ecs::component::StorageType = bevy::ecs::component::StorageType::Table;
            type Mutability = bevy::ecs::component::Mutable;

            fn clone_behavior() -> bevy::ecs::component::ComponentCloneBehavior {
                bevy::ecs::component::ComponentCloneBehavior::clone::<Self>()
            }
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
