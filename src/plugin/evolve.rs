//! Starting runs.

use bevy::prelude::*;

use super::deliver::Building;
use super::starting::{self, FromScene, Starter};
use super::{Deliver, FromAsset, LandraceSystems, Run, component, resource};
use crate::finish::FinishSettings;
use crate::goal::Conflict;
use crate::heightmap::Heightmap;
use crate::patches::{PatchDatabase, PatchSearch, PatchSettings};
use crate::planet_wars::{PlanetFront, PlanetSearch, PlanetSettings, PlanetWarsGenerator};
use crate::programs::{Endless, Program, ProgramEvaluator, ProgramFront, ProgramSearch, ProgramSettings};
use crate::recipe::Recipe;
use crate::search::Search;
use crate::shapes::{ShapeRecipe, ShapeSearch};
use crate::sketch::{Sketch, SketchSearch, SketchSettings};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PatchDatabase>().init_resource::<ProgramEvaluator>().init_resource::<PlanetWarsGenerator>();
    app.add_plugins((starting::level_plugin::<PatchSettings>, starting::level_plugin::<ProgramSettings>));
    app.add_plugins((starting::level_plugin::<SketchSettings>, starting::level_plugin::<PlanetSettings>));
    app.add_systems(PreUpdate, start.in_set(LandraceSystems::Start));
}

resource!(PatchDatabase);
resource!(ProgramEvaluator);
resource!(PlanetWarsGenerator);
component!(PatchSettings);
component!(PlanetSettings);
component!(PlanetFront);
component!(ProgramSettings);
component!(Program);
component!(ProgramFront);
component!(Endless);
component!(Recipe);
component!(SketchSettings);

/// Makes the components that start runs.
///
/// Settings stay on their entity. Giving them other values, or inserting them anew, starts the run again, and the old
/// terrain is shown until the new run has one. A bred terrain comes with its [`Recipe`].
pub enum Evolve {}

impl Evolve {
    /// A terrain bred from the samples that the [`PatchDatabase`] resource holds when the run starts.
    pub fn patches() -> PatchSettings {
        PatchSettings::default()
    }

    /// A terrain bred as a formula of fractal noises. The entity also gets its [`Program`] and its [`ProgramFront`].
    ///
    /// Spawn [`ProgramSettings::new`] for other terminals.
    pub fn program() -> ProgramSettings {
        ProgramSettings::default()
    }

    /// Ground without end. The entity gets an [`Endless`] and its [`Program`], and no [`Terrain`](super::Terrain).
    pub fn endless() -> ProgramSettings {
        ProgramSettings::default().endless(true)
    }

    /// A terrain with the layout of `sketch`, and a different one for each seed.
    pub fn sketch(sketch: Sketch) -> SketchSettings {
        SketchSettings::new(sketch)
    }

    /// A Planet Wars map, like those that the [`PlanetWarsGenerator`] resource likes. The entity gets a
    /// [`Map`](crate::planet_wars::Map), a [`PlanetFront`] and a child for each planet.
    pub fn planets() -> PlanetSettings {
        PlanetSettings::default()
    }

    /// A terrain made of a heightmap of the game's own, with earthworks where its goal needs them.
    pub fn heightmap(heightmap: Heightmap, settings: FinishSettings) -> Run {
        warn_of(settings.conflicts(&heightmap));
        Self::recipe(ShapeRecipe::new(heightmap, settings).into())
    }

    /// A terrain from a breeder of the game's own, whose heightmaps are finished as ours are. To deliver it at another
    /// size than it is bred at, give a [`ShapeSearch`] to [`Evolve::search`].
    pub fn shape(breeder: impl Search<Output = Heightmap>, settings: FinishSettings) -> Run {
        Self::search(ShapeSearch::new(breeder, settings))
    }

    /// The terrain of a recipe, built with no search. That of an endless world gives an [`Endless`], and that of a
    /// battlefield also gives its [`Battlefield`](crate::battlefield::Battlefield).
    pub fn recipe(recipe: Recipe) -> Run {
        match recipe {
            Recipe::Battlefield(recipe) => Self::search(recipe.rebuild()),
            _ => Self::search(Building(recipe.rebuild(), recipe)),
        }
    }

    /// A search of the game's own.
    pub fn search(search: impl Search<Output: Deliver>) -> Run {
        Run::new(Ok(search))
    }
}

pub(super) fn warn_of(conflicts: Vec<Conflict>) {
    conflicts.iter().for_each(|conflict| warn!("a level cannot meet its goal: {conflict}"));
}

pub(super) fn start(
    mut commands: Commands,
    (database, patches): (Res<PatchDatabase>, Starter<PatchSettings>),
    (evaluator, programs): (Res<ProgramEvaluator>, Starter<ProgramSettings>),
    (generator, planets): (Res<PlanetWarsGenerator>, Starter<PlanetSettings>),
    (drawings, sketches): (Option<Res<Assets<Sketch>>>, Starter<SketchSettings>),
    sources: Query<&FromAsset<Sketch>>,
    saved: Query<(Entity, &Recipe), FromScene>,
) {
    patches.start(&mut commands, |_, settings| {
        warn_of(settings.conflicts());
        Some(Run::new(PatchSearch::new(&database, settings.clone())))
    });
    programs.start(&mut commands, |_, settings| {
        warn_of(settings.conflicts());
        Some(Run::new(ProgramSearch::new(&evaluator, settings.clone())))
    });
    sketches.start(&mut commands, |entity, settings| {
        let mut settings = settings.clone();
        if let Ok(FromAsset(handle)) = sources.get(entity) {
            // The settings' own sketch only holds the asset's place. They are inserted again when it has loaded.
            settings.sketch = drawings.as_ref()?.get(handle)?.clone();
        }
        warn_of(settings.conflicts());
        Some(Run::new(SketchSearch::new(settings)))
    });
    planets.start(&mut commands, |_, settings| Some(Run::new(PlanetSearch::new(&generator, settings.clone()))));
    for (entity, recipe) in &saved {
        commands.entity(entity).try_insert(Evolve::recipe(recipe.clone()));
    }
}
