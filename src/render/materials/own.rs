//! A game's own materials.

use std::sync::Arc;

use bevy::prelude::*;

/// Gives an entity a material, whatever its type.
pub(in crate::render) type Dress = Arc<dyn Fn(&mut EntityCommands) + Send + Sync>;

pub(in crate::render) fn dress<M: Material>(material: Handle<M>) -> Dress {
    Arc::new(move |part| _ = part.insert(MeshMaterial3d(material.clone())))
}

/// On a terrain's entity, draws it with materials of the game's own, of any type. Its meshes then do not morph.
///
/// | Attribute of the ground's meshes | Holds |
/// |---|---|
/// | Colour | The palette's blend and the overlay, which a plain `StandardMaterial` shows as it is |
/// | UV 0 | 1 where the ground is accessible, and 1 where it is walkable |
/// | UV 1 | Its height above the sea, and how far it lies below its surroundings, as shares of the map's side |
/// | [`ATTRIBUTE_COVERS`](crate::render::ATTRIBUTE_COVERS) | The weight of each cover |
///
/// | Attribute of the water's meshes | Holds |
/// |---|---|
/// | Colour | That of shallow water, with an alpha of 0.25 |
/// | UV 0 | The current along x and z, in metres a second |
/// | UV 1 | The depth, which is 0 at the shore, and 1 for a river or a lake or 0 for the sea |
#[derive(Component, Clone)]
pub struct OwnMaterial {
    pub(super) ground: Dress,
    pub(super) water: Option<Dress>,
}

impl OwnMaterial {
    /// For the ground, the rim and the surroundings. The water keeps the crate's material.
    pub fn new<M: Material>(ground: Handle<M>) -> Self {
        Self { ground: dress(ground), water: None }
    }

    /// For the water too.
    pub fn water<M: Material>(self, water: Handle<M>) -> Self {
        Self { water: Some(dress(water)), ..self }
    }
}
