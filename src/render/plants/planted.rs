//! What a game can learn of the entities that draw plants.

use bevy::prelude::*;

/// On each child of a terrain that draws plants.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub struct Planted {
    /// The place of their rule in [`Plants::on_level`](super::Plants::on_level).
    pub rule: usize,
    /// How many it draws: up to 32 of a species, or one of the game's own.
    pub count: usize,
}
