//! Battlefields as runs, and in the world.

use bevy::prelude::*;

use super::deliver::{Deliver, Delivery, replacing};
use super::evolve::{Evolve, warn_of};
use super::placed::PlacedTerrain;
use super::run::Run;
use super::starting::{self, Starter};
use super::terrain::Terrain;
use super::{LandraceSystems, component};
use crate::battlefield::{Battlefield, BattlefieldSearch, BattlefieldSettings, BredBattlefield};
use crate::patches::PatchDatabase;
use crate::programs::{Endless, Program, ProgramFront};
use crate::recipe::Recipe;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(starting::level_plugin::<BattlefieldSettings>);
    app.add_systems(PreUpdate, start.in_set(LandraceSystems::Start).before_ignore_deferred(super::evolve::start));
}

component!(BattlefieldSettings);
component!(Battlefield);

impl Evolve {
    /// A map for a strategy game, with the relief of one of the samples that the [`PatchDatabase`] resource holds when
    /// the run starts. The entity also gets its [`Battlefield`].
    pub fn battlefield() -> BattlefieldSettings {
        BattlefieldSettings::default()
    }
}

fn start(mut commands: Commands, database: Res<PatchDatabase>, battlefields: Starter<BattlefieldSettings>) {
    battlefields.start(&mut commands, |_, settings| {
        warn_of(settings.conflicts());
        Some(Run::new(BattlefieldSearch::new(&database, settings.clone())))
    });
}

impl Deliver for BredBattlefield {
    fn prepare(self) -> Delivery {
        let parts = (Terrain::prepared(self.level), Recipe::from(self.recipe), self.battlefield);
        replacing::<(Endless, Program, ProgramFront)>(parts)
    }
}

impl PlacedTerrain<'_> {
    /// This terrain's battlefield, with its places in the world. Under a transform that stretches x and z unequally,
    /// its widths and walks are multiplied by their geometric mean.
    pub fn battlefield(&self, battlefield: &Battlefield) -> Battlefield<Vec3> {
        battlefield.moved(|&cell| self.vertex(cell).unwrap_or_default(), self.stretch())
    }
}
