//! What a game asks to see beyond a terrain's rim.

use bevy::prelude::*;

/// On a terrain's entity, draws a world that carries on from its rim. It is scenery: nothing collides with it, and no
/// query or ray finds it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_landrace::render"]
#[non_exhaustive]
pub struct Surroundings {
    /// Whether the land falls to a sea on every side.
    pub is_sea: bool,
    /// Whether a line marks the rim and all beyond it is duller, so that a player can see where the level ends.
    pub is_outlined: bool,
}

impl Surroundings {
    /// Land rises to distant ranges. Where the rim is under the sea, the sea goes on.
    pub fn ranges() -> Self {
        Self::default()
    }

    /// The level is an island. If it has no sea, one is drawn below its lowest ground.
    pub fn sea() -> Self {
        Self { is_sea: true, ..default() }
    }

    /// Has the rim [marked](Self::is_outlined).
    pub fn outlined(self) -> Self {
        Self { is_outlined: true, ..self }
    }
}
