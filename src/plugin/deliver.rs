//! What the results of searches become on their entities.

use bevy::prelude::*;

use super::Terrain;
use crate::goal::Level;
use crate::patches::BredPatches;
use crate::planet_wars::BredPlanets;
use crate::programs::{BredProgram, Endless};
use crate::recipe::Recipe;
use crate::sketch::BredSketch;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(displace::<Terrain, Endless>).add_observer(displace::<Endless, Terrain>);
}

/// An entity has one kind of ground.
fn displace<New: Component, Old: Component>(added: On<Add, New>, mut commands: Commands) {
    commands.entity(added.entity).try_remove::<Old>();
}

/// A search's output as it is put on its entity. Every component is one, and a [`Level`] becomes a [`Terrain`].
pub trait Deliver: Send + 'static {
    /// What is inserted. This is called off the main thread.
    fn into_bundle(self) -> impl Bundle;
}

impl<C: Component> Deliver for C {
    fn into_bundle(self) -> impl Bundle {
        self
    }
}

impl Deliver for Level {
    fn into_bundle(self) -> impl Bundle {
        Terrain::prepared(self)
    }
}

impl Deliver for BredPatches {
    fn into_bundle(self) -> impl Bundle {
        (self.level.into_bundle(), Recipe::from(self.recipe))
    }
}

impl Deliver for BredProgram {
    fn into_bundle(self) -> impl Bundle {
        (self.level.into_bundle(), Recipe::from(self.recipe), self.program, self.front)
    }
}

impl Deliver for BredSketch {
    fn into_bundle(self) -> impl Bundle {
        (self.level.into_bundle(), Recipe::from(self.recipe))
    }
}

impl Deliver for BredPlanets {
    fn into_bundle(self) -> impl Bundle {
        (self.map, self.front)
    }
}

/// A result that is ready for the main thread.
pub(super) type Delivery = Box<dyn FnOnce(&mut EntityWorldMut) + Send>;

pub(super) fn delivery(output: impl Deliver) -> Delivery {
    inserting(output.into_bundle())
}

/// Endless ground takes the place of its home view's terrain.
pub(super) fn program_delivery(bred: BredProgram) -> Delivery {
    match bred.endless {
        Some(ground) => inserting((ground, Recipe::from(bred.recipe), bred.program, bred.front)),
        None => delivery(bred),
    }
}

fn inserting(bundle: impl Bundle) -> Delivery {
    Box::new(|entity| _ = entity.insert(bundle))
}
