//! What the results of searches become on their entities.

use bevy::prelude::*;

use super::terrain::Terrain;
use crate::battlefield::Battlefield;
use crate::error::Result;
use crate::goal::Level;
use crate::patches::BredPatches;
use crate::planet_wars::BredPlanets;
use crate::programs::{BredProgram, Endless, Program, ProgramFront};
use crate::recipe::{Rebuild, Recipe};
use crate::search::{Progress, Search, Step};
use crate::shapes::BredShape;
use crate::sketch::BredSketch;

/// A search's output that can be put on its entity. A component is inserted, and a [`Level`] becomes a [`Terrain`].
pub trait Deliver: Send + 'static {
    /// Does any slow part, off the main thread, and gives what is then done to the entity.
    fn prepare(self) -> Delivery;
}

/// A change to the entity of a run.
pub type Delivery = Box<dyn FnOnce(&mut EntityWorldMut) + Send>;

/// Inserts `bundle`, and takes away what an earlier run has left that would be untrue of it.
pub(super) fn replacing<Stale: Bundle>(bundle: impl Bundle) -> Delivery {
    Box::new(|entity| {
        // An observer of the removal may despawn the entity.
        if !entity.remove::<Stale>().is_despawned() {
            entity.insert(bundle);
        }
    })
}

impl<C: Component> Deliver for C {
    fn prepare(self) -> Delivery {
        Box::new(|entity| _ = entity.insert(self))
    }
}

impl Deliver for Level {
    fn prepare(self) -> Delivery {
        replacing::<(Endless, Recipe, Program, ProgramFront, Battlefield)>(Terrain::prepared(self))
    }
}

impl Deliver for BredPatches {
    fn prepare(self) -> Delivery {
        Built(self.level, self.recipe.into()).prepare()
    }
}

impl Deliver for BredSketch {
    fn prepare(self) -> Delivery {
        Built(self.level, self.recipe.into()).prepare()
    }
}

impl Deliver for BredShape {
    fn prepare(self) -> Delivery {
        Built(self.level, self.recipe.into()).prepare()
    }
}

impl Deliver for BredProgram {
    fn prepare(self) -> Delivery {
        let rest = (Recipe::from(self.recipe), self.program, self.front);
        match self.endless {
            Some(ground) => replacing::<(Terrain, Battlefield)>((ground, rest)),
            None => replacing::<(Endless, Battlefield)>((Terrain::prepared(self.level), rest)),
        }
    }
}

impl Deliver for BredPlanets {
    fn prepare(self) -> Delivery {
        Box::new(|entity| _ = entity.insert((self.map, self.front)))
    }
}

/// A level with its recipe.
pub(super) struct Built(Level, Recipe);

impl Deliver for Built {
    fn prepare(self) -> Delivery {
        let Self(level, recipe) = self;
        // The level has been built, so the recipe is a valid one.
        let endless = if let Recipe::Program(recipe) = &recipe { recipe.endless().ok().flatten() } else { None };
        match endless {
            Some(ground) => replacing::<(Terrain, Program, ProgramFront, Battlefield)>((ground, recipe)),
            None => replacing::<(Endless, Program, ProgramFront, Battlefield)>((Terrain::prepared(level), recipe)),
        }
    }
}

/// Builds a recipe's level, so that the two arrive together.
pub(super) struct Building(pub Rebuild, pub Recipe);

impl Search for Building {
    type Output = Built;

    fn step(&mut self) -> Result<Step> {
        self.0.step()
    }

    fn best(&self) -> Option<Built> {
        Some(Built(self.0.best()?, self.1.clone()))
    }

    fn progress(&self) -> Progress {
        self.0.progress()
    }
}
